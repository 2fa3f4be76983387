// A task is one call into the library: how it is going, what it has to say, and whether to stop.
//
// Every function that can fail takes a task, or an arena that knows one, and returns false or
// NULL after it has recorded why. The first failure stands. A function that returns false while
// the task has not failed was stopped.
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

// A file, or the value of a flag, in UTF-8 with LF line ends.
typedef struct {
    const char *name;
    const char *text;
    size_t length;
    unsigned lines_before; // where the text is only a part of its file
} Source;

// Where something was written. A length of 0 at offset 0 means the source as a whole.
typedef struct {
    const Source *source; // NULL for nowhere
    unsigned offset, length;
    const char *context; // such as "table streams, row xray, field rate"; may be NULL
} Place;

#define NOWHERE ((Place){0})

typedef enum {
    FAILURE_NONE,
    FAILURE_INPUT,   // bad usage, model or data, or a model that the engine cannot take
    FAILURE_MEMORY,  // an allocation failed
    FAILURE_IO,      // a write failed
    FAILURE_INTERNAL // a fault of ours, or of the solver
} Failure;

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

// Owns its strings, so it outlives the source.
typedef struct Diagnostic {
    struct Diagnostic *next;
    Severity severity;
    unsigned line, column; // from 1; 0 when unknown
    const char *file;      // "" when unknown
    const char *message;
    const char *rendered; // place, severity, message, source line and caret; safe for a terminal
} Diagnostic;

typedef enum { STOP_NONE, STOP_CANCELLED, STOP_TIME, STOP_MEMORY } StopReason;

typedef struct {
    Failure failure;
    Diagnostic *diagnostics; // oldest first; FAILURE_MEMORY may come without one
    Diagnostic *newest;
    atomic_int stop; // a StopReason
    pthread_mutex_t interrupt_lock;
    void (*interrupt)(void *context);
    void *interrupt_context;
} Task;

void task_init(Task *task);
void task_free(Task *task);
// Forgets the failure and the diagnostics, but not a request to stop.
void task_clear(Task *task);

// These three return false, for `return task_error(...)`. After a failure they add nothing.
bool task_error(Task *task, Place place, const char *format, ...) PRINTF_LIKE(3);
bool task_fail(Task *task, Failure failure, const char *format, ...) PRINTF_LIKE(3);
bool task_out_of_memory(Task *task);

void task_warn(Task *task, Place place, const char *format, ...) PRINTF_LIKE(3);
void task_note(Task *task, Place place, const char *format, ...) PRINTF_LIKE(3);

// From any thread: asks the work to stop, and breaks into a foreign call that is under way.
// A foreign call that starts just then misses it, so callers repeat this until the work returns.
void task_stop(Task *task, StopReason reason);
// Sets what task_stop calls to break into a foreign call; NULL removes it.
void task_on_stop(Task *task, void (*interrupt)(void *context), void *context);

static inline bool task_failed(const Task *task) {
    return task->failure != FAILURE_NONE;
}

static inline bool task_stopped(const Task *task) {
    return atomic_load_explicit(&task->stop, memory_order_relaxed) != STOP_NONE;
}

// Cheap enough for inner loops. Any loop that can run for 50 ms asks.
static inline bool task_running(const Task *task) {
    return !task_failed(task) && !task_stopped(task);
}

// Seconds on a monotonic clock.
double clock_seconds(void);
