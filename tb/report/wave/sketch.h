/* The few pin changes round each finding, kept in FOLDER/pins.json for report.html to draw. */
#ifndef OLEDCHECK_REPORT_WAVE_SKETCH_H
#define OLEDCHECK_REPORT_WAVE_SKETCH_H

#include "base/pin_change.h"
#include "report/result/result.h"

typedef struct sketchbook sketchbook;

sketchbook *sketchbook_new(ssd13xx_bus bus);
void sketchbook_free(sketchbook *book);

/* Asks for the changes round a moment that is still to come, or has only just been given. */
void sketchbook_mark(sketchbook *book, ssd13xx_time time);
void sketchbook_pins(sketchbook *book, const pin_change *changes, size_t count);

/* Begins a new pass over the traffic, or a part of it, for the findings that have no sketch yet. */
void sketchbook_rewind(sketchbook *book, const result *res);

bool sketchbook_save(sketchbook *book, const char *folder, error *err);

#endif
