// Stops a call that is cancelled or passes a limit. A thread watches the call only while there is
// a limit, or a stop to repeat: the solver misses one that comes just as it starts.
#pragma once

#include "base/task.h"

typedef struct {
    Task *task;
    pthread_mutex_t lock; // for all below
    pthread_cond_t ended;
    pthread_t thread;
    bool busy, has_thread, cancelled;
    StopReason first_stop;
    double deadline;  // on clock_seconds; 0 for none
    double megabytes; // 0 for no limit
} Watch;

void watch_init(Watch *watch, Task *task);
void watch_free(Watch *watch);

void watch_limit(Watch *watch, double seconds, double megabytes);
void watch_cancel(Watch *watch, bool cancelled);

StopReason watch_first_stop(Watch *watch);

// These bracket a call that can be stopped. False if it must not start.
bool watch_begin(Watch *watch);
// The task is no longer stopped after it.
void watch_end(Watch *watch);
