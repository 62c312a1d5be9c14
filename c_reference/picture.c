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
    return !model->config.chip->upright_is_remapped;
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

/* `count` pixels of line `y`, from `x` on. */
static void fill(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y, unsigned count,
                 ssd13xx_pixel *out) {
    const ssd13xx_chip *chip = model->config.chip;
    glass_line line = line_at(model, panel, y);
    if (!line.is_driven) {
        for (unsigned i = 0; i < count; i++) {
            out[i] = (ssd13xx_pixel){.trust = (uint8_t)line.com_trust};
        }
        return;
    }
    bool is_along = runs_along(model);
    unsigned column = panel->first_column + x;
    ssd13xx_span pins = {line.ram_row, is_along ? column : chip->columns - column - count, count,
                         line.row_trust};
    ssd13xx_pixel by_pin[SSD13XX_MAX_COLUMNS];
    chip->traits->pixels(model, pins, by_pin);
    for (unsigned i = 0; i < count; i++) {
        out[i] = by_pin[is_along ? i : count - 1 - i];
        out[i].trust = (uint8_t)weaker(out[i].trust, line.com_trust);
        if (out[i].trust == SSD13XX_UNKNOWN) {
            out[i] = (ssd13xx_pixel){.cell = out[i].cell};
        }
    }
}

ssd13xx_pixel ssd13xx_pixel_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y) {
    ssd13xx_pixel pixel = {0};
    if (x < panel->width && y < panel->height) {
        fill(model, panel, x, y, 1, &pixel);
    }
    return pixel;
}

void ssd13xx_picture_line(const ssd13xx *model, const ssd13xx_panel *panel, unsigned y,
                          ssd13xx_pixel *pixels) {
    if (y < panel->height) {
        fill(model, panel, 0, y, panel->width, pixels);
    }
}

void ssd13xx_picture(const ssd13xx *model, const ssd13xx_panel *panel, ssd13xx_pixel *pixels) {
    for (unsigned y = 0; y < panel->height; y++) {
        ssd13xx_picture_line(model, panel, y, pixels + (size_t)y * panel->width);
    }
}
