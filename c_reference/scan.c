/* What each row period puts on the COM and SEG pins (SSD1306 tables 10-1 to 10-3). */
#include "internal.h"

/* The COM pads are in two banks, one on each side of the die. Solomon numbers them bank by bank; Sino Wealth
 * gives one bank the even numbers. */
static unsigned bank_by_bank(const ssd13xx_chip *chip, unsigned alternating) {
    return alternating / 2 + chip->rows / 2 * (alternating % 2);
}

static unsigned alternately(const ssd13xx_chip *chip, unsigned by_bank) {
    unsigned half = chip->rows / 2;
    return by_bank % half * 2 + by_bank / half;
}

unsigned ssd13xx_pin_of_position(const ssd13xx_chip *chip, unsigned position, bool alternate, bool swap) {
    unsigned pad = alternate ? bank_by_bank(chip, position) : position;
    if (swap) {
        pad = (pad + chip->rows / 2) % chip->rows;
    }
    return chip->traits->numbers_com_pins_alternately ? alternately(chip, pad) : pad;
}

static unsigned position_of_pin(const ssd13xx *model, unsigned pin) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned pad = chip->traits->numbers_com_pins_alternately ? bank_by_bank(chip, pin) : pin;
    if (model->reg[SSD13XX_REG_COM_SWAP]) {
        pad = (pad + chip->rows / 2) % chip->rows;
    }
    return model->reg[SSD13XX_REG_COM_ALTERNATE] ? alternately(chip, pad) : pad;
}

/* A reversed scan mirrors rows and positions about this sum. */
static unsigned mirror_sum(const ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned last = chip->traits->mirrors_all_rows ? chip->rows - 1 : model->reg[SSD13XX_REG_MUX];
    return last + model->reg[SSD13XX_REG_OFFSET] + 2 * chip->rows;
}

unsigned ssd13xx_row_on_pin(const ssd13xx *model, unsigned pin) {
    unsigned position = position_of_pin(model, pin);
    unsigned row = model->reg[SSD13XX_REG_COM_REVERSE] ? mirror_sum(model) - position
                                                       : position + model->reg[SSD13XX_REG_OFFSET];
    return row % model->config.chip->rows;
}

static unsigned pin_of_row(const ssd13xx *model, unsigned row) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned position = model->reg[SSD13XX_REG_COM_REVERSE]
                            ? mirror_sum(model) - row
                            : row + 2 * chip->rows - model->reg[SSD13XX_REG_OFFSET];
    return ssd13xx_pin_of_position(chip, position % chip->rows, model->reg[SSD13XX_REG_COM_ALTERNATE],
                                   model->reg[SSD13XX_REG_COM_SWAP]);
}

ssd13xx_trust ssd13xx_com_trust(const ssd13xx *model) {
    const uint8_t *trust = model->reg_trust;
    return weaker(
        weaker(weaker(trust[SSD13XX_REG_MUX], trust[SSD13XX_REG_OFFSET]), trust[SSD13XX_REG_DISPLAY_ON]),
        weaker(trust[SSD13XX_REG_COM_REVERSE],
               weaker(trust[SSD13XX_REG_COM_ALTERNATE], trust[SSD13XX_REG_COM_SWAP])));
}

/* SSD1315 1.4.2 has rows 0 to 31 fill a whole panel, and is silent on a picture that is moved or cut short.
 */
static ssd13xx_trust zoom_trust(const ssd13xx *model) {
    const uint8_t *reg = model->reg;
    if (!reg[SSD13XX_REG_COM_ALTERNATE]) {
        return SSD13XX_UNKNOWN;
    }
    bool is_moved = reg[SSD13XX_REG_START_LINE] || reg[SSD13XX_REG_OFFSET] || reg[SSD13XX_REG_SCROLL_ACTIVE];
    return is_moved || reg[SSD13XX_REG_MUX] + 1U != model->config.chip->rows ? SSD13XX_FIELD : SSD13XX_STATED;
}

unsigned ssd13xx_ram_row(const ssd13xx *model, unsigned row, ssd13xx_trust *trust) {
    *trust = weaker(model->reg_trust[SSD13XX_REG_START_LINE], model->reg_trust[SSD13XX_REG_ZOOM]);
    if (model->reg[SSD13XX_REG_ZOOM]) {
        *trust = weaker(*trust, zoom_trust(model));
        row /= 2;
    }
    return (ssd13xx_scrolled_row(model, row, trust) + model->reg[SSD13XX_REG_START_LINE]) %
           model->config.chip->rows;
}

void ssd13xx_row_of(const ssd13xx *model, unsigned row, ssd13xx_row *out) {
    const ssd13xx_chip *chip = model->config.chip;
    ssd13xx_trust row_trust = SSD13XX_UNKNOWN;
    out->com = pin_of_row(model, row);
    out->com_trust = ssd13xx_com_trust(model);
    out->ram_row = ssd13xx_ram_row(model, row, &row_trust);
    ssd13xx_segment segments[SSD13XX_MAX_SEGMENTS];
    unsigned count = chip->segments;
    chip->traits->segments(model, (ssd13xx_span){out->ram_row, 0, count, row_trust}, segments);
    for (unsigned i = 0; i < count; i++) {
        out->width[i] = segments[i].width;
        out->trust[i] = segments[i].trust;
        out->cell[i] = segments[i].cell;
    }
}

bool ssd13xx_reg_drives_outputs(const ssd13xx_chip *chip, ssd13xx_reg reg) {
    if (reg == SSD13XX_REG_SEGMENT_REMAP) {
        return chip->colour;
    }
    return (reg > SSD13XX_REG_SEGMENT_REMAP && reg < SSD13XX_REG_CONTRAST) || reg == SSD13XX_REG_ZOOM ||
           reg == SSD13XX_REG_FADE;
}
