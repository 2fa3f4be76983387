// A row is written in place at the end of the result. Whenever the rows made since the last
// minimisation fill a batch and outnumber those that it kept, the result is minimised again.
#include "algebra/join.h"

enum { BATCH_CELLS = 1 << 20 };

static bool minimise_result(ConfigurationSet *result, const Join *join) {
    if (join->keep_dominated)
        return true;
    return join->mark ? set_filter(result, join->mark, join->context) : set_minimise(result);
}

static size_t batch_end(const ConfigurationSet *result) {
    size_t batch = BATCH_CELLS / (set_stride(result) + 1) + 1;
    return result->count + (result->count > batch ? result->count : batch);
}

bool set_join(ConfigurationSet *result, const ConfigurationSet *left, const ConfigurationSet *right,
              const Join *join) {
    Cell nothing = 0;
    ConfigurationSet unit = {.cells = &nothing, .count = 1};
    left = left ? left : &unit;
    right = right ? right : &unit;
    Task *task = result->arena->task;
    size_t end = batch_end(result);
    for (size_t i = 0; i < left->count && right->count; i++) {
        const Cell *row = set_row(left, i);
        size_t partners = join->enter ? join->enter(join->context, row) : right->count;
        for (size_t j = 0; j < partners; j++) {
            if (!task_running(task) || !set_reserve(result, 1))
                return false;
            result->count +=
                join->derive(join->context, row, set_row(right, j), set_row(result, result->count));
            if (result->count < end)
                continue;
            if (!minimise_result(result, join))
                return false;
            end = batch_end(result);
        }
    }
    return task_running(task) && minimise_result(result, join);
}
