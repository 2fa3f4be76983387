// Passes over terms: listing what they reach, and rewriting them.
#pragma once

#include "model/term.h"

// Lists the terms that roots reach. A visit costs what it lists, so one can serve many small roots.
typedef struct {
    Arena *arena;
    const Terms *terms;
    TermList order; // operands before the terms that use them
    VECTOR(uint32_t) seen;
    uint32_t round;
} Walk;

Walk walk_new(Arena *arena, const Terms *terms);
// Appends to `order` what the root reaches and is not there yet.
bool walk_add(Walk *walk, Term root);
// Empties `order`.
void walk_reset(Walk *walk);

// Copies terms from one store to another, or to the same, with some of them replaced.
typedef struct {
    Arena *arena;
    const Terms *from;
    Terms *to;
    // Asked once for each term, from the top down; NO_TERM goes on to its operands. May be NULL.
    Term (*replace)(void *context, Term term);
    void *context;
    VECTOR(uint64_t) memo;
    uint32_t round;
    Map table_index; // from a table of `from` to its place in `tables`
    VECTOR(const LookupTable *) tables;
} Rewrite;

Rewrite rewrite_new(Arena *arena, const Terms *from, Terms *to);
// Says beforehand what a term becomes.
void rewrite_set(Rewrite *rewrite, Term term, Term replacement);
Term rewrite_term(Rewrite *rewrite, Term term);
// Forgets all that was set and rewritten, at no cost.
void rewrite_reset(Rewrite *rewrite);
