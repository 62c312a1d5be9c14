/* Plays a vector, or SPI made by hand, into the model and the diagnosis, and asserts on the findings. */
#ifndef OLEDCHECK_TESTS_DIAGNOSED_H
#define OLEDCHECK_TESTS_DIAGNOSED_H

#include "unit.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "judge/check/diagnose.h"
#include "played.h"

typedef struct {
    const char *chip, *bus; /* SSD1306 and spi4 unless given */
    const char *panel, *set;
    module_supply supply;
    const char *rotation;
    bool lacks_reset_pin;
    timing_mode timing;
    uint64_t seed;
} setting;

/* The pin changes of the story in hand, as a source that can be played again. */
static struct {
    pin_source source;
    module_facts module;
    pin_change *changes;
    size_t count;
} recorded;
static result found;

static inline bool play_recorded(pin_source *source __attribute__((unused)), const pin_sink *sink,
                                 error *err __attribute__((unused))) {
    sink->take(sink->context, recorded.changes, recorded.count);
    return true;
}

static inline void drive(void *listener __attribute__((unused)), ssd13xx_time time, uint32_t levels) {
    *APPEND(recorded.changes, recorded.count) = (pin_change){time, levels};
}

static inline void begin(setting how, bool sa0) {
    static const pin_source_kind kind = {.play = play_recorded};
    ssd13xx_config config = {
        .chip = ssd13xx_find_chip(how.chip ? how.chip : "ssd1306"), .sa0 = sa0, .chip_on_pins = true};
    assert_true(ssd13xx_find_bus(how.bus ? how.bus : "spi4", &config.bus));
    recorded.source =
        (pin_source){.kind = &kind, .model = config, .present = ssd13xx_bus_of(config.bus)->pins};
    recorded.source.present &= how.lacks_reset_pin ? ~(uint32_t)SSD13XX_RES_N : ~0U;
    recorded.module = (module_facts){.panel = how.panel ? ssd13xx_find_panel(config.chip, how.panel) : NULL,
                                     .supply = how.supply,
                                     .rotation = how.rotation ? (int)strtol(how.rotation, NULL, 10) : -1};
}

static inline void end(ssd13xx_time time) {
    static watched_chip chip;
    diagnosis diagnosed;
    error err;
    recorded.source.end_time = time;
    assert_true(watched_start(&chip, &recorded.source, &recorded.source.model, &recorded.module));
    for (size_t i = 0; i < recorded.count; i++)
        watched_pins(&chip, recorded.changes[i]);
    watched_finish(&chip, time);
    result_free(&found);
    assert_true(diagnose(&chip, &recorded.source, &found, &diagnosed, &err));
    diagnosis_free(&diagnosed);
    free(recorded.changes);
    recorded.changes = NULL;
    recorded.count = 0;
}

static inline void play(setting how, const char *text) {
    char path[] = "/tmp/oledcheck-diagnosis-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
    error err = {0};
    vector *vec = vector_load(path, ssd13xx_find_chip(how.chip ? how.chip : "ssd1306"), &err);
    unlink(path);
    assert_non_null(vec);
    begin(how, vec->sa0);
    vector_request job = {
        vec, recorded.source.model.chip, recorded.source.model.bus, {.mode = how.timing, .seed = how.seed}};
    assert_true(!how.set || timing_plan_set(&job.plan, how.set, &err));
    end(play_vector(&job, drive, NULL));
    vector_free(vec);
}

static inline void show_findings(void) {
    for (size_t i = 0; i < found.finding_count; i++) {
        const finding *one = &found.findings[i];
        print_error("  %s[%s]: %s\n", severity_names[one->severity], one->rule, one->message);
        for (size_t j = 0; j < one->detail_count; j++)
            print_error("    %s\n", one->details[j]);
    }
}

static inline bool mentions(const finding *one, const char *words) {
    for (size_t i = 0; i < one->detail_count; i++) {
        if (strstr(one->details[i], words))
            return true;
    }
    return strstr(one->message, words) != NULL;
}

/* Whether the errors and warnings are exactly `expected`, such as "error[tRES] warning[busy]", and one of the
 * findings has these words. */
static inline bool verdict_is(const char *expected, const char *words) {
    char actual[400] = "";
    bool has_words = !*words;
    for (size_t i = 0; i < found.finding_count; i++) {
        const finding *one = &found.findings[i];
        size_t length = strlen(actual);
        if (one->severity != SSD13XX_NOTE)
            snprintf(actual + length, sizeof actual - length, "%s%s[%s]", length ? " " : "",
                     severity_names[one->severity], one->rule);
        has_words |= mentions(one, words);
    }
    if (strcmp(actual, expected) == 0 && has_words)
        return true;
    print_error("expected '%s' with '%s', but found:\n", expected, words);
    show_findings();
    return false;
}

#endif
