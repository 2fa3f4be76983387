// The fused join: the paper's aggregation pattern (Eq. 3), with constraint, derivation and
// abstraction inlined in the free product. Every other operator that makes rows is a case of it.
#pragma once

#include "algebra/set.h"

typedef struct {
    // Writes the row that a pair becomes. False if a constraint excludes the pair or the task
    // failed.
    bool (*derive)(void *context, const Cell *left, const Cell *right, Cell *row);
    // Called before the pairs of a left row: how many right rows it meets. NULL for all.
    size_t (*enter)(void *context, const Cell *left);
    Marker *mark; // for cells that are not in their values' order; NULL to minimise by the space
    void *context;
    bool keep_dominated; // leaves out minimisation
} Join;

// Adds to `result` the rows that the pairs become. It minimises in batches, so memory follows the
// size of the result and not of the product. A NULL operand is the set of one empty row.
bool set_join(ConfigurationSet *result, const ConfigurationSet *left, const ConfigurationSet *right,
              const Join *join);
