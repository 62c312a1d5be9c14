/* Numbered pieces of work, shared out among processes so that a design that crashes takes nothing else with
 * it. */
#ifndef OLEDCHECK_BASE_WORKERS_H
#define OLEDCHECK_BASE_WORKERS_H

#include <stddef.h>

#include "base/error.h"

typedef struct {
    size_t count;
    unsigned workers;
    const char *noun; /* for the progress line on a terminal: "tests" */
    /* Runs in a worker, so its results must leave through files or shared memory. */
    bool (*work)(void *context, size_t index, error *err);
    void *context;
} workload;

/* Stops at the first piece that fails, with its error. */
bool workers_run(const workload *load, error *err);

unsigned processor_count(void);

/* Zeroed memory that the workers and their parent all see. */
void *shared_allocate(size_t size);
void shared_free(void *memory, size_t size);

#endif
