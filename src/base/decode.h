// Reads text in UTF-8, UTF-16 or Windows-1252, and gives UTF-8.
#pragma once

#include "base/arena.h"

// The bytes of a file in any supported encoding, or NULL bytes to read the file called `name`.
typedef struct {
    const char *name;
    const char *bytes;
    size_t length;
} Input;

// Streams an input, with its line ends as they are.
typedef struct Decoder Decoder;

enum { DECODER_LEAST_ROOM = 8 };

// NULL on failure. Otherwise decoder_close must follow.
Decoder *decoder_open(Arena *arena, Input input);
// Reads an open descriptor, which stays the caller's to close.
Decoder *decoder_attach(Arena *arena, const char *name, int descriptor);
void decoder_close(Decoder *decoder);
// The input as a whole. It lasts as long as the decoder.
Place decoder_place(const Decoder *decoder);

// Writes whole characters, none of them NUL, and returns their size in bytes. That is 0 at the end
// of the input, and when the task has failed or stopped. A stop also ends a wait for input.
size_t decoder_read(Decoder *decoder, char *out, size_t room);

// All of an input, with LF line ends and a NUL after it.
const Source *decode_source(Arena *arena, Input input);
