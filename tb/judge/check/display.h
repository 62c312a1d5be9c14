/* A virtual display: the model, with all that judges and records a host's traffic
 * (docs/guides/check-a-capture.md).
 *
 *     display_open; display_pins ...; display_finish; display_save; display_print; display_free
 *
 * Its memory does not grow with the traffic. */
#ifndef OLEDCHECK_JUDGE_CHECK_DISPLAY_H
#define OLEDCHECK_JUDGE_CHECK_DISPLAY_H

#include "judge/check/check.h"

typedef struct display display;

/* The job's folder must be prepared. The source and the job must outlast the display. */
display *display_open(pin_source *source, const check_job *job, error *err);
void display_free(display *oled);

void display_pins(display *oled, const pin_change *changes, size_t count);

/* For what the chip drives (`drive`), its byte counts, and ssd13xx_measure. */
ssd13xx *display_model(display *oled);
uint64_t display_frames_sent(const display *oled);

/* Adds the timing, findings and figures to `res`, which may hold the source's findings, and waives. */
bool display_finish(display *oled, result *res, error *err);

/* Writes the folder, with result.json and its reports last. */
bool display_save(display *oled, const result *res, error *err);
void display_print(const display *oled, const result *res, FILE *stream);

#endif
