// Numbers with a decimal point or a decimal comma, and with or without grouped thousands.
//
// A cell is tried both ways. Most fit just one, and so show which the file uses. `1,200` and
// `1.200` fit both: they follow the other cells, looking ahead if none has shown it yet.
#include "base/numeral.h"
#include "language/csv_reader.h"
#include "language/spelling.h"

enum { POINT = 1, COMMA = 2, EITHER = POINT | COMMA };

static size_t digits_at(Slice text, size_t at) {
    size_t end = at;
    while (end < text.length && is_digit(text.text[end]))
        end++;
    return end - at;
}

static int32_t character_at(Slice text, size_t at, size_t *size) {
    return unicode_first((Slice){text.text + at, text.length - at}, size);
}

static bool separates_groups(int32_t code, char other_mark) {
    return code == other_mark || code == '\'' || code == 0x2019 || code == ' ' || code == 0xA0 ||
           code == 0x202F || code == 0x2009;
}

// Copies the whole part without its group separators, and returns where it ends.
static size_t copy_whole_part(Slice text, size_t at, char other_mark, char **out) {
    size_t first = digits_at(text, at);
    bool can_be_grouped = first >= 1 && first <= 3 && text.text[at] != '0' &&
                          !memchr(text.text, 'e', text.length) &&
                          !memchr(text.text, 'E', text.length);
    *out = mempcpy(*out, text.text + at, first);
    at += first;
    size_t size = 0;
    int32_t separator = character_at(text, at, &size);
    while (can_be_grouped && separates_groups(separator, other_mark) &&
           character_at(text, at, &size) == separator && digits_at(text, at + size) == 3) {
        *out = mempcpy(*out, text.text + at + size, 3);
        at += size + 3;
    }
    return at;
}

// Writes the plain numeral that the text is with that decimal mark. Returns its length, or 0.
static size_t rewrite(Slice text, unsigned mark, char *numeral) {
    char *out = numeral;
    size_t at = 0;
    int32_t sign = character_at(text, 0, &at);
    if (sign == '-' || sign == 0x2212)
        *out++ = '-';
    else if (sign != '+')
        at = 0;
    at = copy_whole_part(text, at, mark == POINT ? ',' : '.', &out);
    if (at < text.length && text.text[at] == (mark == POINT ? '.' : ',')) {
        size_t digits = digits_at(text, ++at);
        *out++ = '.';
        out = mempcpy(out, text.text + at, digits);
        at += digits;
    }
    if (at < text.length && (text.text[at] | ' ') != 'e')
        return 0;
    for (; at < text.length; at++) {
        if (!is_digit(text.text[at]) && !strchr("eE+-", text.text[at]))
            return 0;
        *out++ = text.text[at];
    }
    return (size_t)(out - numeral);
}

// The decimal marks that a text can be read with; 0 if it holds neither sign, or is no numeral.
static unsigned marks_fitting(Csv *csv, Slice text) {
    size_t at = 0;
    while (at < text.length && text.text[at] != '.' && text.text[at] != ',')
        at++;
    if (!RESERVE(csv->arena, csv->numeral, text.length + 1) || at == text.length || text.length < 2)
        return 0;
    return (rewrite(text, POINT, csv->numeral.items) ? POINT : 0U) |
           (rewrite(text, COMMA, csv->numeral.items) ? COMMA : 0U);
}

static void learn_from(Csv *csv, size_t column, Slice text) {
    if (column >= csv->headings.count ||
        (csv->names_number_columns && !csv->headings.items[column].holds_numbers))
        return;
    unsigned marks = marks_fitting(csv, text);
    csv->marks_seen |= marks == EITHER ? 0 : marks;
}

static void look_ahead(Csv *csv) {
    for (size_t i = 0; i < csv->cells.count; i++)
        learn_from(csv, i, unicode_trim(csv_cell(csv, i)));
    for (size_t skip = 0;
         !csv->marks_seen && csv_look(csv, skip, csv->separator, &csv->ahead) == SPLIT_OK;
         skip += csv->ahead.size)
        for (size_t i = 0; i < csv->ahead.cells.count; i++)
            learn_from(csv, i, csv_glance(csv, skip, csv->ahead.cells.items[i]));
}

static Place place_in(Csv *csv, size_t column, const char *context) {
    Place place = csv_place(csv, column);
    place.context =
        context ? context : arena_format(csv->arena, "column %s", csv_heading(csv, column));
    return place;
}

static bool ambiguous(Csv *csv, size_t column, const char *context, Slice text) {
    char *numeral = csv->numeral.items;
    bool has_comma = memchr(text.text, ',', text.length);
    int length = (int)rewrite(text, has_comma ? POINT : COMMA, numeral);
    return task_running(csv->arena->task) &&
           task_error(
               csv->arena->task, place_in(csv, column, context),
               "'%.*s' is ambiguous: its %s may be a decimal mark or group thousands, and %s; "
               "write %.*s or %.*s0",
               (int)text.length, text.text, has_comma ? "comma" : "point",
               csv->marks_seen ? "the file uses both marks" : "no other number settles it", length,
               numeral, (int)text.length, text.text);
}

// The mark to read a cell with, or 0 after an error.
static unsigned choose_mark(Csv *csv, size_t column, const char *context, Slice text) {
    unsigned marks = marks_fitting(csv, text);
    if (marks == EITHER) {
        // Where commas separate the cells, a point is the decimal mark unless the file says
        // otherwise.
        bool is_usual = csv->separator == ',' && memchr(text.text, '.', text.length);
        if (!csv->marks_seen && !is_usual)
            look_ahead(csv);
        marks = csv->marks_seen | (is_usual ? POINT : 0U);
        csv->marks_relied_on = marks;
        return marks == POINT || marks == COMMA ? marks : ambiguous(csv, column, context, text);
    }
    csv->marks_seen |= marks;
    if (marks && csv->marks_relied_on && marks != csv->marks_relied_on)
        return task_error(csv->arena->task, place_in(csv, column, context),
                          "the file uses both decimal marks, so an earlier number such as 1.200 or "
                          "1,200 is ambiguous; use one mark throughout");
    return marks ? marks : POINT;
}

void csv_expect_numbers(Csv *csv, size_t column) {
    csv->names_number_columns = csv->headings.items[column].holds_numbers = true;
}

// The fast path: a whole number, or one with a point that tells nothing new.
static bool is_plain(const Csv *csv, Slice text) {
    size_t at = text.length && text.text[0] == '-';
    at += digits_at(text, at);
    if (at == text.length)
        return true;
    size_t decimals = digits_at(text, at + 1);
    return csv->marks_seen == POINT && text.text[at] == '.' && at + 1 + decimals == text.length &&
           (decimals != 3 || csv->marks_relied_on == POINT);
}

bool csv_numeral(Csv *csv, size_t column, const char *context, Slice *numeral) {
    Slice text = *numeral = unicode_trim(csv_cell(csv, column));
    Number infinity;
    if (is_plain(csv, text))
        return true;
    if (!is_digit(text.text[0]) && spells_infinity(text, &infinity)) {
        *numeral = slice_of(number_is_top(infinity) ? "top" : "bot");
        return true;
    }
    unsigned mark = choose_mark(csv, column, context, text);
    if (!task_running(csv->arena->task))
        return false;
    size_t length = rewrite(text, mark, csv->numeral.items);
    if (length)
        *numeral = (Slice){csv->numeral.items, length};
    return true;
}

bool csv_not_a_number(Csv *csv, size_t column, const char *context) {
    Slice text = unicode_trim(csv_cell(csv, column));
    Place place = place_in(csv, column, context);
    if (!text.length)
        return task_error(csv->arena->task, place, "expected a number, but the cell is empty");
    return task_error(csv->arena->task, place, "expected a number, found '%.*s'",
                      text.length < 200 ? (int)text.length : 200, text.text);
}

bool csv_number(Csv *csv, size_t column, const char *context, Number *number) {
    Slice numeral;
    if (!csv_numeral(csv, column, context, &numeral))
        return false;
    NumeralStatus status = numeral_parse(numeral.text, numeral.length, number);
    if (status == NUMERAL_TOO_LARGE)
        return task_error(csv->arena->task, place_in(csv, column, context),
                          "this number is too large or too precise to hold exactly");
    return status == NUMERAL_OK || spells_infinity(numeral, number) ||
           csv_not_a_number(csv, column, context);
}
