/* The functional bins: their names, what hits them, their scope, and their way through result.json. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>
#undef fail

#include "report/result/coverage.h"

static ssd13xx model;
static ssd13xx_observer seen;
static ssd13xx_coverage coverage;
static ssd13xx_bin_name names[SSD13XX_MAX_BINS];

static void observe(void *observer, const ssd13xx_event *event) {
    ssd13xx_observe(observer, &model, event);
}

static void run(const char *commands, unsigned data_bytes, const ssd13xx_scope *scope) {
    seen = (ssd13xx_observer){0};
    ssd13xx_init(&model, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"),
                                           .events = SSD13XX_COVERAGE_EVENTS,
                                           .listen = observe,
                                           .listener = &seen});
    for (; *commands; commands++)
        ssd13xx_write(&model, 0, false, (uint8_t)*commands);
    while (data_bytes-- > 0)
        ssd13xx_write(&model, 0, true, 0x55);
    ssd13xx_coverage_of(&seen, &model, scope, &coverage);
}

static bool has(const ssd13xx_bin_set *set, const char *name) {
    size_t count = ssd13xx_name_bins(model.config.chip, names);
    size_t bin = 0;
    while (bin < count && strcmp(names[bin].text, name) != 0)
        bin++;
    assert_true(bin < count);
    return ssd13xx_has_bin(set, bin);
}

static void names_are_unique_and_whole(void **state) {
    (void)state;
    for (size_t chip = 0; ssd13xx_chip_at(chip); chip++) {
        size_t count = ssd13xx_name_bins(ssd13xx_chip_at(chip), names);
        assert_in_range(count, 256, SSD13XX_MAX_BINS - 1);
        for (size_t i = 0; i < count; i++) {
            assert_true(strlen(names[i].text) < sizeof names[i].text - 1);
            for (size_t j = 0; j < i; j++)
                assert_string_not_equal(names[i].text, names[j].text);
        }
    }
}

static void a_field_hits_its_class_alone(void **state) {
    (void)state;
    run("\xA8\x0F\x81\xFE", 0, NULL); /* table 9-1: the least ratio is 16 */
    assert_true(has(&coverage.hit, "field.A8.last-row.min"));
    assert_false(has(&coverage.hit, "field.A8.last-row.between"));
    assert_true(has(&coverage.hit, "field.81.contrast.between"));
    assert_false(has(&coverage.hit, "field.81.contrast.max"));
    assert_false(has(&coverage.hit, "opcode.0F"));
    run("\xA8\x0E", 0, NULL);
    assert_false(has(&coverage.hit, "opcode.A8"));
}

static void a_wrap_needs_the_last_cell(void **state) {
    (void)state;
    for (unsigned bytes = 1023; bytes <= 1024; bytes++) {
        run("\x20\x01", bytes, NULL);
        assert_true(has(&coverage.hit, "write.vertical.page-wrap"));
        assert_int_equal(has(&coverage.hit, "write.vertical.window-wrap"), bytes == 1024);
        assert_false(has(&coverage.hit, "write.horizontal"));
    }
}

static void what_a_core_lacks_is_left_out(void **state) {
    (void)state;
    run("\xA7", 0, &(ssd13xx_scope){.claims = (const bool[256]){[0xAF] = true}});
    assert_true(has(&coverage.in_scope, "opcode.AF"));
    assert_true(has(&coverage.in_scope, "write.page"));
    assert_false(has(&coverage.hit, "opcode.A7"));
    assert_false(has(&coverage.in_scope, "write.vertical"));
    assert_false(has(&coverage.in_scope, "timing.spi4.tRES"));
    assert_false(has(&coverage.in_scope, "bus.i2c.data"));
}

static void saved_entries_join(void **state) {
    (void)state;
    result whole = {0};
    run("\xA6", 0, NULL);
    result_add_coverage(&whole, &coverage);
    run("\xA7", 0, NULL);
    json_t *saved = coverage_json(&coverage, false);
    assert_true(result_read_coverage(&whole, saved));
    assert_int_equal(whole.coverage_count, 1);
    assert_true(has(&whole.coverage->hit, "opcode.A6") && has(&whole.coverage->hit, "opcode.A7"));
    assert_false(has(&whole.coverage->hit, "opcode.A5"));
    json_object_set_new(saved, "hit_set", json_string("12"));
    assert_false(result_read_coverage(&whole, saved));
    json_object_set_new(saved, "layout", json_string("other"));
    assert_true(result_read_coverage(&whole, saved) && whole.lacks_coverage);
    json_decref(saved);
    result_free(&whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_unique_and_whole), cmocka_unit_test(a_field_hits_its_class_alone),
        cmocka_unit_test(a_wrap_needs_the_last_cell), cmocka_unit_test(what_a_core_lacks_is_left_out),
        cmocka_unit_test(saved_entries_join)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
