/* A user's RTL as a pin source (docs/guides/check-a-host.md). */
#ifndef OLEDCHECK_SOURCE_HOST_HOST_H
#define OLEDCHECK_SOURCE_HOST_HOST_H

#include "design/binding/binding.h"
#include "source/pin_source.h"

typedef struct {
    const binding *bind;
    const ssd13xx_chip *chip; /* the binding's, with the tables for its supply */
    bool sa0;
    ssd13xx_time duration; /* to simulate; 0 to run until the design does nothing new */
    bool has_count;        /* the sink waits for so many bytes or frames, even if they repeat */
    ssd13xx_time from;     /* of the traced window; -1 to put it round the first error or byte */
    ssd13xx_time window;   /* its length; 0 for the default */
} host_request;

/* Builds the design. The binding must outlast the source. */
pin_source *host_open(const host_request *request, error *err);

#endif
