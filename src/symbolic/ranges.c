// Witnesses the range of each objective. Every feasible point widens the extents, so this only
// asks for points beyond them: first by a whole range, then by less. It need not find the ends.
#include "symbolic/loop.h"

enum { FINEST_STEP = 16 };

static const double RANGE_SECONDS = 0.5;

static void widen(Loop *loop, size_t column, int direction) {
    const Axis *extent = &loop->axes[loop->axes[column].extent];
    Z3_ast finite = region_finite(loop, column);
    if (!extent->seen && loop_find(loop, finite, RANGE_SECONDS) != ANSWER_SAT)
        return;
    // A range that has no end would make epsilon mean nothing.
    if (loop->axes[column].endless &&
        loop_ask(loop, region_huge(loop, column, direction), RANGE_SECONDS) != ANSWER_UNSAT)
        return;
    Z3_ast refuted = NULL;
    for (Number fraction = {1, 1}; fraction.den <= FINEST_STEP && task_running(loop->task);) {
        Z3_ast beyond =
            region_past(loop, column, direction, direction > 0 ? extent->high : extent->low,
                        axis_slack(loop, column, fraction));
        if (beyond == refuted ||
            loop_find(loop, smt_and(loop->smt, finite, beyond), RANGE_SECONDS) != ANSWER_SAT) {
            refuted = beyond;
            fraction.den *= 4;
        }
    }
}

void witness_ranges(Loop *loop) {
    loop->assumed.count = 0;
    for (size_t c = 0; c < loop->width; c++) {
        const Axis *axis = &loop->axes[c];
        if (axis->direction && axis->worse == NONE)
            widen(loop, c, -axis->direction);
        if (axis->direction && axis->better == NONE)
            widen(loop, c, axis->direction);
    }
}
