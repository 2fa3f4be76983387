// One pass by rising term, with the arithmetic of ranges kept to bounds.
#include "model/analysis/interval.h"

#include "model/analysis/range.h"

enum { LONG_TABLE = 32 };

// The store may be shared, and hold variables that are not this problem's.
static Range variable_range(const Problem *problem, Term term) {
    TermNode node = term_node(problem->terms, term);
    bool known = node.variable < problem->variables.count &&
                 problem->variables.items[node.variable].term == term;
    return known ? range_of_domain(&problem->variables.items[node.variable].domain)
                 : range_of_traits(node.traits);
}

// Each element of an array may read one long table over the same rows. That is scanned once.
static Range lookup_range(const Lister *lister, Map *scanned, Term term, const TermNode *node,
                          const Range *ranges) {
    const Range *index = &ranges[node->operands[0]];
    Int128 key[] = {(uintptr_t)node->table,
                    (uintptr_t)index->values,
                    index->count,
                    index->grain,
                    2 * index->top + index->bot,
                    index->low.num,
                    index->low.den,
                    index->high.num,
                    index->high.den};
    size_t first = map_intern(lister->arena, scanned, key, sizeof key, term);
    return first < term ? ranges[first] : range_forward(lister, node, ranges);
}

Interval *term_intervals(Arena *arena, const Problem *problem) {
    size_t count = problem->terms->nodes.count;
    Arena scratch = arena_new(arena->task);
    Lister bounds_only = {&scratch, .limit = 0};
    Map scanned = {0};
    Interval *intervals = arena_resize(arena, NULL, 0, count, sizeof *intervals);
    Range *ranges = arena_resize(&scratch, NULL, 0, count, sizeof *ranges);
    for (Term term = 0; intervals && ranges && term < count; term++) {
        const TermNode *node = &problem->terms->nodes.items[term];
        // A stopped task still gets intervals that hold, at next to no cost.
        if (node->op == OP_VARIABLE)
            ranges[term] = variable_range(problem, term);
        else if (node->op == OP_LOOKUP && node->table->count > LONG_TABLE &&
                 task_running(arena->task))
            ranges[term] = lookup_range(&bounds_only, &scanned, term, node, ranges);
        else if (node->op == OP_CONSTANT || task_running(arena->task))
            ranges[term] = range_forward(&bounds_only, node, ranges);
        else
            ranges[term] = range_of_traits(node->traits);
        intervals[term] = (Interval){range_least(&ranges[term]), range_greatest(&ranges[term])};
    }
    arena_free(&scratch);
    return task_failed(arena->task) ? NULL : intervals;
}
