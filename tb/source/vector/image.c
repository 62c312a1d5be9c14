#include "source/vector/image.h"

#include <png.h>
#include <stdlib.h>

#include "base/memory.h"

static uint16_t pixel_value(const uint8_t rgba[4], unsigned bits) {
    unsigned red = rgba[0] * (unsigned)rgba[3] / 255;
    unsigned green = rgba[1] * (unsigned)rgba[3] / 255;
    unsigned blue = rgba[2] * (unsigned)rgba[3] / 255;
    if (bits > 1)
        return (uint16_t)((red >> 3) << 11 | (green >> 2) << 5 | blue >> 3);
    return 299 * red + 587 * green + 114 * blue >= 128 * 1000; /* ITU-R 601 luma */
}

bool image_load(image *picture, const char *path, const ssd13xx_chip *chip, error *err) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, path))
        return fail(err, "%s: cannot read it as a PNG: %s", path, png.message);
    picture->width = png.width;
    picture->height = png.height;
    if (png.width > chip->columns || png.height > chip->rows) {
        png_image_free(&png);
        return fail(err, "%s: %ux%u is larger than the %s's %ux%u", path, picture->width, picture->height,
                    chip->title, chip->columns, chip->rows);
    }
    png.format = PNG_FORMAT_RGBA;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    uint8_t rgba[SSD13XX_MAX_PIXELS][4];
    if (!png_image_finish_read(&png, NULL, rgba, 0, NULL))
        return fail(err, "%s: cannot read it as a PNG: %s", path, png.message);
    for (unsigned i = 0; i < picture->width * picture->height; i++)
        picture->pixels[i] = pixel_value(rgba[i], chip->pixel_bits);
    return true;
}

uint16_t *image_bytes(const image *picture, const ssd13xx_chip *chip, size_t *count) {
    size_t width = picture->width;
    size_t pages = (picture->height + chip->rows_per_page - 1) / chip->rows_per_page;
    *count = width * pages * chip->cell_bits / 8;
    uint16_t *bytes = allocate(*count, sizeof *bytes);
    for (size_t i = 0; i < width * picture->height; i++) {
        unsigned pixel = picture->pixels[i];
        size_t y = i / width;
        if (chip->pixel_bits > 1) {
            bytes[2 * i] = (uint16_t)(pixel >> 8);
            bytes[2 * i + 1] = pixel & 0xFF;
        } else {
            bytes[y / 8 * width + i % width] |= (uint16_t)(pixel << y % 8);
        }
    }
    return bytes;
}
