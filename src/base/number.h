// Exact numbers: fractions of 128-bit integers, and the two infinities `top` and `bot`.
//
// Arithmetic returns false when the result is too large to hold. It is otherwise total, so that
// terms can be evaluated in any order: the cases that the language leaves undefined have a value
// here, and the instantiator adds the constraint that rules them out.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef __int128 Int128;

// In lowest terms with den > 0, or (1, 0) for top and (-1, 0) for bot. So equal numbers have equal
// bytes. A zeroed Number is not valid.
typedef struct {
    Int128 num, den;
} Number;

#define NUMBER_TOP ((Number){1, 0})
#define NUMBER_BOT ((Number){-1, 0})

static inline Number number_of(int64_t integer) {
    return (Number){integer, 1};
}

static inline bool number_is_finite(Number a) {
    return a.den != 0;
}

static inline bool number_is_integer(Number a) {
    return a.den == 1;
}

static inline bool number_is_top(Number a) {
    return a.den == 0 && a.num > 0;
}

static inline bool number_is_bot(Number a) {
    return a.den == 0 && a.num < 0;
}

static inline int number_sign(Number a) {
    return (a.num > 0) - (a.num < 0);
}

static inline bool number_equal(Number a, Number b) {
    return a.num == b.num && a.den == b.den;
}

static inline Number number_negate(Number a) {
    return (Number){-a.num, a.den};
}

int number_compare_fractions(Number a, Number b);

// Negative, zero or positive. Never overflows.
static inline int number_compare(Number a, Number b) {
    return a.den == b.den ? (a.num > b.num) - (a.num < b.num) : number_compare_fractions(a, b);
}

static inline Number number_min(Number a, Number b) {
    return number_compare(a, b) <= 0 ? a : b;
}

static inline Number number_max(Number a, Number b) {
    return number_compare(a, b) >= 0 ? a : b;
}

// The greatest; 0 if both are 0.
Int128 common_divisor(Int128 a, Int128 b);

// num / den, for den != 0.
bool number_fraction(Int128 num, Int128 den, Number *result);
bool number_add(Number a, Number b, Number *result);      // top + bot is top
bool number_subtract(Number a, Number b, Number *result); // a + -b
bool number_multiply(Number a, Number b, Number *result); // 0 * top is 0
bool number_divide(Number a, Number b, Number *result);   // a / 0 and a / top are 0
// As in SMT-LIB: a = b * div + mod with 0 <= mod < |b|. Both 0 if b is 0 or either is infinite.
bool number_div(Number a, Number b, Number *result);
bool number_mod(Number a, Number b, Number *result);
Number number_floor(Number a);
Number number_ceil(Number a);

// False unless it is an integer that fits.
bool number_to_int64(Number a, int64_t *result);
double number_to_double(Number a);

// Sorts ascending, drops repeats, and returns how many are left.
size_t numbers_sort_unique(Number *numbers, size_t count);
// The index of a number in an ascending list, or SIZE_MAX.
size_t numbers_find(const Number *numbers, size_t count, Number wanted);
