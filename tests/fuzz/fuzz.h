// What the libFuzzer harnesses share.
#pragma once

#include "language/export.h"
#include "language/load.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

// Whatever the input is, it either works or is refused with a message.
static inline void require_verdict(const Task *task, bool succeeded) {
    if (!task_stopped(task) &&
        (succeeded ? task_failed(task) : task->failure != FAILURE_INPUT || !task->diagnostics))
        abort();
}

// NULL for a model that imports, since that would read other files than the input.
static inline Syntax *load_alone(Arena *arena, const uint8_t *bytes, size_t length) {
    const Source *source = decode_source(arena, (Input){"input", (const char *)bytes, length});
    if (source && strstr(source->text, "import"))
        task_error(arena->task, NOWHERE, "no imports here");
    return task_failed(arena->task)
               ? NULL
               : load_model(arena, (Input){"input", (const char *)bytes, length}, NULL, NULL);
}

static inline bool can_export(Arena *arena, const Syntax *syntax) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    bool written = out && export_json_model(arena->task, syntax, out);
    if (out)
        fclose(out);
    free(text);
    return written;
}

// A model with every shape of field, for data to fill.
static inline Syntax *load_tables(Arena *arena) {
    static const char text[] =
        "const rack = 1 const rates = {1} const any = top const on = true const p : P = (1, a)\n"
        "typedef P { x : real, e : enumeration {a, b} }\n"
        "table streams { source : streams = a, rate : real, target : streams = a,\n"
        "  count : natural = 1, on : boolean = true, p : P = (1, a) }\n"
        "table platforms { count : natural = 1, slots : natural = 4, comp : real = 1 }";
    return load_model(arena, (Input){"tables", text, sizeof text - 1}, NULL, NULL);
}
