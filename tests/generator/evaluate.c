// Evaluates a blueprint's formulas directly, in three-valued logic.
#include "generator/unit.h"

static const Ratio no_value = {0, 0};

bool is_chosen(const Unit *unit, int part) {
    const PartPlan *plan = &unit->plan->parts[part];
    return !plan->branches || unit->branches[plan->first_branch] == part - plan->first_branch;
}

bool level_at_most(const Blueprint *blueprint, Ratio a, Ratio b) {
    if (!ratio_compare(a, b) || !a.den || !b.den)
        return ratio_compare(a, b) <= 0;
    for (int next = 0; next < blueprint->label_count; next++)
        if (blueprint->below[a.num][next] && level_at_most(blueprint, (Ratio){next, 1}, b))
            return true;
    return false;
}

static Ratio connect(Operation operation, Ratio a, Ratio b) {
    a = operation == DO_IMPLIES ? ratio_apply(DO_NOT, a, a) : a;
    bool decisive = operation != DO_AND;
    if ((has_value(a) && is_true(a) == decisive) || (has_value(b) && is_true(b) == decisive))
        return (Ratio){decisive, 1};
    return has_value(a) && has_value(b) ? (Ratio){!decisive, 1} : no_value;
}

static Ratio aggregate(const Unit *unit, const Formula *formula) {
    static const Ratio neutrals[] = {{0, 1}, {1, 0}, {-1, 0}, {0, 1}, {1, 1}, {0, 1}};
    static const Operation combinations[] = {DO_ADD, DO_MIN, DO_MAX, DO_ADD, DO_AND, DO_OR};
    Operation combination = combinations[formula->operation - DO_SUM];
    Ratio total = neutrals[formula->operation - DO_SUM];
    for (int i = 0; i < element_count(unit->blueprint, &unit->plan->parts[formula->part]); i++) {
        const Unit *element = unit->parts[formula->part][i];
        Ratio value = evaluate_formula(unit, element, formula->operands[0]);
        Ratio counted = formula->operands[1] ? evaluate_formula(unit, element, formula->operands[1])
                                             : (Ratio){1, 1};
        if (formula->operation >= DO_ALL)
            total = connect(
                combination, total,
                connect(formula->operation == DO_ALL ? DO_IMPLIES : DO_AND, counted, value));
        else if (!has_value(counted))
            return no_value;
        else if (is_true(counted))
            total = ratio_apply(combination, total, value);
    }
    return total;
}

static Ratio read_port(const Unit *unit, const Unit *element, const Formula *formula) {
    const Unit *owner = formula->operation == DO_OWN ? unit
                        : formula->operation == DO_BOUND || formula->element == NOTHING
                            ? element
                            : unit->parts[formula->part][formula->element];
    Ratio value = owner->values[formula->port][formula->field];
    return formula->operation == DO_REMAINING ? ratio_apply(DO_SUBTRACT, value, owner->loads[0])
                                              : value;
}

static Ratio operate(const Unit *unit, const Unit *element, const Formula *formula) {
    Operation operation = formula->operation;
    Ratio a = evaluate_formula(unit, element, formula->operands[0]);
    if (operation == DO_CELL)
        return unit->blueprint->cells[a.num][formula->field];
    if (operation == DO_IF)
        return has_value(a) ? evaluate_formula(unit, element, formula->operands[is_true(a) ? 1 : 2])
                            : no_value;
    Ratio b = operation >= DO_ADD ? evaluate_formula(unit, element, formula->operands[1]) : a;
    if (operation >= DO_AND && operation <= DO_IMPLIES)
        return connect(operation, a, b);
    if (formula->operands[0]->sort == SORT_LEVEL &&
        (operation == DO_AT_MOST || operation == DO_LESS) && has_value(a) && has_value(b))
        return (Ratio){level_at_most(unit->blueprint, a, b) &&
                           (operation == DO_AT_MOST || ratio_compare(a, b)),
                       1};
    return ratio_apply(operation, a, b);
}

Ratio evaluate_formula(const Unit *unit, const Unit *element, const Formula *formula) {
    switch (formula->operation) {
    case DO_CONSTANT:
        return formula->constant;
    case DO_OWN:
    case DO_PART:
    case DO_BOUND:
    case DO_REMAINING:
        return read_port(unit, element, formula);
    case DO_ROW:
        return (Ratio){element->row, 1};
    case DO_CHOSEN:
        return (Ratio){is_chosen(unit, formula->part), 1};
    default:
        return formula->operation >= DO_SUM && formula->operation <= DO_ANY
                   ? aggregate(unit, formula)
                   : operate(unit, element, formula);
    }
}
