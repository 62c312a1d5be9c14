/* From bytes to commands, and from registers back to bytes. */
#include "scripted.h"

/* A letter for each byte: Opcode, Argument, whole Command or Unknown. */
static void assert_decoded(ssd13xx_decoder *decoder, const char *bytes, const char *letters) {
    for (size_t i = 0; letters[i]; i++)
        assert_int_equal("OACU"[ssd13xx_decode(decoder, (uint8_t)bytes[i])], letters[i]);
}

TEST(one_stream_splits_by_each_chips_table) {
    static const char *const cases[][2] = {
        {"ssd1306", "OCOACCC"}, {"ssd1309", "UCOACCC"}, {"ssd0300", "UCUCCCC"}, {"ssd1331", "UUOAAAA"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        ssd13xx_decoder decoder = {.chip = ssd13xx_find_chip(cases[i][0])};
        assert_decoded(&decoder, "\x8D\x14\x21\x02\x41\xAF\xAF", cases[i][1]);
    }
}

TEST(a_command_is_open_until_whole_or_dropped) {
    ssd13xx_decoder decoder;
    ssd13xx_decoder_init(&decoder, ssd13xx_find_chip("ssd1306"));
    assert_decoded(&decoder, "\x21\x05", "OA");
    assert_string_equal(ssd13xx_decoder_open(&decoder)->name, "Set Column Address");
    assert_int_equal(decoder.missing, 1);
    assert_decoded(&decoder, "\x0A", "C");
    assert_null(ssd13xx_decoder_open(&decoder));
    assert_int_equal(decoder.count, 3);
    assert_memory_equal(decoder.bytes, "\x21\x05\x0A", 3);
    assert_decoded(&decoder, "\x81", "O");
    ssd13xx_decoder_drop(&decoder);
    assert_decoded(&decoder, "\xFF\xFF\x81", "UUO");
}

TEST(settings_are_composed_as_drivers_send_them) {
    static const struct {
        const char *chip;
        ssd13xx_reg reg;
        unsigned value;
        const char *bytes;
    } cases[] = {{"ssd1306", SSD13XX_REG_COM_REVERSE, 1, "\xC8"},
                 {"ssd1306", SSD13XX_REG_COM_ALTERNATE, 0, "\xDA\x02"},
                 {"ssd1306", SSD13XX_REG_CHARGE_PUMP, 1, "\x8D\x14"},
                 {"ssd1306", SSD13XX_REG_MUX, 7, ""},
                 {"ssd1306", SSD13XX_NO_REG, 0, ""},
                 {"ssd0300", SSD13XX_REG_CHARGE_PUMP, 0, "\xAD\x8A"},
                 {"ssd0300", SSD13XX_REG_ADDRESS_MODE, 0, ""},
                 {"ssd1331", SSD13XX_REG_COM_ALTERNATE, 1, "\xA0\x60"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        uint8_t bytes[SSD13XX_MAX_COMMAND + 1] = {0};
        size_t length =
            ssd13xx_compose(ssd13xx_find_chip(cases[i].chip), cases[i].reg, cases[i].value, NULL, bytes);
        assert_int_equal(length, strlen(cases[i].bytes));
        assert_string_equal((const char *)bytes, cases[i].bytes);
    }
}

TEST(every_composed_setting_reaches_its_register) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(i);
        for (ssd13xx_reg reg = SSD13XX_REG_COLUMN; reg < SSD13XX_REG_COUNT; reg++) {
            const ssd13xx_command *setter = ssd13xx_find_setter(chip, reg);
            if (!setter)
                continue;
            unsigned value = ssd13xx_find_field(setter, reg)->min;
            uint8_t bytes[SSD13XX_MAX_COMMAND];
            assert_true(ssd13xx_init(&oled, &(ssd13xx_config){.chip = chip, .bus = SSD13XX_SPI4}));
            size_t length = ssd13xx_compose(chip, reg, value, oled.reg, bytes);
            assert_int_equal(length, setter->arguments + 1);
            ssd13xx_assume(&oled, bytes, length);
            assert_int_equal(oled.reg[reg], value);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_stream_splits_by_each_chips_table),
        cmocka_unit_test(a_command_is_open_until_whole_or_dropped),
        cmocka_unit_test(settings_are_composed_as_drivers_send_them),
        cmocka_unit_test(every_composed_setting_reaches_its_register),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
