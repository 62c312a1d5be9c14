/* A virtual display: the model, with all that judges and records a host's traffic (docs/check.md).
 *
 *     display_open; display_pins ...; display_finish; display_save; display_print; display_free
 *
 * Its memory does not grow with the traffic. */
#ifndef OLEDCHECK_JUDGE_CHECK_DISPLAY_H
#define OLEDCHECK_JUDGE_CHECK_DISPLAY_H

#include "judge/check/diagnose.h"
#include "judge/check/excerpt.h"
#include "report/junit.h"

typedef struct {
    ssd13xx_config model; /* its listener is the display's to set */
    module_facts module;
    job_title title;
    const char *folder;         /* already prepared */
    const char *const *waivers; /* ends with NULL */
    bool from_power_up;         /* the traffic is known to be all that the chip has had */
    bool waves;                 /* the whole waveform, not an excerpt */
    /* Optional, for an error that is recognised long after it happened: gives the pins again from the start,
     * to excerpt_replay, until that returns false. */
    bool (*replay)(void *source, excerpt *into, error *err);
    void *source;
} display_config;

typedef struct display display;

/* What `config` points to must outlast the display. */
display *display_open(const display_config *config, error *err);
void display_free(display *oled);

void display_pins(display *oled, const pin_change *changes, size_t count);

/* For what the chip drives (`drive`), its byte counts, and ssd13xx_measure. */
ssd13xx *display_model(display *oled);
uint64_t display_frames_sent(const display *oled);

/* Adds the timing, findings and figures to `res`, which may hold the source's findings, and waives. */
void display_finish(display *oled, ssd13xx_time end, result *res);

/* Writes the folder, with result.json and its reports last. */
bool display_save(display *oled, const result *res, error *err);
void display_print(const display *oled, const result *res, FILE *stream);

#endif
