// The public face of the Pareto algebra in src/algebra. Each set has an arena of its own.
#include "algebra/constraints.h"
#include "algebra/derivations.h"
#include "api/handle.h"

struct qrm_configs {
    Possession possession;
    ConfigurationSet *configurations;
};

static Arena *arena_of(qrm_configs *set) {
    return &set->possession.region.arena;
}

// Starts an operator. NULL if the call is over.
static qrm_configs *begin_on(qrm *handle) {
    qrm_configs *made = call_begin(handle) ? possession_new(handle, sizeof *made) : NULL;
    if (!made)
        call_end(handle, false);
    return made;
}

// A call that went well since the one that gave NULL must not make the chain look successful.
static bool has_operands(const qrm_configs *a, const qrm_configs *b) {
    const qrm_configs *given = a ? a : b;
    qrm *handle = given ? given->possession.handle : NULL;
    if (handle && !(a && b) && handle->status <= QRM_NO) {
        task_clear(&handle->task);
        task_error(&handle->task, NOWHERE, "an operand is NULL");
        call_end(handle, false);
    }
    return a && b;
}

static qrm_configs *begin(const qrm_configs *a, const qrm_configs *b) {
    return has_operands(a, b) ? begin_on(a->possession.handle) : NULL;
}

static qrm_configs *end(qrm_configs *made, ConfigurationSet *configurations) {
    made->configurations = configurations;
    if (call_end(made->possession.handle, configurations != NULL) == QRM_OK)
        return made;
    possession_free(made);
    return NULL;
}

// For the operators that may give a configuration twice.
static qrm_configs *end_distinct(qrm_configs *made, ConfigurationSet *configurations) {
    return end(made, configurations && set_drop_repeats(configurations) ? configurations : NULL);
}

static bool dimension_of(Arena *arena, qrm_order order, Dimension *dimension) {
    if (order != QRM_HIGHER_IS_BETTER && order != QRM_LOWER_IS_BETTER && order != QRM_UNORDERED)
        return task_error(arena->task, NOWHERE, "%d is no qrm_order", (int)order);
    Poset poset = {.kind = order == QRM_UNORDERED ? POSET_UNORDERED : POSET_CHAIN,
                   .dual = order == QRM_LOWER_IS_BETTER,
                   .width = 1};
    *dimension = (Dimension){.space = {COPY_ARRAY(arena, Poset, &poset, 1), 1}};
    return dimension->space.posets != NULL;
}

static bool check_value(Task *task, int64_t value) {
    return value >= QRM_BOT || task_error(task, NOWHERE, "a value is below QRM_BOT");
}

static ConfigurationSet *listed(Arena *arena, const qrm_order *orders, size_t width,
                                const int64_t *values, size_t count) {
    Dimension *dimensions = NEW_ARRAY(arena, Dimension, width);
    for (size_t i = 0; dimensions && i < width; i++)
        if (!dimension_of(arena, orders[i], &dimensions[i]))
            return NULL;
    ConfigurationSet *set = dimensions ? set_new(arena, dimensions, width, 0) : NULL;
    if (!set || !set_reserve(set, count))
        return NULL;
    for (size_t i = 0; i < count * width; i++)
        if (!check_value(arena->task, values[i]))
            return NULL;
    if (count && width)
        memcpy(set->cells, values, count * width * sizeof *values);
    set->count = count;
    return set;
}

qrm_configs *qrm_configs_new(qrm *handle, const qrm_order *orders, size_t dimensions,
                             const int64_t *values, size_t count) {
    qrm_configs *made = begin_on(handle);
    return made ? end_distinct(made, listed(arena_of(made), orders, dimensions, values, count))
                : NULL;
}

void qrm_configs_free(qrm_configs *set) {
    possession_free(set);
}

size_t qrm_configs_size(const qrm_configs *set) {
    return set->configurations->count;
}

size_t qrm_configs_dimensions(const qrm_configs *set) {
    return set->configurations->width;
}

const int64_t *qrm_configs_at(const qrm_configs *set, size_t index) {
    return index < qrm_configs_size(set) ? set_row(set->configurations, index) : NULL;
}

qrm_configs *qrm_minimise(const qrm_configs *set) {
    qrm_configs *made = begin(set, set);
    if (!made)
        return NULL;
    ConfigurationSet *copy = set_abstract(arena_of(made), set->configurations, 0, 0);
    return end(made, copy && set_minimise(copy) ? copy : NULL);
}

qrm_configs *qrm_free_product(const qrm_configs *a, const qrm_configs *b) {
    qrm_configs *made = begin(a, b);
    return made ? end(made, set_free_product(arena_of(made), a->configurations, b->configurations))
                : NULL;
}

qrm_configs *qrm_alternatives(const qrm_configs *a, const qrm_configs *b) {
    qrm_configs *made = begin(a, b);
    return made ? end_distinct(
                      made, set_alternatives(arena_of(made), a->configurations, b->configurations))
                : NULL;
}

qrm_configs *qrm_abstract(const qrm_configs *set, size_t dimension) {
    qrm_configs *made = begin(set, set);
    return made
               ? end_distinct(made, set_abstract(arena_of(made), set->configurations, dimension, 1))
               : NULL;
}

qrm_configs *qrm_permute(const qrm_configs *set, const size_t *order) {
    qrm_configs *made = begin(set, set);
    return made ? end(made, set_permute(arena_of(made), set->configurations, order)) : NULL;
}

qrm_configs *qrm_constrain(const qrm_configs *set, qrm_test *test, void *context) {
    qrm_configs *made = begin(set, set);
    return made ? end(made, set_constrain(arena_of(made), set->configurations, test, context))
                : NULL;
}

qrm_configs *qrm_producer_consumer(const qrm_configs *set, size_t producer, size_t consumer) {
    qrm_configs *made = begin(set, set);
    return made ? end(made, set_producer_consumer(arena_of(made), set->configurations, producer,
                                                  consumer, NULL, NULL))
                : NULL;
}

typedef struct {
    Task *task;
    qrm_function *function;
    void *context;
} Derivation;

static bool derive_value(void *context, const Cell *row, Cell *value) {
    const Derivation *derivation = context;
    *value = derivation->function(derivation->context, row);
    return check_value(derivation->task, *value);
}

qrm_configs *qrm_derive(const qrm_configs *set, qrm_order order, qrm_function *function,
                        void *context) {
    qrm_configs *made = begin(set, set);
    if (!made)
        return NULL;
    Arena *arena = arena_of(made);
    Derivation derivation = {arena->task, function, context};
    Dimension range = {0};
    if (!dimension_of(arena, order, &range))
        return end(made, NULL);
    return end(made, set_derive(arena, set->configurations, range, derive_value, &derivation));
}

static qrm_configs *combine(const qrm_configs *set, Arithmetic operation, size_t first,
                            size_t second) {
    qrm_configs *made = begin(set, set);
    return made ? end(made,
                      set_arithmetic(arena_of(made), set->configurations, operation, first, second))
                : NULL;
}

qrm_configs *qrm_add(const qrm_configs *set, size_t first, size_t second) {
    return combine(set, ARITHMETIC_ADD, first, second);
}

qrm_configs *qrm_subtract(const qrm_configs *set, size_t producer, size_t consumer) {
    return combine(set, ARITHMETIC_SUBTRACT, producer, consumer);
}

qrm_status qrm_dominates(const qrm_configs *a, const qrm_configs *b) {
    if (!has_operands(a, b))
        return QRM_INVALID;
    qrm *handle = a->possession.handle;
    bool yes = call_begin(handle) &&
               set_is_dominated_by(&handle->task, b->configurations, a->configurations);
    return call_answer(handle, yes || task_running(&handle->task), yes);
}
