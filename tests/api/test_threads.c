// Callbacks, cancellation, limits, and handles in several threads.
#include "api/library.h"

#include <semaphore.h>
#include <unistd.h>

static const char *const ENGINES[] = {"symbolic", "explicit"};

typedef struct {
    qrm *handle;
    size_t candidates, points;
    double total; // of the first column of the final points
    sem_t heard;
} Listener;

static void hear(void *context, qrm_event event, qrm_result *result, size_t point) {
    Listener *listener = context;
    listener->candidates += event == QRM_CANDIDATE;
    listener->points += event == QRM_POINT;
    listener->total += event == QRM_POINT ? qrm_value(result, point, 0) : 0;
    if (event == QRM_CANDIDATE)
        sem_post(&listener->heard);
}

static void listen_to(Listener *listener, const char *engine, const char *size) {
    *listener = (Listener){.handle = handle_on(LINE, engine)};
    sem_init(&listener->heard, 0, 0);
    expect(listener->handle, qrm_change(listener->handle, "size", size), QRM_OK);
    qrm_set_callback(listener->handle, hear, listener);
}

static void the_callback_hears_each_point(void **state) {
    (void)state;
    for (size_t i = 0; i < 2; i++) {
        Listener listener;
        listen_to(&listener, ENGINES[i], "4");
        explored(listener.handle);
        assert_int_equal(listener.points, 5);
        assert_in_range(listener.candidates, 5, 100);
        assert_true(listener.total == 10);
        qrm_free(listener.handle);
    }
}

static void *cancel_after_a_point(void *context) {
    Listener *listener = context;
    sem_wait(&listener->heard);
    qrm_cancel(listener->handle);
    return NULL;
}

static void another_thread_cancels_and_the_handle_resumes(void **state) {
    (void)state;
    Listener listener;
    listen_to(&listener, "symbolic", "1000000000");
    qrm *handle = listener.handle;
    pthread_t thread;
    pthread_create(&thread, NULL, cancel_after_a_point, &listener);
    qrm_result *result = NULL;
    expect(handle, qrm_explore(handle, &result), QRM_STOPPED);
    pthread_join(thread, NULL);
    assert_int_equal(qrm_result_outcome(result), QRM_PARTIAL);
    assert_true(qrm_point_count(result) > 0);
    assert_string_equal(qrm_stop_reason(handle), "cancelled");
    expect(handle, qrm_change(handle, "size", "1"), QRM_STOPPED);
    qrm_resume(handle);
    expect(handle, qrm_change(handle, "size", "1"), QRM_OK);
    expect_front(handle, "1,0;0,1");
    assert_null(qrm_stop_reason(handle));
    qrm_free(handle);
}

static void cancel_now(void *context, qrm_event event, qrm_result *result, size_t point) {
    (void)event;
    (void)result;
    (void)point;
    qrm_cancel(context);
}

static void a_stopped_selection_holds_the_best_so_far(void **state) {
    (void)state;
    qrm *handle = handle_on(LINE, "symbolic");
    qrm_result *result = NULL;
    expect(handle, qrm_select(handle, &result), QRM_INVALID);
    expect(handle, qrm_set_option(handle, "maximize", "min(x, y)"), QRM_OK);
    qrm_set_callback(handle, cancel_now, handle);
    expect(handle, qrm_select(handle, &result), QRM_STOPPED);
    assert_int_equal(qrm_result_outcome(result), QRM_PARTIAL);
    assert_int_equal(qrm_point_count(result), 1);
    qrm_free(handle);
}

// The interrupt comes between two calls of the solver, so it is still pending for the next.
static void a_stop_leaves_no_trace_in_the_next_search(void **state) {
    (void)state;
    qrm *handle = handle_on(LINE, "symbolic");
    qrm_result *result = NULL;
    expect(handle, qrm_set_option(handle, "encoding", "direct"), QRM_OK);
    qrm_set_callback(handle, cancel_now, handle);
    expect(handle, qrm_explore(handle, &result), QRM_STOPPED);
    qrm_set_callback(handle, NULL, NULL);
    qrm_resume(handle);
    expect_front(handle, "2,0;1,1;0,2");
    qrm_free(handle);
}

static void limits_stop_a_call_until_they_are_lifted(void **state) {
    (void)state;
    qrm *handle = handle_on(LINE, "symbolic");
    qrm_result *result = NULL;
    expect(handle, qrm_change(handle, "size", "1000000000"), QRM_OK);
    qrm_set_limits(handle, 0.1, 0);
    expect(handle, qrm_explore(handle, &result), QRM_STOPPED);
    assert_string_equal(qrm_stop_reason(handle), "time limit");
    qrm_set_limits(handle, 0, 1);
    expect(handle, qrm_explore(handle, &result), QRM_STOPPED);
    assert_string_equal(qrm_stop_reason(handle), "memory limit");
    qrm_set_limits(handle, 0, 0);
    expect(handle, qrm_change(handle, "size", "0"), QRM_OK);
    expect_front(handle, "0,0");
    qrm_free(handle);
}

typedef struct {
    const char *engine;
    Points points;
} Worker;

static void *work(void *context) {
    Worker *worker = context;
    qrm *handle = qrm_new();
    qrm_result *result = NULL;
    qrm_set_option(handle, "engine", worker->engine);
    qrm_load_model(handle, "models/video/mapping.qrml", NULL, 0);
    qrm_load_data(handle, NULL, "models/video/paper7.json", NULL, 0);
    for (int i = 0; i < 3 && qrm_explore(handle, &result) == QRM_OK; i++)
        worker->points = points_of(result);
    qrm_free(handle);
    return NULL;
}

static void separate_handles_work_in_separate_threads(void **state) {
    (void)state;
    enum { WORKERS = 4 };
    Worker workers[WORKERS];
    pthread_t threads[WORKERS];
    for (size_t i = 0; i < WORKERS; i++) {
        workers[i] = (Worker){.engine = ENGINES[i % 2]};
        pthread_create(&threads[i], NULL, work, &workers[i]);
    }
    for (size_t i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < WORKERS; i++)
        assert_string_equal(workers[i].points.text,
                            "90,90,90,20,60,60,20;90,90,90,15,60,60,30;30,90,90,60,60,60,60");
}

// Stands for a solver call that heeds no interrupt.
static void hang(void *context, qrm_event event, qrm_result *result, size_t point) {
    (void)result;
    (void)point;
    Listener *listener = context;
    if (event != QRM_CANDIDATE || ++listener->candidates < 3)
        return;
    sem_post(&listener->heard);
    for (;;)
        pause();
}

static void *explore_for_ever(void *handle) {
    qrm_result *result = NULL;
    qrm_explore(handle, &result);
    return NULL;
}

// Neither the handle nor the result may be freed, so they stay reachable.
static void points_are_salvaged_from_a_call_that_hangs(void **state) {
    (void)state;
    static Listener listener;
    static qrm_result *volatile salvaged;
    listen_to(&listener, "explicit", "9");
    assert_null(qrm_salvage(listener.handle));
    qrm_set_callback(listener.handle, hang, &listener);
    pthread_t thread;
    pthread_create(&thread, NULL, explore_for_ever, listener.handle);
    pthread_detach(thread);
    sem_wait(&listener.heard);
    qrm_cancel(listener.handle);
    salvaged = qrm_salvage(listener.handle);
    assert_int_equal(qrm_result_outcome(salvaged), QRM_PARTIAL);
    assert_int_equal(qrm_point_count(salvaged), 3);
    char text[256] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    assert_int_equal(qrm_write(salvaged, "csv", out), QRM_OK);
    fclose(out);
    assert_non_null(strstr(text, ",partial\n"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_callback_hears_each_point),
        cmocka_unit_test(another_thread_cancels_and_the_handle_resumes),
        cmocka_unit_test(a_stopped_selection_holds_the_best_so_far),
        cmocka_unit_test(a_stop_leaves_no_trace_in_the_next_search),
        cmocka_unit_test(limits_stop_a_call_until_they_are_lifted),
        cmocka_unit_test(separate_handles_work_in_separate_threads),
        cmocka_unit_test(points_are_salvaged_from_a_call_that_hangs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
