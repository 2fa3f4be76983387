#include "api/watch.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { NANOSECONDS = 1000000000, ROUND_NANOSECONDS = 5000000 };

void watch_init(Watch *watch, Task *task) {
    *watch =
        (Watch){.task = task, .lock = PTHREAD_MUTEX_INITIALIZER, .ended = PTHREAD_COND_INITIALIZER};
}

void watch_free(Watch *watch) {
    pthread_cond_destroy(&watch->ended);
    pthread_mutex_destroy(&watch->lock);
}

// Without /proc, the peak has to do.
static double resident_megabytes(void) {
    char text[128] = "";
    int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, sizeof text - 1);
    if (file >= 0)
        close(file);
    const char *pages = length > 0 ? strchr(text, ' ') : NULL;
    if (pages)
        return (double)strtoull(pages, NULL, 10) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss / (1 << 10) : 0;
}

static void stop_if_due(Watch *watch) {
    if (watch->cancelled || task_stopped(watch->task)) // the first reason stands
        task_stop(watch->task, STOP_CANCELLED);
    else if (watch->deadline > 0 && clock_seconds() >= watch->deadline)
        task_stop(watch->task, STOP_TIME);
    else if (watch->megabytes > 0 && resident_megabytes() > watch->megabytes)
        task_stop(watch->task, STOP_MEMORY);
    if (watch->first_stop == STOP_NONE)
        watch->first_stop = (StopReason)atomic_load(&watch->task->stop);
}

static void *keep_watch(void *context) {
    Watch *watch = context;
    pthread_mutex_lock(&watch->lock);
    while (watch->busy) {
        stop_if_due(watch);
        struct timespec until;
        clock_gettime(CLOCK_MONOTONIC, &until);
        until.tv_nsec += ROUND_NANOSECONDS;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
        pthread_cond_clockwait(&watch->ended, &watch->lock, CLOCK_MONOTONIC, &until);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

// The thread takes none of the application's signals.
static bool start_thread(Watch *watch) {
    if (watch->has_thread)
        return true;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    watch->has_thread = pthread_create(&watch->thread, NULL, keep_watch, watch) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return watch->has_thread;
}

void watch_limit(Watch *watch, double seconds, double megabytes) {
    pthread_mutex_lock(&watch->lock);
    watch->deadline = seconds > 0 ? clock_seconds() + seconds : 0;
    watch->megabytes = megabytes;
    watch->first_stop = STOP_NONE;
    pthread_mutex_unlock(&watch->lock);
}

void watch_cancel(Watch *watch, bool cancelled) {
    pthread_mutex_lock(&watch->lock);
    watch->cancelled = cancelled;
    if (!cancelled)
        watch->first_stop = STOP_NONE;
    if (cancelled && watch->busy) {
        stop_if_due(watch);
        start_thread(watch);
    }
    pthread_mutex_unlock(&watch->lock);
}

StopReason watch_first_stop(Watch *watch) {
    pthread_mutex_lock(&watch->lock);
    StopReason reason = watch->first_stop;
    pthread_mutex_unlock(&watch->lock);
    return reason;
}

bool watch_begin(Watch *watch) {
    pthread_mutex_lock(&watch->lock);
    watch->busy = true;
    stop_if_due(watch);
    bool limited = watch->deadline > 0 || watch->megabytes > 0;
    if (limited && !task_stopped(watch->task) && !start_thread(watch))
        task_fail(watch->task, FAILURE_MEMORY, "cannot start the thread that watches the limits");
    pthread_mutex_unlock(&watch->lock);
    return task_running(watch->task);
}

void watch_end(Watch *watch) {
    pthread_mutex_lock(&watch->lock);
    bool had_thread = watch->has_thread;
    watch->busy = watch->has_thread = false;
    pthread_cond_signal(&watch->ended);
    pthread_mutex_unlock(&watch->lock);
    if (had_thread)
        pthread_join(watch->thread, NULL);
    atomic_store(&watch->task->stop, STOP_NONE);
}
