// Finds the columns that hold one port of numbered elements, such as rate[xray.1] to rate[xray.3],
// so that a table can show them as one.
#pragma once

#include "model/problem.h"

typedef struct {
    const char *name; // "rate[xray.1..3]", or the name of its only column
    Indices columns;  // by the number of the element
} Fold;

typedef VECTOR(Fold) Folds;

// Each column lands in one fold. Folds are in the order of their first columns.
bool fold_columns(Arena *arena, const Problem *problem, Folds *folds);
