#include "model/problem.h"

// A disjunction this short around one conjunction is taken for a guard.
enum { LONGEST_GUARD = 4 };

#define COPY_VECTOR(arena, vector)                                                                 \
    ((vector).capacity = (vector).count,                                                           \
     ((vector).items =                                                                             \
          arena_copy(arena, (vector).items, (vector).count, sizeof *(vector).items)) != NULL)

Problem *problem_copy(Arena *arena, const Problem *problem) {
    Problem *copy = COPY_ARRAY(arena, Problem, problem, 1);
    if (!copy)
        return NULL;
    copy->arena = arena;
    bool copied = COPY_VECTOR(arena, copy->instances) && COPY_VECTOR(arena, copy->slots) &&
                  COPY_VECTOR(arena, copy->variables) && COPY_VECTOR(arena, copy->constraints) &&
                  COPY_VECTOR(arena, copy->pools) && COPY_VECTOR(arena, copy->budgets) &&
                  COPY_VECTOR(arena, copy->columns) && COPY_VECTOR(arena, copy->orders) &&
                  COPY_VECTOR(arena, copy->classes) && COPY_VECTOR(arena, copy->costs);
    return copied ? copy : NULL;
}

Term problem_add_variable(Problem *problem, Domain domain, size_t instance) {
    Term term = term_variable(problem->terms, problem->variables.count, domain_traits(&domain));
    PUSH(problem->arena, problem->variables, (Variable){domain, term, TERM_TRUE, NONE, instance});
    return term;
}

Term problem_add_index(Problem *problem, size_t last, size_t instance) {
    return problem_add_variable(
        problem, domain_interval(number_of(0), number_of((int64_t)last), true), instance);
}

// The position of the only conjunction among a short disjunction's operands, or NONE.
static size_t guarded_conjunction(const Terms *terms, TermNode node) {
    size_t found = NONE;
    for (size_t i = 0; node.op == OP_OR && node.count <= LONGEST_GUARD && i < node.count; i++) {
        if (term_op(terms, node.operands[i]) != OP_AND)
            continue;
        if (found != NONE)
            return NONE;
        found = i;
    }
    return found;
}

static void require_each(Problem *problem, TermNode disjunction, size_t position, Origin origin) {
    Term operands[LONGEST_GUARD];
    memcpy(operands, disjunction.operands, disjunction.count * sizeof(Term));
    TermNode conjunction = term_node(problem->terms, operands[position]);
    for (uint32_t i = 0; i < conjunction.count; i++) {
        operands[position] = conjunction.operands[i];
        problem_require(problem, term_make(problem->terms, OP_OR, operands, disjunction.count),
                        origin);
    }
}

bool problem_require(Problem *problem, Term formula, Origin origin) {
    Terms *terms = problem->terms;
    formula = term_truth(terms, formula);
    TermNode node = term_node(terms, formula);
    bool neither = node.op == OP_NOT && term_op(terms, node.operands[0]) == OP_OR;
    size_t position = guarded_conjunction(terms, node);
    if (task_failed(problem->arena->task))
        return false;
    if (node.op == OP_AND || neither) {
        TermNode list = neither ? term_node(terms, node.operands[0]) : node;
        for (uint32_t i = 0; i < list.count; i++)
            problem_require(problem, neither ? term_not(terms, list.operands[i]) : list.operands[i],
                            origin);
    } else if (position != NONE) {
        require_each(problem, node, position, origin);
    } else if (formula != TERM_TRUE) {
        PUSH(problem->arena, problem->constraints, (Constraint){formula, origin});
    }
    return !task_failed(problem->arena->task);
}

typedef struct {
    Problem *problem;
    Term (*map)(void *context, Term term);
    void *context;
} Mapping;

static void map_one(const Mapping *mapping, Term *term) {
    *term = mapping->map(mapping->context, *term);
}

static void map_formula(const Mapping *mapping, Term *formula) {
    map_one(mapping, formula);
    *formula = term_truth(mapping->problem->terms, *formula);
}

static bool map_list(const Mapping *mapping, const Term **list, size_t count) {
    Term *mapped = COPY_ARRAY(mapping->problem->arena, Term, *list, count);
    if (!mapped)
        return false;
    for (size_t i = 0; i < count; i++)
        map_one(mapping, &mapped[i]);
    *list = mapped;
    return true;
}

static bool map_pool(const Mapping *mapping, Pool *pool) {
    Arena *arena = mapping->problem->arena;
    bool mapped = COPY_VECTOR(arena, pool->consumers) && COPY_VECTOR(arena, pool->providers);
    for (size_t i = 0; mapped && i < pool->consumers.count; i++) {
        Consumer *consumer = &pool->consumers.items[i];
        map_formula(mapping, &consumer->present);
        map_one(mapping, &consumer->host);
        mapped = map_list(mapping, &consumer->need, pool->type->width);
    }
    for (size_t i = 0; mapped && i < pool->providers.count; i++) {
        map_formula(mapping, &pool->providers.items[i].present);
        mapped = map_list(mapping, &pool->providers.items[i].offer, pool->type->width);
    }
    return mapped;
}

static bool map_class(const Mapping *mapping, SymmetryClass *class) {
    bool mapped = COPY_VECTOR(mapping->problem->arena, class->members);
    for (size_t i = 0; mapped && i < class->members.count; i++)
        mapped = map_list(mapping, &class->members.items[i].values, class->value_count);
    return mapped;
}

bool problem_map_constraints(Problem *problem, Term (*map)(void *context, Term term),
                             void *context) {
    Constraint *old = problem->constraints.items;
    size_t count = problem->constraints.count;
    size_t capacity = problem->constraints.capacity;
    memset(&problem->constraints, 0, sizeof problem->constraints);
    for (size_t i = 0; i < count; i++) {
        problem->terms->place = old[i].origin.place;
        if (!problem_require(problem, map(context, old[i].formula), old[i].origin))
            return false;
    }
    problem->terms->place = NOWHERE;
    arena_release(problem->arena, old, capacity, sizeof *old);
    return true;
}

bool problem_map_terms(Problem *problem, Term (*map)(void *context, Term term), void *context) {
    Mapping mapping = {problem, map, context};
    bool mapped = problem_map_constraints(problem, map, context);
    for (size_t i = 0; i < problem->instances.count; i++)
        map_formula(&mapping, &problem->instances.items[i].present);
    for (size_t i = 0; i < problem->slots.count; i++) {
        const Port *port = problem->slots.items[i].port;
        problem->terms->place = port ? port->syntax->name.place : NOWHERE;
        map_one(&mapping, &problem->slots.items[i].value);
        map_formula(&mapping, &problem->slots.items[i].present);
    }
    for (size_t i = 0; i < problem->variables.count; i++)
        map_formula(&mapping, &problem->variables.items[i].present);
    for (size_t i = 0; i < problem->columns.count; i++) {
        problem->terms->place = problem->columns.items[i].place;
        map_one(&mapping, &problem->columns.items[i].term);
    }
    for (size_t i = 0; i < problem->costs.count; i++) {
        problem->terms->place = problem->costs.items[i].place;
        map_one(&mapping, &problem->costs.items[i].term);
    }
    problem->terms->place = NOWHERE;
    for (size_t i = 0; mapped && i < problem->pools.count; i++)
        mapped = map_pool(&mapping, &problem->pools.items[i]);
    for (size_t i = 0; mapped && i < problem->budgets.count; i++)
        mapped = map_pool(&mapping, &problem->budgets.items[i]);
    for (size_t i = 0; mapped && i < problem->classes.count; i++)
        mapped = map_class(&mapping, &problem->classes.items[i]);
    return mapped && !task_failed(problem->arena->task);
}

Walk problem_walk(Arena *arena, const Problem *problem) {
    Walk walk = walk_new(arena, problem->terms);
    for (size_t i = 0; i < problem->constraints.count; i++)
        walk_add(&walk, problem->constraints.items[i].formula);
    for (size_t i = 0; i < problem->columns.count; i++)
        walk_add(&walk, problem->columns.items[i].term);
    for (size_t i = 0; i < problem->costs.count; i++)
        walk_add(&walk, problem->costs.items[i].term);
    return walk;
}

const char *slot_name(Arena *arena, const Problem *problem, size_t slot) {
    const Slot *named = &problem->slots.items[slot];
    const char *instance = problem->instances.items[named->instance].name;
    const char *name =
        arena_format(arena, "%s%s%s%s", instance, *instance ? "." : "", named->name, named->suffix);
    return name ? name : "";
}
