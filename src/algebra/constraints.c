// Each constraint is a test of one row, which set_constrain applies.
#include "algebra/constraints.h"

#include "base/map.h"

typedef struct {
    Space space;               // the producer's
    size_t producer, consumer; // offsets in a row
    RowFunction *need;
    void *context;
    Cell *needed;
} Match;

static bool is_matched(void *context, const Cell *row) {
    const Match *match = context;
    if (match->need && !match->need(match->context, row + match->consumer, match->needed))
        return false;
    const Cell *needed = match->need ? match->needed : row + match->consumer;
    return is_dominated_by(match->space, needed, row + match->producer);
}

ConfigurationSet *set_producer_consumer(Arena *arena, const ConfigurationSet *set, size_t producer,
                                        size_t consumer, RowFunction *need, void *context) {
    Task *task = arena->task;
    if (!set || !set_has_dimension(task, set, producer) || !set_has_dimension(task, set, consumer))
        return NULL;
    Space space = set->dimensions[producer].space;
    if (!need && !spaces_match(space, set->dimensions[consumer].space, true)) {
        task_error(task, NOWHERE, "producer %zu and consumer %zu must have converse orders",
                   producer, consumer);
        return NULL;
    }
    Match match = {space, set_offset(set, producer), set_offset(set, consumer), need, context,
                   NULL};
    match.needed = NEW_ARRAY(arena, Cell, space_width(space));
    return match.needed ? set_constrain(arena, set, is_matched, &match) : NULL;
}

typedef struct {
    Map values;
    size_t offset, bytes;
} Subset;

static bool is_in_subset(void *context, const Cell *row) {
    const Subset *subset = context;
    return map_find(&subset->values, row + subset->offset, subset->bytes) != NONE;
}

ConfigurationSet *set_subset(Arena *arena, const ConfigurationSet *set, size_t dimension,
                             const Cell *values, size_t count) {
    if (!set || !set_has_dimension(arena->task, set, dimension))
        return NULL;
    Space space = set->dimensions[dimension].space;
    for (size_t i = 0; i < space.count; i++) {
        if (space.posets[i].kind != POSET_UNORDERED) {
            task_error(arena->task, NOWHERE,
                       "dimension %zu is ordered, so a subset constraint on it is not safe",
                       dimension);
            return NULL;
        }
    }
    Subset subset = {.offset = set_offset(set, dimension), .bytes = space.count * sizeof(Cell)};
    for (size_t i = 0; i < count; i++)
        if (map_intern(arena, &subset.values, values + i * space.count, subset.bytes, i) == NONE)
            return NULL;
    return set_constrain(arena, set, is_in_subset, &subset);
}
