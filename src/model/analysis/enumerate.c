#include "model/analysis/enumerate.h"

#include "model/evaluate.h"

bool enumeration_init(Enumeration *enumeration, Arena *arena, const Problem *problem) {
    *enumeration = (Enumeration){problem, walk_new(arena, problem->terms),
                                 .assignment = NEW_ARRAY(arena, Number, problem->variables.count),
                                 .values = NEW_ARRAY(arena, Number, problem->terms->nodes.count)};
    return enumeration->assignment && enumeration->values;
}

bool enumeration_start(Enumeration *enumeration, size_t most) {
    const Problem *problem = enumeration->problem;
    enumeration->variables.count = 0;
    enumeration->count = 1;
    for (size_t i = 0; i < enumeration->walk.order.count; i++) {
        TermNode node = term_node(problem->terms, enumeration->walk.order.items[i]);
        if (node.op != OP_VARIABLE)
            continue;
        size_t size = domain_size(&problem->variables.items[node.variable].domain);
        if (size > most / enumeration->count ||
            !PUSH(enumeration->walk.arena, enumeration->variables, node.variable))
            return false;
        enumeration->count *= size;
    }
    return task_running(enumeration->walk.arena->task);
}

bool enumeration_visit(Enumeration *enumeration, size_t index) {
    const Problem *problem = enumeration->problem;
    for (size_t i = 0; i < enumeration->variables.count; i++) {
        size_t variable = enumeration->variables.items[i];
        const Domain *domain = &problem->variables.items[variable].domain;
        enumeration->assignment[variable] = domain_value(domain, index % domain_size(domain));
        index /= domain_size(domain);
    }
    for (size_t i = 0; i < enumeration->walk.order.count; i++) {
        Term term = enumeration->walk.order.items[i];
        TermNode node = term_node(problem->terms, term);
        if (node.op == OP_VARIABLE)
            enumeration->values[term] = enumeration->assignment[node.variable];
        else if (!evaluate_node(&node, enumeration->values, &enumeration->values[term]))
            return false;
    }
    return true;
}
