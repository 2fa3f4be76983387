#include "support/terms.h"

#include "model/evaluate.h"

enum { PROBES = 15 };

static Number probe(size_t index) {
    Number value = index ? NUMBER_TOP : NUMBER_BOT;
    if (index && index < PROBES - 1)
        number_fraction((Int128)index - 7, 2, &value);
    return value;
}

Problem *empty_problem(Arena *arena) {
    Problem *problem = NEW(arena, Problem);
    *problem = (Problem){.arena = arena, .terms = terms_new(arena)};
    PUSH(arena, problem->instances,
         (Instance){.name = "", .parent = NONE, .end = 1, .present = TERM_TRUE});
    return problem;
}

void require(Problem *problem, Term formula) {
    assert_true(problem_require(problem, formula, (Origin){0}));
}

void add_column(Problem *problem, Term term, OrderKind kind) {
    static const Type number = {TYPE_NUMBER, .width = 1};
    Order order = {kind, .first = problem->columns.count, .width = 1};
    PUSH(problem->arena, problem->orders, order);
    PUSH(problem->arena, problem->columns, (Column){"column", &number, .term = term});
}

static Number random_number(Random *random) {
    if (random_between(random, 0, 2))
        return number_of(random_between(random, -2, 3));
    return probe((size_t)random_between(random, 0, PROBES - 1));
}

static Term random_lookup(Random *random, Terms *terms, Term index) {
    Number values[4];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = random_number(random);
    size_t count = random_between(random, 0, 1) ? 4 : numbers_sort_unique(values, 4);
    return term_lookup(terms, terms_table(terms, values, count), index);
}

Term random_term(Random *random, Problem *problem, int depth) {
    Terms *terms = problem->terms;
    if (!depth || !random_between(random, 0, 4)) {
        size_t leaf = (size_t)random_between(random, 0, (int64_t)problem->variables.count);
        return leaf < problem->variables.count ? problem->variables.items[leaf].term
                                               : term_constant(terms, random_number(random));
    }
    Op op = (Op)random_between(random, OP_LOOKUP, OP_AT_MOST);
    Term a = random_term(random, problem, depth - 1);
    if (op == OP_LOOKUP)
        return random_lookup(random, terms, a);
    if (op == OP_FLOOR)
        return term_floor(terms, a);
    Term b = random_term(random, problem, depth - 1);
    if (op == OP_IF)
        return term_if(terms, random_formula(random, problem, depth - 1), a, b);
    return op == OP_AT_MOST ? term_subtract(terms, a, b) : term_binary(terms, op, a, b);
}

Term random_formula(Random *random, Problem *problem, int depth) {
    Op op = (Op)random_between(random, OP_AT_MOST, depth ? OP_OR : OP_EQUAL);
    Term (*draw)(Random *, Problem *, int) = op <= OP_EQUAL ? random_term : random_formula;
    Term a = draw(random, problem, op <= OP_EQUAL ? depth : depth - 1);
    if (op == OP_NOT)
        return term_not(problem->terms, a);
    return term_binary(problem->terms, op, a, draw(random, problem, depth ? depth - 1 : 0));
}

Domain random_domain(Random *random, Arena *arena) {
    int64_t shape = random_between(random, 0, 4);
    Number low = number_of(random_between(random, -3, 1));
    Number high = number_of(random_between(random, (int64_t)low.num, 3));
    Domain domain = domain_interval(shape == 2 ? NUMBER_BOT : low, shape >= 2 ? NUMBER_TOP : high,
                                    random_between(random, 0, 1));
    if (shape == 0) {
        Number *values = NEW_ARRAY(arena, Number, 3);
        for (size_t i = 0; i < 3; i++)
            values[i] = probe((size_t)random_between(random, 1, PROBES - 2));
        domain = domain_list(values, numbers_sort_unique(values, 3));
    }
    domain.top = !random_between(random, 0, 4);
    domain.bot = !random_between(random, 0, 5);
    return domain;
}

bool next_assignment(const Problem *problem, size_t *next, Number *assignment) {
    for (;;) {
        size_t digits = (*next)++;
        bool fits = true;
        for (size_t i = 0; i < problem->variables.count; i++, digits /= PROBES) {
            assignment[i] = probe(digits % PROBES);
            fits = fits && domain_contains(&problem->variables.items[i].domain, assignment[i]);
        }
        if (digits || fits)
            return !digits;
    }
}

void evaluate_all(const Problem *problem, const Number *assignment, Number *values) {
    for (Term term = 0; term < problem->terms->nodes.count; term++) {
        TermNode node = term_node(problem->terms, term);
        if (node.op == OP_VARIABLE)
            values[term] = assignment[node.variable];
        else if (!evaluate_node(&node, values, &values[term]))
            fail_msg("a small term overflowed");
    }
}
