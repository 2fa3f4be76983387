// Writes a blueprint as QRML. Port j of component i is called p<i>_<j>, so that no name hides
// another.
#include "generator/blueprint.h"

typedef struct {
    Text *text;
    const Blueprint *blueprint;
    int component;
} Printing;

static const ComponentPlan *plan_of(const Printing *printing) {
    return &printing->blueprint->components[printing->component];
}

static void print_ratio(Text *text, PortSort sort, Ratio value) {
    if (!value.den)
        text_add(text, sort == SORT_LEVEL ? (value.num > 0 ? "best()" : "worst()")
                       : value.num > 0    ? "top"
                                          : "bot");
    else if (sort == SORT_BOOLEAN)
        text_add(text, value.num ? "true" : "false");
    else if (sort == SORT_LEVEL)
        text_format(text, "l%d", (int)value.num);
    else
        text_format(text, value.num < 0 ? "(%g)" : "%g", (double)value.num / (double)value.den);
}

static void print_element(const Printing *printing, int part, int element) {
    const PartPlan *plan = &plan_of(printing)->parts[part];
    text_format(printing->text, "s%d", part);
    int row = 0;
    for (; plan->over_rows && element >= printing->blueprint->copies[row]; row++)
        element -= printing->blueprint->copies[row];
    if (plan->over_rows)
        text_format(printing->text, "[\"r%d.%d\"]", row, element + 1);
    else if (plan->count)
        text_format(printing->text, "[%d]", element + 1);
}

static void print_port(const Printing *printing, const Formula *read) {
    int owner = read->operation == DO_OWN ? printing->component
                                          : plan_of(printing)->parts[read->part].component;
    text_add(printing->text, read->operation == DO_REMAINING ? "remaining(" : "");
    if (read->operation == DO_BOUND || read->element == NOTHING)
        text_add(printing->text, "x");
    else if (read->operation != DO_OWN)
        print_element(printing, read->part, read->element);
    text_format(printing->text, "%sp%d_%d%s", read->operation == DO_OWN ? "" : ".", owner,
                read->port, read->operation == DO_REMAINING ? ")" : "");
    if (sort_width(printing->blueprint->components[owner].ports[read->port].sort) > 1)
        text_add(printing->text, read->field ? ".second" : ".first");
}

static void print_formula(const Printing *printing, const Formula *formula);

// Each `@` in the pattern stands for the next operand.
static void print_pattern(const Printing *printing, const char *pattern,
                          const Formula *const *operands) {
    for (; *pattern; pattern++) {
        if (*pattern == '@')
            print_formula(printing, *operands++);
        else
            text_append(printing->text, pattern, 1);
    }
}

static void print_formula(const Printing *printing, const Formula *formula) {
    static const char *const patterns[] = {
        [DO_ROW] = "row",           [DO_IF] = "(if @ then @ else @)",
        [DO_SUM] = "sum(@",         [DO_LEAST] = "min(@",
        [DO_MOST] = "max(@",        [DO_COUNT] = "count(@",
        [DO_ALL] = "all(@",         [DO_ANY] = "any(@",
        [DO_FLOOR] = "floor(@)",    [DO_CEIL] = "ceil(@)",
        [DO_ROUND] = "round(@)",    [DO_ABS] = "abs(@)",
        [DO_NOT] = "(!@)",          [DO_ADD] = "(@ + @)",
        [DO_SUBTRACT] = "(@ - @)",  [DO_MULTIPLY] = "(@ * @)",
        [DO_DIVIDE] = "over(@, @)", [DO_DIV] = "(@ div @)",
        [DO_MOD] = "(@ mod @)",     [DO_AT_MOST] = "(@ <= @)",
        [DO_LESS] = "(@ < @)",      [DO_EQUAL] = "(@ = @)",
        [DO_UNEQUAL] = "(@ != @)",  [DO_AND] = "(@ & @)",
        [DO_OR] = "(@ | @)",        [DO_IMPLIES] = "(@ => @)",
        [DO_MIN] = "min(@, @)",     [DO_MAX] = "max(@, @)"};
    Operation operation = formula->operation;
    if (operation == DO_CONSTANT)
        print_ratio(printing->text, formula->sort, formula->constant);
    else if (operation == DO_CHOSEN)
        text_format(printing->text, "chosen(s%d)", formula->part);
    else if (operation == DO_CELL)
        print_pattern(printing, formula->field ? "@.second" : "@.first", formula->operands);
    else if (!patterns[operation])
        print_port(printing, formula);
    else
        print_pattern(printing, patterns[operation], formula->operands);
    if (operation >= DO_SUM && operation <= DO_ANY) {
        text_format(printing->text, " for x in s%d", formula->part);
        print_pattern(printing, formula->operands[1] ? " if @)" : ")", formula->operands + 1);
    }
}

static void print_definition(const Printing *printing, const PortPlan *port, int index) {
    Text *text = printing->text;
    const char *name = arena_format(text->arena, "p%d_%d", printing->component, index);
    if (port->rule == PORT_FOR_EACH)
        text_format(text, "[x in s%d]", port->part);
    if (port->rule == PORT_FROM || port->rule == PORT_FOR_EACH)
        print_pattern(printing, port->sort == SORT_BUDGET ? " from (@, @)" : " from @",
                      port->formulas);
    if (port->rule == PORT_TWO_OR_TOP)
        text_format(text, " { %s = 2 | %s = top }", name, name);
    if (port->rule == PORT_BY_CASES)
        print_pattern(printing,
                      arena_format(text->arena,
                                   "\n  constraint @ => %s = @\n  constraint !@ => @ = %s", name,
                                   name),
                      (const Formula *[]){port->formulas[0], port->formulas[1], port->formulas[0],
                                          port->formulas[2]});
    for (int i = 0;
         port->rule == PORT_BY_BRANCH && i < plan_of(printing)->parts[port->part].branches; i++)
        print_pattern(printing, arena_format(text->arena, "\n  constraint %s = @", name),
                      &port->formulas[i]);
}

static void print_ports(const Printing *printing) {
    static const char *const kinds[] = {"input",    "output",  "requires",
                                        "provides", "quality", "parameter"};
    static const char *const sorts[] = {"Small",   "Halves", "boolean", "Level", "rows",
                                        "Version", "Whole",  "Count",   "Real",  "Budget"};
    static const char *const directions[] = {"Up", "Down", "Same"};
    for (int i = 0; i < plan_of(printing)->port_count; i++) {
        const PortPlan *port = &plan_of(printing)->ports[i];
        bool is_number =
            port->sort <= SORT_HALVES || (port->sort >= SORT_INTEGER && port->sort != SORT_BUDGET);
        text_format(printing->text, "  %s %s%s p%d_%d", kinds[port->kind], sorts[port->sort],
                    is_number ? directions[port->direction] : "", printing->component, i);
        print_definition(printing, port, i);
        text_add(printing->text, ";\n");
    }
}

static void print_parts(const Printing *printing) {
    for (int i = 0; i < plan_of(printing)->part_count; i++) {
        const PartPlan *part = &plan_of(printing)->parts[i];
        text_format(printing->text, "  %s C%d s%d",
                    part->branches && i > part->first_branch ? "  or" : "contains", part->component,
                    i);
        if (part->count)
            text_format(printing->text, "[%d]", part->count);
        text_add(printing->text, part->over_rows ? "[row in rows times row.copies]" : "");
        for (int j = 0; j < MOST_PORTS; j++)
            if (part->settings[j])
                print_pattern(
                    printing,
                    arena_format(printing->text->arena, " { p%d_%d = @ }", part->component, j),
                    &part->settings[j]);
        text_add(printing->text, "\n");
    }
}

static void print_end(const Printing *printing, const char *lead, int part, int port) {
    const PartPlan *plan = &plan_of(printing)->parts[part];
    text_format(printing->text, "%ss%d%s.p%d_%d", lead, part, is_array(plan) ? "[*]" : "",
                plan->component, port);
}

static void print_links(const Printing *printing) {
    const ComponentPlan *plan = plan_of(printing);
    const ComponentPlan *components = printing->blueprint->components;
    for (int i = 0; plan->has_pool && i < plan->part_count; i++) {
        if (components[plan->parts[i].component].need == NOTHING)
            continue;
        print_end(printing, "  ", i, components[plan->parts[i].component].need);
        const char *lead = " runs on any ";
        for (int j = 0; j < plan->part_count; j++) {
            if (components[plan->parts[j].component].offer != NOTHING && !plan->parts[j].branches) {
                print_end(printing, lead, j, components[plan->parts[j].component].offer);
                lead = ", ";
            }
        }
        text_add(printing->text, ";\n");
    }
    if (plan->feeder != NOTHING) {
        print_end(printing, "  ", plan->feeder, 0);
        print_end(printing, " outputs to ", plan->fed, 0);
        text_add(printing->text, ";\n");
    }
}

static void print_types(Text *text, const Blueprint *blueprint) {
    static const char *const numbers[][2] = {{"Small", "integer in 0..2"},
                                             {"Halves", "real in {0.5, 1, 2.5}"},
                                             {"Whole", "integer"},
                                             {"Count", "natural"},
                                             {"Real", "real"}};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        text_format(text,
                    "typedef %1$sUp %2$s; typedef %1$sDown %2$s ordered by >=; typedef %1$sSame "
                    "%2$s ordered by =\n",
                    numbers[i][0], numbers[i][1]);
    text_format(text, "typedef Level enumeration {l0, l1, l2%s}",
                blueprint->label_count > 3 ? ", l3" : "");
    const char *lead = " ordered by ";
    for (int pair = 0; pair < MOST_LABELS * MOST_LABELS; pair++) {
        if (blueprint->below[pair / MOST_LABELS][pair % MOST_LABELS]) {
            text_format(text, "%sl%d < l%d", lead, pair / MOST_LABELS, pair % MOST_LABELS);
            lead = ", ";
        }
    }
    text_format(text, "\nbudget Budget { first : real, second : %s }\n",
                blueprint->budget_field == SORT_LEVEL          ? "Level"
                : blueprint->budget_direction == BETTER_HIGHER ? "CountUp"
                                                               : "CountDown");
    text_add(
        text,
        "typedef Version { first : natural in 0..1, second : natural in 0..1 }\n"
        "  ordered by (a, b) => a.first < b.first | (a.first = b.first & a.second <= b.second)\n"
        "function best() : Level = top\nfunction worst() : Level = bot\n"
        "function over(a : real, b : real) = a / b\n"
        "table rows { first : natural, second : real, copies : natural } = {");
    for (int row = 0; row < blueprint->row_count; row++) {
        text_format(text, "%s r%d: (%d, ", row ? "," : "", row, (int)blueprint->cells[row][0].num);
        print_ratio(text, SORT_REAL, blueprint->cells[row][1]);
        text_format(text, ", %d)", blueprint->copies[row]);
    }
    text_add(text, " }\n");
}

void print_blueprint(Text *text, const Blueprint *blueprint) {
    print_types(text, blueprint);
    for (int i = 0; i < blueprint->component_count; i++) {
        Printing printing = {text, blueprint, i};
        text_format(text, "%scomponent C%d {\n", i == blueprint->component_count - 1 ? "main " : "",
                    i);
        print_parts(&printing);
        print_ports(&printing);
        print_links(&printing);
        for (int j = 0; j < blueprint->components[i].rule_count; j++)
            print_pattern(&printing, "  constraint @;\n",
                          &blueprint->components[i].rules[j].formula);
        text_add(text, "}\n");
    }
}
