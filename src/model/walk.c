// Both passes recurse, which CAP_TERM_DEPTH keeps safe. Their marks carry the number of a round,
// so that starting afresh clears nothing.
#include "model/walk.h"

enum { FEW_OPERANDS = 4 };

// Extends a vector of marks with zeros until every term has one.
#define COVER(arena, marks, terms)                                                                 \
    ((marks).count >= (terms)->nodes.count ||                                                      \
     (RESERVE(arena, marks, (terms)->nodes.count - (marks).count) &&                               \
      (memset((marks).items + (marks).count, 0,                                                    \
              ((terms)->nodes.count - (marks).count) * sizeof *(marks).items),                     \
       (marks).count = (terms)->nodes.count)))

Walk walk_new(Arena *arena, const Terms *terms) {
    return (Walk){.arena = arena, .terms = terms, .round = 1};
}

static bool visit(Walk *walk, Term term) {
    walk->seen.items[term] = walk->round;
    const TermNode *node = &walk->terms->nodes.items[term];
    for (uint32_t i = 0; i < node->count; i++)
        if (walk->seen.items[node->operands[i]] != walk->round && !visit(walk, node->operands[i]))
            return false;
    return PUSH(walk->arena, walk->order, term);
}

bool walk_add(Walk *walk, Term root) {
    return COVER(walk->arena, walk->seen, walk->terms) &&
           (walk->seen.items[root] == walk->round || visit(walk, root));
}

void walk_reset(Walk *walk) {
    walk->order.count = 0;
    if (++walk->round == 0) {
        walk->round = 1;
        walk->seen.count = 0;
    }
}

Rewrite rewrite_new(Arena *arena, const Terms *from, Terms *to) {
    return (Rewrite){.arena = arena, .from = from, .to = to, .round = 1};
}

void rewrite_set(Rewrite *rewrite, Term term, Term replacement) {
    if (term < rewrite->memo.count || COVER(rewrite->arena, rewrite->memo, rewrite->from))
        rewrite->memo.items[term] = (uint64_t)rewrite->round << 32 | replacement;
}

// Many terms may read one long table, which is therefore copied to the other store just once.
static const LookupTable *copied_table(Rewrite *rewrite, const LookupTable *table) {
    uintptr_t key = (uintptr_t)table;
    size_t known = rewrite->tables.count;
    size_t index = map_intern(rewrite->arena, &rewrite->table_index, &key, sizeof key, known);
    if (index == NONE ||
        (index == known && !PUSH(rewrite->arena, rewrite->tables,
                                 terms_table(rewrite->to, table->values, table->count))))
        return NULL;
    return rewrite->tables.items[index];
}

static Term rebuild(Rewrite *rewrite, Term term) {
    TermNode node = term_node(rewrite->from, term);
    Term few[FEW_OPERANDS] = {0};
    Term *operands = node.count <= FEW_OPERANDS ? few : NEW_ARRAY(rewrite->arena, Term, node.count);
    if (node.op == OP_LOOKUP && rewrite->from != rewrite->to)
        node.table = copied_table(rewrite, node.table);
    if (!operands || (node.op == OP_LOOKUP && !node.table))
        return TERM_ZERO;
    bool unchanged = rewrite->from == rewrite->to;
    for (uint32_t i = 0; i < node.count; i++) {
        // Skipping the branch that is not taken saves work, and an overflow that does not count.
        bool skipped =
            node.op == OP_IF && i > 0 && operands[0] == (i == 1 ? TERM_FALSE : TERM_TRUE);
        operands[i] = skipped ? TERM_ZERO : rewrite_term(rewrite, node.operands[i]);
        unchanged &= operands[i] == node.operands[i];
    }
    Term rebuilt = unchanged ? term : term_remake(rewrite->to, node, operands);
    if (operands != few)
        arena_release(rewrite->arena, operands, node.count, sizeof(Term));
    return rebuilt;
}

Term rewrite_term(Rewrite *rewrite, Term term) {
    if (term < rewrite->memo.count && rewrite->memo.items[term] >> 32 == rewrite->round)
        return (Term)rewrite->memo.items[term];
    if (task_failed(rewrite->arena->task))
        return TERM_ZERO;
    Term result = rewrite->replace ? rewrite->replace(rewrite->context, term) : NO_TERM;
    if (result == NO_TERM)
        result = rebuild(rewrite, term);
    rewrite_set(rewrite, term, result);
    return result;
}

void rewrite_reset(Rewrite *rewrite) {
    if (++rewrite->round == 0) {
        rewrite->round = 1;
        rewrite->memo.count = 0;
    }
}
