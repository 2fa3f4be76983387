// Where the result goes. A file is replaced whole or not at all: the result is written to a file
// without a name in the same folder, synced, and then renamed into place.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *path; // as the user gave it; NULL for standard output
    FILE *stream;
    char target[PATH_MAX];    // the file to replace, past symbolic links; "" if written in place
    char temporary[PATH_MAX]; // the name that the new file has for now; "" while it has none
} Output;

// Those that return false have said why.

// Finds out before the work whether `path` can be written. NULL and "-" are standard output.
bool output_plan(Output *output, const char *path);
// Whether the output would replace this file, under any of its names.
bool output_replaces(const Output *output, const char *input);
bool output_open(Output *output);
bool output_commit(Output *output);
// Closes an output that is not committed, and leaves the old file as it was.
void output_discard(Output *output);
// Removes the unfinished file, for a thread that is about to end the process.
void output_abandon(const Output *output);
