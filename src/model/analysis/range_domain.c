// From a range back to a domain, which knows lists and integers but no other grain.
#include "model/analysis/range.h"

enum { LONGEST_LIST = 1 << 16 };

// A lower bound that slow convergence has made long is rounded down, and a huge one is dropped, so
// that the engines' arithmetic does not overflow on it.
static Number plain_lower_bound(Number low) {
    if (low.den > INT32_MAX)
        low = number_floor(low);
    return low.num > INT64_MAX || low.num < -INT64_MAX ? NUMBER_BOT : low;
}

static bool finite_domain(Arena *arena, const Range *range, Domain *domain) {
    size_t count = range_count(range);
    if (range_is_integral(range) && !range->values && count && count != SIZE_MAX) {
        *domain = domain_interval(range->low, range->high, true);
    } else if (range->values || count <= LONGEST_LIST) {
        Number *values = NEW_ARRAY(arena, Number, count);
        if (!values)
            return false;
        for (size_t i = 0; i < count; i++)
            values[i] = range_value(range, i);
        *domain = domain_list(values, count);
    } else {
        Number high = number_negate(plain_lower_bound(number_negate(range->high)));
        *domain = domain_interval(plain_lower_bound(range->low), high, range_is_integral(range));
    }
    return true;
}

bool domain_narrow(Arena *arena, Domain *domain, const Range *range) {
    Range whole = range_of_domain(domain);
    Domain narrowed;
    if (!range_is_smaller(range, &whole))
        return true;
    if (!finite_domain(arena, range, &narrowed))
        return false;
    narrowed.top = range->top;
    narrowed.bot = range->bot;
    return domain_intersect(arena, domain, &narrowed);
}
