#include "base/suggest.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 64 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return a == b || ((a ^ b) == ' ' && (a | ' ') >= 'a' && (a | ' ') <= 'z');
}

// Edits from a to b, where a swap of neighbours is one edit and letter case is none.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (!i || !j) {
                edits[i][j] = i + j;
                continue;
            }
            size_t best = least(edits[i - 1][j], edits[i][j - 1]) + 1;
            best = least(best, edits[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = least(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

Suggestion suggestion_for(const char *written) {
    size_t length = strlen(written);
    size_t allowed = length < 2 ? 0 : length < 5 ? 1 : length < 9 ? 2 : 3;
    return (Suggestion){.written = written, .distance = allowed + 1};
}

void suggestion_consider(Suggestion *suggestion, const char *candidate) {
    size_t written_length = strlen(suggestion->written);
    size_t length = strlen(candidate);
    if (written_length > LONGEST || length > LONGEST || strcmp(candidate, suggestion->written) == 0)
        return;
    size_t distance = edit_distance(suggestion->written, written_length, candidate, length);
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        suggestion->best = candidate;
    }
}

const char *suggestion_text(Suggestion *suggestion) {
    if (!suggestion->best)
        return "";
    snprintf(suggestion->text, sizeof suggestion->text, "; did you mean '%s'?", suggestion->best);
    return suggestion->text;
}
