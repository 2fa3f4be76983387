// Chooses the reader for a data file, and for a CSV file the table that it fills.
#include "base/suggest.h"
#include "language/data.h"
#include "language/load.h"

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static Slice stem_of(const char *path) {
    const char *base = base_name(path);
    const char *dot = strrchr(base, '.');
    return (Slice){base, dot ? (size_t)(dot - base) : strlen(base)};
}

static bool has_extension(const char *path, const char *extension) {
    Slice stem = stem_of(path);
    return slice_is_word(slice_of(stem.text + stem.length), extension);
}

// The table of that name, or the only one that differs from it in letter case.
static TableDeclaration *table_like(Data *data, const char *name) {
    TableDeclaration *found = data_table(data, name);
    const char *key = found ? NULL : unicode_fold(&data->scratch, slice_of(name));
    for (size_t i = 0; key && i < data->syntax->tables.count; i++) {
        TableDeclaration *table = &data->syntax->tables.items[i];
        const char *other = unicode_fold(&data->scratch, slice_of(table->name.text));
        if (!other || strcmp(key, other) != 0)
            continue;
        if (found)
            return NULL;
        found = table;
    }
    return found;
}

static bool load_csv(Data *data, const Source *source, const char *given) {
    const char *name =
        unicode_normalise(&data->scratch, given ? slice_of(given) : stem_of(source->name));
    if (!name)
        return false;
    TableDeclaration *table = table_like(data, name);
    if (table)
        return apply_csv_data(data, table, source);
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < data->syntax->tables.count; i++)
        suggestion_consider(&suggestion, data->syntax->tables.items[i].name.text);
    return task_error(data->task, (Place){.source = source}, "the model has no table '%s'%s%s",
                      name, given ? "" : " (--data TABLE=FILE says which one the file fills)",
                      suggestion_text(&suggestion));
}

static bool load_file(Data *data, Input input, const char *table) {
    const Source *source = decode_source(data->arena, input);
    if (!source)
        return false;
    if (has_extension(input.name, ".csv") ||
        !(has_extension(input.name, ".json") || looks_like_json(source)))
        return load_csv(data, source, table);
    if (table)
        return task_error(data->task, (Place){.source = source},
                          "a JSON file names its own tables; leave out '%s='", table);
    const Json *document = json_read(&data->scratch, source);
    return document && apply_json_data(data, document);
}

bool load_data(Arena *arena, Syntax *syntax, Input input, const char *table) {
    Data data;
    bool applied = data_start(&data, arena, syntax) && load_file(&data, input, table);
    return data_finish(&data, applied);
}
