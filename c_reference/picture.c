/* What the glass shows, given how it is wired to the COM and SEG pins. */
#include "internal.h"

ssd13xx_pixel ssd13xx_pixel_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y) {
    const ssd13xx_chip *chip = model->config.chip;
    if (!model->reg[SSD13XX_REG_DISPLAY_ON]) {
        return (ssd13xx_pixel){.trust = model->reg_trust[SSD13XX_REG_DISPLAY_ON]};
    }
    /* Common modules are upright with both remaps set, so the glass runs against both sets of pins. */
    unsigned pin = ssd13xx_pin_of_position(chip, panel->height - 1 - y, panel->alternate, false);
    unsigned segment = chip->columns - 1 - panel->first_column - x;
    unsigned row = ssd13xx_row_on_pin(model, pin);
    ssd13xx_trust com_trust = ssd13xx_com_trust(model);
    if (row > model->reg[SSD13XX_REG_MUX]) {
        return (ssd13xx_pixel){.trust = (uint8_t)com_trust};
    }
    ssd13xx_trust trust = SSD13XX_UNKNOWN;
    unsigned ram_row = ssd13xx_ram_row(model, row, &trust);
    bool lit = ssd13xx_segment_lit(model, ram_row, segment, &trust);
    trust = weaker(trust, com_trust);
    lit = lit && trust != SSD13XX_UNKNOWN;
    uint8_t level = lit ? 255 : 0;
    return (ssd13xx_pixel){level,          level, level,
                           (uint8_t)trust, lit,   (uint16_t)(ram_row / 8 * chip->columns + segment)};
}

void ssd13xx_picture(const ssd13xx *model, const ssd13xx_panel *panel, ssd13xx_pixel *pixels) {
    for (unsigned y = 0; y < panel->height; y++) {
        for (unsigned x = 0; x < panel->width; x++) {
            *pixels++ = ssd13xx_pixel_at(model, panel, x, y);
        }
    }
}
