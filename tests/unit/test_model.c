/* The library as a C user meets it: its tables, what it does not know, and its scan-out in real time. */
#include "scripted.h"

static void start(ssd13xx_bus bus, ssd13xx_clock clock) {
    assert_true(ssd13xx_init(
        &oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("SSD1306"), .bus = bus, .clock = clock}));
}

static void pins(uint32_t low) {
    ssd13xx_pins(&oled, oled.now + 5 * SSD13XX_US, ssd13xx_bus_of(oled.config.bus)->idle & ~low);
}

TEST(commands_are_described_by_what_is_sent) {
    static const char *const cases[][2] = {{"\x15\x05\x0A", "Set Column Address: start 5, end 10"},
                                           {"\xAC", "Display ON in Dim Mode"},
                                           {"\xAF", "Set Display ON/OFF: on 1"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[80];
        ssd13xx_describe(ssd13xx_find_chip("ssd1331"), (const uint8_t *)cases[i][0], text, sizeof text);
        assert_string_equal(text, cases[i][1]);
    }
}

TEST(commands_cite_their_own_sections) {
    static const struct {
        const char *chip;
        uint8_t opcode;
        const char *section;
    } cases[] = {{"ssd1306", 0x2F, "10.2.4"},
                 {"ssd1309", 0x2F, "10.26"},
                 {"ssd1331", 0x2F, "9.2.9"},
                 {"ssd0300", 0xD3, "Set Display Offset"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const ssd13xx_command *command =
            ssd13xx_find_command(ssd13xx_find_chip(cases[i].chip), cases[i].opcode);
        assert_non_null(strstr(command->section, cases[i].section));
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
        cmocka_unit_test(commands_are_described_by_what_is_sent),
        cmocka_unit_test(commands_cite_their_own_sections),
        cmocka_unit_test(i2c_transfers),
        cmocka_unit_test(trust_follows_the_datasheet),
        cmocka_unit_test(a_copy_goes_its_own_way),
        cmocka_unit_test(scan_out_on_the_oscillator),
        cmocka_unit_test(scan_out_on_cl),
        cmocka_unit_test(an_hour_of_scrolling_is_one_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
