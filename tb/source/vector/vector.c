/* Vectors in memory. */
#include "source/vector/vector.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"

const char *bus_style_name(bus_style style) {
    static const char *const names[STYLE_COUNT] = {
        [STYLE_ANY] = "any",
        [STYLE_SPI_MODE0] = "mode0",
        [STYLE_SPI_MODE3] = "mode3",
        [STYLE_CS_PER_LINE] = "cs-per-line",
        [STYLE_CS_PER_BYTE] = "cs-per-byte",
        [STYLE_CS_HELD] = "cs-held",
        [STYLE_STROBE_PIN] = "strobe-pin",
        [STYLE_STROBE_CS] = "strobe-cs",
        [STYLE_I2C_STREAM] = "stream",
        [STYLE_I2C_PAIRS] = "pairs",
        [STYLE_NO_NOP] = "no-nop",
    };
    return names[style];
}

static bool fits_bus(const step *one, const ssd13xx_bus_info *bus) {
    for (size_t i = 0; i < one->count; i++)
        if (one->words[i] >> bus->width)
            return false;
    return true;
}

static bool bus_can_do(const ssd13xx_chip *chip, ssd13xx_bus which, const step *one) {
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(which);
    bool parallel = bus->family == SSD13XX_6800 || bus->family == SSD13XX_8080;
    switch (one->kind) {
    case STEP_WORDS:
        return bus->width > 8 && fits_bus(one, bus);
    case STEP_READ:
        return ssd13xx_can_read_ram(chip, which) && fits_bus(one, bus);
    case STEP_STATUS:
        return parallel || bus->family == SSD13XX_I2C;
    case STEP_SHORT_BYTE:
        return !parallel;
    case STEP_GLITCH:
        return (one->number & ~bus->pins) == 0;
    case STEP_I2C:
        return bus->family == SSD13XX_I2C;
    default:
        return true;
    }
}

uint32_t step_buses(const ssd13xx_chip *chip, const step *one) {
    uint32_t buses = 0;
    for (unsigned bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (bus_can_do(chip, (ssd13xx_bus)bus, one))
            buses |= 1U << bus;
    return buses;
}

static vector *named_vector(const char *path, const ssd13xx_chip *chip) {
    vector *vec = allocate(1, sizeof *vec);
    vec->chip = chip;
    vec->path = copy_text(path);
    vec->name = path_stem(path);
    return vec;
}

vector *vector_new(const char *path, const ssd13xx_chip *chip) {
    vector *vec = named_vector(path, chip);
    vec->panel = chip->default_panel;
    for (unsigned bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, (ssd13xx_bus)bus);
        if (table && table->count)
            vec->buses |= 1U << bus;
    }
    return vec;
}

void vector_free(vector *vec) {
    if (!vec)
        return;
    for (size_t i = 0; i < vec->step_count; i++) {
        free(vec->steps[i].words);
        free(vec->steps[i].masks);
        free(vec->steps[i].text);
    }
    for (size_t i = 0; i < vec->file_count; i++)
        free(vec->files[i]);
    free(vec->steps);
    free((void *)vec->files);
    free(vec->feature);
    free(vec->name);
    free(vec->path);
    free(vec);
}

static const char *own_file_name(vector *vec, const char *file) {
    for (size_t i = vec->file_count; i-- > 0;)
        if (strcmp(vec->files[i], file) == 0)
            return vec->files[i];
    char **slot = APPEND(vec->files, vec->file_count);
    *slot = copy_text(file);
    return *slot;
}

static uint16_t *copy_words(const uint16_t *words, size_t count) {
    return words && count ? memcpy(allocate(count, sizeof *words), words, count * sizeof *words) : NULL;
}

step *vector_append(vector *vec, const step *from) {
    step copy = *from; /* `from` may be one of the steps that are about to move */
    copy.words = copy_words(copy.words, copy.count);
    copy.masks = copy_words(copy.masks, copy.count);
    copy.text = copy.text ? copy_text(copy.text) : NULL;
    copy.file = own_file_name(vec, copy.file ? copy.file : vec->path);
    if (copy.line == 0)
        copy.line = (long)vec->step_count + 1;
    vec->buses &= step_buses(vec->chip, &copy);
    step *added = APPEND(vec->steps, vec->step_count);
    *added = copy;
    return added;
}

vector *vector_copy_settings(const vector *vec) {
    vector *copy = named_vector(vec->path, vec->chip);
    copy->feature = vec->feature ? copy_text(vec->feature) : NULL;
    copy->buses = vec->buses;
    copy->needs_oscillator = vec->needs_oscillator;
    copy->sa0 = vec->sa0;
    copy->panel = vec->panel;
    return copy;
}

vector *vector_copy(const vector *vec) {
    vector *copy = vector_copy_settings(vec);
    for (size_t i = 0; i < vec->step_count; i++)
        vector_append(copy, &vec->steps[i]);
    return copy;
}

bool vector_fits(const vector *vec, uint32_t buses, error *err) {
    const char *name = ssd13xx_bus_of((ssd13xx_bus)__builtin_ctz(buses))->name;
    if (vec->buses & buses)
        return true;
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (!(step_buses(vec->chip, one) & buses))
            return fail_at(err, one->file, one->line, "this line cannot run on %s", name);
    }
    return fail(err, "%s: this vector is not written for %s", vec->path, name);
}
