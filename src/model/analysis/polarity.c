// Each operator rises with an operand, falls with it, or does neither, wherever the intervals let
// its operands be. A pass by falling term multiplies these slopes from the roots down.
#include "model/analysis/polarity.h"

// A slope is the polarity that an operand has when its term is preferred higher.
#define RISING POLARITY_HIGHER
#define FALLING POLARITY_LOWER

static Polarity join(Polarity a, Polarity b) {
    return (Polarity)(a | b);
}

static Polarity through(Polarity slope, Polarity polarity) {
    if (slope == RISING || polarity == POLARITY_BOTH)
        return polarity;
    if (slope == FALLING)
        return polarity == POLARITY_HIGHER ? POLARITY_LOWER : POLARITY_HIGHER;
    return POLARITY_BOTH;
}

// RISING if a is never below b, and FALLING if it is never above.
static Polarity by_order(const Interval *a, const Interval *b) {
    if (number_compare(a->low, b->high) >= 0)
        return RISING;
    return number_compare(a->high, b->low) <= 0 ? FALLING : POLARITY_BOTH;
}

static Polarity by_sign(const Interval *a) {
    return by_order(a, &(Interval){number_of(0), number_of(0)});
}

static Polarity lookup_slope(const Terms *terms, const TermNode *node, const Interval *index) {
    const LookupTable *table = node->table;
    if (term_has(terms, node->operands[0], TRAIT_FRACTION) || number_sign(index->low) < 0 ||
        number_compare(index->high, number_of((int64_t)table->count)) >= 0)
        return POLARITY_BOTH;
    Polarity slope = POLARITY_NONE;
    size_t last = (size_t)number_floor(index->high).num;
    for (size_t i = (size_t)number_ceil(index->low).num; i < last && slope != POLARITY_BOTH; i++) {
        int step = number_compare(table->values[i + 1], table->values[i]);
        if (step)
            slope = join(slope, step > 0 ? RISING : FALLING);
    }
    return slope == POLARITY_NONE ? RISING : slope;
}

static Polarity dividend_slope(const Terms *terms, const TermNode *node, const Interval *dividend,
                               const Interval *divisor) {
    // The div of an infinite value is 0, which is out of line with its neighbours.
    bool may_be_infinite = term_has(terms, node->operands[0], TRAIT_INFINITE) &&
                           !(number_is_finite(dividend->low) && number_is_finite(dividend->high));
    return node->op == OP_DIV && may_be_infinite ? POLARITY_BOTH : by_sign(divisor);
}

static Polarity divisor_slope(const Interval *dividend, const Interval *divisor) {
    bool avoids_zero = number_sign(divisor->low) > 0 || number_sign(divisor->high) < 0;
    return avoids_zero ? through(by_sign(dividend), POLARITY_LOWER) : POLARITY_BOTH;
}

static Polarity slope_of(const Terms *terms, const Interval *intervals, const TermNode *node,
                         size_t operand) {
    const Interval *own = &intervals[node->operands[operand]];
    const Interval *other = node->count == 2 ? &intervals[node->operands[1 - operand]] : own;
    switch ((Op)node->op) {
    case OP_LOOKUP:
        return lookup_slope(terms, node, own);
    case OP_PRODUCT:
        return by_sign(other);
    case OP_QUOTIENT:
    case OP_DIV:
        return operand ? divisor_slope(other, own) : dividend_slope(terms, node, own, other);
    case OP_MOD:
        return POLARITY_BOTH;
    case OP_IF:
        return operand ? RISING
                       : by_order(&intervals[node->operands[1]], &intervals[node->operands[2]]);
    case OP_AT_MOST:
        return operand ? RISING : FALLING;
    case OP_EQUAL: // what is never above the other side can only equal it by rising
        return by_order(other, own);
    case OP_NOT:
        return FALLING;
    default:
        return RISING;
    }
}

Polarity operand_polarity(const Terms *terms, const Interval *intervals, Term term, size_t operand,
                          Polarity polarity) {
    if (polarity == POLARITY_NONE)
        return polarity;
    return through(slope_of(terms, intervals, &terms->nodes.items[term], operand), polarity);
}

void polarity_spread(const Terms *terms, const Interval *intervals, size_t count,
                     Polarity *polarities) {
    for (size_t term = count; term--;) {
        const TermNode *node = &terms->nodes.items[term];
        Polarity polarity = polarities[term];
        for (size_t i = 0; polarity != POLARITY_NONE && i < node->count; i++) {
            Polarity *operand = &polarities[node->operands[i]];
            if (*operand != POLARITY_BOTH)
                *operand = join(*operand, through(slope_of(terms, intervals, node, i), polarity));
        }
    }
}

static void prefer(Polarity *polarities, Term term, Polarity polarity) {
    polarities[term] = join(polarities[term], polarity);
}

Polarity order_polarity(const Order *order) {
    if (order->kind == ORDER_ASCENDING)
        return RISING;
    return order->kind == ORDER_DESCENDING ? FALLING : POLARITY_BOTH;
}

static void prefer_budget(Polarity *polarities, const Type *type, const Term *scalars,
                          Polarity polarity) {
    for (size_t i = 0; i < type->order_count; i++) {
        const Order *order = &type->orders[i];
        for (size_t scalar = order->first; scalar < order->first + order->width; scalar++)
            prefer(polarities, scalars[scalar], through(order_polarity(order), polarity));
    }
}

static void prefer_pool(Polarity *polarities, const Pool *pool) {
    for (size_t i = 0; i < pool->consumers.count; i++) {
        const Consumer *consumer = &pool->consumers.items[i];
        prefer(polarities, consumer->present, POLARITY_BOTH);
        prefer(polarities, consumer->host, POLARITY_BOTH);
        prefer_budget(polarities, pool->type, consumer->need, POLARITY_LOWER);
    }
    for (size_t i = 0; i < pool->providers.count; i++) {
        prefer(polarities, pool->providers.items[i].present, POLARITY_BOTH);
        prefer_budget(polarities, pool->type, pool->providers.items[i].offer, POLARITY_HIGHER);
    }
}

static void prefer_objectives(Polarity *polarities, const Problem *problem) {
    for (size_t i = 0; i < problem->orders.count; i++) {
        const Order *order = &problem->orders.items[i];
        for (size_t column = order->first; column < order->first + order->width; column++)
            prefer(polarities, problem->columns.items[column].term, order_polarity(order));
    }
    for (size_t i = 0; i < problem->costs.count; i++) {
        const Cost *cost = &problem->costs.items[i];
        prefer(polarities, cost->term, cost->minimise ? POLARITY_LOWER : POLARITY_HIGHER);
    }
}

Polarity *term_polarities(Arena *arena, const Problem *problem) {
    size_t count = problem->terms->nodes.count;
    Arena scratch = arena_new(arena->task);
    Polarity *polarities = NEW_ARRAY(arena, Polarity, count);
    const Interval *intervals = polarities ? term_intervals(&scratch, problem) : NULL;
    if (intervals) {
        for (size_t i = 0; i < problem->constraints.count; i++)
            prefer(polarities, problem->constraints.items[i].formula, POLARITY_HIGHER);
        for (size_t i = 0; i < problem->pools.count; i++)
            prefer_pool(polarities, &problem->pools.items[i]);
        prefer_objectives(polarities, problem);
        polarity_spread(problem->terms, intervals, count, polarities);
    }
    arena_free(&scratch);
    return intervals ? polarities : NULL;
}
