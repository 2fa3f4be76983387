// The increasing derivations of the paper's section 6. Each appends one dimension, and otherwise
// acts as the operators of algebra/operators.h do.
//
// CELL_TOP and CELL_BOT are the infinities, and top + bot is top. A finite result that no cell
// holds is an input error.
#pragma once

#include "algebra/operators.h"

// Grouping: the product of the listed dimensions. Of one dimension it is the paper's `copy`.
ConfigurationSet *set_group(Arena *arena, const ConfigurationSet *set, const size_t *dimensions,
                            size_t count);

// Ungrouping: one poset of a dimension.
ConfigurationSet *set_ungroup(Arena *arena, const ConfigurationSet *set, size_t dimension,
                              size_t poset);

// Voiding.
ConfigurationSet *set_void(Arena *arena, const ConfigurationSet *set);

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_MULTIPLY, // of values that are not negative
    ARITHMETIC_MIN,
    ARITHMETIC_MAX,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_DIVIDE // a value that is not negative by a positive one, rounded down
} Arithmetic;

// Combines two dimensions of chains, chain by chain, into one with the order of the first. The
// second has that order too, or for subtraction and division its converse.
ConfigurationSet *set_arithmetic(Arena *arena, const ConfigurationSet *set, Arithmetic operation,
                                 size_t first, size_t second);

// Poset addition: the sum of two dimensions that have one name and the same chains; of any others
// the pair.
ConfigurationSet *set_poset_addition(Arena *arena, const ConfigurationSet *set, size_t first,
                                     size_t second);

// Poset subtraction: what a consumer, which has the converse order, leaves of a producer. Chains
// are subtracted. Any other poset is used up whole, and is not in the result.
ConfigurationSet *set_poset_subtraction(Arena *arena, const ConfigurationSet *set, size_t producer,
                                        size_t consumer);
