// A fixture for the tests of the readers: a task, an arena, and syntax trees shown as text.
#pragma once

#include "language/export.h"
#include "language/load.h"
#include "language/print.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

static inline int open_arena(void **state) {
    static Task task;
    static Arena arena;
    task_init(&task);
    arena = arena_new(&task);
    *state = &arena;
    return 0;
}

static inline int close_arena(void **state) {
    Arena *arena = *state;
    arena_free(arena);
    task_free(arena->task);
    return 0;
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, open_arena, close_arena)

// What goes in, and what comes out or what the error says.
typedef struct {
    const char *given, *expected;
} Case;

static inline Input input_of(const char *name, const char *text) {
    return (Input){name, text, strlen(text)};
}

static inline Syntax *model_of(Arena *arena, const char *text) {
    Syntax *syntax = load_model(arena, input_of("m.qrml", text), NULL, NULL);
    assert_task_ok(arena->task);
    return syntax;
}

// Clears the task for the next case.
static inline void assert_refused(Arena *arena, bool succeeded, const char *message) {
    assert_task_says(arena->task, message);
    assert_false(succeeded);
    assert_int_equal(arena->task->failure, FAILURE_INPUT);
    task_clear(arena->task);
}

static inline void assert_models_refused(Arena *arena, const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_refused(arena, load_model(arena, input_of("m", cases[i].given), NULL, NULL),
                       cases[i].expected);
}

static inline const char *repeated(Arena *arena, const char *piece, size_t count) {
    Text text = text_new(arena);
    for (size_t i = 0; i < count; i++)
        text_add(&text, piece);
    return text_string(&text);
}

static inline const char *shown(Arena *arena, const Expr *expr) {
    Text text = text_new(arena);
    if (expr)
        print_expression(&text, expr);
    return expr ? text_string(&text) : "_";
}

// Such as "a: 1, _; b: 2, top", where _ takes the default.
static inline const char *rows_of(Arena *arena, const TableDeclaration *table) {
    Text text = text_new(arena);
    for (size_t i = 0; i < table->rows.count; i++) {
        const RowSyntax *row = &table->rows.items[i];
        text_format(&text, "%s%s:", i ? "; " : "", row->name.text);
        for (size_t j = 0; j < row->count; j++)
            text_format(&text, "%s %s", j ? "," : "", shown(arena, row->cells[j]));
    }
    return text_string(&text);
}

static inline const char *exported(Arena *arena, const Syntax *syntax) {
    char *bytes = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&bytes, &length);
    assert_true(export_json_model(arena->task, syntax, out));
    fclose(out);
    const char *copy = arena_string(arena, bytes, length);
    free(bytes);
    return copy;
}
