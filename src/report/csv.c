// CSV by RFC 4180, in UTF-8 with LF. A name that a spreadsheet would run as a formula gets an
// apostrophe before it, as does one that starts with an apostrophe, so that a reader can undo it.
#include "language/csv.h"
#include "base/text.h"
#include "report/report.h"
#include "report/witness.h"

// Each cell is added with a comma after it. The row's last comma becomes its line end.
static void add_plain(Text *row, const char *text) {
    text_add(row, text);
    text_append(row, ",", 1);
}

// Other separators and outer spaces are quoted too, for readers that guess or trim.
static bool needs_quotes(const char *name) {
    size_t length = strlen(name);
    return name[strcspn(name, ",\"\r\n;\t")] ||
           (length && (name[0] == ' ' || name[length - 1] == ' '));
}

static void add_name(Text *row, const char *name) {
    bool quoted = needs_quotes(name);
    text_append(row, "\"", quoted);
    text_append(row, "'", *name && strchr("=+-@\t\r'", *name));
    for (const char *quote; (quote = strchr(name, '"')); name = quote + 1) {
        text_append(row, name, (size_t)(quote - name));
        text_add(row, "\"\"");
    }
    text_add(row, name);
    text_add(row, quoted ? "\"," : ",");
}

static void add_scalar(Text *row, Scalar scalar) {
    Numeral room;
    (scalar_label(scalar) ? add_name : add_plain)(row, scalar_text(scalar, &room));
}

static void add_tag(Text *row, const char *value) {
    Number number;
    bool is_number =
        !strchr(value, '/') && numeral_parse(value, strlen(value), &number) != NUMERAL_MALFORMED;
    (is_number ? add_plain : add_name)(row, value);
}

static bool write_row(Text *row, FILE *out) {
    if (row->bytes.count == 1) { // a lone empty cell must not look like an empty line
        row->bytes.count = 0;
        add_plain(row, "\"\"");
    }
    row->bytes.count -= row->bytes.count > 0;
    text_add(row, "\n");
    if (task_failed(row->arena->task))
        return false;
    fwrite(row->bytes.items, 1, row->bytes.count, out);
    row->bytes.count = 0;
    return !ferror(out);
}

static void add_header(Text *row, const Report *report, const Witness *witness) {
    const Front *front = report->series.front;
    for (size_t i = 0; i < front->problem->columns.count; i++)
        add_name(row, front->problem->columns.items[i].name);
    for (size_t i = 0; i < witness->decision_count; i++)
        add_name(row, witness->names[i]);
    for (size_t i = 0; i < report->tag_count; i++)
        add_name(row, report->tags[i].name);
    if (front->status == FRONT_PARTIAL)
        add_plain(row, CSV_PARTIAL_HEADING);
}

static void add_point(Text *row, const Report *report, const Witness *witness, const Point *point) {
    const Front *front = report->series.front;
    for (size_t i = 0; i < front->problem->columns.count; i++)
        add_scalar(row, point_scalar(front->problem, point, i));
    for (size_t i = 0; i < witness->decision_count; i++)
        add_scalar(row, witness_decision(witness, i));
    for (size_t i = 0; i < report->tag_count; i++)
        add_tag(row, report->tags[i].value);
    if (front->status == FRONT_PARTIAL)
        add_plain(row, front_status_word(front->status));
}

bool report_csv(Task *task, const Report *report, FILE *out) {
    const Front *front = report->series.front;
    Arena arena = arena_new(task);
    Text row = text_new(&arena);
    Witness witness = {0};
    if (!report->witness || witness_open(&witness, &arena, front->problem)) {
        add_header(&row, report, &witness);
        for (size_t i = 0; write_row(&row, out) && i < front->points.count; i++)
            if (witness_read(&witness, &front->points.items[i]))
                add_point(&row, report, &witness, &front->points.items[i]);
    }
    arena_free(&arena);
    return !task_failed(task);
}
