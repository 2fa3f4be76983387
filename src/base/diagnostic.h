// Turns a place and a message into text for a person: file, line, column, the line and a caret.
#pragma once

#include "base/task.h"

#include <stdarg.h>

// One block from malloc, or NULL.
Diagnostic *diagnostic_new(Severity severity, Place place, const char *format, va_list arguments);

// The line and the column (in characters) of a place, from 1; both 0 when it has none.
void place_position(Place place, unsigned *line, unsigned *column);
