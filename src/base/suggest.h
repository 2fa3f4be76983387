// Finds what a misspelt name was meant to be. Offer it each name that would have done.
#pragma once

#include <stddef.h>

typedef struct {
    const char *written;
    const char *best; // NULL while nothing is close
    size_t distance;
    char text[160];
} Suggestion;

Suggestion suggestion_for(const char *written);
void suggestion_consider(Suggestion *suggestion, const char *candidate);

// "; did you mean 'rate'?" or "", to end a message with.
const char *suggestion_text(Suggestion *suggestion);
