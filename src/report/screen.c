#include "report/screen.h"

#include "base/unicode.h"

#include <string.h>

void span_clear(Span *span) {
    span->text.bytes.count = 0;
    span->width = 0;
    text_add(&span->text, "");
}

// Returns how many bytes the character has.
static size_t add_character(Span *span, const char *text) {
    Glyph glyph = unicode_glyph((Slice){text, strnlen(text, 4)});
    text_add(&span->text, glyph.text);
    span->width += glyph.width;
    return glyph.size;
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
