// Chooses the reader for a data file.
#include "language/data.h"
#include "language/load.h"

static bool load_json(Data *data, Input input) {
    const Source *source = decode_source(data->arena, input);
    const Json *document = source ? json_read(&data->scratch, source) : NULL;
    return document && apply_json_data(data, document);
}

bool load_data(Arena *arena, Syntax *syntax, Input input, const char *table) {
    (void)table;
    Data data;
    bool applied = data_start(&data, arena, syntax) && load_json(&data, input);
    return data_finish(&data, applied);
}
