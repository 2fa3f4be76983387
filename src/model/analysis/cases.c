// Narrows one variable by a search over cases: propagate, split on the nearest open question, and
// unite what the variable can be in each case. A case ends as soon as the variable is settled, and
// a split as soon as its union is no better than no split.
#include "model/analysis/propagate.h"

enum { FEW_VALUES = 16, SWEEPS = 6, DEEPEST = 512, OWN_SWEEPS = 1024 };

typedef enum {
    SPLIT_NONE,
    SPLIT_OPERANDS, // of a disjunction that holds or a conjunction that fails: which one decides it
    SPLIT_VALUES,   // of a formula or a small variable
    SPLIT_SIGN      // of a large variable
} SplitKind;

typedef struct {
    SplitKind kind;
    Term term;
} Split;

typedef struct {
    Propagation *propagation;
    Term variable, assumed;
    size_t work_limit;
} Cases;

bool range_is_settled(const Range *range) {
    return range->values || range_size(range) <= FEW_VALUES;
}

static bool is_open_formula(const Propagation *propagation, Term term) {
    return term_has(propagation->terms, term, TRAIT_FORMULA) &&
           range_size(&propagation->ranges[term]) > 1;
}

// The operand that has decided a connective; NO_TERM if none has yet.
static Term decider(const Propagation *propagation, const TermNode *node) {
    for (size_t i = 0; i < node->count; i++)
        if (range_is(&propagation->ranges[node->operands[i]], number_of(node->op == OP_OR)))
            return node->operands[i];
    return NO_TERM;
}

static bool needs_decider(const Propagation *propagation, Term term) {
    Op op = term_op(propagation->terms, term);
    return (op == OP_OR || op == OP_AND) &&
           range_is(&propagation->ranges[term], number_of(op == OP_OR));
}

// Marks the terms whose values still matter: not those behind a decided `if` or connective.
static void mark_live(const Cases *cases) {
    const Propagation *propagation = cases->propagation;
    bool *live = propagation->live;
    for (size_t i = 0; i < propagation->scope.count; i++) {
        Term term = propagation->scope.items[i].term;
        live[term] = propagation->is_fact[term] || term == cases->assumed;
    }
    for (size_t i = propagation->scope.count; i--;) {
        ScopeItem item = propagation->scope.items[i];
        TermNode node = term_node(propagation->terms, item.term);
        if (!live[item.term] || item.opaque)
            continue;
        Term only = needs_decider(propagation, item.term) ? decider(propagation, &node) : NO_TERM;
        if (node.op == OP_IF && !is_open_formula(propagation, node.operands[0])) {
            live[node.operands[0]] = true;
            only =
                node.operands[2 - range_is(&propagation->ranges[node.operands[0]], number_of(1))];
        }
        for (size_t j = 0; j < node.count; j++)
            live[node.operands[j]] |= only == NO_TERM || only == node.operands[j];
    }
}

static Split split_of_node(const Propagation *propagation, Term term, const TermNode *node) {
    if (needs_decider(propagation, term))
        return (Split){decider(propagation, node) == NO_TERM ? SPLIT_OPERANDS : SPLIT_NONE, term};
    bool is_connective = node->op == OP_AND || node->op == OP_OR || node->op == OP_NOT;
    for (size_t i = 0; !is_connective && i < node->count; i++)
        if (is_open_formula(propagation, node->operands[i]))
            return (Split){SPLIT_VALUES, node->operands[i]};
    return (Split){SPLIT_NONE, term};
}

// The first open question in a live term that reads a variable that is not settled.
static Split find_question(const Propagation *propagation) {
    bool *unsettled = propagation->unsettled;
    for (size_t i = 0; i < propagation->scope.count; i++) {
        ScopeItem item = propagation->scope.items[i];
        TermNode node = term_node(propagation->terms, item.term);
        unsettled[item.term] = item.opaque && !range_is_settled(&propagation->ranges[item.term]);
        for (size_t j = 0; !item.opaque && j < node.count; j++)
            unsettled[item.term] |= unsettled[node.operands[j]];
        if (item.opaque || !unsettled[item.term] || !propagation->live[item.term])
            continue;
        Split split = split_of_node(propagation, item.term, &node);
        if (split.kind != SPLIT_NONE)
            return split;
    }
    return (Split){SPLIT_NONE, NO_TERM};
}

// The last resort: the values of a small variable, or else the sign of a large one.
static Split find_variable(const Propagation *propagation) {
    Split split = {SPLIT_NONE, NO_TERM};
    for (size_t i = 0; i < propagation->scope.count; i++) {
        Term term = propagation->scope.items[i].term;
        const Range *range = &propagation->ranges[term];
        if (term_op(propagation->terms, term) != OP_VARIABLE || !propagation->live[term])
            continue;
        if (range_size(range) > 1 && range_size(range) <= FEW_VALUES)
            return (Split){SPLIT_VALUES, term};
        if (split.kind == SPLIT_NONE && number_sign(range->low) < 0 && number_sign(range->high) > 0)
            split = (Split){SPLIT_SIGN, term};
    }
    return split;
}

static Split find_split(const Cases *cases) {
    Propagation *propagation = cases->propagation;
    propagation->work += propagation->scope.count;
    mark_live(cases);
    Split split = find_question(propagation);
    return split.kind == SPLIT_NONE ? find_variable(propagation) : split;
}

// Sets what case `index` of a split assumes of which term. False past the last case.
static bool get_case(const Propagation *propagation, Split split, size_t index, Term *term,
                     Range *range) {
    const Range *whole = &propagation->ranges[split.term];
    TermNode node = term_node(propagation->terms, split.term);
    *term = split.term;
    if (split.kind == SPLIT_OPERANDS) {
        *term = index < node.count ? node.operands[index] : NO_TERM;
        *range = *whole;
        return index < node.count;
    }
    if (split.kind == SPLIT_SIGN) {
        *range =
            range_between(index ? number_of(0) : NUMBER_BOT, index ? NUMBER_TOP : number_of(0), 0);
        range->top = index;
        range->bot = !index;
        return index < 2;
    }
    size_t count = range_count(whole);
    if (index < count)
        *range = range_of(range_value(whole, index));
    else
        *range = range_of(index == count ? NUMBER_TOP : NUMBER_BOT);
    return index < count + 2;
}

static bool settle(Propagation *propagation) {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        size_t changes = propagation->trail.count;
        if (!propagate_sweep(propagation))
            return false;
        if (changes == propagation->trail.count)
            break;
    }
    return true;
}

static Range explore_case(const Cases *cases, Term term, const Range *assumed, int depth);

static Range unite_cases(const Cases *cases, int depth) {
    Propagation *propagation = cases->propagation;
    const Range *whole = &propagation->ranges[cases->variable];
    if (range_is_settled(whole) || depth == DEEPEST)
        return *whole;
    Split split = find_split(cases);
    if (split.kind == SPLIT_NONE)
        return *whole;
    Range united = RANGE_EMPTY;
    Term term = NO_TERM;
    Range assumed;
    for (size_t i = 0; get_case(propagation, split, i, &term, &assumed); i++) {
        if (propagation->work > cases->work_limit || !task_running(propagation->arena->task))
            return *whole;
        Range part = explore_case(cases, term, &assumed, depth + 1);
        united = range_unite(&propagation->lister, &united, &part);
        if (!range_is_smaller(&united, whole))
            break;
    }
    return united;
}

static Range explore_case(const Cases *cases, Term term, const Range *assumed, int depth) {
    Propagation *propagation = cases->propagation;
    size_t changes = propagation->trail.count;
    Range result = RANGE_EMPTY;
    if (propagate_assume(propagation, term, *assumed) && settle(propagation))
        result = unite_cases(cases, depth);
    propagate_undo(propagation, changes);
    return result;
}

Range range_by_cases(Propagation *propagation, Term variable, Term assumed, size_t fuel) {
    Cases cases = {propagation, variable, assumed, propagation->work + fuel};
    Range holds = range_of(number_of(1));
    scope_around(propagation, variable, assumed);
    if (task_failed(propagation->arena->task))
        return propagation->ranges[variable];
    // However many variables share the fuel, each that cannot be listed gets through its own facts.
    if (propagation->layers == 1 && range_size(&propagation->ranges[variable]) == SIZE_MAX)
        cases.work_limit += OWN_SWEEPS * propagation->scope.count;
    return explore_case(&cases, assumed, &holds, 0);
}
