// What the tests of the operators share: a task with an arena, small spaces, and sets as literals.
#pragma once

#include "algebra/constraints.h"
#include "algebra/derivations.h"
#include "algebra/interface.h"
#include "support/test.h"

#include <stdlib.h>

#define UP                                                                                         \
    { .kind = POSET_CHAIN, .width = 1 }
#define DOWN                                                                                       \
    { .kind = POSET_CHAIN, .dual = true, .width = 1 }
#define SAME                                                                                       \
    { .kind = POSET_UNORDERED, .width = 1 }
#define NAMED(name, ...)                                                                           \
    ((Dimension){{(const Poset[]){__VA_ARGS__}, COUNT_OF(((const Poset[]){__VA_ARGS__}))}, name})
#define DIMENSION(...) NAMED(NULL, __VA_ARGS__)
#define VOID ((Dimension){0})
#define CELLS(...) (const Cell[]){__VA_ARGS__}, COUNT_OF(((const Cell[]){__VA_ARGS__}))
#define LIST(...) (const size_t[]){__VA_ARGS__}, COUNT_OF(((const size_t[]){__VA_ARGS__}))
#define EMPTY_SET(arena, ...)                                                                      \
    set_new(arena, (const Dimension[]){__VA_ARGS__}, COUNT_OF(((const Dimension[]){__VA_ARGS__})), \
            0)

// Each test gets an arena as its state.
#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, open_arena, close_arena)

typedef struct {
    Arena arena;
    Task task;
} Fixture;

static inline int open_arena(void **state) {
    Fixture *fixture = malloc(sizeof *fixture);
    assert_non_null(fixture);
    task_init(&fixture->task);
    fixture->arena = arena_new(&fixture->task);
    *state = fixture;
    return 0;
}

static inline int close_arena(void **state) {
    Fixture *fixture = *state;
    arena_free(&fixture->arena);
    task_free(&fixture->task);
    free(fixture);
    return 0;
}

static inline ConfigurationSet *with_rows(ConfigurationSet *set, const Cell *cells, size_t count) {
    assert_int_equal(count % set_stride(set), 0);
    for (size_t i = 0; i < count; i += set_stride(set))
        assert_true(set_add(set, cells + i));
    return set;
}

static inline void assert_rows(const ConfigurationSet *set, const Cell *cells, size_t count) {
    assert_non_null(set);
    assert_int_equal(set->count * set_stride(set), count);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(set->cells[i], cells[i]);
}
