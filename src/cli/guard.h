// The guard is a thread beside the work. It turns SIGINT, SIGTERM and SIGHUP into a cancellation,
// draws the progress line, and is the last resort: if stopped work does not come back in time, as
// from the solver or a blocked read, it writes the points found so far and ends the process.
#pragma once

#include "cli/session.h"

// False after it has said why.
bool guard_start(Session *session);

// The main thread calls this before it writes its answer. It never returns if the guard has
// already taken that on.
void guard_claim_answer(Session *session);

// The answer is out: from here on, a stop that the work does not heed ends the process with it.
static inline void guard_settle(Session *session, qrm_status status) {
    session->settled = (int)status;
}
