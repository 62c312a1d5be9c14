/* The statements that become steps. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/vector/image.h"
#include "source/vector/parser.h"

static const value_form BYTES = {.max = 0xFF};

static bool add_values(vector_parser *p, step_kind kind, value_form form) {
    return take_values(p->at, form, &p->pending) && add_step(p, kind);
}

static value_form cell_form(const vector_parser *p) {
    return (value_form){.max = (1U << p->chip->cell_bits) - 1, .compared = true};
}

/* ---- Transfers ---- */

static bool parse_cmd(vector_parser *p) {
    return add_values(p, STEP_COMMAND, BYTES);
}

static bool parse_data(vector_parser *p) {
    return add_values(p, STEP_DATA, BYTES);
}

static bool parse_words(vector_parser *p) {
    return add_values(p, STEP_WORDS, (value_form){.max = 0xFFFF});
}

static bool parse_read(vector_parser *p) {
    return add_values(p, STEP_READ, cell_form(p));
}

static bool parse_status(vector_parser *p) {
    return add_values(p, STEP_STATUS, (value_form){.max = 0xFF, .compared = true});
}

static bool take_image(vector_parser *p, image *picture) {
    char *path = take_path(p);
    error cause;
    bool ok = path && (image_load(picture, path, p->chip, &cause) || REFUSE(p->at, "%s", cause.text));
    free(path);
    return ok;
}

static bool parse_image(vector_parser *p) {
    image picture;
    if (!take_image(p, &picture))
        return false;
    p->pending.words = image_bytes(&picture, p->chip, &p->pending.count);
    return add_step(p, STEP_DATA);
}

static bool parse_wait(vector_parser *p) {
    if (take_if(p->at, "ready"))
        return add_step(p, STEP_WAIT_READY);
    if (take_last_if(p->at, "frames") || take_last_if(p->at, "frame"))
        return take_number(p->at, "the count of frames", 1, MAX_WAIT_FRAMES, &p->pending.number) &&
               add_step(p, STEP_WAIT_FRAMES);
    return take_time(p->at, "a wait such as '10ms', '3 frames' or 'ready'", &p->pending.time) &&
           add_step(p, STEP_WAIT);
}

/* ---- Resets, faults and styles ---- */

/* "3 bits of A5" */
static bool add_part_of_byte(vector_parser *p, step_kind kind) {
    if (!take_number(p->at, "the count of bits", 1, 7, &p->pending.number))
        return false;
    if (!(take_if(p->at, "bits") || take_if(p->at, "bit")) || !take_if(p->at, "of"))
        return REFUSE(p->at, "part of a byte is written like '3 bits of A5'");
    unsigned byte;
    if (!take_byte(p->at, &byte))
        return false;
    uint16_t *word = APPEND(p->pending.words, p->pending.count);
    *word = (uint16_t)byte;
    return add_step(p, kind);
}

static bool take_pulse(vector_parser *p) {
    return take_time(p->at, "a pulse length such as '5us'", &p->pending.time) &&
           (p->pending.time > 0 || REFUSE(p->at, "a pulse must be longer than 0"));
}

static bool parse_reset(vector_parser *p) {
    if (take_if(p->at, "after"))
        return add_part_of_byte(p, STEP_RESET_WITHIN);
    return (!has_more(p->at) || take_pulse(p)) && add_step(p, STEP_RESET);
}

static bool parse_short(vector_parser *p) {
    return add_part_of_byte(p, STEP_SHORT_BYTE);
}

static const char *pin_name(const vector_parser *p, unsigned index) {
    (void)p;
    return ssd13xx_pin_name(index);
}

static bool parse_glitch(vector_parser *p) {
    do {
        unsigned pin;
        if (!take_choice(p, "pin", pin_name, SSD13XX_PIN_COUNT, &pin))
            return false;
        p->pending.number |= 1U << pin;
    } while (has_more(p->at) && !strchr("0123456789.-", *p->at->rest));
    return take_pulse(p) && add_step(p, STEP_GLITCH);
}

static bool parse_stranger(vector_parser *p) {
    if (!take_if(p->at, "at"))
        return REFUSE(p->at, "a stranger's traffic is written like 'stranger at 50: 00 AE'");
    if (!take_byte(p->at, &p->pending.number))
        return false;
    if (p->pending.number > 0x7F)
        return REFUSE(p->at, "%02X is not a 7-bit I2C address", p->pending.number);
    return add_values(p, STEP_STRANGER, BYTES);
}

static bool parse_i2c(vector_parser *p) {
    p->pending.number = take_last_if(p->at, "sr");
    return add_values(p, STEP_I2C, BYTES);
}

static const char *style_name(const vector_parser *p, unsigned index) {
    (void)p;
    return bus_style_name((bus_style)index);
}

static bool parse_style(vector_parser *p) {
    do {
        if (!take_choice(p, "style", style_name, STYLE_COUNT, &p->pending.number) || !add_step(p, STEP_STYLE))
            return false;
    } while (has_more(p->at));
    return true;
}

/* ---- Expectations ---- */

static bool take_place(vector_parser *p, const char *label, unsigned size, unsigned *place) {
    take_if(p->at, label);
    return take_number(p->at, label, 0, size - 1, place);
}

/* The values of one page, row or run of pins, `width` long, from `x` on. */
static bool add_span(vector_parser *p, step_kind kind, value_form form, unsigned width) {
    if (!take_values(p->at, form, &p->pending))
        return false;
    if (p->pending.x + p->pending.count > width)
        return REFUSE(p->at, "%zu values from %u run past the last place, %u", p->pending.count, p->pending.x,
                      width - 1);
    return add_step(p, kind);
}

static bool parse_expect_ram(vector_parser *p) {
    return take_place(p, p->chip->page_word, p->chip->pages, &p->pending.y) &&
           take_place(p, "column", p->chip->columns, &p->pending.x) &&
           add_span(p, STEP_EXPECT_RAM, cell_form(p), p->chip->columns);
}

static bool parse_expect_pixels(vector_parser *p) {
    const ssd13xx_panel *panel = p->vec->panel;
    value_form form = {.max = (1U << p->chip->pixel_bits) - 1, .compared = true};
    return take_place(p, "x", panel->width, &p->pending.x) &&
           take_place(p, "y", panel->height, &p->pending.y) &&
           add_span(p, STEP_EXPECT_PICTURE, form, panel->width);
}

static bool parse_expect_picture(vector_parser *p) {
    image picture;
    if (!take_image(p, &picture))
        return false;
    const ssd13xx_panel *panel = p->vec->panel;
    if (picture.width != panel->width || picture.height != panel->height)
        return REFUSE(p->at, "the picture is %ux%u, but the panel is %s", picture.width, picture.height,
                      panel->name);
    step *row = &p->pending;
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

static bool parse_expect_com(vector_parser *p) {
    value_form form = {.max = p->chip->rows - 1, .compared = true, .rows = true};
    return take_place(p, "pin", p->chip->rows, &p->pending.x) &&
           add_span(p, STEP_EXPECT_COM, form, p->chip->rows);
}

static const char *rule_name(const vector_parser *p, unsigned index) {
    (void)p;
    return ssd13xx_rule_exists((ssd13xx_rule)index) ? ssd13xx_rule_of((ssd13xx_rule)index).name : NULL;
}

static bool parse_expect_finding(vector_parser *p) {
    if (!take_choice(p, "rule", rule_name, SSD13XX_RULE_COUNT, &p->pending.number) ||
        !add_step(p, STEP_EXPECT_FINDING))
        return false;
    p->vec->steps[p->vec->step_count - 1].text = copy_text(rule_name(p, p->pending.number));
    return true;
}

static const keyword EXPECTATIONS[] = {{"ram", parse_expect_ram},
                                       {"pixels", parse_expect_pixels},
                                       {"picture", parse_expect_picture},
                                       {"com", parse_expect_com},
                                       {"finding", parse_expect_finding}};

static const char *expectation_name(const vector_parser *p, unsigned index) {
    (void)p;
    return EXPECTATIONS[index].word;
}

static bool parse_expect(vector_parser *p) {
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
