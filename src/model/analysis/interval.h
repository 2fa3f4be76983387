// Bounds on the values of terms, from the domains of the variables alone.
#pragma once

#include "model/problem.h"

// Closed. An end is bot or top where there is no bound, or where the value may be infinite.
typedef struct {
    Number low, high;
} Interval;

// An interval for each term that the store holds now.
Interval *term_intervals(Arena *arena, const Problem *problem);
