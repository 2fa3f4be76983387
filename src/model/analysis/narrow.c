// Narrowing propagates ranges through all constraints, then takes each variable that is still large
// through case splits, and repeats while that brings some variable nearer to being listed.
//
// Within a round every step reads the ranges from before it, and budgets are looked at only
// between rounds. So the order of elements does not matter, and like elements end up alike.
#include "model/analysis/narrow.h"

#include "model/analysis/pool_bounds.h"
#include "model/analysis/propagate.h"

enum {
    REVISIONS = 16,           // how often a term's mere shrinking is passed on
    BASE_WORK = 1 << 22,      // in operands visited; a larger problem gets more
    COUNTABLE_FUEL = 1 << 13, // for a variable that can be listed already
    FAR_LAYERS = 4,
    FREE_ROUNDS = 16,
    SHORT_LISTS = 32,
    LONG_LISTS = 1 << 14
};

typedef struct {
    Problem *problem;
    Arena *arena;
    Propagation propagation;
    TermList facts;
    bool *is_fixed;     // by variable: a host, or one that is never present
    bool *is_absent;    // by variable
    uint8_t *revisions; // by term
    size_t work_limit;
    int free_rounds; // rounds of case splits that may yet make progress without being charged
} Narrowing;

static Range *range_of_variable(const Narrowing *narrowing, size_t variable) {
    return &narrowing->propagation.ranges[narrowing->problem->variables.items[variable].term];
}

static bool *find_hosts(Arena *arena, const Problem *problem) {
    bool *is_host = NEW_ARRAY(arena, bool, problem->variables.count);
    for (size_t i = 0; is_host && i < problem->pools.count + problem->budgets.count; i++) {
        const Pool *pool = i < problem->pools.count
                               ? &problem->pools.items[i]
                               : &problem->budgets.items[i - problem->pools.count];
        for (size_t j = 0; j < pool->consumers.count; j++) {
            TermNode host = term_node(problem->terms, pool->consumers.items[j].host);
            if (host.op == OP_VARIABLE)
                is_host[host.variable] = true;
        }
    }
    return is_host;
}

static bool has_unsettled_domain(const Narrowing *narrowing) {
    for (size_t i = 0; i < narrowing->problem->variables.count; i++) {
        const Domain *domain = &narrowing->problem->variables.items[i].domain;
        if (domain->values || narrowing->is_fixed[i])
            continue;
        Range range = range_of_domain(domain);
        if (!range_is_settled(&range))
            return true;
    }
    return false;
}

static void set_first_ranges(Narrowing *narrowing) {
    Propagation *propagation = &narrowing->propagation;
    for (size_t i = 0; i < propagation->scope.count; i++) {
        Term term = propagation->scope.items[i].term;
        TermNode node = term_node(propagation->terms, term);
        Range range = range_of_traits(node.traits);
        if (node.op == OP_CONSTANT)
            range = range_of(*node.constant);
        else if (node.op == OP_VARIABLE)
            range = range_of_domain(&narrowing->problem->variables.items[node.variable].domain);
        propagation->ranges[term] = propagation->wanted[term] = range;
    }
}

static bool prepare(Narrowing *narrowing) {
    Arena *arena = narrowing->arena;
    Problem *problem = narrowing->problem;
    TermList others = {0};
    for (size_t i = 0; i < problem->constraints.count; i++)
        PUSH(arena, narrowing->facts, problem->constraints.items[i].formula);
    for (size_t i = 0; i < problem->pools.count; i++)
        pool_bound_needs(arena, problem->terms, &problem->pools.items[i], &narrowing->facts);
    for (size_t i = 0; i < problem->variables.count; i++) {
        PUSH(arena, others, problem->variables.items[i].term);
        PUSH(arena, others, problem->variables.items[i].present);
    }
    size_t count = problem->terms->nodes.count;
    Propagation *propagation = &narrowing->propagation;
    *propagation = (Propagation){.arena = arena,
                                 .terms = problem->terms,
                                 .lister = {arena, SHORT_LISTS, &propagation->work},
                                 .ranges = NEW_ARRAY(arena, Range, count),
                                 .wanted = NEW_ARRAY(arena, Range, count),
                                 .live = NEW_ARRAY(arena, bool, count),
                                 .unsettled = NEW_ARRAY(arena, bool, count)};
    narrowing->revisions = NEW_ARRAY(arena, uint8_t, count);
    narrowing->is_absent = NEW_ARRAY(arena, bool, problem->variables.count);
    if (task_failed(arena->task) || !scope_index(propagation, &narrowing->facts, &others))
        return false;
    narrowing->work_limit = BASE_WORK + 64 * propagation->scope.count;
    set_first_ranges(narrowing);
    return true;
}

// How far a range is from being a single value, in steps that cannot be taken twice.
static int distance(const Range *range) {
    size_t size = range_size(range);
    return (size > 1) + (size == SIZE_MAX) + range->top + range->bot + number_is_bot(range->low) +
           number_is_top(range->high) + (!range->grain && !range->values);
}

static bool may_go_on(const Narrowing *narrowing) {
    return narrowing->propagation.work < narrowing->work_limit &&
           task_running(narrowing->arena->task);
}

// Makes the scope the facts that read what has changed.
static void scope_changes(Narrowing *narrowing) {
    Propagation *propagation = &narrowing->propagation;
    scope_clear(propagation);
    for (size_t i = 0; i < propagation->trail.count; i++) {
        const Change *change = &propagation->trail.items[i];
        uint8_t *revisions = &narrowing->revisions[change->term];
        if (*revisions < REVISIONS ||
            distance(&propagation->ranges[change->term]) < distance(&change->before))
            scope_add_readers(propagation, change->term);
        if (*revisions < REVISIONS)
            ++*revisions;
    }
    propagation->trail.count = 0;
}

// Sweeps the scope, and then what changes. False for a contradiction.
static bool propagate_changes(Narrowing *narrowing) {
    do {
        if (!propagate_sweep(&narrowing->propagation))
            return false;
        scope_changes(narrowing);
    } while (narrowing->propagation.scope.count && may_go_on(narrowing));
    return true;
}

static bool is_target(const Narrowing *narrowing, size_t variable) {
    return !narrowing->is_fixed[variable] &&
           !range_is_settled(range_of_variable(narrowing, variable));
}

static size_t count_targets(const Narrowing *narrowing, bool only_uncountable) {
    size_t count = 0;
    for (size_t i = 0; i < narrowing->problem->variables.count; i++)
        count += is_target(narrowing, i) &&
                 (!only_uncountable || range_size(range_of_variable(narrowing, i)) == SIZE_MAX);
    return count;
}

static Range find_by_cases(Narrowing *narrowing, size_t index, size_t fuel) {
    Propagation *propagation = &narrowing->propagation;
    const Variable *variable = &narrowing->problem->variables.items[index];
    if (fuel > COUNTABLE_FUEL && range_size(range_of_variable(narrowing, index)) != SIZE_MAX)
        fuel = COUNTABLE_FUEL;
    Arena lists = arena_new(narrowing->arena->task);
    propagation->lister.arena = &lists;
    Range range = range_by_cases(propagation, variable->term, variable->present, fuel);
    propagation->lister.arena = narrowing->arena;
    if (range.values)
        range.values = COPY_ARRAY(narrowing->arena, Number, range.values, range.count);
    arena_free(&lists);
    return task_failed(narrowing->arena->task) ? RANGE_ANY : range;
}

static bool apply_finding(Narrowing *narrowing, size_t index, const Range *found) {
    Propagation *propagation = &narrowing->propagation;
    const Variable *variable = &narrowing->problem->variables.items[index];
    if (!range_is_empty(found))
        return propagate_assume(propagation, variable->term, *found);
    narrowing->is_fixed[index] = narrowing->is_absent[index] = true;
    propagation->is_fact[variable->present] = true;
    return propagate_assume(propagation, variable->present, range_of(number_of(0)));
}

// One round of case splits. False for a contradiction.
static bool split_cases(Narrowing *narrowing, Range *found, bool *progress) {
    size_t count = narrowing->problem->variables.count;
    size_t fuel = BASE_WORK / 2 / (count_targets(narrowing, false) + 1);
    for (size_t i = 0; i < count; i++)
        found[i] = is_target(narrowing, i) && task_running(narrowing->arena->task)
                       ? find_by_cases(narrowing, i, fuel)
                       : RANGE_ANY;
    *progress = false;
    for (size_t i = 0; i < count; i++) {
        int before = distance(range_of_variable(narrowing, i));
        if (!apply_finding(narrowing, i, &found[i]))
            return false;
        *progress = *progress || range_is_empty(&found[i]) ||
                    distance(range_of_variable(narrowing, i)) < before;
    }
    scope_changes(narrowing);
    return propagate_changes(narrowing);
}

static bool narrow_all(Narrowing *narrowing, Range *found) {
    scope_clear(&narrowing->propagation);
    for (size_t i = 0; i < narrowing->facts.count; i++)
        scope_add_readers(&narrowing->propagation, narrowing->facts.items[i]);
    if (!propagate_changes(narrowing))
        return false;
    // Looking further costs more, so it waits until the nearest facts give no more.
    for (bool near = true, progress = false;; near = progress) {
        narrowing->propagation.layers = near ? 1 : FAR_LAYERS;
        size_t work = narrowing->propagation.work;
        if (!split_cases(narrowing, found, &progress))
            return false;
        if (near && progress && narrowing->free_rounds) {
            narrowing->free_rounds--;
            narrowing->work_limit += narrowing->propagation.work - work;
        }
        if (!(near || progress) || !may_go_on(narrowing))
            return true;
    }
}

// False for a contradiction.
static bool find_ranges(Narrowing *narrowing, Range *found) {
    Propagation *propagation = &narrowing->propagation;
    size_t long_lists = BASE_WORK / 16 / (propagation->scope.count + 1);
    for (size_t i = 0; i < narrowing->facts.count; i++)
        if (!propagate_assume(propagation, narrowing->facts.items[i], range_of(number_of(1))))
            return false;
    if (!narrow_all(narrowing, found))
        return false;
    if (long_lists <= SHORT_LISTS || !may_go_on(narrowing) || !count_targets(narrowing, true))
        return true;
    propagation->lister.limit = long_lists < LONG_LISTS ? long_lists : LONG_LISTS;
    return narrow_all(narrowing, found);
}

// A search that ran out of fuel may have told interchangeable elements apart.
static void even_out(Narrowing *narrowing, const SymmetryClass *class, size_t value) {
    Propagation *propagation = &narrowing->propagation;
    Range united = RANGE_EMPTY;
    bool differ = false;
    for (size_t i = 0; i < class->members.count; i++) {
        Term term = class->members.items[i].values[value];
        if (term_op(propagation->terms, term) != OP_VARIABLE)
            return;
        const Range *own = &propagation->ranges[term];
        differ = differ || (i && range_is_smaller(own, &united));
        united = differ ? range_unite(&propagation->lister, &united, own) : *own;
    }
    for (size_t i = 0; differ && i < class->members.count; i++)
        propagation->ranges[class->members.items[i].values[value]] = united;
}

// Where a variable is never present any one value will do.
static void pin(Problem *problem, Variable *variable) {
    Range sample = range_of(domain_sample(&variable->domain));
    domain_narrow(problem->arena, &variable->domain, &sample);
}

static void write_domains(Narrowing *narrowing) {
    Problem *problem = narrowing->problem;
    for (size_t i = 0; i < problem->classes.count; i++)
        for (size_t value = 0; value < problem->classes.items[i].value_count; value++)
            even_out(narrowing, &problem->classes.items[i], value);
    for (size_t i = 0; i < problem->variables.count; i++) {
        Variable *variable = &problem->variables.items[i];
        if (!narrowing->is_fixed[i])
            domain_narrow(problem->arena, &variable->domain, range_of_variable(narrowing, i));
        if (!narrowing->is_absent[i])
            continue;
        pin(problem, variable);
        problem_require(problem, term_not(problem->terms, variable->present),
                        (Origin){CAUSE_RANGE, NOWHERE, variable->instance});
    }
}

static void write_contradiction(Narrowing *narrowing) {
    Problem *problem = narrowing->problem;
    for (size_t i = 0; i < problem->variables.count; i++)
        if (domain_size(&problem->variables.items[i].domain) == SIZE_MAX)
            pin(problem, &problem->variables.items[i]);
    problem_require(problem, TERM_FALSE, (Origin){CAUSE_RANGE, NOWHERE, 0});
}

bool problem_narrow(Problem *problem) {
    Task *task = problem->arena->task;
    Arena arena = arena_new(task);
    Narrowing narrowing = {problem, &arena, .free_rounds = FREE_ROUNDS,
                           .is_fixed = find_hosts(&arena, problem)};
    if (narrowing.is_fixed && has_unsettled_domain(&narrowing) && prepare(&narrowing)) {
        Range *found = NEW_ARRAY(&arena, Range, problem->variables.count);
        bool consistent = found && find_ranges(&narrowing, found);
        if (task_running(task))
            (consistent ? write_domains : write_contradiction)(&narrowing);
    }
    arena_free(&arena);
    return task_running(task);
}
