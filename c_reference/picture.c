/* What the glass shows, given how it is wired to the COM and SEG pins. */
#include "internal.h"

/* What the pixels of one line of the glass share. */
typedef struct {
    bool is_driven;
    unsigned ram_row;
    ssd13xx_trust com_trust, row_trust;
} glass_line;

/* Most modules are upright with both remaps set, so the glass runs against both sets of pins. */
static bool runs_along(const ssd13xx *model) {
    return model->config.chip->traits->is_upright_unmapped;
}

static glass_line line_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned y) {
    if (!model->reg[SSD13XX_REG_DISPLAY_ON]) {
        return (glass_line){.com_trust = model->reg_trust[SSD13XX_REG_DISPLAY_ON]};
    }
    unsigned position = runs_along(model) ? y : panel->height - 1 - y;
    unsigned pin = ssd13xx_pin_of_position(model->config.chip, position, panel->alternate, false);
    unsigned row = ssd13xx_row_on_pin(model, pin);
    glass_line line = {.is_driven = row <= model->reg[SSD13XX_REG_MUX],
                       .com_trust = ssd13xx_com_trust(model)};
    if (line.is_driven) {
        line.ram_row = ssd13xx_ram_row(model, row, &line.row_trust);
    }
    return line;
}

static inline ssd13xx_pixel pixel_in(const ssd13xx *model, const ssd13xx_panel *panel, glass_line line,
                                     unsigned x) {
    const ssd13xx_chip *chip = model->config.chip;
    if (!line.is_driven) {
        return (ssd13xx_pixel){.trust = (uint8_t)line.com_trust};
    }
    unsigned column = panel->first_column + x;
    unsigned column_pin = runs_along(model) ? column : chip->columns - 1 - column;
    ssd13xx_pixel pixel = chip->traits->pixel(model, line.ram_row, column_pin, line.row_trust);
    pixel.trust = (uint8_t)weaker(pixel.trust, line.com_trust);
    return pixel.trust == SSD13XX_UNKNOWN ? (ssd13xx_pixel){.cell = pixel.cell} : pixel;
}

ssd13xx_pixel ssd13xx_pixel_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y) {
    if (x >= panel->width || y >= panel->height) {
        return (ssd13xx_pixel){0};
    }
    return pixel_in(model, panel, line_at(model, panel, y), x);
}

void ssd13xx_picture(const ssd13xx *model, const ssd13xx_panel *panel, ssd13xx_pixel *pixels) {
    for (unsigned y = 0; y < panel->height; y++) {
        glass_line line = line_at(model, panel, y);
        for (unsigned x = 0; x < panel->width; x++) {
            *pixels++ = pixel_in(model, panel, line, x);
        }
    }
}
