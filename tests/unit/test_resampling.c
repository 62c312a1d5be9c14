/* Timing verdicts are sound at every sample rate and phase, and the glitch filter spares real pulses. */
#include "unit.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/rng.h"
#include "played.h"
#include "source/capture/glitch.h"
#include "source/capture/resolution.h"

enum { LEGAL_WAVEFORMS = 30, RATES = 40, PAIRS = 31 };

typedef struct {
    pin_change *changes;
    size_t count;
} waveform;

typedef struct {
    vector_request job;
    rng random;
    waveform exact, sampled;
    ssd13xx model;
    uint64_t words; /* a hash of those that the model took */
    double period;
    unsigned decoded, decided;
} trial;

static void record(void *listener, ssd13xx_time time, uint32_t levels) {
    waveform *wave = listener;
    *APPEND(wave->changes, wave->count) = (pin_change){time, levels};
}

static void hash_word(void *listener, const ssd13xx_event *event) {
    uint64_t *words = listener;
    *words = *words * 1000003 + (event->kind == SSD13XX_ON_READ ? 1 : 4 * event->value + 2) +
             2 * (uint64_t)event->dc * 65536 * 4;
}

static uint64_t decode(trial *test, const waveform *wave, ssd13xx_time resolution) {
    ssd13xx_config config = {.chip = test->job.chip,
                             .bus = test->job.bus,
                             .chip_on_pins = true,
                             .resolution = resolution,
                             .events = SSD13XX_EVENT(SSD13XX_ON_WRITE) | SSD13XX_EVENT(SSD13XX_ON_READ),
                             .listen = hash_word,
                             .listener = &test->words};
    test->words = 0;
    assert_true(ssd13xx_init(&test->model, &config));
    for (size_t i = 0; i < wave->count; i++)
        ssd13xx_pins(&test->model, wave->changes[i].time, wave->changes[i].pins);
    return test->words;
}

static vector *random_vector(trial *test) {
    vector *vec = vector_new("resampled.vec", test->job.chip);
    uint16_t words[6];
    uint16_t masks[COUNT_OF(words)] = {0};
    vector_append(vec, &(step){.kind = STEP_RESET});
    for (int line = 0; line < 3; line++) {
        for (size_t i = 0; i < COUNT_OF(words); i++)
            words[i] = (uint16_t)rng_between(&test->random, 0, 255);
        step read = {.kind = STEP_READ, .count = 2, .words = masks, .masks = masks};
        vector_append(vec, &(step){.kind = STEP_COMMAND, .count = 2, .words = (uint16_t[]){0x81, words[0]}});
        vector_append(vec, &(step){.kind = STEP_DATA, .count = COUNT_OF(words), .words = words});
        if (step_buses(test->job.chip, &read) >> test->job.bus & 1)
            vector_append(vec, &read);
    }
    return vec;
}

static uint64_t make_waveform(trial *test) {
    vector *vec = random_vector(test);
    test->job.vec = vec;
    test->job.plan.seed = rng_next(&test->random);
    test->job.plan.for_waveform = true;
    free(test->exact.changes);
    test->exact = (waveform){0};
    play_vector(&test->job, record, &test->exact);
    vector_free(vec);
    test->sampled.changes = must_have(realloc(test->sampled.changes, test->exact.count * sizeof(pin_change)));
    return decode(test, &test->exact, 0);
}

/* As an analyser would: each edge shows in the next sample, whose time is rounded to `unit`. */
static void resample(trial *test, ssd13xx_time unit) {
    double phase = test->period * (double)rng_between(&test->random, 1, 999) / 1000;
    waveform *out = &test->sampled;
    out->changes[0] = test->exact.changes[0];
    out->count = 1;
    for (size_t i = 1; i < test->exact.count; i++) {
        double tick = ceil(((double)test->exact.changes[i].time + phase) / test->period);
        ssd13xx_time time = llround(tick * test->period / (double)unit) * unit;
        out->count -= out->changes[out->count - 1].time == time;
        out->changes[out->count] = (pin_change){time, test->exact.changes[i].pins};
        out->count += out->changes[out->count].pins != out->changes[out->count - 1].pins;
    }
}

/* Returns the resolution of a new sampling, from a thousandth of a clock cycle to a whole one. */
static ssd13xx_time sample_anew(trial *test) {
    ssd13xx_time cycle;
    assert_true(ssd13xx_find_limit(test->job.chip, test->job.bus, SSD13XX_TCYCLE, &cycle));
    test->period = (double)cycle * pow(1000, -(double)rng_between(&test->random, 0, 9999) / 9999);
    bool is_export = test->period > 10 * SSD13XX_NS && rng_one_in(&test->random, 2);
    resample(test, is_export ? SSD13XX_NS : 1);
    capture_info file = {.source = SOURCE_ANALYSER, .sample_period = is_export ? 0 : test->period};
    char summary[200];
    FILE *stream = must_have(fmemopen(summary, sizeof summary, "w"));
    ssd13xx_time resolution = resolution_find(&file, -1, test->sampled.changes, test->sampled.count, stream);
    fclose(stream);
    return resolution;
}

static void complain(const trial *test, const char *what, ssd13xx_param param) {
    fail_test("%s %s %s, seed %" PRIu64 ", sampled every %.1f ps (taken as %" PRId64
              "): %s %s, worst %" PRId64 " ps at %" PRId64 "\n",
              test->job.chip->name, ssd13xx_bus_of(test->job.bus)->name,
              timing_mode_name(test->job.plan.mode), test->job.plan.seed, test->period,
              test->model.config.resolution, ssd13xx_param_of(param)->name, what,
              test->model.timing[param].worst, test->model.timing[param].worst_to);
}

static void for_each_pair(void (*check)(trial *test)) {
    unsigned pairs = 0;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
            if (!ssd13xx_find_ac_table(ssd13xx_chip_at(i), bus))
                continue;
            trial *test = allocate(1, sizeof *test);
            test->job = (vector_request){.chip = ssd13xx_chip_at(i), .bus = bus};
            test->random.state = ++pairs;
            check(test);
            assert_true(test->decoded > RATES && test->decided > 0);
            free(test->exact.changes);
            free(test->sampled.changes);
            free(test);
        }
    }
    assert_int_equal(pairs, PAIRS);
}

static void expect_no_glitch(trial *test, ssd13xx_time resolution) {
    waveform *wave = &test->sampled;
    glitch_filter filter = glitch_filter_for(test->job.bus, resolution, wave->changes[0].pins);
    glitch_filter_run(&filter, wave->changes + 1, wave->count - 1, wave->count - 1, wave->changes + 1);
    if (filter.count > 0)
        fail_test("%s %s %s, sampled every %.1f ps: the real pulse on %s at %" PRId64 " ps was taken out\n",
                  test->job.chip->name, ssd13xx_bus_of(test->job.bus)->name,
                  timing_mode_name(test->job.plan.mode), test->period,
                  ssd13xx_pin_name((unsigned)__builtin_ctz(filter.first_pin)), filter.first_from);
}

static void check_legal(trial *test) {
    for (unsigned i = 0; i < LEGAL_WAVEFORMS; i++) {
        test->job.plan.mode = (timing_mode)(i % 3);
        uint64_t words = make_waveform(test);
        for (int rate = 0; rate < RATES; rate++) {
            ssd13xx_time resolution = sample_anew(test);
            if (decode(test, &test->sampled, resolution) != words)
                continue;
            test->decoded++;
            test->decided += test->model.timing[SSD13XX_TCYCLE].verdict == SSD13XX_PASS;
            for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
                if (test->model.timing[param].verdict == SSD13XX_FAIL)
                    complain(test, "fails", param);
            }
            expect_no_glitch(test, resolution);
        }
    }
}

TEST(a_legal_waveform_never_fails_and_has_no_glitch) {
    for_each_pair(check_legal);
}

static size_t select_edges(const waveform *wave) {
    size_t edges = 0;
    for (size_t i = 1; i < wave->count; i++)
        edges += ((wave->changes[i].pins ^ wave->changes[i - 1].pins) & SSD13XX_CS_N) != 0;
    return edges;
}

/* No rate is sure to see every pulse. One of under 5 ns that is missed whole is the stated limit. */
static bool misses_a_spike(const trial *test, ssd13xx_time resolution) {
    return resolution <= 5 * SSD13XX_NS && select_edges(&test->sampled) < select_edges(&test->exact);
}

static void check_broken(trial *test, ssd13xx_param param) {
    uint64_t words = make_waveform(test);
    if (test->model.timing[param].verdict != SSD13XX_FAIL)
        return; /* the edges changed places, and made another fault of it */
    for (int rate = 0; rate < RATES; rate++) {
        ssd13xx_time resolution = sample_anew(test);
        if (decode(test, &test->sampled, resolution) != words)
            continue;
        test->decoded++;
        test->decided += test->model.timing[param].verdict == SSD13XX_FAIL;
        if (test->model.timing[param].verdict == SSD13XX_PASS &&
            !(param == SSD13XX_TCSF && misses_a_spike(test, resolution)))
            complain(test, "passes", param);
    }
}

static void check_illegal(trial *test) {
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(test->job.chip, test->job.bus);
    for (size_t i = 0; i < 6 * table->count; i++) {
        ssd13xx_limit row = table->limits[i / 6];
        ssd13xx_time excess = rng_between(&test->random, 1, i % 2 ? SSD13XX_NS : row.limit / 2 + SSD13XX_NS);
        timing_plan *plan = &test->job.plan;
        error err;
        *plan = (timing_plan){.mode = (timing_mode)(i % 3), .for_waveform = true};
        plan->is_set[row.param] = true;
        plan->set[row.param] = row.limit + (ssd13xx_param_of(row.param)->is_maximum ? excess : -excess);
        if (timing_plan_fits(plan, test->job.chip, test->job.bus, &err))
            check_broken(test, row.param);
    }
}

TEST(an_illegal_waveform_never_passes) {
    for_each_pair(check_illegal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_legal_waveform_never_fails_and_has_no_glitch),
        cmocka_unit_test(an_illegal_waveform_never_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
