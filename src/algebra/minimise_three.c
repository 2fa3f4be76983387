// Three chains, after Kung, Luccio and Preparata (JACM 1975): in lexicographic order a row is
// minimal unless an earlier one covers its last two keys. A Fenwick tree over the ranks of the
// second key holds the best third key so far.
#include "algebra/minimise_keys.h"

typedef struct {
    size_t rank; // of the second key, from 1 for the highest
    Key third;
} Step;

typedef struct {
    Key *best; // [rank]: over a run of ranks that ends there
    bool *used;
    size_t size;
} Staircase;

static bool is_covered(const Staircase *stairs, Step step) {
    for (size_t rank = step.rank; rank; rank &= rank - 1)
        if (stairs->best[rank] >= step.third && stairs->used[rank])
            return true;
    return false;
}

static void add_step(Staircase *stairs, Step step) {
    for (size_t rank = step.rank; rank < stairs->size; rank += rank & -rank) {
        if (stairs->best[rank] >= step.third && stairs->used[rank])
            return;
        stairs->best[rank] = step.third;
        stairs->used[rank] = true;
    }
}

// Sets a step for each entry, and returns the last rank.
static size_t rank_steps(Task *task, KeyTable table, Batch batch, Entry *room, Step *steps) {
    for (size_t i = 0; i < batch.count; i++) {
        const Key *keys = keys_of(table, batch.entries[i].row);
        room[i] = (Entry){keys[1], i};
        steps[i].third = keys[2];
    }
    sort_entries(task, (Batch){room, batch.spare, batch.count});
    size_t rank = 0;
    for (size_t i = 0; i < batch.count; i++) {
        rank += !i || room[i].key != room[i - 1].key;
        steps[room[i].row].rank = rank;
    }
    return rank;
}

size_t sweep_three(Arena *arena, KeyTable table, Batch batch) {
    Entry *room = arena_resize(arena, NULL, 0, batch.count, sizeof *room);
    Step *steps = arena_resize(arena, NULL, 0, batch.count, sizeof *steps);
    sort_rows(arena->task, table, batch);
    if (!room || !steps || !task_running(arena->task))
        return 0;
    size_t size = rank_steps(arena->task, table, batch, room, steps) + 1;
    arena_release(arena, room, batch.count, sizeof *room);
    Staircase stairs = {NEW_ARRAY(arena, Key, size), NEW_ARRAY(arena, bool, size), size};
    size_t kept = 0;
    for (size_t i = 0; i < batch.count && task_running(arena->task); i++)
        if (!is_covered(&stairs, steps[i])) {
            add_step(&stairs, steps[i]);
            batch.entries[kept++] = batch.entries[i];
        }
    return kept;
}
