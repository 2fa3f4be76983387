// Runs an engine, and lets the caller follow the search.
#include "api/result.h"
#include "base/caps.h"
#include "explicit/explicit.h"
#include "symbolic/explain.h"

#include <stdlib.h>

Search search_from_options(const qrm *handle) {
    Search search = {
        .epsilon = number_of(0),
        .direct_encoding = option_is(handle->options, OPTION_ENCODING, "direct"),
        .anytime = handle->watch.deadline > 0 || handle->watch.megabytes > 0,
    };
    const char *epsilon = option_text(handle->options, OPTION_EPSILON);
    if (epsilon)
        numeral_parse(epsilon, strlen(epsilon), &search.epsilon);
    return search;
}

bool run_engine(qrm *handle, Front *front, const Search *search) {
    double start = clock_seconds();
    if (option_is(handle->options, OPTION_ENGINE, "explicit"))
        explicit_explore(front, search);
    else if (handle_smt(handle))
        symbolic_explore(handle->smt, front, search);
    bool finished = !task_failed(&handle->task) && front_finish(front);
    front->work.seconds = clock_seconds() - start;
    return finished;
}

static void set_searching(qrm *handle, qrm_result *result) {
    pthread_mutex_lock(&handle->salvage_lock);
    handle->searching = result;
    pthread_mutex_unlock(&handle->salvage_lock);
}

void result_begin_search(qrm_result *result) {
    set_searching(result_handle(result), result);
}

// An engine may reorder its front, so qrm_salvage gets a list of its own.
static void record_found(qrm_result *result, size_t first, bool replace) {
    const Front *front = result->front;
    Front *found = &result->found;
    size_t width = result->problem->columns.count;
    if (replace)
        found->points.count = 0;
    for (size_t i = first; i < front->points.count; i++)
        PUSH(result_arena(result), found->points, front->points.items[i]);
    if (front->has_epsilon && front->ranges && !found->ranges)
        found->ranges = NEW_ARRAY(result_arena(result), Number, width);
    found->has_epsilon = front->has_epsilon && front->ranges && found->ranges;
    if (found->has_epsilon) {
        found->epsilon = front->epsilon;
        memcpy(found->ranges, front->ranges, width * sizeof *front->ranges);
    }
    found->work = front->work;
}

static void tell(qrm_result *result, qrm_event event, size_t point) {
    qrm *handle = result_handle(result);
    if (handle->callback && !task_failed(&handle->task))
        handle->callback(handle->callback_context, event, result, point);
}

void result_announce(qrm_result *result, bool replace) {
    qrm *handle = result_handle(result);
    size_t first = replace ? 0 : result->told;
    result->told = result->front->points.count;
    pthread_mutex_lock(&handle->salvage_lock);
    record_found(result, first, replace);
    pthread_mutex_unlock(&handle->salvage_lock);
    for (size_t i = first; i < result->told; i++)
        tell(result, QRM_CANDIDATE, i);
    if (first >= result->told && result->front->has_epsilon)
        tell(result, QRM_BOUND, 0);
}

void result_deliver(qrm_result *result) {
    for (size_t i = 0; i < result->front->points.count; i++)
        tell(result, QRM_POINT, i);
}

qrm_status result_end(qrm *handle, qrm_result *result, bool yes, qrm_result **out) {
    set_searching(handle, NULL);
    const Front *front = result ? result->front : NULL;
    *out = front && !task_failed(&handle->task) ? result : NULL;
    bool done = front && front->status != FRONT_PARTIAL;
    if (!*out)
        possession_free(result);
    return call_answer(handle, done, yes);
}

static void on_progress(void *context, const Front *front) {
    (void)front;
    result_announce(context, false);
}

static bool expand(qrm_result *result) {
    qrm *handle = result_handle(result);
    if (strtod(result->permutations, NULL) > CAP_EXPANDED_ROWS && task_running(&handle->task))
        return task_error(&handle->task, NOWHERE,
                          "--expand would list %s rows, and the limit is %d; without it, each of "
                          "the %zu rows stands for all its permutations",
                          result->permutations, CAP_EXPANDED_ROWS, result->front->points.count);
    if (task_running(&handle->task) &&
        front_expand(result->front, option_is(handle->options, OPTION_WITNESS, "on")))
        return true;
    result->front->status = FRONT_PARTIAL;
    return !task_failed(&handle->task);
}

static void explore(qrm *handle, qrm_result *result) {
    Front *front = result->front;
    Search search = search_from_options(handle);
    front->on_progress = on_progress;
    front->context = result;
    result_begin_search(result);
    bool finished = run_engine(handle, front, &search);
    front->on_progress = NULL;
    result->permutations = finished ? front_count_permutations(result_arena(result), front) : NULL;
    bool expands = option_is(handle->options, OPTION_SYMMETRY, "expand");
    if (result->permutations && (!expands || expand(result)))
        result_deliver(result);
}

qrm_status qrm_explore(qrm *handle, qrm_result **result) {
    const char *component = option_text(handle->options, OPTION_COMPONENT);
    qrm_result *made = call_begin(handle) ? result_ask(handle, component, ASK_OBJECTIVES) : NULL;
    if (made && result_prepare(made))
        explore(handle, made);
    return result_end(handle, made, result_has_points(made), result);
}

qrm_status qrm_explain(qrm_result *result) {
    qrm *handle = result_handle(result);
    bool done = call_begin(handle);
    if (result->front->status != FRONT_INFEASIBLE || !result->question.component)
        task_error(&handle->task, NOWHERE, "only an infeasible result can be explained");
    else if (done && handle_smt(handle))
        done = explain_infeasible(handle->smt, &handle->task, result->checked->model,
                                  &result->question, result->problem);
    if (task_stopped(&handle->task) && !handle->task.diagnostics)
        task_note(&handle->task, NOWHERE, "stopped before the reason was found");
    if (!done) // the checker may have been left half-way
        handle_forget_checked(handle);
    return call_end(handle, done);
}

static bool take_found(qrm_result *salvaged, const qrm_result *stuck) {
    Arena *arena = result_arena(salvaged);
    Front *front = front_new(arena, stuck->problem);
    for (size_t i = 0; front && i < stuck->found.points.count; i++)
        PUSH(arena, front->points, stuck->found.points.items[i]);
    if (!front || task_failed(arena->task))
        return false;
    front->work = stuck->found.work;
    if (stuck->found.has_epsilon) {
        front->has_epsilon = true;
        front->epsilon = stuck->found.epsilon;
        front->ranges = stuck->found.ranges;
    }
    salvaged->checked = stuck->checked;
    salvaged->problem = stuck->problem;
    salvaged->front = front;
    salvaged->source = stuck->source;
    task_stop(arena->task, STOP_CANCELLED); // so that finishing is quick
    return front_finish(front);
}

// The lock is never given back, so the stuck call halts before it frees what the result reads.
// The result gets a handle of its own, whose task no other thread touches.
qrm_result *qrm_salvage(qrm *handle) {
    pthread_mutex_lock(&handle->salvage_lock);
    qrm *spare = handle->searching ? qrm_new() : NULL;
    qrm_result *salvaged = spare ? possession_new(spare, sizeof *salvaged) : NULL;
    if (salvaged && take_found(salvaged, handle->searching)) {
        spare->options = handle->options;
        return salvaged;
    }
    qrm_free(spare);
    pthread_mutex_unlock(&handle->salvage_lock);
    return NULL;
}
