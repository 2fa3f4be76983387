// Tabulation rewrites the problem twice. A draft with all the options of each block shows how the
// rest of the problem reads that block, and so which options are dominated. The second rewrite has
// only the others.
#include "model/tabulate.h"

#include "model/blocks.h"
#include "model/interval.h"
#include "model/narrow.h"
#include "model/tables.h"

typedef struct {
    Arena *arena; // for what does not outlive the tabulation's making
    const Problem *source;
    const Blocks *blocks;
    Problem *result;
    size_t *variable_of; // by block; NONE for one that is folded to constants
    Tables tables;
    Term *mapped;               // by term of the source
    const LookupTable **merged; // by block: its operands of the aggregate at hand
    TermList stack;
} Tabulator;

static Term lookup(Tabulator *tabulator, size_t block, const LookupTable *table, bool formula) {
    Terms *terms = tabulator->source->terms;
    if (!table)
        return TERM_ZERO;
    if (table->count == 1)
        return term_constant(terms, table->values[0]);
    Term option = tabulator->result->variables.items[tabulator->variable_of[block]].term;
    Term value = term_lookup(terms, table, option);
    return formula ? term_truth(terms, value) : value;
}

static bool is_block(size_t owner) {
    return owner < OWNER_SEVERAL;
}

// Pushes one lookup for each block that operands of an aggregate read.
static void merge_operands(Tabulator *tabulator, TermNode node) {
    Tables *tables = &tabulator->tables;
    for (size_t i = 0; i < node.count; i++) {
        size_t owner = tables->owners[node.operands[i]];
        if (is_block(owner))
            tabulator->merged[owner] = tables_combine(tables, (Op)node.op, tabulator->merged[owner],
                                                      tables_of(tables, node.operands[i]));
    }
    for (size_t i = 0; i < node.count; i++) {
        size_t owner = tables->owners[node.operands[i]];
        if (!is_block(owner) || !tabulator->merged[owner])
            continue;
        bool formula = node.op == OP_AND || node.op == OP_OR;
        Term operand = lookup(tabulator, owner, tabulator->merged[owner], formula);
        PUSH(tabulator->arena, tabulator->stack, operand);
        tabulator->merged[owner] = NULL;
    }
}

static Term map_term(void *context, Term term);

static Term map_operands(Tabulator *tabulator, TermNode node) {
    bool aggregate = op_is_aggregate((Op)node.op);
    size_t base = tabulator->stack.count;
    for (size_t i = 0; i < node.count; i++) {
        if (aggregate && is_block(tabulator->tables.owners[node.operands[i]]))
            continue;
        Term operand = map_term(tabulator, node.operands[i]);
        PUSH(tabulator->arena, tabulator->stack, operand);
    }
    if (aggregate)
        merge_operands(tabulator, node);
    node.count = (uint32_t)(tabulator->stack.count - base);
    tabulator->stack.count = base;
    if (!task_running(tabulator->arena->task))
        return TERM_ZERO;
    return term_remake(tabulator->source->terms, node, tabulator->stack.items + base);
}

static Term map_term(void *context, Term term) {
    Tabulator *tabulator = context;
    if (tabulator->mapped[term] != NO_TERM)
        return tabulator->mapped[term];
    TermNode node = term_node(tabulator->source->terms, term);
    size_t owner = tabulator->tables.owners[term];
    Term mapped = term;
    if (owner == OWNER_SEVERAL)
        mapped = map_operands(tabulator, node);
    else if (node.op != OP_CONSTANT)
        mapped = lookup(tabulator, owner, tables_of(&tabulator->tables, term),
                        node.traits & TRAIT_FORMULA);
    tabulator->mapped[term] = mapped;
    return mapped;
}

static bool start_tables(Tabulator *tabulator) {
    const Problem *source = tabulator->source;
    const Blocks *blocks = tabulator->blocks;
    size_t *owners = NEW_ARRAY(tabulator->arena, size_t, source->variables.count);
    for (size_t v = 0; owners && v < source->variables.count; v++) {
        size_t block = blocks->block_of[v];
        if (block == NONE)
            owners[v] = OWNER_SEVERAL;
        else
            owners[v] = blocks->list.items[block].option_count > 1 ? block : OWNER_NOBODY;
    }
    tabulator->mapped = NEW_ARRAY(tabulator->arena, Term, source->terms->nodes.count);
    if (!owners || !tabulator->mapped)
        return false;
    memset(tabulator->mapped, 0xFF, source->terms->nodes.count * sizeof(Term));
    return tables_init(&tabulator->tables, tabulator->arena, source->terms, owners,
                       source->variables.count);
}

// Says what a variable of the source becomes, and adds what that needs to the result.
static void map_variable(Tabulator *tabulator, size_t index) {
    Problem *result = tabulator->result;
    const Variable *variable = &tabulator->source->variables.items[index];
    size_t b = tabulator->blocks->block_of[index];
    if (b == NONE) {
        tabulator->mapped[variable->term] =
            problem_add_variable(result, variable->domain, variable->instance);
        return;
    }
    const Block *block = &tabulator->blocks->list.items[b];
    size_t position = tabulator->blocks->position[index];
    Number any = domain_sample(&variable->domain);
    tabulator->tables.memo[variable->term] =
        block->option_count ? tables_column(&tabulator->tables, block->options + position,
                                            block->option_count, block->width)
                            : tables_column(&tabulator->tables, &any, 1, 1);
    if (position)
        return;
    tabulator->variable_of[b] = block->option_count > 1 ? result->variables.count : NONE;
    if (block->option_count > 1) {
        Number last = number_of((int64_t)block->option_count - 1);
        problem_add_variable(result, domain_interval(number_of(0), last, true), block->instance);
    }
}

// Gives the result's variables their names and their presence.
static void describe_variables(Tabulator *tabulator) {
    const Problem *source = tabulator->source;
    Variable *variables = tabulator->result->variables.items;
    for (size_t v = 0; v < source->variables.count; v++) {
        const Variable *old = &source->variables.items[v];
        if (tabulator->blocks->block_of[v] != NONE)
            continue;
        Variable *new = &variables[term_node(source->terms, tabulator->mapped[old->term]).variable];
        new->slot = old->slot;
        new->present = map_term(tabulator, old->present);
    }
    for (size_t b = 0; b < tabulator->blocks->list.count; b++) {
        const Block *block = &tabulator->blocks->list.items[b];
        Term present = source->variables.items[block->variables[0]].present;
        for (size_t i = 1; i < block->width; i++)
            if (source->variables.items[block->variables[i]].present != present)
                present = TERM_TRUE;
        if (tabulator->variable_of[b] != NONE)
            variables[tabulator->variable_of[b]].present = map_term(tabulator, present);
    }
}

// Rewrites the source into the arena. A draft has only what decides the front.
static bool rewrite_problem(Tabulator *tabulator, Arena *arena, bool draft) {
    Problem shape = *tabulator->source;
    shape.variables.count = 0;
    if (draft)
        shape.slots.count = shape.budgets.count = shape.classes.count = shape.costs.count = 0;
    Problem *result = tabulator->result = problem_copy(arena, &shape);
    if (!result || !start_tables(tabulator))
        return false;
    for (size_t v = 0; v < tabulator->source->variables.count && task_running(arena->task); v++)
        map_variable(tabulator, v);
    // The new variables' terms are not the source's, so they must not be mapped.
    size_t variable_count = result->variables.count;
    result->variables.count = 0;
    if (!task_running(arena->task) || !problem_map_terms(result, map_term, tabulator))
        return false;
    result->variables.count = variable_count;
    describe_variables(tabulator);
    for (size_t b = 0; b < tabulator->blocks->list.count; b++)
        if (!tabulator->blocks->list.items[b].option_count)
            problem_require(result, TERM_FALSE, tabulator->blocks->list.items[b].origin);
    return task_running(arena->task);
}

// The source's variable that a term is, if it lies in a block; else NONE.
static size_t block_of_term(const Tabulator *tabulator, Term term) {
    TermNode node = term_node(tabulator->source->terms, term);
    return node.op == OP_VARIABLE ? tabulator->blocks->block_of[node.variable] : NONE;
}

// Whether two values that a swap exchanges were tabulated alike.
static bool tabulated_alike(const Tabulator *tabulator, Term a, Term b) {
    size_t block_a = block_of_term(tabulator, a);
    size_t block_b = block_of_term(tabulator, b);
    if (block_a == NONE || block_b == NONE)
        return block_a == block_b;
    const Block *blocks = tabulator->blocks->list.items;
    return blocks[block_a].option_count == blocks[block_b].option_count &&
           tabulator->tables.memo[a] == tabulator->tables.memo[b];
}

// Appends to the members' values the variables of their blocks. False if the class is lost: its
// members lie in one block, or narrowing has told them apart.
static bool carry_class(Tabulator *tabulator, const SymmetryClass *old, SymmetryClass *class) {
    Problem *result = tabulator->result;
    const Member *members = old->members.items;
    Indices carriers = {0}; // for each block, the value that is its first variable
    for (size_t i = 0; i < old->value_count; i++) {
        for (size_t m = 1; m < old->members.count; m++)
            if (!tabulated_alike(tabulator, members[0].values[i], members[m].values[i]))
                return false;
        size_t block = block_of_term(tabulator, members[0].values[i]);
        bool wanted = block != NONE && tabulator->variable_of[block] != NONE;
        for (size_t c = 0; wanted && c < carriers.count; c++)
            wanted = block_of_term(tabulator, members[0].values[carriers.items[c]]) != block;
        if (wanted && !PUSH(tabulator->arena, carriers, i))
            return false;
    }
    class->value_count += carriers.count;
    for (size_t m = 0; m < old->members.count; m++) {
        Member *member = &class->members.items[m];
        Term *values = NEW_ARRAY(result->arena, Term, class->value_count);
        if (!values || tabulator->blocks->is_enclosed[member->instance])
            return false;
        for (size_t i = 0; i < old->value_count; i++)
            values[i] = member->values[i];
        for (size_t c = 0; c < carriers.count; c++) {
            size_t block = block_of_term(tabulator, members[m].values[carriers.items[c]]);
            values[old->value_count + c] =
                result->variables.items[tabulator->variable_of[block]].term;
        }
        member->values = values;
    }
    return true;
}

static void carry_classes(Tabulator *tabulator) {
    Problem *result = tabulator->result;
    size_t kept = 0;
    for (size_t c = 0; c < result->classes.count; c++) {
        SymmetryClass class = result->classes.items[c];
        if (carry_class(tabulator, &tabulator->source->classes.items[c], &class))
            result->classes.items[kept++] = class;
    }
    result->classes.count = kept;
}

// Drops the constraints that the blocks have solved, and those that the domains imply.
static bool drop_settled(Arena *arena, Problem *problem, const Blocks *blocks) {
    const Interval *intervals = problem->constraints.count ? term_intervals(arena, problem) : NULL;
    size_t kept = 0;
    for (size_t c = 0; intervals && c < problem->constraints.count; c++) {
        Constraint constraint = problem->constraints.items[c];
        if (!blocks->solved[c] && number_sign(intervals[constraint.formula].low) <= 0)
            problem->constraints.items[kept++] = constraint;
    }
    problem->constraints.count = kept;
    return task_running(arena->task);
}

static Tabulation *tabulate_with(Arena *arena, Arena *scratch, const Problem *problem) {
    Problem *source = problem_copy(arena, problem);
    Blocks blocks = {0};
    if (!source || !problem_narrow(source) || !blocks_find(scratch, source, &blocks) ||
        !drop_settled(scratch, source, &blocks))
        return NULL;
    Tabulator tabulator = {.arena = scratch,
                           .source = source,
                           .blocks = &blocks,
                           .variable_of = NEW_ARRAY(scratch, size_t, blocks.list.count),
                           .merged = NEW_ARRAY(scratch, const LookupTable *, blocks.list.count)};
    Tabulation *tabulation = NEW(arena, Tabulation);
    Term *lifted = NEW_ARRAY(arena, Term, problem->variables.count);
    if (task_failed(arena->task) || !rewrite_problem(&tabulator, scratch, true) ||
        !blocks_minimise(scratch, &blocks, tabulator.result, tabulator.variable_of) ||
        !rewrite_problem(&tabulator, arena, false))
        return NULL;
    carry_classes(&tabulator);
    for (size_t v = 0; v < problem->variables.count; v++)
        lifted[v] = map_term(&tabulator, source->variables.items[v].term);
    *tabulation = (Tabulation){tabulator.result, problem, lifted};
    return task_running(arena->task) ? tabulation : NULL;
}

Tabulation *tabulate(Arena *arena, const Problem *problem) {
    Arena scratch = arena_new(arena->task);
    Tabulation *tabulation = tabulate_with(arena, &scratch, problem);
    arena_free(&scratch);
    return tabulation;
}

void tabulation_lift(const Tabulation *tabulation, const Number *assignment, Number *original) {
    const Terms *terms = tabulation->problem->terms;
    for (size_t v = 0; v < tabulation->original->variables.count; v++) {
        TermNode node = term_node(terms, tabulation->lifted[v]);
        if (node.op == OP_CONSTANT) {
            original[v] = *node.constant;
        } else if (node.op == OP_VARIABLE) {
            original[v] = assignment[node.variable];
        } else {
            Int128 option = assignment[term_node(terms, node.operands[0]).variable].num;
            bool inside = option >= 0 && option < (Int128)node.table->count;
            original[v] = node.table->values[inside ? (size_t)option : 0];
        }
    }
}
