// The operators on configuration sets, as a run-time manager would chain them.
#include "api/library.h"

static const qrm_order TRADE[] = {QRM_HIGHER_IS_BETTER, QRM_LOWER_IS_BETTER}; // rate, need

static void expect_set(const qrm_configs *set, const char *wanted) {
    char text[256] = "";
    assert_non_null(set);
    for (size_t i = 0; i < qrm_configs_size(set); i++)
        for (size_t k = 0; k < qrm_configs_dimensions(set); k++)
            snprintf(text + strlen(text), sizeof text - strlen(text), "%c%ld", k ? ',' : ';',
                     (long)qrm_configs_at(set, i)[k]);
    assert_string_equal(text + (*text != '\0'), wanted);
    assert_null(qrm_configs_at(set, qrm_configs_size(set)));
}

static int64_t worst_rate(void *context, const int64_t *row) {
    (void)context;
    return row[0] < row[2] ? row[0] : row[2];
}

static bool is_smooth(void *context, const int64_t *row) {
    return row[0] >= *(const int64_t *)context;
}

static void two_streams_share_a_budget(void **state) {
    (void)state;
    qrm *handle = qrm_new();
    qrm_configs *modes =
        qrm_configs_new(handle, TRADE, 2, (int64_t[]){60, 5, 30, 2, 30, 3, 60, 5}, 4);
    expect_set(modes, "60,5;30,2;30,3");
    qrm_configs *stream = qrm_minimise(modes);
    qrm_configs_free(modes);
    qrm_configs *budget = qrm_configs_new(handle, TRADE, 1, (int64_t[]){8}, 1);
    qrm_configs *both = qrm_free_product(qrm_add(qrm_free_product(stream, stream), 1, 3), budget);
    qrm_configs *fitting = qrm_subtract(qrm_producer_consumer(both, 5, 4), 5, 4);
    expect_set(fitting, "60,5,30,2,7,8,1;30,2,60,5,7,8,1;30,2,30,2,4,8,4");
    qrm_configs *rated = qrm_derive(fitting, QRM_HIGHER_IS_BETTER, worst_rate, NULL);
    for (int i = 0; i < 6; i++)
        rated = qrm_abstract(rated, 0);
    expect_set(rated, "1,30;4,30");
    expect_set(qrm_permute(qrm_minimise(rated), (size_t[]){1, 0}), "30,4");
    expect_set(qrm_constrain(stream, is_smooth, &(int64_t){60}), "60,5");
    qrm_free(handle);
}

static void alternatives_and_dominance(void **state) {
    (void)state;
    qrm *handle = qrm_new();
    qrm_configs *old = qrm_configs_new(handle, TRADE, 2, (int64_t[]){60, 5}, 1);
    qrm_configs *fresh = qrm_configs_new(handle, TRADE, 2, (int64_t[]){QRM_TOP, 5}, 1);
    qrm_configs *none = qrm_configs_new(handle, TRADE, 2, NULL, 0);
    expect_set(qrm_alternatives(old, qrm_alternatives(none, old)), "60,5");
    expect(handle, qrm_dominates(fresh, old), QRM_OK);
    expect(handle, qrm_dominates(old, fresh), QRM_NO);
    expect(handle, qrm_dominates(old, none), QRM_OK);
    expect(handle, qrm_dominates(old, qrm_abstract(old, 0)), QRM_INVALID);
    qrm_free(handle);
}

static void an_error_passes_down_a_chain(void **state) {
    (void)state;
    qrm *handle = qrm_new();
    qrm_configs *set = qrm_configs_new(handle, TRADE, 2, (int64_t[]){QRM_TOP - 1, 5}, 1);
    qrm_configs *failures[] = {qrm_abstract(set, 2),
                               qrm_permute(set, (size_t[]){0, 0}),
                               qrm_add(set, 0, 1),
                               qrm_alternatives(set, qrm_abstract(set, 0)),
                               qrm_configs_new(handle, TRADE, 1, (int64_t[]){INT64_MIN}, 1),
                               qrm_configs_new(handle, (qrm_order[]){(qrm_order)9}, 1, NULL, 0)};
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        assert_null(failures[i]);
    assert_null(qrm_minimise(qrm_free_product(set, qrm_add(set, 0, 0))));
    expect(handle, qrm_last_status(handle), QRM_INVALID);
    assert_non_null(qrm_next_diagnostic(handle, NULL));
    assert_null(qrm_free_product(failures[0], qrm_minimise(set)));
    expect(handle, qrm_last_status(handle), QRM_INVALID);
    qrm_cancel(handle);
    assert_null(qrm_minimise(set));
    expect(handle, qrm_last_status(handle), QRM_STOPPED);
    qrm_free(handle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_streams_share_a_budget),
        cmocka_unit_test(alternatives_and_dominance),
        cmocka_unit_test(an_error_passes_down_a_chain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
