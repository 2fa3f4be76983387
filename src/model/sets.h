// Disjoint sets of indices (union-find). Each set is known by its least index.
#pragma once

#include "base/arena.h"

// Each index in a set of its own; NULL when memory runs out.
static inline size_t *sets_new(Arena *arena, size_t count) {
    size_t *parents = NEW_ARRAY(arena, size_t, count);
    for (size_t i = 0; parents && i < count; i++)
        parents[i] = i;
    return parents;
}

static inline size_t sets_find(size_t *parents, size_t index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static inline size_t sets_join(size_t *parents, size_t a, size_t b) {
    a = sets_find(parents, a);
    b = sets_find(parents, b);
    return parents[a] = parents[b] = a < b ? a : b;
}
