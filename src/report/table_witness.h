// The witnesses under a terminal table.
#pragma once

#include "report/scalar.h"
#include "report/screen.h"

// For each point: its decisions, and for each provider what runs on it and how full that makes it.
void table_write_witnesses(Screen *screen, Arena *arena, const Front *front);
