// Builds arithmetic terms in a normal form: sums are flat, with like terms collected, and a
// constant factor is multiplied out.
#include "model/term_store.h"

#include <stdlib.h>

static bool has_coefficient(const Terms *terms, const TermNode *node) {
    return node->op == OP_PRODUCT && term_is_constant(terms, node->operands[0]);
}

static Term base_of(const Terms *terms, Term term) {
    const TermNode *node = &terms->nodes.items[term];
    return has_coefficient(terms, node) ? node->operands[1] : term;
}

Multiple term_multiple(const Terms *terms, Term term) {
    const TermNode *node = &terms->nodes.items[term];
    if (has_coefficient(terms, node))
        return (Multiple){term_value(terms, node->operands[0]), node->operands[1]};
    return (Multiple){number_of(1), term};
}

static Term fold(Terms *terms, bool (*operation)(Number, Number, Number *), Number a, Number b) {
    Number result;
    return operation(a, b, &result) ? term_constant(terms, result) : term_overflow(terms);
}

static int by_base(const void *a, const void *b, void *terms) {
    Term bases[] = {base_of(terms, *(const Term *)a), base_of(terms, *(const Term *)b)};
    return bases[0] != bases[1] ? term_compare(&bases[0], &bases[1]) : term_compare(a, b);
}

// The sum of two multiples of one base, or NO_TERM. Infinite values must not cancel.
static Term add_alike(Terms *terms, Term first, Term second) {
    if (term_is_constant(terms, first) && term_is_constant(terms, second))
        return fold(terms, number_add, term_value(terms, first), term_value(terms, second));
    if (base_of(terms, first) != base_of(terms, second))
        return NO_TERM;
    Multiple a = term_multiple(terms, first);
    Multiple b = term_multiple(terms, second);
    if (term_has(terms, a.base, TRAIT_INFINITE) &&
        number_sign(a.coefficient) != number_sign(b.coefficient))
        return NO_TERM;
    return build_product(terms, fold(terms, number_add, a.coefficient, b.coefficient), a.base);
}

// Takes the constants off the stack from `base` up, and returns their sum.
static Term pop_constants(Terms *terms, size_t base) {
    Number total = number_of(0);
    size_t kept = base;
    for (size_t i = base; i < terms->stack.count; i++) {
        Term term = terms->stack.items[i];
        if (!term_is_constant(terms, term))
            terms->stack.items[kept++] = term;
        else if (!number_add(total, term_value(terms, term), &total))
            total = term_value(terms, term_overflow(terms));
    }
    terms->stack.count = kept;
    return term_constant(terms, total);
}

static void collect_alike(Terms *terms, size_t base) {
    size_t count = terms->stack.count;
    if (count - base > 1)
        qsort_r(terms->stack.items + base, count - base, sizeof(Term), by_base, terms);
    size_t kept = base;
    for (size_t i = base; i < count; i++) {
        Term term = terms->stack.items[i];
        Term merged = kept > base ? add_alike(terms, terms->stack.items[kept - 1], term) : NO_TERM;
        if (merged == NO_TERM)
            terms->stack.items[kept++] = term;
        else if (merged == TERM_ZERO)
            kept--;
        else
            terms->stack.items[kept - 1] = merged;
    }
    terms->stack.count = kept;
}

Term build_sum(Terms *terms, const Term *operands, size_t count) {
    size_t base = terms->stack.count;
    bool may_be_top = false;
    for (size_t i = 0; i < count; i++) {
        term_push_flat(terms, OP_SUM, operands[i]);
        may_be_top |= term_has(terms, operands[i], TRAIT_TOP);
    }
    Term constant = pop_constants(terms, base);
    if (term_has(terms, constant, TRAIT_TOP) ||
        (term_has(terms, constant, TRAIT_BOT) && !may_be_top))
        terms->stack.count = base;
    collect_alike(terms, base);
    if (constant != TERM_ZERO)
        PUSH(terms->arena, terms->stack, constant);
    return term_intern_stack(terms, OP_SUM, base, TERM_ZERO);
}

static Term distribute(Terms *terms, Term factor, TermNode sum) {
    size_t base = terms->stack.count;
    for (uint32_t i = 0; i < sum.count; i++) {
        Term product = build_product(terms, factor, sum.operands[i]);
        PUSH(terms->arena, terms->stack, product);
    }
    // Scaling changes no base, so the operands stay in their order.
    return term_intern_stack(terms, OP_SUM, base, TERM_ZERO);
}

static Term scale(Terms *terms, Term factor, Term term) {
    Number value = term_value(terms, factor);
    if (term_is_constant(terms, term))
        return fold(terms, number_multiply, value, term_value(terms, term));
    if (factor == TERM_ZERO || factor == TERM_ONE)
        return factor == TERM_ONE ? term : TERM_ZERO;
    if (!number_is_finite(value)) {
        Term below = term_if(terms, term_less(terms, term, TERM_ZERO),
                             term_constant(terms, number_negate(value)), TERM_ZERO);
        return term_if(terms, term_less(terms, TERM_ZERO, term), factor, below);
    }
    if (term_op(terms, term) == OP_SUM)
        return distribute(terms, factor, term_node(terms, term));
    Multiple multiple = term_multiple(terms, term);
    if (multiple.base != term)
        return scale(terms, fold(terms, number_multiply, value, multiple.coefficient),
                     multiple.base);
    return term_intern(terms, OP_PRODUCT, (Term[]){factor, term}, 2);
}

Term build_product(Terms *terms, Term a, Term b) {
    if (term_is_constant(terms, a) || term_is_constant(terms, b))
        return term_is_constant(terms, a) ? scale(terms, a, b) : scale(terms, b, a);
    Multiple x = term_multiple(terms, a);
    Multiple y = term_multiple(terms, b);
    Term bases[] = {x.base < y.base ? x.base : y.base, x.base < y.base ? y.base : x.base};
    return scale(terms, fold(terms, number_multiply, x.coefficient, y.coefficient),
                 term_intern(terms, OP_PRODUCT, bases, 2));
}

Term build_division(Terms *terms, Op op, Term a, Term b) {
    if (a == TERM_ZERO || b == TERM_ZERO)
        return TERM_ZERO;
    if (!term_is_constant(terms, b))
        return term_intern(terms, op, (Term[]){a, b}, 2);
    if (op == OP_QUOTIENT)
        return scale(terms, fold(terms, number_divide, number_of(1), term_value(terms, b)), a);
    if (term_has(terms, b, TRAIT_INFINITE))
        return TERM_ZERO;
    if (!term_is_constant(terms, a))
        return term_intern(terms, op, (Term[]){a, b}, 2);
    return fold(terms, op == OP_DIV ? number_div : number_mod, term_value(terms, a),
                term_value(terms, b));
}

Term build_extreme(Terms *terms, Op op, const Term *operands, size_t count) {
    size_t base = terms->stack.count;
    for (size_t i = 0; i < count; i++)
        term_push_flat(terms, op, operands[i]);
    Number neutral = op == OP_MIN ? NUMBER_TOP : NUMBER_BOT;
    Number extreme = neutral;
    size_t kept = base;
    for (size_t i = base; i < terms->stack.count; i++) {
        Term term = terms->stack.items[i];
        if (!term_is_constant(terms, term))
            terms->stack.items[kept++] = term;
        else if (op == OP_MIN)
            extreme = number_min(extreme, term_value(terms, term));
        else
            extreme = number_max(extreme, term_value(terms, term));
    }
    terms->stack.count = number_equal(extreme, number_negate(neutral)) ? base : kept;
    if (!number_equal(extreme, neutral) || terms->stack.count == base) {
        Term constant = term_constant(terms, extreme);
        PUSH(terms->arena, terms->stack, constant);
    }
    term_sort_stack(terms, base);
    return term_intern_stack(terms, op, base, TERM_ZERO);
}

Term term_floor(Terms *terms, Term a) {
    if (!term_has(terms, a, TRAIT_FRACTION))
        return a;
    if (term_is_constant(terms, a))
        return term_constant(terms, number_floor(term_value(terms, a)));
    return term_intern(terms, OP_FLOOR, &a, 1);
}

Term term_negate(Terms *terms, Term a) {
    return scale(terms, term_integer(terms, -1), a);
}

Term term_subtract(Terms *terms, Term a, Term b) {
    return term_binary(terms, OP_SUM, a, term_negate(terms, b));
}
