/* Each of the model's rules, broken on purpose, beside the nearest traffic that is legal. */
#include "scripted.h"

typedef const char *const misuse[2]; /* a script, and the one rule that it breaks */

static void try_each(const char *chip, ssd13xx_bus bus, misuse *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        power_up(chip, bus);
        send(cases[i][0]);
        assert_only_finding(cases[i][1], cases[i][0]);
    }
}

static misuse ssd1306_cases[] = {
    {"FF", "unknown-command"},
    {"D6 01", "later-silicon"},
    {"8D 15", "later-silicon"},
    {"8D 94", "later-silicon"},
    {"8D 95", "later-silicon"},
    {"8D 16", "fixed-bits"},
    {"26 00 00 00 07 10 20", "later-silicon"},
    {"27 00 00 00 07 00 7F", "later-silicon"},
    {"26 00 00 00 07 01 FF", "fixed-bits"},
    {"A8 0E", "invalid-argument"},
    {"D9 10", "invalid-argument"},
    {"20 03", "invalid-argument"},
    {"18", "invalid-argument"},
    {"20 00 21 06 05", "invalid-argument"},
    {"26 00 03 00 02 00 FF", "invalid-argument"},
    {"DA 10", "fixed-bits"},
    {"81 d00", "data-in-command"},
    {"81 / 00", "split-command"},
    {"r", "serial-read"},
    {"20 00 B1", "wrong-mode"},
    {"22 01 07", "wrong-mode"},
    {"0F d00 02 d00", "unknown-pointer"},
    {"05 20 00 21 33 36 d01 d02 20 02 10 d03", "unknown-pointer"},
    {"2F", "scroll-setup"},
    {"26 00 00 00 07 00 FF 2F 27 00 00 00 07 00 FF", "scroll-setup"},
    {"26 00 00 00 07 00 FF 2F d00", "scroll-access"},
    {"A8 1F 29 00 00 00 03 01 2F", "scroll-area"},
    {"A3 00 20 29 00 00 00 07 01 2F 60", "scroll-area"},
    {"A3 00 20 29 00 00 00 07 01 2F 5F", "none"},
    {"A3 00 20 29 00 00 00 07 01 2F 2E 60", "none"},
    {"A3 00 20 26 00 00 00 07 00 FF 2F 60", "none"},
    {"A3 00 20 29 00 00 00 07 01 2F A8 1E", "scroll-area"},
    {"A3 00 20 29 00 00 00 07 01 2F A8 1F", "none"},
    {"29 00 00 00 07 08 2F A3 00 08", "scroll-area"},
    {"29 00 00 00 07 08 2F A3 00 09", "none"},
    {"AF 8D 14", "pump-order"},
    {"8D 14 AF 8D 10", "pump-order"},
    {"8D 14 AF 8D 10 dAE", "pump-order"},
    {"8D 14 AF 8D 10 E3 AE", "pump-order"},
    {"8D 14 AF 8D 10 s AE", "pump-order"},
    {"8D 14 AF 8D 10 ! AE", "pump-order"},
    {"AF 8D 14 8D 10 AE", "pump-order"},
    {"8D 14 AF 8D 10 / AE 8D 14 AF", "none"},
    {"8D 14 AF AE 8D 10", "none"},
    {"AF 8D 10", "none"},
    {"8D 14 AF 8D 14 20 00 22 00 FF 21 00 7F d00 / E3", "none"},
};

static misuse ssd1309_cases[] = {
    {"8D", "unknown-command"},
    {"29 00 05 00 02 01 00 7F", "invalid-argument"},
    {"29 00 00 00 07 01 70 10", "invalid-argument"},
    {"29 00 02 00 02 01 10 10", "none"},
    {"29 00 00 00 07 01 00 7F 2F A8 1F", "scroll-area"},
    {"20 00 21 00 80", "invalid-argument"},
    {"2C 00 00 01 07 00 05 05", "invalid-argument"},
    {"26 00 00 00 07 00 05 05 2F", "none"},
    {"26 00 00 00 07 00 00 7F 2F r", "scroll-access"},
    {"FD 16 AF", "locked"},
    {"FD 16 d00", "locked"},
    {"FD 16 FD 12 AF d00", "none"},
    {"2C 00 00 01 07 00 00 7F 2D 00 00 01 07 00 00 7F", "content-scroll"},
    {"2C 00 00 01 07 00 00 7F d00", "busy"},
    {"2C 00 00 01 07 00 00 7F w 2D 00 00 01 07 00 00 7F w d00", "none"},
};

static misuse ssd0300_cases[] = {
    {"d00 /", "missing-nop"},
    {"d00 E3 /", "none"},
    {"AF AD 8A", "pump-order"},
    {"AF AD 8B", "pump-order"},
    {"AD 8A AF AD 8B", "pump-order"},
    {"AF AE AD 8B AF 81 00", "none"},
    {"A8 30", "invalid-argument"},
    {"D3 30", "invalid-argument"},
    {"D8 10", "invalid-argument"},
    {"26 09 00 00 05", "invalid-argument"},
    {"26 01 00 00 05 2F d00", "scroll-access"},
    {"08 16 d00", "unknown-pointer"},
    {"70", "unknown-command"},
    {"B6", "unknown-command"},
    {"AA", "unknown-command"},
};

static misuse ssd1331_cases[] = {
    {"25 00 00 5F 3F E3", "busy"},
    {"25 00 00 5F 3F w E3", "none"},
    {"dF8 E3", "partial-pixel"},
    {"dF8 r", "partial-pixel"},
    {"A0 00 dF8 E3", "none"},
    {"8A 10 E3", "precharge-group"},
    {"8A 10 8C 10", "precharge-group"},
    {"8B 10 8C 10", "precharge-group"},
    {"8A 10 8B 10 8C 10 E3", "none"},
    {"AF", "master-config"},
    {"AC", "master-config"},
    {"AD 8E AC AF", "none"},
    {"FD 16 25", "locked"},
    {"15 00 60", "invalid-argument"},
    {"25 05 00 04 00", "invalid-argument"},
    {"A0 C0", "invalid-argument"},
    {"B0 00", "invalid-argument"},
    {"27 01 01 40 00 00", "invalid-argument"},
    {"27 00 01 40 01 00", "invalid-argument"},
    {"27 00 00 40 01 00 2F A8 3E", "scroll-area"},
    {"A8 3E 27 00 00 40 01 00 2F", "scroll-area"},
    {"27 01 00 40 00 00 2F 27 02 00 40 00 00", "scroll-setup"},
    {"27 01 00 40 00 00 2F d00 d00", "scroll-race"},
    {"27 01 00 40 00 00 2F 25 00 00 01 01", "scroll-race"},
};

TEST(misuse_of_the_ssd1306) {
    try_each("ssd1306", SSD13XX_SPI4, ssd1306_cases, COUNT(ssd1306_cases));
}

TEST(misuse_of_the_ssd1309) {
    try_each("ssd1309", SSD13XX_8080, ssd1309_cases, COUNT(ssd1309_cases));
}

TEST(misuse_of_the_ssd1315) {
    static misuse cases[] = {
        {"2A 00 05 00 02 01 00 7F", "invalid-argument"},
        {"2A 00 00 00 07 01 70 10", "invalid-argument"},
        {"A3 00 20 2A 00 00 00 07 01 00 7F 2F 60", "scroll-area"},
        {"8D 95 AF 8D 10", "pump-order"},
        {"8D 95 AF 8D 10 AE", "none"},
    };
    try_each("ssd1315", SSD13XX_SPI4, cases, COUNT(cases));
}

/* Table 10, A0h: the 9-bit and 16-bit buses are 65k whatever A[7:6] says. */
TEST(the_wide_buses_ignore_the_pixel_format) {
    static const struct {
        ssd13xx_bus bus;
        const char *script;
    } cases[] = {{SSD13XX_8080_16, "A0 F2 dF800 d001F"}, {SSD13XX_6800_9, "A0 F2 d1F0 d000 d000 d03E"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up("ssd1331", cases[i].bus);
        send(cases[i].script);
        assert_only_finding("none", cases[i].script);
        assert_int_equal(oled.ram[0], 0xF800);
        assert_int_equal(oled.ram[1], 0x001F);
        assert_int_equal(oled.ram_trust[1], SSD13XX_STATED);
    }
}

TEST(misuse_of_the_ssd0300) {
    try_each("ssd0300", SSD13XX_SPI4, ssd0300_cases, COUNT(ssd0300_cases));
}

TEST(misuse_of_the_ssd1331) {
    try_each("ssd1331", SSD13XX_8080, ssd1331_cases, COUNT(ssd1331_cases));
    try_each("ssd1331", SSD13XX_8080_16, (misuse[]){{"01E3", "fixed-bits"}, {"E3 dFFFF", "none"}}, 2);
}

/* 9.1.17: GS3 > GS1 + 1, and so on. */
TEST(a_grey_table_must_rise) {
    for (unsigned last = 62; last <= 63; last++) {
        power_up("ssd1331", SSD13XX_SPI4);
        send("B8");
        for (uint16_t width = 1; width <= 61; width += 2)
            ssd13xx_write(&oled, 0, false, width);
        ssd13xx_write(&oled, 0, false, (uint16_t)last);
        assert_only_finding(last == 62 ? "invalid-argument" : "none", "B8");
    }
}

static void pull_low(uint32_t low) {
    ssd13xx_pins(&oled, oled.now + 5 * SSD13XX_US, ssd13xx_bus_of(oled.config.bus)->idle & ~low);
}

TEST(misuse_of_the_8080_bus) {
    static const struct {
        uint32_t low[4];
        const char *rule;
    } cases[] = {
        {{SSD13XX_CS_N, SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_CS_N | SSD13XX_WR_N | SSD13XX_RD_N, 0},
         "both-strobes"},
        {{SSD13XX_CS_N, SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_WR_N, 0}, "strobe-order"},
        {{SSD13XX_RES_N, SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_RES_N, 0}, "access-in-reset"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up("ssd1306", SSD13XX_8080);
        pull_low(0);
        for (size_t j = 0; j < COUNT(cases[i].low); j++)
            pull_low(cases[i].low[j]);
        assert_only_finding(cases[i].rule, "8080");
    }
}

/* SDA at each rise of SCL between a START and a STOP, as an analyser sees it. */
static void capture_i2c(const char *chip, const char *bits) {
    assert_true(ssd13xx_init(
        &oled, &(ssd13xx_config){.chip = ssd13xx_find_chip(chip), .bus = SSD13XX_I2C, .chip_on_pins = true}));
    uint32_t sda = SSD13XX_SDA;
    pull_low(0);
    pull_low(sda);
    for (; *bits; bits += 1 + (bits[1] == ' ')) {
        pull_low(SSD13XX_SCL | sda);
        sda = *bits == '0' ? SSD13XX_SDA : 0;
        pull_low(SSD13XX_SCL | sda);
        pull_low(sda);
    }
    pull_low(0);
}

TEST(misuse_of_i2c) {
    static const char *const cases[][3] = {
        {"ssd1306", "01111000 0 01000000 0 0", "none"},
        {"ssd1306", "01111000 1 0", "no-ack"},
        {"ssd1306", "01111000 0 01000000 1 0", "no-ack"},
        {"ssd1306", "01111010 1 0", "none"}, /* 3Dh is someone else */
        {"ssd1306", "01111000 0 01000001 0 0", "control-byte"},
        {"ssd1306", "01111000 0 01000000 0 101 0", "short-byte"},
        {"ssd1306", "01111001 0 01000000 1 0", "serial-read"},
        {"ssd0300", "01111001 0 01000000 1 0", "none"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        capture_i2c(cases[i][0], cases[i][1]);
        assert_only_finding(cases[i][2], cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(misuse_of_the_ssd1306),
        cmocka_unit_test(misuse_of_the_ssd1309),
        cmocka_unit_test(misuse_of_the_ssd0300),
        cmocka_unit_test(misuse_of_the_ssd1331),
        cmocka_unit_test(a_grey_table_must_rise),
        cmocka_unit_test(misuse_of_the_8080_bus),
        cmocka_unit_test(misuse_of_i2c),
        cmocka_unit_test(misuse_of_the_ssd1315),
        cmocka_unit_test(the_wide_buses_ignore_the_pixel_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
