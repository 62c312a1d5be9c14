/* A user's RTL against the virtual display (docs/host.md). */
#ifndef OLEDCHECK_JUDGE_CHECK_HOST_CHECK_H
#define OLEDCHECK_JUDGE_CHECK_HOST_CHECK_H

#include "design/binding/binding.h"
#include "judge/check/display.h"

typedef struct {
    const binding *bind;
    bool sa0;
    ssd13xx_time duration;  /* the first of these three ends the run */
    uint64_t bytes, frames; /* UINT64_MAX for no limit */
    bool must_reach_count;  /* running out of time first is worth a warning */
    ssd13xx_time from;      /* of the traced window; -1 to put it round the first error or byte */
    ssd13xx_time window;    /* its length; 0 for the default */
} host_job;

/* Fills in `config.model`, writes the folder and prints the report. */
bool check_host(const host_job *job, display_config config, result *res, FILE *stream, error *err);

#endif
