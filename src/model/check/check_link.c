// Checks `outputs to` and `runs on`. Seen from inside, a component's own ports face the other way:
// its input feeds its subcomponents, and they run on the budget that it requires.
#include "model/check/checker.h"

static const char *const port_kinds[] = {"an input",          "an output", "a required budget",
                                         "a provided budget", "a quality", "a parameter"};

static PortKind opposite(PortKind kind) {
    static const PortKind opposites[] = {PORT_OUTPUT, PORT_INPUT, PORT_PROVIDES, PORT_REQUIRES};
    return opposites[kind];
}

bool require_port(const Scope *scope, const Node *node, PortKind kind) {
    const Node *port = node;
    while (!port->component &&
           (port->kind == NODE_FIELD || port->kind == NODE_ELEMENT || port->collection))
        port = port->collection ? port->collection : port->operands[0];
    if (port->kind != NODE_PORT)
        return task_error(scope->checker->task, node->place,
                          "expected a port here: %s of a subcomponent", port_kinds[kind]);
    const Node *owner = port->operands[0];
    const PortSyntax *syntax = owner->component->ports.items[port->index].syntax;
    PortKind wanted = owner->kind == NODE_SELF ? opposite(kind) : kind;
    return syntax->kind == wanted ||
           task_error(scope->checker->task, node->place, "'%s' is %s, but %s%s must stand here",
                      syntax->name.text, port_kinds[syntax->kind], port_kinds[wanted],
                      owner->kind == NODE_SELF ? " of this component" : "");
}

static const Node *check_end(const Scope *scope, const Expr *expr, PortKind kind) {
    const Node *node = check_expression(scope, expr, NULL);
    return node && require_port(scope, node, kind) ? node : NULL;
}

bool check_link(const Scope *scope, const LinkSyntax *syntax, Statement *statement) {
    Task *task = scope->checker->task;
    bool is_data = syntax->kind == LINK_OUTPUTS_TO;
    statement->is_pool = syntax->kind == LINK_RUNS_ON_ANY;
    statement->node = check_end(scope, syntax->left, is_data ? PORT_OUTPUT : PORT_REQUIRES);
    for (size_t i = 0; statement->node && i < syntax->right.count; i++) {
        const Node *right =
            check_end(scope, syntax->right.items[i], is_data ? PORT_INPUT : PORT_PROVIDES);
        if (!right || !require_type(scope, right, statement->node->type))
            return false;
        if (syntax->kind == LINK_RUNS_ON && right->shape != SHAPE_VALUE)
            return task_error(
                task, right->place,
                "these are several providers; write 'runs on any' to have one picked");
        if (!types_ordered_alike(right->type, statement->node->type))
            task_warn(task, right->place,
                      "%s and %s are ordered differently; the link uses the order of the %s",
                      statement->node->type->name, right->type->name,
                      is_data ? "output" : "provider");
        if (!PUSH(scope->checker->arena, statement->right, right))
            return false;
    }
    return statement->node != NULL;
}
