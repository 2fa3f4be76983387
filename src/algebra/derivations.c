// Each derivation lists, for every cell of its value, the one or two cells that it comes from.
// Arithmetic goes through exact numbers, so that it treats the infinities as models do.
#include "algebra/derivations.h"

#include "base/number.h"
#include "base/vector.h"

#include <string.h>

typedef struct {
    Arena *arena;
    VECTOR(Poset) posets;
    Indices firsts, seconds;
    Arithmetic operation;
} Recipe;

static Number number_of_cell(Cell cell) {
    if (cell == CELL_TOP || cell <= CELL_BOT)
        return cell == CELL_TOP ? NUMBER_TOP : NUMBER_BOT;
    return number_of(cell);
}

static bool calculate(Arithmetic operation, Number a, Number b, Number *result) {
    switch (operation) {
    case ARITHMETIC_ADD:
        return number_add(a, b, result);
    case ARITHMETIC_MULTIPLY:
        return number_multiply(a, b, result);
    case ARITHMETIC_SUBTRACT:
        return number_subtract(a, b, result);
    case ARITHMETIC_DIVIDE:
        *result = a;
        return number_is_top(a) || number_div(a, b, result);
    default:
        *result = operation == ARITHMETIC_MIN ? number_min(a, b) : number_max(a, b);
        return true;
    }
}

static bool combine_cells(Task *task, Arithmetic operation, Cell a, Cell b, Cell *cell) {
    if ((operation == ARITHMETIC_MULTIPLY || operation == ARITHMETIC_DIVIDE) && (a < 0 || b < 0))
        return task_error(task, NOWHERE, "a negative value cannot be multiplied or divided");
    if (operation == ARITHMETIC_DIVIDE && b == 0)
        return task_error(task, NOWHERE, "a divisor is zero");
    Number result = number_of(0);
    bool held = calculate(operation, number_of_cell(a), number_of_cell(b), &result);
    *cell = number_is_top(result) ? CELL_TOP : CELL_BOT;
    if (held && (!number_is_finite(result) ||
                 (number_to_int64(result, cell) && *cell > CELL_BOT && *cell < CELL_TOP)))
        return true;
    return task_error(task, NOWHERE, "a value is too large to hold");
}

static bool follow_recipe(void *context, const Cell *row, Cell *value) {
    const Recipe *recipe = context;
    for (size_t i = 0; i < recipe->firsts.count; i++) {
        value[i] = row[recipe->firsts.items[i]];
        if (recipe->seconds.count &&
            !combine_cells(recipe->arena->task, recipe->operation, value[i],
                           row[recipe->seconds.items[i]], &value[i]))
            return false;
    }
    return true;
}

static ConfigurationSet *apply(const ConfigurationSet *set, Recipe *recipe, const char *name) {
    if (task_failed(recipe->arena->task))
        return NULL;
    Dimension range = {{recipe->posets.items, recipe->posets.count}, name};
    return set_derive(recipe->arena, set, range, follow_recipe, recipe);
}

static void take_poset(Recipe *recipe, const Poset *poset, size_t offset) {
    PUSH(recipe->arena, recipe->posets, *poset);
    for (size_t i = 0; i < poset_width(poset); i++)
        PUSH(recipe->arena, recipe->firsts, offset + i);
}

ConfigurationSet *set_group(Arena *arena, const ConfigurationSet *set, const size_t *dimensions,
                            size_t count) {
    Recipe recipe = {.arena = arena};
    const char *name = NULL; // survives if all other dimensions are void
    for (size_t i = 0; i < count; i++) {
        if (!set || !set_has_dimension(arena->task, set, dimensions[i]))
            return NULL;
        Dimension dimension = set->dimensions[dimensions[i]];
        if (dimension.space.count)
            name = recipe.posets.count ? NULL : dimension.name;
        size_t offset = set_offset(set, dimensions[i]);
        for (size_t j = 0; j < dimension.space.count;
             offset += poset_width(&dimension.space.posets[j++]))
            take_poset(&recipe, &dimension.space.posets[j], offset);
    }
    return apply(set, &recipe, name);
}

ConfigurationSet *set_ungroup(Arena *arena, const ConfigurationSet *set, size_t dimension,
                              size_t poset) {
    if (!set || !set_has_dimension(arena->task, set, dimension))
        return NULL;
    Space space = set->dimensions[dimension].space;
    if (poset >= space.count) {
        task_error(arena->task, NOWHERE, "dimension %zu has no poset %zu", dimension, poset);
        return NULL;
    }
    Recipe recipe = {.arena = arena};
    take_poset(&recipe, &space.posets[poset],
               set_offset(set, dimension) + space_width((Space){space.posets, poset}));
    return apply(set, &recipe, NULL);
}

ConfigurationSet *set_void(Arena *arena, const ConfigurationSet *set) {
    return set_group(arena, set, NULL, 0);
}

static bool has_both(Arena *arena, const ConfigurationSet *set, size_t first, size_t second) {
    return set && set_has_dimension(arena->task, set, first) &&
           set_has_dimension(arena->task, set, second);
}

static bool is_all_chains(Space space) {
    for (size_t i = 0; i < space.count; i++)
        if (space.posets[i].kind != POSET_CHAIN)
            return false;
    return true;
}

static ConfigurationSet *combine_chains(Arena *arena, const ConfigurationSet *set,
                                        Arithmetic operation, size_t first, size_t second) {
    Space space = set->dimensions[first].space;
    bool converse = operation == ARITHMETIC_SUBTRACT || operation == ARITHMETIC_DIVIDE;
    if (!spaces_match(space, set->dimensions[second].space, converse)) {
        task_error(arena->task, NOWHERE, "dimensions %zu and %zu must have %s", first, second,
                   converse ? "converse orders" : "the same order");
        return NULL;
    }
    Recipe recipe = {.arena = arena, .operation = operation};
    size_t from = set_offset(set, first);
    size_t with = set_offset(set, second);
    for (size_t i = 0, cell = 0; i < space.count; cell += poset_width(&space.posets[i++])) {
        if (space.posets[i].kind != POSET_CHAIN)
            continue;
        take_poset(&recipe, &space.posets[i], from + cell);
        PUSH(arena, recipe.seconds, with + cell);
    }
    return apply(set, &recipe, set->dimensions[first].name);
}

ConfigurationSet *set_arithmetic(Arena *arena, const ConfigurationSet *set, Arithmetic operation,
                                 size_t first, size_t second) {
    if (!has_both(arena, set, first, second))
        return NULL;
    if (!is_all_chains(set->dimensions[first].space)) {
        task_error(arena->task, NOWHERE, "dimension %zu does not consist of numbers", first);
        return NULL;
    }
    return combine_chains(arena, set, operation, first, second);
}

ConfigurationSet *set_poset_addition(Arena *arena, const ConfigurationSet *set, size_t first,
                                     size_t second) {
    if (!has_both(arena, set, first, second))
        return NULL;
    Dimension a = set->dimensions[first];
    Dimension b = set->dimensions[second];
    bool one_name = a.name && b.name ? strcmp(a.name, b.name) == 0 : a.name == b.name;
    if (one_name && is_all_chains(a.space) && spaces_match(a.space, b.space, false))
        return combine_chains(arena, set, ARITHMETIC_ADD, first, second);
    return set_group(arena, set, (size_t[]){first, second}, 2);
}

ConfigurationSet *set_poset_subtraction(Arena *arena, const ConfigurationSet *set, size_t producer,
                                        size_t consumer) {
    if (!has_both(arena, set, producer, consumer))
        return NULL;
    return combine_chains(arena, set, ARITHMETIC_SUBTRACT, producer, consumer);
}
