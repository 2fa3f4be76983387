// Drops the dominated options of blocks. The rest of a tabulated problem sees a block only through
// lookups, so these are the posets of its configuration space, each ordered by its polarity.
#include "model/blocks.h"

#include "model/order.h"
#include "model/polarity.h"

typedef struct {
    Arena *arena;
    const Problem *draft;
    const Polarity *polarities;
    TermList *readings; // by variable: its lookups, and itself if it is read in another way
    VECTOR(Order) orders;
    VECTOR(Number) rows;
    VECTOR(bool) keep;
} Minimiser;

static void note_reading(Minimiser *minimiser, Term reading, Term operand) {
    TermNode node = term_node(minimiser->draft->terms, operand);
    if (node.op != OP_VARIABLE || !minimiser->polarities[reading])
        return;
    TermList *readings = &minimiser->readings[node.variable];
    if (!readings->count || readings->items[readings->count - 1] != reading)
        PUSH(minimiser->arena, *readings, reading);
}

static void note_direct(Minimiser *minimiser, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++)
        note_reading(minimiser, terms[i], terms[i]);
}

static void find_readings(Minimiser *minimiser) {
    const Problem *draft = minimiser->draft;
    for (Term term = 0; term < draft->terms->nodes.count; term++) {
        TermNode node = term_node(draft->terms, term);
        if (minimiser->polarities[term] && node.op != OP_LOOKUP)
            note_direct(minimiser, node.operands, node.count);
    }
    for (size_t c = 0; c < draft->columns.count; c++)
        note_direct(minimiser, &draft->columns.items[c].term, 1);
    for (size_t p = 0; p < draft->pools.count; p++) {
        const Pool *pool = &draft->pools.items[p];
        for (size_t i = 0; i < pool->consumers.count; i++)
            note_direct(minimiser, pool->consumers.items[i].need, pool->type->width);
        for (size_t i = 0; i < pool->providers.count; i++)
            note_direct(minimiser, pool->providers.items[i].offer, pool->type->width);
    }
    for (Term term = 0; term < draft->terms->nodes.count; term++)
        if (term_op(draft->terms, term) == OP_LOOKUP)
            note_reading(minimiser, term, term_node(draft->terms, term).operands[0]);
}

static bool minimise_block(Minimiser *minimiser, Block *block, const TermList *readings) {
    static const OrderKind kinds[] = {[POLARITY_HIGHER] = ORDER_ASCENDING,
                                      [POLARITY_LOWER] = ORDER_DESCENDING,
                                      [POLARITY_BOTH] = ORDER_EQUAL};
    Arena *arena = minimiser->arena;
    size_t width = readings->count;
    if (!width) {
        block->option_count = 1;
        return true;
    }
    if (!RESERVE(arena, minimiser->orders, width) ||
        !RESERVE(arena, minimiser->rows, width * block->option_count) ||
        !RESERVE(arena, minimiser->keep, block->option_count))
        return false;
    for (size_t i = 0; i < width; i++) {
        TermNode node = term_node(minimiser->draft->terms, readings->items[i]);
        OrderKind kind = kinds[minimiser->polarities[readings->items[i]]];
        minimiser->orders.items[i] = (Order){.kind = kind, .first = i, .width = 1};
        for (size_t option = 0; option < block->option_count; option++)
            minimiser->rows.items[option * width + i] =
                node.op == OP_LOOKUP ? node.table->values[option] : number_of((int64_t)option);
    }
    if (!mark_minimal_numbers(arena->task, minimiser->orders.items, width, minimiser->rows.items,
                              block->option_count, width, minimiser->keep.items))
        return false;
    size_t kept = 0;
    for (size_t option = 0; option < block->option_count; option++)
        if (minimiser->keep.items[option])
            memmove(block->options + kept++ * block->width, block->options + option * block->width,
                    block->width * sizeof(Number));
    block->option_count = kept;
    return true;
}

bool blocks_minimise(Arena *arena, Blocks *blocks, const Problem *draft,
                     const size_t *variable_of) {
    Minimiser minimiser = {.arena = arena,
                           .draft = draft,
                           .polarities = term_polarities(arena, draft),
                           .readings = NEW_ARRAY(arena, TermList, draft->variables.count)};
    if (!minimiser.polarities || !minimiser.readings)
        return false;
    find_readings(&minimiser);
    for (size_t b = 0; b < blocks->list.count && task_running(arena->task); b++)
        if (variable_of[b] != NONE && !minimise_block(&minimiser, &blocks->list.items[b],
                                                      &minimiser.readings[variable_of[b]]))
            return false;
    return task_running(arena->task);
}
