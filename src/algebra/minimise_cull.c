// Simple Cull, as in Geilen and Basten, "A Calculator for Pareto Points" (DATE 2007): keep the
// minimal rows among those seen so far, and compare each new row with them.
#include "algebra/minimise.h"

#include "algebra/minimise_keys.h"

enum { FEW_ROWS = 64 };

// Adds a row to the first `kept` entries unless one dominates it, and returns their new number.
static size_t consider(Space space, const Cell *rows, size_t stride, Entry *entries, size_t kept,
                       Entry entry) {
    const Cell *row = rows + entry.row * stride;
    size_t left = 0;
    for (size_t i = 0; i < kept; i++) {
        const Cell *other = rows + entries[i].row * stride;
        // No kept row dominates another, so a row that has removed one is not dominated itself.
        if (left == i && is_dominated_by(space, row, other))
            return kept;
        if (!is_dominated_by(space, other, row))
            entries[left++] = entries[i];
    }
    entries[left] = entry;
    return left + 1;
}

size_t cull_batch(Task *task, Space space, const Cell *rows, size_t stride, Batch batch) {
    size_t kept = 0;
    for (size_t i = 0; i < batch.count && task_running(task); i++)
        kept = consider(space, rows, stride, batch.entries, kept, batch.entries[i]);
    return kept;
}

bool simple_cull(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                 bool *keep) {
    Arena arena = arena_new(task);
    Entry few[FEW_ROWS];
    Entry *entries = count <= FEW_ROWS ? few : NEW_ARRAY(&arena, Entry, count);
    if (!entries)
        return false;
    for (size_t row = 0; row < count; row++) {
        entries[row].row = row;
        keep[row] = false;
    }
    size_t kept = cull_batch(task, space, rows, stride, (Batch){entries, NULL, count});
    for (size_t i = 0; i < kept; i++)
        keep[entries[i].row] = true;
    arena_free(&arena);
    return task_running(task);
}
