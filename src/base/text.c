#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append(Text *text, const char *bytes, size_t length) {
    if (!RESERVE(text->arena, text->bytes, length + 1))
        return;
    if (length)
        memcpy(text->bytes.items + text->bytes.count, bytes, length);
    text->bytes.count += length;
    text->bytes.items[text->bytes.count] = '\0';
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        task_out_of_memory(text->arena->task);
    if (length < 0 || !RESERVE(text->arena, text->bytes, (size_t)length + 1))
        return;
    va_start(arguments, format);
    vsnprintf(text->bytes.items + text->bytes.count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->bytes.count += (size_t)length;
}
