// A sweep is the HC4 of Benhamou, Goualard, Granvilliers and Puget (ICLP 1999) on shared terms:
// ranges go up from the operands, and what is known beyond that comes down again.
#include "model/analysis/propagate.h"

static void change(Propagation *propagation, Term term, const Range *range) {
    // What cannot be taken back is not done.
    if (PUSH(propagation->arena, propagation->trail, (Change){term, propagation->ranges[term]}))
        propagation->ranges[term] = *range;
    propagation->wanted[term] = propagation->ranges[term];
}

void propagate_undo(Propagation *propagation, size_t count) {
    while (propagation->trail.count > count) {
        const Change *last = &propagation->trail.items[--propagation->trail.count];
        propagation->ranges[last->term] = propagation->wanted[last->term] = last->before;
    }
}

static bool narrow_to(Propagation *propagation, Term term, const Range *range) {
    if (range_is_empty(range))
        return false;
    if (range_is_smaller(range, &propagation->ranges[term]))
        change(propagation, term, range);
    return true;
}

bool propagate_assume(Propagation *propagation, Term term, Range range) {
    range = range_intersect(&propagation->lister, &propagation->ranges[term], &range);
    return narrow_to(propagation, term, &range);
}

static bool sweep_up(Propagation *propagation) {
    for (size_t i = 0; i < propagation->scope.count && task_running(propagation->arena->task);
         i++) {
        ScopeItem *item = &propagation->scope.items[i];
        if (item->opaque)
            continue;
        const TermNode *node = &propagation->terms->nodes.items[item->term];
        Range shown = range_forward(&propagation->lister, node, propagation->ranges);
        Range known =
            range_intersect(&propagation->lister, &propagation->ranges[item->term], &shown);
        if (!narrow_to(propagation, item->term, &known))
            return false;
        item->informative = range_is_smaller(&known, &shown);
        propagation->work += node->count + known.count / 4;
    }
    return true;
}

static bool sweep_down(Propagation *propagation) {
    for (size_t i = propagation->scope.count; i-- && task_running(propagation->arena->task);) {
        const ScopeItem *item = &propagation->scope.items[i];
        const Range *wanted = &propagation->wanted[item->term];
        if (range_is_empty(wanted))
            return false;
        if (!item->opaque &&
            (item->informative || range_is_smaller(wanted, &propagation->ranges[item->term])))
            range_backward(&propagation->lister, propagation->terms,
                           &propagation->terms->nodes.items[item->term], wanted,
                           propagation->ranges, propagation->wanted);
    }
    return true;
}

bool propagate_sweep(Propagation *propagation) {
    bool consistent = sweep_up(propagation) && sweep_down(propagation);
    for (size_t i = 0; i < propagation->scope.count; i++) {
        Term term = propagation->scope.items[i].term;
        consistent = consistent && narrow_to(propagation, term, &propagation->wanted[term]);
        propagation->wanted[term] = propagation->ranges[term];
    }
    propagation->work += propagation->scope.count;
    return consistent;
}
