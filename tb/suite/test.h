/* One test: a vector on a bus at one timing, run in lock-step, with its files. */
#ifndef OLEDCHECK_SUITE_TEST_H
#define OLEDCHECK_SUITE_TEST_H

#include "lockstep/lockstep.h"

#define CAPTURED_TIMING "captured"

typedef struct {
    char *name;
    const vector *vec;
    traffic *capture; /* or NULL */
    ssd13xx_bus bus;
    timing_plan plan;
} test_case;

typedef struct {
    const binding *bind;
    bool waves; /* for passing tests too */
    bool exhaustive;
    bool is_bundled;            /* the stimulus is ours, so its quirks are not the user's concern */
    const char *const *waivers; /* rules; ends with NULL */
} test_settings;

/* Fills `res`, and writes ram.bin, panel.png and any waveform into `folder`, which must be prepared. */
bool test_run(const test_case *test, const test_settings *settings, const char *folder, result *res,
              error *err);

/* Whether anything of the design's was compared. */
bool compared_anything(const result *res);

#endif
