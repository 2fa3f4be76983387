#include "report/fold.h"

#include "base/unicode.h"

#include <stdlib.h>

// A name such as "rate[xray.2].h", cut around the element's number.
typedef struct {
    int before;    // the length of "rate[xray."
    size_t number; // 0 if there is none
    const char *after;
} Numbered;

static Numbered find_number(const Column *column) {
    const char *close = column->port ? strrchr(column->name, ']') : NULL;
    const char *digits = close;
    while (digits && digits > column->name && is_digit(digits[-1]))
        digits--;
    if (digits == close || digits == column->name || *digits == '0' || !strchr("[.", digits[-1]))
        return (Numbered){0};
    return (Numbered){(int)(digits - column->name), strtoul(digits, NULL, 10), close};
}

// The fold that a column continues, or else the index of a new one. NONE when memory runs out.
static size_t find_fold(Arena *arena, Map *started, const Folds *folds, const Column *column) {
    Numbered cut = find_number(column);
    if (!cut.number)
        return folds->count;
    const char *key = arena_format(arena, "%.*s#%s", cut.before, column->name, cut.after);
    if (!key)
        return NONE;
    size_t index = cut.number == 1 ? map_intern_name(arena, started, key, folds->count)
                                   : map_find_name(started, key);
    bool continues = index < folds->count && folds->items[index].columns.count + 1 == cut.number;
    return continues ? index : folds->count;
}

bool fold_columns(Arena *arena, const Problem *problem, Folds *folds) {
    Map started = {0};
    for (size_t i = 0; i < problem->columns.count; i++) {
        const Column *column = &problem->columns.items[i];
        size_t index = find_fold(arena, &started, folds, column);
        if (index == NONE ||
            (index == folds->count && !PUSH(arena, *folds, (Fold){.name = column->name})) ||
            !PUSH(arena, folds->items[index].columns, i))
            return false;
    }
    for (size_t i = 0; i < folds->count; i++) {
        Fold *fold = &folds->items[i];
        Numbered cut = find_number(&problem->columns.items[fold->columns.items[0]]);
        if (fold->columns.count > 1)
            fold->name = arena_format(arena, "%.*s1..%zu%s", cut.before, fold->name,
                                      fold->columns.count, cut.after);
    }
    return !task_failed(arena->task);
}
