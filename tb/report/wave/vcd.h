/* Writes a Value Change Dump (IEEE 1364, clause 18). Declare every signal, then give values in time order.
 * Only changes are written, and the file appears when it is closed. */
#ifndef OLEDCHECK_REPORT_WAVE_VCD_H
#define OLEDCHECK_REPORT_WAVE_VCD_H

#include <stdio.h>

#include "base/error.h"
#include "ssd13xx.h"

typedef struct vcd vcd;

/* `unit` is the timescale, a power of ten from 1 ps to 100 s; times are rounded down to it. `comment` may be
 * NULL. */
vcd *vcd_open(const char *path, ssd13xx_time unit, const char *comment, error *err);

/* Signals declared from now on stand in this top-level scope. */
void vcd_scope(vcd *out, const char *name);

/* Width 0 is text, an extension that GTKWave reads. Returns the signal's handle. */
int vcd_declare(vcd *out, const char *name, unsigned width);

/* Bit 0 of word 0 is the lowest. `known` (or NULL) marks the bits that are not x. */
void vcd_bits(vcd *out, ssd13xx_time time, int signal, const uint64_t *bits, const uint64_t *known);
/* Gives every bit one level: '0', '1', 'x' or 'z'. */
void vcd_level(vcd *out, ssd13xx_time time, int signal, char level);
/* "" is shown as a blank. */
void vcd_text(vcd *out, ssd13xx_time time, int signal, const char *text);

/* Declares a one-bit signal, under the pin's fixed name, for each pin in a mask such as the bus's `pins`. */
void vcd_declare_pins(vcd *out, uint32_t pins);
/* Sets those signals. D is z under SSD13XX_D_FLOATS. */
void vcd_pins(vcd *out, ssd13xx_time time, uint32_t levels);

/* Both free `out`. */
bool vcd_close(vcd *out, ssd13xx_time end, error *err);
void vcd_discard(vcd *out);

/* Writes the identifier code of signal `number`: "!" for 0. */
void vcd_put_code(FILE *stream, uint64_t number);
enum { VCD_FIRST_DIGIT = '!', VCD_DIGITS = '~' - '!' + 1 };

#endif
