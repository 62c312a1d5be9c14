/* Every bundled vector, through the bus driver into the model, with no core: the model against the datasheet.
 */
#include "unit.h"

#include <string.h>

#include "source/driver/driver.h"
#include "source/vector/bundled.h"
#include "source/vector/expect.h"

typedef struct {
    ssd13xx model;
    expectations expect;
} bench;

static void on_read(void *listener, const ssd13xx_event *read) {
    expect_read(listener, read);
}

static void finish_wait(ssd13xx *model, const step *wait) {
    if (wait->kind == STEP_WAIT_READY && ssd13xx_ready_time(model) > model->now)
        ssd13xx_advance(model, ssd13xx_ready_time(model));
    if (wait->kind != STEP_WAIT_FRAMES)
        return;
    uint64_t last = model->frames + wait->number;
    ssd13xx_time give_up = model->now + 1000 * SSD13XX_MS * wait->number;
    while (model->frames < last && model->now < give_up)
        ssd13xx_advance(model, model->now + 100 * SSD13XX_US);
    assert_int_equal(model->frames, last);
}

static void drive(bench *test, driver *drv) {
    for (stimulus next = driver_next(drv); next.kind != STIMULUS_END && !*test->expect.failure;
         next = driver_next(drv)) {
        if (next.kind == STIMULUS_PINS) {
            ssd13xx_pins(&test->model, next.time, next.pins);
            continue;
        }
        ssd13xx_advance(&test->model, next.time);
        expect_step(&test->expect, next.step, &test->model);
        finish_wait(&test->model, next.step);
        driver_hold(drv, test->model.now);
    }
}

/* NULL if the vector passes. */
static const char *fault_of(const bench *test) {
    if (*test->expect.failure)
        return test->expect.failure;
    for (unsigned rule = 0; rule < SSD13XX_RULE_COUNT; rule++)
        if (ssd13xx_rule_of((ssd13xx_rule)rule).severity == SSD13XX_ERROR &&
            test->model.findings[rule].count > test->expect.excused[rule])
            return test->model.findings[rule].message;
    return test->expect.checked ? NULL : "it expects nothing";
}

static bool passes(const vector *vec, const ssd13xx_chip *chip, ssd13xx_bus bus, timing_mode mode) {
    static bench test;
    test.expect = (expectations){.vec = vec};
    assert_true(ssd13xx_init(&test.model, &(ssd13xx_config){.chip = chip,
                                                            .bus = bus,
                                                            .sa0 = vec->sa0,
                                                            .events = SSD13XX_EVENT(SSD13XX_ON_READ),
                                                            .listen = on_read,
                                                            .listener = &test.expect}));
    timing_plan plan = {.mode = mode, .seed = 1};
    driver *drv = driver_new(vec, chip, bus, &plan);
    drive(&test, drv);
    driver_free(drv);
    const char *fault = fault_of(&test);
    if (fault)
        print_error("%s %s, %s, %s: %s\n", chip->name, vec->name, ssd13xx_bus_of(bus)->name,
                    timing_mode_name(mode), fault);
    return !fault;
}

static unsigned count_failures(const char *path, const ssd13xx_chip *chip) {
    error err;
    vector *vec = vector_load(path, chip, &err);
    if (!vec) {
        print_error("%s\n", err.text);
        return 1;
    }
    assert_non_null(vec->feature);
    unsigned failures = 0;
    for (unsigned bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        for (unsigned mode = TIMING_MIN; mode <= TIMING_RANDOM && (vec->buses >> bus & 1); mode++)
            failures += !passes(vec, chip, (ssd13xx_bus)bus, (timing_mode)mode);
    vector_free(vec);
    return failures;
}

static bundled_vectors suite_of(const ssd13xx_chip *chip) {
    error err;
    bundled_vectors list;
    assert_string_equal(bundled_vectors_list(&list, chip, &err) ? "" : err.text, "");
    assert_true(list.count > 0);
    return list;
}

TEST(the_model_meets_every_bundled_expectation) {
    unsigned failures = 0;
    for (size_t index = 0; ssd13xx_chip_at(index); index++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(index);
        bundled_vectors list = suite_of(chip);
        for (size_t i = 0; i < list.count; i++)
            failures += count_failures(list.paths[i], chip);
        bundled_vectors_free(&list);
    }
    assert_int_equal(failures, 0);
}

TEST(a_suite_has_its_shared_folders_and_no_name_twice) {
    for (size_t index = 0; ssd13xx_chip_at(index); index++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(index);
        bundled_vectors list = suite_of(chip);
        bool page_mode = false, full_size = false;
        for (size_t i = 0; i < list.count; i++) {
            page_mode |= strstr(list.paths[i], "/vectors/page-mode/") != NULL;
            full_size |= strstr(list.paths[i], "/vectors/128x64/") != NULL;
            if (i > 0)
                assert_true(strcmp(strrchr(list.paths[i - 1], '/'), strrchr(list.paths[i], '/')) < 0);
        }
        assert_int_equal(page_mode, !chip->colour);
        assert_int_equal(full_size, chip->columns == 128);
        bundled_vectors_free(&list);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_model_meets_every_bundled_expectation),
                                       cmocka_unit_test(a_suite_has_its_shared_folders_and_no_name_twice)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
