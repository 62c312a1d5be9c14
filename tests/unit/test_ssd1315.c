/* Where the SSD1315 differs from the SSD1306. */
#include "scripted.h"

enum { UNKNOWN = SSD13XX_UNKNOWN, FIELD = SSD13XX_FIELD, STATED = SSD13XX_STATED };

static ssd13xx_pixel pixel(unsigned x, unsigned y) {
    return ssd13xx_pixel_at(&oled, oled.config.chip->default_panel, x, y);
}

TEST(commands_are_judged_by_table_1_1) {
    static const char *const cases[][2] = {
        {"23 3F D6 01 AD 30 8D 94 8D 95 DB 30", "none"},
        {"26 00 00 00 07 08 78 2F 2E 2A 01 00 00 07 01 00 7F 2F 2E", "none"},
        {"2D 00 02 01 05 08 78 w 2C 00 02 01 05 08 78", "none"},
        {"2D 00 02 01 05 08 78 2D 00 02 01 05 08 78", "content-scroll"},
        {"29 00 00 00 07 01 2F d00", "data-in-command"}, /* the SSD1306's five arguments */
        {"26 00 00 00 07 00 FF 2F", "fixed-bits"},
        {"20 00 22 00 FF", "fixed-bits"},
        {"DB 40", "fixed-bits"},
        {"18", "unknown-command"},
        {"81 00", "invalid-argument"},
        {"23 10", "invalid-argument"},
        {"8D 15", "invalid-argument"},
        {"D6 01 DA 02 AF", "invalid-argument"},
        {"DA 02 D6 01 DA 12 AF", "none"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up("ssd1315", SSD13XX_SPI4);
        send(cases[i][0]);
        assert_only_finding(cases[i][1], cases[i][0]);
    }
}

TEST(a_scroll_steps_within_its_columns_at_its_interval) {
    static const unsigned frames[8] = {6, 32, 64, 128, 3, 4, 5, 2};
    for (uint16_t code = 0; code < 8; code++) {
        power_up("ssd1315", SSD13XX_SPI4);
        send("d01 d02 d03 d04 d05 AF 26 00 00");
        ssd13xx_write(&oled, oled.now, false, code);
        send("00 01 03 2F");
        ssd13xx_advance(&oled, ssd13xx_frame_time(&oled, frames[code] - 1));
        assert_memory_equal(oled.ram, ((const uint16_t[]){1, 2, 3, 4, 5}), 5 * sizeof oled.ram[0]);
        ssd13xx_advance(&oled, ssd13xx_frame_time(&oled, 1));
        assert_memory_equal(oled.ram, ((const uint16_t[]){1, 4, 2, 3, 5}), 5 * sizeof oled.ram[0]);
    }
}

TEST(zoom_shows_each_row_twice) {
    power_up("ssd1315", SSD13XX_SPI4);
    send("A1 C8 d02 D6 01 AF");
    for (unsigned y = 0; y < 16; y++) {
        assert_int_equal(pixel(0, y).value, y == 2 || y == 3);
        assert_int_equal(pixel(0, y).trust, STATED);
    }
    send("41");
    assert_int_equal(pixel(0, 0).trust, FIELD);
    send("DA 02");
    assert_int_equal(pixel(0, 0).trust, UNKNOWN);
}

TEST(a_lit_pixel_may_be_dark_while_it_fades) {
    power_up("ssd1315", SSD13XX_SPI4);
    send("A1 C8 d01 AF 23 20");
    assert_int_equal(pixel(0, 0).trust, SSD13XX_UNKNOWN);
    assert_int_equal(pixel(0, 1).trust, STATED);
    send("23 00");
    assert_int_equal(pixel(0, 0).trust, STATED);
}

TEST(what_the_datasheet_leaves_open_is_not_stated) {
    power_up("ssd1315", SSD13XX_SPI4);
    assert_int_equal(ssd13xx_frame_of(&oled).row_clocks, 103);
    assert_int_equal(ssd13xx_frame_of(&oled).trust, STATED);
    send("D9 F1 0F 17 d00");
    assert_int_equal(ssd13xx_frame_of(&oled).trust, FIELD);
    assert_int_equal(oled.ram_trust[127], STATED);
    assert_int_equal(oled.reg_trust[SSD13XX_REG_COLUMN], FIELD);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_are_judged_by_table_1_1),
        cmocka_unit_test(a_scroll_steps_within_its_columns_at_its_interval),
        cmocka_unit_test(zoom_shows_each_row_twice),
        cmocka_unit_test(a_lit_pixel_may_be_dark_while_it_fades),
        cmocka_unit_test(what_the_datasheet_leaves_open_is_not_stated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
