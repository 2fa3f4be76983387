// The basic operators of Pareto algebra (the paper's section 3). Each makes a new set in the arena,
// keeps carried cells, and does not minimise. Each gives NULL after a failure or a stop, and for an
// operand that is NULL, so that calls can be nested. A wrong argument is an input error.
#pragma once

#include "algebra/set.h"

// Whether a row lies in a constraint.
typedef bool RowTest(void *context, const Cell *row);
// Writes a function's value for a row. False only after it has failed the task.
typedef bool RowFunction(void *context, const Cell *row, Cell *value);

// The carried cells are those of a, then those of b.
ConfigurationSet *set_free_product(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b);

// Applies a constraint. Only a safe one preserves dominance.
ConfigurationSet *set_constrain(Arena *arena, const ConfigurationSet *set, RowTest *test,
                                void *context);

// Function application: appends the dimension `range`. Only an increasing derivation preserves
// dominance.
ConfigurationSet *set_derive(Arena *arena, const ConfigurationSet *set, Dimension range,
                             RowFunction *function, void *context);

// Abstraction from `count` dimensions in a row.
ConfigurationSet *set_abstract(Arena *arena, const ConfigurationSet *set, size_t first,
                               size_t count);

// Permutation: dimension i of the result is dimension order[i] of the set.
ConfigurationSet *set_permute(Arena *arena, const ConfigurationSet *set, const size_t *order);

// Alternatives: the union of two sets that have one space and carry equally many cells.
ConfigurationSet *set_alternatives(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b);
