#include "model/analysis/pool_bounds.h"

#include "model/pool.h"

typedef struct {
    Arena *arena;
    Terms *terms;
    const Pool *pool;
    TermList *formulas;
    Term *operands; // room for a term of each consumer, or of each provider
} Bounder;

static Term best_offer(const Bounder *bounder, const Consumer *consumer, size_t scalar, Op best) {
    for (size_t i = 0; i < consumer->provider_count; i++)
        bounder->operands[i] = bounder->pool->providers.items[consumer->providers[i]].offer[scalar];
    return term_make(bounder->terms, best, bounder->operands, consumer->provider_count);
}

// The pool asks nothing of a consumer that runs on an absent provider.
static Term providers_present(const Bounder *bounder, const Consumer *consumer) {
    for (size_t i = 0; i < consumer->provider_count; i++)
        bounder->operands[i] = bounder->pool->providers.items[consumer->providers[i]].present;
    return term_make(bounder->terms, OP_AND, bounder->operands, consumer->provider_count);
}

// The most that negative needs can add to an offer.
static Term refunds(const Bounder *bounder, size_t scalar) {
    Terms *terms = bounder->terms;
    size_t count = bounder->pool->consumers.count;
    for (size_t i = 0; i < count; i++) {
        Term refund = term_negate(terms, bounder->pool->consumers.items[i].need[scalar]);
        bounder->operands[i] = term_binary(terms, OP_MAX, refund, TERM_ZERO);
    }
    return term_make(terms, OP_SUM, bounder->operands, count);
}

// Bounds each need from above if `best` is OP_MAX, and from below if it is OP_MIN.
static void bound_scalar(const Bounder *bounder, size_t scalar, Op best, Term extra) {
    Terms *terms = bounder->terms;
    const size_t *providers = NULL;
    Term limit = NO_TERM;
    Term offered = TERM_TRUE;
    for (size_t i = 0; i < bounder->pool->consumers.count; i++) {
        const Consumer *consumer = &bounder->pool->consumers.items[i];
        Term need = consumer->need[scalar];
        if (term_is_constant(terms, need))
            continue;
        if (limit == NO_TERM || consumer->providers != providers) {
            offered = providers_present(bounder, consumer);
            limit = term_binary(terms, OP_SUM, best_offer(bounder, consumer, scalar, best), extra);
            providers = consumer->providers;
        }
        Term fits = best == OP_MAX ? term_binary(terms, OP_AT_MOST, need, limit)
                                   : term_binary(terms, OP_AT_MOST, limit, need);
        Term applies = term_binary(terms, OP_AND, consumer->present, offered);
        PUSH(bounder->arena, *bounder->formulas, term_implies(terms, applies, fits));
    }
}

bool pool_bound_needs(Arena *arena, Terms *terms, const Pool *pool, TermList *formulas) {
    Bounder bounder = {arena, terms, pool, formulas,
                       NEW_ARRAY(arena, Term, pool->consumers.count + pool->providers.count)};
    for (size_t i = 0; bounder.operands && i < pool->type->order_count; i++) {
        const Order *order = &pool->type->orders[i];
        bool consumed = order_is_consumed(pool->type, order);
        if (order->kind == ORDER_ASCENDING || order->kind == ORDER_EQUAL)
            bound_scalar(&bounder, order->first, OP_MAX,
                         consumed ? refunds(&bounder, order->first) : TERM_ZERO);
        if (order->kind == ORDER_DESCENDING || order->kind == ORDER_EQUAL)
            bound_scalar(&bounder, order->first, OP_MIN, TERM_ZERO);
    }
    return !task_failed(arena->task);
}
