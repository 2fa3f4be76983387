// A comparison of two fronts over the same columns.
#pragma once

#include "api/result.h"

typedef enum {
    FATE_SHARED,    // both fronts have it
    FATE_GAINED,    // only the first has it, and the second has nothing as good
    FATE_LOST,      // only the second has it, and the first has nothing as good
    FATE_DOMINATED, // only one has it, and the other has a better point
    FATE_UNCHECKED, // only one has it, and a front is partial
    FATE_COUNT
} Fate;

typedef struct {
    const Number *values; // the members of each class ascend
    bool in[2];
    Fate fate;
} Entry;

typedef enum { VERDICT_SAME, VERDICT_WITHIN, VERDICT_DIFFERENT, VERDICT_UNDECIDED } Verdict;

typedef struct {
    Arena *arena;
    qrm_result *sides[2];
    const Problem *problem;
    VECTOR(Entry) entries; // each point once: those of the first front, then the others
    size_t *firsts;        // by point of the first front: its entry
    size_t counts[FATE_COUNT];
    size_t approximate;  // the side that is held to its epsilon, or NONE
    Number distances[2]; // by side: the epsilon that it needs to cover the other
    Verdict verdict;
} Comparison;

bool comparison_write(const Comparison *comparison, Format format, FILE *out);
// One sentence on the verdict.
const char *comparison_summary(const Comparison *comparison);
