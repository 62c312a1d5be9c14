/* A vector as text. */
#include <inttypes.h>

#include "base/files.h"
#include "source/vector/vector.h"

enum { SHORTEST_RUN = 4 };

static void write_time(ssd13xx_time time, FILE *stream) {
    static const char *const units[] = {"ps", "ns", "us", "ms"};
    unsigned unit = 0;
    for (; unit < 3 && time % 1000 == 0; unit++)
        time /= 1000;
    fprintf(stream, " %" PRId64 "%s", time, units[unit]);
}

static void write_value(const step *one, size_t index, unsigned whole, FILE *stream) {
    unsigned word = one->words[index];
    unsigned mask = one->masks ? one->masks[index] & whole : whole;
    if (mask == 0)
        fputs(" ??", stream);
    else if (one->kind == STEP_EXPECT_COM && word == NO_ROW)
        fputs(" -", stream);
    else if (one->kind == STEP_EXPECT_COM)
        fprintf(stream, " %u", word);
    else if (mask == whole)
        fprintf(stream, " %02X", word);
    else
        fprintf(stream, " %02X/%02X", word, mask);
}

static bool same_value(const step *one, size_t a, size_t b) {
    return one->words[a] == one->words[b] && (!one->masks || one->masks[a] == one->masks[b]);
}

static void write_values(const step *one, const ssd13xx_chip *chip, FILE *stream) {
    unsigned whole = one->kind == STEP_STATUS ? 0xFF : (1U << chip->cell_bits) - 1;
    for (size_t i = 0; i < one->count;) {
        size_t run = 1;
        while (i + run < one->count && same_value(one, i, i + run))
            run++;
        write_value(one, i, whole, stream);
        if (run >= SHORTEST_RUN)
            fprintf(stream, "*%zu", run);
        i += run >= SHORTEST_RUN ? run : 1;
    }
}

static void write_glitch(const step *one, FILE *stream) {
    fputs("glitch", stream);
    for (unsigned pin = 0; pin < SSD13XX_PIN_COUNT; pin++)
        if (one->number >> pin & 1)
            fprintf(stream, " %s", ssd13xx_pin_name(pin));
}

/* All that comes before the step's values and time. */
static void write_head(const step *one, const ssd13xx_chip *chip, FILE *stream) {
    static const char *const plain[] = {[STEP_RESET] = "reset", [STEP_COMMAND] = "cmd",
                                        [STEP_DATA] = "data",   [STEP_WORDS] = "words",
                                        [STEP_READ] = "read",   [STEP_STATUS] = "status",
                                        [STEP_WAIT] = "wait",   [STEP_WAIT_READY] = "wait ready",
                                        [STEP_I2C] = "i2c"};
    switch (one->kind) {
    case STEP_WAIT_FRAMES:
        fprintf(stream, "wait %u frames", one->number);
        break;
    case STEP_EXPECT_RAM:
        fprintf(stream, "expect ram %s %u column %u:", chip->page_word, one->y, one->x);
        break;
    case STEP_EXPECT_PICTURE:
        fprintf(stream, "expect pixels x %u y %u:", one->x, one->y);
        break;
    case STEP_EXPECT_COM:
        fprintf(stream, "expect com %u:", one->x);
        break;
    case STEP_EXPECT_FINDING:
        fprintf(stream, "expect finding %s", one->text);
        break;
    case STEP_SHORT_BYTE:
    case STEP_RESET_WITHIN:
        fprintf(stream, "%s %u bits of", one->kind == STEP_SHORT_BYTE ? "short" : "reset after", one->number);
        break;
    case STEP_GLITCH:
        write_glitch(one, stream);
        break;
    case STEP_STRANGER:
        fprintf(stream, "stranger at %02X:", one->number);
        break;
    case STEP_STYLE:
        fprintf(stream, "style %s", bus_style_name((bus_style)one->number));
        break;
    default:
        fputs(plain[one->kind], stream);
    }
}

static void write_settings(const vector *vec, const ssd13xx_chip *chip, FILE *stream) {
    if (vec->feature)
        fprintf(stream, "feature \"%s\"\n", vec->feature);
    vector *plain = vector_new(vec->path, chip);
    if (vec->buses != plain->buses) {
        fputs("bus", stream);
        for (unsigned bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
            if (vec->buses >> bus & 1)
                fprintf(stream, " %s", ssd13xx_bus_of((ssd13xx_bus)bus)->name);
        fputc('\n', stream);
    }
    if (vec->panel != plain->panel)
        fprintf(stream, "panel %s\n", vec->panel->name);
    vector_free(plain);
    if (vec->needs_oscillator)
        fputs("clock internal\n", stream);
    if (vec->sa0)
        fputs("address 3D\n", stream);
}

void vector_write(const vector *vec, const ssd13xx_chip *chip, FILE *stream) {
    write_settings(vec, chip, stream);
    for (size_t i = 0; i < vec->step_count; i++) {
        const step *one = &vec->steps[i];
        write_head(one, chip, stream);
        write_values(one, chip, stream);
        if (one->kind == STEP_WAIT || one->kind == STEP_GLITCH || (one->kind == STEP_RESET && one->time))
            write_time(one->time, stream);
        fputs(one->kind == STEP_I2C && one->number ? " Sr\n" : "\n", stream);
    }
}

bool vector_save(const vector *vec, const ssd13xx_chip *chip, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    vector_write(vec, chip, file.stream);
    return new_file_commit(&file, err);
}
