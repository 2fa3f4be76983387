// Loading, changing, and reading results and diagnostics.
#include "api/library.h"

#include <malloc.h>
#include <math.h>

static const char SHELF[] = "typedef Size { w : natural, h : natural }\n"
                            "table boxes { size : Size, price : natural = 1 }\n"
                            "main component Pick {\n"
                            "  parameter boxes box\n"
                            "  quality natural area from box.size.w * box.size.h * box.price\n"
                            "}";
static const char BOXES[] = "{\"boxes\": [{\"name\": \"a\", \"size\": {\"w\": 2, \"h\": 3}}]}";

static void load_boxes(qrm *handle) {
    expect(handle, qrm_load_data(handle, NULL, "boxes.json", BOXES, strlen(BOXES)), QRM_OK);
}

static void a_result_outlives_changes_to_its_model(void **state) {
    (void)state;
    qrm *handle = handle_on(SHELF, "explicit");
    load_boxes(handle);
    qrm_result *before = explored(handle);
    expect(handle, qrm_change(handle, "boxes.a.size.w", "5"), QRM_OK);
    expect(handle, qrm_change(handle, "boxes.a.size.h", "7"), QRM_OK);
    expect(handle, qrm_change(handle, "boxes.a.price", "2"), QRM_OK);
    expect(handle, qrm_change(handle, "boxes.a.size.h", "1"), QRM_OK);
    expect_front(handle, "a,10");
    expect(handle, qrm_load_model(handle, "line", LINE, strlen(LINE)), QRM_OK);
    expect_front(handle, "2,0;1,1;0,2");
    assert_string_equal(points_of(before).text, "a,6");
    qrm_free(handle);
}

static void a_failed_change_leaves_the_handle_as_it_was(void **state) {
    (void)state;
    qrm *handle = handle_on(LINE, "explicit");
    const char half_right[] = "{\"size\": 1, \"zzz\": 2}";
    expect(handle, qrm_load_data(handle, NULL, "d", half_right, strlen(half_right)), QRM_INVALID);
    expect(handle, qrm_change(handle, "size", "1 +"), QRM_INVALID);
    expect(handle, qrm_load_model(handle, "missing.qrml", NULL, 0), QRM_INVALID);
    expect(handle, qrm_set_option(handle, "engine", "steam"), QRM_INVALID);
    expect(handle, qrm_change(handle, "sise", "1"), QRM_INVALID);
    expect_message(handle, "did you mean 'size'?");
    expect_front(handle, "2,0;1,1;0,2");
    assert_null(qrm_next_diagnostic(handle, NULL));
    qrm_free(handle);
}

static void change_and_ask(qrm *handle, int rounds) {
    for (int i = 0; i < rounds; i++) {
        char value[16];
        snprintf(value, sizeof value, "%d", i);
        expect(handle, qrm_change(handle, i % 2 ? "boxes.a.price" : "boxes.a.size.w", value),
               QRM_OK);
        if (i % 7 == 0)
            load_boxes(handle);
    }
    expect(handle, qrm_set_option(handle, "where", "area + 1 > 0"), QRM_OK);
    for (int i = 0; i < rounds / 20; i++)
        qrm_result_free(explored(handle));
    expect(handle, qrm_set_option(handle, "where", NULL), QRM_OK);
}

static void changes_and_questions_leave_memory_flat(void **state) {
    (void)state;
    if (mallinfo2().uordblks == 0) // a sanitizer has taken the allocator over
        skip();
    qrm *handle = handle_on(SHELF, "explicit");
    load_boxes(handle);
    change_and_ask(handle, 1000);
    size_t before = mallinfo2().uordblks;
    change_and_ask(handle, 100000);
    assert_in_range(mallinfo2().uordblks, 0, before + 100000);
    qrm_free(handle);
}

static void diagnostics_have_a_place(void **state) {
    (void)state;
    qrm *handle = handle_on("component C {\n  quality Rat x }", "explicit");
    qrm_result *result = NULL;
    expect(handle, qrm_explore(handle, &result), QRM_INVALID);
    assert_null(result);
    const qrm_diagnostic *error = qrm_next_diagnostic(handle, NULL);
    unsigned line = 0;
    unsigned column = 0;
    assert_int_equal(qrm_diagnostic_severity(error), QRM_ERROR);
    assert_string_equal(qrm_diagnostic_place(error, &line, &column), "test.qrml");
    assert_int_equal(100 * line + column, 211);
    assert_non_null(strstr(qrm_diagnostic_text(error), "^~~"));
    qrm_free(handle);
}

static void questions_need_a_model(void **state) {
    (void)state;
    qrm *handle = qrm_new();
    qrm_result *result = NULL;
    expect(handle, qrm_change(handle, "size", "1"), QRM_INVALID);
    expect(handle, qrm_explore(handle, &result), QRM_INVALID);
    expect_message(handle, "no model");
    qrm_free(handle);
}

static void values_are_exact_and_witnesses_readable(void **state) {
    (void)state;
    qrm *handle = handle_on("component A { } component B { }\n"
                            "main component C { contains A a or B b\n"
                            "  quality real x from if chosen(b) then 1 / 3 else 0.25\n"
                            "  provides natural room from top }",
                            "explicit");
    qrm_result *result = explored(handle);
    assert_int_equal(qrm_result_outcome(result), QRM_EXACT);
    assert_string_equal(points_of(result).text, "1/3,top");
    assert_string_equal(qrm_column_name(result, 1), "room");
    assert_true(qrm_value(result, 0, 0) == 1.0 / 3 && qrm_value(result, 0, 1) == INFINITY);
    assert_int_equal(qrm_decision_count(result), 1);
    assert_string_equal(qrm_decision_name(result, 0), "a|b");
    assert_string_equal(qrm_decision_text(result, 0, 0), "b");
    assert_true(isnan(qrm_value(result, 1, 0)));
    assert_null(qrm_value_text(result, 0, 2));
    assert_null(qrm_decision_text(result, 0, 1));
    assert_null(qrm_result_fact(result, QRM_SOLVER_CALLS));
    expect(handle, qrm_explain(result), QRM_INVALID);
    qrm_free(handle);
}

static void files_are_listed_once_with_their_imports(void **state) {
    (void)state;
    qrm *handle = qrm_new();
    expect(handle, qrm_load_model(handle, "models/video/mapping.qrml", NULL, 0), QRM_OK);
    for (int i = 0; i < 2; i++)
        expect(handle, qrm_load_data(handle, NULL, "models/video/paper7.json", NULL, 0), QRM_OK);
    assert_non_null(strstr(qrm_input_file(handle, 1), "components.qrml"));
    assert_string_equal(qrm_input_file(handle, 2), "models/video/paper7.json");
    assert_null(qrm_input_file(handle, 3));
    qrm_free(handle);
}

static void comparing_catches_fronts_that_differ(void **state) {
    (void)state;
    qrm *handle = handle_on(LINE, "explicit");
    qrm_result *first = explored(handle);
    expect(handle, qrm_compare(first, explored(handle), "csv", NULL), QRM_OK);
    expect(handle, qrm_set_option(handle, "where", "x != 1"), QRM_OK);
    expect(handle, qrm_compare(first, explored(handle), "csv", NULL), QRM_NO);
    expect_message(handle, "1 gained, 0 lost, 0 dominated, 2 shared");
    expect_message(handle, "is 0 for explicit to cover explicit, and 0.5 the other way");
    expect(handle, qrm_set_option(handle, "maximize", "x"), QRM_OK);
    expect(handle, qrm_compare(first, explored(handle), "csv", NULL), QRM_INVALID);
    qrm_free(handle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_outlives_changes_to_its_model),
        cmocka_unit_test(a_failed_change_leaves_the_handle_as_it_was),
        cmocka_unit_test(changes_and_questions_leave_memory_flat),
        cmocka_unit_test(diagnostics_have_a_place),
        cmocka_unit_test(questions_need_a_model),
        cmocka_unit_test(values_are_exact_and_witnesses_readable),
        cmocka_unit_test(files_are_listed_once_with_their_imports),
        cmocka_unit_test(comparing_catches_fronts_that_differ),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
