// The paper's propositions on seeded random sets: which operators preserve dominance, which
// preserve minimality, and the refinement theorem. Dominance is checked by its definition, pair by
// pair.
#include "algebra/sets.h"

#include <string.h>

enum { ROUNDS = 300, TOP_VALUE = 3, WIDTH = 5 };

// 0 lies below 1 and 2, which lie below 3.
static const bool DIAMOND[] = {1, 1, 1, 1, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1};

static ConfigurationSet *empty_set(Arena *arena) {
    Poset diamond = {.kind = POSET_FINITE, .width = 1, .size = 4, .precedes = DIAMOND};
    return EMPTY_SET(arena, DIMENSION(UP), DIMENSION(UP), DIMENSION(DOWN), DIMENSION(SAME),
                     DIMENSION(diamond));
}

static ConfigurationSet *empty_interface(Arena *arena) {
    Dimension data = NAMED("data", UP);
    Dimension power = NAMED("power", UP);
    return interface_new(arena, (Dimension[]){data, data, power, power, DIMENSION(UP), VOID}, 0);
}

static void random_row(Random *random, const ConfigurationSet *set, Cell *row) {
    for (size_t i = 0; i < WIDTH; i++)
        row[i] =
            random_between(random, 0, set->space.posets[i].kind == POSET_UNORDERED ? 1 : TOP_VALUE);
}

static ConfigurationSet *fill_randomly(Random *random, ConfigurationSet *set) {
    Cell row[WIDTH];
    for (int64_t count = random_between(random, 0, 7); count--;) {
        random_row(random, set, row);
        assert_true(set_add(set, row));
    }
    assert_true(set_drop_repeats(set));
    return set;
}

static ConfigurationSet *minimal(Arena *arena, const ConfigurationSet *set) {
    ConfigurationSet *copy = set_alternatives(arena, set, set);
    assert_task_ok(arena->task);
    assert_true(set_minimise(copy));
    return copy;
}

// A set that dominates another: each row is bettered in some cells, and others are added.
static ConfigurationSet *refined(Arena *arena, Random *random, const ConfigurationSet *set) {
    ConfigurationSet *better =
        fill_randomly(random, set_new(arena, set->dimensions, set->dimension_count, 0));
    for (size_t i = 0; i < set->count; i++) {
        Cell row[WIDTH];
        random_row(random, set, row);
        for (size_t j = 0; j < WIDTH; j++)
            if (!poset_precedes(&set->space.posets[j], set_row(set, i) + j, row + j))
                row[j] = set_row(set, i)[j];
        assert_true(set_add(better, row));
    }
    return minimal(arena, better);
}

static bool dominates(const ConfigurationSet *b, const ConfigurationSet *a) {
    bool all = true;
    for (size_t i = 0; i < a->count; i++) {
        bool some = false;
        for (size_t j = 0; j < b->count; j++)
            some |= is_dominated_by(a->space, set_row(a, i), set_row(b, j));
        all &= some;
    }
    assert_int_equal(set_is_dominated_by(a->arena->task, a, b), all);
    return all;
}

static bool includes(const ConfigurationSet *b, const ConfigurationSet *a) {
    for (size_t i = 0; i < a->count; i++) {
        size_t j = 0;
        while (j < b->count && memcmp(set_row(a, i), set_row(b, j), a->width * sizeof(Cell)) != 0)
            j++;
        if (j == b->count)
            return false;
    }
    return true;
}

static bool is_safe_sum(void *context, const Cell *row) {
    (void)context;
    return row[0] + row[1] - row[2] >= 2;
}

static bool is_unsafe_sum(void *context, const Cell *row) {
    return !is_safe_sum(context, row);
}

static bool one_more(void *context, const Cell *row, Cell *value) {
    (void)context;
    *value = *row + 1;
    return true;
}

typedef enum {
    FREE_PRODUCT,
    SAFE_CONSTRAINT,
    PRODUCER_CONSUMER,
    PRODUCER_CONSUMER_BY_FUNCTION,
    SUBSET,
    PERMUTATION,
    GROUPING,
    UNGROUPING,
    VOIDING,
    ADD,
    MULTIPLY,
    MIN,
    MAX,
    SUBTRACT,
    DIVIDE,
    POSET_SUM,
    POSET_PAIR,
    POSET_DIFFERENCE,
    ABSTRACTION,
    ALTERNATIVES,     // these two do not preserve minimality
    UNSAFE_CONSTRAINT // and this one not even dominance
} Operator;

// The dimensions that it reads keep their orders in the result, but after an abstraction.
static ConfigurationSet *apply(Arena *arena, Operator operation, const ConfigurationSet *a,
                               const ConfigurationSet *b) {
    switch (operation) {
    case FREE_PRODUCT:
        return set_free_product(arena, a, b);
    case SAFE_CONSTRAINT:
        return set_constrain(arena, a, is_safe_sum, NULL);
    case UNSAFE_CONSTRAINT:
        return set_constrain(arena, a, is_unsafe_sum, NULL);
    case PRODUCER_CONSUMER:
        return set_producer_consumer(arena, a, 0, 2, NULL, NULL);
    case PRODUCER_CONSUMER_BY_FUNCTION:
        return set_producer_consumer(arena, a, 1, 2, one_more, NULL);
    case SUBSET:
        return set_subset(arena, a, 3, (Cell[]){1}, 1);
    case PERMUTATION:
        return set_permute(arena, a, (size_t[]){1, 0, 2, 3, 4});
    case GROUPING:
        return set_group(arena, a, LIST(4, 2, 3));
    case UNGROUPING:
        return set_ungroup(arena, set_group(arena, a, LIST(0, 4)), 5, 1);
    case VOIDING:
        return set_void(arena, a);
    case SUBTRACT:
        return set_arithmetic(arena, a, ARITHMETIC_SUBTRACT, 0, 2);
    case DIVIDE: {
        ConfigurationSet *positive = with_rows(EMPTY_SET(arena, DIMENSION(DOWN)), CELLS(3, 2));
        assert_true(set_minimise(positive));
        return set_arithmetic(arena, set_free_product(arena, a, positive), ARITHMETIC_DIVIDE, 0, 5);
    }
    case POSET_SUM:
        return set_poset_addition(arena, a, 0, 1);
    case POSET_PAIR:
        return set_poset_addition(arena, a, 0, 4);
    case POSET_DIFFERENCE:
        return set_poset_subtraction(arena, a, 1, 2);
    case ABSTRACTION:
        return set_abstract(arena, a, 1, 1);
    case ALTERNATIVES:
        return set_alternatives(arena, a, b);
    default:
        return set_arithmetic(arena, a, (Arithmetic)(operation - ADD), 0, 1);
    }
}

typedef struct {
    int dominance, minimality;
} Breaches;

static Breaches count_breaches(Task *task, Operator operation) {
    Breaches breaches = {0};
    Random random = {operation};
    for (int round = 0; round < ROUNDS; round++) {
        Arena arena = arena_new(task);
        ConfigurationSet *a = fill_randomly(&random, empty_set(&arena));
        ConfigurationSet *b = fill_randomly(&random, empty_set(&arena));
        ConfigurationSet *result = apply(&arena, operation, a, b);
        ConfigurationSet *better_a = refined(&arena, &random, a);
        ConfigurationSet *of_better =
            apply(&arena, operation, better_a, refined(&arena, &random, b));
        ConfigurationSet *of_minimal =
            apply(&arena, operation, minimal(&arena, a), minimal(&arena, b));
        ConfigurationSet *front = minimal(&arena, result);
        breaches.dominance += !dominates(of_better, result);
        breaches.minimality += !includes(front, of_minimal) || !includes(of_minimal, front);
        arena_free(&arena);
    }
    return breaches;
}

static void operators_preserve_what_the_paper_says(void **state) {
    Arena *arena = *state;
    for (Operator operation = 0; operation <= UNSAFE_CONSTRAINT; operation++) {
        Breaches breaches = count_breaches(arena->task, operation);
        assert_int_equal(breaches.dominance > 0, operation == UNSAFE_CONSTRAINT);
        assert_int_equal(breaches.minimality > 0, operation >= ABSTRACTION);
    }
}

static void minimisation_gives_the_unique_minimal_equivalent(void **state) {
    Arena *arena = *state;
    Random random = {1};
    for (int round = 0; round < ROUNDS; round++) {
        ConfigurationSet *set = fill_randomly(&random, fill_randomly(&random, empty_set(arena)));
        ConfigurationSet *front = minimal(arena, set);
        assert_true(dominates(front, set) && includes(set, front));
        assert_true(sets_are_equivalent(arena->task, set, front));
        assert_int_equal(set_is_pareto_minimal(arena->task, set), set->count == front->count);
        for (size_t i = 0; i < front->count; i++)
            for (size_t j = 0; j < front->count; j++)
                assert_int_equal(is_dominated_by(set->space, set_row(front, i), set_row(front, j)),
                                 i == j);
    }
}

static bool is_sum_of_first_two(void *context, const Cell *row) {
    (void)context;
    return row[WIDTH] == row[0] + row[1];
}

static void a_derivation_is_a_constraint_on_a_product(void **state) {
    Arena *arena = *state;
    Random random = {2};
    ConfigurationSet *range =
        with_rows(EMPTY_SET(arena, DIMENSION(UP)), CELLS(0, 1, 2, 3, 4, 5, 6));
    for (int round = 0; round < ROUNDS; round++) {
        ConfigurationSet *set = fill_randomly(&random, empty_set(arena));
        ConfigurationSet *derived = set_arithmetic(arena, set, ARITHMETIC_ADD, 0, 1);
        assert_rows(
            set_constrain(arena, set_free_product(arena, set, range), is_sum_of_first_two, NULL),
            derived->cells, derived->count * derived->width);
    }
}

// A random aggregation of alternatives, whose shape follows from the seed alone.
static ConfigurationSet *compose(Arena *arena, Random shape, ConfigurationSet *const parts[4]) {
    ConfigurationSet *whole = parts[0];
    for (size_t i = 1; i < 4; i++) {
        int64_t way = random_between(&shape, 0, 3);
        whole = way == 0   ? set_alternatives(arena, whole, parts[i])
                : way == 1 ? free_aggregation(arena, whole, parts[i])
                : way == 2 ? horizontal_aggregation(arena, whole, parts[i])
                           : vertical_aggregation(arena, whole, parts[i]);
    }
    assert_task_ok(arena->task);
    return whole;
}

static void refined_parts_give_a_refined_whole(void **state) {
    Task *task = ((Arena *)*state)->task;
    Random random = {3};
    int strict = 0;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        Arena arena = arena_new(task);
        ConfigurationSet *declared[4];
        ConfigurationSet *implemented[4];
        for (size_t i = 0; i < 4; i++) {
            declared[i] = fill_randomly(&random, empty_interface(&arena));
            implemented[i] = refined(&arena, &random, declared[i]);
        }
        ConfigurationSet *promised = compose(&arena, (Random){round}, declared);
        ConfigurationSet *delivered = compose(&arena, (Random){round}, implemented);
        assert_true(dominates(delivered, promised));
        strict += promised->count && !dominates(promised, delivered);
        arena_free(&arena);
    }
    assert_true(strict > ROUNDS / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(operators_preserve_what_the_paper_says),
        ARENA_TEST(minimisation_gives_the_unique_minimal_equivalent),
        ARENA_TEST(a_derivation_is_a_constraint_on_a_product),
        ARENA_TEST(refined_parts_give_a_refined_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
