/* Where the SH1106 differs from the Solomon chips. Commands are cited by their numbers in its datasheet. */
#include "scripted.h"

enum { UNKNOWN = SSD13XX_UNKNOWN, FIELD = SSD13XX_FIELD, STATED = SSD13XX_STATED };

static void assert_read(bool dc, unsigned value, unsigned trust) {
    assert_int_equal(ssd13xx_read(&oled, oled.now, dc), value);
    assert_int_equal(oled.drive.trust, trust);
}

TEST(the_pointer_follows_commands_1_2_19_and_20) {
    static const struct {
        const char *script;
        unsigned column, trust;
        const char *finding;
    } cases[] = {
        {"02 18 d00", 131, STATED, "none"},          {"02 18 d00 d00 d00", 131, FIELD, "none"},
        {"03 18 d00 00 10", 0, STATED, "none"},      {"05 10 r r d00", 8, STATED, "none"},
        {"05 10 E0 r r r", 5, STATED, "none"},       {"05 10 E0 r r d00 r r d00", 7, STATED, "none"},
        {"05 10 E0 d00 d00 EE", 5, STATED, "none"},  {"02 18 E0 d00 d00 EE", 130, STATED, "none"},
        {"05 10 E0 EE r", 6, STATED, "none"},        {"05 10 E0 ! r", 1, STATED, "none"},
        {"05 10 EE", 5, FIELD, "wrong-mode"},        {"05 10 E0 d00 E0 EE", 6, UNKNOWN, "wrong-mode"},
        {"00 19", 144, UNKNOWN, "invalid-argument"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up("sh1106", SSD13XX_8080);
        send(cases[i].script);
        if (oled.reg[SSD13XX_REG_COLUMN] != cases[i].column ||
            oled.reg_trust[SSD13XX_REG_COLUMN] != cases[i].trust)
            fail_test("%s: column %u has trust %u\n", cases[i].script, oled.reg[SSD13XX_REG_COLUMN],
                      oled.reg_trust[SSD13XX_REG_COLUMN]);
        assert_only_finding(cases[i].finding, cases[i].script);
    }
}

TEST(figure_10_changes_ram_in_place) {
    power_up("sh1106", SSD13XX_6800);
    send("B1 00 18 d11 d22 00 18 E0 r");
    assert_read(true, 0x11, STATED);
    send("d91 r");
    assert_read(true, 0x22, STATED);
    send("dA2 EE r");
    assert_read(true, 0x91, STATED);
    assert_read(true, 0xA2, STATED);
    assert_int_equal(oled.ram[132 + 129], 0xA2);
}

static void count_event(void *count, const ssd13xx_event *event __attribute__((unused))) {
    ++*(unsigned *)count;
}

TEST(every_chip_with_a_page_mode_tells_when_a_page_ends) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        unsigned ends = 0;
        ssd13xx_config config = {.chip = ssd13xx_chip_at(i),
                                 .bus = SSD13XX_SPI4,
                                 .events = SSD13XX_EVENT(SSD13XX_ON_WRAP),
                                 .listen = count_event,
                                 .listener = &ends};
        assert_true(ssd13xx_init(&oled, &config));
        for (unsigned column = 1; config.chip->cell_bits == 8 && column <= config.chip->columns; column++) {
            send("d00");
            assert_int_equal(ends, column == config.chip->columns);
        }
    }
}

static void set_lines(bool scl, bool sda) {
    ssd13xx_pins(&oled, oled.now + 2 * SSD13XX_US,
                 SSD13XX_RES_N | (scl ? SSD13XX_SCL : 0U) | (sda ? SSD13XX_SDA : 0U));
}

/* Nine clocks. Returns what the chip put on SDA in the first eight. */
static unsigned clock_byte(unsigned byte, bool acknowledges) {
    unsigned answer = 0;
    for (unsigned bit = 9; bit-- > 0;) {
        bool level = ((byte << 1 | !acknowledges) >> bit) & 1;
        set_lines(false, level);
        set_lines(true, level);
        answer = answer << 1 | !oled.drive.sda_low;
        set_lines(false, level);
    }
    return answer >> 1;
}

static void read_over_i2c(uint8_t *bytes, size_t count) {
    set_lines(true, true);
    set_lines(true, false);
    set_lines(false, false);
    clock_byte(0x79, false);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)clock_byte(0xFF, i + 1 < count);
    set_lines(false, false);
    set_lines(true, false);
    set_lines(true, true);
}

TEST(an_i2c_read_follows_the_last_control_byte) {
    uint8_t bytes[3];
    power_up("sh1106", SSD13XX_I2C);
    read_over_i2c(bytes, 1);
    assert_int_equal(oled.drive.trust, FIELD);
    ssd13xx_i2c_write(&oled, oled.now, 0x3C, (const uint8_t[]){0x40, 0x5A, 0xC3}, 3);
    ssd13xx_i2c_write(&oled, oled.now, 0x3C, (const uint8_t[]){0x00, 0x00, 0x10}, 3);
    read_over_i2c(bytes, 1);
    assert_int_equal(bytes[0], 0x40);
    assert_int_equal(oled.drive.mask, 0xC7);
    ssd13xx_i2c_write(&oled, oled.now, 0x3C, (const uint8_t[]){0x40}, 1);
    ssd13xx_i2c_write(&oled, oled.now, 0x3D, (const uint8_t[]){0x00}, 1); /* another device */
    read_over_i2c(bytes, 3);
    assert_memory_equal(bytes + 1, "\x5A\xC3", 2);
    assert_int_equal(oled.drive.trust, STATED);
    assert_only_finding("none", "I2C reads");
}

TEST(com_pads_are_named_for_the_alternative_configuration) {
    static const struct {
        const char *script;
        unsigned row, pin;
    } cases[] = {{"", 1, 1},       {"", 62, 62},    {"DA 02", 1, 2},
                 {"DA 02", 32, 1}, {"A8 00", 0, 0}, {"A8 0F CF", 0, 15}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        ssd13xx_row row;
        power_up("sh1106", SSD13XX_SPI4);
        send(cases[i].script);
        ssd13xx_row_of(&oled, cases[i].row, &row);
        assert_int_equal(row.com, cases[i].pin);
        assert_int_equal(row.com_trust, STATED);
    }
}

TEST(frames_come_at_104_hz_and_follow_command_15) {
    power_up("sh1106", SSD13XX_SPI4);
    assert_int_equal(1000 * SSD13XX_MS / ssd13xx_frame_of(&oled).frame_period, 104);
    assert_int_equal(ssd13xx_frame_of(&oled).trust, STATED);
    send("D5 F0");
    assert_int_equal(1000 * SSD13XX_MS / ssd13xx_frame_of(&oled).frame_period, 156);
    send("D9 1F");
    assert_int_equal(ssd13xx_frame_of(&oled).trust, FIELD);
}

TEST(the_set_ups_of_u8g2_and_adafruit_give_an_upright_picture) {
    static const char *const set_ups[] = {
        "AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6 AF",
        "AE D5 80 A8 3F D3 00 40 AD 8B A1 C8 DA 12 81 FF D9 1F DB 40 33 A6 20 10 A4 AF"};
    for (size_t i = 0; i < COUNT(set_ups); i++) {
        power_up("sh1106", SSD13XX_SPI4);
        send(set_ups[i]);
        send("10 02 B0 d01 d00 18 01 B7 d80");
        const ssd13xx_panel *glass = oled.config.chip->default_panel;
        assert_int_equal(ssd13xx_pixel_at(&oled, glass, 0, 0).red, 255);
        assert_int_equal(ssd13xx_pixel_at(&oled, glass, 0, 1).red, 0);
        assert_int_equal(ssd13xx_pixel_at(&oled, glass, 127, 63).red, 255);
        assert_int_equal(ssd13xx_count_findings(&oled, SSD13XX_ERROR), 0);
    }
}

TEST(only_its_own_tables_depend_on_the_supply) {
    const ssd13xx_chip *chip = ssd13xx_find_chip("sh1106");
    const ssd13xx_chip *low = ssd13xx_chip_for_supply(chip, 1800);
    assert_ptr_not_equal(low, chip);
    assert_string_equal(low->name, "sh1106");
    assert_ptr_equal(ssd13xx_chip_for_supply(low, 3300), chip);
    assert_ptr_equal(ssd13xx_chip_for_supply(chip, 0), chip);
    assert_ptr_equal(ssd13xx_chip_for_supply(ssd13xx_chip_at(0), 1800), ssd13xx_chip_at(0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pointer_follows_commands_1_2_19_and_20),
        cmocka_unit_test(figure_10_changes_ram_in_place),
        cmocka_unit_test(every_chip_with_a_page_mode_tells_when_a_page_ends),
        cmocka_unit_test(an_i2c_read_follows_the_last_control_byte),
        cmocka_unit_test(com_pads_are_named_for_the_alternative_configuration),
        cmocka_unit_test(frames_come_at_104_hz_and_follow_command_15),
        cmocka_unit_test(the_set_ups_of_u8g2_and_adafruit_give_an_upright_picture),
        cmocka_unit_test(only_its_own_tables_depend_on_the_supply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
