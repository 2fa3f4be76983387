// The QRM interface, a configuration set with six dimensions, and the paper's three templates for
// aggregating two of them. Each gives a minimised interface in the arena, and otherwise acts as the
// operators of algebra/operators.h do.
#pragma once

#include "algebra/set.h"

typedef enum {
    INTERFACE_INPUT,
    INTERFACE_OUTPUT,
    INTERFACE_REQUIRED,
    INTERFACE_PROVIDED,
    INTERFACE_QUALITY,
    INTERFACE_PARAMETERS,
    INTERFACE_PARTS
} InterfacePart;

// An empty interface, from the type of each part, in which higher is better. The input and the
// required budget get their type's order reversed, and the parameters are unordered.
ConfigurationSet *interface_new(Arena *arena, const Dimension types[INTERFACE_PARTS],
                                size_t carried);

// Adds each part of a to that of b, by poset addition.
ConfigurationSet *free_aggregation(Arena *arena, const ConfigurationSet *a,
                                   const ConfigurationSet *b);

// The output of a covers the input of b. What is left of it is added to the output of b.
ConfigurationSet *horizontal_aggregation(Arena *arena, const ConfigurationSet *a,
                                         const ConfigurationSet *b);

// The provided budget of a covers the required budget of b. What is left of it is added to the
// provided budget of b.
ConfigurationSet *vertical_aggregation(Arena *arena, const ConfigurationSet *a,
                                       const ConfigurationSet *b);
