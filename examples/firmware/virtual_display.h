/* What the firmware examples share: a start-up sequence, something to draw, and a look at the outcome. */
#ifndef VIRTUAL_DISPLAY_H
#define VIRTUAL_DISPLAY_H

#include <stdio.h>

#include "ssd13xx.h"

/* Charge pump on, upright, display on, then the pointer to page 0, column 0. */
static const uint8_t start_up[] = {0x8D, 0x14, 0xA1, 0xC8, 0xAF, 0xB0, 0x00, 0x10};
static const uint8_t letter_f[] = {0x7F, 0x09, 0x09, 0x09, 0x01};

/* Prints the top left corner of the glass and every finding. Returns the program's exit status. */
static inline int show(const ssd13xx *oled) {
    const ssd13xx_panel *glass = ssd13xx_find_panel(oled->config.chip, "128x64");
    for (unsigned y = 0; y < 8; y++) {
        for (unsigned x = 0; x < 8; x++) {
            ssd13xx_pixel pixel = ssd13xx_pixel_at(oled, glass, x, y);
            putchar(pixel.trust == SSD13XX_UNKNOWN ? '?' : ".#"[pixel.value]);
        }
        putchar('\n');
    }
    for (ssd13xx_rule rule = 0; ssd13xx_next_finding(oled, &rule); rule++)
        printf("%s: %s\n", ssd13xx_rule_of(rule).name, oled->findings[rule].message);
    return ssd13xx_count_findings(oled, SSD13XX_ERROR) ? 1 : 0;
}

#endif
