// Finds the bounds and the finite sets of values that the constraints imply.
#pragma once

#include "model/problem.h"

// Shrinks domains, and keeps every feasible assignment up to the values of absent variables. When
// a domain would be empty it adds a constraint that is false wherever that variable is present.
// Hosts keep their domains, and no constraint is dropped.
bool problem_narrow(Problem *problem);
