// Propagation of ranges through a set of formulas that must hold. Narrowing is built on it.
#pragma once

#include "model/analysis/range.h"

typedef struct {
    Term term;
    bool opaque;      // its operands are left out, and it keeps the range that it has
    bool informative; // more is known of it than its operands show
} ScopeItem;

typedef struct {
    Term term;
    Range before;
} Change;

typedef struct {
    Arena *arena;
    const Terms *terms;
    Lister lister;
    size_t work; // operands visited, and values listed
    int layers;  // of facts around a variable: 1 for just those that read it

    // By term. Between sweeps `wanted` equals `ranges`.
    Range *ranges, *wanted;
    VECTOR(Change) trail;   // oldest first
    bool *live, *unsettled; // room for the search for a split

    // Which terms read which: scope.c
    bool *is_fact;        // by term
    size_t *first_reader; // by term, into `readers`; one more ends the last
    Term *readers;
    struct ScopeMark *marks; // by term
    uint32_t round;
    VECTOR(ScopeItem) scope; // what a sweep visits, operands first
} Propagation;

// Scopes: scope.c

// Indexes all that the facts and the other terms reach, and makes that the scope.
bool scope_index(Propagation *propagation, const TermList *facts, const TermList *others);
void scope_clear(Propagation *propagation);
// Adds the facts that read a term.
void scope_add_readers(Propagation *propagation, Term term);
// Makes the scope the facts near a variable, nearest first, and the formula `assumed`. It passes
// over wide terms that have little to do with the variable, so that its size stays bounded.
void scope_around(Propagation *propagation, Term variable, Term assumed);

// Sweeps: propagate.c. Those that return a bool give false for a contradiction.

bool propagate_assume(Propagation *propagation, Term term, Range range);
// One pass up the scope and one down.
bool propagate_sweep(Propagation *propagation);
// Takes back all but the first `count` changes.
void propagate_undo(Propagation *propagation, size_t count);

// Case splits: cases.c

// Whether it is a list or short, so that no search for a smaller one pays.
bool range_is_settled(const Range *range);
// What a variable can be where `assumed` holds, as the union over cases, with about `fuel` work.
// Lists go to the lister. It leaves the ranges as they were.
Range range_by_cases(Propagation *propagation, Term variable, Term assumed, size_t fuel);
