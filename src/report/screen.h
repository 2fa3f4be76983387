// Lines of text for a terminal. Users' text is made harmless, and widths are in terminal cells.
#pragma once

#include "base/text.h"

#include <stdio.h>

// Text that knows how wide it shows.
typedef struct {
    Text text;
    size_t width;
} Span;

static inline Span span_new(Arena *arena) {
    return (Span){.text = text_new(arena)};
}

void span_clear(Span *span);
// Control characters, and bytes that are not UTF-8, are added as escapes such as \x1b.
void span_add(Span *span, const char *text);
void span_join(Span *span, const Span *other);
// Adds spaces until it is this wide.
void span_pad(Span *span, size_t width);

typedef struct {
    FILE *out;
    size_t width; // SIZE_MAX if there is no limit
    Span line;
    Span word; // under construction, for the caller to measure or place
} Screen;

// Whether neither the task nor the stream has failed.
bool screen_ok(const Screen *screen);
// Writes the line, without the spaces at its end, and starts another.
void screen_end_line(Screen *screen);
// How wide a text shows. It overwrites the word.
size_t screen_measure(Screen *screen, const char *text);
// Moves the word to the line as one more item of a list that starts at `indent`, after a comma,
// and on a new line if it does not fit.
void screen_list_word(Screen *screen, size_t indent);
