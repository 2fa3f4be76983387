// Finds a blueprint's front with no optimisation at all: every decision takes every value, and
// every feasible point is compared with every other.
#include "generator/unit.h"

#include <string.h>

enum {
    MOST_CONFIGURATIONS = 3000,
    MOST_DECISIONS = 32,
    MOST_PROVIDERS = MOST_PARTS * MOST_ELEMENTS
};

typedef struct {
    Arena *arena;
    const Blueprint *blueprint;
    int *decisions[MOST_DECISIONS];
    int sizes[MOST_DECISIONS];
    int decision_count;
    long configurations;
} Space;

static void add_decision(Space *space, int *decision, int size) {
    if (size < 2 || space->configurations > MOST_CONFIGURATIONS)
        return;
    space->configurations *= size;
    space->decisions[space->decision_count] = decision;
    space->sizes[space->decision_count++] = size;
}

static int list_providers(const Unit *unit, Unit **providers) {
    int count = 0;
    for (int part = 0; part < unit->plan->part_count; part++)
        for (int i = 0; i < element_count(unit->blueprint, &unit->plan->parts[part]); i++)
            if (unit->parts[part][i]->plan->offer != NOTHING && !unit->plan->parts[part].branches)
                providers[count++] = unit->parts[part][i];
    return count;
}

static int row_of(const Blueprint *blueprint, int element) {
    int row = 0;
    while (row + 1 < blueprint->row_count && element >= blueprint->copies[row])
        element -= blueprint->copies[row++];
    return row;
}

static Unit *build(Space *space, int component) {
    const Blueprint *blueprint = space->blueprint;
    const int sizes[] = {3, 3, 2, blueprint->label_count, blueprint->row_count, 4};
    Unit *unit = NEW(space->arena, Unit);
    const ComponentPlan *plan = &blueprint->components[component];
    *unit = (Unit){blueprint, .plan = plan};
    for (int i = 0; i < plan->port_count; i++)
        if (plan->ports[i].rule <= PORT_TWO_OR_TOP)
            add_decision(space, &unit->picks[i],
                         plan->ports[i].rule == PORT_FREE ? sizes[plan->ports[i].sort] : 2);
    for (int part = 0; part < plan->part_count; part++) {
        if (plan->parts[part].first_branch == part)
            add_decision(space, &unit->branches[part], plan->parts[part].branches);
        for (int i = 0; i < element_count(blueprint, &plan->parts[part]); i++) {
            unit->parts[part][i] = build(space, plan->parts[part].component);
            unit->parts[part][i]->row = row_of(blueprint, i);
        }
    }
    Unit *providers[MOST_PROVIDERS];
    for (int part = 0; plan->has_pool && part < plan->part_count; part++)
        for (int i = 0; i < element_count(blueprint, &plan->parts[part]); i++)
            if (unit->parts[part][i]->plan->need != NOTHING)
                add_decision(space, &unit->parts[part][i]->host, list_providers(unit, providers));
    return unit;
}

static bool in_range(PortSort sort, Ratio value) {
    if (!value.den || sort == SORT_REAL || sort == SORT_BUDGET || sort == SORT_HALVES)
        return has_value(value);
    return value.den == 1 && (sort == SORT_INTEGER || value.num >= 0) &&
           (sort != SORT_SMALL || value.num <= 2);
}

static void set_free_port(Unit *unit, int index) {
    static const Ratio halves[] = {{1, 2}, {1, 1}, {5, 2}};
    const PortPlan *port = &unit->plan->ports[index];
    int pick = unit->picks[index];
    unit->values[index][0] = port->rule == PORT_TWO_OR_TOP ? (pick ? (Ratio){1, 0} : (Ratio){2, 1})
                             : port->sort == SORT_HALVES
                                 ? halves[pick]
                                 : (Ratio){port->sort == SORT_VERSION ? pick / 2 : pick, 1};
    unit->values[index][1] = (Ratio){pick % 2, 1};
}

static int value_count(const Unit *unit, const PortPlan *port) {
    return port->rule == PORT_FOR_EACH
               ? element_count(unit->blueprint, &unit->plan->parts[port->part])
               : sort_width(port->sort);
}

static bool derive_port(Unit *unit, int index) {
    const PortPlan *port = &unit->plan->ports[index];
    for (int i = 0; i < value_count(unit, port); i++) {
        int which = port->rule == PORT_FROM        ? i
                    : port->rule == PORT_BY_BRANCH ? unit->branches[port->part]
                                                   : 0;
        if (port->rule == PORT_BY_CASES)
            which = is_true(evaluate_formula(unit, NULL, port->formulas[0])) ? 1 : 2;
        unit->values[index][i] =
            evaluate_formula(unit, port->rule == PORT_FOR_EACH ? unit->parts[port->part][i] : NULL,
                             port->formulas[which]);
        if (!in_range(port->sort == SORT_BUDGET && i ? unit->blueprint->budget_field : port->sort,
                      unit->values[index][i]))
            return false;
    }
    return true;
}

bool factor_at_most(const Blueprint *blueprint, Factor factor, const Ratio *a, const Ratio *b) {
    const Ratio *lower = (factor.reversed ? b : a) + factor.first;
    const Ratio *higher = (factor.reversed ? a : b) + factor.first;
    int order = ratio_compare(*lower, *higher);
    if (factor.sort == SORT_LEVEL)
        return level_at_most(blueprint, *lower, *higher);
    if (factor.sort == SORT_VERSION)
        return order ? order < 0 : ratio_compare(lower[1], higher[1]) <= 0;
    if (factor.sort == SORT_ROW)
        return !order;
    return !order || (factor.sort == SORT_BOOLEAN
                          ? order < 0
                          : factor.direction == (order < 0 ? BETTER_HIGHER : BETTER_LOWER));
}

static bool pool_holds(Unit *unit) {
    const Blueprint *blueprint = unit->blueprint;
    Factor second = {blueprint->budget_field, blueprint->budget_direction, .first = 1};
    int consumed = 1 + (second.sort == SORT_NATURAL && second.direction == BETTER_HIGHER);
    Unit *providers[MOST_PROVIDERS];
    int count = list_providers(unit, providers);
    bool linked = false;
    for (int i = 0; i < count; i++)
        providers[i]->loads[0] = providers[i]->loads[1] = (Ratio){0, 1};
    for (int part = 0; part < unit->plan->part_count; part++) {
        for (int i = 0;
             is_chosen(unit, part) && i < element_count(blueprint, &unit->plan->parts[part]); i++) {
            const Unit *consumer = unit->parts[part][i];
            if (consumer->plan->need == NOTHING)
                continue;
            Unit *provider = providers[consumer->host];
            const Ratio *need = consumer->values[consumer->plan->need];
            linked = true;
            for (int field = 0; field < consumed; field++)
                provider->loads[field] = ratio_apply(DO_ADD, provider->loads[field], need[field]);
            if (consumed == 1 &&
                !factor_at_most(blueprint, second, need, provider->values[provider->plan->offer]))
                return false;
        }
    }
    for (int i = 0; linked && i < count * consumed; i++)
        if (ratio_compare(providers[i / consumed]->loads[i % consumed],
                          providers[i / consumed]
                              ->values[providers[i / consumed]->plan->offer][i % consumed]) > 0)
            return false;
    return true;
}

static bool feed_holds(const Unit *unit) {
    const ComponentPlan *plan = unit->plan;
    const Unit *feeder = unit->parts[plan->feeder][0];
    Factor order = {feeder->plan->ports[0].sort, .direction = feeder->plan->ports[0].direction};
    for (int i = 0; is_chosen(unit, plan->feeder) &&
                    i < element_count(unit->blueprint, &plan->parts[plan->fed]);
         i++)
        if (!factor_at_most(unit->blueprint, order, unit->parts[plan->fed][i]->values[0],
                            feeder->values[0]))
            return false;
    return true;
}

static bool is_feasible(Unit *unit);

static bool part_is_feasible(Unit *unit, int part, Unit *element) {
    for (int port = 0; port < element->plan->port_count; port++) {
        const Formula *setting = unit->plan->parts[part].settings[port];
        if (setting &&
            !in_range(element->plan->ports[port].sort,
                      element->values[port][0] = evaluate_formula(unit, element, setting)))
            return false;
    }
    return is_feasible(element);
}

static bool is_feasible(Unit *unit) {
    const ComponentPlan *plan = unit->plan;
    bool holds = true;
    for (int i = 0; i < plan->port_count; i++)
        if (plan->ports[i].rule <= PORT_TWO_OR_TOP)
            set_free_port(unit, i);
    for (int part = 0; part < plan->part_count; part++)
        for (int i = 0; holds && is_chosen(unit, part) &&
                        i < element_count(unit->blueprint, &plan->parts[part]);
             i++)
            holds = part_is_feasible(unit, part, unit->parts[part][i]);
    holds = holds && (!plan->has_pool || pool_holds(unit)) &&
            (plan->feeder == NOTHING || feed_holds(unit));
    for (int i = 0; holds && i < plan->port_count; i++)
        holds = plan->ports[i].rule <= PORT_SET || derive_port(unit, i);
    for (int i = 0; holds && i < plan->rule_count; i++)
        holds = (plan->rules[i].branch != NOTHING && !is_chosen(unit, plan->rules[i].branch)) ||
                is_true(evaluate_formula(unit, NULL, plan->rules[i].formula));
    return holds;
}

// Inputs and required budgets are reversed, and parameters unordered.
static bool list_factors(const Unit *main, Truth *truth) {
    for (int i = 0; i < main->plan->port_count; i++) {
        const PortPlan *port = &main->plan->ports[i];
        bool is_parameter = port->kind == 5;
        int step = is_parameter ? 1 : sort_width(port->sort);
        for (int j = 0; j < value_count(main, port); j += step, truth->width += step) {
            if (truth->width + step > MOST_COLUMNS)
                return false;
            truth->factors[truth->factor_count++] =
                (Factor){is_parameter ? SORT_ROW : port->sort, port->direction,
                         port->kind == 0 || port->kind == 2, truth->width};
        }
    }
    return true;
}

static void add_point(Arena *arena, const Unit *main, Truth *truth) {
    Row row = {0};
    int column = 0;
    for (int i = 0; i < main->plan->port_count; i++)
        for (int j = 0; j < value_count(main, &main->plan->ports[i]); j++)
            row.values[column++] = main->values[i][j];
    for (size_t i = 0; i < truth->feasible.count; i++)
        if (!memcmp(&truth->feasible.items[i], &row, sizeof row))
            return;
    PUSH(arena, truth->feasible, row);
}

static bool is_dominated(const Blueprint *blueprint, const Truth *truth, size_t index) {
    for (size_t other = 0; other < truth->feasible.count; other++) {
        int factor = 0;
        while (factor < truth->factor_count && factor_at_most(blueprint, truth->factors[factor],
                                                              truth->feasible.items[index].values,
                                                              truth->feasible.items[other].values))
            factor++;
        if (other != index && factor == truth->factor_count)
            return true;
    }
    return false;
}

static bool next_configuration(const Space *space) {
    for (int i = 0; i < space->decision_count; i++) {
        *space->decisions[i] = (*space->decisions[i] + 1) % space->sizes[i];
        if (*space->decisions[i])
            return true;
    }
    return false;
}

bool solve_naively(Arena *arena, const Blueprint *blueprint, Truth *truth) {
    Space space = {arena, blueprint, .configurations = 1};
    Unit *main = build(&space, blueprint->component_count - 1);
    *truth = (Truth){0};
    if (space.configurations > MOST_CONFIGURATIONS || !list_factors(main, truth))
        return false;
    do {
        if (is_feasible(main))
            add_point(arena, main, truth);
    } while (next_configuration(&space));
    for (size_t i = 0; i < truth->feasible.count; i++)
        if (!is_dominated(blueprint, truth, i))
            PUSH(arena, truth->front, truth->feasible.items[i]);
    return true;
}
