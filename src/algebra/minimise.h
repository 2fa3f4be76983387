// Pareto minimisation of rows, by the fastest algorithm for the shape of the space.
#pragma once

#include "algebra/poset.h"
#include "base/task.h"

// Sets keep[i] for each row that no other row dominates, and of equal rows for the first. Rows
// are `stride` cells apart; cells past the space's width are ignored. False unless the task is
// still running; `keep` then means nothing.
bool mark_minimal(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                  bool *keep);

// The same by Simple Cull, which takes any order and time in proportion to rows times kept rows.
bool simple_cull(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                 bool *keep);
