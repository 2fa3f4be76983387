// The solver loop: find a point outside the region that is covered, push it to the front, block
// what it covers, and repeat until there is none.
//
// It runs in rounds. In a round with gap g, a point covers all that is at most g times the ranges
// better. So its questions lie half-way between the points shown feasible and the region that the
// round before, with twice the gap, showed infeasible. The end of a round proves its gap. The last
// round has the gap that was asked for, which is 0 for the exact front.
#include "symbolic/symbolic.h"

#include "symbolic/loop.h"

enum { SPREAD_POINTS = 32, TOLERANCE_DIVISOR = 8 };

static void block(Loop *loop, const Number *point, Number gap) {
    for (size_t c = 0; c < loop->width; c++) {
        loop->slack[c] = axis_slack(loop, c, gap);
        loop->round_has_slack = loop->round_has_slack || loop->slack[c].num;
    }
    solver_assert(loop->encoding.solver,
                  smt_implies(loop->smt, loop->round, region_uncovered(loop, point, loop->slack)));
}

static void assume_uncovered(Loop *loop) {
    loop->assumed.count = 0;
    PUSH(loop->arena, loop->assumed, loop->stratum);
    PUSH(loop->arena, loop->assumed, loop->round);
}

static void start_round(Loop *loop, Number gap) {
    Smt *smt = loop->smt;
    if (loop->round != smt->yes)
        solver_assert(loop->encoding.solver, smt_not(smt, loop->round));
    loop->round_has_slack = false;
    loop->round = gap.num ? smt_fresh(smt, smt->booleans) : smt->yes;
    for (size_t i = 0; i < loop->known.count && task_running(loop->task); i++)
        block(loop, loop->known.items[i], gap);
}

// Ranges only grow, so the gap holds for today's ranges too.
static void state_gap(Loop *loop, Number gap) {
    Front *front = loop->front;
    if (!loop->last_stratum || !loop->known.count)
        return;
    bool exact = !loop->round_has_slack;
    front->has_epsilon = true;
    front->epsilon = exact ? number_of(0) : gap;
    for (size_t c = 0; c < loop->width; c++)
        front->ranges[c] = exact ? number_of(0) : axis_range(loop, c);
    if (front->on_progress)
        front->on_progress(front->context, front);
}

// Leaves the round unfinished once `most` points are known.
static bool run_round(Loop *loop, Number gap, size_t most) {
    Number tolerance = gap;
    number_divide(gap, number_of(TOLERANCE_DIVISOR), &tolerance);
    start_round(loop, gap);
    while (loop->known.count < most) {
        assume_uncovered(loop);
        Answer answer = loop_find(loop, loop->smt->yes, 0);
        if (answer == ANSWER_UNSAT) {
            state_gap(loop, gap);
            return true;
        }
        if (answer == ANSWER_UNKNOWN)
            return loop_give_up(loop);
        if (!push_point(loop, tolerance) || !loop_record(loop))
            return false;
        block(loop, loop->point, gap);
        assume_uncovered(loop);
        if (!check_finite(loop, !gap.num))
            return false;
    }
    return true;
}

static bool is_proven_exact(const Loop *loop) {
    return loop->front->has_epsilon && !loop->front->epsilon.num;
}

static bool approximate(Loop *loop) {
    Number epsilon = loop->search->epsilon;
    Number gap = epsilon;
    Number doubled;
    while (number_add(gap, gap, &doubled) && number_compare(doubled, (Number){1, 2}) <= 0)
        gap = doubled;
    while (run_round(loop, gap, SIZE_MAX)) {
        if (number_equal(gap, epsilon) || is_proven_exact(loop))
            return true;
        number_divide(gap, number_of(2), &gap);
    }
    return false;
}

// A few coarse rounds come first, so that a search that is stopped has points all over the front.
static bool enumerate(Loop *loop) {
    size_t objectives = 0;
    for (size_t c = 0; c < loop->width; c++)
        objectives +=
            loop->axes[c].direction && !term_is_constant(loop->problem->terms, loop->terms[c]);
    bool anytime = loop->search->anytime;
    size_t most = anytime && !loop->any_dense ? SIZE_MAX : loop->known.count + SPREAD_POINTS;
    Int128 finest = anytime ? 256 : 16;
    for (Number gap = {1, 4}; objectives > !anytime && gap.den <= finest; gap.den *= 4) {
        if (!run_round(loop, gap, most))
            return false;
        if (is_proven_exact(loop) || !loop->known.count || loop->known.count >= most)
            break;
    }
    return is_proven_exact(loop) || run_round(loop, number_of(0), SIZE_MAX);
}

static bool find_one(Loop *loop) {
    assume_uncovered(loop);
    Answer answer = loop_find(loop, loop->smt->yes, 0);
    if (answer != ANSWER_SAT)
        return answer == ANSWER_UNSAT || loop_give_up(loop);
    assume_no_worse(loop);
    return check_bounded(loop) && push_point(loop, number_of(0)) && loop_record(loop);
}

// An infinite value covers a column that has no bound otherwise. So the points that have the most
// of those come first, and each stratum is checked for bounds once the ones above it are covered.
static bool search_strata(Loop *loop) {
    Asts infinite = {0};
    for (size_t c = 0; c < loop->width; c++) {
        const Axis *axis = &loop->axes[c];
        Number best = axis->direction > 0 ? NUMBER_TOP : NUMBER_BOT;
        Z3_ast is_best = axis->direction && axis->endless
                             ? encode_bound(loop->encoding.encoder, axis->term, BOUND_EQUAL, best)
                             : loop->smt->no;
        if (is_best != loop->smt->no)
            PUSH(loop->arena, infinite, is_best);
    }
    bool going = true;
    for (size_t least = infinite.count + 1; going && least-- > 0;) {
        loop->stratum =
            encode_cardinality(loop->encoding.encoder, infinite.items, infinite.count, least);
        loop->last_stratum = !least;
        assume_uncovered(loop);
        if (loop->search->one_point)
            going = loop->known.count || find_one(loop);
        else
            going = check_bounded(loop) &&
                    (loop->search->epsilon.num ? approximate(loop) : enumerate(loop));
    }
    return going;
}

static bool prepare(Loop *loop) {
    Arena *arena = loop->arena;
    loop->assignment = NEW_ARRAY(arena, Number, loop->problem->variables.count);
    loop->point = NEW_ARRAY(arena, Number, loop->width);
    loop->slack = NEW_ARRAY(arena, Number, loop->width);
    const Problem *problem = axes_prepare(loop);
    if (!problem ||
        !encoding_init(&loop->encoding, loop->smt, arena, problem, loop->search->direct_encoding))
        return false;
    axes_bind(loop);
    loop->round = loop->smt->yes;
    loop->front->work.method = loop->encoding.method;
    if (loop->search->epsilon.num && !loop->search->one_point)
        witness_ranges(loop);
    return task_running(loop->task);
}

static FrontStatus final_status(Loop *loop) {
    Front *front = loop->front;
    if (loop->known.count && !loop->search->one_point)
        return is_proven_exact(loop) ? FRONT_EXACT : FRONT_APPROXIMATE;
    front->has_epsilon = true;
    front->epsilon = number_of(0);
    return loop->known.count ? FRONT_EXACT : FRONT_INFEASIBLE;
}

bool symbolic_explore(Smt *smt, Front *front, const Search *search) {
    Task *task = smt->task;
    Arena arena = arena_new(task);
    Loop loop = {.front = front,
                 .problem = front->problem,
                 .search = search,
                 .task = task,
                 .arena = &arena,
                 .smt = smt,
                 .width = front->problem->columns.count};
    SmtMark mark = smt_mark(smt);
    if (prepare(&loop) && search_strata(&loop))
        front->status = final_status(&loop);
    else if (loop.unrecorded && !task_failed(task))
        loop_record(&loop);
    solver_free(loop.encoding.solver);
    smt_release(smt, mark);
    arena_free(&arena);
    return !task_failed(task);
}
