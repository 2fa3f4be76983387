// The evaluator: the one definition of what each operator means.
#pragma once

#include "model/term.h"

// The value of a node that is no variable, from values[operand]. False if it is too large to hold.
bool evaluate_node(const TermNode *node, const Number *values, Number *result);

// Sets values[term] for each listed term, with operands listed first (see Walk). Variables are
// read from the assignment. An overflow fails the task.
bool evaluate_terms(Task *task, const Terms *terms, const TermList *order, const Number *assignment,
                    Number *values);
