#include "base/numeral.h"
#include "support/test.h"

#include <string.h>

static Number parsed(const char *text) {
    Number number;
    assert_int_equal(numeral_parse(text, strlen(text), &number), NUMERAL_OK);
    return number;
}

static void assert_result(bool (*operation)(Number, Number, Number *), Number a, Number b,
                          const char *expected) {
    Number result;
    assert_true(operation(a, b, &result));
    assert_string_equal(numeral_fraction(result).text, expected);
}

static void arithmetic_is_exact(void **state) {
    (void)state;
    assert_result(number_add, parsed("0.1"), parsed("0.2"), "3/10");
    assert_result(number_subtract, parsed("1/6"), parsed("2/3"), "-1/2");
    assert_result(number_multiply, parsed("1e30"), parsed("3e-30"), "3");
    assert_result(number_divide, parsed("1"), parsed("-3"), "-1/3");
    assert_string_equal(numeral_fraction(number_floor(parsed("-0.5"))).text, "-1");
    assert_string_equal(numeral_fraction(number_ceil(parsed("-0.5"))).text, "0");
}

static void div_and_mod_follow_smtlib(void **state) {
    (void)state;
    const char *const cases[][4] = {{"7", "2", "3", "1"},
                                    {"-7", "2", "-4", "1"},
                                    {"7", "-2", "-3", "1"},
                                    {"-7", "-2", "4", "1"},
                                    {"3.5", "1.5", "2", "1/2"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_result(number_div, parsed(cases[i][0]), parsed(cases[i][1]), cases[i][2]);
        assert_result(number_mod, parsed(cases[i][0]), parsed(cases[i][1]), cases[i][3]);
    }
}

static void infinities_absorb(void **state) {
    (void)state;
    assert_result(number_add, NUMBER_TOP, parsed("-1e30"), "top");
    assert_result(number_multiply, NUMBER_TOP, parsed("-2"), "bot");
    assert_result(number_multiply, NUMBER_TOP, parsed("0"), "0");
    assert_result(number_divide, parsed("5"), NUMBER_BOT, "0");
    assert_true(number_compare(NUMBER_BOT, parsed("-1e38")) < 0);
    assert_true(number_compare(NUMBER_TOP, NUMBER_BOT) > 0);
}

static void overflow_is_reported(void **state) {
    (void)state;
    Number result;
    assert_false(number_add(parsed("1e38"), parsed("1e38"), &result));
    assert_false(number_multiply(parsed("1e20"), parsed("1e19"), &result));
    assert_false(number_multiply(parsed("1e-20"), parsed("1e-19"), &result));
    assert_int_equal(numeral_parse("1e999999999", 11, &result), NUMERAL_TOO_LARGE);
    assert_int_equal(numeral_parse("0e999999999", 11, &result), NUMERAL_OK);
}

static void comparing_never_overflows(void **state) {
    (void)state;
    Number a =
        parsed("99999999999999999999999999999999999998/99999999999999999999999999999999999997");
    Number b =
        parsed("99999999999999999999999999999999999997/99999999999999999999999999999999999996");
    assert_true(number_compare(a, b) < 0);
    assert_true(number_compare(number_negate(a), number_negate(b)) > 0);
}

static void malformed_numerals_are_refused(void **state) {
    (void)state;
    const char *const texts[] = {"", "-", ".", "1e", "1.2.3", "1/0", "1 ", "0x10", "1/"};
    Number result;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_int_equal(numeral_parse(texts[i], strlen(texts[i]), &result), NUMERAL_MALFORMED);
}

static void decimals_are_shortest_or_17_digits(void **state) {
    (void)state;
    const char *const cases[][2] = {{"6.0", "6"},
                                    {"-0.30", "-0.3"},
                                    {"1/1024", "0.0009765625"},
                                    {"1/3", "0.33333333333333333"},
                                    {"2/3", "0.66666666666666667"},
                                    {"1/300", "0.0033333333333333333"},
                                    {"1000/7", "142.85714285714286"},
                                    {"1e20/3", "33333333333333333000"},
                                    {"299999999999999999999/300000000000000000000", "1"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_string_equal(numeral_decimal(parsed(cases[i][0])).text, cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(arithmetic_is_exact),
                                       cmocka_unit_test(div_and_mod_follow_smtlib),
                                       cmocka_unit_test(infinities_absorb),
                                       cmocka_unit_test(overflow_is_reported),
                                       cmocka_unit_test(comparing_never_overflows),
                                       cmocka_unit_test(malformed_numerals_are_refused),
                                       cmocka_unit_test(decimals_are_shortest_or_17_digits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
