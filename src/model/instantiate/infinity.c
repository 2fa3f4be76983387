// Top and bot arise only where a model writes them, and travel along the equalities that apply.
//
// First every variable that no chain of equalities links to an infinite value is marked finite.
// Most of the others then turn out to be defined by an expression. Each that is still free may be
// infinite only with support: an equality that applies and whose other side is infinite on its own.
#include "model/instantiate/draft.h"
#include "model/sets.h"
#include "model/walk.h"

static Term with_present_traits(void *context, Term term) {
    const Draft *draft = context;
    TermNode node = term_node(draft->terms, term);
    if (node.op != OP_VARIABLE)
        return NO_TERM;
    return term_variable(draft->terms, node.variable,
                         domain_traits(&draft->problem->variables.items[node.variable].domain));
}

// Lets infinite values take one more step. Returns whether any did.
static bool spread(Draft *draft, Rewrite *rewrite) {
    Variable *variables = draft->problem->variables.items;
    bool changed = false;
    for (size_t i = 0; i < draft->carriers.count; i++) {
        const Carrier *carrier = &draft->carriers.items[i];
        Domain *target = &variables[term_node(draft->terms, carrier->target).variable].domain;
        TermNode source = term_node(draft->terms, carrier->source);
        unsigned traits =
            source.op == OP_VARIABLE ? domain_traits(&variables[source.variable].domain)
            : source.traits & TRAIT_INFINITE
                ? term_node(draft->terms, rewrite_term(rewrite, carrier->source)).traits
                : 0;
        changed |= (traits & TRAIT_INFINITE & ~domain_traits(target)) != 0;
        target->top |= (traits & TRAIT_TOP) != 0;
        target->bot |= (traits & TRAIT_BOT) != 0;
    }
    return changed;
}

bool mark_infinite_variables(Draft *draft) {
    Rewrite rewrite = rewrite_new(draft->scratch, draft->terms, draft->terms);
    rewrite.replace = with_present_traits;
    rewrite.context = draft;
    while (task_running(draft->task) && spread(draft, &rewrite))
        rewrite_reset(&rewrite);
    size_t kept = 0;
    for (size_t i = 0; i < draft->carriers.count; i++) {
        Carrier carrier = draft->carriers.items[i];
        if (may_be_infinite(
                &draft->problem->variables.items[term_node(draft->terms, carrier.target).variable]))
            draft->carriers.items[kept++] = carrier;
    }
    draft->carriers.count = kept;
    return task_running(draft->task);
}

typedef struct {
    Draft *draft;
    Term *supported; // by variable: that it is finite, or infinite with support in so many steps
    size_t *steps;   // by variable: how many steps its support can take at most
    Rewrite grounded;
} Support;

// The free variable that a term is, if that may be infinite; else NONE.
static size_t loose_variable(const Draft *draft, Term term) {
    TermNode node = term_node(draft->terms, term);
    bool loose = node.op == OP_VARIABLE && draft->definitions[node.variable] == NO_TERM &&
                 may_be_infinite(&draft->problem->variables.items[node.variable]);
    return loose ? node.variable : NONE;
}

// An infinite value without support counts as some finite one.
static Term ground(void *context, Term term) {
    const Support *support = context;
    size_t variable = loose_variable(support->draft, term);
    return variable == NONE
               ? NO_TERM
               : term_if(support->draft->terms, support->supported[variable], term, TERM_ZERO);
}

// A chain of support visits no variable twice, so it is no longer than their linked group is large.
static bool count_steps(Support *support) {
    Draft *draft = support->draft;
    size_t count = draft->problem->variables.count;
    size_t *sets = sets_new(draft->scratch, count);
    Walk walk = walk_new(draft->scratch, draft->terms);
    for (size_t i = 0; sets && i < draft->carriers.count; i++) {
        size_t target = loose_variable(draft, draft->carriers.items[i].target);
        walk_reset(&walk);
        if (target != NONE && !walk_add(&walk, draft->carriers.items[i].source))
            return false;
        for (size_t j = 0; j < walk.order.count; j++)
            if (loose_variable(draft, walk.order.items[j]) != NONE)
                sets_join(sets, target, loose_variable(draft, walk.order.items[j]));
    }
    for (size_t i = 0; sets && i < count; i++)
        support->steps[sets_find(sets, i)]++;
    for (size_t i = 0; sets && i < count; i++)
        support->steps[i] = support->steps[sets_find(sets, i)];
    return sets != NULL;
}

// Allows support of one more step. Returns whether any variable still takes one.
static bool extend_support(Support *support, Term *next, size_t step) {
    Draft *draft = support->draft;
    Terms *terms = draft->terms;
    bool any = false;
    rewrite_reset(&support->grounded);
    for (size_t i = 0; i < draft->carriers.count; i++) {
        Carrier carrier = draft->carriers.items[i];
        size_t target = loose_variable(draft, carrier.target);
        if (target == NONE || step >= support->steps[target])
            continue;
        Term equal = term_binary(terms, OP_EQUAL, carrier.target,
                                 rewrite_term(&support->grounded, carrier.source));
        next[target] = term_binary(terms, OP_OR, next[target],
                                   term_binary(terms, OP_AND, carrier.condition, equal));
        any = true;
    }
    memcpy(support->supported, next, draft->problem->variables.count * sizeof *next);
    return any && task_running(draft->task);
}

bool require_support(Draft *draft) {
    Problem *problem = draft->problem;
    size_t count = problem->variables.count;
    if (!draft->uses_infinity)
        return true;
    Support support = {draft, NEW_ARRAY(draft->scratch, Term, count),
                       NEW_ARRAY(draft->scratch, size_t, count),
                       rewrite_new(draft->scratch, draft->terms, draft->terms)};
    support.grounded.replace = ground;
    support.grounded.context = &support;
    Term *next = NEW_ARRAY(draft->scratch, Term, count);
    if (!support.supported || !support.steps || !next || !count_steps(&support))
        return false;
    for (size_t i = 0; i < count; i++)
        next[i] = support.supported[i] =
            draft->definitions[i] == NO_TERM
                ? term_is_finite(draft->terms, problem->variables.items[i].term)
                : TERM_TRUE;
    for (size_t step = 0; extend_support(&support, next, step); step++)
        continue;
    for (size_t i = 0; i < count; i++) {
        const Slot *slot = &problem->slots.items[i];
        if (next[i] != TERM_TRUE)
            problem_require(
                problem, term_implies(draft->terms, slot->present, next[i]),
                (Origin){CAUSE_SUPPORT, slot->port->syntax->name.place, slot->instance});
    }
    return task_running(draft->task);
}
