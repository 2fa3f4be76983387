// Reads a saved front with the columns of a result, and tells CSV from JSON by how it starts.
#include "api/read_front.h"

#include "api/result.h"
#include "base/decode.h"
#include "base/suggest.h"
#include "language/json.h"

bool find_label(const Column *column, const char *name, Number *value) {
    const Type *type = column->type;
    size_t index = map_find_name(&type->label_index, name);
    for (size_t i = 0; index == NONE && type->kind == TYPE_BOOLEAN && i < type->label_count; i++)
        if (slice_is_word(slice_of(name), type->labels[i]))
            index = i;
    if (index != NONE) {
        *value = number_of((int64_t)index);
        return true;
    }
    *value = strcmp(name, "top") == 0 ? NUMBER_TOP : NUMBER_BOT;
    return strcmp(name, "top") == 0 || strcmp(name, "bot") == 0;
}

bool refuse_label(Task *task, Place place, const Column *column, const char *name) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < column->type->label_count; i++)
        suggestion_consider(&suggestion, column->type->labels[i]);
    return task_error(task, place, "'%s' is no value of %s%s", name, column->name,
                      suggestion_text(&suggestion));
}

static bool read_front(qrm_result *result, qrm_result *like, Input input) {
    Arena *arena = result_arena(result);
    if (!region_hold(&result->possession.region, &like->possession.region))
        return false;
    result->problem = like->problem;
    result->saved = true;
    result->source = arena_string(arena, input.name, strlen(input.name));
    result->front = front_new(arena, like->problem);
    if (!result->source || !result->front)
        return false;
    Arena scratch = arena_new(arena->task);
    const Source *source = decode_source(&scratch, input);
    bool read = source && (looks_like_json(source)
                               ? read_json_front(&scratch, source, result->front)
                               : read_csv_front(&scratch, source, like->front, result->front));
    arena_free(&scratch);
    return read;
}

qrm_status qrm_read_front(qrm_result *like, const char *name, const void *bytes, size_t length,
                          qrm_result **result) {
    qrm *handle = result_handle(like);
    qrm_result *made = call_begin(handle) ? result_new(handle, like->checked) : NULL;
    bool read = made && read_front(made, like, (Input){name, bytes, length});
    *result = read ? made : NULL;
    if (!read)
        possession_free(made);
    return call_end(handle, read);
}
