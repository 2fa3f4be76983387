// Simple Cull, as in Geilen and Basten, "A Calculator for Pareto Points" (DATE 2007): keep the
// minimal rows among those seen so far, and compare each new row with them.
#include "algebra/minimise.h"

#include "base/arena.h"

enum { FEW_ROWS = 256 };

typedef struct {
    Space space;
    const Cell *rows;
    size_t stride;
    size_t *kept, kept_count;
} Cull;

static void consider(Cull *cull, size_t index) {
    const Cell *row = cull->rows + index * cull->stride;
    size_t left = 0;
    for (size_t i = 0; i < cull->kept_count; i++) {
        const Cell *other = cull->rows + cull->kept[i] * cull->stride;
        // No kept row dominates another, so a row that has removed one is not dominated itself.
        if (left == i && is_dominated_by(cull->space, row, other))
            return;
        if (!is_dominated_by(cull->space, other, row))
            cull->kept[left++] = cull->kept[i];
    }
    cull->kept[left] = index;
    cull->kept_count = left + 1;
}

bool simple_cull(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                 bool *keep) {
    Arena arena = arena_new(task);
    size_t few[FEW_ROWS];
    Cull cull = {space, rows, stride, count <= FEW_ROWS ? few : NEW_ARRAY(&arena, size_t, count),
                 0};
    size_t seen = 0;
    for (; cull.kept && seen < count && (seen < FEW_ROWS || task_running(task)); seen++) {
        consider(&cull, seen);
        keep[seen] = false;
    }
    for (size_t i = 0; i < cull.kept_count; i++)
        keep[cull.kept[i]] = true;
    arena_free(&arena);
    return seen == count && !task_failed(task);
}
