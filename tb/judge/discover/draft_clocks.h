/* The [clocks] of a drafted binding. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_DRAFT_CLOCKS_H
#define OLEDCHECK_JUDGE_DISCOVER_DRAFT_CLOCKS_H

#include "judge/discover/discover.h"

enum { MAX_CLOCK_PORTS = 4 };

/* Where a top's rates come from. */
typedef struct {
    const discover_request *request;
    const project *opened;
    const binding *bind;
} rate_sources;

/* The inputs that the user or their names call clocks, and the rates at which to try them. */
words likely_clocks(const rate_sources *from, uint64_t hz[MAX_CLOCK_PORTS]);
void write_clocks(FILE *out, const rate_sources *from, const words *clocks);

#endif
