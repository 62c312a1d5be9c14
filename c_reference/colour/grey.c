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

ssd13xx_segment ssd13xx_grey_segment(const ssd13xx *model, unsigned ram_row, unsigned segment,
                                     ssd13xx_trust trust) {
    const uint8_t *reg = model->reg;
    unsigned columns = model->config.chip->columns;
    unsigned colour = reg[SSD13XX_REG_COLOUR_REVERSE] ? COLOUR_C - segment % 3 : segment % 3;
    unsigned cell =
        ram_row * columns + (reg[SSD13XX_REG_SEGMENT_REMAP] ? columns - 1 - segment / 3 : segment / 3);
    unsigned pixel = model->ram[cell];
    unsigned level = colour == COLOUR_A   ? (pixel & 31) << 1
                     : colour == COLOUR_B ? pixel >> 5 & 63
                                          : pixel >> 11 << 1;
    unsigned mode = reg[SSD13XX_REG_DISPLAY_MODE];
    trust =
        weaker(weaker(trust, model->ram_trust[cell]), weaker(model->reg_trust[SSD13XX_REG_SEGMENT_REMAP],
                                                             model->reg_trust[SSD13XX_REG_COLOUR_REVERSE]));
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

/* Charge: the pulse times the contrast times the master current. What carries any is not black. */
static uint8_t brightness(const ssd13xx *model, ssd13xx_segment segment, unsigned colour) {
    unsigned reg = (model->reg[SSD13XX_REG_DIM] ? SSD13XX_REG_DIM_CONTRAST_A : SSD13XX_REG_CONTRAST) + colour;
    if (model->reg_trust[reg] == SSD13XX_UNKNOWN) {
        reg = SSD13XX_REG_CONTRAST + colour;
    }
    unsigned width = segment.width < WIDEST_PULSE ? segment.width : WIDEST_PULSE;
    unsigned charge = width * model->reg[reg] * (model->reg[SSD13XX_REG_MASTER_CURRENT] + 1U);
    unsigned level = (charge + WIDEST_PULSE * 8) / (WIDEST_PULSE * 16);
    return (uint8_t)(level == 0 && charge > 0 ? 1 : level);
}

/* On common modules the SC pins are red, and the SA pins blue. */
ssd13xx_pixel ssd13xx_colour_pixel(const ssd13xx *model, unsigned ram_row, unsigned column_pin,
                                   ssd13xx_trust trust) {
    ssd13xx_segment blue = ssd13xx_grey_segment(model, ram_row, 3 * column_pin + COLOUR_A, trust);
    ssd13xx_segment green = ssd13xx_grey_segment(model, ram_row, 3 * column_pin + COLOUR_B, trust);
    ssd13xx_segment red = ssd13xx_grey_segment(model, ram_row, 3 * column_pin + COLOUR_C, trust);
    return (ssd13xx_pixel){.red = brightness(model, red, COLOUR_C),
                           .green = brightness(model, green, COLOUR_B),
                           .blue = brightness(model, blue, COLOUR_A),
                           .trust = (uint8_t)weaker(weaker(red.trust, green.trust), blue.trust),
                           .value = (uint16_t)(red.level >> 1 << 11 | green.level << 5 | blue.level >> 1),
                           .cell = green.cell};
}
