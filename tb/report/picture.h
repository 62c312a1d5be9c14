/* Pictures as PNG files. */
#ifndef OLEDCHECK_REPORT_PICTURE_H
#define OLEDCHECK_REPORT_PICTURE_H

#include "base/error.h"
#include "ssd13xx.h"

/* 8-bit RGB, top left first. If some pixels are unknown it is RGBA, and those are translucent black. */
bool picture_save(const char *path, const ssd13xx_pixel *pixels, unsigned width, unsigned height, error *err);

#endif
