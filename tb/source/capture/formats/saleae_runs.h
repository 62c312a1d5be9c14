/* A digital channel in a .sal archive: blocks of run lengths. Saleae does not document them. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SALEAE_RUNS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SALEAE_RUNS_H

#include "source/capture/formats/archive.h"
#include "source/capture/formats/tracks.h"

#define SALEAE_MARK "<SALEAE>"
#define SALEAE_NEXT_STEP "; in Logic 2, use File > Export Raw Data"
enum { SALEAE_MARK_SIZE = 8, SALEAE_RUNS_TYPE = 100 };

/* As in track_kind. `hertz` is the rate that the member must have, or 0. */
void *saleae_runs_open(archive *zip, const char *name, const char *path, double hertz);
bool saleae_runs_next(void *state, track_point *point, error *err);
void saleae_runs_close(void *state);

#endif
