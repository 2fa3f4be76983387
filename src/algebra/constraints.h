// The safe constraints of the paper's section 6. They act as the operators of algebra/operators.h
// do.
#pragma once

#include "algebra/operators.h"

// The producer-consumer constraint: keeps the rows in which what the consumer needs precedes what
// the producer gives. `need` is a decreasing derivation from the consumer's cells to the producer's
// poset. NULL is the identity, and then the two dimensions must have converse orders.
ConfigurationSet *set_producer_consumer(Arena *arena, const ConfigurationSet *set, size_t producer,
                                        size_t consumer, RowFunction *need, void *context);

// The subset constraint: keeps the rows in which an unordered dimension has one of `count` values,
// each as wide as that dimension.
ConfigurationSet *set_subset(Arena *arena, const ConfigurationSet *set, size_t dimension,
                             const Cell *values, size_t count);
