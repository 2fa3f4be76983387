#include "api/revision.h"

#define COPY_VECTOR(arena, vector)                                                                 \
    ((vector).capacity = (vector).count,                                                           \
     ((vector).items =                                                                             \
          arena_copy(arena, (vector).items, (vector).count, sizeof *(vector).items)) != NULL)

static bool copy_rows(Arena *arena, TableDeclaration *table) {
    bool copied = COPY_VECTOR(arena, table->rows);
    for (size_t i = 0; copied && i < table->rows.count; i++) {
        RowSyntax *row = &table->rows.items[i];
        row->cells = COPY_ARRAY(arena, Expr *, row->cells, row->count);
        copied = row->cells != NULL;
    }
    return copied;
}

Revision *revision_draft(Task *task, const Syntax *syntax) {
    Revision *draft = region_new(task, sizeof *draft);
    if (!draft)
        return NULL;
    Arena *arena = &draft->region.arena;
    draft->syntax = *syntax;
    bool copied =
        COPY_VECTOR(arena, draft->syntax.constants) && COPY_VECTOR(arena, draft->syntax.tables);
    for (size_t i = 0; copied && i < draft->syntax.tables.count; i++)
        copied = copy_rows(arena, &draft->syntax.tables.items[i]);
    if (copied)
        return draft;
    region_drop(draft);
    return NULL;
}

typedef struct {
    Revision *draft;
    const Revision *previous;
    size_t newest;  // the number of the new layer, after those of `previous`
    size_t *places; // by such a number: the layer's place in the draft, or NONE
} Sealing;

typedef bool Visit(Sealing *sealing, const void *item);

static size_t former_owner(const Sealing *sealing, const void *item) {
    size_t owner =
        sealing->previous ? map_find(&sealing->previous->owners, &item, sizeof item) : NONE;
    return owner == NONE ? sealing->newest : owner;
}

static bool mark_owner(Sealing *sealing, const void *item) {
    sealing->places[former_owner(sealing, item)] = 0;
    return true;
}

static bool record_owner(Sealing *sealing, const void *item) {
    Revision *draft = sealing->draft;
    size_t place = sealing->places[former_owner(sealing, item)];
    return map_intern(&draft->region.arena, &draft->owners, &item, sizeof item, place) != NONE;
}

// A change to one field of a record shares the other fields with the value that it replaces.
static bool visit_value(Sealing *sealing, Visit *visit, const Expr *value) {
    if (!value)
        return true;
    bool going = visit(sealing, value) && (!value->name.text || visit(sealing, value->name.text));
    for (size_t i = 0; going && i < value->count; i++)
        going = visit_value(sealing, visit, value->operands[i]);
    return going;
}

// Visits all that data can replace.
static bool visit_items(Sealing *sealing, Visit *visit) {
    const Syntax *syntax = &sealing->draft->syntax;
    bool going = true;
    for (size_t i = 0; going && i < syntax->constants.count; i++)
        going = visit_value(sealing, visit, syntax->constants.items[i].value);
    for (size_t i = 0; i < syntax->tables.count; i++) {
        for (size_t k = 0; going && k < syntax->tables.items[i].rows.count; k++) {
            const RowSyntax *row = &syntax->tables.items[i].rows.items[k];
            going = visit(sealing, row->name.text);
            for (size_t cell = 0; going && cell < row->count; cell++)
                going = visit_value(sealing, visit, row->cells[cell]);
        }
    }
    return going;
}

bool revision_seal(Revision *draft, const Revision *previous, Layer *layer) {
    Arena *arena = &draft->region.arena;
    size_t newest = previous ? previous->layers.count : 0;
    Sealing sealing = {draft, previous, newest, NEW_ARRAY(arena, size_t, newest + 1)};
    if (!sealing.places)
        return false;
    for (size_t i = 1; i < newest; i++) // the model's layer and the new one always stay
        sealing.places[i] = NONE;
    visit_items(&sealing, mark_owner);
    for (size_t i = 0; i <= newest; i++) {
        if (sealing.places[i] == NONE)
            continue;
        Layer *kept = i < newest ? previous->layers.items[i] : layer;
        sealing.places[i] = draft->layers.count;
        if (!region_hold(&draft->region, &kept->region) || !PUSH(arena, draft->layers, kept))
            return false;
    }
    return visit_items(&sealing, record_owner);
}
