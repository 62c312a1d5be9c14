#include "source/vector/expect.h"

#include <stdarg.h>
#include <string.h>

/* What the model has at one place. */
typedef struct {
    unsigned value;
    bool known;
} observation;

static bool PRINTF_LIKE(2, 3) unmet(expectations *expect, const char *format, ...) {
    const step *one = expect->step;
    const char *file = one->file ? one->file : expect->vec->path;
    const char *slash = strrchr(file, '/');
    int used = snprintf(expect->failure, sizeof expect->failure, "%.200s:%ld: ", slash ? slash + 1 : file,
                        one->line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(expect->failure + used, sizeof expect->failure - (size_t)used, format, arguments);
    va_end(arguments);
    return false;
}

static observation observe_com(const ssd13xx *model, unsigned pin) {
    ssd13xx_frame frame = ssd13xx_frame_of(model);
    bool known = frame.trust != SSD13XX_UNKNOWN;
    for (unsigned i = 0; i < frame.rows; i++) {
        ssd13xx_row row;
        ssd13xx_row_of(model, i, &row);
        known = known && row.com_trust != SSD13XX_UNKNOWN;
        if (row.com == pin)
            return (observation){row.ram_row, known};
    }
    return (observation){NO_ROW, known};
}

static observation observe(const expectations *expect, const ssd13xx *model, unsigned x) {
    const step *one = expect->step;
    if (one->kind == STEP_EXPECT_COM)
        return observe_com(model, x);
    if (one->kind == STEP_EXPECT_PICTURE) {
        ssd13xx_pixel pixel = ssd13xx_pixel_at(model, expect->vec->panel, x, one->y);
        return (observation){pixel.value, pixel.trust != SSD13XX_UNKNOWN};
    }
    unsigned cell = one->y * model->config.chip->columns + x;
    return (observation){model->ram[cell], model->ram_trust[cell] != SSD13XX_UNKNOWN};
}

typedef struct {
    char text[48];
} phrase;

static phrase place_text(const step *one, size_t index, const ssd13xx_chip *chip) {
    phrase place;
    size_t x = one->x + index;
    if (one->kind == STEP_EXPECT_RAM)
        snprintf(place.text, sizeof place.text, "%s %u, column %zu", chip->page_word, one->y, x);
    else if (one->kind == STEP_EXPECT_PICTURE)
        snprintf(place.text, sizeof place.text, "pixel x %zu, y %u", x, one->y);
    else if (one->kind == STEP_EXPECT_COM)
        snprintf(place.text, sizeof place.text, "COM%zu", x);
    else
        snprintf(place.text, sizeof place.text, "%s %zu", one->kind == STEP_READ ? "read" : "status",
                 index + 1);
    return place;
}

static phrase value_text(const step *one, unsigned value, unsigned mask, bool is_wide) {
    phrase shown = {"no row"};
    int digits = is_wide ? 4 : 2;
    bool whole = mask == 0xFFFF || (!is_wide && (mask == 0xFF || mask == 0x1FF));
    if (one->kind != STEP_EXPECT_COM && whole)
        snprintf(shown.text, sizeof shown.text, "%0*X", digits, value);
    else if (one->kind != STEP_EXPECT_COM)
        snprintf(shown.text, sizeof shown.text, "%0*X/%0*X", digits, value & mask, digits, mask);
    else if (value != NO_ROW)
        snprintf(shown.text, sizeof shown.text, "RAM row %u", value);
    return shown;
}

static bool compare(expectations *expect, size_t index, unsigned mask, observation seen, bool is_wide) {
    const step *one = expect->step;
    expect->checked++;
    if (seen.known && ((seen.value ^ one->words[index]) & mask) == 0)
        return true;
    phrase place = place_text(one, index, expect->vec->chip);
    phrase wanted = value_text(one, one->words[index], mask, is_wide);
    if (!seen.known)
        return unmet(expect, "%s is unknown to the model (never written, or not defined), expected %s",
                     place.text, wanted.text);
    return unmet(expect, "%s has %s, expected %s", place.text,
                 value_text(one, seen.value, mask, is_wide).text, wanted.text);
}

static bool expect_span(expectations *expect, const ssd13xx *model) {
    const step *one = expect->step;
    for (unsigned i = 0; i < one->count; i++)
        if (one->masks[i] && !compare(expect, i, one->masks[i], observe(expect, model, one->x + i),
                                      model->config.chip->cell_bits > 8))
            return false;
    return true;
}

static bool expect_finding(expectations *expect, const ssd13xx *model) {
    unsigned rule = expect->step->number;
    uint64_t breaches = model->findings[rule].count;
    expect->checked++;
    if (breaches <= expect->excused[rule])
        return unmet(expect, "expected a %sfinding of %s, but there was none", breaches ? "further " : "",
                     expect->step->text);
    expect->excused[rule] = breaches;
    return true;
}

static bool awaits_read(const expectations *expect) {
    const step *one = expect->step;
    return one && (one->kind == STEP_READ || one->kind == STEP_STATUS) && expect->reads_done < one->count;
}

bool expect_step(expectations *expect, const step *next, const ssd13xx *model) {
    if (awaits_read(expect))
        return unmet(expect, "the chip answered only %zu of %zu reads", expect->reads_done,
                     expect->step->count);
    expect->step = next;
    expect->reads_done = 0;
    expect->bus_mask = (1U << ssd13xx_bus_of(model->config.bus)->width) - 1;
    switch (next->kind) {
    case STEP_EXPECT_RAM:
    case STEP_EXPECT_PICTURE:
    case STEP_EXPECT_COM:
        return expect_span(expect, model);
    case STEP_EXPECT_FINDING:
        return expect_finding(expect, model);
    default:
        return true;
    }
}

bool expect_read(expectations *expect, const ssd13xx_event *read) {
    if (!awaits_read(expect))
        return true;
    size_t index = expect->reads_done++;
    unsigned mask = expect->step->masks ? expect->step->masks[index] & expect->bus_mask : 0;
    observation seen = {read->value, read->trust != SSD13XX_UNKNOWN && (mask & ~read->mask) == 0};
    return mask == 0 || compare(expect, index, mask, seen, expect->bus_mask == 0xFFFF);
}
