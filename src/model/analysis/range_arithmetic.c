// Arithmetic on ranges. Few finite values are combined pair by pair, and more by their bounds. What
// an infinite operand gives depends only on the sign of the other, so one sample of each sign does.
#include "model/analysis/range.h"

typedef bool Operation(Number a, Number b, Number *result);
typedef Range Bounds(const Range *a, const Range *b); // of finite operands

static Number or_else(Operation *operation, Number a, Number b, Number on_overflow) {
    Number result;
    return operation(a, b, &result) ? result : on_overflow;
}

static Range sum_bounds(const Range *a, const Range *b) {
    return range_between(or_else(number_add, a->low, b->low, NUMBER_BOT),
                         or_else(number_add, a->high, b->high, NUMBER_TOP),
                         grain_join(a->grain, b->grain));
}

static Range product_bounds(const Range *a, const Range *b) {
    Number low = NUMBER_TOP;
    Number high = NUMBER_BOT;
    for (int corner = 0; corner < 4; corner++) {
        Number left = corner & 1 ? a->high : a->low;
        Number right = corner & 2 ? b->high : b->low;
        Number product;
        if (!number_multiply(left, right, &product)) {
            // It lies somewhere between 0 and the infinity of its sign.
            product = (Number){(Int128)number_sign(left) * number_sign(right), 0};
            low = number_min(low, number_of(0));
            high = number_max(high, number_of(0));
        }
        low = number_min(low, product);
        high = number_max(high, product);
    }
    return range_between(low, high, a->grain * b->grain);
}

// 1 / end, for the end of a range of divisors of this sign.
static Number invert(Number end, int sign) {
    return end.num ? or_else(number_divide, number_of(1), end, end) : (Number){sign, 0};
}

// The quotients by those divisors that have this sign.
static Range quotients_by_sign(const Range *a, const Range *b, int sign) {
    Number nearest = b->grain ? (Number){sign, b->grain} : number_of(0);
    Number low = sign > 0 ? number_max(b->low, nearest) : b->low;
    Number high = sign > 0 ? b->high : number_min(b->high, nearest);
    if (number_sign(sign > 0 ? high : low) != sign)
        return RANGE_EMPTY;
    Range inverses = range_between(invert(high, sign), invert(low, sign), 0);
    return product_bounds(a, &inverses);
}

static Range quotient_bounds(const Range *a, const Range *b) {
    const Lister bounds_only = {0};
    Range positive = quotients_by_sign(a, b, 1);
    Range negative = quotients_by_sign(a, b, -1);
    Range by_zero = range_contains(b, number_of(0)) ? range_of(number_of(0)) : RANGE_EMPTY;
    Range nonzero = range_unite(&bounds_only, &positive, &negative);
    return range_unite(&bounds_only, &nonzero, &by_zero);
}

static Range div_bounds(const Range *a, const Range *b) {
    Range exact = quotient_bounds(a, b);
    return range_between(number_sign(b->high) > 0 ? number_floor(exact.low) : exact.low,
                         number_sign(b->low) < 0 ? number_ceil(exact.high) : exact.high, 1);
}

static Range mod_bounds(const Range *a, const Range *b) {
    Number high = number_max(b->high, number_negate(b->low));
    int64_t grain = grain_join(a->grain, b->grain);
    if (grain && high.num)
        high = or_else(number_subtract, high, (Number){1, grain}, high);
    if (number_sign(a->low) >= 0)
        high = number_min(high, a->high);
    return range_between(number_of(0), high, grain);
}

static bool list_pairs(const Lister *lister, Operation *operation, const Range *a, const Range *b,
                       Range *result) {
    if (!lister->limit)
        return false;
    size_t a_count = range_count(a);
    size_t b_count = range_count(b);
    bool maps_a_list = (a->values && b_count == 1) || (b->values && a_count == 1);
    if (!maps_a_list && (a_count > lister->limit || b_count > lister->limit / a_count))
        return false;
    Number *values = lister_room(lister, a_count * b_count);
    for (size_t i = 0; values && i < a_count * b_count; i++)
        if (!operation(range_value(a, i / b_count), range_value(b, i % b_count), &values[i]))
            return false;
    if (values)
        *result = range_list(values, a_count * b_count);
    return values != NULL;
}

static size_t take_samples(const Range *range, Number samples[5]) {
    size_t count = 0;
    if (range->bot)
        samples[count++] = NUMBER_BOT;
    if (number_sign(range->low) < 0)
        samples[count++] = number_of(-1);
    if (range_contains(range, number_of(0)))
        samples[count++] = number_of(0);
    if (number_sign(range->high) > 0)
        samples[count++] = number_of(1);
    if (range->top)
        samples[count++] = NUMBER_TOP;
    return count;
}

static void add_infinite_cases(const Lister *lister, Operation *operation, const Range *a,
                               const Range *b, Range *result) {
    Number left[5];
    Number right[5];
    size_t left_count = take_samples(a, left);
    size_t right_count = take_samples(b, right);
    for (size_t i = 0; i < left_count; i++)
        for (size_t j = 0; j < right_count; j++)
            if (!number_is_finite(left[i]) || !number_is_finite(right[j])) {
                Range value = range_of(or_else(operation, left[i], right[j], number_of(0)));
                *result = range_unite(lister, result, &value);
            }
}

static Range combine(const Lister *lister, Operation *operation, Bounds *bounds, const Range *a,
                     const Range *b) {
    Range result = RANGE_EMPTY;
    if (range_has_finite(a) && range_has_finite(b) && !list_pairs(lister, operation, a, b, &result))
        result = bounds(a, b);
    if (a->top || a->bot || b->top || b->bot)
        add_infinite_cases(lister, operation, a, b, &result);
    return result;
}

Range range_add(const Lister *lister, const Range *a, const Range *b) {
    bool gapless = !a->values && !b->values && a->grain && a->grain == b->grain;
    const Lister bounds_only = {0};
    return combine(gapless ? &bounds_only : lister, number_add, sum_bounds, a, b);
}

Range range_multiply(const Lister *lister, const Range *a, const Range *b) {
    return combine(lister, number_multiply, product_bounds, a, b);
}

Range range_divide(const Lister *lister, const Range *a, const Range *b) {
    return combine(lister, number_divide, quotient_bounds, a, b);
}

Range range_div(const Lister *lister, const Range *a, const Range *b) {
    return combine(lister, number_div, div_bounds, a, b);
}

Range range_mod(const Lister *lister, const Range *a, const Range *b) {
    return combine(lister, number_mod, mod_bounds, a, b);
}

Range range_square(const Lister *lister, const Range *a) {
    Range product = range_multiply(lister, a, a);
    Range zero = range_of(number_of(0));
    return range_above(lister, &product, &zero, false);
}

static bool floor_of(Number a, Number unused, Number *result) {
    (void)unused;
    *result = number_floor(a);
    return true;
}

static Range floor_bounds(const Range *a, const Range *unused) {
    (void)unused;
    return range_between(number_floor(a->low), number_floor(a->high), 1);
}

Range range_floor(const Lister *lister, const Range *a) {
    Range unused = range_of(number_of(0));
    return combine(lister, floor_of, floor_bounds, a, &unused);
}
