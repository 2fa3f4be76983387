// Finds the ports that an expression in a component mentions, for the edges of a diagram.
#pragma once

#include "model/model.h"

typedef struct {
    size_t part; // NONE for a port of the component itself
    size_t port;
    const Expr *index; // what picks one element of an array, or NULL
} Mention;

typedef VECTOR(Mention) Mentions;

// Appends them. `repeat` is that of the port whose expression it is, or NULL.
bool find_mentions(Arena *arena, const Component *component, const Repeat *repeat, const Expr *expr,
                   Mentions *mentions);
