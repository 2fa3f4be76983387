// Reads a JSON model: models/schemas/model.schema.json.
#pragma once

#include "language/json.h"
#include "language/parse.h"

// Adds the model's declarations to `syntax`, but leaves its tables without rows.
bool read_json_model(Arena *arena, const Json *model, Syntax *syntax, Imports *imports);

// Rows are written as in a data file, so they can be read only once every type is declared.
bool read_json_model_rows(Arena *arena, const Json *model, Syntax *syntax);
