// Polarity: which way the rest of a problem prefers a term. It is the paper's "safe constraint"
// and "derivation" made mechanical.
#pragma once

#include "model/analysis/interval.h"

typedef enum {
    POLARITY_NONE = 0,   // nothing reads it
    POLARITY_HIGHER = 1, // a higher value is never worse
    POLARITY_LOWER = 2,
    POLARITY_BOTH = 3 // only equal values are as good as each other
} Polarity;

// How an order prefers its scalars.
Polarity order_polarity(const Order *order);

// What a term that has some polarity hands down to the operand at one position.
Polarity operand_polarity(const Terms *terms, const Interval *intervals, Term term, size_t operand,
                          Polarity polarity);

// Hands the polarities that are set down to all operands. Both arrays have `count` terms.
void polarity_spread(const Terms *terms, const Interval *intervals, size_t count,
                     Polarity *polarities);

// For each term that the store holds now, as constraints, pools and columns read it.
Polarity *term_polarities(Arena *arena, const Problem *problem);
