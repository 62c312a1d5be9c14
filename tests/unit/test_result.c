/* result.json, merging, and what the terminal shows. */
#include "file_text.h"

#include "base/memory.h"
#include "report/junit.h"
#include "report/picture.h"
#include "report/terminal/terminal.h"

static ssd13xx model;
static error err;

static void start_model(ssd13xx_bus bus) {
    assert_true(ssd13xx_init(&model, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"), .bus = bus}));
}

/* Table 13-4 asks for a tDSW of 15 ns. */
static result test_with_setup(char *name, ssd13xx_time setup) {
    result res = {.cycles = 1000, .compared[COMPARED_READS] = 1};
    start_model(SSD13XX_SPI4);
    ssd13xx_write(&model, 0, false, 0xE3);
    ssd13xx_measure(&model, SSD13XX_TDSW, SSD13XX_US - setup, SSD13XX_US);
    result_add_model(&res, &model, NULL);
    result_add_finding(&res, RULE_GLITCH, SSD13XX_NOTE, setup, "seen in %s", name);
    result_add_test(&res, &(test_record){.name = name,
                                         .chip = "ssd1306",
                                         .bus = "spi4",
                                         .timing = "min",
                                         .status = result_passes(&res) ? TEST_PASS : TEST_FAIL,
                                         .cycles = 1000,
                                         .bytes = 1});
    return res;
}

static void merge_test(result *whole, char *name, ssd13xx_time setup) {
    result part = test_with_setup(name, setup);
    result_merge(whole, &part);
    result_free(&part);
}

static const char *saved(const result *res) {
    assert_true(result_save(res, ".", &err));
    return file_text("result.json");
}

static const char *printed(void (*print)(const result *, FILE *), const result *res) {
    FILE *stream = fopen("printed", "w");
    assert_non_null(stream);
    print(res, stream);
    fclose(stream);
    return file_text("printed");
}

static const ssd13xx_timing *setup_of(const result *res) {
    size_t row = 0;
    while (row + 1 < res->timing_count && res->timings[row].param != SSD13XX_TDSW)
        row++;
    assert_int_equal(res->timings[row].param, SSD13XX_TDSW);
    return &res->timings[row].timing;
}

TEST(a_result_survives_saving_and_loading) {
    result res = test_with_setup("caf\xE9 \"\xC3\xA9\"", 14000);
    res.findings[0].cycle = 7;
    char *first = copy_text(saved(&res));
    assert_holds(first, "{\n  \"format\": 1,\n  \"verdict\": \"fail\",\n  \"bytes\": {\n    \"command\": 1,");
    assert_holds(first, "\"tDSW\",\n      \"limit_ps\": 15000,\n      \"worst_ps\": 14000,");
    assert_holds(first, "\"worst_ps\": null,\n      \"checked\": 0,\n      \"verdict\": \"unseen\"");
    result_free(&res);

    assert_true(result_load(&res, ".", &err));
    assert_string_equal(res.tests[0].name, "caf\\xE9 \"\xC3\xA9\"");
    assert_int_equal(res.findings[0].from, 986000);
    assert_string_equal(res.findings[0].details[0], ssd13xx_rule_of((ssd13xx_rule)SSD13XX_TDSW).fix);
    assert_string_equal(saved(&res), first);
    free(first);
    result_free(&res);
}

TEST(the_order_of_merging_does_not_matter) {
    char *names[] = {"t9", "t10", "t11"};
    const ssd13xx_time setups[] = {20000, 9000, 14000};
    result forward = {0};
    result backward = {0};
    for (size_t i = 0; i < 3; i++) {
        merge_test(&forward, names[i], setups[i]);
        merge_test(&backward, names[2 - i], setups[2 - i]);
    }
    assert_int_equal(setup_of(&forward)->worst, 9000);
    assert_int_equal(setup_of(&forward)->checked, 3);
    assert_int_equal(forward.finding_count, 3); /* two errors, and the notes as one */
    assert_holds(printed(print_findings, &backward), "seen in t9 (3 times)");
    char *expected = copy_text(saved(&forward));
    assert_string_equal(saved(&backward), expected);
    free(expected);
    result_free(&forward);
    result_free(&backward);
}

TEST(a_waived_error_stays_listed_and_passes) {
    result res = test_with_setup("a", 14000);
    result_waive(&res, "glitch");
    assert_false(result_passes(&res));
    assert_int_equal(res.tests[0].status, TEST_FAIL);
    result_waive(&res, "tDSW");
    assert_true(result_passes(&res));
    assert_int_equal(res.tests[0].status, TEST_PASS);
    assert_holds(saved(&res), "\"severity\": \"error\"");
    assert_holds(saved(&res), "\"waived\": true");
    result_free(&res);
}

TEST(only_the_excused_breaches_are_dropped) {
    start_model(SSD13XX_SPI4);
    ssd13xx_measure(&model, SSD13XX_TDSW, 0, 1000);
    ssd13xx_measure(&model, SSD13XX_TDSW, 2000, 3000);
    for (uint64_t count = 1; count <= 2; count++) {
        result res = {0};
        result_add_model(&res, &model, (uint64_t[SSD13XX_RULE_COUNT]){[SSD13XX_TDSW] = count});
        assert_int_equal(res.finding_count, 2 - count);
        assert_int_equal(setup_of(&res)->verdict, count == 2 ? SSD13XX_UNSEEN : SSD13XX_FAIL);
        result_free(&res);
    }
}

TEST(damage_is_named) {
    static const char *const cases[][3] = {
        {"\"format\": 1", "\"format\": 2", "format 2 is newer"},
        {"\"format\"", "\"formal\"", "not a result of oledcheck"},
        {"\"bytes\": {", "\"bytes\": [", "result.json:5: not valid JSON"},
        {"\"cycles\": 1000", "\"cycles\": -100", "cycles should be a count"},
        {"\"error\"", "\"fatal\"", "findings[0].severity should be"},
        {"\"fail\"", "\"pass\"", "verdict should be what the findings say"},
    };
    result good = test_with_setup("a", 14000);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = copy_text(saved(&good));
        assert_holds(text, cases[i][0]);
        memcpy(strstr(text, cases[i][0]), cases[i][1], strlen(cases[i][0]));
        write_text("result.json", text);
        result res;
        assert_false(result_load(&res, ".", &err));
        assert_holds(err.text, cases[i][2]);
        assert_int_equal(res.finding_count, 0);
        free(text);
    }
    result_free(&good);
}

TEST(a_finding_reads_like_a_compilers) {
    result res = {0};
    result_add_finding(&res, RULE_GLITCH, SSD13XX_NOTE, 0, "in \033[2J\n\xC2\x9B\xFF\xC3\xA9");
    finding *found = result_add_finding(&res, RULE_RAM, SSD13XX_ERROR, 41250000, "holds 00, expected 3C");
    found->cycle = 2062;
    finding_add_detail(found, "written by data byte %d", 131);
    assert_string_equal(printed(print_findings, &res),
                        "error[ram]: 41.25 us, cycle 2062: holds 00, expected 3C\n"
                        "  written by data byte 131\n"
                        "note[glitch]: 0 ns: in \\x1B[2J\\x0A\\xC2\\x9B\\xFF\xC3\xA9\n");
    result_free(&res);
}

TEST(many_tests_are_summed_up) {
    result res = {0};
    char name[] = "t0";
    for (; name[1] <= '5'; name[1]++)
        merge_test(&res, name, name[1] == '0' ? 15000 : 14000);
    const char *text = printed(print_findings, &res);
    assert_holds(text, "  in test t3\n");
    assert_null(strstr(text, "t4"));
    assert_holds(text, "... and 2 more of error[tDSW]");
    assert_string_equal(printed(print_tests, &res),
                        "chip     bus   timing  passed  failed  skipped  bytes  cycles\n"
                        "ssd1306  spi4  min          1       5        0      6   6,000\n");
    assert_holds(printed(print_timing, &res), "15 ns min  14 ns   -1 ns        6  1 us  fail\n");
    assert_string_equal(printed(print_verdict, &res),
                        "FAIL: 5 failed tests, 1 passed test, 5 errors, 1 note, 6 command bytes\n"
                        "  compared 6,000 cycles, 6 reads\n");
    result_free(&res);
}

static void add_effect(result *res, rule_id rule, rule_id cause, uint64_t count) {
    finding *effect =
        result_add_finding(res, rule, SSD13XX_ERROR, SSD13XX_US * (1 + (int)res->finding_count), "an effect");
    effect->count = count;
    finding_set_cause(effect, cause);
}

static result cause_with_effects(void) {
    result res = {0};
    finding *cause = result_add_finding(&res, SSD13XX_TDHW, SSD13XX_ERROR, SSD13XX_US, "the cause");
    finding_add_detail(cause, "why");
    finding_add_detail(cause, "the fix");
    add_effect(&res, SSD13XX_RULE_UNKNOWN_COMMAND, SSD13XX_TDHW, 5);
    add_effect(&res, SSD13XX_RULE_LOCKED, SSD13XX_RULE_UNKNOWN_COMMAND, 1);
    add_effect(&res, SSD13XX_RULE_UNKNOWN_COMMAND, SSD13XX_TDHW, 2);
    return res;
}

TEST(effects_are_shown_under_their_cause) {
    result res = cause_with_effects();
    assert_string_equal(printed(print_findings, &res),
                        "error[tDHW]: 1 us: the cause\n  why\n"
                        "  this also explains: unknown-command (7 times), locked\n  the fix\n");
    assert_string_equal(printed(print_verdict, &res), "FAIL: 1 error\n");
    assert_true(junit_save((job_title){.command = "check", .subject = "a"}, &res, ".", &err));
    assert_holds(file_text("junit.xml"),
                 "  this also explains:\n    note[unknown-command]: 2 us: an effect (5 times)\n");
    assert_holds(file_text("junit.xml"), "  the fix\n</failure></testcase>\n    <system-out></system-out>");
    result_free(&res);
}

TEST(an_effect_without_a_cause_to_stand_under_is_still_shown) {
    result res = {0};
    add_effect(&res, SSD13XX_RULE_BUSY, SSD13XX_TDHW, 1);
    add_effect(&res, SSD13XX_RULE_LOCKED, SSD13XX_RULE_UNKNOWN_COMMAND, 1);
    add_effect(&res, SSD13XX_RULE_UNKNOWN_COMMAND, SSD13XX_RULE_LOCKED, 1);
    assert_string_equal(printed(print_findings, &res),
                        "note[busy]: 1 us: an effect\nnote[locked]: 2 us: an effect\n"
                        "note[unknown-command]: 3 us: an effect\n");
    result_free(&res);
}

TEST(causes_and_the_chip_survive_saving_and_merging) {
    result res = cause_with_effects();
    res.chip_choice = (chip_choice){.chip = copy_text("ssd1306"), .reason = copy_text("it is sent 8Dh")};
    *APPEND(res.chip_choice.also_fit, res.chip_choice.also_fit_count) = copy_text("ssd1315");
    assert_holds(saved(&res), "\"caused_by\": \"tDHW\"");
    result loaded;
    result merged = {0};
    assert_true(result_load(&loaded, ".", &err));
    result_merge(&merged, &loaded);
    result_free(&loaded);
    assert_int_equal(merged.finding_count, 4);
    assert_null(merged.findings[0].caused_by);
    assert_string_equal(merged.findings[2].caused_by, "unknown-command");
    assert_string_equal(merged.chip_choice.reason, "it is sent 8Dh");
    assert_int_equal(merged.chip_choice.also_fit_count, 1);
    assert_string_equal(merged.chip_choice.also_fit[0], "ssd1315");
    result_free(&merged);
    result_free(&res);
}

/* Unicode's braille has dots 1, 2, 3 and 7 down the left, and 4, 5, 6 and 8 down the right. */
TEST(two_pictures_stand_side_by_side) {
    static ssd13xx off;
    start_model(SSD13XX_SPI4);
    off = model;
    ssd13xx_assume(&model, (const uint8_t[]){0xA1, 0xC8, 0xAF}, 3);
    ssd13xx_write(&model, 0, true, 0x1F);
    ssd13xx_write(&model, 0, true, 0x08);
    glass seen = {.panel = &model.config.chip->panels[0]};
    FILE *stream = fopen("printed", "w");
    assert_non_null(stream);
    picture_print_pair(&off, seen, &model, seen, stream);
    fclose(stream);
    char line[128];
    snprintf(line, sizeof line, "%-64s with the repair\n", "as sent");
    assert_holds(file_text("printed"), line);
    snprintf(line, sizeof line, "\n%-64s│\u28C7░░", "dark, as the display is off");
    assert_holds(file_text("printed"), line);
    assert_holds(file_text("printed"), " │\u2801░░");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_survives_saving_and_loading),
        cmocka_unit_test(the_order_of_merging_does_not_matter),
        cmocka_unit_test(a_waived_error_stays_listed_and_passes),
        cmocka_unit_test(only_the_excused_breaches_are_dropped),
        cmocka_unit_test(damage_is_named),
        cmocka_unit_test(a_finding_reads_like_a_compilers),
        cmocka_unit_test(many_tests_are_summed_up),
        cmocka_unit_test(effects_are_shown_under_their_cause),
        cmocka_unit_test(an_effect_without_a_cause_to_stand_under_is_still_shown),
        cmocka_unit_test(causes_and_the_chip_survive_saving_and_merging),
        cmocka_unit_test(two_pictures_stand_side_by_side),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
