// Turns an instance's statements into constraints, each guarded by the branches that it needs.
#include "model/instantiate/draft.h"
#include "model/order.h"

Expansion *expansion_in(Draft *draft, size_t instance) {
    draft->expansion.instance = instance;
    draft->expansion.bindings = NULL;
    draft->expansion.carrying = false;
    return &draft->expansion;
}

Term statement_guard(Draft *draft, size_t instance, const Statement *statement) {
    const Instance *scope = &draft->problem->instances.items[instance];
    Term guard = scope->present;
    for (size_t i = 0; i < statement->branches.count; i++) {
        const Part *branch = &scope->component->parts.items[statement->branches.items[i]];
        guard = term_binary(draft->terms, OP_AND, guard, branch_is_chosen(draft, instance, branch));
    }
    return guard;
}

// A statement on its way to being constraints.
typedef struct {
    Draft *draft;
    Expansion *expansion;
    Origin origin;
    Term guard;
} Stating;

static void require(const Stating *stating, Term formula, Place place) {
    Origin origin = {stating->origin.cause, place, stating->origin.instance};
    problem_require(stating->draft->problem,
                    stating->guard == TERM_TRUE
                        ? formula
                        : term_implies(stating->draft->terms, stating->guard, formula),
                    origin);
}

// Each conjunct keeps its own place, so that a message can point at it. False if it cannot hold.
static bool state_formula(const Stating *stating, const Node *node) {
    if (node->kind == NODE_CONNECTIVE && node->op == OP_AND)
        return state_formula(stating, node->operands[0]) &&
               state_formula(stating, node->operands[1]);
    Term holds = expand_formula(stating->expansion, node).holds;
    require(stating, holds, node->place);
    return holds != TERM_FALSE;
}

static void state_for_each(const Stating *stating, const Statement *statement) {
    Expansion *expansion = stating->expansion;
    const Component *component =
        stating->draft->problem->instances.items[expansion->instance].component;
    const Layout *layout = &stating->draft->layouts.items[expansion->instance];
    const Port *port = statement->port;
    const Part *part = statement->part;
    const Elements *array = port ? &layout->ports[port - component->ports.items]
                                 : &layout->parts[part - component->parts.items];
    for (size_t i = 0; i < array->elements.count && task_running(stating->draft->task); i++) {
        const Element *element = &array->elements.items[i];
        Binding binder = {NULL, port ? &port->syntax->repeat : &part->syntax->repeat,
                          element->binder};
        Binding subject = {&binder, port ? (const void *)port->syntax : part->syntax,
                           element_item(expansion, port ? port->type : NULL, element)};
        expansion->bindings = &subject;
        state_formula(stating, statement->node);
        expansion->bindings = NULL;
    }
}

// The paper's producer-consumer constraint. Where the order is equality, it is an equality.
static void state_feed(const Stating *stating, const Type *type, Item output, Item input) {
    const Term *given = value_scalars(&output.value);
    const Term *taken = value_scalars(&input.value);
    require(stating, type_order_term(stating->draft->terms, type, taken, given),
            stating->origin.place);
    for (size_t i = 0; i < type->order_count; i++)
        if (type->orders[i].kind == ORDER_EQUAL)
            carry(stating->expansion, taken[type->orders[i].first], given[type->orders[i].first]);
}

static void state_outputs_to(const Stating *stating, const Statement *link) {
    Expansion *expansion = stating->expansion;
    bool ok = push_items(expansion, link->node);
    size_t outputs = expansion->items.count;
    ok = ok && push_items(expansion, link->right.items[0]);
    for (size_t output = 0; ok && output < outputs; output++)
        for (size_t input = outputs;
             input < expansion->items.count && expansion_step(expansion, link->node, 1); input++)
            state_feed(stating, link->node->type, expansion->items.items[output],
                       expansion->items.items[input]);
    expansion->items.count = 0;
}

static void state(Draft *draft, size_t instance, const Statement *statement) {
    Stating stating = {draft,
                       expansion_in(draft, instance),
                       {statement->cause, statement->place, instance},
                       statement_guard(draft, instance, statement)};
    size_t first_carrier = draft->carriers.count;
    stating.expansion->carrying = draft->uses_infinity;
    if (statement->cause == CAUSE_OUTPUTS_TO)
        state_outputs_to(&stating, statement);
    else if (statement->port || statement->part)
        state_for_each(&stating, statement);
    else
        state_formula(&stating, statement->node);
    restrict_carriers(stating.expansion, first_carrier, stating.guard);
    for (size_t i = first_carrier; i < draft->carriers.count; i++)
        draft->carriers.items[i].cause = statement->cause;
}

bool state_instance(Draft *draft, size_t instance, const Statement *const *extra,
                    size_t extra_count) {
    const Component *component = draft->problem->instances.items[instance].component;
    if (!share_budgets(draft, instance))
        return false;
    for (size_t i = 0; i < component->statements.count; i++)
        if (component->statements.items[i]->cause != CAUSE_RUNS_ON)
            state(draft, instance, component->statements.items[i]);
    for (size_t i = 0; i < extra_count; i++)
        state(draft, instance, extra[i]);
    return task_running(draft->task);
}
