#include "cli/terminal.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { LINE_BYTES = 4096, USUAL_WIDTH = 80 };

// How wide the progress line is, or 0. Guarded by the lock of stderr.
static int progress_shown;

bool terminal_shows_progress(void) {
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

static bool uses_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && terminal_shows_progress();
}

unsigned terminal_width(FILE *stream) {
    struct winsize size = {0};
    if (!isatty(fileno(stream)))
        return 0;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
}

// With spaces, so that NO_COLOR leaves no escape sequence at all.
static void erase_progress(void) {
    if (progress_shown)
        fprintf(stderr, "\r%*s\r", (int)terminal_width(stderr) - 1, "");
    progress_shown = 0;
}

void say_progress(const char *text) {
    flockfile(stderr);
    if (text) {
        // No more padding than covers the last line, or the echo of ^C would wrap to the next.
        int most = (int)terminal_width(stderr) - 1;
        int least = progress_shown < most ? progress_shown : most;
        progress_shown = fprintf(stderr, "\r%-*.*s", least, most, text) - 1;
    } else {
        erase_progress();
    }
    fflush(stderr);
    funlockfile(stderr);
}

// U+2028 to U+202E and U+2066 to U+2069 break the line, or turn the text around.
static bool steers_text(const unsigned char *text) {
    return text[0] == 0xE2 && ((text[1] == 0x80 && text[2] >= 0xA8 && text[2] <= 0xAE) ||
                               (text[1] == 0x81 && text[2] >= 0xA6 && text[2] <= 0xA9));
}

// The length of the UTF-8 character at `text`; 0 for a control character or a stray byte.
static size_t printable_length(const unsigned char *text) {
    if (text[0] < 0x80)
        return text[0] >= ' ' && text[0] != 0x7F;
    if (text[0] < 0xC2 || text[0] > 0xF4 || (text[0] == 0xC2 && text[1] < 0xA0))
        return 0;
    size_t length = 2U + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xC0) != 0x80)
            return 0;
    return steers_text(text) ? 0 : length;
}

static void put_visible(const char *text) {
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (length)
            fwrite(text, 1, length, stderr);
        else
            fprintf(stderr, "\\x%02x", (unsigned char)*text);
        text += length ? length : 1;
    }
}

static const char *const SEVERITIES[] = {
    [QRM_ERROR] = "error: ", [QRM_WARNING] = "warning: ", [QRM_NOTE] = "note: "};

static void put_severity(qrm_severity severity) {
    static const int colours[] = {[QRM_ERROR] = 31, [QRM_WARNING] = 35, [QRM_NOTE] = 36};
    if (uses_colour())
        fprintf(stderr, "\x1b[1;%dm%s\x1b[0m", colours[severity], SEVERITIES[severity]);
    else
        fputs(SEVERITIES[severity], stderr);
}

static void say(bool error, const char *format, va_list arguments) {
    char line[LINE_BYTES];
    vsnprintf(line, sizeof line, format, arguments);
    flockfile(stderr);
    erase_progress();
    if (error)
        put_severity(QRM_ERROR);
    put_visible(line);
    fputc('\n', stderr);
    funlockfile(stderr);
}

void say_line(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(false, format, arguments);
    va_end(arguments);
}

bool say_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(true, format, arguments);
    va_end(arguments);
    return false;
}

static void put_diagnostic(const char *text, qrm_severity severity) {
    const char *word = strstr(text, SEVERITIES[severity]);
    if (word) {
        fwrite(text, 1, (size_t)(word - text), stderr);
        put_severity(severity);
        text = word + strlen(SEVERITIES[severity]);
    }
    fprintf(stderr, "%s\n", text);
}

void say_diagnostics(const qrm *handle, qrm_severity least) {
    flockfile(stderr);
    for (const qrm_diagnostic *each = NULL; (each = qrm_next_diagnostic(handle, each));) {
        if (qrm_diagnostic_severity(each) > least)
            continue;
        erase_progress();
        put_diagnostic(qrm_diagnostic_text(each), qrm_diagnostic_severity(each));
    }
    funlockfile(stderr);
}
