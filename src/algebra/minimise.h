// Pareto minimisation of rows, by the fastest algorithm for the shape of the space.
#pragma once

#include "algebra/poset.h"
#include "base/task.h"

// Sets keep[i] for each row that no other row dominates, and of equal rows for the first. Rows
// are `stride` cells apart; cells past the space's width are ignored.
bool mark_minimal(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                  bool *keep);
