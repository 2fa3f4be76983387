#include "base/numeral.h"
#include "base/text.h"
#include "model/analysis/narrow.h"
#include "support/fresh_arena.h"
#include "support/terms.h"

static Problem *problem;

static Term constant(const char *text) {
    Number value = NUMBER_TOP;
    numeral_parse(text, strlen(text), &value);
    return term_constant(problem->terms, value);
}

static Term unbounded(bool integral) {
    return problem_add_variable(problem, domain_interval(NUMBER_BOT, NUMBER_TOP, integral), 0);
}

static Term integer_in(int64_t low, int64_t high) {
    return problem_add_variable(problem, domain_interval(number_of(low), number_of(high), true), 0);
}

static Term make(Op op, Term a, Term b) {
    return term_binary(problem->terms, op, a, b);
}

static Term is(Term term, const char *value) {
    return make(OP_EQUAL, term, constant(value));
}

static Term at_most(Term term, const char *value) {
    return make(OP_AT_MOST, term, constant(value));
}

static Term absolute(Term term) {
    return make(OP_MAX, term, term_negate(problem->terms, term));
}

static void require_if(Term condition, Term formula) {
    require(problem, term_implies(problem->terms, condition, formula));
}

static Variable *variable_of(Term term) {
    return &problem->variables.items[term_node(problem->terms, term).variable];
}

// Up to four values, or the bounds and how many values there are.
static const char *shown(Term term) {
    const Domain *domain = &variable_of(term)->domain;
    size_t size = domain_size(domain);
    Text text = text_new(&arena);
    for (size_t i = 0; size <= 4 && i < size; i++)
        text_format(&text, "%s%s", i ? " " : "", numeral_decimal(domain_value(domain, i)).text);
    if (size > 4)
        text_format(&text, "%s..%s", numeral_decimal(domain->low).text,
                    numeral_decimal(domain->high).text);
    if (size > 4 && size != SIZE_MAX)
        text_format(&text, " (%zu)", size);
    return text_string(&text);
}

static bool is_feasible(const Problem *whole, const Number *assignment, Number *values) {
    evaluate_all(whole, assignment, values);
    for (size_t i = 0; i < whole->constraints.count; i++)
        if (!values[whole->constraints.items[i].formula].num)
            return false;
    return true;
}

// Counts the values that narrowing took away, and fails if a feasible assignment needs one.
static size_t check_against_enumeration(const Problem *before, uint64_t seed) {
    Number *values = NEW_ARRAY(&arena, Number, problem->terms->nodes.count);
    Number assignment[3];
    size_t removed = 0;
    for (size_t next = 0; next_assignment(before, &next, assignment);) {
        bool kept = true;
        for (size_t i = 0; i < problem->variables.count; i++)
            kept = kept && domain_contains(&problem->variables.items[i].domain, assignment[i]);
        removed += !kept;
        if (is_feasible(before, assignment, values) &&
            !(kept && is_feasible(problem, assignment, values)))
            fail_msg("seed %d: a feasible assignment is lost", (int)seed);
    }
    return removed;
}

static void no_feasible_assignment_is_lost(void **state) {
    (void)state;
    size_t narrowed = 0;
    for (uint64_t seed = 0; seed < 8000; seed++, arena_free(&arena)) {
        Random random = {seed};
        problem = empty_problem(&arena);
        for (uint64_t i = 0; i < 2 + seed % 2; i++)
            problem_add_variable(problem, random_domain(&random, &arena), 0);
        for (uint64_t i = 0; i <= seed % 3; i++)
            require(problem, random_formula(&random, problem, 2));
        const Problem *before = problem_copy(&arena, problem);
        assert_true(problem_narrow(problem));
        narrowed += check_against_enumeration(before, seed) > 0;
    }
    assert_true(narrowed > 2500);
}

static void arithmetic_bounds_its_operands(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Term x = unbounded(true);
    Term y = unbounded(true);
    Term root = unbounded(true);
    Term factor = integer_in(1, INT64_MAX);
    Term dividend = unbounded(true);
    require(problem, at_most(make(OP_SUM, absolute(x), absolute(y)), "50"));
    require(problem, at_most(make(OP_PRODUCT, root, root), "50"));
    require(problem, at_most(make(OP_PRODUCT, factor, integer_in(3, 1000)), "60"));
    require(problem, is(make(OP_DIV, dividend, constant("10")), "4"));
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(x), "-50..50 (101)");
    assert_string_equal(shown(y), "-50..50 (101)");
    assert_string_equal(shown(root), "-7..7 (15)");
    assert_string_equal(shown(factor), "1..20 (20)");
    assert_string_equal(shown(dividend), "40..49 (10)");
}

static void reals_get_finite_sets(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Term listed = unbounded(false);
    Term half = unbounded(false);
    Term rest = unbounded(false);
    Term inverse = unbounded(false);
    require(problem, make(OP_OR, is(listed, "0.5"), is(listed, "1.7")));
    require(problem, make(OP_EQUAL, make(OP_PRODUCT, constant("2"), half), integer_in(0, 9000)));
    require(problem, is(make(OP_SUM, rest, integer_in(0, 2)), "1.5"));
    require(problem, is(make(OP_PRODUCT, inverse, integer_in(1, 100)), "1"));
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(listed), "0.5 1.7");
    assert_string_equal(shown(half), "0..4500 (9001)");
    assert_string_equal(shown(rest), "-0.5 0.5 1.5");
    assert_string_equal(shown(inverse), "0.01..1 (100)");
}

static void cases_are_united(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Domain any = domain_interval(NUMBER_BOT, NUMBER_TOP, false);
    any.top = true;
    Term port = problem_add_variable(problem, any, 0);
    Term outer = integer_in(0, 1);
    Term inner = integer_in(0, 1);
    require_if(is(outer, "0"), is(port, "top"));
    require_if(make(OP_AND, is(outer, "1"), is(inner, "0")), is(port, "0.25"));
    require_if(make(OP_AND, is(outer, "1"), is(inner, "1")), is(port, "4"));
    Term price = unbounded(false);
    Term branch = integer_in(0, 99);
    for (int64_t i = 0; i < 100; i++)
        require_if(make(OP_EQUAL, branch, term_integer(problem->terms, i)),
                   make(OP_EQUAL, price, term_integer(problem->terms, i * i)));
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(port), "0.25 4 top");
    assert_string_equal(shown(price), "0..9801 (100)");
}

static void a_branch_is_narrowed_as_if_chosen(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Term choice = integer_in(0, 1);
    Term inside = unbounded(true);
    Term impossible = unbounded(false);
    variable_of(inside)->present = is(choice, "0");
    variable_of(impossible)->present = is(choice, "1");
    require_if(is(choice, "0"), at_most(absolute(inside), "1"));
    require_if(is(choice, "1"), at_most(make(OP_PRODUCT, impossible, impossible), "-1"));
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(inside), "-1 0 1");
    assert_string_equal(shown(impossible), "0");
    assert_string_equal(shown(choice), "0");
}

static void offers_bound_needs(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Order order = {ORDER_ASCENDING, .width = 1};
    Type type = {TYPE_NUMBER, .width = 1, .orders = &order, .order_count = 1};
    type.leaves = &(Leaf){"", &type};
    const size_t both[] = {0, 1};
    Term needs[] = {integer_in(0, INT64_MAX), integer_in(-2, 0)};
    Term offers[] = {constant("30"), integer_in(0, 40)};
    Pool pool = {.type = &type};
    for (size_t i = 0; i < 2; i++) {
        Consumer consumer = {"", TERM_TRUE, &needs[i], integer_in(0, 1), both, .provider_count = 2};
        PUSH(&arena, pool.consumers, consumer);
        PUSH(&arena, pool.providers, (Provider){"", TERM_TRUE, &offers[i], NONE});
    }
    PUSH(&arena, problem->pools, pool);
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(needs[0]), "0..42 (43)");
}

static void a_long_chain_is_bounded_and_a_cycle_ends(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Term first = integer_in(0, 5);
    Term last = first;
    for (int i = 0; i < 5000; i++) {
        Term next = unbounded(true);
        require(problem, make(OP_EQUAL, next, make(OP_SUM, last, TERM_ONE)));
        last = next;
    }
    Term x = integer_in(0, INT64_MAX);
    Term y = integer_in(0, INT64_MAX);
    require(problem, term_less(problem->terms, x, y));
    require(problem, term_less(problem->terms, y, x));
    assert_true(problem_narrow(problem));
    assert_string_equal(shown(last), "5000..5005 (6)");
    assert_string_equal(shown(x), shown(y));
}

static void many_elements_under_one_sum_end_up_alike(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    enum { ELEMENTS = 10000 };
    Term *ports = NEW_ARRAY(&arena, Term, ELEMENTS);
    Term shared = integer_in(0, 1);
    for (size_t i = 0; i < ELEMENTS; i++) {
        Term own = integer_in(0, 1);
        ports[i] = unbounded(false);
        require_if(is(own, "0"), is(ports[i], "0.5"));
        require_if(make(OP_AND, is(own, "1"), is(shared, "0")), is(ports[i], "2"));
        require_if(make(OP_AND, is(own, "1"), is(shared, "1")), is(ports[i], "7"));
    }
    require(problem, at_most(term_make(problem->terms, OP_SUM, ports, ELEMENTS), "20000"));
    assert_true(problem_narrow(problem));
    for (size_t i = 0; i < ELEMENTS; i++)
        assert_string_equal(shown(ports[i]), "0.5 2 7");
}

static void a_contradiction_becomes_a_false_constraint(void **state) {
    (void)state;
    problem = empty_problem(&arena);
    Term x = unbounded(true);
    require(problem, is(make(OP_PRODUCT, constant("2"), x), "7"));
    assert_true(problem_narrow(problem));
    assert_int_equal(problem->constraints.items[problem->constraints.count - 1].formula,
                     TERM_FALSE);
    assert_string_equal(shown(x), "0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(no_feasible_assignment_is_lost),
        TEST(arithmetic_bounds_its_operands),
        TEST(reals_get_finite_sets),
        TEST(cases_are_united),
        TEST(a_branch_is_narrowed_as_if_chosen),
        TEST(offers_bound_needs),
        TEST(a_long_chain_is_bounded_and_a_cycle_ends),
        TEST(many_elements_under_one_sum_end_up_alike),
        TEST(a_contradiction_becomes_a_false_constraint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
