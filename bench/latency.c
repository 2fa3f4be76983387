// The time that the explicit engine takes from a loaded model, as a run-time manager would see it:
// instantiating, searching and replaying. Prints the points, and the median and worst seconds.
#include <qrm/qrm.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 1001 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static bool measure(qrm *handle) {
    double seconds[ROUNDS];
    size_t points = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        double start = now();
        qrm_result *result = NULL;
        if (qrm_explore(handle, &result) != QRM_OK)
            return false;
        points = qrm_point_count(result);
        qrm_result_free(result);
        seconds[round] = now() - start;
    }
    qsort(seconds, ROUNDS, sizeof *seconds, ascending);
    printf("%zu %.7f %.7f\n", points, seconds[ROUNDS / 2], seconds[ROUNDS - 1]);
    return true;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: bench_latency MODEL DATA\n", stderr);
        return 2;
    }
    qrm *handle = qrm_new();
    if (!handle)
        return EXIT_FAILURE;
    bool done = qrm_load_model(handle, argv[1], NULL, 0) == QRM_OK &&
                qrm_load_data(handle, NULL, argv[2], NULL, 0) == QRM_OK &&
                qrm_set_option(handle, "engine", "explicit") == QRM_OK && measure(handle);
    for (const qrm_diagnostic *note = NULL; (note = qrm_next_diagnostic(handle, note));)
        fprintf(stderr, "%s\n", qrm_diagnostic_text(note));
    qrm_free(handle);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
