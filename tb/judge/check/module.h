/* What the user has said about the module round the chip, and where its glass lies in RAM. */
#ifndef OLEDCHECK_JUDGE_CHECK_MODULE_H
#define OLEDCHECK_JUDGE_CHECK_MODULE_H

#include "ssd13xx.h"

typedef enum { SUPPLY_UNKNOWN, SUPPLY_CHARGE_PUMP, SUPPLY_EXTERNAL } module_supply;

typedef struct {
    const ssd13xx_panel *panel; /* or NULL */
    bool is_wiring_guessed;     /* the panel is in no table, so only its size is known */
    bool is_chip_guessed;       /* from the traffic */
    module_supply supply;
    int rotation; /* how it is mounted: 0 or 180, or -1 if not given */
} module_facts;

static inline const ssd13xx_panel *module_panel(const module_facts *module, const ssd13xx_chip *chip) {
    return module->panel ? module->panel : chip->default_panel;
}

/* A chip with spare columns on both sides of a glass as wide as this chip's RAM, or NULL. */
static inline const ssd13xx_chip *wider_relative(const ssd13xx_chip *chip) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *other = ssd13xx_chip_at(i);
        if (other->columns > chip->columns && other->default_panel->width == chip->columns)
            return other;
    }
    return NULL;
}

/* The first column of `ram` that the panel shows. */
static inline unsigned panel_first_segment(const ssd13xx_panel *panel, const ssd13xx_chip *chip) {
    return chip->upright_is_remapped ? chip->columns - panel->first_column - panel->width
                                     : panel->first_column;
}

/* The same as a host addresses it, under the present remap. */
static inline unsigned panel_first_address(const ssd13xx_panel *panel, const ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned segment = panel_first_segment(panel, chip);
    return model->reg[SSD13XX_REG_SEGMENT_REMAP] ? chip->columns - segment - panel->width : segment;
}

#endif
