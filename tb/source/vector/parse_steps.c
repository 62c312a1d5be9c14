/* The statements that become steps. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/vector/image.h"
#include "source/vector/parser.h"

static const value_form BYTES = {.max = 0xFF};

static bool add_values(parser *p, step_kind kind, value_form form) {
    return take_values(p->at, form, &p->draft) && add_step(p, kind);
}

static value_form cell_form(const parser *p) {
    return (value_form){.max = p->chip->colour ? 0xFFFF : 0xFF, .compared = true};
}

/* ---- Transfers ---- */

static bool parse_cmd(parser *p) {
    return add_values(p, STEP_COMMAND, BYTES);
}

static bool parse_data(parser *p) {
    return add_values(p, STEP_DATA, BYTES);
}

static bool parse_words(parser *p) {
    return add_values(p, STEP_WORDS, (value_form){.max = 0xFFFF});
}

static bool parse_read(parser *p) {
    return add_values(p, STEP_READ, cell_form(p));
}

static bool parse_status(parser *p) {
    return add_values(p, STEP_STATUS, (value_form){.max = 0xFF, .compared = true});
}

static bool take_image(parser *p, image *picture) {
    char *path = take_path(p);
    error cause;
    bool ok = path && (image_load(picture, path, p->chip, &cause) || REFUSE(p->at, "%s", cause.text));
    free(path);
    return ok;
}

static bool parse_image(parser *p) {
    image picture;
    if (!take_image(p, &picture))
        return false;
    p->draft.words = image_bytes(&picture, p->chip, &p->draft.count);
    return add_step(p, STEP_DATA);
}

static bool parse_wait(parser *p) {
    if (take_if(p->at, "ready"))
        return add_step(p, STEP_WAIT_READY);
    if (take_last_if(p->at, "frames") || take_last_if(p->at, "frame"))
        return take_number(p->at, "the count of frames", 1, MAX_WAIT_FRAMES, &p->draft.number) &&
               add_step(p, STEP_WAIT_FRAMES);
    return take_time(p->at, "a wait such as '10ms', '3 frames' or 'ready'", &p->draft.time) &&
           add_step(p, STEP_WAIT);
}

/* ---- Resets, faults and styles ---- */

/* "3 bits of A5" */
static bool add_part_of_byte(parser *p, step_kind kind) {
    if (!take_number(p->at, "the count of bits", 1, 7, &p->draft.number))
        return false;
    if (!(take_if(p->at, "bits") || take_if(p->at, "bit")) || !take_if(p->at, "of"))
        return REFUSE(p->at, "part of a byte is written like '3 bits of A5'");
    unsigned byte;
    if (!take_byte(p->at, &byte))
        return false;
    uint16_t *word = APPEND(p->draft.words, p->draft.count);
    *word = (uint16_t)byte;
    return add_step(p, kind);
}

static bool take_pulse(parser *p) {
    return take_time(p->at, "a pulse length such as '5us'", &p->draft.time) &&
           (p->draft.time > 0 || REFUSE(p->at, "a pulse must be longer than 0"));
}

static bool parse_reset(parser *p) {
    if (take_if(p->at, "after"))
        return add_part_of_byte(p, STEP_RESET_WITHIN);
    return (!has_more(p->at) || take_pulse(p)) && add_step(p, STEP_RESET);
}

static bool parse_short(parser *p) {
    return add_part_of_byte(p, STEP_SHORT_BYTE);
}

static const char *pin_name(const parser *p, unsigned index) {
    (void)p;
    return ssd13xx_pin_name(index);
}

static bool parse_glitch(parser *p) {
    do {
        unsigned pin;
        if (!take_choice(p, "pin", pin_name, SSD13XX_PIN_COUNT, &pin))
            return false;
        p->draft.number |= 1U << pin;
    } while (has_more(p->at) && !strchr("0123456789.-", *p->at->rest));
    return take_pulse(p) && add_step(p, STEP_GLITCH);
}

static bool parse_stranger(parser *p) {
    if (!take_if(p->at, "at"))
        return REFUSE(p->at, "a stranger's traffic is written like 'stranger at 50: 00 AE'");
    if (!take_byte(p->at, &p->draft.number))
        return false;
    if (p->draft.number > 0x7F)
        return REFUSE(p->at, "%02X is not a 7-bit I2C address", p->draft.number);
    return add_values(p, STEP_STRANGER, BYTES);
}

static bool parse_i2c(parser *p) {
    p->draft.number = take_last_if(p->at, "sr");
    return add_values(p, STEP_I2C, BYTES);
}

static const char *style_name(const parser *p, unsigned index) {
    (void)p;
    return bus_style_name((bus_style)index);
}

static bool parse_style(parser *p) {
    do {
        if (!take_choice(p, "style", style_name, STYLE_COUNT, &p->draft.number) || !add_step(p, STEP_STYLE))
            return false;
    } while (has_more(p->at));
    return true;
}

/* ---- Expectations ---- */

static bool take_place(parser *p, const char *label, unsigned size, unsigned *place) {
    take_if(p->at, label);
    return take_number(p->at, label, 0, size - 1, place);
}

/* The values of one page, row or run of pins, `width` long, from `x` on. */
static bool add_span(parser *p, step_kind kind, value_form form, unsigned width) {
    if (!take_values(p->at, form, &p->draft))
        return false;
    if (p->draft.x + p->draft.count > width)
        return REFUSE(p->at, "%zu values from %u run past the last place, %u", p->draft.count, p->draft.x,
                      width - 1);
    return add_step(p, kind);
}

static bool parse_expect_ram(parser *p) {
    return take_place(p, p->chip->colour ? "row" : "page", p->chip->pages, &p->draft.y) &&
           take_place(p, "column", p->chip->columns, &p->draft.x) &&
           add_span(p, STEP_EXPECT_RAM, cell_form(p), p->chip->columns);
}

static bool parse_expect_pixels(parser *p) {
    const ssd13xx_panel *panel = p->vec->panel;
    value_form form = {.max = p->chip->colour ? 0xFFFF : 1, .compared = true};
    return take_place(p, "x", panel->width, &p->draft.x) && take_place(p, "y", panel->height, &p->draft.y) &&
           add_span(p, STEP_EXPECT_PICTURE, form, panel->width);
}

static bool parse_expect_picture(parser *p) {
    image picture;
    if (!take_image(p, &picture))
        return false;
    const ssd13xx_panel *panel = p->vec->panel;
    if (picture.width != panel->width || picture.height != panel->height)
        return REFUSE(p->at, "the picture is %ux%u, but the panel is %s", picture.width, picture.height,
                      panel->name);
    step *row = &p->draft;
    for (row->y = 0; row->y < picture.height; row->y++) {
        row->count = picture.width;
        row->words = allocate(row->count, sizeof *row->words);
        row->masks = allocate(row->count, sizeof *row->masks);
        for (size_t x = 0; x < row->count; x++) {
            row->words[x] = picture.pixels[row->y * row->count + x];
            row->masks[x] = (uint16_t)cell_form(p).max;
        }
        if (!add_step(p, STEP_EXPECT_PICTURE))
            return false;
    }
    return true;
}

static bool parse_expect_com(parser *p) {
    value_form form = {.max = p->chip->rows - 1, .compared = true, .rows = true};
    return take_place(p, "pin", p->chip->rows, &p->draft.x) &&
           add_span(p, STEP_EXPECT_COM, form, p->chip->rows);
}

static const char *rule_name(const parser *p, unsigned index) {
    (void)p;
    return ssd13xx_rule_of((ssd13xx_rule)index).name;
}

static bool parse_expect_finding(parser *p) {
    if (!take_choice(p, "rule", rule_name, SSD13XX_RULE_COUNT, &p->draft.number) ||
        !add_step(p, STEP_EXPECT_FINDING))
        return false;
    p->vec->steps[p->vec->step_count - 1].text = copy_text(rule_name(p, p->draft.number));
    return true;
}

static const keyword EXPECTATIONS[] = {{"ram", parse_expect_ram},
                                       {"pixels", parse_expect_pixels},
                                       {"picture", parse_expect_picture},
                                       {"com", parse_expect_com},
                                       {"finding", parse_expect_finding}};

static const char *expectation_name(const parser *p, unsigned index) {
    (void)p;
    return EXPECTATIONS[index].word;
}

static bool parse_expect(parser *p) {
    unsigned index;
    return take_choice(p, "expectation", expectation_name, COUNT_OF(EXPECTATIONS), &index) &&
           EXPECTATIONS[index].parse(p);
}

const keyword STEP_KEYWORDS[] = {
    {"cmd", parse_cmd},           {"data", parse_data},     {"words", parse_words},
    {"image", parse_image},       {"read", parse_read},     {"status", parse_status},
    {"wait", parse_wait},         {"reset", parse_reset},   {"short", parse_short},
    {"stranger", parse_stranger}, {"i2c", parse_i2c},       {"style", parse_style},
    {"glitch", parse_glitch},     {"expect", parse_expect}, {NULL, NULL}};
