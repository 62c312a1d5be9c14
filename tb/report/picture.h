/* Pictures, as PNG files and at the terminal. */
#ifndef OLEDCHECK_REPORT_PICTURE_H
#define OLEDCHECK_REPORT_PICTURE_H

#include <stdio.h>

#include "base/error.h"
#include "ssd13xx.h"

/* A panel as it is mounted. */
typedef struct {
    const ssd13xx_panel *panel;
    bool upside_down;
} glass;

void picture_draw(const ssd13xx *model, glass seen, ssd13xx_pixel *pixels);

/* Two rows to a line of half blocks; in colour where print_text would use it. */
void picture_print(const ssd13xx *model, glass seen, FILE *stream);

/* The two side by side in braille cells of 2x4 pixels, and so as wide as one picture_print. */
void picture_print_pair(const ssd13xx *as_sent, glass as_sent_glass, const ssd13xx *repaired,
                        glass repaired_glass, FILE *stream);

/* 8-bit RGB, top left first. If some pixels are unknown it is RGBA, and those are translucent black. */
bool picture_save(const char *path, const ssd13xx_pixel *pixels, unsigned width, unsigned height, error *err);

#endif
