#include "base/number.h"

#include <math.h>
#include <stdlib.h>

// The most negative integer has no negation, so no Number holds it.
#define INT128_LEAST (-((Int128)1 << 126) * 2)

static Int128 magnitude(Int128 a) {
    return a < 0 ? -a : a;
}

static bool fits_64(Int128 a) {
    return a == (int64_t)a;
}

Int128 common_divisor(Int128 a, Int128 b) {
    a = magnitude(a);
    b = magnitude(b);
    while (b) {
        Int128 rest = fits_64(a) && fits_64(b) ? (int64_t)a % (int64_t)b : a % b;
        a = b;
        b = rest;
    }
    return a;
}

static bool times(Int128 a, Int128 b, Int128 *product) {
    if (fits_64(a) && fits_64(b)) {
        *product = (Int128)(int64_t)a * (int64_t)b;
        return true;
    }
    return !__builtin_mul_overflow(a, b, product) && *product != INT128_LEAST;
}

static bool plus(Int128 a, Int128 b, Int128 *sum) {
    return !__builtin_add_overflow(a, b, sum) && *sum != INT128_LEAST;
}

// The floor of num / den and what it leaves, for den > 0.
static Int128 floor_divide(Int128 num, Int128 den, Int128 *rest) {
    Int128 whole = num / den;
    *rest = num - whole * den;
    if (*rest >= 0)
        return whole;
    *rest += den;
    return whole - 1;
}

int number_compare_fractions(Number a, Number b) {
    if (!a.den || !b.den)
        return a.den ? -number_sign(b) : number_sign(a);
    Int128 left = 0;
    Int128 right = 0;
    // Where cross products overflow, compare continued fractions term by term.
    while (!times(a.num, b.den, &left) || !times(b.num, a.den, &right)) {
        Int128 a_rest = 0;
        Int128 b_rest = 0;
        left = floor_divide(a.num, a.den, &a_rest);
        right = floor_divide(b.num, b.den, &b_rest);
        if (left != right)
            break;
        if (!a_rest || !b_rest)
            return (a_rest > 0) - (b_rest > 0);
        Number inverse_of_b = {b.den, b_rest};
        b = (Number){a.den, a_rest};
        a = inverse_of_b;
    }
    return (left > right) - (left < right);
}

bool number_fraction(Int128 num, Int128 den, Number *result) {
    if (num == INT128_LEAST || den == INT128_LEAST || den == 0)
        return false;
    Int128 common = den < 0 ? -common_divisor(num, den) : common_divisor(num, den);
    *result = (Number){num / common, den / common};
    return true;
}

bool number_add(Number a, Number b, Number *result) {
    if (a.den == 1 && b.den == 1) {
        result->den = 1;
        return plus(a.num, b.num, &result->num);
    }
    if (!a.den || !b.den) {
        *result = number_is_top(a) || number_is_top(b) ? NUMBER_TOP : NUMBER_BOT;
        return true;
    }
    Int128 common = common_divisor(a.den, b.den);
    Int128 left = 0;
    Int128 right = 0;
    Int128 den = 0;
    return times(a.num, b.den / common, &left) && times(b.num, a.den / common, &right) &&
           plus(left, right, &left) && times(a.den / common, b.den, &den) &&
           number_fraction(left, den, result);
}

bool number_subtract(Number a, Number b, Number *result) {
    return number_add(a, number_negate(b), result);
}

bool number_multiply(Number a, Number b, Number *result) {
    if (a.den == 1 && b.den == 1) {
        result->den = 1;
        return times(a.num, b.num, &result->num);
    }
    if (!a.den || !b.den || !a.num || !b.num) {
        int sign = number_sign(a) * number_sign(b);
        *result = (Number){sign, sign == 0};
        return true;
    }
    Int128 first = common_divisor(a.num, b.den);
    Int128 second = common_divisor(b.num, a.den);
    return times(a.num / first, b.num / second, &result->num) &&
           times(a.den / second, b.den / first, &result->den);
}

bool number_divide(Number a, Number b, Number *result) {
    if (!b.num || !b.den) {
        *result = number_of(0);
        return true;
    }
    return number_multiply(a, (Number){b.num < 0 ? -b.den : b.den, magnitude(b.num)}, result);
}

bool number_div(Number a, Number b, Number *result) {
    Number quotient = number_of(0);
    if (a.den && !number_divide(a, b, &quotient))
        return false;
    *result = b.num < 0 ? number_ceil(quotient) : number_floor(quotient);
    return true;
}

bool number_mod(Number a, Number b, Number *result) {
    *result = number_of(0);
    if (!a.den || !b.den || !b.num)
        return true;
    if (a.den == 1 && b.den == 1) {
        floor_divide(a.num, magnitude(b.num), &result->num);
        return true;
    }
    Number whole;
    return number_div(a, b, &whole) && number_multiply(b, whole, &whole) &&
           number_subtract(a, whole, result);
}

Number number_floor(Number a) {
    Int128 rest = 0;
    return a.den <= 1 ? a : (Number){floor_divide(a.num, a.den, &rest), 1};
}

Number number_ceil(Number a) {
    return number_negate(number_floor(number_negate(a)));
}

bool number_to_int64(Number a, int64_t *result) {
    *result = (int64_t)a.num;
    return a.den == 1 && fits_64(a.num);
}

double number_to_double(Number a) {
    if (!a.den)
        return a.num > 0 ? INFINITY : -INFINITY;
    return (double)((long double)a.num / (long double)a.den);
}

static int ascending(const void *a, const void *b) {
    return number_compare(*(const Number *)a, *(const Number *)b);
}

size_t numbers_sort_unique(Number *numbers, size_t count) {
    if (count < 2)
        return count;
    qsort(numbers, count, sizeof *numbers, ascending);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (!number_equal(numbers[i], numbers[kept - 1]))
            numbers[kept++] = numbers[i];
    return kept;
}

size_t numbers_find(const Number *numbers, size_t count, Number wanted) {
    const Number *found = count ? bsearch(&wanted, numbers, count, sizeof wanted, ascending) : NULL;
    return found ? (size_t)(found - numbers) : SIZE_MAX;
}
