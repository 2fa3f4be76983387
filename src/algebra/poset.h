// Posets and configuration spaces (the paper's Def. "Configuration Space"), over rows of machine
// integers. Whoever has other values maps them to cells in a way that keeps their order.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t Cell;

#define CELL_TOP INT64_MAX
#define CELL_BOT (-INT64_MAX)

typedef enum {
    POSET_CHAIN,     // one cell, ordered by <=
    POSET_UNORDERED, // one cell, ordered by =
    POSET_FINITE,    // one cell in 0..size-1, with CELL_BOT below and CELL_TOP above all of them
    POSET_PREDICATE  // `width` cells, ordered by a function
} PosetKind;

typedef struct {
    PosetKind kind;
    bool dual;    // the converse order: lower is better
    size_t width; // 1, but for a predicate
    size_t size;
    const bool *precedes; // [a * size + b]: whether a <= b; reflexive and transitive. NULL for =
    bool (*predicate)(void *context, const Cell *a, const Cell *b); // whether a <= b
    void *context;
} Poset;

// The posets take the cells of a row one after another.
typedef struct {
    const Poset *posets;
    size_t count;
} Space;

static inline size_t poset_width(const Poset *poset) {
    return poset->kind == POSET_PREDICATE ? poset->width : 1;
}

// Whether b is at least as good as a.
bool poset_precedes(const Poset *poset, const Cell *a, const Cell *b);

// The paper's dominance: whether configuration b is at least as good as a in every poset.
bool is_dominated_by(Space space, const Cell *a, const Cell *b);

size_t space_width(Space space);
