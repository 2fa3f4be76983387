// Writes typed expressions out as terms, for one instance: calls are inlined, aggregates unrolled,
// and records taken apart. Failures are left in the task.
//
// An expression may have no value: it divides by zero, or adds top to bot. A formula has one as
// long as the operands that decide it have, in whatever order they stand (Kleene's logic).
#pragma once

#include "model/check/typed.h"

typedef struct Draft Draft;

typedef struct {
    Term defined;
    Term scalar;        // if it has just one
    const Term *record; // else
} Value;

typedef struct {
    Term holds; // has a value, which is true
    Term defined;
} Formula;

// One value or instance, as a name or an array gives it.
typedef struct {
    Value value;
    size_t instance; // of an instance
    size_t slot;     // where a port's value starts; NONE for other values
    const char *label;
} Item;

typedef struct Binding {
    const struct Binding *outer;
    const void *identity;
    Item item;
} Binding;

typedef struct {
    Arena *arena;
    Terms *terms;
    Draft *draft; // NULL outside components
    size_t instance;
    const Binding *bindings;
    bool carrying;         // the formula at hand is asserted, so its equalities carry top and bot
    const Type **unfilled; // if not NULL, takes a table that lacks its rows, in place of an error
    size_t steps, depth;
    VECTOR(Item) items; // a stack
    TermList operands;  // a stack
    Map column_index;
    VECTOR(const LookupTable *) columns; // of tables
} Expansion;

static inline const Term *value_scalars(const Value *value) {
    return value->record ? value->record : &value->scalar;
}

// Keeps the scalars if there are several.
static inline Value value_of(const Term *scalars, size_t width) {
    return (Value){TERM_TRUE, scalars[0], width > 1 ? scalars : NULL};
}

// expand.c
Value expand_value(Expansion *expansion, const Node *node);
// Counts work against the caps. False once the task no longer runs.
bool expansion_step(Expansion *expansion, const Node *node, size_t steps);
// A value with room for its scalars. They are NULL if the task has failed.
Term *new_value(Expansion *expansion, Value *value, size_t width);
// Combines the terms on the operand stack from `base` up, and pops them.
Term pop_operands(Expansion *expansion, Op op, size_t base);
// The bindings for the body of a call. They use `few` if its `room` is enough.
enum { FEW_ARGUMENTS = 4 };
const Binding *bind_arguments(Expansion *expansion, const Node *call, Binding *few, size_t room);
// Whether the terms can be added: not one top and another bot.
Term can_add(Terms *terms, const Term *operands, size_t count);

// expand_item.c
Item expand_item(Expansion *expansion, const Node *node);
// Pushes the items of any node on the item stack: one, or all of an array, table, set or range.
bool push_items(Expansion *expansion, const Node *node);
// Calls `visit` for each item that an aggregate ranges over, with its binder bound to that item.
void for_each_item(Expansion *expansion, const Node *aggregate,
                   void (*visit)(Expansion *expansion, const Node *aggregate));
// False, with an error, for a type that reads a table without rows.
bool require_rows(Expansion *expansion, const Type *type, Place place);

// expand_formula.c
Formula expand_formula(Expansion *expansion, const Node *node);
// Notes that an equality applies, if the expansion is carrying.
void carry(Expansion *expansion, Term a, Term b);
// Makes the equalities noted since `first` apply only under a condition.
void restrict_carriers(Expansion *expansion, size_t first, Term condition);

// expand_aggregate.c
Value expand_aggregate(Expansion *expansion, const Node *node);
Value expand_extreme(Expansion *expansion, const Node *node);
// Maps between the labels of a totally ordered type and their ranks, which compare as numbers.
// Any other scalar stays as it is.
Term rerank(Expansion *expansion, const Type *type, Term term, bool to_rank);
