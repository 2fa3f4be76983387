#include "base/numeral.h"

#include <string.h>

__extension__ typedef unsigned __int128 Unsigned128;

enum { SIGNIFICANT_DIGITS = 17, LARGEST_EXPONENT = 1 << 29 };

typedef struct {
    const char *next, *end;
} Cursor;

static bool at_digit(const Cursor *cursor) {
    return cursor->next < cursor->end && *cursor->next >= '0' && *cursor->next <= '9';
}

static bool accept(Cursor *cursor, char wanted) {
    bool found = cursor->next < cursor->end && *cursor->next == wanted;
    cursor->next += found;
    return found;
}

static bool read_minus(Cursor *cursor) {
    return !accept(cursor, '+') && accept(cursor, '-');
}

// Multiplies by ten to the power. Zero aside, that overflows within a few hundred steps.
static bool scale(Number *value, int64_t power) {
    Number factor = power < 0 ? (Number){1, 10} : number_of(10);
    for (int64_t left = power < 0 ? -power : power; left > 0 && value->num; left--)
        if (!number_multiply(*value, factor, value))
            return false;
    return true;
}

// Reads the digits as value * 10^power. Trailing zeros go to the power, so they cannot overflow.
static NumeralStatus read_digits(Cursor *cursor, Number *value, int64_t *power) {
    bool any = false;
    bool fits = true;
    bool after_point = false;
    int64_t zeros = 0;
    while (at_digit(cursor) ||
           (!after_point && cursor->next < cursor->end && *cursor->next == '.')) {
        char digit = *cursor->next++;
        if (digit == '.') {
            after_point = true;
            continue;
        }
        any = true;
        *power -= after_point;
        zeros++;
        if (digit != '0') {
            fits = fits && scale(value, zeros) && number_add(*value, number_of(digit - '0'), value);
            zeros = 0;
        }
    }
    *power += zeros;
    return !any ? NUMERAL_MALFORMED : fits ? NUMERAL_OK : NUMERAL_TOO_LARGE;
}

static NumeralStatus parse_decimal(Cursor cursor, Number *result) {
    bool negative = read_minus(&cursor);
    Number value = number_of(0);
    int64_t power = 0;
    NumeralStatus status = read_digits(&cursor, &value, &power);
    if (accept(&cursor, 'e') || accept(&cursor, 'E')) {
        bool down = read_minus(&cursor);
        int64_t exponent = 0;
        if (!at_digit(&cursor))
            return NUMERAL_MALFORMED;
        for (; at_digit(&cursor); cursor.next++)
            if (exponent < LARGEST_EXPONENT)
                exponent = exponent * 10 + (*cursor.next - '0');
        power += down ? -exponent : exponent;
    }
    if (cursor.next != cursor.end || status == NUMERAL_MALFORMED)
        return NUMERAL_MALFORMED;
    if (status != NUMERAL_OK || !scale(&value, power))
        return NUMERAL_TOO_LARGE;
    *result = negative ? number_negate(value) : value;
    return NUMERAL_OK;
}

NumeralStatus numeral_parse(const char *text, size_t length, Number *result) {
    const char *slash = length ? memchr(text, '/', length) : NULL;
    NumeralStatus status = parse_decimal((Cursor){text, slash ? slash : text + length}, result);
    if (!slash || status == NUMERAL_MALFORMED)
        return status;
    Number divisor = number_of(1);
    NumeralStatus second = parse_decimal((Cursor){slash + 1, text + length}, &divisor);
    if (second == NUMERAL_MALFORMED || !divisor.num)
        return NUMERAL_MALFORMED;
    bool fits = status == NUMERAL_OK && second == NUMERAL_OK;
    return fits && number_divide(*result, divisor, result) ? NUMERAL_OK : NUMERAL_TOO_LARGE;
}

static char *write_integer(char *out, Unsigned128 value) {
    char digits[40];
    size_t count = 0;
    for (; value > UINT64_MAX; value /= 10)
        digits[count++] = (char)('0' + (int)(value % 10));
    uint64_t rest = (uint64_t)value;
    do {
        digits[count++] = (char)('0' + (int)(rest % 10));
        rest /= 10;
    } while (rest);
    while (count)
        *out++ = digits[--count];
    *out = '\0';
    return out;
}

static Unsigned128 size_of(Number number) {
    return (Unsigned128)(number.num < 0 ? -number.num : number.num);
}

Numeral numeral_fraction(Number number) {
    Numeral numeral;
    char *out = numeral.text;
    if (!number_is_finite(number)) {
        memcpy(out, number.num > 0 ? "top" : "bot", sizeof "top");
        return numeral;
    }
    if (number.num < 0)
        *out++ = '-';
    out = write_integer(out, size_of(number));
    if (number.den != 1) {
        *out++ = '/';
        write_integer(out, (Unsigned128)number.den);
    }
    return numeral;
}

bool numeral_is_exact(Number number) {
    Int128 den = number.den;
    while (den > 1 && den % 2 == 0)
        den /= 2;
    while (den > 1 && den % 5 == 0)
        den /= 5;
    return den <= 1;
}

// One step of long division, by additions because ten times the rest may not fit.
static char next_digit(Unsigned128 *rest, Unsigned128 den) {
    char digit = '0';
    Unsigned128 tenfold = 0;
    for (int i = 0; i < 10; i++) {
        tenfold += *rest;
        if (tenfold >= den) {
            tenfold -= den;
            digit++;
        }
    }
    *rest = tenfold;
    return digit;
}

// Rounds digits that start with a spare zero to the significant ones; the others become zeros.
static void round_digits(char *digits) {
    char *cut = digits + strspn(digits, "0") + SIGNIFICANT_DIGITS;
    bool carry = *cut >= '5';
    memset(cut, '0', strlen(cut));
    while (carry) {
        carry = *--cut == '9';
        *cut = (char)(carry ? '0' : *cut + 1);
    }
}

Numeral numeral_decimal(Number number) {
    if (number.den <= 1)
        return numeral_fraction(number);
    Unsigned128 den = (Unsigned128)number.den;
    Unsigned128 rest = size_of(number) % den;
    char digits[sizeof(Numeral)] = "0";
    char *point = write_integer(digits + 1, size_of(number) / den);
    char *end = point;
    bool exact = numeral_is_exact(number);
    while (exact ? rest != 0 : strlen(digits + strspn(digits, "0")) <= SIGNIFICANT_DIGITS)
        *end++ = next_digit(&rest, den);
    if (!exact)
        round_digits(digits);
    while (end > point && end[-1] == '0')
        end--;

    Numeral numeral = {"-"};
    char *out = numeral.text + (number.num < 0);
    const char *first = digits + (digits[0] == '0');
    out = mempcpy(out, first, (size_t)(point - first));
    if (end > point) {
        *out++ = '.';
        out = mempcpy(out, point, (size_t)(end - point));
    }
    *out = '\0';
    return numeral;
}
