// What the builders of terms share; nothing else includes this.
#pragma once

#include "model/term.h"

// The one term with this operator and these operands, just as they are.
Term term_intern(Terms *terms, Op op, const Term *operands, size_t count);
// The same for the operands on the stack from `base` up, which it pops. One operand stands for
// itself, and none for `empty`.
Term term_intern_stack(Terms *terms, Op op, size_t base, Term empty);

// Pushes a term on the stack, or its operands if it has this operator.
void term_push_flat(Terms *terms, Op op, Term term);
// Sorts the stack from `base` up and drops repeats.
void term_sort_stack(Terms *terms, size_t base);

// Fails the task because a number is too large.
Term term_overflow(Terms *terms);

Term build_sum(Terms *terms, const Term *operands, size_t count);
Term build_product(Terms *terms, Term a, Term b);
Term build_division(Terms *terms, Op op, Term a, Term b);
Term build_extreme(Terms *terms, Op op, const Term *operands, size_t count);
Term build_at_most(Terms *terms, Term a, Term b);
Term build_equal(Terms *terms, Term a, Term b);
Term build_connective(Terms *terms, Op op, const Term *operands, size_t count);
