// Sorts the elements of each array into classes of interchangeable ones; see
// model/instantiate/symmetry.h.
#include "model/instantiate/symmetry.h"

typedef VECTOR(const Element *) Group;
typedef VECTOR(Group) Groups;

static bool describe_member(Symmetry *symmetry, const Element *element, const Indices *columns,
                            SymmetryClass *class) {
    Arena *kept = symmetry->draft->arena;
    TermList values = {0};
    Indices variables = {0};
    Indices provides = {0};
    for (size_t i = 0; i < rank_count(symmetry, element); i++) {
        size_t rank = first_rank(symmetry, element) + i;
        size_t variable = own_variable(symmetry, element, rank);
        const SlotFacts *facts = &symmetry->slots[symmetry->ranked[rank]];
        if (variable != NONE && PUSH(symmetry->draft->scratch, variables, variable))
            PUSH(symmetry->draft->scratch, values,
                 symmetry->problem->variables.items[variable].term);
        if (outside_role(symmetry, element, facts->provides) && PUSH(kept, provides, facts->pool))
            PUSH(kept, provides, facts->provider);
    }
    class->column_count = columns->count;
    class->value_count = values.count;
    class->provides_count = provides.count / 2;
    Member member = {element->index, COPY_ARRAY(kept, size_t, columns->items, columns->count),
                     values.items, variables.items, provides.items};
    return PUSH(symmetry->draft->scratch, class->members, member) && !task_failed(kept->task);
}

// By element of the array: the columns that move with it.
static Indices *columns_by_element(Symmetry *symmetry, const Elements *array) {
    const Draft *draft = symmetry->draft;
    const Element *elements = array->elements.items;
    Indices *columns = NEW_ARRAY(symmetry->arena, Indices, array->elements.count);
    size_t stride = elements[1].index - elements[0].index; // every element has the same subtree
    for (size_t i = 0; columns && i < draft->column_slots.count; i++) {
        size_t owner = draft->column_slots.items[i] == NONE
                           ? 0
                           : draft->owners.items[draft->column_slots.items[i]];
        if (owner >= elements[0].index &&
            (owner - elements[0].index) / stride < array->elements.count)
            PUSH(symmetry->arena, columns[(owner - elements[0].index) / stride], i);
    }
    return columns;
}

static bool add_class(Symmetry *symmetry, const Group *group, const Elements *array,
                      const Indices *columns) {
    SymmetryClass class = {0};
    for (size_t i = 0; i < group->count; i++)
        if (!describe_member(symmetry, group->items[i],
                             &columns[group->items[i] - array->elements.items], &class))
            return false;
    return PUSH(symmetry->draft->scratch, symmetry->problem->classes, class);
}

static bool join_group(Symmetry *symmetry, Groups *groups, size_t index, const Element *element) {
    return index != NONE && (index < groups->count || PUSH(symmetry->arena, *groups, (Group){0})) &&
           PUSH(symmetry->arena, groups->items[index], element);
}

// Elements with one signature are nearly always one class. If not, each is tried against the first
// of every class so far.
static bool split_group(Symmetry *symmetry, const Group *group, Groups *classes) {
    if (group->count < 2 || are_interchangeable(symmetry, group->items, group->count))
        return PUSH(symmetry->arena, *classes, *group);
    size_t first = classes->count;
    for (size_t i = 0; i < group->count && task_running(symmetry->arena->task); i++) {
        size_t class = first;
        while (
            class < classes->count &&
            !are_interchangeable(
                symmetry, (const Element *[]){classes->items[class].items[0], group->items[i]}, 2))
            class ++;
        join_group(symmetry, classes, class, group->items[i]);
    }
    return task_running(symmetry->arena->task);
}

static bool classify(Symmetry *symmetry, const Elements *array, const Indices *columns,
                     const bool *holds_class) {
    Map signatures = {0};
    Groups groups = {0};
    Groups classes = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < array->elements.count; i++) {
        if (holds_class[i])
            continue;
        uint64_t signature[] = {element_signature(symmetry, &array->elements.items[i]),
                                columns[i].count};
        ok = join_group(
            symmetry, &groups,
            map_intern(symmetry->arena, &signatures, signature, sizeof signature, groups.count),
            &array->elements.items[i]);
    }
    for (size_t i = 0; ok && i < groups.count; i++)
        ok = split_group(symmetry, &groups.items[i], &classes);
    for (size_t i = 0; ok && i < classes.count; i++)
        ok = classes.items[i].count < 2 || add_class(symmetry, &classes.items[i], array, columns);
    return ok;
}

static bool has_columns(const Symmetry *symmetry, const Element *element) {
    for (size_t i = 0; i < rank_count(symmetry, element); i++)
        if (symmetry->slots[symmetry->ranked[first_rank(symmetry, element) + i]].is_column)
            return true;
    return false;
}

static bool search(Symmetry *symmetry, size_t instance, bool in_array);

// Classes must not overlap. So an array inside an element is searched only if its own elements have
// columns, and an element in which that finds a class joins none itself.
static bool search_array(Symmetry *symmetry, const Elements *array, bool in_array) {
    size_t count = array->elements.count;
    if (count < 2)
        return !count || search(symmetry, array->elements.items[0].index, in_array);
    bool *holds_class = NEW_ARRAY(symmetry->arena, bool, count);
    bool ok = holds_class && (symmetry->slots || gather_facts(symmetry));
    for (size_t i = 0; ok && i < count; i++) {
        size_t before = symmetry->problem->classes.count;
        ok = search(symmetry, array->elements.items[i].index, true);
        holds_class[i] = symmetry->problem->classes.count > before;
    }
    if (!ok || (in_array && !has_columns(symmetry, array->elements.items)))
        return ok;
    const Indices *columns = columns_by_element(symmetry, array);
    return columns && classify(symmetry, array, columns, holds_class);
}

static bool search(Symmetry *symmetry, size_t instance, bool in_array) {
    const Component *component = symmetry->problem->instances.items[instance].component;
    const Elements *parts = symmetry->draft->layouts.items[instance].parts;
    bool ok = true;
    for (size_t i = 0; ok && i < component->parts.count; i++)
        ok = search_array(symmetry, &parts[i], in_array);
    return ok;
}

bool find_symmetry(Draft *draft) {
    Arena arena = arena_new(draft->task);
    Symmetry symmetry = {draft, draft->problem, &arena,
                         .image = rewrite_new(&arena, draft->terms, draft->terms)};
    bool ok = search(&symmetry, 0, false);
    arena_free(&arena);
    return ok && task_running(draft->task);
}
