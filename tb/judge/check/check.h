/* Checks any pin source against a virtual display (docs/guides/check-a-capture.md). */
#ifndef OLEDCHECK_JUDGE_CHECK_CHECK_H
#define OLEDCHECK_JUDGE_CHECK_CHECK_H

#include "design/binding/binding.h"
#include "judge/check/module.h"
#include "source/pin_source.h"

typedef struct {
    const char *command; /* for the report's title */
    const binding *bind; /* of a design, or NULL */
    module_facts module;
    const char *folder;
    const char *const *waivers; /* ends with NULL */
    bool waves;                 /* the whole waveform, not an excerpt */
    uint64_t bytes, frames;     /* stop after so many; 0 for no limit */
    bool must_reach_limit;      /* a source that ends sooner is worth a warning */
} check_job;

/* Prepares and writes the folder, fills `res` and prints the report. */
bool check_source(pin_source *source, const check_job *job, result *res, FILE *stream, error *err);

#endif
