// Finds the constraints that are not safe in the paper's sense: those that can rule out a
// configuration of a subcomponent and let in one that it dominates.
#pragma once

#include "model/problem.h"

typedef struct {
    Origin origin;
    size_t slot; // a port whose better values the constraint may reject
} Unsafe;

typedef VECTOR(Unsafe) UnsafeList;

// Lists each statement once. The problem is one made with REDUCE_NOTHING.
bool find_unsafe_constraints(Arena *arena, const Problem *problem, UnsafeList *unsafe);
