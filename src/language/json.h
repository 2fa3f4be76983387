// A JSON document as a tree in an arena, in which each value knows its place and each number its
// digits.
#pragma once

#include "language/lexer.h"
#include "language/syntax.h"

// The newest `format` of models, data and fronts that this release reads.
enum { JSON_FORMAT = 1 };

typedef enum {
    VALUE_NULL,
    VALUE_BOOLEAN,
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_LIST,
    VALUE_OBJECT
} JsonKind;

typedef struct Json {
    JsonKind kind;
    Place place;
    Slice text; // as written; for a string, what it holds, in normal form C and ended by NUL
    Name key;   // in an object
    struct Json *items;
    size_t count;
} Json;

// Whether the text starts as a JSON object does, or a list of them.
bool looks_like_json(const Source *source);

// The document must be an object, with no key twice and no NUL in a string.
const Json *json_read(Arena *arena, const Source *source);

// NULL if the object has no such key.
const Json *json_member(const Json *object, const char *key);
// "a number", "a list" and so on.
const char *json_kind_name(JsonKind kind);
bool json_expect(Task *task, const Json *value, JsonKind kind);
// The text of a string, a number or a boolean, to be parsed as QRML.
Passage json_passage(const Json *string);
// Checks the value of a `format` key.
bool json_check_format(Task *task, const Json *format);
