// The storage of configuration sets, and the relations between whole sets.
#include "algebra/set.h"

#include "algebra/minimise.h"

#include <string.h>

ConfigurationSet *set_new(Arena *arena, const Dimension *dimensions, size_t count, size_t carried) {
    size_t poset_count = 0;
    for (size_t i = 0; i < count; i++)
        poset_count += dimensions[i].space.count;
    ConfigurationSet *set = NEW(arena, ConfigurationSet);
    Dimension *copies = NEW_ARRAY(arena, Dimension, count);
    Poset *posets = NEW_ARRAY(arena, Poset, poset_count);
    Cell *cells = NEW_ARRAY(arena, Cell, 0);
    if (!set || !copies || !posets || !cells)
        return NULL;
    Space space = {posets, poset_count};
    for (size_t i = 0; i < count; i++) {
        const char *name = dimensions[i].name;
        copies[i].space = (Space){posets, dimensions[i].space.count};
        copies[i].name = name ? arena_string(arena, name, strlen(name)) : NULL;
        if (name && !copies[i].name)
            return NULL;
        for (size_t j = 0; j < dimensions[i].space.count; j++)
            *posets++ = dimensions[i].space.posets[j];
    }
    *set =
        (ConfigurationSet){arena, copies, count, space, space_width(space), carried, cells, 0, 0};
    return set;
}

void set_release(ConfigurationSet *set) {
    arena_release(set->arena, set->cells, set->capacity * set_stride(set), sizeof(Cell));
    set->count = set->capacity = 0;
}

size_t set_offset(const ConfigurationSet *set, size_t dimension) {
    size_t offset = 0;
    for (size_t i = 0; i < dimension; i++)
        offset += space_width(set->dimensions[i].space);
    return offset;
}

bool set_has_dimension(Task *task, const ConfigurationSet *set, size_t dimension) {
    return dimension < set->dimension_count ||
           task_error(task, NOWHERE, "there is no dimension %zu: the set has %zu, numbered from 0",
                      dimension, set->dimension_count);
}

bool set_reserve(ConfigurationSet *set, size_t extra) {
    if (extra <= set->capacity - set->count)
        return true;
    size_t capacity = 0;
    if (__builtin_add_overflow(set->count, extra > set->count ? extra : set->count, &capacity))
        return task_out_of_memory(set->arena->task);
    Cell *cells = arena_resize(set->arena, set->cells, set->capacity, capacity,
                               set_stride(set) * sizeof(Cell));
    if (!cells)
        return false;
    set->cells = cells;
    set->capacity = capacity;
    return true;
}

bool set_add(ConfigurationSet *set, const Cell *row) {
    if (!set_reserve(set, 1))
        return false;
    Cell *copy = set_row(set, set->count++);
    if (set_stride(set))
        memcpy(copy, row, set_stride(set) * sizeof(Cell));
    return true;
}

// Drops each row whose mark is false.
static void set_keep(ConfigurationSet *set, const bool *keep) {
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (keep[i] && kept < i)
            memcpy(set_row(set, kept), set_row(set, i), set_stride(set) * sizeof(Cell));
        kept += keep[i];
    }
    set->count = kept;
}

bool set_filter(ConfigurationSet *set, Marker *mark, void *context) {
    if (set->count < 2)
        return true;
    size_t count = set->count;
    bool *keep = NEW_ARRAY(set->arena, bool, count);
    bool marked = keep && mark(context, set, keep);
    if (marked)
        set_keep(set, keep);
    arena_release(set->arena, keep, count, sizeof(bool));
    return marked;
}

static bool mark_in_space(void *space, const ConfigurationSet *set, bool *keep) {
    return mark_minimal(set->arena->task, *(const Space *)space, set->cells, set->count,
                        set_stride(set), keep);
}

bool set_minimise(ConfigurationSet *set) {
    return set_filter(set, mark_in_space, &set->space);
}

// Where nothing is ordered, a row dominates just its repeats.
bool set_drop_repeats(ConfigurationSet *set) {
    Poset *posets = NEW_ARRAY(set->arena, Poset, set->width);
    if (!posets)
        return false;
    for (size_t i = 0; i < set->width; i++)
        posets[i] = (Poset){.kind = POSET_UNORDERED, .width = 1};
    return set_filter(set, mark_in_space, &(Space){posets, set->width});
}

static bool posets_match(const Poset *a, const Poset *b, bool converse) {
    if (a->kind != b->kind || (a->kind != POSET_UNORDERED && (a->dual != b->dual) != converse))
        return false;
    if (a->kind == POSET_PREDICATE)
        return a->width == b->width && a->predicate == b->predicate && a->context == b->context;
    if (a->kind != POSET_FINITE)
        return true;
    if (!a->precedes || !b->precedes)
        return a->size == b->size && a->precedes == b->precedes;
    return a->size == b->size && memcmp(a->precedes, b->precedes, a->size * a->size) == 0;
}

bool spaces_match(Space a, Space b, bool converse) {
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (!posets_match(&a.posets[i], &b.posets[i], converse))
            return false;
    return a.count == b.count;
}

bool sets_share_space(Task *task, const ConfigurationSet *a, const ConfigurationSet *b) {
    bool same = a->dimension_count == b->dimension_count;
    for (size_t i = 0; same && i < a->dimension_count; i++)
        same = spaces_match(a->dimensions[i].space, b->dimensions[i].space, false);
    return same || task_error(task, NOWHERE, "the sets have different configuration spaces");
}

// A set with the rows of `first` and then those of `second`, without carried cells.
static ConfigurationSet *concatenate(Arena *arena, const ConfigurationSet *first,
                                     const ConfigurationSet *second) {
    ConfigurationSet *both = set_new(arena, first->dimensions, first->dimension_count, 0);
    for (size_t i = 0; both && i < first->count + second->count; i++)
        if (!set_add(both,
                     i < first->count ? set_row(first, i) : set_row(second, i - first->count)))
            return NULL;
    return both;
}

bool set_is_pareto_minimal(Task *task, const ConfigurationSet *set) {
    Arena scratch = arena_new(task);
    ConfigurationSet *copy = concatenate(&scratch, set, &(ConfigurationSet){0});
    size_t distinct = copy && set_drop_repeats(copy) ? copy->count : SIZE_MAX;
    bool minimal = distinct != SIZE_MAX && set_minimise(copy) && copy->count == distinct;
    arena_free(&scratch);
    return minimal;
}

// With b's rows first, so that they win ties, minimisation keeps none of a's.
bool set_is_dominated_by(Task *task, const ConfigurationSet *a, const ConfigurationSet *b) {
    if (!sets_share_space(task, a, b))
        return false;
    Arena scratch = arena_new(task);
    ConfigurationSet *both = concatenate(&scratch, b, a);
    bool *keep = both ? NEW_ARRAY(&scratch, bool, both->count) : NULL;
    bool dominated =
        keep && mark_in_space(&both->space, both, keep) && !memchr(keep + b->count, true, a->count);
    arena_free(&scratch);
    return dominated;
}

bool sets_are_equivalent(Task *task, const ConfigurationSet *a, const ConfigurationSet *b) {
    return set_is_dominated_by(task, a, b) && set_is_dominated_by(task, b, a);
}
