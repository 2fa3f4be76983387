// A growing string. Appending reports no failure: look at the task once, at the end.
#pragma once

#include "base/vector.h"

typedef struct {
    Arena *arena;
    VECTOR(char) bytes;
} Text;

static inline Text text_new(Arena *arena) {
    return (Text){.arena = arena};
}

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2);

// Never NULL. Valid until the next append.
static inline const char *text_string(const Text *text) {
    return text->bytes.items ? text->bytes.items : "";
}
