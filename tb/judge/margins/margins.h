/* What a core needs of each AC parameter, beside what the chip promises (docs/guides/verify-a-core.md). */
#ifndef OLEDCHECK_JUDGE_MARGINS_MARGINS_H
#define OLEDCHECK_JUDGE_MARGINS_MARGINS_H

#include "judge/margins/search.h"

typedef struct {
    const binding *bind;
    uint32_t buses;
    unsigned workers;
    const char *const *waivers; /* rules; ends with NULL */
    const char *folder;         /* prepared */
} margins_job;

/* Prints a table for each bus, fills `res` and saves it. */
bool margins_run(const margins_job *job, FILE *stream, result *res, error *err);

/* Whether the core works on the easy bus, and the binding shows that it does. */
bool margins_are_shown(const bus_margins *found);

void margins_print(const bus_margins *found, FILE *stream);

/* Adds the rows and findings to `res`, and writes a folder with the waveform of each failing case. */
bool margins_record(const margins_job *job, const bus_margins *found, result *res, error *err);

#endif
