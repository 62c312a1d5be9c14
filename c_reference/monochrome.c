/* Segments and pixels of the chips with a bit a pixel. */
#include "internal.h"

unsigned ssd13xx_fixed_drive_clocks(const ssd13xx *model, ssd13xx_trust *trust) {
    *trust = weaker(*trust, model->private_state.ceiling);
    return model->config.chip->traits->fixed_drive_clocks;
}

/* For a datasheet that gives the row period with D9h's reset value, and no clear rule for the others. */
unsigned ssd13xx_drive_clocks_stated_at_reset(const ssd13xx *model, ssd13xx_trust *trust) {
    enum { RESET_PHASE = 2 };
    if (model->reg[SSD13XX_REG_PHASE1] != RESET_PHASE || model->reg[SSD13XX_REG_PHASE2] != RESET_PHASE) {
        *trust = weaker(*trust, SSD13XX_FIELD);
    }
    return ssd13xx_fixed_drive_clocks(model, trust);
}

void ssd13xx_mono_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned first_cell = pins.ram_row / 8 * chip->columns + pins.first;
    unsigned width = chip->traits->fixed_drive_clocks;
    unsigned inverse = model->reg[SSD13XX_REG_INVERSE];
    unsigned all_on = model->reg[SSD13XX_REG_ENTIRE_ON];
    ssd13xx_trust trust = model->reg_trust[SSD13XX_REG_ENTIRE_ON];
    if (!all_on) {
        trust = weaker(weaker(trust, pins.trust), model->reg_trust[SSD13XX_REG_INVERSE]);
    }
    for (unsigned cell = first_cell; cell < first_cell + pins.count; cell++, out++) {
        unsigned level = ((model->ram[cell] >> pins.ram_row % 8 & 1) ^ inverse) | all_on;
        out->width = (uint8_t)(level * width);
        out->level = (uint8_t)level;
        out->trust = (uint8_t)(all_on ? trust : weaker(trust, model->ram_trust[cell]));
        out->cell = (uint16_t)cell;
    }
}

/* Lit is white, whatever the contrast, unless area colour shortens the pulse. */
void ssd13xx_mono_pixels(const ssd13xx *model, ssd13xx_span pins, ssd13xx_pixel *out) {
    const ssd13xx_traits *traits = model->config.chip->traits;
    ssd13xx_segment segments[SSD13XX_MAX_SEGMENTS];
    traits->segments(model, pins, segments);
    unsigned full = model->reg[SSD13XX_REG_AREA_COLOUR] ? traits->drive_clocks(model, &pins.trust) : 0;
    for (const ssd13xx_segment *segment = segments; segment < segments + pins.count; segment++, out++) {
        out->red = out->green = out->blue =
            (uint8_t)(full ? 255U * segment->width / full : 255U * segment->level);
        out->trust = segment->trust;
        out->value = segment->level;
        out->cell = segment->cell;
    }
}
