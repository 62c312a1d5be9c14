#include "report/picture.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"

enum { UNKNOWN_ALPHA = 160, OPAQUE = 255 };

void picture_draw(const ssd13xx *model, glass seen, ssd13xx_pixel *pixels) {
    ssd13xx_picture(model, seen.panel, pixels);
    size_t count = (size_t)seen.panel->width * seen.panel->height;
    for (size_t i = 0; seen.upside_down && i < count / 2; i++) {
        ssd13xx_pixel first = pixels[i];
        pixels[i] = pixels[count - 1 - i];
        pixels[count - 1 - i] = first;
    }
}

static bool has_unknown(const ssd13xx_pixel *pixels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (pixels[i].trust == SSD13XX_UNKNOWN)
            return true;
    }
    return false;
}

static uint8_t *samples_of(const ssd13xx_pixel *pixels, size_t count, size_t channels) {
    static const uint8_t unknown[] = {0, 0, 0, UNKNOWN_ALPHA};
    uint8_t *samples = allocate(count, channels);
    for (size_t i = 0; i < count; i++) {
        const uint8_t known[] = {pixels[i].red, pixels[i].green, pixels[i].blue, OPAQUE};
        memcpy(samples + i * channels, pixels[i].trust == SSD13XX_UNKNOWN ? unknown : known, channels);
    }
    return samples;
}

bool picture_save(const char *path, const ssd13xx_pixel *pixels, unsigned width, unsigned height,
                  error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    size_t count = (size_t)width * height;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = width,
                       .height = height,
                       .flags = PNG_IMAGE_FLAG_FAST,
                       .format = has_unknown(pixels, count) ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB};
    uint8_t *samples = samples_of(pixels, count, PNG_IMAGE_PIXEL_CHANNELS(image.format));
    bool written = png_image_write_to_stdio(&image, file.stream, 0, samples, 0, NULL);
    free(samples);
    if (written)
        return new_file_commit(&file, err);
    new_file_discard(&file);
    return fail(err, "%s: cannot write: %s", path, image.message);
}
