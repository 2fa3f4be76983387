// Configuration sets: flat rows of cells, with the paper's set dominance, equivalence and
// minimisation. Dimensions are numbered from 0, where the paper starts at 1.
#pragma once

#include "algebra/poset.h"
#include "base/arena.h"

// One factor of a configuration space, which may be a product itself. A zeroed one is the void
// poset, which takes no cells.
typedef struct {
    Space space;
    const char
        *name; // tells apart posets with one order, such as bandwidth and memory; may be NULL
} Dimension;

// A row is the cells of each dimension in turn, and then `carried` cells that no order looks at,
// such as back-pointers.
typedef struct {
    Arena *arena;
    const Dimension *dimensions;
    size_t dimension_count;
    Space space; // the posets of all dimensions
    size_t width, carried;
    Cell *cells;
    size_t count, capacity; // in rows
} ConfigurationSet;

// Sets keep[i] for the rows that minimisation leaves, as mark_minimal does.
typedef bool Marker(void *context, const ConfigurationSet *set, bool *keep);

// An empty set. It copies the dimensions with their names and posets, but not what a poset points
// to.
ConfigurationSet *set_new(Arena *arena, const Dimension *dimensions, size_t count, size_t carried);
// Empties a set and gives its rows' memory back.
void set_release(ConfigurationSet *set);

static inline size_t set_stride(const ConfigurationSet *set) {
    return set->width + set->carried;
}

static inline Cell *set_row(const ConfigurationSet *set, size_t row) {
    return set->cells + row * set_stride(set);
}

// Where a dimension starts in a row; the width for one past the last.
size_t set_offset(const ConfigurationSet *set, size_t dimension);
// False, after an input error, unless the set has that dimension.
bool set_has_dimension(Task *task, const ConfigurationSet *set, size_t dimension);

// Makes room for `extra` more rows.
bool set_reserve(ConfigurationSet *set, size_t extra);
// Appends a row with its carried cells. It checks neither for repeats nor the values.
bool set_add(ConfigurationSet *set, const Cell *row);
// Drops the rows that a marker does not keep.
bool set_filter(ConfigurationSet *set, Marker *mark, void *context);
// Of rows that are equal but for carried cells, keeps the first.
bool set_drop_repeats(ConfigurationSet *set);

// Whether b has a's posets, or with `converse` their duals. Names do not count.
bool spaces_match(Space a, Space b, bool converse);

// Minimisation: leaves the Pareto-minimal equivalent, in the order that the rows had.
bool set_minimise(ConfigurationSet *set);

// These three are also false when the task fails or stops. Two sets must have one space.
bool set_is_pareto_minimal(Task *task, const ConfigurationSet *set);
// Set dominance: whether each configuration of a is dominated by one of b.
bool set_is_dominated_by(Task *task, const ConfigurationSet *a, const ConfigurationSet *b);
bool sets_are_equivalent(Task *task, const ConfigurationSet *a, const ConfigurationSet *b);
// False, after an input error, unless the sets have one space.
bool sets_share_space(Task *task, const ConfigurationSet *a, const ConfigurationSet *b);
