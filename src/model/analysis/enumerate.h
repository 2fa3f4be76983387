// Goes through every assignment of the few variables that some terms read.
#pragma once

#include "model/problem.h"
#include "model/walk.h"

typedef struct {
    const Problem *problem;
    Walk walk;          // add the terms here, then start
    Indices variables;  // that they read
    size_t count;       // of assignments
    Number *assignment; // by variable
    Number *values;     // by term
} Enumeration;

// For the terms that the problem's store holds now.
bool enumeration_init(Enumeration *enumeration, Arena *arena, const Problem *problem);

// Lists the variables. False if they have more than `most` assignments.
bool enumeration_start(Enumeration *enumeration, size_t most);

// Sets the assignment with this index, in which the first variable runs fastest, and evaluates.
// False if a value is too large to hold.
bool enumeration_visit(Enumeration *enumeration, size_t index);
