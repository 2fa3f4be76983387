// The operators at their edges: infinities, overflow, wrong arguments, carried cells, large joins.
#include "algebra/join.h"
#include "algebra/sets.h"

static ConfigurationSet *calculate(Arena *arena, Arithmetic operation, Cell a, Cell b) {
    bool converse = operation == ARITHMETIC_SUBTRACT || operation == ARITHMETIC_DIVIDE;
    Poset second = {.kind = POSET_CHAIN, .dual = converse, .width = 1};
    ConfigurationSet *set =
        with_rows(EMPTY_SET(arena, DIMENSION(UP), DIMENSION(second)), CELLS(a, b));
    return set_abstract(arena, set_arithmetic(arena, set, operation, 0, 1), 0, 2);
}

static void assert_refused(Arena *arena, const ConfigurationSet *result, const char *message) {
    assert_null(result);
    assert_int_equal(arena->task->failure, FAILURE_INPUT);
    assert_task_says(arena->task, message);
    task_clear(arena->task);
}

static void arithmetic_is_exact(void **state) {
    Arena *arena = *state;
    assert_rows(calculate(arena, ARITHMETIC_MULTIPLY, 6, 7), CELLS(42));
    assert_rows(calculate(arena, ARITHMETIC_DIVIDE, 7, 2), CELLS(3));
    assert_rows(calculate(arena, ARITHMETIC_DIVIDE, CELL_TOP, 2), CELLS(CELL_TOP));
    assert_rows(calculate(arena, ARITHMETIC_MIN, CELL_TOP, -2), CELLS(-2));
    assert_rows(calculate(arena, ARITHMETIC_MAX, CELL_BOT, -2), CELLS(-2));
    assert_rows(calculate(arena, ARITHMETIC_ADD, CELL_TOP, -5), CELLS(CELL_TOP));
    assert_rows(calculate(arena, ARITHMETIC_SUBTRACT, 5, CELL_TOP), CELLS(CELL_BOT));
    assert_rows(calculate(arena, ARITHMETIC_ADD, CELL_TOP - 2, 1), CELLS(CELL_TOP - 1));
    assert_refused(arena, calculate(arena, ARITHMETIC_ADD, CELL_TOP - 1, 1), "too large");
    assert_refused(arena, calculate(arena, ARITHMETIC_SUBTRACT, CELL_BOT + 1, 1), "too large");
    assert_refused(arena, calculate(arena, ARITHMETIC_MULTIPLY, 1LL << 32, 1LL << 32), "too large");
    assert_refused(arena, calculate(arena, ARITHMETIC_MULTIPLY, -1, 2), "negative");
    assert_refused(arena, calculate(arena, ARITHMETIC_DIVIDE, 1, 0), "divisor is zero");
}

static void wrong_arguments_are_errors(void **state) {
    Arena *arena = *state;
    ConfigurationSet *set = EMPTY_SET(arena, DIMENSION(UP), DIMENSION(UP), DIMENSION(SAME));
    assert_refused(arena, set_abstract(arena, set, 2, 2), "no dimension 3");
    assert_refused(arena, set_group(arena, set, LIST(0, 7)), "no dimension 7");
    assert_refused(arena, set_ungroup(arena, set, 0, 1), "no poset 1");
    assert_refused(arena, set_permute(arena, set, (size_t[]){0, 1, 1}), "dimension 1 twice");
    assert_refused(arena, set_alternatives(arena, set, EMPTY_SET(arena, DIMENSION(UP))),
                   "different configuration spaces");
    assert_refused(arena, set_subset(arena, set, 0, CELLS(1)), "not safe");
    assert_refused(arena, set_producer_consumer(arena, set, 0, 1, NULL, NULL), "converse orders");
    assert_refused(arena, set_poset_subtraction(arena, set, 0, 1), "converse orders");
    assert_refused(arena, set_arithmetic(arena, set, ARITHMETIC_ADD, 2, 2), "numbers");
    assert_refused(arena, free_aggregation(arena, set, set), "six dimensions");
}

static void carried_cells_follow_their_rows(void **state) {
    Arena *arena = *state;
    ConfigurationSet *a = with_rows(set_new(arena, &DIMENSION(UP), 1, 1), CELLS(1, 101, 2, 102));
    ConfigurationSet *b = with_rows(set_new(arena, &DIMENSION(DOWN), 1, 1), CELLS(7, 207));
    ConfigurationSet *set = set_permute(arena, set_free_product(arena, a, b), (size_t[]){1, 0});
    assert_rows(set, CELLS(7, 1, 101, 207, 7, 2, 102, 207));
    assert_rows(set_abstract(arena, set, 1, 1), CELLS(7, 101, 207));
    set = set_poset_subtraction(arena, set, 1, 0);
    assert_true(set_minimise(set));
    assert_rows(set, CELLS(7, 2, -5, 102, 207));
}

static bool derive_even_sum(void *context, const Cell *left, const Cell *right, Cell *row) {
    (void)context;
    row[0] = *left + *right;
    row[1] = *left;
    return row[0] % 2 == 0;
}

static void a_join_does_not_hold_its_product(void **state) {
    enum { SIDE = 2000 };
    Arena *arena = *state;
    ConfigurationSet *side = EMPTY_SET(arena, DIMENSION(UP));
    for (Cell i = 0; i < SIDE; i++)
        assert_true(set_add(side, &i));
    ConfigurationSet *result = set_new(arena, &DIMENSION(UP), 1, 1);
    assert_true(set_join(result, side, side, &(Join){.derive = derive_even_sum}));
    assert_rows(result, CELLS(2 * SIDE - 2, SIDE - 1));
    assert_true(result->capacity < SIDE * SIDE / 4);
    task_stop(arena->task, STOP_CANCELLED);
    assert_false(set_join(result, side, side, &(Join){.derive = derive_even_sum}));
    assert_task_ok(arena->task);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(arithmetic_is_exact),
        ARENA_TEST(wrong_arguments_are_errors),
        ARENA_TEST(carried_cells_follow_their_rows),
        ARENA_TEST(a_join_does_not_hold_its_product),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
