#include "unit.h"

#include <string.h>

#include "cli/options.h"

static const option options[] = {
    {.name = "jobs", .letter = 'j', .value = "N"},
    {.name = "set", .value = "NAME=TIME", .repeats = true},
    {.name = "for", .value = "TIME"},
    {.name = "waves"},
    CHIP_OPTION,
    BUS_OPTION,
    {0},
};

#define WORDS(...) ((char *const[]){__VA_ARGS__, NULL})

static void assert_jobs(char *const *words, uint64_t expected) {
    arguments args;
    error err;
    uint64_t jobs = 7;
    assert_true(arguments_parse(&args, options, words, &err));
    assert_true(option_number(&args, "jobs", 1, 64, &jobs, &err));
    assert_int_equal(jobs, expected);
    assert_int_equal(args.operand_count, 0);
    arguments_free(&args);
}

TEST(a_value_has_four_spellings_and_a_default) {
    assert_jobs(WORDS("--jobs", "1"), 1);
    assert_jobs(WORDS("--jobs=2"), 2);
    assert_jobs(WORDS("-j", "3"), 3);
    assert_jobs(WORDS("-j64"), 64);
    assert_jobs(WORDS("--waves"), 7);
}

TEST(options_and_operands_mix) {
    arguments args;
    error err;
    assert_true(arguments_parse(
        &args, options, WORDS("a", "--set=x=1", "--waves", "-", "--set", "y=2", "--", "--jobs", "--"), &err));
    assert_int_equal(args.operand_count, 4);
    assert_string_equal(args.operands[1], "-");
    assert_string_equal(args.operands[2], "--jobs");
    assert_string_equal(args.operands[3], "--");
    assert_string_equal(option_text_at(&args, "set", 0), "x=1");
    assert_string_equal(option_text_at(&args, "set", 1), "y=2");
    assert_null(option_text_at(&args, "set", 2));
    assert_true(option_given(&args, "waves"));
    assert_false(option_given(&args, "jobs"));
    arguments_free(&args);
}

static void assert_refused(char *const *words, const char *expected) {
    arguments args;
    error err;
    uint64_t jobs = 0;
    ssd13xx_time time = 0;
    const ssd13xx_chip *chip = NULL;
    ssd13xx_bus bus = SSD13XX_SPI4;
    assert_false(arguments_parse(&args, options, words, &err) &&
                 option_number(&args, "jobs", 1, 64, &jobs, &err) && option_time(&args, "for", &time, &err) &&
                 option_chip(&args, &chip, &err) && option_bus(&args, chip, &bus, &err));
    arguments_free(&args);
    if (!strstr(err.text, expected))
        fail_test("'%s' lacks '%s'\n", err.text, expected);
}

TEST(misuse_is_explained) {
    assert_refused(WORDS("--wave=1"), "unknown option '--wave'; did you mean '--waves'?");
    assert_refused(WORDS("-chip"), "unknown option '-chip'; did you mean '--chip'?");
    assert_refused(WORDS("--jobs"), "--jobs needs a value: --jobs N");
    assert_refused(WORDS("--jobs", "--waves"), "--jobs needs a value");
    assert_refused(WORDS("--jobs="), "--jobs needs a value");
    assert_refused(WORDS("--waves=no"), "--waves takes no value");
    assert_refused(WORDS("-j1", "--jobs=2"), "--jobs is given twice");
    assert_refused(WORDS("-j0"), "--jobs: '0' is not a whole number from 1 to 64");
    assert_refused(WORDS("-j65"), "'65' is not a whole number");
    assert_refused(WORDS("--for", "-1ms"), "--for: '-1ms' is not a time");
    assert_refused(WORDS("--for", "50"), "--for: '50' is not a time");
}

TEST(chip_and_bus_errors_list_what_exists) {
    assert_refused(WORDS("--waves"), "--chip is required (the chips are ssd1306");
    assert_refused(WORDS("--chip=sd1306"), "did you mean 'ssd1306'?");
    assert_refused(WORDS("--chip=SSD1306"),
                   "--bus is required (the SSD1306 has spi4, spi3, i2c, 6800, 8080)");
    assert_refused(WORDS("--chip=ssd1306", "--bus=iic"), "did you mean 'i2c'?");
    assert_refused(WORDS("--chip=ssd1306", "--bus=8080-16"), "the SSD1306 has no 8080-16 bus");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_has_four_spellings_and_a_default),
        cmocka_unit_test(options_and_operands_mix),
        cmocka_unit_test(misuse_is_explained),
        cmocka_unit_test(chip_and_bus_errors_list_what_exists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
