// A task and an arena that each test of a program gets anew. List the tests with TEST(name).
#pragma once

#include "base/arena.h"
#include "support/test.h"

static Task task;
static Arena arena;

static int set_up(void **state) {
    (void)state;
    task_init(&task);
    arena = arena_new(&task);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    arena_free(&arena);
    task_free(&task);
    return 0;
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
