// The table for a terminal. Copies share a column, as in `30, 90 x2`. Columns that do not fit the
// screen go on in further blocks, with the points numbered; a lone point that does not fit is
// listed downwards. Cells are made twice, to measure and to write, so that none is stored.
#include "report/fold.h"
#include "report/report.h"
#include "report/table_witness.h"

enum { GAP = 2 };

typedef struct {
    const char *name;
    const Indices *columns; // of the problem; NULL for a tag
    const char *tag;
    bool flush_right;
    size_t width;
} TableColumn;

typedef struct {
    Screen screen;
    const Front *front;
    VECTOR(TableColumn) columns;
    size_t number_width; // of the column that numbers the points; 0 without it
} Table;

static void add_count(Span *span, size_t count) {
    span_add(span, numeral_decimal((Number){(Int128)count, 1}).text);
}

// Makes the cell in the screen's word.
static void make_cell(Table *table, const TableColumn *column, const Point *point) {
    Span *cell = &table->screen.word;
    span_clear(cell);
    if (!column->columns) {
        span_add(cell, column->tag);
        return;
    }
    const size_t *members = column->columns->items;
    for (size_t start = 0, end = 0; start < column->columns->count; start = end) {
        Scalar scalar = point_scalar(table->front->problem, point, members[start]);
        while (end < column->columns->count &&
               number_equal(point->values[members[end]], scalar.value))
            end++;
        Numeral room;
        span_add(cell, start ? ", " : "");
        span_add(cell, scalar_text(scalar, &room));
        if (end - start > 1) {
            span_add(cell, " x");
            add_count(cell, end - start);
        }
    }
}

static bool list_columns(Table *table, Arena *arena, const Report *report) {
    const Problem *problem = table->front->problem;
    Folds folds = {0};
    if (!fold_columns(arena, problem, &folds))
        return false;
    for (size_t i = 0; i < folds.count; i++) {
        const Indices *members = &folds.items[i].columns;
        bool is_number = problem->columns.items[members->items[0]].type->kind == TYPE_NUMBER;
        PUSH(arena, table->columns,
             (TableColumn){.name = folds.items[i].name,
                           .columns = members,
                           .flush_right = is_number && members->count == 1});
    }
    for (size_t i = 0; i < report->tag_count; i++)
        PUSH(arena, table->columns,
             (TableColumn){.name = report->tags[i].name, .tag = report->tags[i].value});
    return !task_failed(arena->task);
}

// Returns the width of all columns side by side.
static size_t measure(Table *table) {
    TableColumn *columns = table->columns.items;
    for (size_t k = 0; k < table->columns.count; k++)
        columns[k].width = screen_measure(&table->screen, columns[k].name);
    for (size_t i = 0; i < table->front->points.count; i++)
        for (size_t k = 0; k < table->columns.count; k++) {
            make_cell(table, &columns[k], &table->front->points.items[i]);
            if (table->screen.word.width > columns[k].width)
                columns[k].width = table->screen.word.width;
        }
    size_t total = 0;
    for (size_t k = 0; k < table->columns.count; k++)
        total += columns[k].width + (k ? GAP : 0);
    return total;
}

static void place_word(Screen *screen, size_t width, bool flush_right) {
    size_t end = screen->line.width + width;
    if (flush_right)
        span_pad(&screen->line, end - screen->word.width);
    span_join(&screen->line, &screen->word);
    span_pad(&screen->line, end + GAP);
}

// Writes the columns first..end-1 of a point; for NONE, of the header.
static void write_row(Table *table, size_t point, size_t first, size_t end) {
    Screen *screen = &table->screen;
    if (table->number_width) {
        screen_measure(screen, point == NONE ? "#" : "");
        if (point != NONE)
            add_count(&screen->word, point + 1);
        place_word(screen, table->number_width, true);
    }
    for (size_t k = first; k < end; k++) {
        const TableColumn *column = &table->columns.items[k];
        if (point == NONE)
            screen_measure(screen, column->name);
        else
            make_cell(table, column, &table->front->points.items[point]);
        place_word(screen, column->width, column->flush_right);
    }
    screen_end_line(screen);
}

static size_t end_of_block(const Table *table, size_t first) {
    size_t used = table->number_width ? table->number_width + GAP : 0;
    size_t end = first;
    for (; end < table->columns.count; end++) {
        used += table->columns.items[end].width;
        if (used > table->screen.width && end > first)
            break;
        used += GAP;
    }
    return end;
}

static void write_blocks(Table *table) {
    for (size_t first = 0, end = 0; first < table->columns.count; first = end) {
        end = end_of_block(table, first);
        if (first)
            screen_end_line(&table->screen);
        write_row(table, NONE, first, end);
        for (size_t i = 0; i < table->front->points.count && screen_ok(&table->screen); i++)
            write_row(table, i, first, end);
    }
}

static void write_downwards(Table *table) {
    Screen *screen = &table->screen;
    size_t widest = 0;
    for (size_t k = 0; k < table->columns.count; k++)
        if (screen_measure(screen, table->columns.items[k].name) > widest)
            widest = screen->word.width;
    for (size_t k = 0; k < table->columns.count; k++) {
        screen_measure(screen, table->columns.items[k].name);
        place_word(screen, widest, false);
        make_cell(table, &table->columns.items[k], &table->front->points.items[0]);
        span_join(&screen->line, &screen->word);
        screen_end_line(screen);
    }
}

static void write_points(Table *table, bool witnesses_follow) {
    size_t count = table->front->points.count;
    bool fits = measure(table) <= table->screen.width;
    if (count > 1 && (witnesses_follow || !fits))
        table->number_width = strlen(numeral_decimal((Number){(Int128)count, 1}).text);
    if (count == 1 && !fits)
        write_downwards(table);
    else
        write_blocks(table);
}

bool report_table(Task *task, const Report *report, FILE *out) {
    Arena arena = arena_new(task);
    Table table = {.screen = {.out = out,
                              .width = report->terminal_width ? report->terminal_width : SIZE_MAX,
                              .line = span_new(&arena),
                              .word = span_new(&arena)},
                   .front = report->series.front};
    if (list_columns(&table, &arena, report)) {
        write_points(&table, report->witness);
        if (report->witness)
            table_write_witnesses(&table.screen, &arena, table.front);
        if (table.front->status == FRONT_PARTIAL) {
            span_add(&table.screen.line, "(partial: the search stopped early)");
            screen_end_line(&table.screen);
        }
    }
    arena_free(&arena);
    return !task_failed(task);
}
