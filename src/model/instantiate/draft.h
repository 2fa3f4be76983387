// The state of instantiation, which its stages share:
//
//   layout.c     the instance tree, with a slot and a variable for every scalar
//   state.c      every statement of every instance as constraints; share.c makes the pools
//   objectives.c the columns and costs
//   infinity.c   which variables can be top or bot
//   merge.c      variables that are equal to a constant or to each other
//   symmetry.c   interchangeable elements
//   define.c     variables that an expression defines
//   compact.c    the rest, in a term store of its own
//
// Until the last stage, variable i is slot i.
#pragma once

#include "model/instantiate/expand.h"
#include "model/instantiate/instantiate.h"

// One subcomponent or port, or one element of an array of them.
typedef struct {
    const char *label; // NULL outside arrays
    size_t index;      // its instance, or its first slot
    Item binder;       // what its array's binder stands for
} Element;

typedef struct {
    VECTOR(Element) elements;
    Map labels;
} Elements;

// Where the members of an instance are.
typedef struct {
    Elements *ports, *parts;
    size_t first_choice; // the slot of its first choice; the others follow
} Layout;

// An equality along which top and bot may travel to a variable.
typedef struct {
    Term condition; // whether it applies
    Term target, source;
    Cause cause;
} Carrier;

// A provided port in a pool.
typedef struct {
    size_t slot;
    const Type *type;
    size_t pool, provider;
} Offer;

// A pool with the first slot of each of its ports.
typedef struct {
    Pool pool;
    Indices consumer_slots, provider_slots;
    const Type *host_type;
    size_t index; // among the problem's pools; NONE if it is written as constraints
} Sharing;

struct Draft {
    Arena *arena;   // the finished problem's
    Arena *scratch; // what the finished problem does not need
    Task *task;
    Problem *problem;
    Terms *terms;
    const Question *question;
    bool uses_infinity;
    Expansion expansion;

    VECTOR(Layout) layouts; // by instance
    Indices owners;         // by slot: the instance with which it moves when elements are swapped
    Indices column_slots;   // by column; NONE if swapping elements must leave it as it is
    VECTOR(Carrier) carriers;
    VECTOR(Sharing) sharings;
    VECTOR(Offer) offers; // of the instance whose statements are being written out
    Map offer_index;      // from each of their slots

    Term *definitions; // by variable, once merged: what stands for it; NO_TERM if it is free
    Indices defined;   // the variables that expressions define, each after those that it reads
};

bool lay_out(Draft *draft);
// Adds a slot and its variable, and returns its index; NONE on failure.
size_t add_slot(Draft *draft, Slot slot, Domain domain, size_t owner);
// A type whose labels name the branches of a choice or the providers of a pool.
const Type *new_decision_type(Draft *draft, const char *const *labels, size_t count);

// The draft's expansion, set to an instance's scope with no bindings.
Expansion *expansion_in(Draft *draft, size_t instance);
// The value of a port of this type, or for NULL the instance.
Item element_item(Expansion *expansion, const Type *type, const Element *element);
// Whether a statement applies: its instance is present, and the branches it mentions are chosen.
Term statement_guard(Draft *draft, size_t instance, const Statement *statement);
Term branch_is_chosen(Draft *draft, size_t instance, const Part *part);
bool state_instance(Draft *draft, size_t instance, const Statement *const *extra,
                    size_t extra_count);
// Makes the pools of an instance's `runs on` links.
bool share_budgets(Draft *draft, size_t instance);

bool set_columns(Draft *draft, const Statement *const *objectives);
bool set_costs(Draft *draft, const Statement *const *costs);
// Sets Cost.monotone where the cost's terms show it.
bool mark_monotone_costs(Problem *problem);

// Where `guard` holds, a variable equals `source`.
typedef struct {
    size_t variable;
    Term guard, source;
    size_t constraint; // that says so; NONE for a carrier
} Equation;

typedef VECTOR(Equation) Equations;

// Replaces the list by the equations that may be used to do away with a variable.
bool list_equations(Draft *draft, Equations *equations);
// The conjuncts of a guard that are not among those of `known`.
Term guard_beyond(Terms *terms, Term guard, Term known);

static inline bool may_be_infinite(const Variable *variable) {
    return variable->domain.top || variable->domain.bot;
}

bool mark_infinite_variables(Draft *draft);
bool require_support(Draft *draft);
bool merge_variables(Draft *draft);
bool find_symmetry(Draft *draft);
bool define_variables(Draft *draft);
Problem *compact_problem(Draft *draft);
