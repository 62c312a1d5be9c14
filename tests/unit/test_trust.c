/* A core is failed only for what a datasheet states: where trust is lost, how far that spreads, and how it
 * comes back. */
#include "scripted.h"

enum { UNKNOWN = SSD13XX_UNKNOWN, FIELD = SSD13XX_FIELD, STATED = SSD13XX_STATED };

static void start_with_full_ram(const char *chip) {
    power_up(chip, strcmp(chip, "ssd1331") == 0 ? SSD13XX_8080_16 : SSD13XX_8080);
    for (unsigned page = 0; page < oled.config.chip->pages; page++) {
        if (!oled.config.chip->colour)
            ssd13xx_write(&oled, 0, false, (uint16_t)(0xB0 + page));
        for (unsigned column = 0; column < oled.config.chip->columns; column++)
            ssd13xx_write(&oled, 0, true, (uint16_t)column);
    }
}

static unsigned cell_at(unsigned page, unsigned column) {
    return page * oled.config.chip->columns + column;
}

TEST(trust_in_ram) {
    static const struct {
        const char *chip, *script;
        unsigned page, column, trust;
    } cases[] = {
        /* The page rests on field behaviour, and the column on nothing. */
        {"ssd1306", "22 01 07 21 05 7F d00", 1, 0, UNKNOWN},
        {"ssd1306", "22 01 07 21 05 7F d00", 2, 0, FIELD},
        {"ssd1306", "22 01 07 21 05 7F d00 B1 00 10 d00", 1, 0, STATED},
        {"ssd1306", "22 01 07 21 05 7F d00 20 00 21 00 7F 22 01 07 d00", 1, 0, STATED},
        {"ssd1306", "FF B0 00 10 d00", 0, 0, FIELD},
        {"ssd1306", "FF ! d00", 0, 0, STATED},
        /* Rows 16 to 39 scroll vertically, and page 0 sideways. */
        {"ssd1306", "A3 10 18 29 00 00 00 00 01 2F", 1, 0, STATED},
        {"ssd1306", "A3 10 18 29 00 00 00 00 01 2F", 2, 0, FIELD},
        {"ssd1306", "A3 10 18 29 00 00 00 00 01 2F", 4, 0, FIELD},
        {"ssd1306", "A3 10 18 29 00 00 00 00 01 2F", 5, 0, STATED},
        {"ssd1331", "27 00 00 00 01 00 2F", 63, 0, FIELD},
        /* A write during a scroll may not have moved the pointer. */
        {"ssd1306", "B0 26 00 07 00 07 00 FF 2F d00 2E d00", 0, 1, FIELD},
        {"ssd1306", "B0 26 00 07 00 07 00 FF 2F d00 2E B0 01 10 d00", 0, 1, STATED},
        {"ssd1331", "25 00 3F 5F 3F d00 w d00", 0, 1, FIELD},
        /* Columns 0 to 9 are SEG118 to SEG127 if the remap applies to them. */
        {"ssd1309", "A1 26 00 00 00 00 00 00 09 2F", 0, 118, FIELD},
        {"ssd1309", "A1 26 00 00 00 00 00 00 09 2F", 0, 117, STATED},
        {"ssd1309", "26 00 00 00 00 00 00 09 2F", 0, 118, STATED},
        /* Figure 15, and the eight columns that are "reserved for computation". */
        {"ssd0300", "26 01 00 00 00 2F", 0, 96, UNKNOWN},
        {"ssd0300", "26 01 00 00 00 2F", 5, 96, FIELD},
        {"ssd0300", "26 01 00 00 00 2F", 5, 95, STATED},
        {"ssd0300", "26 01 00 00 00 2F A1", 0, 0, UNKNOWN},
        {"ssd1331", "01E3", 0, 0, FIELD},
        {"ssd1331", "25 00 00 5F 3F !", 0, 0, UNKNOWN},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        start_with_full_ram(cases[i].chip);
        send(cases[i].script);
        unsigned trust = oled.ram_trust[cell_at(cases[i].page, cases[i].column)];
        if (trust != cases[i].trust)
            fail_test("%s: page %u, column %u has trust %u\n", cases[i].script, cases[i].page,
                      cases[i].column, trust);
    }
}

TEST(an_invalid_end_leaves_the_pointer_known_until_the_ram_runs_out) {
    static const struct {
        const char *chip, *script;
        int page, column; /* of the next write, or -1 */
    } cases[] = {
        {"ssd1331", "15 00 7F d1 d2 d3", 0, 3},
        {"ssd1331", "15 5E 7F d1", 0, 95},
        {"ssd1331", "15 5E 7F d1 d2", -1, -1},
        {"ssd1331", "A0 41 15 05 7F 75 02 03 d1 d2 d3", 3, 6},
        {"ssd1331", "15 05 05 75 3E 02 d1", 63, 5},
        {"ssd1331", "15 05 05 75 3E 02 d1 d2", -1, -1},
        {"ssd1306", "20 00 22 00 07 21 7E 05 d1", 0, 127},
        {"ssd1306", "20 00 22 00 07 21 7E 05 d1 d2", -1, -1},
        {"ssd1315", "20 01 22 06 02 d1", 7, 0},
        {"ssd1315", "20 01 22 06 02 d1 d2", -1, -1},
        {"ssd1309", "20 00 22 00 07 21 00 FF d1 d2", 0, 2},
        /* A seven-bit register would take 81h as column 1. */
        {"ssd1309", "20 00 22 00 07 21 00 81 d1", 0, 1},
        {"ssd1309", "20 00 22 00 07 21 00 81 d1 d2", -1, -1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        start_with_full_ram(cases[i].chip);
        send(cases[i].script);
        int expected =
            cases[i].page < 0 ? -1 : (int)cell_at((unsigned)cases[i].page, (unsigned)cases[i].column);
        if (ssd13xx_next_cell(&oled) != expected || oled.findings[SSD13XX_RULE_UNKNOWN_POINTER].count)
            fail_test("%s: the next cell is %d, not %d\n", cases[i].script, ssd13xx_next_cell(&oled),
                      expected);
    }
}

TEST(trust_in_registers) {
    static const struct {
        const char *chip, *script;
        ssd13xx_reg reg;
        unsigned value, trust;
    } cases[] = {
        {"ssd1306", "", SSD13XX_REG_OSCILLATOR, 8, STATED},
        {"ssd1309", "", SSD13XX_REG_OSCILLATOR, 7, FIELD}, /* table 9-5 and 10.16 disagree */
        {"ssd1309", "D5 70", SSD13XX_REG_OSCILLATOR, 7, STATED},
        {"ssd0300", "", SSD13XX_REG_OSCILLATOR, 0, UNKNOWN},
        {"ssd0300", "D5 F0", SSD13XX_REG_OSCILLATOR, 15, STATED},
        {"ssd1306", "29 00 00 00 07 01 2F 2E", SSD13XX_REG_START_LINE, 0, FIELD},
        {"ssd1306", "29 00 00 00 07 01 2F 2E 40", SSD13XX_REG_START_LINE, 0, STATED},
        {"ssd1306", "26 00 00 00 07 00 FF 2F 2E", SSD13XX_REG_START_LINE, 0, STATED},
        {"ssd1331", "", SSD13XX_REG_PRECHARGE_A, 0x80, STATED},
        {"ssd1331", "82 10", SSD13XX_REG_PRECHARGE_A, 0x80, STATED},
        {"ssd1331", "82 10", SSD13XX_REG_PRECHARGE_B, 0, UNKNOWN},
        {"ssd1331", "8A 01 8B 02 8C 03 82 10", SSD13XX_REG_PRECHARGE_B, 2, STATED},
        {"ssd1331", "8A 01 8B 02 8C 03 ! 82 10", SSD13XX_REG_PRECHARGE_B, 0, UNKNOWN},
        {"ssd1331", "AC", SSD13XX_REG_DIM, 1, STATED},
        {"ssd1331", "AC", SSD13XX_REG_DISPLAY_ON, 1, STATED},
        {"ssd1331", "AC AF", SSD13XX_REG_DIM, 0, STATED},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up(cases[i].chip, SSD13XX_8080);
        send(cases[i].script);
        ssd13xx_reg reg = cases[i].reg;
        if (oled.reg_trust[reg] != cases[i].trust ||
            (cases[i].trust != UNKNOWN && oled.reg[reg] != cases[i].value))
            fail_test("%s %s: %s is %u with trust %u\n", cases[i].chip, cases[i].script,
                      ssd13xx_reg_name(reg), oled.reg[reg], oled.reg_trust[reg]);
    }
}

TEST(trust_in_reads) {
    static const struct {
        const char *chip, *script;
        ssd13xx_bus bus;
        unsigned trust;
    } cases[] = {
        {"ssd1306", "d11 00 10 r", SSD13XX_8080, UNKNOWN},
        {"ssd1306", "d11 00 10 r r", SSD13XX_8080, STATED},
        {"ssd1306", "d11 00 10 r FF r", SSD13XX_8080, FIELD},
        {"ssd1331", "d11 15 00 5F r r", SSD13XX_8080_16, STATED},
        {"ssd1331", "A0 00 d11 15 00 5F r r", SSD13XX_8080, STATED},
        {"ssd1331", "d11 d22 15 00 5F r r", SSD13XX_8080, FIELD},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        power_up(cases[i].chip, cases[i].bus);
        send(cases[i].script);
        if (oled.drive.trust != cases[i].trust)
            fail_test("%s: the read has trust %u\n", cases[i].script, oled.drive.trust);
    }
}

TEST(a_remap_during_a_scroll_keeps_its_pages) {
    start_with_full_ram("ssd0300");
    send("AF 26 01 00 00 00 2F A1 2E A0 2F s");
    assert_int_not_equal(oled.ram_trust[cell_at(3, 40)], UNKNOWN);
    assert_int_equal(oled.ram[cell_at(3, 40)], 40);
}

/* Table 9: 260 to 310 kHz, at a setting that it does not name. */
TEST(the_ssd0300_oscillator_is_bounded_until_it_is_set) {
    power_up("ssd0300", SSD13XX_SPI4);
    assert_int_equal(ssd13xx_frame_of(&oled).oscillator_period, 3571429);
    assert_int_equal(ssd13xx_frame_of(&oled).least_period, 3225806);
    assert_int_equal(ssd13xx_frame_of(&oled).most_period, 3846153);
    send("D5 80");
    assert_int_equal(ssd13xx_frame_of(&oled).least_period, 0);
    assert_int_equal(ssd13xx_frame_of(&oled).most_period, 0);
}

/* ---- Sloped lines ---- */

enum { WHITE = 0xFFFF, LINE_ROWS = 3, LINE_COLUMNS = 5 };

/* Offers a picture of the line from (0, 0) to (4, 2), on black. True if the model then agrees with it. */
static bool accepts_line(const char *before, const char *picture) {
    static uint16_t ram[SSD13XX_MAX_CELLS];
    power_up("ssd1331", SSD13XX_8080_16);
    send("25 00 00 5F 3F w");
    send(before);
    memset(ram, 0, sizeof ram);
    for (unsigned i = 0; i < LINE_ROWS * LINE_COLUMNS; i++) {
        char mark = picture[i + i / LINE_COLUMNS];
        ram[cell_at(i / LINE_COLUMNS, i % LINE_COLUMNS)] = (uint16_t)((mark == '#') * WHITE + (mark == '?'));
    }
    ssd13xx_adopt_line(&oled, ram);
    return memcmp(ram, oled.ram, sizeof ram) == 0;
}

#define DOWN "21 00 00 04 02 3E 3F 3E"
#define UP "21 04 02 00 00 3E 3F 3E"

TEST(any_fair_line_is_accepted) {
    static const char *const fair[] = {"##... ..##. ....#", "#.... .##.. ...##", "##... ..#.. ...##",
                                       "#.... .###. ....#", "##... .###. ...##"};
    for (size_t i = 0; i < COUNT(fair); i++) {
        assert_true(accepts_line(UP, fair[i]));
        assert_true(accepts_line(DOWN, fair[i]));
        assert_int_equal(oled.ram_trust[cell_at(0, 1)], STATED);
        assert_int_equal(oled.ram_trust[cell_at(1, 1)], STATED);
    }
}

TEST(no_unfair_line_is_accepted) {
    static const char *const unfair[] = {
        ".#... ..##. ....#", /* no start */
        "##... ..##. .....", /* no end */
        "#.... ..##. ....#", /* a gap */
        "###.. ...#. ....#", /* a whole pixel off */
        "##... #.##. ....#", /* a stray pixel */
        "##... .?##. ....#", /* a wrong colour beside it */
        "..... ..... .....",
    };
    for (size_t i = 0; i < COUNT(unfair); i++) {
        if (accepts_line(DOWN, unfair[i]) || accepts_line(UP, unfair[i]))
            fail_test("accepted %s\n", unfair[i]);
    }
}

TEST(an_unseen_line_is_known_only_where_there_is_no_choice) {
    power_up("ssd1331", SSD13XX_8080_16);
    send("25 00 00 5F 3F w " DOWN);
    ssd13xx_adopt_line(&oled, NULL);
    assert_int_equal(oled.ram_trust[cell_at(0, 1)], UNKNOWN);
    assert_int_equal(oled.ram_trust[cell_at(1, 1)], UNKNOWN);
    assert_int_equal(oled.ram_trust[cell_at(1, 2)], STATED);
    assert_int_equal(oled.ram_trust[cell_at(0, 2)], STATED);
}

TEST(a_line_that_a_reset_cut_short_stays_unknown) {
    accepts_line(DOWN " !", "##... ..##. ....#");
    assert_int_equal(oled.ram_trust[cell_at(0, 1)], UNKNOWN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trust_in_ram),
        cmocka_unit_test(an_invalid_end_leaves_the_pointer_known_until_the_ram_runs_out),
        cmocka_unit_test(trust_in_registers),
        cmocka_unit_test(trust_in_reads),
        cmocka_unit_test(a_remap_during_a_scroll_keeps_its_pages),
        cmocka_unit_test(the_ssd0300_oscillator_is_bounded_until_it_is_set),
        cmocka_unit_test(any_fair_line_is_accepted),
        cmocka_unit_test(no_unfair_line_is_accepted),
        cmocka_unit_test(an_unseen_line_is_known_only_where_there_is_no_choice),
        cmocka_unit_test(a_line_that_a_reset_cut_short_stays_unknown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
