// Keys: each column counted up from its worst value, so that the algorithms know of nothing else.
#include "algebra/minimise_keys.h"

enum { LARGEST_EMBEDDED = 64 };

// A column of keys. A finite poset has one for each element, which says whether a value is at or
// above it, and one more for bot and top.
typedef struct {
    const Poset *poset;
    size_t cell, element;
    Key least;
} KeyColumn;

bool space_has_keys(Space space) {
    for (size_t i = 0; i < space.count; i++) {
        const Poset *poset = &space.posets[i];
        if (poset->kind == POSET_PREDICATE ||
            (poset->kind == POSET_FINITE && poset->size > LARGEST_EMBEDDED))
            return false;
    }
    return true;
}

static Key embed(const KeyColumn *column, Cell cell) {
    const Poset *poset = column->poset;
    if (column->element == poset->size || cell == CELL_TOP || cell == CELL_BOT)
        return (Key)(cell != CELL_BOT) + (cell == CELL_TOP);
    return poset->precedes ? poset->precedes[column->element * poset->size + (size_t)cell]
                           : column->element == (size_t)cell;
}

static inline Key key_of(const KeyColumn *column, const Cell *row) {
    Cell cell = row[column->cell];
    Key key = column->poset->kind == POSET_FINITE ? embed(column, cell) : (Key)cell ^ (Key)1 << 63;
    return column->poset->dual ? ~key : key;
}

static size_t columns_of(const Poset *poset, bool ordered) {
    if (ordered == (poset->kind == POSET_UNORDERED))
        return 0;
    return poset->kind == POSET_FINITE ? poset->size + 1 : 1;
}

// Sets the column's least key, and says whether there is another.
static bool varies(KeyColumn *column, const Cell *rows, size_t count, size_t stride) {
    Key least = UINT64_MAX;
    Key greatest = 0;
    for (size_t row = 0; row < count; row++) {
        Key key = key_of(column, rows + row * stride);
        least = key < least ? key : least;
        greatest = key > greatest ? key : greatest;
    }
    column->least = least;
    return least < greatest;
}

KeyTable keys_make(Arena *arena, Space space, const Cell *rows, size_t count, size_t stride,
                   bool ordered) {
    size_t most = 0;
    for (size_t i = 0; i < space.count; i++)
        most += columns_of(&space.posets[i], ordered);
    KeyColumn *columns = NEW_ARRAY(arena, KeyColumn, most);
    if (!columns)
        return (KeyTable){0};
    size_t width = 0;
    for (size_t i = 0, cell = 0; i < space.count; cell += poset_width(&space.posets[i++]))
        for (size_t element = 0; element < columns_of(&space.posets[i], ordered); element++) {
            columns[width] = (KeyColumn){&space.posets[i], cell, element, 0};
            width += task_running(arena->task) && varies(&columns[width], rows, count, stride);
        }
    Key *keys = arena_resize(arena, NULL, 0, count, width * sizeof *keys);
    for (size_t row = 0; keys && width && row < count; row++) {
        if (!task_running(arena->task))
            return (KeyTable){0};
        for (size_t i = 0; i < width; i++)
            keys[row * width + i] = key_of(&columns[i], rows + row * stride) - columns[i].least;
    }
    return (KeyTable){keys, width};
}
