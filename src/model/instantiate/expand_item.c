// Finds what names stand for: instances, ports, elements, fields, and the items of collections.
#include "base/numeral.h"
#include "base/suggest.h"
#include "model/instantiate/draft.h"

bool require_rows(Expansion *expansion, const Type *type, Place place) {
    for (size_t i = 0; i < type->width; i++) {
        const Type *table = type->leaves[i].type->origin;
        if (!table || !table->lacks_rows)
            continue;
        if (expansion->unfilled)
            *expansion->unfilled = table;
        else
            task_error(
                expansion->arena->task, place,
                "table '%s' has no rows; supply them with --data FILE.json or --data %s=FILE.csv",
                table->name, table->name);
        return false;
    }
    return true;
}

Item element_item(Expansion *expansion, const Type *type, const Element *element) {
    if (!type)
        return (Item){.instance = element->index, .slot = NONE, .label = element->label};
    Item item = {.slot = element->index, .label = element->label};
    Term *scalars = new_value(expansion, &item.value, type->width);
    for (size_t i = 0; scalars && i < type->width; i++)
        scalars[i] = expansion->draft->problem->slots.items[item.slot + i].value;
    return item;
}

// The elements of a part in scope, or of a port of the instance.
static const Elements *elements_of(const Expansion *expansion, const Node *node, size_t instance) {
    const Layout *layouts = expansion->draft->layouts.items;
    return node->kind == NODE_PART ? &layouts[expansion->instance].parts[node->index]
                                   : &layouts[instance].ports[node->index];
}

// Made once, since every element of an array may read it.
static const LookupTable *column_of(Expansion *expansion, const Type *table, size_t offset) {
    const Number *first = table->cells + offset;
    size_t known = expansion->columns.count;
    size_t index =
        map_intern(expansion->arena, &expansion->column_index, &first, sizeof first, known);
    if (index < known)
        return expansion->columns.items[index];
    Number *values = NEW_ARRAY(expansion->arena, Number, table->label_count);
    for (size_t i = 0; values && i < table->label_count; i++)
        values[i] = first[i * table->row_width];
    const LookupTable *column =
        values ? terms_table(expansion->terms, values, table->label_count) : NULL;
    return PUSH(expansion->arena, expansion->columns, column) ? column : NULL;
}

static Term cell_of(Expansion *expansion, const Type *table, Term row, size_t offset) {
    Terms *terms = expansion->terms;
    if (!table->label_count)
        return TERM_ZERO;
    if (term_is_constant(terms, row)) {
        Number index = term_value(terms, row);
        return type_label(table, index)
                   ? term_constant(terms,
                                   table->cells[(size_t)index.num * table->row_width + offset])
                   : row;
    }
    return term_lookup(terms, column_of(expansion, table, offset), row);
}

// A field of a record, or a cell of a row.
static Item member_item(Expansion *expansion, const Node *node, Item owner) {
    bool is_cell = node->kind == NODE_CELL;
    Item item = {.slot = is_cell || owner.slot == NONE ? NONE : owner.slot + node->index,
                 .label = owner.label};
    Term *scalars = new_value(expansion, &item.value, node->type->width);
    const Term *whole = value_scalars(&owner.value);
    item.value.defined = owner.value.defined;
    for (size_t i = 0; scalars && task_running(expansion->arena->task) && i < node->type->width;
         i++)
        scalars[i] = is_cell
                         ? cell_of(expansion, node->operands[0]->type, whole[0], node->index + i)
                         : whole[node->index + i];
    return item;
}

// What a constant scalar calls an element; NULL for any other value.
static const char *label_of(Expansion *expansion, const Type *type, Value value) {
    Term term = value_scalars(&value)[0];
    if (type->width > 1 || value.defined != TERM_TRUE || !term_is_constant(expansion->terms, term))
        return NULL;
    Number number = term_value(expansion->terms, term);
    const char *label = type_label(type, number);
    return label ? label : arena_format(expansion->arena, "%s", numeral_decimal(number).text);
}

static const char *expand_key(Expansion *expansion, const Node *key) {
    Item item = expand_item(expansion, key);
    const char *label = key->component ? item.label : label_of(expansion, key->type, item.value);
    if (!label && task_running(expansion->arena->task))
        task_error(
            expansion->arena->task, key->place,
            "an index must be known before the search: a number, a row or an element of an array");
    return label;
}

static const Element *find_element(Expansion *expansion, const Elements *array, const char *label,
                                   Place place) {
    size_t index = map_find_name(&array->labels, label);
    size_t length = strlen(label);
    // A row with one copy goes by its own name, but "row.1" holds for any number of copies.
    if (index == NONE && length > 2 && strcmp(label + length - 2, ".1") == 0)
        index = map_find(&array->labels, label, length - 2);
    if (index != NONE)
        return &array->elements.items[index];
    Suggestion suggestion = suggestion_for(label);
    const char *first_copy = arena_format(expansion->arena, "%s.1", label);
    for (size_t i = 0; i < array->elements.count; i++)
        suggestion_consider(&suggestion, array->elements.items[i].label);
    if (first_copy && map_find_name(&array->labels, first_copy) != NONE)
        suggestion.best = first_copy;
    const Component *component =
        expansion->draft->problem->instances.items[expansion->instance].component;
    bool is_port = map_find_name(&component->port_index, label) != NONE;
    task_error(expansion->arena->task, place, "this array has no element '%s'%s", label,
               is_port ? "; a port cannot be an index, so go through the array with 'for' and 'if'"
                       : suggestion_text(&suggestion));
    return NULL;
}

static Item expand_element(Expansion *expansion, const Node *node) {
    const Node *array = node->operands[0];
    size_t owner =
        array->kind == NODE_PORT ? expand_item(expansion, array->operands[0]).instance : 0;
    const char *label = node->label ? node->label : expand_key(expansion, node->operands[1]);
    const Element *element = NULL;
    if (label && task_running(expansion->arena->task))
        element = find_element(expansion, elements_of(expansion, array, owner), label, node->place);
    return element ? element_item(expansion, node->type, element) : (Item){.slot = NONE};
}

static Item expand_reference(Expansion *expansion, const Node *node) {
    switch (node->kind) {
    case NODE_LOCAL:
        for (const Binding *binding = expansion->bindings; binding; binding = binding->outer)
            if (binding->identity == node->identity)
                return binding->item;
        task_fail(expansion->arena->task, FAILURE_INTERNAL, "a name is not bound");
        return (Item){.slot = NONE};
    case NODE_SELF:
        return (Item){.instance = expansion->instance, .slot = NONE};
    case NODE_PART:
        return element_item(expansion, node->type, elements_of(expansion, node, 0)->elements.items);
    case NODE_ELEMENT:
        return expand_element(expansion, node);
    case NODE_PORT:
    case NODE_FIELD:
    case NODE_CELL:
        break;
    default:
        return (Item){expand_value(expansion, node), .slot = NONE};
    }
    Item owner = expand_item(expansion, node->operands[0]);
    if (!task_running(expansion->arena->task))
        return owner;
    if (node->kind != NODE_PORT)
        return member_item(expansion, node, owner);
    return element_item(expansion, node->type,
                        elements_of(expansion, node, owner.instance)->elements.items);
}

Item expand_item(Expansion *expansion, const Node *node) {
    if (!expansion_step(expansion, node, 1))
        return (Item){.slot = NONE};
    expansion->depth++;
    Item item = expand_reference(expansion, node);
    expansion->depth--;
    return item;
}

static bool push_elements(Expansion *expansion, const Node *node, Item owner) {
    const Elements *array = elements_of(expansion, node, owner.instance);
    for (size_t i = 0; i < array->elements.count && expansion_step(expansion, node, 1); i++) {
        Item item = element_item(expansion, node->type, &array->elements.items[i]);
        if (owner.label && item.label)
            item.label = arena_format(expansion->arena, "%s.%s", owner.label, item.label);
        item.label = item.label ? item.label : owner.label;
        PUSH(expansion->arena, expansion->items, item);
    }
    return task_running(expansion->arena->task);
}

// Replaces the items from `base` up by a port, a field or a cell of each.
static bool replace_by_members(Expansion *expansion, const Node *node, size_t base) {
    size_t end = expansion->items.count;
    for (size_t i = base; i < end && task_running(expansion->arena->task); i++) {
        Item owner = expansion->items.items[i];
        if (node->kind == NODE_PORT) {
            owner.label = node->operands[0]->shape == SHAPE_INSTANCES ? owner.label : NULL;
            push_elements(expansion, node, owner);
        } else {
            Item member = member_item(expansion, node, owner);
            PUSH(expansion->arena, expansion->items, member);
        }
    }
    size_t count = expansion->items.count - end;
    if (count)
        memmove(expansion->items.items + base, expansion->items.items + end, count * sizeof(Item));
    expansion->items.count = base + count;
    return task_running(expansion->arena->task);
}

static bool push_scalar(Expansion *expansion, const Type *type, Number scalar) {
    Item item = {{TERM_TRUE, term_constant(expansion->terms, scalar), NULL}, .slot = NONE};
    item.label = label_of(expansion, type, item.value);
    return PUSH(expansion->arena, expansion->items, item);
}

static bool push_range(Expansion *expansion, const Node *node) {
    Number ends[2];
    for (size_t i = 0; i < 2; i++) {
        Value end = expand_value(expansion, node->operands[i]);
        Term term = value_scalars(&end)[0];
        if (end.defined != TERM_TRUE || !term_is_constant(expansion->terms, term))
            return task_error(expansion->arena->task, node->operands[i]->place,
                              "the ends of a range to go through must be constant");
        ends[i] = term_value(expansion->terms, term);
    }
    Domain range = domain_interval(ends[0], ends[1], true);
    size_t size = domain_size(&range);
    enum { STEPS_PER_ITEM = 8 }; // an item takes more memory than other steps do
    bool ok = expansion_step(expansion, node,
                             size < SIZE_MAX / STEPS_PER_ITEM ? size * STEPS_PER_ITEM : SIZE_MAX);
    for (size_t i = 0; ok && i < size; i++)
        ok = push_scalar(expansion, node->type, domain_value(&range, i)) &&
             task_running(expansion->arena->task);
    return ok;
}

// A member that is written twice is in the set once.
static bool push_set(Expansion *expansion, const Node *node) {
    Arena scratch = arena_new(expansion->arena->task);
    Map seen = {0};
    for (size_t i = 0; i < node->count && task_running(scratch.task); i++) {
        Item item = {expand_value(expansion, node->operands[i]), .slot = NONE};
        item.label = label_of(expansion, node->type, item.value);
        if (item.value.defined != TERM_TRUE ||
            map_intern(&scratch, &seen, value_scalars(&item.value),
                       node->type->width * sizeof(Term), i) == i)
            PUSH(expansion->arena, expansion->items, item);
    }
    arena_free(&scratch);
    return task_running(scratch.task);
}

static bool push_rows(Expansion *expansion, const Node *node) {
    if (!require_rows(expansion, node->type, node->place))
        return task_running(expansion->arena->task);
    bool ok = expansion_step(expansion, node, node->type->label_count);
    for (size_t row = 0; ok && row < node->type->label_count; row++)
        ok = push_scalar(expansion, node->type, number_of((int64_t)row));
    return ok;
}

bool push_items(Expansion *expansion, const Node *node) {
    size_t base = expansion->items.count;
    if (node->shape == SHAPE_VALUE || node->shape == SHAPE_INSTANCE) {
        Item item = expand_item(expansion, node);
        return task_running(expansion->arena->task) &&
               PUSH(expansion->arena, expansion->items, item);
    }
    switch (node->kind) {
    case NODE_PART:
        return push_elements(expansion, node, (Item){.slot = NONE});
    case NODE_ROWS:
        return push_rows(expansion, node);
    case NODE_RANGE:
        return push_range(expansion, node);
    case NODE_SET:
        return push_set(expansion, node);
    default:
        return push_items(expansion, node->operands[0]) &&
               replace_by_members(expansion, node, base);
    }
}

void for_each_item(Expansion *expansion, const Node *aggregate,
                   void (*visit)(Expansion *expansion, const Node *aggregate)) {
    size_t first = expansion->items.count;
    const Binding *outer = expansion->bindings;
    push_items(expansion, aggregate->operands[1]);
    for (size_t i = first; i < expansion->items.count && task_running(expansion->arena->task);
         i++) {
        Binding binding = {outer, aggregate->identity, expansion->items.items[i]};
        expansion->bindings = &binding;
        visit(expansion, aggregate);
        expansion->bindings = outer;
    }
    expansion->items.count = first;
}
