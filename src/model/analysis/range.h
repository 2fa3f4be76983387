// Ranges: sets of numbers that hold every value that a term can take. Each operation gives a
// superset of the exact answer: it widens on overflow, and when memory runs out.
#pragma once

#include "model/domain.h"

typedef struct {
    Number low, high;     // closed bounds of the finite values; top and bot if it has none
    const Number *values; // if not NULL, just these finite values, ascending and with gaps
    size_t count;
    int64_t grain; // each finite value is a multiple of 1 / grain; 0 if there is no such number
    bool top, bot; // whether it has these too
} Range;

// Where lists of values go, and how many values an operation may try to make one. With a limit of
// 0 operations keep to bounds.
typedef struct {
    Arena *arena;
    size_t limit;
    size_t *work; // counts the values that it has given room for; not used with a limit of 0
} Lister;

static inline Number *lister_room(const Lister *lister, size_t count) {
    if (lister->limit)
        *lister->work += count;
    return NEW_ARRAY(lister->arena, Number, count);
}

#define RANGE_EMPTY ((Range){.low = NUMBER_TOP, .high = NUMBER_BOT, .grain = 1})
#define RANGE_FINITE ((Range){.low = NUMBER_BOT, .high = NUMBER_TOP})
#define RANGE_ANY ((Range){.low = NUMBER_BOT, .high = NUMBER_TOP, .top = true, .bot = true})
#define RANGE_BOOLEAN ((Range){.low = {0, 1}, .high = {1, 1}, .grain = 1})

// Sets of values: range.c

Range range_of(Number value);
// The multiples of 1 / grain within the bounds; all numbers there for a grain of 0.
Range range_between(Number low, Number high, int64_t grain);
// Sorts the values, which may repeat or be infinite, and keeps them.
Range range_list(Number *values, size_t count);
Range range_of_domain(const Domain *domain);
Range range_of_traits(unsigned traits);

static inline bool range_has_finite(const Range *range) {
    return !number_is_top(range->low);
}

static inline bool range_is_empty(const Range *range) {
    return !range_has_finite(range) && !range->top && !range->bot;
}

// Whether its finite values are integers.
static inline bool range_is_integral(const Range *range) {
    return range->grain == 1;
}

static inline Range range_finite_part(Range range) {
    range.top = range.bot = false;
    return range;
}

// Its bounds, with top and bot counted in.
Number range_least(const Range *range);
Number range_greatest(const Range *range);
// How many finite values it has, and how many in all; SIZE_MAX for too many to count.
size_t range_count(const Range *range);
size_t range_size(const Range *range);
// The finite value at an index below its count.
Number range_value(const Range *range, size_t index);
bool range_contains(const Range *range, Number value);
bool range_is(const Range *range, Number value);
// Whether a range that lies within `whole` lacks any of it.
bool range_is_smaller(const Range *part, const Range *whole);
// A grain that both grains divide.
int64_t grain_join(int64_t a, int64_t b);

Range range_intersect(const Lister *lister, const Range *a, const Range *b);
Range range_unite(const Lister *lister, const Range *a, const Range *b);
Range range_without(const Lister *lister, const Range *range, Number value);
// The values of a range that are at most, or at least, some value of `other`.
Range range_below(const Lister *lister, const Range *range, const Range *other, bool strictly);
Range range_above(const Lister *lister, const Range *range, const Range *other, bool strictly);

// Shrinks a domain to a range that shares a value with it, or nearly so: range_domain.c
bool domain_narrow(Arena *arena, Domain *domain, const Range *range);

// Arithmetic, as in base/number.h: range_arithmetic.c

Range range_add(const Lister *lister, const Range *a, const Range *b);
Range range_multiply(const Lister *lister, const Range *a, const Range *b);
Range range_square(const Lister *lister, const Range *a);
Range range_divide(const Lister *lister, const Range *a, const Range *b);
Range range_div(const Lister *lister, const Range *a, const Range *b);
Range range_mod(const Lister *lister, const Range *a, const Range *b);
Range range_floor(const Lister *lister, const Range *a);

// Terms. `ranges` is by term, and none that is read is empty.

// What a node that is no variable can be: range_forward.c
Range range_forward(const Lister *lister, const TermNode *node, const Range *ranges);
// Narrows wanted[operand] to the values that can put the node in `result`: range_backward.c
void range_backward(const Lister *lister, const Terms *terms, const TermNode *node,
                    const Range *result, const Range *ranges, Range *wanted);
// The lister for a sum. Whether it makes lists does not depend on the order of the operands.
Lister lister_for_sum(const Lister *lister, const TermNode *node, const Range *ranges);
