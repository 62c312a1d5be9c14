/* Segments and pixels of the chips with a bit a pixel. */
#include "internal.h"

unsigned ssd13xx_fixed_drive_clocks(const ssd13xx *model, ssd13xx_trust *trust) {
    *trust = weaker(*trust, model->private_state.ceiling);
    return model->config.chip->traits->fixed_drive_clocks;
}

ssd13xx_segment ssd13xx_mono_segment(const ssd13xx *model, unsigned ram_row, unsigned segment,
                                     ssd13xx_trust trust) {
    unsigned cell = ram_row / 8 * model->config.chip->columns + segment;
    bool is_lit = true;
    if (model->reg[SSD13XX_REG_ENTIRE_ON]) {
        trust = SSD13XX_STATED;
    } else {
        trust = weaker(weaker(trust, model->ram_trust[cell]), model->reg_trust[SSD13XX_REG_INVERSE]);
        is_lit = (model->ram[cell] >> ram_row % 8 & 1) != model->reg[SSD13XX_REG_INVERSE];
    }
    return (ssd13xx_segment){.width = (uint8_t)(is_lit ? model->config.chip->traits->fixed_drive_clocks : 0),
                             .level = is_lit,
                             .trust = (uint8_t)weaker(trust, model->reg_trust[SSD13XX_REG_ENTIRE_ON]),
                             .cell = (uint16_t)cell};
}

/* Lit is white, whatever the contrast, unless area colour shortens the pulse. */
ssd13xx_pixel ssd13xx_mono_pixel(const ssd13xx *model, unsigned ram_row, unsigned column_pin,
                                 ssd13xx_trust trust) {
    const ssd13xx_traits *traits = model->config.chip->traits;
    ssd13xx_segment segment = traits->segment(model, ram_row, column_pin, trust);
    unsigned full = model->reg[SSD13XX_REG_AREA_COLOUR] ? traits->drive_clocks(model, &trust) : segment.width;
    uint8_t level = (uint8_t)(segment.level ? 255U * segment.width / full : 0);
    return (ssd13xx_pixel){level, level, level, segment.trust, segment.level, segment.cell};
}
