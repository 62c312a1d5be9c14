/* A second run of a host, which adds the design's own signals to the waveform for a window of time. */
#ifndef OLEDCHECK_JUDGE_CHECK_HOST_WAVE_H
#define OLEDCHECK_JUDGE_CHECK_HOST_WAVE_H

#include "judge/check/host_check.h"

/* Does nothing for a pass, unless waves were asked for. The first run ended at `end`. */
bool host_wave_save(const host_job *job, const display_config *config, const result *res,
                    ssd13xx_time first_byte, ssd13xx_time end, FILE *stream, error *err);

#endif
