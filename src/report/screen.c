#include "report/screen.h"

#include <string.h>
#include <utf8proc.h>

void span_clear(Span *span) {
    span->text.bytes.count = 0;
    span->width = 0;
    text_add(&span->text, "");
}

// Line separators and the marks that reverse the direction of text disturb a table as well.
static bool is_control(utf8proc_int32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

// Returns how many bytes the character has.
static size_t add_character(Span *span, const char *text) {
    utf8proc_int32_t code = 0;
    utf8proc_ssize_t size =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &code);
    if (size > 0 && !is_control(code)) {
        text_append(&span->text, text, (size_t)size);
        span->width += (size_t)utf8proc_charwidth(code);
        return (size_t)size;
    }
    unsigned shown = size > 0 ? (unsigned)code : (unsigned char)*text;
    text_format(&span->text, shown > 0xFF ? "\\u%04x" : "\\x%02x", shown);
    span->width += shown > 0xFF ? 6 : 4;
    return size > 0 ? (size_t)size : 1;
}

void span_add(Span *span, const char *text) {
    while (*text) {
        size_t plain = 0;
        while (text[plain] >= ' ' && text[plain] <= '~')
            plain++;
        text_append(&span->text, text, plain);
        span->width += plain;
        text += plain;
        if (*text)
            text += add_character(span, text);
    }
}

void span_join(Span *span, const Span *other) {
    text_append(&span->text, text_string(&other->text), other->text.bytes.count);
    span->width += other->width;
}

void span_pad(Span *span, size_t width) {
    static const char spaces[] = "                ";
    while (span->width < width) {
        size_t count = width - span->width < strlen(spaces) ? width - span->width : strlen(spaces);
        text_append(&span->text, spaces, count);
        span->width += count;
    }
}

bool screen_ok(const Screen *screen) {
    return !task_failed(screen->line.text.arena->task) && !ferror(screen->out);
}

void screen_end_line(Screen *screen) {
    Text *text = &screen->line.text;
    while (text->bytes.count && text->bytes.items[text->bytes.count - 1] == ' ')
        text->bytes.count--;
    text_add(text, "\n");
    if (screen_ok(screen))
        fwrite(text->bytes.items, 1, text->bytes.count, screen->out);
    span_clear(&screen->line);
}

size_t screen_measure(Screen *screen, const char *text) {
    span_clear(&screen->word);
    span_add(&screen->word, text);
    return screen->word.width;
}

void screen_list_word(Screen *screen, size_t indent) {
    if (screen->line.width > indent) {
        span_add(&screen->line, ", ");
        if (screen->line.width + screen->word.width >= screen->width) // a comma may follow
            screen_end_line(screen);
    }
    span_pad(&screen->line, indent);
    span_join(&screen->line, &screen->word);
    span_clear(&screen->word);
}
