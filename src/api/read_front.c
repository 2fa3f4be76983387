// Reads a saved front, with the columns of a result, from CSV.
#include "api/result.h"
#include "base/suggest.h"
#include "language/csv.h"

typedef struct {
    Arena *arena; // for what is needed only while reading
    Csv *csv;
    Front *front;
    size_t *positions; // by column: where the file has it
    Map roundings;     // from the 17 digits that CSV shows of a value to its place in `exact`
    VECTOR(Number) exact;
} Reader;

// So that 0.33333333333333333 is read as the 1/3 that it was written for.
static bool learn_roundings(Reader *reader, const Front *like) {
    for (size_t i = 0; i < like->points.count && task_running(reader->arena->task); i++) {
        for (size_t k = 0; k < like->problem->columns.count; k++) {
            Number value = like->points.items[i].values[k];
            if (!number_is_finite(value) || numeral_is_exact(value))
                continue;
            Numeral shown = numeral_decimal(value);
            Number rounded;
            size_t count = reader->exact.count;
            if (numeral_parse(shown.text, strlen(shown.text), &rounded) == NUMERAL_OK &&
                map_intern(reader->arena, &reader->roundings, &rounded, sizeof rounded, count) ==
                    count)
                PUSH(reader->arena, reader->exact, value);
        }
    }
    return task_running(reader->arena->task);
}

static bool read_header(Reader *reader, Decoder *decoder) {
    const Problem *problem = reader->front->problem;
    size_t width = problem->columns.count;
    const char **names = NEW_ARRAY(reader->arena, const char *, width);
    reader->positions = NEW_ARRAY(reader->arena, size_t, width);
    if (!names || !reader->positions)
        return false;
    for (size_t i = 0; i < width; i++)
        names[i] = problem->columns.items[i].name;
    reader->csv = csv_open(reader->arena, decoder, names, width);
    if (!reader->csv)
        return false;
    size_t last = csv_width(reader->csv) - 1;
    for (size_t i = 0; i < width; i++) {
        // Equal objectives have equal names, and are found by position.
        bool in_place = i <= last && strcmp(csv_heading(reader->csv, i), names[i]) == 0;
        reader->positions[i] = in_place ? i : csv_require(reader->csv, names[i]);
        if (reader->positions[i] == NONE)
            return false;
        if (problem->columns.items[i].type->kind == TYPE_NUMBER)
            csv_expect_numbers(reader->csv, reader->positions[i]);
    }
    return true;
}

static bool read_label(Reader *reader, const Column *column, size_t position, Number *value) {
    const char *name = csv_name(reader->csv, reader->arena, position);
    if (!name)
        return false;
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
    if (strcmp(name, "top") == 0 || strcmp(name, "bot") == 0)
        return true;
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < type->label_count; i++)
        suggestion_consider(&suggestion, type->labels[i]);
    return task_error(reader->arena->task, csv_place(reader->csv, position),
                      "'%s' is no value of %s%s", name, column->name, suggestion_text(&suggestion));
}

static bool read_value(Reader *reader, size_t index, Number *value) {
    const Column *column = &reader->front->problem->columns.items[index];
    if (column->type->kind != TYPE_NUMBER)
        return read_label(reader, column, reader->positions[index], value);
    if (!csv_number(reader->csv, reader->positions[index], NULL, value))
        return false;
    size_t known = map_find(&reader->roundings, value, sizeof *value);
    if (known < reader->exact.count)
        *value = reader->exact.items[known];
    return true;
}

static bool read_points(Reader *reader) {
    Front *front = reader->front;
    while (csv_next(reader->csv)) {
        Number *values = NEW_ARRAY(front->arena, Number, front->problem->columns.count);
        if (!values || !PUSH(front->arena, front->points, (Point){.values = values}))
            return false;
        for (size_t i = 0; i < front->problem->columns.count; i++)
            if (!read_value(reader, i, &values[i]))
                return false;
    }
    if (csv_find(reader->csv, CSV_PARTIAL_HEADING) == NONE)
        front->status = front->points.count ? FRONT_EXACT : FRONT_INFEASIBLE;
    return task_running(reader->arena->task);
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
    Reader reader = {.arena = &scratch, .front = result->front};
    Decoder *decoder = decoder_open(&scratch, input);
    bool read = decoder && learn_roundings(&reader, like->front) && read_header(&reader, decoder) &&
                read_points(&reader);
    if (decoder)
        decoder_close(decoder);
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
