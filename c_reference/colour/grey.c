/* From a pixel in RAM to the pulses of its three segments, and to its colour (SSD1331 7.6, 7.7). */
#include "internal.h"

enum { COLOUR_A, COLOUR_B, COLOUR_C, TOP_LEVEL = 63, WIDEST_PULSE = 125 };
enum { MODE_NORMAL, MODE_ALL_ON, MODE_ALL_OFF, MODE_INVERSE };

/* B8h: an even level is the mean of its neighbours, rounded down. */
static unsigned pulse_width(const ssd13xx *model, unsigned level, ssd13xx_trust *trust) {
    const uint8_t *odd = &model->reg[SSD13XX_REG_GREY];
    if (level == 0) {
        return 0;
    }
    *trust = weaker(*trust, model->reg_trust[SSD13XX_REG_GREY]);
    return ((unsigned)odd[(level - 1) / 2] + odd[level / 2]) / 2;
}

unsigned ssd13xx_grey_drive_clocks(const ssd13xx *model, ssd13xx_trust *trust) {
    unsigned width = pulse_width(model, TOP_LEVEL, trust);
    return width ? width : 1;
}

/* `trust` is that of the pixel. */
static inline ssd13xx_segment segment_of(const ssd13xx *model, unsigned cell, unsigned colour,
                                         ssd13xx_trust trust) {
    unsigned pixel = model->ram[cell];
    unsigned level = colour == COLOUR_A   ? (pixel & 31) << 1
                     : colour == COLOUR_B ? pixel >> 5 & 63
                                          : pixel >> 11 << 1;
    unsigned mode = model->reg[SSD13XX_REG_DISPLAY_MODE];
    if (mode == MODE_ALL_ON || mode == MODE_ALL_OFF) {
        level = mode == MODE_ALL_ON ? TOP_LEVEL : 0;
        trust = SSD13XX_STATED;
    } else if (mode == MODE_INVERSE) {
        /* 9.1.9 swaps levels, which takes a 5-bit colour to an odd one that it cannot otherwise have. */
        level = TOP_LEVEL - level;
        trust = weaker(trust, colour == COLOUR_B ? SSD13XX_STATED : SSD13XX_FIELD);
    }
    trust = weaker(trust, model->reg_trust[SSD13XX_REG_DISPLAY_MODE]);
    unsigned width = pulse_width(model, level, &trust);
    return (ssd13xx_segment){(uint8_t)width, (uint8_t)level, (uint8_t)trust, (uint16_t)cell};
}

/* The span is of whole columns, three pins each. */
void ssd13xx_grey_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *restrict out) {
    unsigned columns = model->config.chip->columns;
    unsigned pin_of_a = model->reg[SSD13XX_REG_COLOUR_REVERSE] ? COLOUR_C : COLOUR_A;
    ssd13xx_trust row_trust = weaker(pins.trust, weaker(model->reg_trust[SSD13XX_REG_SEGMENT_REMAP],
                                                        model->reg_trust[SSD13XX_REG_COLOUR_REVERSE]));
    for (unsigned i = 0, column = pins.first / 3; i < pins.count; i += 3, column++, out += 3) {
        unsigned cell =
            pins.ram_row * columns + (model->reg[SSD13XX_REG_SEGMENT_REMAP] ? columns - 1 - column : column);
        ssd13xx_trust trust = weaker(row_trust, model->ram_trust[cell]);
        out[pin_of_a] = segment_of(model, cell, COLOUR_A, trust);
        out[COLOUR_B] = segment_of(model, cell, COLOUR_B, trust);
        out[COLOUR_C - pin_of_a] = segment_of(model, cell, COLOUR_C, trust);
    }
}

/* The contrast times the master current. */
static unsigned current_of(const ssd13xx *model, unsigned colour) {
    unsigned reg = (model->reg[SSD13XX_REG_DIM] ? SSD13XX_REG_DIM_CONTRAST_A : SSD13XX_REG_CONTRAST) + colour;
    if (model->reg_trust[reg] == SSD13XX_UNKNOWN) {
        reg = SSD13XX_REG_CONTRAST + colour;
    }
    return model->reg[reg] * (model->reg[SSD13XX_REG_MASTER_CURRENT] + 1U);
}

/* What carries any charge is not black. */
static uint8_t brightness(unsigned width, unsigned current) {
    unsigned charge = (width < WIDEST_PULSE ? width : WIDEST_PULSE) * current;
    unsigned level = (charge + WIDEST_PULSE * 8) / (WIDEST_PULSE * 16);
    return (uint8_t)(level == 0 && charge > 0 ? 1 : level);
}

/* On common modules the SC pins are red, and the SA pins blue. */
void ssd13xx_colour_pixels(const ssd13xx *model, ssd13xx_span column_pins, ssd13xx_pixel *out) {
    const unsigned currents[] = {current_of(model, COLOUR_A), current_of(model, COLOUR_B),
                                 current_of(model, COLOUR_C)};
    ssd13xx_segment segments[SSD13XX_MAX_SEGMENTS];
    ssd13xx_span pins = {column_pins.ram_row, 3 * column_pins.first, 3 * column_pins.count,
                         column_pins.trust};
    ssd13xx_grey_segments(model, pins, segments);
    for (unsigned i = 0; i < pins.count; i += 3, out++) {
        const ssd13xx_segment *blue = &segments[i + COLOUR_A];
        const ssd13xx_segment *green = &segments[i + COLOUR_B];
        const ssd13xx_segment *red = &segments[i + COLOUR_C];
        out->red = brightness(red->width, currents[COLOUR_C]);
        out->green = brightness(green->width, currents[COLOUR_B]);
        out->blue = brightness(blue->width, currents[COLOUR_A]);
        out->trust = (uint8_t)weaker(weaker(red->trust, green->trust), blue->trust);
        out->value = (uint16_t)(red->level >> 1 << 11 | green->level << 5 | blue->level >> 1);
        out->cell = green->cell;
    }
}
