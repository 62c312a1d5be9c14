/* A program in the manner of the first release's callers. It uses nothing newer than that release's headers,
 * so it must go on compiling as it stands, and printing the same. */
#include <stdio.h>
#include <string.h>

#include "ssd13xx.h"
#include "ssd13xx_coverage.h"

static ssd13xx oled;
static ssd13xx_observer seen;
static unsigned data_events, own_addresses;

static void listen(void *listener, const ssd13xx_event *event) {
    ssd13xx_observe(&seen, listener, event);
    data_events += event->kind == SSD13XX_ON_WRITE && event->flag;
    own_addresses += event->kind == SSD13XX_ON_ADDRESS && event->flag;
}

static void print_findings(void) {
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        ssd13xx_rule_info info = ssd13xx_rule_of(rule);
        if (strlen(info.name) == 0 || strlen(info.fix) == 0 || oled.findings[rule].count > 0)
            printf("%s %s\n", (int)rule < SSD13XX_PARAM_COUNT ? "timing" : "protocol", info.name);
    }
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        if (strlen(ssd13xx_param_of(param)->name) > 0 && oled.timing[param].verdict == SSD13XX_FAIL)
            printf("failed %s\n", ssd13xx_param_of(param)->name);
    }
}

static void print_registers(void) {
    uint8_t copy[SSD13XX_REG_COUNT];
    _Static_assert(sizeof copy == sizeof oled.reg, "a copy of the registers fits");
    _Static_assert(sizeof oled.findings == SSD13XX_RULE_COUNT * sizeof(ssd13xx_finding), "likewise");
    memcpy(copy, oled.reg, sizeof oled.reg);
    for (ssd13xx_reg reg = SSD13XX_NO_REG + 1; reg < SSD13XX_REG_COUNT; reg++) {
        if (strcmp(ssd13xx_reg_name(reg), "contrast") == 0)
            printf("contrast %u\n", copy[reg]);
    }
}

static void print_picture(void) {
    static ssd13xx_pixel pixels[SSD13XX_MAX_PIXELS];
    const ssd13xx_panel glass = {"custom", 64, 48, 0, true};
    ssd13xx_picture(&oled, &glass, pixels);
    printf("pixels %u %u\n", pixels[0].value, pixels[glass.width].value);
    ssd13xx_forget(&oled, (ssd13xx_window){0, 127, 0, 7});
    printf("forgotten %d\n", ssd13xx_pixel_at(&oled, &glass, 0, 0).trust == SSD13XX_UNKNOWN);
}

/* Every chip, present or later, fits the buffers that the constants size. */
static bool every_chip_fits(void) {
    static ssd13xx_bin_name names[SSD13XX_MAX_BINS];
    bool fits = true;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(i);
        fits &= chip->columns <= SSD13XX_MAX_COLUMNS && chip->rows <= SSD13XX_MAX_ROWS &&
                chip->columns * chip->rows <= SSD13XX_MAX_PIXELS &&
                chip->columns * chip->pages <= SSD13XX_MAX_CELLS && chip->segments <= SSD13XX_MAX_SEGMENTS &&
                ssd13xx_name_bins(chip, names) <= SSD13XX_MAX_BINS;
    }
    return fits;
}

int main(void) {
    static const uint8_t set_up[] = {0x00, 0xA1, 0xC8, 0xA8, 0x2F, 0x81, 0x42, 0xFF, 0xAF};
    const ssd13xx_config positional = {ssd13xx_chip_at(0),
                                       SSD13XX_I2C,
                                       SSD13XX_CLOCK_INTERNAL,
                                       0,
                                       0,
                                       false,
                                       false,
                                       0,
                                       SSD13XX_COVERAGE_EVENTS,
                                       listen,
                                       &oled};
    const ssd13xx_config designated = {.chip = ssd13xx_find_chip("ssd1331"), .bus = SSD13XX_I2C};
    const ssd13xx_field field = {"start", 1, 0, 7, 0, 127, SSD13XX_REG_COLUMN_START, 0, false, 1};
    const ssd13xx_scope scope = {NULL, SSD13XX_RES_N, false, false};
    const ssd13xx_event event = {.kind = SSD13XX_ON_WRITE, .flag = true};
    if (ssd13xx_init(&oled, &designated) || !ssd13xx_init(&oled, &positional))
        return 1;
    ssd13xx_i2c_write(&oled, 0, 0x3C, set_up, sizeof set_up);
    ssd13xx_i2c_write(&oled, 0, 0x3C, (const uint8_t[]){0x40, 0x01}, 2);
    ssd13xx_measure(&oled, SSD13XX_TSD, 0, 99 * SSD13XX_NS);
    ssd13xx_coverage coverage;
    ssd13xx_coverage_of(&seen, &oled, &scope, &coverage);
    for (size_t i = 0; i < 4; i++)
        printf("chip %s, colour %d\n", ssd13xx_chip_at(i)->name, ssd13xx_chip_at(i)->colour);
    printf("events %u %u %d, field %u, fits %d\n", data_events, own_addresses, event.flag,
           ssd13xx_field_value(&field, set_up), every_chip_fits());
    print_findings();
    print_registers();
    print_picture();
    return 0;
}
