// From a checked model to the flat problem.
#pragma once

#include "model/problem.h"

// An expression in the explored component's scope, to maximise or minimise.
typedef struct {
    const char *text;
    const Expr *expr;
    bool minimise;
} Goal;

typedef enum {
    REDUCE_ALL,         // substitute what equalities define
    REDUCE_DEFINITIONS, // substitute only what `from`, braces and wiring define; no symmetry
    REDUCE_NOTHING      // every slot is a variable, every statement a constraint; no symmetry
} Reduction;

typedef struct {
    const Component *component;
    VECTOR(const Expr *) where;
    VECTOR(Goal) objectives; // none: the ports
    VECTOR(Goal) costs;
    bool no_symmetry;
    Reduction reduction;
} Question;

// The problem lives in the arena, and points into the model.
Problem *instantiate(Arena *arena, const Model *model, const Question *question);
