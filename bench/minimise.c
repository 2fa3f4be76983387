// Times the minimisation routine on seeded points, all columns maximised.
//
//   bench_minimise                            the standard cases
//   bench_minimise SHAPE ROWS COLUMNS [FILE]  one case
//
// FILE gets the points as raw 64-bit integers, so that another filter can be timed on them.
#include "algebra/minimise.h"
#include "base/map.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RUNS = 5, SCALE = 1000000000, WIDEST = 1000 };

typedef struct {
    const char *shape; // uniform, plane, sphere, or sorted (ascending values in 0..6)
    size_t rows, columns;
} Case;

static const Case standard[] = {
    {"uniform", 1000000, 2}, {"uniform", 1000000, 3}, {"uniform", 1000000, 5},
    {"plane", 1000000, 2},   {"plane", 1000000, 3},   {"plane", 100000, 5},
    {"sphere", 100000, 5},   {"uniform", 100000, 10}, {"sorted", 100000, 16},
    {"sorted", 100000, 70},  {"plane", 50, 3},        {"plane", 200, 6}};

// In (0, 1).
static double draw(uint64_t *counter) {
    return ((double)(hash_mix(hash_mix(++*counter, 1), 2) >> 12) + 0.5) / 0x1p52;
}

static int ascending(const void *a, const void *b) {
    return (*(const Cell *)a > *(const Cell *)b) - (*(const Cell *)a < *(const Cell *)b);
}

static void fill_row(Case which, uint64_t *counter, Cell *row) {
    bool plane = !strcmp(which.shape, "plane");
    bool sphere = !strcmp(which.shape, "sphere");
    bool sorted = !strcmp(which.shape, "sorted");
    double values[WIDEST] = {0};
    double total = 0;
    for (size_t i = 0; i < which.columns; i++) {
        values[i] = plane || sphere ? -log(draw(counter)) : draw(counter);
        total += values[i];
    }
    Cell rest = SCALE;
    for (size_t i = 0; i < which.columns; i++) {
        double share = plane || sphere ? values[i] / total : values[i];
        row[i] = (Cell)((sphere ? sqrt(share) : share) * (sorted ? 7 : SCALE));
        rest -= row[i];
    }
    if (plane)
        row[0] += rest;
    if (sorted)
        qsort(row, which.columns, sizeof *row, ascending);
}

static bool write_points(const char *path, const Cell *cells, size_t count) {
    FILE *file = fopen(path, "wb");
    bool written = file && fwrite(cells, sizeof *cells, count, file) == count;
    return file && !fclose(file) && written;
}

// The median processor time of a call, in nanoseconds.
static Cell time_calls(Task *task, Case which, const Cell *cells, bool *keep) {
    Poset posets[WIDEST];
    for (size_t i = 0; i < which.columns; i++)
        posets[i] = (Poset){POSET_CHAIN, .width = 1};
    size_t repeats = 1 + 100000 / (which.rows + 1);
    Cell times[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        clock_t start = clock();
        for (size_t i = 0; i < repeats; i++)
            mark_minimal(task, (Space){posets, which.columns}, cells, which.rows, which.columns,
                         keep);
        times[run] = (Cell)((double)(clock() - start) * 1e9 / CLOCKS_PER_SEC / (double)repeats);
    }
    qsort(times, RUNS, sizeof *times, ascending);
    return times[RUNS / 2];
}

static bool measure(Task *task, Case which, const char *path) {
    Arena arena = arena_new(task);
    Cell *cells = arena_alloc(&arena, which.rows, which.columns * sizeof *cells);
    bool *keep = NEW_ARRAY(&arena, bool, which.rows);
    bool done = cells && keep;
    if (done) {
        uint64_t counter = 0;
        for (size_t row = 0; row < which.rows; row++)
            fill_row(which, &counter, cells + row * which.columns);
        Cell time = time_calls(task, which, cells, keep);
        size_t kept = 0;
        for (size_t row = 0; row < which.rows; row++)
            kept += keep[row];
        printf("%-8s %8zu rows %3zu columns %8zu kept %10.3f ms\n", which.shape, which.rows,
               which.columns, kept, (double)time / 1e6);
        done = !path || write_points(path, cells, which.rows * which.columns);
    }
    arena_free(&arena);
    return done && !task_failed(task);
}

static bool read_case(char **arguments, Case *which) {
    *which = (Case){arguments[0], strtoul(arguments[1], NULL, 10), strtoul(arguments[2], NULL, 10)};
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        known = known || !strcmp(which->shape, standard[i].shape);
    return known && which->rows && which->columns && which->columns <= WIDEST;
}

int main(int argc, char **argv) {
    Case which = {0};
    if (argc > 1 && (argc < 4 || argc > 5 || !read_case(argv + 1, &which))) {
        fputs("usage: bench_minimise [uniform|plane|sphere|sorted ROWS COLUMNS [FILE]]\n", stderr);
        return 2;
    }
    Task task;
    task_init(&task);
    bool done = argc == 1 || measure(&task, which, argv[4]);
    for (size_t i = 0; argc == 1 && done && i < COUNT_OF(standard); i++)
        done = measure(&task, standard[i], NULL);
    if (!done)
        fputs("bench_minimise: out of memory, or the file cannot be written\n", stderr);
    task_free(&task);
    return !done;
}
