// What a pool implies about each need by itself.
#pragma once

#include "model/problem.h"

// Appends formulas that hold wherever the pool does: a need is within the best of the offers that
// its consumer may run on. Their size is consumers plus providers.
bool pool_bound_needs(Arena *arena, Terms *terms, const Pool *pool, TermList *formulas);
