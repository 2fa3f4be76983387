#include "algebra/minimise.h"
#include "base/arena.h"
#include "support/test.h"

enum { WIDEST = 80 };

// A diamond: 0 below 1 and 2, and those below 3.
static const bool diamond[] = {1, 1, 1, 1, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1};

static bool lexicographic(void *context, const Cell *a, const Cell *b) {
    (void)context;
    return a[0] < b[0] || (a[0] == b[0] && a[1] <= b[1]);
}

static Poset random_poset(Random *random, bool mixed) {
    Poset poset = {POSET_CHAIN, .dual = random_between(random, 0, 1), .width = 1};
    int64_t kind = mixed ? random_between(random, 0, 11) : 11;
    if (kind <= 2)
        poset.kind = POSET_UNORDERED;
    if (kind == 3 || kind == 4)
        poset = (Poset){POSET_FINITE, poset.dual, 1, 4, .precedes = kind == 3 ? diamond : NULL};
    if (kind == 5)
        poset = (Poset){POSET_PREDICATE, poset.dual, 2, .predicate = lexicographic};
    return poset;
}

// Chains lie near a plane if `tight`, so that few rows are dominated.
static void random_row(Random *random, Space space, int64_t span, bool tight, Cell *row) {
    Cell total = 0;
    for (size_t i = 0; i < space.count; row += space.posets[i++].width) {
        const Poset *poset = &space.posets[i];
        for (size_t j = 0; j < poset->width; j++)
            row[j] = random_between(random, 0, 3);
        if (poset->kind == POSET_CHAIN) {
            Cell good =
                tight && i + 1 == space.count ? *row - total : random_between(random, -span, span);
            total += good;
            *row = poset->dual ? -good : good;
        }
        if (span % 2 && !random_between(random, 0, 60))
            *row = random_between(random, 0, 3) ? CELL_BOT : CELL_TOP;
    }
}

static size_t check(uint64_t seed, size_t count, size_t poset_count, bool mixed) {
    static const int64_t spans[] = {1, 2, 5, 30, 1000, 1001, (int64_t)1 << 55};
    Task task;
    task_init(&task);
    Arena arena = arena_new(&task);
    Random random = {seed};
    Poset posets[WIDEST];
    for (size_t i = 0; i < poset_count; i++)
        posets[i] = random_poset(&random, mixed);
    Space space = {posets, poset_count};
    size_t stride = space_width(space) + seed % 2;
    int64_t span = spans[random_between(&random, 0, COUNT_OF(spans) - 1)];
    bool tight = random_between(&random, 0, 1);
    Cell *rows = NEW_ARRAY(&arena, Cell, count * stride);
    for (size_t row = 0; row < count; row++) {
        Random again = {seed + (uint64_t)random_between(&random, 0, (int64_t)count) * 7919};
        random_row(&again, space, span, tight, rows + row * stride);
    }
    bool *expected = NEW_ARRAY(&arena, bool, count);
    bool *keep = NEW_ARRAY(&arena, bool, count);
    assert_true(simple_cull(&task, space, rows, count, stride, expected));
    assert_true(mark_minimal(&task, space, rows, count, stride, keep));
    size_t kept = 0;
    for (size_t row = 0; row < count; kept += keep[row++])
        if (keep[row] != expected[row])
            fail_msg("seed %d: row %zu of %zu differs", (int)seed, row, count);
    arena_free(&arena);
    task_free(&task);
    return kept;
}

static void simple_cull_keeps_the_first_of_each_minimal_row(void **state) {
    (void)state;
    Task task;
    task_init(&task);
    Poset posets[] = {{POSET_FINITE, .width = 1, .size = 4, .precedes = diamond},
                      {POSET_CHAIN, .dual = true, .width = 1}};
    const Cell rows[] = {0, 5, 1, 5, 2, 5, 1, 5, 3, 6, CELL_TOP, 7, 3, 7, CELL_BOT, 4};
    const bool expected[] = {false, true, true, false, true, true, false, true};
    bool keep[8];
    assert_true(simple_cull(&task, (Space){posets, 2}, rows, 8, 2, keep));
    assert_memory_equal(keep, expected, sizeof keep);
    task_free(&task);
}

static void chains_agree_with_simple_cull(void **state) {
    (void)state;
    size_t kept = 0;
    for (uint64_t seed = 0; seed < 1500; seed++)
        kept += check(seed, seed % 301, seed % 7, false);
    for (uint64_t seed = 0; seed < 20; seed++)
        kept += check(seed, 9000, 2 + seed % 5, false);
    assert_true(kept > 50000);
}

static void mixed_orders_agree_with_simple_cull(void **state) {
    (void)state;
    size_t kept = 0;
    for (uint64_t seed = 0; seed < 1000; seed++)
        kept += check(seed, seed % 499, 1 + seed % 6, true);
    assert_true(kept > 20000);
}

static void wide_rows_agree_with_simple_cull(void **state) {
    (void)state;
    size_t dropped = 0;
    for (uint64_t seed = 0; seed < 70; seed++)
        dropped += 600 - check(seed, 600, 8 + seed, false);
    assert_true(dropped > 5000);
}

static void a_stop_is_reported(void **state) {
    (void)state;
    Task task;
    task_init(&task);
    task_stop(&task, STOP_TIME);
    Poset chain = {POSET_CHAIN, .width = 1};
    const Cell rows[100] = {1};
    bool keep[100];
    assert_false(mark_minimal(&task, (Space){&chain, 1}, rows, 100, 1, keep));
    assert_task_ok(&task);
    task_free(&task);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simple_cull_keeps_the_first_of_each_minimal_row),
        cmocka_unit_test(chains_agree_with_simple_cull),
        cmocka_unit_test(mixed_orders_agree_with_simple_cull),
        cmocka_unit_test(wide_rows_agree_with_simple_cull),
        cmocka_unit_test(a_stop_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
