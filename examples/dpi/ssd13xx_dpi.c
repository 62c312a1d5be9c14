/* The C side of ssd13xx_display.sv. It is also valid C++, as which Verilator compiles it. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "ssd13xx.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NULL if there is no such chip, or it has no such bus. */
void *ssd13xx_dpi_open(const char *chip, const char *bus, unsigned char sa0) {
    static ssd13xx_config defaults;
    ssd13xx_config config = defaults;
    config.chip = ssd13xx_find_chip(chip);
    config.sa0 = sa0;
    if (!ssd13xx_find_bus(bus, &config.bus))
        return NULL;
    config.chip_on_pins = config.bus == SSD13XX_I2C; /* SDA comes back with the chip's own pull on it */
    ssd13xx *model = (ssd13xx *)malloc(sizeof *model);
    if (model && ssd13xx_init(model, &config))
        return model;
    free(model);
    return NULL;
}

void ssd13xx_dpi_close(void *handle) {
    free(handle);
}

/* Gives the model the levels, and returns what the chip drives: D, then its enable, then SDA's pull-down. */
unsigned ssd13xx_dpi_pins(void *handle, long long time_ps, unsigned levels) {
    ssd13xx *model = (ssd13xx *)handle;
    ssd13xx_pins(model, time_ps, levels);
    return model->drive.value | (unsigned)model->drive.reading << 16 | (unsigned)model->drive.sda_low << 17;
}

/* tACC in picoseconds; 0 on a serial bus. */
long long ssd13xx_dpi_access_time(void *handle) {
    return ((const ssd13xx *)handle)->timing[SSD13XX_TACC].limit;
}

/* The pixel as 0xRRGGBB; -1 if it is unknown or outside the usual glass. */
int ssd13xx_dpi_pixel(void *handle, unsigned x, unsigned y) {
    const ssd13xx *model = (const ssd13xx *)handle;
    const ssd13xx_panel *glass = model->config.chip->default_panel;
    if (x >= glass->width || y >= glass->height)
        return -1;
    ssd13xx_pixel pixel = ssd13xx_pixel_at(model, glass, x, y);
    return pixel.trust == SSD13XX_UNKNOWN ? -1 : pixel.red << 16 | pixel.green << 8 | pixel.blue;
}

/* Prints every finding, and returns how many rules were broken at the level of an error. */
unsigned ssd13xx_dpi_report(void *handle, const char *instance) {
    static const char *const severities[] = {"note", "warning", "error"};
    const ssd13xx *model = (const ssd13xx *)handle;
    for (ssd13xx_rule rule = (ssd13xx_rule)0; ssd13xx_next_finding(model, &rule);
         rule = (ssd13xx_rule)(rule + 1)) {
        ssd13xx_rule_info info = ssd13xx_rule_of(rule);
        const ssd13xx_finding *found = &model->findings[rule];
        printf("%s: %s[%s]: %.3f ns: %s (count %" PRIu64 ")\n", instance, severities[info.severity],
               info.name, (double)found->time / SSD13XX_NS, found->message, found->count);
    }
    return ssd13xx_count_findings(model, SSD13XX_ERROR);
}

#ifdef __cplusplus
}
#endif
