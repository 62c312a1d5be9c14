/* PNG files as a chip's pixels. */
#ifndef OLEDCHECK_SOURCE_VECTOR_IMAGE_H
#define OLEDCHECK_SOURCE_VECTOR_IMAGE_H

#include "base/error.h"
#include "ssd13xx.h"

typedef struct {
    unsigned width, height;
    uint16_t pixels[SSD13XX_MAX_PIXELS]; /* 0 or 1, or 5-6-5 red, green and blue on a colour chip */
} image;

/* Refuses a picture larger than the chip's matrix. What is transparent is dark. */
bool image_load(image *picture, const char *path, const ssd13xx_chip *chip, error *err);

/* The data that fills a window of the picture's size from left to right: whole pages on a monochrome chip,
 * and 65k format 1 on a colour chip. The caller frees it. */
uint16_t *image_bytes(const image *picture, const ssd13xx_chip *chip, size_t *count);

#endif
