// Finds the equalities with a variable alone on one side, from which that variable can be solved.
// A variable that may be infinite takes them from the carriers only: any other equality could give
// it an infinite value that nothing supports.
#include "model/instantiate/draft.h"

#include <stdlib.h>

enum { LONGEST_CLAUSE = 4 };

Term guard_beyond(Terms *terms, Term guard, Term known) {
    if (guard == TERM_TRUE || guard == known)
        return TERM_TRUE;
    TermNode all = term_node(terms, guard);
    TermNode given = term_node(terms, known);
    size_t count = all.op == OP_AND ? all.count : 1;
    Term rest = TERM_TRUE;
    for (size_t i = 0; i < count; i++) {
        Term conjunct = all.op == OP_AND ? all.operands[i] : guard;
        if (conjunct != known &&
            !(given.op == OP_AND &&
              bsearch(&conjunct, given.operands, given.count, sizeof(Term), term_compare)))
            rest = term_binary(terms, OP_AND, rest, conjunct);
    }
    return rest;
}

static bool may_solve(const Draft *draft, Cause cause) {
    Reduction reduction = draft->question->reduction;
    return reduction == REDUCE_ALL ||
           (reduction == REDUCE_DEFINITIONS &&
            (cause == CAUSE_FROM || cause == CAUSE_BRACES || cause == CAUSE_OUTPUTS_TO));
}

static void add_sides(Draft *draft, Equations *equations, Term guard, TermNode equality,
                      size_t constraint) {
    for (size_t side = 0; side < 2; side++) {
        TermNode node = term_node(draft->terms, equality.operands[side]);
        // A host stays a variable, because its pool names it.
        if (node.op == OP_VARIABLE &&
            draft->problem->slots.items[node.variable].kind != SLOT_HOST &&
            !may_be_infinite(&draft->problem->variables.items[node.variable]))
            PUSH(draft->scratch, *equations,
                 (Equation){node.variable, guard, equality.operands[!side], constraint});
    }
}

// In a clause, each equality holds where all the other operands fail.
static void add_clause(Draft *draft, Equations *equations, TermNode clause, size_t constraint) {
    Terms *terms = draft->terms;
    for (uint32_t i = 0; i < clause.count; i++) {
        if (term_op(terms, clause.operands[i]) != OP_EQUAL)
            continue;
        Term guard = TERM_TRUE;
        for (uint32_t j = 0; j < clause.count; j++)
            if (j != i)
                guard = term_binary(terms, OP_AND, guard, term_not(terms, clause.operands[j]));
        add_sides(draft, equations, guard, term_node(terms, clause.operands[i]), constraint);
    }
}

bool list_equations(Draft *draft, Equations *equations) {
    const Problem *problem = draft->problem;
    equations->count = 0;
    for (size_t i = 0; i < problem->constraints.count; i++) {
        TermNode node = term_node(draft->terms, problem->constraints.items[i].formula);
        if (!may_solve(draft, problem->constraints.items[i].origin.cause))
            continue;
        if (node.op == OP_EQUAL)
            add_sides(draft, equations, TERM_TRUE, node, i);
        else if (node.op == OP_OR && node.count <= LONGEST_CLAUSE)
            add_clause(draft, equations, node, i);
    }
    for (size_t i = 0; i < draft->carriers.count; i++) {
        Carrier carrier = draft->carriers.items[i];
        size_t variable = term_node(draft->terms, carrier.target).variable;
        if (may_solve(draft, carrier.cause) && may_be_infinite(&problem->variables.items[variable]))
            PUSH(draft->scratch, *equations,
                 (Equation){variable, carrier.condition, carrier.source, NONE});
    }
    return task_running(draft->task);
}
