// Checks and works out what is known before any search: constants, ranges and the rows of tables.
#include "base/numeral.h"
#include "base/text.h"
#include "model/check/checker.h"
#include "model/instantiate/expand.h"

enum { LISTED_VALUES = 12 };

// With `unfilled`, reading a table that lacks its rows is noted there and is no error.
static bool evaluate(Checker *checker, const Node *node, Number *value, const Type **unfilled) {
    if (node->kind == NODE_LITERAL) {
        memcpy(value, node->values, node->type->width * sizeof *value);
        return true;
    }
    Arena scratch = arena_new(checker->task);
    Expansion expansion = {.arena = &scratch, .terms = terms_new(&scratch), .unfilled = unfilled};
    if (expansion.terms) {
        Value result = expand_value(&expansion, node);
        if (result.defined != TERM_TRUE && !(unfilled && *unfilled))
            task_error(checker->task, node->place,
                       "this has no value: it divides by zero, or adds top to bot");
        for (size_t i = 0; task_running(checker->task) && i < node->type->width; i++)
            value[i] = term_value(expansion.terms, value_scalars(&result)[i]);
    }
    arena_free(&scratch);
    return task_running(checker->task);
}

static void describe_domain(Text *text, const Type *type) {
    const Domain *domain = &type->domain;
    for (size_t i = 0; domain->values && i < domain->count && i < LISTED_VALUES; i++)
        text_format(text, "%s%s", i ? ", " : "one of ",
                    type_value_text(text->arena, type, &domain->values[i]));
    if (domain->values) {
        text_add(text, domain->count > LISTED_VALUES ? ", ..." : "");
        return;
    }
    text_add(text, domain->integral ? "a whole number" : "a number");
    if (number_is_finite(domain->low))
        text_format(text, " from %s", numeral_decimal(domain->low).text);
    if (number_is_finite(domain->high))
        text_format(text, " up to %s", numeral_decimal(domain->high).text);
}

static bool check_in_range(Checker *checker, const Type *type, const Number *value, Place place) {
    for (size_t i = 0; i < type->width; i++) {
        const Type *leaf = type->leaves[i].type;
        if (!number_is_finite(value[i]) || domain_contains(&leaf->domain, value[i]))
            continue;
        Text allowed = text_new(checker->arena);
        describe_domain(&allowed, leaf);
        return task_error(checker->task, place, "%s is not a value of %s, which is %s",
                          type_value_text(checker->arena, leaf, &value[i]), leaf->name,
                          text_string(&allowed));
    }
    return true;
}

static bool check_cell(Checker *checker, const Expr *expr, const Type *type, Number *value) {
    if (expr->kind == EXPR_NUMBER &&
        type->kind == TYPE_NUMBER) { // spares large tables a node a cell
        *value = expr->number;
    } else {
        const Node *node = check_value(&(Scope){.checker = checker}, expr, type);
        if (!node || !evaluate(checker, node, value, NULL))
            return false;
    }
    return check_in_range(checker, type, value, expr->place);
}

static bool check_row(Checker *checker, const TableDeclaration *table, const RowSyntax *row,
                      const Field *fields, Number *cells) {
    for (size_t i = 0; i < table->fields.count; i++) {
        const Expr *cell = i < row->count ? row->cells[i] : NULL;
        cell = cell ? cell : table->fields.items[i].fallback;
        if (!cell)
            return task_error(checker->task, row->name.place,
                              "row '%s' gives no value for field '%s', which has no default",
                              row->name.text, fields[i].name);
        if (!check_cell(checker, cell, fields[i].type, cells + fields[i].offset))
            return false;
    }
    return task_running(checker->task);
}

// A default is checked even if no row takes it.
static bool check_defaults(Checker *checker, const TableDeclaration *table, const Type *row) {
    Number *cells = NEW_ARRAY(checker->arena, Number, row->width);
    for (size_t i = 0; cells && i < row->field_count; i++) {
        const Expr *fallback = table->fields.items[i].fallback;
        const Type *type = row->fields[i].type;
        if (fallback && !type->lacks_rows && !check_cell(checker, fallback, type, cells))
            return false;
    }
    return cells != NULL;
}

const Type *check_table(Checker *checker, const TableDeclaration *syntax) {
    const char *name = syntax->name.text;
    Field *fields = check_fields(checker, &syntax->fields);
    const Type *row =
        fields ? new_record_type(checker, name, fields, syntax->fields.count, syntax->name.place)
               : NULL;
    if (!row || !check_defaults(checker, syntax, row))
        return NULL;
    Type *type = new_scalar_type(checker, TYPE_TABLE, name);
    const char **labels = NEW_ARRAY(checker->arena, const char *, syntax->rows.count);
    Number *cells = arena_alloc(checker->arena, syntax->rows.count, row->width * sizeof(Number));
    if (!type || !labels || !cells)
        return NULL;
    type->fields = fields;
    type->field_count = row->field_count;
    type->cells = cells;
    type->row_width = row->width;
    type->lacks_rows = !syntax->has_rows;
    for (size_t i = 0; i < syntax->rows.count; i++)
        if (!add_label(checker, type, labels, syntax->rows.items[i].name) ||
            !check_row(checker, syntax, &syntax->rows.items[i], fields, cells + i * row->width))
            return NULL;
    return type;
}

// The literal that a value comes to; it must be in range if `declared` is not NULL.
static const Node *fold_value(Checker *checker, const Node *node, const Type *declared) {
    Node *folded = new_node(&(Scope){.checker = checker}, NODE_LITERAL, node->place,
                            declared ? declared : node->type, NULL, 0);
    Number *value = NEW_ARRAY(checker->arena, Number, node->type->width);
    const Type *unfilled = NULL;
    if (!folded || !value || !evaluate(checker, node, value, &unfilled))
        return NULL;
    if (unfilled) {
        folded->kind = NODE_UNFILLED;
        folded->table = unfilled;
        return folded;
    }
    folded->values = value;
    return !declared || check_in_range(checker, declared, value, node->place) ? folded : NULL;
}

static const Node *fold_members(Checker *checker, const Node *set, const Type *declared) {
    Node *folded = COPY_ARRAY(checker->arena, Node, set, 1);
    const Node **members = NEW_ARRAY(checker->arena, const Node *, set->count);
    if (!folded || !members)
        return NULL;
    folded->operands = members;
    for (size_t i = 0; i < set->count; i++) {
        members[i] = fold_value(checker, set->operands[i], declared);
        if (!members[i])
            return NULL;
    }
    return folded;
}

const Node *check_constant(Checker *checker, const ConstantDeclaration *syntax) {
    Scope scope = {.checker = checker};
    const Type *declared = syntax->type ? check_type(checker, syntax->type, NULL) : NULL;
    if (syntax->type && !declared)
        return NULL;
    const Node *node = check_expression(&scope, syntax->value, declared);
    if (!node || (declared && !require_type(&scope, node, declared)))
        return NULL;
    if (node->shape == SHAPE_VALUE)
        return fold_value(checker, node, declared);
    return node->kind == NODE_SET || node->kind == NODE_RANGE
               ? fold_members(checker, node, declared)
               : node;
}

bool check_domain(Checker *checker, const Expr *expr, const Type *type, Domain *domain) {
    Scope scope = {.checker = checker};
    const Node *set = check_expression(&scope, expr, type);
    if (!set)
        return false;
    if (set->kind != NODE_SET && set->kind != NODE_RANGE)
        return task_error(checker->task, expr->place,
                          "expected a range such as 1..8, or a set such as {1, 2, 4}");
    Number *values = NEW_ARRAY(checker->arena, Number, set->count);
    if (!values || (set->count && !require_type(&scope, set, type)))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (!evaluate(checker, set->operands[i], &values[count], NULL))
            return false;
        count += set->kind == NODE_RANGE || number_is_finite(values[count]);
    }
    *domain = set->kind == NODE_RANGE ? domain_interval(values[0], values[1], false)
                                      : domain_list(values, numbers_sort_unique(values, count));
    return true;
}
