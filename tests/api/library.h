// What the tests of the public library share.
#pragma once

#include "qrm/qrm.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

// Its front is (size, 0) to (0, size).
static const char LINE[] = "const size = 2\n"
                           "main component Line {\n"
                           "  quality natural x  quality natural y  constraint x + y <= size\n"
                           "}";

static inline void expect(const qrm *handle, qrm_status status, qrm_status wanted) {
    for (const qrm_diagnostic *each = NULL;
         status != wanted && (each = qrm_next_diagnostic(handle, each));)
        print_error("%s\n", qrm_diagnostic_text(each));
    assert_int_equal(status, wanted);
}

static inline void expect_message(const qrm *handle, const char *text) {
    for (const qrm_diagnostic *each = NULL; (each = qrm_next_diagnostic(handle, each));)
        if (strstr(qrm_diagnostic_message(each), text))
            return;
    fail_msg("no diagnostic says: %s", text);
}

static inline qrm *handle_on(const char *model, const char *engine) {
    qrm *handle = qrm_new();
    expect(handle, qrm_load_model(handle, "test.qrml", model, strlen(model)), QRM_OK);
    expect(handle, qrm_set_option(handle, "engine", engine), QRM_OK);
    return handle;
}

static inline qrm_result *explored(qrm *handle) {
    qrm_result *result = NULL;
    expect(handle, qrm_explore(handle, &result), QRM_OK);
    return result;
}

typedef struct {
    char text[512];
} Points;

// Such as "1,2;2,1".
static inline Points points_of(qrm_result *result) {
    Points points = {""};
    for (size_t i = 0; i < qrm_point_count(result); i++) {
        for (size_t k = 0; k < qrm_column_count(result); k++) {
            size_t length = strlen(points.text);
            const char *before = i ? ";" : "";
            snprintf(points.text + length, sizeof points.text - length, "%s%s", k ? "," : before,
                     qrm_value_text(result, i, k));
        }
    }
    return points;
}

static inline void expect_front(qrm *handle, const char *points) {
    qrm_result *result = explored(handle);
    assert_string_equal(points_of(result).text, points);
    qrm_result_free(result);
}
