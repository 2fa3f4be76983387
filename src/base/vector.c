#include "base/vector.h"

#include <stdint.h>
#include <string.h>

bool vector_grow(Arena *arena, void *items_address, size_t *capacity, size_t count, size_t extra,
                 size_t size) {
    if (extra > SIZE_MAX / 4 - count)
        return task_out_of_memory(arena->task);
    size_t wanted = *capacity ? 2 * *capacity : 4;
    if (wanted < count + extra)
        wanted = count + extra;
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = arena_resize(arena, items, *capacity, wanted, size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}
