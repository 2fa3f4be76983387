// The line on standard error that sums a run up, and the figures of --stats.
#pragma once

#include "cli/session.h"

// Of `explore`, `select`, `refines`, or one run of `compare`.
void say_summary(const Session *session, qrm_result *result);
// Of a run that was stopped with nothing to write.
void say_stopped(const Session *session);
