// Names as people type them: composed or not, in any letter case, with spaces around them.
#pragma once

#include "base/arena.h"

#include <stdint.h>

// A piece of UTF-8 text that need not end in NUL.
typedef struct {
    const char *text;
    size_t length;
} Slice;

Slice slice_of(const char *string);
// Whether it is that lower-case ASCII word, in any letter case.
bool slice_is_word(Slice slice, const char *word);

static inline bool is_digit(int32_t code) {
    return code >= '0' && code <= '9';
}

// The character that a slice starts with, and its size in bytes; -1 and 0 if it is empty.
int32_t unicode_first(Slice slice, size_t *size);
// White space, no-break spaces and the invisible characters that come along with pasted text.
bool unicode_is_space(int32_t code);
Slice unicode_trim(Slice slice);

// One character as a terminal may show it. A control character, or a byte that is not UTF-8, is an
// escape such as \x1b.
typedef struct {
    char text[8];
    size_t width; // in terminal cells
    size_t size;  // how many bytes of the slice it stands for
} Glyph;

// Of the character that a slice starts with. The slice is not empty.
Glyph unicode_glyph(Slice slice);

// A copy in normal form C, or NULL.
const char *unicode_normalise(Arena *arena, Slice slice);
// The same with its letter case folded, to compare with another such copy.
const char *unicode_fold(Arena *arena, Slice slice);
