/* How far a host is run, and what is said about where it stopped (docs/reference/host-runs.md). */
#ifndef OLEDCHECK_SOURCE_HOST_ENDING_H
#define OLEDCHECK_SOURCE_HOST_ENDING_H

#include "source/host/host.h"
#include "source/host/simulation.h"

typedef enum {
    END_IDLE,
    END_REPEATS,
    END_FINISH,
    END_STOPPED,
    END_ASKED, /* by --for, --bytes or --frames */
    END_TIME_LIMIT,
    END_CYCLE_LIMIT,
    END_TRAFFIC_LIMIT,
} host_ending;

/* Runs a simulation that has been started, and sets what `source` says of its end. */
host_ending run_to_ending(simulation *sim, const host_request *request, pin_source *source);

/* Fills in the result's ending, and adds a finding if the design stopped or was left unfinished. */
void ending_report(host_ending ending, const simulation *sim, const pin_source *source, result *res);

#endif
