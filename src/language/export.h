// Writes a syntax tree, with its imports and data in it, as a JSON model.
#pragma once

#include "language/syntax.h"

#include <stdio.h>

// Leaves write errors in the stream for the caller to find.
bool export_json_model(Task *task, const Syntax *syntax, FILE *out);
