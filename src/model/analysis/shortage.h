// Explains infeasibility by counting: a consumer that fits on no provider, or needs that add up to
// more than is offered.
#pragma once

#include "model/problem.h"

// Adds a note to the task for each shortage, and returns whether there is one.
bool explain_shortages(Task *task, const Problem *problem);
