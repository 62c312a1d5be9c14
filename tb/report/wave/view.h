/* GTKWave's save file: which signals it shows, and where it looks. */
#ifndef OLEDCHECK_REPORT_WAVE_VIEW_H
#define OLEDCHECK_REPORT_WAVE_VIEW_H

#include "report/result/result.h"

typedef struct {
    char *group;
    char *path;     /* "pins.sclk" */
    unsigned width; /* 0 for text */
} view_signal;

/* Starts as {0}. */
typedef struct {
    view_signal *signals;
    size_t signal_count;
    ssd13xx_time start, span; /* the stretch on screen */
    ssd13xx_time marker;
} view;

/* Groups are shown in the order of their first signals. */
void view_add(view *shown, const char *group, const char *scope, const char *name, unsigned width);

/* Adds the first signals of the design in Verilator's trace, which stands inside TOP and our wrapper. */
void view_add_design(view *shown, const char *design_vcd);

/* Frames the first error, or else `fallback`. The zoom fits the measured interval if there is one, or
 * `edges` changes at the pace that the file `pins_vcd` has there. */
void view_frame(view *shown, const result *sorted, ssd13xx_time fallback, const char *pins_vcd,
                unsigned edges);

/* `dump` is the waveform's name in the same folder. */
bool view_save(const view *shown, const result *sorted, const char *path, const char *dump, error *err);

void view_free(view *shown);

#endif
