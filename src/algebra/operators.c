// Each operator lays out its result's dimensions and runs a join that keeps dominated rows.
#include "algebra/operators.h"

#include "algebra/join.h"

#include <string.h>

typedef struct {
    const ConfigurationSet *set, *other;
    RowTest *test;
    RowFunction *function;
    void *context;
    const size_t *sources; // for each cell of the result, the one that it copies
    size_t width;          // of what the function or the sources write
} Arguments;

typedef bool Derive(void *context, const Cell *left, const Cell *right, Cell *row);

static Cell *put(Cell *to, const Cell *from, size_t count) {
    memcpy(to, from, count * sizeof(Cell));
    return to + count;
}

static ConfigurationSet *fill(ConfigurationSet *result, Derive *derive, Arguments arguments) {
    Join join = {.derive = derive, .context = &arguments, .keep_dominated = true};
    return result && set_join(result, arguments.set, arguments.other, &join) ? result : NULL;
}

// An empty set with the dimensions of another and some more.
static ConfigurationSet *extend(Arena *arena, const ConfigurationSet *set, const Dimension *more,
                                size_t count, size_t carried) {
    size_t own = set->dimension_count;
    Dimension *dimensions = NEW_ARRAY(arena, Dimension, own + count);
    if (!dimensions)
        return NULL;
    for (size_t i = 0; i < own + count; i++)
        dimensions[i] = i < own ? set->dimensions[i] : more[i - own];
    return set_new(arena, dimensions, own + count, set->carried + carried);
}

static bool derive_pair(void *context, const Cell *left, const Cell *right, Cell *row) {
    const ConfigurationSet *a = ((const Arguments *)context)->set;
    const ConfigurationSet *b = ((const Arguments *)context)->other;
    row = put(put(row, left, a->width), right, b->width);
    put(put(row, left + a->width, a->carried), right + b->width, b->carried);
    return true;
}

ConfigurationSet *set_free_product(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b) {
    if (!a || !b)
        return NULL;
    return fill(extend(arena, a, b->dimensions, b->dimension_count, b->carried), derive_pair,
                (Arguments){.set = a, .other = b});
}

static bool derive_admitted(void *context, const Cell *left, const Cell *right, Cell *row) {
    (void)right;
    const Arguments *arguments = context;
    put(row, left, set_stride(arguments->set));
    return !arguments->test || arguments->test(arguments->context, left);
}

ConfigurationSet *set_constrain(Arena *arena, const ConfigurationSet *set, RowTest *test,
                                void *context) {
    if (!set)
        return NULL;
    return fill(extend(arena, set, NULL, 0, 0), derive_admitted,
                (Arguments){.set = set, .test = test, .context = context});
}

static bool derive_value(void *context, const Cell *left, const Cell *right, Cell *row) {
    (void)right;
    const Arguments *arguments = context;
    const ConfigurationSet *set = arguments->set;
    Cell *value = put(row, left, set->width);
    put(value + arguments->width, left + set->width, set->carried);
    return arguments->function(arguments->context, left, value);
}

ConfigurationSet *set_derive(Arena *arena, const ConfigurationSet *set, Dimension range,
                             RowFunction *function, void *context) {
    if (!set)
        return NULL;
    size_t width = space_width(range.space);
    return fill(extend(arena, set, &range, 1, 0), derive_value,
                (Arguments){.set = set, .function = function, .context = context, .width = width});
}

static bool derive_picked(void *context, const Cell *left, const Cell *right, Cell *row) {
    (void)right;
    const Arguments *arguments = context;
    for (size_t i = 0; i < arguments->width; i++)
        row[i] = left[arguments->sources[i]];
    put(row + arguments->width, left + arguments->set->width, arguments->set->carried);
    return true;
}

// The listed dimensions, of which none comes twice.
static ConfigurationSet *pick(Arena *arena, const ConfigurationSet *set, const size_t *picked,
                              size_t count) {
    Dimension *dimensions = NEW_ARRAY(arena, Dimension, count);
    size_t *offsets = NEW_ARRAY(arena, size_t, set->dimension_count + 1);
    size_t *sources = NEW_ARRAY(arena, size_t, set->width);
    if (!dimensions || !offsets || !sources)
        return NULL;
    for (size_t i = 0; i < set->dimension_count; i++)
        offsets[i + 1] = offsets[i] + space_width(set->dimensions[i].space);
    size_t width = 0;
    for (size_t i = 0; i < count; i++) {
        dimensions[i] = set->dimensions[picked[i]];
        for (size_t cell = offsets[picked[i]]; cell < offsets[picked[i] + 1]; cell++)
            sources[width++] = cell;
    }
    return fill(set_new(arena, dimensions, count, set->carried), derive_picked,
                (Arguments){.set = set, .sources = sources, .width = width});
}

ConfigurationSet *set_abstract(Arena *arena, const ConfigurationSet *set, size_t first,
                               size_t count) {
    if (!set)
        return NULL;
    size_t all = set->dimension_count;
    if (first > all || count > all - first) {
        set_has_dimension(arena->task, set, first > all ? first : all);
        return NULL;
    }
    size_t *rest = NEW_ARRAY(arena, size_t, all - count);
    if (!rest)
        return NULL;
    for (size_t i = 0; i < all - count; i++)
        rest[i] = i < first ? i : i + count;
    ConfigurationSet *result = pick(arena, set, rest, all - count);
    return result && set_drop_repeats(result) ? result : NULL;
}

ConfigurationSet *set_permute(Arena *arena, const ConfigurationSet *set, const size_t *order) {
    bool *taken = set ? NEW_ARRAY(arena, bool, set->dimension_count) : NULL;
    if (!taken)
        return NULL;
    for (size_t i = 0; i < set->dimension_count; i++) {
        if (!set_has_dimension(arena->task, set, order[i]))
            return NULL;
        if (taken[order[i]]) {
            task_error(arena->task, NOWHERE, "the permutation lists dimension %zu twice", order[i]);
            return NULL;
        }
        taken[order[i]] = true;
    }
    return pick(arena, set, order, set->dimension_count);
}

ConfigurationSet *set_alternatives(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b) {
    if (!a || !b || !sets_share_space(arena->task, a, b))
        return NULL;
    if (a->carried != b->carried) {
        task_error(arena->task, NOWHERE, "the sets carry %zu and %zu cells", a->carried,
                   b->carried);
        return NULL;
    }
    ConfigurationSet *result = extend(arena, a, NULL, 0, 0);
    result = fill(result, derive_admitted, (Arguments){.set = a});
    result = fill(result, derive_admitted, (Arguments){.set = b});
    return result && set_drop_repeats(result) ? result : NULL;
}
