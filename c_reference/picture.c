/* What the glass shows, given how it is wired to the COM and SEG pins. */
#include "internal.h"

ssd13xx_pixel ssd13xx_pixel_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y) {
    const ssd13xx_chip *chip = model->config.chip;
    if (x >= panel->width || y >= panel->height) {
        return (ssd13xx_pixel){0};
    }
    if (!model->reg[SSD13XX_REG_DISPLAY_ON]) {
        return (ssd13xx_pixel){.trust = model->reg_trust[SSD13XX_REG_DISPLAY_ON]};
    }
    /* Most modules are upright with both remaps set, so the glass runs against both sets of pins. */
    bool runs_along = chip->traits->is_upright_unmapped;
    unsigned pin =
        ssd13xx_pin_of_position(chip, runs_along ? y : panel->height - 1 - y, panel->alternate, false);
    unsigned column_pin = runs_along ? panel->first_column + x : chip->columns - 1 - panel->first_column - x;
    unsigned row = ssd13xx_row_on_pin(model, pin);
    ssd13xx_trust com_trust = ssd13xx_com_trust(model);
    if (row > model->reg[SSD13XX_REG_MUX]) {
        return (ssd13xx_pixel){.trust = (uint8_t)com_trust};
    }
    ssd13xx_trust trust = SSD13XX_UNKNOWN;
    unsigned ram_row = ssd13xx_ram_row(model, row, &trust);
    ssd13xx_pixel pixel = chip->traits->pixel(model, ram_row, column_pin, trust);
    pixel.trust = (uint8_t)weaker(pixel.trust, com_trust);
    return pixel.trust == SSD13XX_UNKNOWN ? (ssd13xx_pixel){.cell = pixel.cell} : pixel;
}

void ssd13xx_picture(const ssd13xx *model, const ssd13xx_panel *panel, ssd13xx_pixel *pixels) {
    for (unsigned y = 0; y < panel->height; y++) {
        for (unsigned x = 0; x < panel->width; x++) {
            *pixels++ = ssd13xx_pixel_at(model, panel, x, y);
        }
    }
}
