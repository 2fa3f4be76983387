// Growing arrays in an arena. A zeroed vector is empty. Growing moves the items.
#pragma once

#include "base/arena.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// Makes room for `extra` more items. False when memory runs out.
#define RESERVE(arena, vector, extra)                                                              \
    ((vector).capacity - (vector).count >= (size_t)(extra) ||                                      \
     vector_grow(arena, &(vector).items, &(vector).capacity, (vector).count, extra,                \
                 sizeof(__typeof__(*(vector).items))))

// Appends a value, which must not read the vector's count. False when memory runs out.
#define PUSH(arena, vector, ...)                                                                   \
    vector_pushed(RESERVE(arena, vector, 1) &&                                                     \
                  ((vector).items[(vector).count++] = (__VA_ARGS__), true))

typedef VECTOR(size_t) Indices;

bool vector_grow(Arena *arena, void *items_address, size_t *capacity, size_t count, size_t extra,
                 size_t size);

// Lets PUSH stand as a statement where the task's failure is looked at later.
static inline bool vector_pushed(bool pushed) {
    return pushed;
}
