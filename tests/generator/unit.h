// An instance of a blueprint's component, as the naive solver evaluates it.
#pragma once

#include "generator/blueprint.h"

typedef struct Unit {
    const Blueprint *blueprint;
    const ComponentPlan *plan;
    struct Unit *parts[MOST_PARTS][MOST_ELEMENTS];
    int row;                                 // that it is made from
    int picks[MOST_PORTS];                   // of its free ports
    int branches[MOST_PARTS];                // by the first part of each choice
    int host;                                // among the providers of its parent's pool
    Ratio values[MOST_PORTS][MOST_ELEMENTS]; // by port, then by field or element
    Ratio loads[2];                          // on its offer
} Unit;

// `element` is what an aggregate, an array port or an array's braces is at.
Ratio evaluate_formula(const Unit *unit, const Unit *element, const Formula *formula);
bool is_chosen(const Unit *unit, int part);
bool level_at_most(const Blueprint *blueprint, Ratio a, Ratio b);

static inline bool is_true(Ratio value) {
    return value.num > 0;
}

static inline bool has_value(Ratio value) {
    return value.num || value.den;
}
