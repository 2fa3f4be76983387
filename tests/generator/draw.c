// Draws components from the inside out. Each has free ports, ports that its parent sets, parts,
// and then ports and constraints that read those.
#include "generator/draw.h"

enum { INPUT, OUTPUT, REQUIRES, PROVIDES, QUALITY, PARAMETER };

static int draw_kind(const Drawing *drawing) {
    return chance(drawing, 65) ? QUALITY : pick(drawing, 6);
}

static Direction draw_direction(const Drawing *drawing) {
    return chance(drawing, 8) ? BETTER_NEITHER : (Direction)pick(drawing, 2);
}

static PortPlan *add_port(Drawing *drawing, ComponentPlan *component, PortRule rule,
                          PortSort sort) {
    PortPlan *port = &component->ports[component->port_count++];
    *port = (PortPlan){draw_kind(drawing), sort, .rule = rule};
    port->direction = draw_direction(drawing);
    return port;
}

static void draw_inputs(Drawing *drawing, ComponentPlan *component, int free_ports, bool is_main) {
    for (int i = 0; i < free_ports; i++) {
        bool two_or_top = chance(drawing, 4);
        PortSort sort = two_or_top            ? SORT_NATURAL
                        : chance(drawing, 45) ? SORT_SMALL
                                              : (PortSort)pick(drawing, SORT_INTEGER);
        add_port(drawing, component, two_or_top ? PORT_TWO_OR_TOP : PORT_FREE, sort)
            ->may_be_infinite = two_or_top;
    }
    if (!is_main && chance(drawing, 40))
        add_port(drawing, component, PORT_SET, chance(drawing, 70) ? SORT_REAL : SORT_NATURAL)
            ->may_be_infinite = true;
    drawing->ports = component->port_count;
}

static void draw_settings(const Drawing *drawing, PartPlan *part) {
    const ComponentPlan *inner = &drawing->blueprint->components[part->component];
    for (int i = 0; i < inner->port_count; i++) {
        if (inner->ports[i].rule != PORT_SET)
            continue;
        const Formula *row =
            part->over_rows ? add_formula(drawing, (Formula){DO_ROW, .sort = SORT_ROW}) : NULL;
        part->settings[i] =
            row ? add_formula(drawing, (Formula){DO_CELL, SORT_REAL, .field = pick(drawing, 2),
                                                 .operands = {row}})
            : chance(drawing, 70) ? draw_constant(drawing, SORT_REAL)
                                  : draw_formula(drawing, SORT_REAL, 1);
    }
}

static void draw_parts(Drawing *drawing, ComponentPlan *component, int available, int wanted) {
    while (wanted-- > 0 && component->part_count + 3 <= MOST_PARTS) {
        int form = pick(drawing, 100);
        int branches = form < 22 ? 2 + chance(drawing, 20) : 0;
        int first = component->part_count;
        for (int i = 0; i < (branches ? branches : 1); i++) {
            PartPlan *part = &component->parts[component->part_count++];
            *part =
                (PartPlan){pick(drawing, available), .first_branch = first, .branches = branches};
            part->count = form >= 22 && form < 58 ? 2 + chance(drawing, 35) : 0;
            part->over_rows = form >= 58 && form < 75;
            draw_settings(drawing, part);
        }
    }
    drawing->parts = component->part_count;
}

// The first two components need and offer a budget, so these parts make a pool.
static void draw_pool_parts(Drawing *drawing, ComponentPlan *component) {
    for (int side = 0; side < 2; side++) {
        PartPlan *part = &component->parts[component->part_count++];
        *part = (PartPlan){side, .over_rows = chance(drawing, 25)};
        part->count = part->over_rows || (side && chance(drawing, 25))
                          ? 0
                          : 2 + (!side && chance(drawing, 45));
        draw_settings(drawing, part);
    }
}

static void draw_links(const Drawing *drawing, ComponentPlan *component) {
    const ComponentPlan *components = drawing->blueprint->components;
    bool needs = false;
    bool offers = false;
    for (int i = 0; i < component->part_count; i++) {
        const PartPlan *part = &component->parts[i];
        needs |= components[part->component].need != NOTHING;
        offers |= components[part->component].offer != NOTHING && !part->branches;
        for (int j = 0; j < component->part_count; j++) {
            const PortPlan *out = &components[part->component].ports[0];
            const PortPlan *in = &components[component->parts[j].component].ports[0];
            if (out->kind == OUTPUT && in->kind == INPUT && out->sort == in->sort &&
                out->rule == PORT_FREE && in->rule == PORT_FREE && !is_array(part) &&
                !component->parts[j].branches) {
                component->feeder = i;
                component->fed = j;
            }
        }
    }
    component->has_pool = needs && offers;
}

// A number that mentions one branch.
static const Formula *draw_in_branch(const Drawing *drawing, int part) {
    const Formula *port = draw_port(drawing, part, DO_PART, SORT_REAL);
    if (!port || chance(drawing, 50))
        return port;
    Operation operation = DO_ADD + pick(drawing, 3);
    return add_formula(drawing, (Formula){operation, SORT_REAL,
                                          .operands = {port, draw_formula(drawing, SORT_REAL, 1)}});
}

static bool draw_by_branch(const Drawing *drawing, PortPlan *port, int part) {
    const PartPlan *plan = &drawing->component->parts[part];
    port->rule = PORT_BY_BRANCH;
    port->part = plan->first_branch;
    for (int i = 0; i < plan->branches; i++)
        if (!(port->formulas[i] = draw_in_branch(drawing, plan->first_branch + i)))
            return false;
    return true;
}

static void draw_for_each(const Drawing *drawing, PortPlan *port, int part) {
    Drawing inner = *drawing;
    inner.bound = part;
    port->rule = PORT_FOR_EACH;
    port->part = part;
    port->formulas[0] = draw_formula(
        &inner, port->sort == SORT_LEVEL || port->sort == SORT_BOOLEAN ? port->sort : SORT_REAL,
        chance(drawing, 30));
}

static void draw_from(const Drawing *drawing, PortPlan *port) {
    PortSort sort = port->sort == SORT_LEVEL || port->sort == SORT_BOOLEAN ? port->sort : SORT_REAL;
    const Formula *own = sort == SORT_REAL && chance(drawing, 10)
                             ? draw_port(drawing, NOTHING, DO_OWN, SORT_BOOLEAN)
                             : NULL;
    *port = (PortPlan){port->kind, port->sort, port->direction,
                       .rule = own ? PORT_BY_CASES : PORT_FROM};
    port->formulas[0] = own ? own : draw_formula(drawing, sort, 1 + pick(drawing, 2));
    for (int i = 1; own && i < 3; i++)
        port->formulas[i] = draw_formula(drawing, sort, 1);
}

static void draw_derived(Drawing *drawing, ComponentPlan *component, bool is_main) {
    static const PortSort sorts[] = {SORT_INTEGER, SORT_NATURAL, SORT_LEVEL,
                                     SORT_LEVEL,   SORT_BOOLEAN, SORT_SMALL};
    PortSort sort = chance(drawing, 72) ? SORT_REAL : sorts[pick(drawing, COUNT_OF(sorts))];
    PortPlan *port = add_port(drawing, component, PORT_FROM, sort);
    int part = component->part_count && chance(drawing, 65) ? pick(drawing, component->part_count)
                                                            : NOTHING;
    if (part != NOTHING && is_main && is_array(&component->parts[part]))
        draw_for_each(drawing, port, part);
    else if (part == NOTHING || !component->parts[part].branches || sort == SORT_LEVEL ||
             sort == SORT_BOOLEAN || !draw_by_branch(drawing, port, part))
        draw_from(drawing, port);
    for (int i = 0; i < 3; i++)
        port->may_be_infinite |= port->formulas[i] && port->formulas[i]->may_be_infinite;
    drawing->ports = component->port_count;
}

// Needs are finite, and offers are a little larger than they are.
static const Formula *draw_amount(const Drawing *drawing, bool is_offer) {
    const Formula *amount = draw_formula(drawing, SORT_REAL, chance(drawing, 30));
    if (amount->may_be_infinite && !is_offer)
        amount = add_formula(
            drawing, (Formula){DO_CONSTANT, SORT_REAL, .constant = {1 + pick(drawing, 2), 1}});
    const Formula *extra = add_formula(
        drawing, (Formula){DO_CONSTANT, SORT_REAL, .constant = {1 + pick(drawing, 3), 1}});
    return is_offer
               ? add_formula(drawing, (Formula){DO_ADD, SORT_REAL, .operands = {amount, extra}})
               : amount;
}

static int draw_budget(Drawing *drawing, ComponentPlan *component, bool is_offer) {
    const Blueprint *blueprint = drawing->blueprint;
    PortPlan *port = add_port(drawing, component, PORT_FROM, SORT_BUDGET);
    port->kind = is_offer ? PROVIDES : REQUIRES;
    port->formulas[0] = draw_amount(drawing, is_offer);
    port->formulas[1] =
        blueprint->budget_field == SORT_LEVEL
            ? draw_formula(drawing, SORT_LEVEL, pick(drawing, 2))
            : draw_amount(drawing, is_offer == (blueprint->budget_direction == BETTER_HIGHER));
    port->may_be_infinite =
        port->formulas[0]->may_be_infinite || port->formulas[1]->may_be_infinite;
    drawing->ports = component->port_count;
    return component->port_count - 1;
}

static void draw_rule(const Drawing *drawing, ComponentPlan *component) {
    Rule *rule = &component->rules[component->rule_count++];
    int part = component->part_count && chance(drawing, 30) ? pick(drawing, component->part_count)
                                                            : NOTHING;
    const Formula *mention =
        part != NOTHING && component->parts[part].branches ? draw_in_branch(drawing, part) : NULL;
    *rule = (Rule){draw_formula(drawing, mention ? SORT_REAL : SORT_BOOLEAN, 2),
                   mention ? part : NOTHING};
    int side = pick(drawing, 2);
    if (mention)
        rule->formula =
            add_formula(drawing, (Formula){DO_AT_MOST, SORT_BOOLEAN,
                                           .operands = {side ? mention : rule->formula,
                                                        side ? rule->formula : mention}});
}

static void draw_component(Random *random, Blueprint *blueprint, int index, bool pooled) {
    ComponentPlan *component = &blueprint->components[index];
    *component =
        (ComponentPlan){.need = NOTHING, .offer = NOTHING, .feeder = NOTHING, .fed = NOTHING};
    Drawing drawing = {random, blueprint, component, .bound = NOTHING};
    bool is_main = index == blueprint->component_count - 1;
    bool is_leaf = index < 2;
    bool is_provider = pooled && index == 1;
    draw_inputs(&drawing, component,
                is_provider ? chance(&drawing, 45) : is_leaf + chance(&drawing, is_leaf ? 25 : 20),
                is_main);
    if (is_leaf && !pooled && chance(&drawing, 30))
        component->ports[0] = (PortPlan){
            index ? INPUT : OUTPUT, SORT_SMALL + (blueprint->label_count == 4 ? SORT_LEVEL : 0),
            draw_direction(&drawing), .rule = PORT_FREE};
    if (is_main && pooled)
        draw_pool_parts(&drawing, component);
    if (!is_leaf)
        draw_parts(&drawing, component, index,
                   is_main && pooled ? chance(&drawing, 25)
                                     : 1 + chance(&drawing, is_main ? 65 : 30));
    draw_links(&drawing, component);
    for (int i = 1 + is_main + chance(&drawing, 50); i > 0; i--)
        draw_derived(&drawing, component, is_main);
    if (pooled && is_leaf)
        *(index ? &component->offer : &component->need) = draw_budget(&drawing, component, index);
    for (int i = 0; i < MOST_RULES; i++)
        if (chance(&drawing, is_main ? 25 : 7))
            draw_rule(&drawing, component);
}

void draw_blueprint(Random *random, Blueprint *blueprint) {
    *blueprint = (Blueprint){0};
    Drawing drawing = {random, blueprint, .bound = NOTHING};
    blueprint->label_count = 3 + pick(&drawing, 2);
    blueprint->row_count = 2 + chance(&drawing, 30);
    blueprint->component_count = 3 + (chance(&drawing, 40) ? 1 + chance(&drawing, 25) : 0);
    blueprint->budget_field = chance(&drawing, 25) ? SORT_LEVEL : SORT_NATURAL;
    blueprint->budget_direction = (Direction)pick(&drawing, 2);
    bool upwards = chance(&drawing, 50);
    for (int a = 0; a < blueprint->label_count; a++)
        for (int b = a + 1; b < blueprint->label_count; b++)
            blueprint->below[upwards ? a : b][upwards ? b : a] = chance(&drawing, 45);
    for (int row = 0; row < blueprint->row_count; row++) {
        blueprint->copies[row] = 1 + (!row && chance(&drawing, 50));
        blueprint->cells[row][0] = (Ratio){pick(&drawing, 4), 1};
        blueprint->cells[row][1] =
            chance(&drawing, 20) ? (Ratio){1, 0} : ratio(pick(&drawing, 8), 2);
    }
    bool pooled = chance(&drawing, 45);
    for (int i = 0; i < blueprint->component_count; i++)
        draw_component(random, blueprint, i, pooled);
}
