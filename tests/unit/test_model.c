/* The library as a C user meets it: its rules, what it does not know, and its scan-out in real time. */
#include <stdlib.h>
#include <string.h>

#include "ssd13xx.h"
#include "unit.h"

static ssd13xx oled;

static void start(ssd13xx_bus bus, ssd13xx_clock clock) {
    assert_true(ssd13xx_init(
        &oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("SSD1306"), .bus = bus, .clock = clock}));
}

/* "20 00 d5A": hex commands, and data marked with d. */
static void send(const char *script) {
    for (char *rest = (char *)script; *rest;) {
        rest += strspn(rest, " ");
        bool dc = *rest == 'd';
        ssd13xx_write(&oled, oled.now, dc, (uint16_t)strtoul(rest + dc, &rest, 16));
    }
}

static void assert_only_finding(const char *name, const char *script) {
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        bool is_expected = strcmp(ssd13xx_rule_of(rule).name, name) == 0;
        if (is_expected != (oled.findings[rule].count > 0))
            fail_test("%s: rule %s is %s\n", script, ssd13xx_rule_of(rule).name,
                      is_expected ? "missing" : "reported");
    }
}

TEST(misuse_of_commands_has_a_rule) {
    static const char *const cases[][2] = {
        {"FF", "unknown-command"},
        {"D6 01", "later-silicon"},
        {"A8 0E", "invalid-argument"},
        {"D9 10", "invalid-argument"},
        {"20 03", "invalid-argument"},
        {"18", "invalid-argument"},
        {"20 00 21 06 05", "invalid-argument"},
        {"26 00 03 00 02 00 FF", "invalid-argument"},
        {"DA 10", "fixed-bits"},
        {"81 d00", "data-in-command"},
        {"20 00 B1", "wrong-mode"},
        {"22 01 07", "wrong-mode"},
        {"0F d00 02 d00", "unknown-pointer"},
        {"2F", "scroll-setup"},
        {"26 00 00 00 07 00 FF 2F 27 00 00 00 07 00 FF", "scroll-setup"},
        {"26 00 00 00 07 00 FF 2F d00", "scroll-access"},
        {"A8 1F 29 00 00 00 03 01 2F", "scroll-area"},
        {"AF 8D 14", "pump-order"},
        {"8D 14 AF 20 00 22 00 FF 21 00 7F d00 E3", "none"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        start(SSD13XX_SPI4, SSD13XX_CLOCK_INTERNAL);
        send(cases[i][0]);
        assert_only_finding(cases[i][1], cases[i][0]);
    }
}

static void pins(uint32_t low) {
    ssd13xx_pins(&oled, oled.now + 5 * SSD13XX_US, ssd13xx_bus_of(oled.config.bus)->idle & ~low);
}

TEST(misuse_of_the_8080_bus_has_a_rule) {
    static const struct {
        uint32_t low[4];
        const char *rule;
    } cases[] = {
        {{SSD13XX_CS_N, SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_CS_N | SSD13XX_WR_N | SSD13XX_RD_N, 0},
         "both-strobes"},
        {{SSD13XX_CS_N, SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_WR_N, 0}, "strobe-order"},
        {{SSD13XX_RES_N, SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_WR_N, SSD13XX_RES_N, 0}, "access-in-reset"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        start(SSD13XX_8080, SSD13XX_CLOCK_INTERNAL);
        pins(0);
        for (size_t j = 0; j < 4; j++)
            pins(cases[i].low[j]);
        assert_only_finding(cases[i].rule, "8080");
    }
}

TEST(i2c_transfers) {
    start(SSD13XX_I2C, SSD13XX_CLOCK_INTERNAL);
    assert_false(ssd13xx_i2c_write(&oled, 0, 0x3D, (const uint8_t[]){0x40, 0x11}, 2));
    assert_true(ssd13xx_i2c_write(&oled, 0, 0x3C, (const uint8_t[]){0x80, 0xB1, 0x40, 0x22, 0x33}, 5));
    assert_int_equal(oled.ram[128], 0x22);
    assert_int_equal(oled.ram[129], 0x33);
    assert_int_equal(oled.data_bytes, 2);
    assert_only_finding("none", "i2c");
    ssd13xx_i2c_write(&oled, 0, 0x3C, (const uint8_t[]){0x55, 0x01}, 2);
    assert_only_finding("control-byte", "i2c");
}

TEST(trust_follows_the_datasheet) {
    start(SSD13XX_6800, SSD13XX_CLOCK_INTERNAL);
    send("d11");
    assert_int_equal(oled.ram_trust[0], SSD13XX_STATED);
    assert_int_equal(oled.ram_trust[1], SSD13XX_UNKNOWN);
    ssd13xx_reset(&oled, 0);
    assert_int_equal(oled.ram_trust[0], SSD13XX_FIELD);
    send("20 00 B1 d22");
    assert_int_equal(oled.ram_trust[128], SSD13XX_FIELD);
    send("20 02 21 05 7F d33"); /* 21h in page mode: somewhere in page 1 */
    assert_int_equal(oled.ram_trust[128], SSD13XX_UNKNOWN);
    assert_int_equal(oled.ram_trust[0], SSD13XX_FIELD);
}

TEST(a_copy_goes_its_own_way) {
    start(SSD13XX_8080, SSD13XX_CLOCK_INTERNAL);
    send("d11 d22 00 10");
    static ssd13xx copy;
    copy = oled;
    send("d33");
    ssd13xx_read(&copy, 0, true);
    assert_int_equal(ssd13xx_read(&copy, 0, true), 0x11);
    assert_int_equal(ssd13xx_read(&copy, 0, false), 0x40);
}

/* 8.9: on after 100 ms. 8.3: 370 kHz, and 2 + 2 + 50 clocks a row. Table 10-3: row 1 is on COM32. */
TEST(scan_out_on_the_oscillator) {
    const ssd13xx_time on = 100 * SSD13XX_MS;
    const ssd13xx_time clock = 2702703;
    start(SSD13XX_SPI4, SSD13XX_CLOCK_INTERNAL);
    send("d01 d02 AF");
    static const struct {
        ssd13xx_time clocks;
        uint64_t com, seg;
    } moments[] = {{-1, 0, 0},          {3, 1, 0},           {4, 1, 1},       {53, 1, 1},
                   {54, 1ULL << 32, 0}, {58, 1ULL << 32, 2}, {3456 + 4, 1, 1}};
    for (size_t i = 0; i < sizeof moments / sizeof moments[0]; i++) {
        ssd13xx_advance(&oled, on + moments[i].clocks * clock + clock / 2);
        ssd13xx_outputs outputs = ssd13xx_outputs_of(&oled);
        assert_int_equal(outputs.com, moments[i].com);
        assert_int_equal(outputs.seg[0] & outputs.seg_known[0], moments[i].seg);
        assert_int_equal(outputs.fr, moments[i].com == 1);
    }
}

TEST(scan_out_on_cl) {
    start(SSD13XX_SPI4, SSD13XX_CLOCK_CL);
    pins(0);
    send("D5 81 A8 0F AF");
    ssd13xx_advance(&oled, 200 * SSD13XX_MS);
    for (unsigned clock = 0; clock <= 2 * 54 * 16; clock++) {
        assert_int_equal(oled.frames, clock > 0);
        ssd13xx_pins(&oled, oled.now + SSD13XX_US, oled.pins | SSD13XX_CL);
        pins(0);
    }
    assert_int_equal(oled.frames, 2);
}

/* Frames of 3456 clocks at 370 kHz begin 385,406 times between tAF and the hour: 192,703 steps, 63 mod 128.
 */
TEST(an_hour_of_scrolling_is_one_step) {
    start(SSD13XX_SPI4, SSD13XX_CLOCK_INTERNAL);
    send("d5A AF 26 00 00 07 00 00 FF 2F");
    ssd13xx_advance(&oled, 3600000 * SSD13XX_MS);
    assert_int_equal(oled.frames, 385406);
    assert_int_equal(oled.ram[63], 0x5A);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(misuse_of_commands_has_a_rule),
        cmocka_unit_test(misuse_of_the_8080_bus_has_a_rule),
        cmocka_unit_test(i2c_transfers),
        cmocka_unit_test(trust_follows_the_datasheet),
        cmocka_unit_test(a_copy_goes_its_own_way),
        cmocka_unit_test(scan_out_on_the_oscillator),
        cmocka_unit_test(scan_out_on_cl),
        cmocka_unit_test(an_hour_of_scrolling_is_one_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
