// A thin layer over utf8proc, with fast paths for ASCII.
#include "base/unicode.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

// Normalising sorts a run of combining marks in quadratic time. Real text has at most 30 in a row
// (Unicode Standard Annex 15), so a text with more is left as it is.
enum { MOST_MARKS = 30 };

Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}

static char lower_case(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter | ' ' : letter);
}

bool slice_is_word(Slice slice, const char *word) {
    size_t same = 0;
    while (same < slice.length && word[same] && lower_case(slice.text[same]) == word[same])
        same++;
    return same == slice.length && !word[same];
}

int32_t unicode_first(Slice slice, size_t *size) {
    utf8proc_int32_t code = -1;
    utf8proc_ssize_t read = utf8proc_iterate((const utf8proc_uint8_t *)slice.text,
                                             (utf8proc_ssize_t)slice.length, &code);
    *size = read < 0 ? 1 : (size_t)read;
    return code;
}

bool unicode_is_space(int32_t code) {
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r');
    utf8proc_category_t category = utf8proc_category(code);
    return (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP) ||
           code == 0x200B || code == 0x200E || code == 0x200F || code == 0xFEFF;
}

static bool is_visible_ascii(char byte) {
    return byte > ' ' && byte <= '~';
}

Slice unicode_trim(Slice slice) {
    size_t size = 0;
    while (slice.length && !is_visible_ascii(slice.text[0]) &&
           unicode_is_space(unicode_first(slice, &size)))
        slice = (Slice){slice.text + size, slice.length - size};
    while (slice.length && !is_visible_ascii(slice.text[slice.length - 1])) {
        size_t start = slice.length - 1;
        while (start && (slice.text[start] & 0xC0) == 0x80)
            start--;
        if (!unicode_is_space(
                unicode_first((Slice){slice.text + start, slice.length - start}, &size)))
            break;
        slice.length = start;
    }
    return slice;
}

// Line separators and the marks that reverse the direction of text disturb a terminal as well.
static bool is_control(int32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

Glyph unicode_glyph(Slice slice) {
    Glyph glyph = {0};
    int32_t code = unicode_first(slice, &glyph.size);
    if (!is_control(code)) {
        memcpy(glyph.text, slice.text, glyph.size);
        glyph.width = (size_t)utf8proc_charwidth(code);
        return glyph;
    }
    unsigned shown = code < 0 ? (unsigned char)slice.text[0] : (uint16_t)code;
    glyph.width = (size_t)snprintf(glyph.text, sizeof glyph.text,
                                   shown > 0xFF ? "\\u%04x" : "\\x%02x", shown);
    return glyph;
}

static bool needs_normalising(Slice slice) {
    bool beyond_ascii = false;
    size_t marks = 0;
    for (size_t i = 0, size = 1; i < slice.length && marks <= MOST_MARKS; i += size) {
        int32_t code = unicode_first((Slice){slice.text + i, slice.length - i}, &size);
        if (code < 0)
            return false;
        utf8proc_category_t category = utf8proc_category(code);
        marks =
            category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME ? marks + 1 : 0;
        beyond_ascii |= code >= 0x80;
    }
    return beyond_ascii && marks <= MOST_MARKS;
}

static const char *compose(Arena *arena, Slice slice, unsigned extra_options) {
    utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | extra_options;
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)slice.text;
    utf8proc_ssize_t length = (utf8proc_ssize_t)slice.length;
    utf8proc_ssize_t count = utf8proc_decompose(bytes, length, NULL, 0, options);
    utf8proc_int32_t *codes =
        NEW_ARRAY(arena, utf8proc_int32_t, (size_t)(count < 0 ? 0 : count) + 1);
    if (!codes)
        return NULL;
    if (count < 0 || utf8proc_decompose(bytes, length, codes, count, options) < 0 ||
        utf8proc_reencode(codes, count, options) < 0)
        return arena_string(arena, slice.text, slice.length);
    return (const char *)codes;
}

const char *unicode_normalise(Arena *arena, Slice slice) {
    return needs_normalising(slice) ? compose(arena, slice, 0)
                                    : arena_string(arena, slice.text, slice.length);
}

const char *unicode_fold(Arena *arena, Slice slice) {
    if (needs_normalising(slice))
        return compose(arena, slice, UTF8PROC_CASEFOLD);
    char *copy = arena_string(arena, slice.text, slice.length);
    for (size_t i = 0; copy && i < slice.length; i++)
        copy[i] = lower_case(copy[i]);
    return copy;
}
