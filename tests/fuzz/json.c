// JSON as a model and as data, and what is read back out as JSON.
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Task task;
    task_init(&task);
    Arena arena = arena_new(&task);
    Syntax *syntax = load_alone(&arena, bytes, length);
    require_verdict(&task, syntax && can_export(&arena, syntax));

    task_clear(&task);
    syntax = load_tables(&arena);
    Input input = {"input.json", (const char *)bytes, length};
    require_verdict(&task, load_data(&arena, syntax, input, NULL) && can_export(&arena, syntax));
    arena_free(&arena);
    task_free(&task);
    return 0;
}
