// Standard error: messages, diagnostics and the progress line. Any thread may write. Control
// characters in users' text are shown as escapes, and colours are used only on a terminal.
#pragma once

#include "qrm/qrm.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

void say_line(const char *format, ...) PRINTF_LIKE(1);
// Returns false, for `return say_error(...)`.
bool say_error(const char *format, ...) PRINTF_LIKE(1);
// Shows the diagnostics of the last call that are at least as grave as `least`.
void say_diagnostics(const qrm *handle, qrm_severity least);

// Whether standard error is a terminal that can rewrite a line.
bool terminal_shows_progress(void);
// Rewrites the progress line. Whatever is said next erases it, and so does NULL.
void say_progress(const char *text);

// In characters; 0 if the stream is no terminal.
unsigned terminal_width(FILE *stream);
