/* One test: a vector on a bus at one timing, run in lock-step, with its files. */
#ifndef OLEDCHECK_JUDGE_SUITE_TEST_H
#define OLEDCHECK_JUDGE_SUITE_TEST_H

#include "judge/suite/fit.h"
#include "judge/suite/trial.h"

#define CAPTURED_TIMING "captured"
#define WAVE_HINT "see it: oledcheck wave "

typedef struct {
    char *name;
    const vector *vec;
    pin_source *capture; /* or NULL */
    ssd13xx_bus bus;
    timing_plan plan;
    test_fit fit;
    bool is_random; /* its folder, if it has one, is prepared and holds the program */
} test_case;

typedef struct {
    const binding *bind;
    bool waves; /* for passing tests too */
    bool exhaustive;
    bool is_bundled;            /* the stimulus is ours, so its quirks are not the user's concern */
    const char *const *waivers; /* rules; ends with NULL */
    uint64_t seed;              /* as given */
    const char *rerun_options;  /* " --core my.ini" and the like, quoted for a shell */
    code_coverage *code;        /* or NULL */
} test_settings;

/* Fills `res`, and writes ram.bin and panel.png into `folder`, which must be prepared or NULL. */
bool test_run(const test_case *test, const test_settings *settings, const char *folder, result *res,
              error *err);

/* Runs it again for a waveform in `folder`, marked with the findings in `res`. */
bool test_trace(const test_case *test, const test_settings *settings, const char *folder, result *res,
                error *err);

bool test_job(const test_case *test, const test_settings *settings, lockstep_job *job, error *err);

/* Adds the test to `res`: as failed if that has a failure, and else as `fit` says. */
void test_record_result(const test_case *test, const ssd13xx_chip *chip, test_fit fit, result *res);

/* Each vector starts at other corners and clock phases, the same wherever and however it is run. */
uint64_t seed_mixed(uint64_t seed, const char *name);
uint64_t seed_unmixed(uint64_t seed, const char *name);

/* Whether anything of the design's was compared. */
bool compared_anything(const result *res);

#endif
