/* Annotated waveforms for GTKWave: FOLDER/wave.fst and FOLDER/wave.gtkw. */
#ifndef OLEDCHECK_REPORT_WAVE_WAVE_H
#define OLEDCHECK_REPORT_WAVE_WAVE_H

#include "report/result/result.h"

#define WAVE_FST "wave.fst"
#define WAVE_VCD "wave.vcd"                     /* instead of the FST, where vcd2fst is missing or fails */
#define WAVE_DESIGN_VCD ".oledcheck-design.vcd" /* only until wave_close */
#define WAVE_VIEW "wave.gtkw"

typedef struct wave wave;

/* Starts with the bus's pins, the decoded bytes and commands as text, and the model's pointer. */
wave *wave_open(const char *folder, const ssd13xx_chip *chip, ssd13xx_bus bus, error *err);

/* Adds a signal to a group of the view, before any value is given. Width 0 is text. Returns its handle. */
int wave_declare(wave *out, const char *group, const char *name, unsigned width);

/* Times must not fall. A value equal to the last costs nothing. `known` (or NULL) marks the bits that are not
 * X. */
void wave_bits(wave *out, ssd13xx_time time, int signal, const uint64_t *bits, const uint64_t *known);
void wave_text(wave *out, ssd13xx_time time, int signal, const char *text);
void wave_pins(wave *out, ssd13xx_time time, uint32_t pins);

/* Give it the model's events of the kinds in WAVE_EVENTS. The model is read again with the next value. */
#define WAVE_EVENTS (~SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT))
void wave_event(wave *out, const ssd13xx *model, const ssd13xx_event *event);

/* Ends at `end`, merges `design_vcd` (Verilator's trace in picoseconds, then removed; or NULL), and writes a
 * view that is zoomed on the first error of `res`, with a marker per finding. Frees `out` either way. */
bool wave_close(wave *out, ssd13xx_time end, const char *design_vcd, const result *res, error *err);
void wave_discard(wave *out);

#endif
