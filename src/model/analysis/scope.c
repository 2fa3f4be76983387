// A scope is made by climbing from terms to the facts that read them, and listing what those reach.
#include "model/analysis/propagate.h"

enum { WIDE = 256, FULL_SCOPE = 2048 };

// Each is the last round in which that happened to the term.
typedef struct ScopeMark {
    uint32_t listed, climbed, counted;
    uint32_t operands_climbed; // in the round `counted`
} ScopeMark;

void scope_clear(Propagation *propagation) {
    propagation->scope.count = 0;
    propagation->round++;
}

static void list_terms(Propagation *propagation, Term term, bool nearby) {
    ScopeMark *mark = &propagation->marks[term];
    if (mark->listed == propagation->round)
        return;
    mark->listed = propagation->round;
    const TermNode *node = &propagation->terms->nodes.items[term];
    bool opaque = nearby && node->count > WIDE && mark->climbed != propagation->round;
    for (size_t i = 0; !opaque && i < node->count; i++)
        list_terms(propagation, node->operands[i], nearby);
    PUSH(propagation->arena, propagation->scope, (ScopeItem){term, opaque || !node->count, false});
}

static size_t reader_count(const Propagation *propagation, Term term) {
    return propagation->first_reader[term + 1] - propagation->first_reader[term];
}

// A wide term is worth entering once half its operands have been climbed.
static bool is_worth_entering(Propagation *propagation, Term term) {
    ScopeMark *mark = &propagation->marks[term];
    if (mark->counted != propagation->round)
        mark->operands_climbed = 0;
    mark->counted = propagation->round;
    size_t count = term_node(propagation->terms, term).count;
    return count <= WIDE || ++mark->operands_climbed >= count / 2;
}

typedef enum { CLIMB_ALL, CLIMB_NEAR, CLIMB_FURTHER } Climb;

static void climb(Propagation *propagation, Term term, Climb how) {
    ScopeMark *mark = &propagation->marks[term];
    if (mark->climbed == propagation->round)
        return;
    mark->climbed = propagation->round;
    if (propagation->is_fact[term])
        list_terms(propagation, term, how != CLIMB_ALL);
    size_t count = reader_count(propagation, term);
    if (how == CLIMB_FURTHER && count > WIDE)
        return;
    propagation->work += count;
    for (size_t i = 0; i < count; i++) {
        Term reader = propagation->readers[propagation->first_reader[term] + i];
        if (how == CLIMB_ALL || is_worth_entering(propagation, reader))
            climb(propagation, reader, how);
    }
}

void scope_add_readers(Propagation *propagation, Term term) {
    climb(propagation, term, CLIMB_ALL);
}

void scope_around(Propagation *propagation, Term variable, Term assumed) {
    scope_clear(propagation);
    list_terms(propagation, variable, true);
    list_terms(propagation, assumed, true);
    climb(propagation, variable, CLIMB_NEAR);
    size_t next = 0;
    for (int layer = 1; layer < propagation->layers && propagation->scope.count < FULL_SCOPE;
         layer++)
        for (size_t end = propagation->scope.count; next < end; next++) {
            Term term = propagation->scope.items[next].term;
            if (term_op(propagation->terms, term) == OP_VARIABLE &&
                range_size(&propagation->ranges[term]) > 1)
                climb(propagation, term, CLIMB_FURTHER);
        }
}

// A counting sort of (operand, reader) pairs. It fills each run from its end.
static bool index_readers(Propagation *propagation) {
    size_t term_count = propagation->terms->nodes.count;
    size_t *first = propagation->first_reader;
    for (size_t i = 0; i < propagation->scope.count; i++) {
        TermNode node = term_node(propagation->terms, propagation->scope.items[i].term);
        for (size_t j = 0; j < node.count; j++)
            first[node.operands[j]]++;
    }
    for (size_t term = 0; term < term_count; term++)
        first[term + 1] += first[term];
    propagation->readers = NEW_ARRAY(propagation->arena, Term, first[term_count]);
    for (size_t i = propagation->scope.count; propagation->readers && i--;) {
        Term reader = propagation->scope.items[i].term;
        TermNode node = term_node(propagation->terms, reader);
        for (size_t j = 0; j < node.count; j++)
            propagation->readers[--first[node.operands[j]]] = reader;
    }
    return propagation->readers != NULL;
}

bool scope_index(Propagation *propagation, const TermList *facts, const TermList *others) {
    size_t count = propagation->terms->nodes.count;
    propagation->marks = NEW_ARRAY(propagation->arena, ScopeMark, count);
    propagation->is_fact = NEW_ARRAY(propagation->arena, bool, count);
    propagation->first_reader = NEW_ARRAY(propagation->arena, size_t, count + 1);
    if (!propagation->marks || !propagation->is_fact || !propagation->first_reader)
        return false;
    scope_clear(propagation);
    for (size_t i = 0; i < facts->count; i++) {
        propagation->is_fact[facts->items[i]] = true;
        list_terms(propagation, facts->items[i], false);
    }
    for (size_t i = 0; i < others->count; i++)
        list_terms(propagation, others->items[i], false);
    return !task_failed(propagation->arena->task) && index_readers(propagation);
}
