/* Finds a bus that is easy for a core, and then what the core needs of each parameter. */
#ifndef OLEDCHECK_JUDGE_MARGINS_SEARCH_H
#define OLEDCHECK_JUDGE_MARGINS_SEARCH_H

#include "judge/margins/probe.h"

typedef enum {
    MARGIN_HIDDEN,   /* `why` says what keeps it from being seen */
    MARGIN_NEEDED,   /* the core works at `value` in every phase, and not at 1 ns less */
    MARGIN_FLOOR,    /* it works at `value`, and nothing less can be driven */
    MARGIN_BEYOND,   /* it fails even at `value` */
    MARGIN_MEASURED, /* `value` is the core's own worst delay */
} margin_kind;

typedef struct {
    ssd13xx_param param;
    margin_kind kind;
    const char *why;
    ssd13xx_time limit, value;
    bool falls_short;
    ssd13xx_time phase; /* at which it does */
    uint64_t runs, cycles;
} margin;

/* Plain data, so that workers can fill it in shared memory. */
typedef struct {
    probe_setup setup;
    unsigned phases;
    bool works;                 /* on the easy bus */
    ssd13xx_time failing_phase; /* if not */
    probe_outcome easy;         /* the counts of one run there */
    margin rows[SSD13XX_PARAM_COUNT];
    size_t row_count;
} bus_margins;

/* Given the `bind`, `design` and `bus` of `rig`, fills in all but the host's rows. */
bool search_easy_bus(bus_margins *found, error *err);

bool search_need(const bus_margins *found, margin *row, error *err);

#endif
