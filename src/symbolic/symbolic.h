// The symbolic engine: an incremental solver loop on Z3. It takes infinite domains and reals.
#pragma once

#include "model/search.h"

// One Z3 context, made on first use, for all the symbolic work of a task: a context is costly.
typedef struct Smt Smt;

Smt *smt_new(Task *task);
void smt_free(Smt *smt);

// Acts as an Engine.
bool symbolic_explore(Smt *smt, Front *front, const Search *search);
