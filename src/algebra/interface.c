// The templates follow the paper's formulas operator by operator. In the free product, the parts of
// the first interface are dimensions 0 to 5 and those of the second 6 to 11.
#include "algebra/interface.h"

#include "algebra/constraints.h"
#include "algebra/derivations.h"

enum { SECOND = INTERFACE_PARTS, CONSTITUENTS = 2 * INTERFACE_PARTS, UNLINKED = INTERFACE_PARTS };

static bool order_part(Arena *arena, Space *space, InterfacePart part) {
    size_t count = part == INTERFACE_PARAMETERS ? space_width(*space) : space->count;
    Poset *posets = NEW_ARRAY(arena, Poset, count);
    for (size_t i = 0; posets && i < count; i++) {
        posets[i] = part == INTERFACE_PARAMETERS ? (Poset){.kind = POSET_UNORDERED, .width = 1}
                                                 : space->posets[i];
        if (part == INTERFACE_INPUT || part == INTERFACE_REQUIRED)
            posets[i].dual = !posets[i].dual;
    }
    *space = (Space){posets, count};
    return posets != NULL;
}

ConfigurationSet *interface_new(Arena *arena, const Dimension types[INTERFACE_PARTS],
                                size_t carried) {
    Dimension parts[INTERFACE_PARTS];
    for (InterfacePart part = 0; part < INTERFACE_PARTS; part++) {
        parts[part] = types[part];
        if (!order_part(arena, &parts[part].space, part))
            return NULL;
    }
    return set_new(arena, parts, INTERFACE_PARTS, carried);
}

// Passes on an operator's result, and releases its operand.
static ConfigurationSet *replace(ConfigurationSet *operand, ConfigurationSet *result) {
    if (operand)
        set_release(operand);
    return result;
}

static ConfigurationSet *derive_part(Arena *arena, ConfigurationSet *set, size_t part,
                                     size_t producer, size_t consumer) {
    if (part == consumer)
        return replace(set, set_group(arena, set, &part, 1));
    if (part != producer)
        return replace(set, set_poset_addition(arena, set, part, SECOND + part));
    size_t left_over = CONSTITUENTS + part;
    set = replace(set, set_poset_subtraction(arena, set, producer, SECOND + consumer));
    set = replace(set, set_poset_addition(arena, set, SECOND + part, left_over));
    return replace(set, set_abstract(arena, set, left_over, 1));
}

// Eq. 3, in which a part of a may serve a part of b.
static ConfigurationSet *aggregate(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b, size_t producer, size_t consumer) {
    if (a && b &&
        (a->dimension_count != INTERFACE_PARTS || b->dimension_count != INTERFACE_PARTS)) {
        task_error(arena->task, NOWHERE, "a QRM interface has six dimensions");
        return NULL;
    }
    ConfigurationSet *set = set_free_product(arena, a, b);
    if (producer != UNLINKED)
        set = replace(set,
                      set_producer_consumer(arena, set, producer, SECOND + consumer, NULL, NULL));
    for (size_t part = 0; part < INTERFACE_PARTS; part++)
        set = derive_part(arena, set, part, producer, consumer);
    set = replace(set, set_abstract(arena, set, 0, CONSTITUENTS));
    return set && set_minimise(set) ? set : NULL;
}

ConfigurationSet *free_aggregation(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b) {
    return aggregate(arena, a, b, UNLINKED, UNLINKED);
}

ConfigurationSet *horizontal_aggregation(Arena *arena, const ConfigurationSet *a,
                                         const ConfigurationSet *b) {
    return aggregate(arena, a, b, INTERFACE_OUTPUT, INTERFACE_INPUT);
}

ConfigurationSet *vertical_aggregation(Arena *arena, const ConfigurationSet *a,
                                       const ConfigurationSet *b) {
    return aggregate(arena, a, b, INTERFACE_PROVIDED, INTERFACE_REQUIRED);
}
