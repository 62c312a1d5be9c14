#include "judge/suite/plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/rng.h"
#include "judge/suite/adapt.h"
#include "report/escape.h"
#include "source/vector/bundled.h"

/* A design is in no known state until it has been reset. */
static vector *beginning_with_reset(vector *vec) {
    if (vec->step_count > 0 && vec->steps[0].kind == STEP_RESET)
        return vec;
    vector *whole = vector_copy_settings(vec);
    vector_append(whole, &(step){.kind = STEP_RESET});
    for (size_t i = 0; i < vec->step_count; i++)
        vector_append(whole, &vec->steps[i]);
    vector_free(vec);
    return whole;
}

static bool add_vector(test_plan *plan, const char *path, const ssd13xx_chip *chip, error *err) {
    vector *vec = vector_load(path, chip, err);
    if (vec)
        *APPEND(plan->vectors, plan->vector_count) = beginning_with_reset(vec);
    return vec != NULL;
}

static bool add_bundled_vectors(test_plan *plan, const ssd13xx_chip *chip, error *err) {
    bundled_vectors list;
    bool loaded = bundled_vectors_list(&list, chip, err);
    for (size_t i = 0; loaded && i < list.count; i++)
        loaded = add_vector(plan, list.paths[i], chip, err);
    bundled_vectors_free(&list);
    return loaded;
}

/* A test is found again by its name in result.json, which is UTF-8, and that names a folder too. */
static char *storable_name(const vector *vec) {
    enum { MOST_BYTES = 200 };
    char *name = escape_bad_utf8(vec->name);
    size_t length = strnlen(name, MOST_BYTES);
    while (((unsigned char)name[length] & 0xC0) == 0x80)
        length--;
    name[length] = '\0';
    return name;
}

/* Vectors from different folders may share a name; their tests may not. */
static char *test_name(const test_plan *plan, size_t index, ssd13xx_bus bus, const char *timing) {
    char *name = storable_name(plan->vectors[index]);
    size_t namesakes = 0;
    for (size_t i = 0; i < index; i++) {
        char *other = storable_name(plan->vectors[i]);
        namesakes += strcmp(other, name) == 0;
        free(other);
    }
    const char *bus_name = ssd13xx_bus_of(bus)->name;
    char *whole = namesakes ? format_text("%s-%s-%s~%zu", bus_name, timing, name, namesakes + 1)
                            : format_text("%s-%s-%s", bus_name, timing, name);
    free(name);
    return whole;
}

static bool is_plain(const binding *bind, ssd13xx_bus bus) {
    return bus != SSD13XX_I2C && !(bind->pins_used & SSD13XX_CS_N);
}

static void add_tests(test_plan *plan, const run_request *request, ssd13xx_bus bus, timing_mode mode) {
    for (size_t i = 0; i < plan->vector_count; i++) {
        const vector *vec = plan->vectors[i];
        if (!(vec->buses >> bus & 1))
            continue;
        test_case test = {.name = test_name(plan, i, bus, timing_mode_name(mode)),
                          .vec = vec,
                          .bus = bus,
                          .plan = request->timing};
        test.plan.mode = mode;
        test.plan.seed = seed_mixed(request->timing.seed, vec->name);
        test.plan.plain = is_plain(request->bind, bus);
        if (request->path_count == 0)
            test.fit = fit_of(vec, request->bind, bus);
        *APPEND(plan->tests, plan->test_count) = test;
    }
}

/* A capture is one test, on its own bus and at its own timing. A vector with no steps holds its settings. */
static bool add_capture(test_plan *plan, const run_request *request, const char *path, error *err) {
    capture_request wanted = request->capture;
    wanted.path = path;
    wanted.chip = request->bind->chip;
    wanted.buses = request->buses;
    pin_source *capture = capture_open(&wanted, err);
    if (!capture)
        return false;
    const ssd13xx_config *info = &capture->model;
    vector *settings = *APPEND(plan->vectors, plan->vector_count) = vector_new(path, wanted.chip);
    settings->buses = 0;
    settings->sa0 = info->sa0;
    settings->needs_oscillator = true;
    test_case test = {.name = test_name(plan, plan->vector_count - 1, info->bus, CAPTURED_TIMING),
                      .vec = settings,
                      .capture = capture,
                      .bus = info->bus,
                      .plan.seed = request->timing.seed};
    *APPEND(plan->tests, plan->test_count) = test;
    return true;
}

static bool has_vector_ending(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && strcasecmp(ending, ".vec") == 0;
}

static bool add_file(test_plan *plan, const run_request *request, const char *path, error *err) {
    if (reader_recognises(path) || (request->capture.format && !has_vector_ending(path)))
        return add_capture(plan, request, path, err);
    return add_vector(plan, path, request->bind->chip, err) &&
           vector_fits(plan->vectors[plan->vector_count - 1], request->buses, err);
}

/* In place, as tests point to the vectors. */
static void adapt_vectors(test_plan *plan, const binding *bind,
                          vector *(*adapt)(const vector *, const binding *)) {
    for (size_t i = 0; i < plan->vector_count; i++) {
        vector *adapted = adapt(plan->vectors[i], bind);
        vector old = *plan->vectors[i];
        *plan->vectors[i] = *adapted;
        *adapted = old;
        vector_free(adapted);
    }
}

static void add_programs(program_series *series, const run_request *request) {
    *series = (program_series){
        .source = {request->bind, takes_sa0(request->bind), request->injects, request->timing.seed},
        .count = request->program_count,
        .timing = request->timing};
    if (!request->has_mode)
        series->timing.mode = TIMING_RANDOM;
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if (request->buses >> bus & 1)
            series->buses[series->bus_count++] = bus;
    }
}

static ssd13xx_bus program_bus(const program_series *series, size_t index) {
    return series->buses[index % series->bus_count];
}

static size_t program_number(const program_series *series, size_t place) {
    return series->numbers ? series->numbers[place] : place;
}

test_case program_test(const test_plan *plan, size_t place) {
    const program_series *series = &plan->programs;
    size_t index = program_number(series, place);
    test_case test = {.bus = program_bus(series, index), .plan = series->timing, .is_random = true};
    test.name = format_text("%s-%s-program-%zu", ssd13xx_bus_of(test.bus)->name,
                            timing_mode_name(test.plan.mode), index);
    test.plan.seed = rng_next(&(rng){seed_mixed(series->timing.seed, "program") + index});
    test.plan.plain = is_plain(series->source.bind, test.bus);
    return test;
}

vector *program_vector(const test_plan *plan, size_t place, const char *path) {
    size_t index = program_number(&plan->programs, place);
    return random_program(&plan->programs.source, index, program_bus(&plan->programs, index), path);
}

bool plan_is_single(const test_plan *plan) {
    return !plan->shard && plan->test_count == 1 && plan->programs.count == 0;
}

bool plan_tests(test_plan *plan, const run_request *request, error *err) {
    const ssd13xx_chip *chip = request->bind->chip;
    add_programs(&plan->programs, request);
    if (request->path_count == 0 && request->program_count == 0 && !add_bundled_vectors(plan, chip, err))
        return false;
    adapt_vectors(plan, request->bind, without_assumed);
    for (size_t i = 0; i < request->path_count; i++) {
        if (!add_file(plan, request, request->paths[i], err))
            return false;
    }
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if (!(request->buses >> bus & 1))
            continue;
        if (!timing_plan_fits(&request->timing, chip, bus, err))
            return false;
        add_tests(plan, request, bus, request->has_mode ? request->timing.mode : TIMING_MIN);
        if (!request->has_mode && request->path_count == 0)
            add_tests(plan, request, bus, TIMING_RELAXED);
    }
    if (request->path_count == 0) /* last, as a test's fit is judged by its expectations */
        adapt_vectors(plan, request->bind, with_useful_waits);
    return true;
}

void test_case_free(test_case *test) {
    free(test->name);
    free(test->fit.reason);
    if (test->capture)
        pin_source_close(test->capture);
}

void plan_free(test_plan *plan) {
    for (size_t i = 0; i < plan->test_count; i++)
        test_case_free(&plan->tests[i]);
    for (size_t i = 0; i < plan->vector_count; i++)
        vector_free(plan->vectors[i]);
    result_free(&plan->screened);
    free(plan->programs.numbers);
    free(plan->tests);
    free((void *)plan->vectors);
}
