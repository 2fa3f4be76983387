// Packed rows. An archive is Simple Cull, with the rows that cover most often drifting to its head.
#include "explicit/pool_rows.h"

#include <stdlib.h>

bool packing_add(Arena *arena, Packing *packing, int64_t most, Op combine) {
    unsigned bits = 64 - (unsigned)__builtin_clzll((Word)most | 1);
    if (!packing->guards.count || packing->used + bits + 1 > 64) {
        if (!PUSH(arena, packing->guards, 0))
            return false;
        packing->used = 0;
    }
    BitField field = {packing->guards.count - 1, packing->used,
                      (((Word)1 << bits) - 1) << packing->used, combine};
    packing->guards.items[field.word] |= (Word)1 << (packing->used + bits);
    packing->used += bits + 1;
    return PUSH(arena, packing->fields, field) &&
           (combine == OP_SUM || PUSH(arena, packing->extremes, field));
}

void row_clear(const Packing *packing, Word *row) {
    memset(row, 0, packing->guards.count * sizeof(Word));
    for (size_t i = 0; i < packing->extremes.count; i++)
        if (packing->extremes.items[i].combine == OP_MIN)
            row[packing->extremes.items[i].word] |= packing->extremes.items[i].mask;
}

void row_include(const Packing *packing, Word *row, const Word *part, size_t count) {
    // The extremes are set first, and what the sums add to them is taken back: words wrap around.
    for (size_t i = 0; i < packing->extremes.count; i++) {
        const BitField *field = &packing->extremes.items[i];
        Word value = field_get(field, part);
        if ((value < field_get(field, row)) == (field->combine == OP_MIN))
            field_set(field, row, value);
    }
    for (size_t i = 0; i < packing->extremes.count; i++) {
        const BitField *field = &packing->extremes.items[i];
        row[field->word] -= (part[field->word] & field->mask) * count;
    }
    for (size_t w = 0; w < packing->guards.count; w++)
        row[w] += part[w] * count;
}

void row_raise(const Packing *packing, Word *row, const Word *other) {
    if (row_covers(packing->guards.items, packing->guards.count, row, other))
        return;
    for (size_t i = 0; i < packing->fields.count; i++) {
        const BitField *field = &packing->fields.items[i];
        Word mine = row[field->word] & field->mask;
        Word theirs = other[field->word] & field->mask;
        row[field->word] += theirs > mine ? theirs - mine : 0;
    }
}

// Inlined for each common width, so that the loops over words unroll.
static inline __attribute__((always_inline)) bool find_cover(Archive *archive, const Word *row,
                                                             size_t width) {
    Word *rows = archive->words.items;
    const Word *guards = archive->guards;
    for (size_t i = 0; i < archive->count; i++) {
        Word *other = rows + i * (width + 1);
        Word below = 0;
        for (size_t w = 0; w < width && (w < 2 || !below); w++)
            below |= ~((other[w] | guards[w]) - row[w]) & guards[w];
        if (below)
            continue;
        Word *ahead = rows + i / 4 * (width + 1);
        for (size_t w = 0; w <= width; w++) {
            Word held = ahead[w];
            ahead[w] = other[w];
            other[w] = held;
        }
        return true;
    }
    return false;
}

bool archive_covers(Archive *archive, const Word *row) {
    if (archive->width == 1)
        return find_cover(archive, row, 1);
    return archive->width == 2 ? find_cover(archive, row, 2)
                               : find_cover(archive, row, archive->width);
}

static inline __attribute__((always_inline)) void drop_covered(Archive *archive, const Word *row,
                                                               size_t width) {
    size_t count = archive->count;
    Word *rows = archive->words.items;
    for (size_t i = count; i--;)
        if (row_covers(archive->guards, width, row, rows + i * (width + 1)))
            memmove(rows + i * (width + 1), rows + --count * (width + 1),
                    (width + 1) * sizeof(Word));
    archive->count = count;
}

bool archive_add(Arena *arena, Archive *archive, const Word *row, Word link) {
    if (archive->width == 1)
        drop_covered(archive, row, 1);
    else if (archive->width == 2)
        drop_covered(archive, row, 2);
    else
        drop_covered(archive, row, archive->width);
    if (!RESERVE(arena, archive->words, (archive->count + 1) * (archive->width + 1)))
        return false;
    Word *added = archive_row(archive, archive->count++);
    memcpy(added, row, archive->width * sizeof(Word));
    added[archive->width] = link;
    return true;
}

typedef struct {
    const Word *words;
    size_t width;
} RowView;

static int compare_rows(const void *left, const void *right) {
    const RowView *a = left;
    const RowView *b = right;
    for (size_t w = 0; w < a->width; w++)
        if (a->words[w] != b->words[w])
            return a->words[w] < b->words[w] ? -1 : 1;
    return 0;
}

bool archive_thin(Arena *arena, Archive *archive, size_t count) {
    size_t stride = archive->width + 1;
    Arena scratch = arena_new(arena->task);
    RowView *views = NEW_ARRAY(&scratch, RowView, archive->count);
    Word *copy = COPY_ARRAY(&scratch, Word, archive->words.items, archive->count * stride);
    if (views && copy) {
        for (size_t i = 0; i < archive->count; i++)
            views[i] = (RowView){copy + i * stride, archive->width};
        qsort(views, archive->count, sizeof *views, compare_rows);
        for (size_t i = 0; i < count; i++)
            memcpy(archive_row(archive, i), views[i * (archive->count - 1) / (count - 1)].words,
                   stride * sizeof(Word));
        archive->count = count;
    }
    arena_free(&scratch);
    return views && copy;
}
