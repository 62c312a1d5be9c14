/* A second run of a host, which adds the design's own signals to the waveform for a window of time. */
#ifndef OLEDCHECK_SOURCE_HOST_HOST_WAVE_H
#define OLEDCHECK_SOURCE_HOST_HOST_WAVE_H

#include "source/host/host.h"

typedef struct {
    const host_request *host;
    const ssd13xx_config *model;
    const char *folder;
    bool whole;                   /* the bus is drawn throughout, not only in the window */
    ssd13xx_time first_byte, end; /* of the first run */
} host_wave_job;

/* Does nothing for a pass, unless waves were asked for. */
bool host_wave_save(const host_wave_job *job, const result *res, FILE *stream, error *err);

#endif
