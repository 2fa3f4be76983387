// Each configuration set that the paper works out, with its numbers. The paper counts dimensions
// from 1, and the operators from 0.
#include "algebra/sets.h"

enum { HD = 720, HD_PLUS = 900, FHD = 1080 };

#define VIDEO NAMED("video", SAME, SAME) // a resolution and a rate
#define BANDWIDTH NAMED("bandwidth", UP)
#define SCALERS NAMED("scalers", UP, UP, UP)
#define INTERFACE(arena, ...) interface_new(arena, (const Dimension[]){__VA_ARGS__}, 0)

static ConfigurationSet *provider(Arena *arena, Dimension budget, const Cell *cells, size_t count) {
    return with_rows(INTERFACE(arena, VOID, VOID, VOID, budget, VOID, VOID), cells, count);
}

static ConfigurationSet *scaler(Arena *arena, const Cell *cells, size_t count) {
    return with_rows(INTERFACE(arena, VIDEO, VIDEO, NAMED("scaling", UP, UP), VOID, DIMENSION(UP),
                               DIMENSION(UP)),
                     cells, count);
}

static ConfigurationSet *void_times(Arena *arena, ConfigurationSet *set, int times) {
    while (times--)
        set = set_void(arena, set);
    return set;
}

static ConfigurationSet *finish(Arena *arena, const ConfigurationSet *set, size_t constituents) {
    ConfigurationSet *result = set_abstract(arena, set, 0, constituents);
    assert_task_ok(arena->task);
    assert_true(set_minimise(result));
    assert_int_equal(result->dimension_count, INTERFACE_PARTS);
    return result;
}

static void abstraction_loses_minimality(void **state) {
    Arena *arena = *state;
    ConfigurationSet *set =
        with_rows(EMPTY_SET(arena, DIMENSION(UP), DIMENSION(UP)), CELLS(1, 2, 2, 1));
    assert_true(set_is_pareto_minimal(arena->task, set));
    set = set_abstract(arena, set, 0, 1);
    assert_rows(set, CELLS(2, 1));
    assert_false(set_is_pareto_minimal(arena->task, set));
}

static void alternatives_lose_minimality(void **state) {
    Arena *arena = *state;
    ConfigurationSet *set =
        set_alternatives(arena, with_rows(EMPTY_SET(arena, DIMENSION(UP)), CELLS(1)),
                         with_rows(EMPTY_SET(arena, DIMENSION(UP)), CELLS(2)));
    assert_rows(set, CELLS(1, 2));
    assert_false(set_is_pareto_minimal(arena->task, set));
}

#define S1 FHD, 60, HD_PLUS, 60, 201, 15, 60, HD_PLUS
#define S2 FHD, 60, HD_PLUS, 30, 160, 15, 30, HD_PLUS
#define S3 FHD, 60, HD, 60, 171, 15, 60, HD
#define S4 FHD, 60, HD_PLUS, 60, 201, 30, 60, HD_PLUS
#define S5 FHD, 60, HD_PLUS, 30, 160, 30, 30, HD_PLUS

static bool name_algorithm(void *context, const Cell *row, Cell *value) {
    (void)context;
    *value = row[5] == 30;
    return true;
}

static void scaler_with_more_buffers_is_dominated(void **state) {
    Arena *arena = *state;
    ConfigurationSet *all = scaler(arena, CELLS(S1, S2, S3, S4, S5));
    ConfigurationSet *best = scaler(arena, CELLS(S1, S2, S3));
    assert_true(is_dominated_by(all->space, set_row(all, 3), set_row(all, 0)));
    assert_true(is_dominated_by(all->space, set_row(all, 4), set_row(all, 1)));
    assert_false(set_is_pareto_minimal(arena->task, all));
    assert_true(set_is_pareto_minimal(arena->task, best));
    assert_true(sets_are_equivalent(arena->task, all, best));
    // With the algorithm as a parameter, all five are minimal.
    assert_true(set_is_pareto_minimal(
        arena->task, set_derive(arena, all, DIMENSION(SAME), name_algorithm, NULL)));
    assert_true(set_minimise(all));
    assert_rows(all, CELLS(S1, S2, S3));
}

static bool add_unlimited_budgets(void *context, const Cell *row, Cell *value) {
    (void)context;
    value[0] = value[2] = CELL_TOP;
    value[1] = row[0];
    return true;
}

static void hardware_or_software_scaler(void **state) {
    Arena *arena = *state;
    ConfigurationSet *hardware = provider(arena, SCALERS, CELLS(4, 300, 32));
    ConfigurationSet *software = provider(arena, DIMENSION(UP), CELLS(100));
    for (size_t part = 0; part < INTERFACE_PARTS; part++) {
        hardware = set_group(arena, hardware, &part, 1);
        software = part == INTERFACE_PROVIDED
                       ? set_derive(arena, software, SCALERS, add_unlimited_budgets, NULL)
                       : set_group(arena, software, &part, 1);
    }
    ConfigurationSet *either =
        set_alternatives(arena, finish(arena, hardware, 6), finish(arena, software, 6));
    assert_true(set_minimise(either));
    assert_rows(either, CELLS(4, 300, 32, CELL_TOP, 100, CELL_TOP));
}

static void free_aggregation_of_fiber_and_scaler(void **state) {
    Arena *arena = *state;
    ConfigurationSet *fiber = provider(arena, BANDWIDTH, CELLS(10));
    ConfigurationSet *unit = provider(arena, SCALERS, CELLS(4, 300, 32));
    ConfigurationSet *set = void_times(arena, set_free_product(arena, fiber, unit), 3);
    set = finish(arena, void_times(arena, set_group(arena, set, LIST(3, 9)), 2), 12);
    assert_rows(set, CELLS(10, 4, 300, 32));
    assert_int_equal(set->dimensions[INTERFACE_PROVIDED].space.count, 4);
    assert_true(sets_are_equivalent(arena->task, set, free_aggregation(arena, fiber, unit)));
    assert_rows(set_abstract(arena, set_ungroup(arena, set, INTERFACE_PROVIDED, 2), 0, 6),
                CELLS(300));
    // Budgets of one poset are added.
    assert_rows(free_aggregation(arena, unit, unit), CELLS(8, 600, 64));
}

#define T1 HD, 60, HD, 60, 2, HD, 60
#define T2 FHD, 60, FHD, 60, 4, FHD, 60
#define TO_HD FHD, 60, HD, 30, 145, 15, 30, HD
#define FROM_HD_PLUS HD_PLUS, 60, HD, 60, 135, 13, 60, HD

static void horizontal_aggregation_of_transport_and_scaler(void **state) {
    Arena *arena = *state;
    ConfigurationSet *transport =
        with_rows(INTERFACE(arena, VIDEO, VIDEO, BANDWIDTH, VOID, VOID, VIDEO), CELLS(T1, T2));
    ConfigurationSet *scalers = scaler(arena, CELLS(S1, TO_HD, FROM_HD_PLUS));
    ConfigurationSet *set = set_free_product(arena, transport, scalers);
    assert_rows(set,
                CELLS(T1, S1, T1, TO_HD, T1, FROM_HD_PLUS, T2, S1, T2, TO_HD, T2, FROM_HD_PLUS));
    set = set_subset(arena, set, 5, (Cell[]){FHD, 60}, 1);
    assert_rows(set, CELLS(T2, S1, T2, TO_HD, T2, FROM_HD_PLUS));
    set = set_producer_consumer(arena, set, 1, 6, NULL, NULL);
    assert_rows(set, CELLS(T2, S1, T2, TO_HD));
    set = set_subset(arena, set, 11, (Cell[]){HD}, 1);
    set = set_group(arena, set_group(arena, set, LIST(0)), LIST(7));
    set = set_void(arena, set_group(arena, set, LIST(2, 8)));
    set = finish(arena, set_void(arena, set_group(arena, set, LIST(10))), 12);
    assert_rows(set, CELLS(FHD, 60, HD, 30, 4, 145, 15, 30));
    // The template keeps the parameters, and has no subset constraints.
    assert_rows(horizontal_aggregation(arena, transport, scalers),
                CELLS(FHD, 60, HD_PLUS, 60, 4, 201, 15, 60, FHD, 60, HD_PLUS, FHD, 60, HD, 30, 4,
                      145, 15, 30, FHD, 60, HD));
}

static void vertical_aggregation_of_fiber_and_connection(void **state) {
    Arena *arena = *state;
    ConfigurationSet *fiber = provider(arena, BANDWIDTH, CELLS(10));
    ConfigurationSet *connection = with_rows(
        INTERFACE(arena, VOID, VOID, BANDWIDTH, NAMED("connection", UP), VOID, VOID), CELLS(4, 4));
    ConfigurationSet *set = set_free_product(arena, fiber, connection);
    set = void_times(arena, set_producer_consumer(arena, set, 3, 8, NULL, NULL), 3);
    set = set_group(arena, set_arithmetic(arena, set, ARITHMETIC_SUBTRACT, 3, 8), LIST(9, 15));
    set = finish(arena, void_times(arena, set_abstract(arena, set, 15, 1), 2), 12);
    assert_rows(set, CELLS(4, 6));
    assert_true(
        sets_are_equivalent(arena->task, set, vertical_aggregation(arena, fiber, connection)));
    assert_int_equal(
        vertical_aggregation(arena, provider(arena, BANDWIDTH, CELLS(3)), connection)->count, 0);
}

// Whether the last four cells are the first four.
static bool is_composite(void *context, const Cell *row) {
    (void)context;
    return row[4] == row[0] && row[5] == row[1] && row[6] == row[2] && row[7] == row[3];
}

// Eq. 4, with a finite part of the platform's space.
static void execution_platform_by_constraint(void **state) {
    Arena *arena = *state;
    ConfigurationSet *parts = set_free_product(arena, provider(arena, BANDWIDTH, CELLS(10000)),
                                               provider(arena, SCALERS, CELLS(4, 300, 32)));
    ConfigurationSet *space =
        provider(arena, DIMENSION(UP, UP, UP, UP),
                 CELLS(10000, 4, 32, 300, 10000, 4, 300, 32, CELL_TOP, 4, 300, 32));
    ConfigurationSet *set =
        set_constrain(arena, set_free_product(arena, parts, space), is_composite, NULL);
    assert_rows(finish(arena, set, 12), CELLS(10000, 4, 300, 32));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(abstraction_loses_minimality),
        ARENA_TEST(alternatives_lose_minimality),
        ARENA_TEST(scaler_with_more_buffers_is_dominated),
        ARENA_TEST(hardware_or_software_scaler),
        ARENA_TEST(free_aggregation_of_fiber_and_scaler),
        ARENA_TEST(horizontal_aggregation_of_transport_and_scaler),
        ARENA_TEST(vertical_aggregation_of_fiber_and_connection),
        ARENA_TEST(execution_platform_by_constraint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
