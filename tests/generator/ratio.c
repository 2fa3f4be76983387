// The language's arithmetic, written again from its description.
#include "generator/blueprint.h"

#include <stdlib.h>

static const Ratio no_value = {0, 0};

Ratio ratio(int64_t num, int64_t den) {
    int64_t a = llabs(num);
    for (int64_t b = llabs(den); b;) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    a = den < 0 ? -a : a;
    return a ? (Ratio){num / a, den / a} : no_value;
}

int ratio_compare(Ratio a, Ratio b) {
    int64_t difference = a.den || b.den ? a.num * b.den - b.num * a.den : a.num - b.num;
    return (difference > 0) - (difference < 0);
}

static Ratio floor_of(Ratio a) {
    return a.den ? (Ratio){a.num / a.den - (a.num % a.den < 0), 1} : a;
}

static Ratio negated(Ratio a) {
    return (Ratio){-a.num, a.den};
}

static Ratio sum(Ratio a, Ratio b) {
    if (!a.den && !b.den)
        return a.num == b.num ? a : no_value;
    return ratio(a.num * b.den + b.num * a.den, a.den * b.den);
}

static Ratio product(Ratio a, Ratio b) {
    return a.num && b.num ? ratio(a.num * b.num, a.den * b.den) : (Ratio){0, 1};
}

static Ratio quotient(Ratio a, Ratio b) {
    return b.num && (a.den || b.den) ? product(a, ratio(b.den, b.num)) : no_value;
}

static Ratio whole_quotient(Ratio a, Ratio b) {
    if (!a.den || !b.den || !b.num)
        return no_value;
    return b.num > 0 ? floor_of(quotient(a, b)) : negated(floor_of(negated(quotient(a, b))));
}

Ratio ratio_apply(Operation operation, Ratio a, Ratio b) {
    if ((!a.num && !a.den) || (operation >= DO_ADD && !b.num && !b.den))
        return no_value;
    switch (operation) {
    case DO_FLOOR:
        return floor_of(a);
    case DO_CEIL:
        return negated(floor_of(negated(a)));
    case DO_ROUND:
        return floor_of(sum(a, (Ratio){1, 2}));
    case DO_ABS:
        return (Ratio){llabs(a.num), a.den};
    case DO_NOT:
        return (Ratio){a.num <= 0, 1};
    case DO_ADD:
    case DO_SUBTRACT:
        return sum(a, operation == DO_ADD ? b : negated(b));
    case DO_MULTIPLY:
        return product(a, b);
    case DO_DIVIDE:
        return quotient(a, b);
    case DO_DIV:
        return whole_quotient(a, b);
    case DO_MOD:
        return ratio_apply(DO_SUBTRACT, a, ratio_apply(DO_MULTIPLY, b, whole_quotient(a, b)));
    case DO_MIN:
    case DO_MAX:
        return (ratio_compare(a, b) < 0) == (operation == DO_MIN) ? a : b;
    case DO_EQUAL:
    case DO_UNEQUAL:
        return (Ratio){!ratio_compare(a, b) == (operation == DO_EQUAL), 1};
    default:
        return (Ratio){ratio_compare(a, b) < (operation == DO_AT_MOST), 1};
    }
}
