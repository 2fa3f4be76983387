#include "algebra/poset.h"

static bool finite_precedes(const Poset *poset, Cell a, Cell b) {
    if (a == b || a == CELL_BOT || b == CELL_TOP)
        return true;
    if (a == CELL_TOP || b == CELL_BOT || !poset->precedes)
        return false;
    return poset->precedes[(size_t)a * poset->size + (size_t)b];
}

bool poset_precedes(const Poset *poset, const Cell *a, const Cell *b) {
    const Cell *lower = poset->dual ? b : a;
    const Cell *higher = poset->dual ? a : b;
    switch (poset->kind) {
    case POSET_CHAIN:
        return *lower <= *higher;
    case POSET_UNORDERED:
        return *lower == *higher;
    case POSET_FINITE:
        return finite_precedes(poset, *lower, *higher);
    case POSET_PREDICATE:
        return poset->predicate(poset->context, lower, higher);
    }
    return false;
}

bool is_dominated_by(Space space, const Cell *a, const Cell *b) {
    size_t cell = 0;
    for (size_t i = 0; i < space.count; i++) {
        if (!poset_precedes(&space.posets[i], a + cell, b + cell))
            return false;
        cell += poset_width(&space.posets[i]);
    }
    return true;
}

size_t space_width(Space space) {
    size_t width = 0;
    for (size_t i = 0; i < space.count; i++)
        width += poset_width(&space.posets[i]);
    return width;
}
