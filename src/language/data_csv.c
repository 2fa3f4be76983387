// A CSV file as the rows of one table. The table's fields are laid out as a tree, in which a record
// branches into its own fields, and each leaf looks for the column with its dotted name.
#include "base/caps.h"
#include "base/suggest.h"
#include "language/csv.h"
#include "language/data.h"
#include "language/spelling.h"

enum { MOST_WARNINGS = 20 };

typedef struct Slot {
    const char *name; // dotted
    Shape shape;
    Expr *fallback;
    size_t column;      // NONE if the file has none for it
    struct Slot *parts; // of a record
} Slot;

typedef struct {
    Data *data;
    TableDeclaration *table;
    Csv *csv;
    Slot *fields;
    VECTOR(Slot *) leaves;
    size_t slot_count, name_column;
    const char **claims; // by column: the name that took it, or NULL
    bool has_stray_cell;
} Sheet;

static Slot *lay_out(Sheet *sheet, const FieldList *fields, const Slot *record, int depth) {
    Data *data = sheet->data;
    sheet->slot_count += fields->count;
    if (depth > CAP_NESTING || sheet->slot_count > (size_t)CAP_TYPE_WIDTH * 4)
        task_error(data->task, sheet->table->name.place,
                   "table %s has too many fields, or a record that holds itself",
                   sheet->table->name.text);
    Slot *slots = NEW_ARRAY(&data->scratch, Slot, fields->count);
    for (size_t i = 0; slots && i < fields->count && task_running(data->task); i++) {
        const FieldSyntax *field = &fields->items[i];
        Slot *slot = &slots[i];
        *slot =
            (Slot){field->name.text, shape_of_type(data, field->type), field->fallback, NONE, NULL};
        if (record) {
            slot->name = arena_format(&data->scratch, "%.1000s.%s", record->name, slot->name);
            slot->fallback = data_part(record->fallback, fields, i);
        }
        if (slot->name && slot->shape.kind == SHAPE_RECORD)
            slot->parts = lay_out(sheet, &slot->shape.type->fields, slot, depth + 1);
        else
            PUSH(&data->scratch, sheet->leaves, slot);
    }
    return task_running(data->task) ? slots : NULL;
}

static Csv *open_sheet(const Sheet *sheet, Decoder *decoder) {
    size_t count = sheet->leaves.count;
    const char **names = NEW_ARRAY(&sheet->data->scratch, const char *, count + 1);
    if (!names)
        return NULL;
    for (size_t i = 0; i < count; i++)
        names[i] = sheet->leaves.items[i]->name;
    names[count] = "name";
    return csv_open(sheet->data->arena, decoder, names, count + 1);
}

// Fields may differ only in letter case, so those with just the column's name claim first.
static void claim_columns(Sheet *sheet, bool exactly) {
    for (size_t i = 0; i < sheet->leaves.count; i++) {
        Slot *leaf = sheet->leaves.items[i];
        size_t column = leaf->column == NONE ? csv_find(sheet->csv, leaf->name) : NONE;
        if (column == NONE || (exactly && strcmp(csv_heading(sheet->csv, column), leaf->name) != 0))
            continue;
        const char *rival = sheet->claims[column];
        if (rival && strcmp(rival, csv_heading(sheet->csv, column)) != 0)
            task_error(sheet->data->task, csv_heading_place(sheet->csv, column),
                       "this column may be field '%s' or field '%s'", rival, leaf->name);
        if (rival)
            continue;
        sheet->claims[column] = leaf->name;
        leaf->column = column;
        if (leaf->shape.kind == SHAPE_NUMBER)
            csv_expect_numbers(sheet->csv, column);
    }
}

static Suggestion nearest_field(const Sheet *sheet, const char *heading) {
    Suggestion suggestion = suggestion_for(heading);
    for (size_t i = 0; i < sheet->leaves.count; i++)
        if (sheet->leaves.items[i]->column == NONE)
            suggestion_consider(&suggestion, sheet->leaves.items[i]->name);
    return suggestion;
}

// People head the column of names with what the rows are, such as "stream". That is believed if it
// comes first, is like no field, and another column is a field.
static size_t likely_name_column(const Sheet *sheet) {
    size_t width = csv_width(sheet->csv);
    size_t first = 0;
    while (first + 1 < width && !*csv_heading(sheet->csv, first))
        first++;
    size_t field = first;
    while (field < width && !sheet->claims[field])
        field++;
    if (field == first || field == width ||
        nearest_field(sheet, csv_heading(sheet->csv, first)).best)
        return NONE;
    task_warn(sheet->data->task, csv_heading_place(sheet->csv, first),
              "there is no column 'name', so the rows take their names from this one");
    return first;
}

static bool find_name_column(Sheet *sheet) {
    size_t column = csv_find(sheet->csv, "name");
    if (column == NONE && task_running(sheet->data->task))
        column = likely_name_column(sheet);
    sheet->name_column = column == NONE ? csv_require(sheet->csv, "name") : column;
    if (sheet->name_column != NONE)
        sheet->claims[sheet->name_column] = "name";
    return task_running(sheet->data->task);
}

static void warn_of_extra_columns(const Sheet *sheet) {
    size_t warnings = 0;
    for (size_t i = 0; i < csv_width(sheet->csv) && warnings <= MOST_WARNINGS; i++) {
        const char *heading = csv_heading(sheet->csv, i);
        if (sheet->claims[i] || !*heading)
            continue;
        Suggestion suggestion = nearest_field(sheet, heading);
        task_warn(sheet->data->task, csv_heading_place(sheet->csv, i),
                  "table %s has no field '%s', so this column is not read%s",
                  sheet->table->name.text, heading,
                  ++warnings > MOST_WARNINGS ? ", nor are later ones like it"
                                             : suggestion_text(&suggestion));
    }
}

// A column without a heading is harmless until something stands in it. One warning will do.
static void warn_of_stray_cell(Sheet *sheet) {
    for (size_t i = 0; !sheet->has_stray_cell && i < csv_width(sheet->csv); i++) {
        sheet->has_stray_cell =
            !*csv_heading(sheet->csv, i) && unicode_trim(csv_cell(sheet->csv, i)).length;
        if (sheet->has_stray_cell)
            task_warn(sheet->data->task, csv_place(sheet->csv, i),
                      "cells in a column without a heading, such as this one, are not read");
    }
}

static const char *trimmed_name(const Sheet *sheet, size_t column) {
    const char *name = csv_name(sheet->csv, &sheet->data->scratch, column);
    Slice trimmed = unicode_trim(slice_of(name ? name : ""));
    return name ? arena_string(sheet->data->arena, trimmed.text, trimmed.length) : NULL;
}

static Expr *read_leaf(Sheet *sheet, const Slot *leaf, const char *row) {
    if (leaf->column == NONE || !unicode_trim(csv_cell(sheet->csv, leaf->column)).length)
        return NULL;
    Place place = csv_place(sheet->csv, leaf->column);
    place.context = field_context(sheet->data, row, leaf->name);
    Number number;
    if (leaf->shape.kind == SHAPE_NUMBER)
        return csv_number(sheet->csv, leaf->column, place.context, &number)
                   ? data_number(sheet->data, number, place)
                   : NULL;
    const char *text = trimmed_name(sheet, leaf->column);
    return text ? data_scalar(sheet->data, leaf->shape, slice_of(text), place) : NULL;
}

static void report_missing(Sheet *sheet, const Slot *slot, const char *row) {
    Place place = csv_place(sheet->csv, slot->column == NONE ? sheet->name_column : slot->column);
    place.context = field_context(sheet->data, row, slot->name);
    task_error(sheet->data->task, place, "the field has no default, and %s",
               slot->parts            ? "no column such as FIELD.PART gives it a value"
               : slot->column == NONE ? "the file has no column for it"
                                      : "its cell is empty");
}

// NULL where the row gives nothing for it.
static Expr *read_slot(Sheet *sheet, const Slot *slot, const char *row) {
    if (!slot->parts)
        return read_leaf(sheet, slot, row);
    size_t count = slot->shape.type->fields.count;
    Expr *record = NULL;
    for (size_t i = 0; i < count; i++) {
        Expr *part = read_slot(sheet, &slot->parts[i], row);
        if (part && !record)
            record = data_expr(sheet->data, EXPR_TUPLE, part->place, count);
        if (record)
            record->operands[i] = part;
    }
    for (size_t i = 0; record && i < count; i++) {
        if (!record->operands[i])
            record->operands[i] = slot->parts[i].fallback;
        if (!record->operands[i])
            report_missing(sheet, &slot->parts[i], row);
    }
    return record;
}

static bool read_row(Sheet *sheet, RowSyntax *row) {
    Data *data = sheet->data;
    row->name =
        (Name){trimmed_name(sheet, sheet->name_column), csv_place(sheet->csv, sheet->name_column)};
    if (row->name.text && !*row->name.text)
        return task_error(data->task, row->name.place, "table %s: this row has no name",
                          sheet->table->name.text);
    const char *context = row->name.text ? row_context(data, sheet->table, row->name.text) : NULL;
    row->name.place.context = context;
    row->count = sheet->table->fields.count;
    row->cells = NEW_ARRAY(data->arena, Expr *, row->count);
    for (size_t i = 0; context && row->cells && i < row->count; i++) {
        row->cells[i] = read_slot(sheet, &sheet->fields[i], context);
        if (!row->cells[i] && !sheet->fields[i].fallback && task_running(data->task))
            report_missing(sheet, &sheet->fields[i], context);
    }
    warn_of_stray_cell(sheet);
    return task_running(data->task);
}

// Where the other fields have defaults, a row of sums would pass for a row like the others.
static void warn_of_totals(const Sheet *sheet, Name last_row) {
    if (spells_total(slice_of(last_row.text)))
        task_warn(sheet->data->task, last_row.place,
                  "this is read as a row; if it holds the sums of the others, remove it");
}

static bool read_sheet(Sheet *sheet) {
    Data *data = sheet->data;
    sheet->claims = NEW_ARRAY(&data->scratch, const char *, csv_width(sheet->csv));
    if (!sheet->claims)
        return false;
    claim_columns(sheet, true);
    claim_columns(sheet, false);
    if (!find_name_column(sheet))
        return false;
    warn_of_extra_columns(sheet);
    VECTOR(RowSyntax) rows = {0};
    while (csv_next(sheet->csv)) {
        RowSyntax row = {0};
        if (!read_row(sheet, &row) || !PUSH(data->arena, rows, row) ||
            !data_count_cells(data, sheet->slot_count + 1, row.name.place))
            return false;
    }
    if (rows.count > 1)
        warn_of_totals(sheet, rows.items[rows.count - 1].name);
    if (task_running(data->task))
        data_set_rows(sheet->table, rows.items, rows.count);
    return task_running(data->task);
}

bool apply_csv_data(Data *data, TableDeclaration *table, const Source *source) {
    Sheet sheet = {.data = data, .table = table};
    sheet.fields = lay_out(&sheet, &table->fields, NULL, 0);
    Input text = {source->name, source->text, source->length};
    Decoder *decoder = sheet.fields ? decoder_open(&data->scratch, text) : NULL;
    if (!decoder)
        return false;
    sheet.csv = open_sheet(&sheet, decoder);
    bool read = sheet.csv && read_sheet(&sheet);
    decoder_close(decoder);
    return read;
}
