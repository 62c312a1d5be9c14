#include "unit.h"

#include <string.h>

#include "base/memory.h"
#include "base/units.h"

TEST(times_are_exact) {
    static const struct {
        const char *text;
        int64_t picoseconds;
    } cases[] = {
        {"10ns", 10000},
        {"-1 ns", -1000},
        {"2.5us", 2500000},
        {"2,5 \u00B5s", 2500000},
        {"0", 0},
        {" 7 PS ", 7},
        {"0.001ns", 1},
        {"0,125ns", 125},
        {"3\u00A0\u03BCs", 3000000},
        {"+.5ms", 500000000},
        {"1.500000ns", 1500},
        {"1000000s", INT64_C(1000000000000000000)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t time = -7;
        assert_true(parse_time(cases[i].text, &time));
        assert_int_equal(time, cases[i].picoseconds);
    }
}

TEST(doubtful_times_are_refused) {
    static const char *const cases[] = {"",
                                        "10",
                                        "ns",
                                        ".ns",
                                        "1.2.3ns",
                                        "0.5ps",
                                        "10nsx",
                                        "1000001s",
                                        "1,000ns",
                                        "--1ns",
                                        "1 0ns",
                                        "10MHz",
                                        "18446744073709551617ps",
                                        "18446745s"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t time = 0;
        if (parse_time(cases[i], &time))
            fail_test("accepted '%s'\n", cases[i]);
    }
}

TEST(frequencies_run_from_1_hz_to_100_ghz) {
    uint64_t hertz = 0;
    assert_true(parse_frequency("370 kHz", &hertz));
    assert_int_equal(hertz, 370000);
    assert_true(parse_frequency("25.175mhz", &hertz));
    assert_int_equal(hertz, 25175000);
    assert_true(parse_frequency("1Hz", &hertz));
    assert_true(parse_frequency("100GHz", &hertz));
    assert_false(parse_frequency("100.1GHz", &hertz));
    assert_false(parse_frequency("0Hz", &hertz));
    assert_false(parse_frequency("-1MHz", &hertz));
    assert_false(parse_frequency("50", &hertz));
}

#define assert_text(value, expected) assert_int_equal(strcmp((value).text, (expected)), 0)

TEST(quantities_print_short) {
    assert_text(time_text(0), "0 ns");
    assert_text(time_text(500), "500 ps");
    assert_text(time_text(100000), "100 ns");
    assert_text(time_text(-14999), "-14.999 ns");
    assert_text(time_text(41250000), "41.25 us");
    assert_text(time_text(999999999), "1 ms");
    assert_text(time_text(INT64_MIN), "-9223372.037 s");
    assert_text(frequency_text(24e6), "24 MHz");
    assert_text(frequency_text(107.0602), "107.06 Hz");
    assert_text(count_text(999), "999");
    assert_text(count_text(12345), "12,345");
    assert_text(count_text(UINT64_MAX), "18,446,744,073,709,551,615");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_exact),
        cmocka_unit_test(doubtful_times_are_refused),
        cmocka_unit_test(frequencies_run_from_1_hz_to_100_ghz),
        cmocka_unit_test(quantities_print_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
