// What draw.c and draw_formula.c share.
#pragma once

#include "generator/blueprint.h"

// Where a formula is drawn, and so what it may read.
typedef struct {
    Random *random;
    Blueprint *blueprint;
    const ComponentPlan *component;
    int ports, parts; // how many of each it may read
    int bound;        // the array that an aggregate goes through, or NOTHING
} Drawing;

static inline int pick(const Drawing *drawing, int count) {
    return (int)random_between(drawing->random, 0, count - 1);
}

static inline bool chance(const Drawing *drawing, int percent) {
    return pick(drawing, 100) < percent;
}

const Formula *add_formula(const Drawing *drawing, Formula formula);
const Formula *draw_constant(const Drawing *drawing, PortSort sort);
// A number, a boolean or a level.
const Formula *draw_formula(const Drawing *drawing, PortSort sort, int depth);
// A port of that sort of one part, or of the component itself for NOTHING; NULL if there is none.
const Formula *draw_port(const Drawing *drawing, int part, Operation operation, PortSort sort);
const Formula *draw_aggregate(const Drawing *drawing, Operation operation, int depth);
