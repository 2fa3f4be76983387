// Draws formulas. `=` stands only between finite values, so that top reaches a port only through
// the equality that defines it, and the naive solver can evaluate ports in one pass.
#include "generator/draw.h"

const Formula *add_formula(const Drawing *drawing, Formula formula) {
    Blueprint *blueprint = drawing->blueprint;
    assert_true(blueprint->node_count < MOST_NODES);
    for (int i = 0; i < 3; i++)
        formula.may_be_infinite |= formula.operands[i] && formula.operands[i]->may_be_infinite;
    blueprint->nodes[blueprint->node_count] = formula;
    return &blueprint->nodes[blueprint->node_count++];
}

const Formula *draw_constant(const Drawing *drawing, PortSort sort) {
    Ratio value = {pick(drawing, sort == SORT_BOOLEAN ? 2
                                 : sort == SORT_LEVEL ? drawing->blueprint->label_count
                                                      : 5),
                   1};
    if (sort != SORT_BOOLEAN && chance(drawing, 4))
        value = (Ratio){chance(drawing, 70) ? 1 : -1, 0};
    else if (sort == SORT_REAL && chance(drawing, 15))
        value = ratio(pick(drawing, 9) - 3, 2);
    return add_formula(drawing, (Formula){DO_CONSTANT, sort, value, .may_be_infinite = !value.den});
}

static PortSort field_sort(const Blueprint *blueprint, const PortPlan *port, int field) {
    PortSort sort = port->sort == SORT_BUDGET && field ? blueprint->budget_field : port->sort;
    return sort == SORT_BOOLEAN || sort == SORT_LEVEL || sort == SORT_ROW ? sort : SORT_REAL;
}

const Formula *draw_port(const Drawing *drawing, int part, Operation operation, PortSort sort) {
    const Blueprint *blueprint = drawing->blueprint;
    const ComponentPlan *owner =
        part == NOTHING ? drawing->component
                        : &blueprint->components[drawing->component->parts[part].component];
    int count = part == NOTHING ? drawing->ports : owner->port_count;
    int start = count ? pick(drawing, count) : 0;
    for (int step = 0; step < count; step++) {
        const PortPlan *port = &owner->ports[(start + step) % count];
        Formula read = {operation, .part = part, .port = (start + step) % count,
                        .field = pick(drawing, sort_width(port->sort)),
                        .may_be_infinite = port->may_be_infinite};
        read.sort = field_sort(blueprint, port, read.field);
        if (operation == DO_PART && is_array(&drawing->component->parts[part]))
            read.element =
                pick(drawing, element_count(blueprint, &drawing->component->parts[part]));
        if (port->rule != PORT_FOR_EACH && read.sort == sort)
            return add_formula(drawing, read);
        if (port->rule != PORT_FOR_EACH && read.sort == SORT_ROW && sort == SORT_REAL) {
            int cell = pick(drawing, 2);
            return add_formula(drawing, (Formula){DO_CELL, SORT_REAL, .field = cell,
                                                  .operands = {add_formula(drawing, read)},
                                                  .may_be_infinite = cell});
        }
    }
    return NULL;
}

const Formula *draw_aggregate(const Drawing *drawing, Operation operation, int depth) {
    int start = drawing->parts ? pick(drawing, drawing->parts) : 0;
    for (int step = 0; drawing->bound == NOTHING && step < drawing->parts; step++) {
        Drawing inner = *drawing;
        inner.bound = (start + step) % drawing->parts;
        if (!is_array(&drawing->component->parts[inner.bound]))
            continue;
        Formula aggregate = {operation, operation >= DO_ALL ? SORT_BOOLEAN : SORT_REAL,
                             .part = inner.bound};
        aggregate.operands[0] =
            draw_formula(&inner, operation >= DO_COUNT ? SORT_BOOLEAN : SORT_REAL,
                         operation >= DO_COUNT ? 1 : depth);
        aggregate.operands[1] = chance(drawing, 15) ? draw_formula(&inner, SORT_BOOLEAN, 1) : NULL;
        aggregate.may_be_infinite =
            aggregate.operands[1] && (operation == DO_LEAST || operation == DO_MOST);
        return add_formula(drawing, aggregate);
    }
    return NULL;
}

// What a part gives to a formula: mostly an aggregate for an array, so that it stays symmetric.
static const Formula *draw_from_part(const Drawing *drawing, int part, PortSort sort) {
    const PartPlan *plan = &drawing->component->parts[part];
    const ComponentPlan *inner = &drawing->blueprint->components[plan->component];
    if (plan->branches)
        return sort == SORT_BOOLEAN ? add_formula(drawing, (Formula){DO_CHOSEN, sort, .part = part})
                                    : NULL;
    if (drawing->component->has_pool && inner->offer != NOTHING && sort == SORT_REAL &&
        chance(drawing, 12))
        return add_formula(
            drawing,
            (Formula){DO_REMAINING, sort, .part = part, .port = inner->offer,
                      .may_be_infinite = true,
                      .element = drawing->bound == part
                                     ? NOTHING
                                     : pick(drawing, element_count(drawing->blueprint, plan))});
    if (drawing->bound == part)
        return draw_port(drawing, part, DO_BOUND, sort);
    if (!is_array(plan) || chance(drawing, 10))
        return draw_port(drawing, part, DO_PART, sort);
    return sort == SORT_REAL
               ? draw_aggregate(drawing, chance(drawing, 55) ? DO_SUM : DO_LEAST + pick(drawing, 3),
                                pick(drawing, 2))
               : NULL;
}

static const Formula *draw_leaf(const Drawing *drawing, PortSort sort) {
    for (int attempt = 0; attempt < 3; attempt++) {
        int part = drawing->bound != NOTHING && chance(drawing, 92) ? drawing->bound
                   : drawing->parts && chance(drawing, 80)          ? pick(drawing, drawing->parts)
                                                                    : NOTHING;
        const Formula *leaf = part == NOTHING ? draw_port(drawing, NOTHING, DO_OWN, sort)
                                              : draw_from_part(drawing, part, sort);
        if (leaf)
            return leaf;
    }
    return draw_constant(drawing, sort);
}

static const Formula *draw_binary(const Drawing *drawing, Operation operation, PortSort result,
                                  PortSort sort, int depth) {
    Formula formula = {operation, .sort = result};
    int constant = chance(drawing, 55) ? chance(drawing, 70) : NOTHING;
    for (int i = 0; i < 2; i++)
        formula.operands[i] = i == constant && sort != SORT_BOOLEAN
                                  ? draw_constant(drawing, sort)
                                  : draw_formula(drawing, sort, depth - 1);
    if (operation == DO_EQUAL &&
        (formula.operands[0]->may_be_infinite || formula.operands[1]->may_be_infinite))
        formula.operation = DO_AT_MOST;
    return add_formula(drawing, formula);
}

static const Formula *draw_condition(const Drawing *drawing, int depth) {
    int kind = pick(drawing, 100);
    const Formula *quantified =
        kind < 12 ? draw_aggregate(drawing, DO_ALL + pick(drawing, 2), 1) : NULL;
    if (quantified)
        return quantified;
    if (kind < 20)
        return add_formula(drawing,
                           (Formula){DO_NOT, SORT_BOOLEAN,
                                     .operands = {draw_formula(drawing, SORT_BOOLEAN, depth - 1)}});
    if (kind < 40 && depth > 1)
        return draw_binary(drawing, DO_AND + pick(drawing, 3), SORT_BOOLEAN, SORT_BOOLEAN, depth);
    return draw_binary(drawing, chance(drawing, 50) ? DO_AT_MOST : DO_LESS + pick(drawing, 3),
                       SORT_BOOLEAN, kind < 50 ? SORT_LEVEL : SORT_REAL, depth);
}

const Formula *draw_formula(const Drawing *drawing, PortSort sort, int depth) {
    if (depth <= 0 || chance(drawing, 15) || drawing->blueprint->node_count > MOST_NODES / 2)
        return draw_leaf(drawing, sort);
    if (sort == SORT_BOOLEAN)
        return draw_condition(drawing, depth);
    int kind = pick(drawing, 100);
    if (sort == SORT_LEVEL || kind < 15) {
        Formula choice = {DO_IF, sort, .operands = {draw_formula(drawing, SORT_BOOLEAN, 1)}};
        for (int i = 1; i < 3; i++)
            choice.operands[i] = chance(drawing, 40) ? draw_constant(drawing, sort)
                                                     : draw_formula(drawing, sort, depth - 1);
        return add_formula(drawing, choice);
    }
    if (kind < 22) {
        Operation operation = DO_FLOOR + pick(drawing, 4);
        return add_formula(
            drawing,
            (Formula){operation, sort, .operands = {draw_formula(drawing, sort, depth - 1)}});
    }
    Operation operation = kind < 65   ? DO_ADD + pick(drawing, 2)
                          : kind < 92 ? DO_MULTIPLY + pick(drawing, 4)
                                      : DO_MIN + pick(drawing, 2);
    return draw_binary(drawing, operation, sort, sort, depth);
}
