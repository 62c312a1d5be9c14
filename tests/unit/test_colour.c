/* How the SSD1331 turns a pixel into pulses and light: figure 12, 9.1.17 and the currents of 7.7. */
#include "ssd13xx.h"
#include "unit.h"

enum { SA, SB, SC, LEVELS = 64, WHITE = 0xFFFF };

static ssd13xx oled;

static void send(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        ssd13xx_write(&oled, oled.now, false, bytes[i]);
}

#define COMMAND(...) send((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void put(unsigned pixel) {
    ssd13xx_write(&oled, oled.now, true, (uint16_t)pixel);
}

static void start(uint8_t remap) {
    assert_true(
        ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1331"), .bus = SSD13XX_8080_16}));
    ssd13xx_reset(&oled, 0);
    COMMAND(0xA0, remap, 0xAD, 0x8E, 0xAF);
}

/* ---- Pulse widths ---- */

/* On pin n, B is n, C is n / 2, and A falls as C rises. */
static void show_every_level(void) {
    start(0x40);
    for (unsigned level = 0; level < LEVELS; level++)
        put((level / 2) << 11 | level << 5 | (31 - level / 2));
}

static unsigned width_of(unsigned pin, unsigned colour) {
    ssd13xx_row row;
    ssd13xx_row_of(&oled, 0, &row);
    assert_int_not_equal(row.trust[3 * pin + colour], SSD13XX_UNKNOWN);
    return row.width[3 * pin + colour];
}

static unsigned linear(unsigned level) {
    return level ? 2 * level - 1 : 0;
}

static void assert_linear_table(void) {
    for (unsigned pin = 0; pin < LEVELS; pin++) {
        assert_int_equal(width_of(pin, SA), linear(62 - pin / 2 * 2));
        assert_int_equal(width_of(pin, SB), linear(pin));
        assert_int_equal(width_of(pin, SC), linear(pin / 2 * 2));
    }
    assert_int_equal(ssd13xx_frame_of(&oled).row_clocks, 136);
}

static void send_curved_table(void) {
    COMMAND(0xB8, 3, 7, 10, 12, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43, 45, 47, 49, 51, 53,
            55, 57, 59, 61, 63, 65, 70, 81, 100);
}

TEST(the_default_table_is_figure_12) {
    show_every_level();
    assert_linear_table();
}

TEST(even_levels_are_the_truncated_mean_of_their_neighbours) {
    static const unsigned widths[][2] = {{0, 0},   {1, 3},   {2, 5},   {3, 7},   {4, 8},
                                         {5, 10},  {6, 11},  {8, 14},  {58, 67}, {59, 70},
                                         {60, 75}, {61, 81}, {62, 90}, {63, 100}};
    show_every_level();
    send_curved_table();
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        unsigned level = widths[i][0];
        assert_int_equal(width_of(level, SB), widths[i][1]);
        if (level % 2 == 0) {
            assert_int_equal(width_of(level, SC), widths[i][1]);
            assert_int_equal(width_of(62 - level, SA), widths[i][1]);
        }
    }
    assert_int_equal(ssd13xx_frame_of(&oled).row_clocks, 4 + 7 + 100);
}

TEST(b9h_brings_back_the_linear_table) {
    show_every_level();
    send_curved_table();
    COMMAND(0xB9);
    assert_linear_table();
}

TEST(display_modes_choose_the_level) {
    show_every_level();
    for (unsigned colour = SA; colour <= SC; colour++) {
        COMMAND(0xA5);
        assert_int_equal(width_of(10, colour), 125);
        COMMAND(0xA6);
        assert_int_equal(width_of(10, colour), 0);
    }
    COMMAND(0xA7);
    for (unsigned pin = 0; pin < LEVELS; pin++) {
        assert_int_equal(width_of(pin, SB), linear(63 - pin));
        assert_int_equal(width_of(pin, SC), linear(63 - pin / 2 * 2));
    }
}

/* ---- Light ---- */

static void show_at_full_contrast(unsigned pixel) {
    start(0x72);
    put(pixel);
    COMMAND(0x81, 0xFF, 0x82, 0xFF, 0x83, 0xFF);
}

/* To within rounding. */
static void assert_light(float red, float green, float blue) {
    ssd13xx_pixel pixel = ssd13xx_pixel_at(&oled, oled.config.chip->panels, 0, 0);
    assert_float_equal(pixel.red, red, 0.99F);
    assert_float_equal(pixel.green, green, 0.99F);
    assert_float_equal(pixel.blue, blue, 0.99F);
}

TEST(light_follows_the_pulse_width) {
    show_at_full_contrast(WHITE);
    assert_light(255.0F * 123 / 125, 255, 255.0F * 123 / 125);
    show_at_full_contrast(2 << 11 | 62 << 5 | 30);
    assert_light(255.0F * 7 / 125, 255.0F * 123 / 125, 255.0F * 119 / 125);
}

TEST(each_contrast_scales_its_own_pins) {
    show_at_full_contrast(0xF800);
    COMMAND(0x81, 25, 0x82, 100, 0x83, 250);
    assert_light(246, 0, 0);
    COMMAND(0xA0, 0x76);
    assert_light(0, 0, 24.6F);
    COMMAND(0xA5);
    assert_light(250, 100, 25);
}

TEST(master_current_scales_all_three_in_sixteenths) {
    show_at_full_contrast(0);
    COMMAND(0xA5, 0x81, 48, 0x82, 160, 0x83, 240);
    for (uint8_t factor = 1; factor <= 16; factor++) {
        COMMAND(0x87, (uint8_t)(factor - 1));
        float share = (float)factor / 16;
        assert_light(240 * share, 160 * share, 48 * share);
    }
}

TEST(dim_mode_has_its_own_contrasts) {
    show_at_full_contrast(0);
    COMMAND(0xA5, 0xAB, 0x00, 20, 40, 80, 0x0F);
    assert_light(255, 255, 255);
    COMMAND(0xAC);
    assert_light(80, 40, 20);
    COMMAND(0x87, 0x07);
    assert_light(40, 20, 10);
    COMMAND(0x87, 0x0F, 0xAF);
    assert_light(255, 255, 255);
    COMMAND(0xAE);
    assert_light(0, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_table_is_figure_12),
        cmocka_unit_test(even_levels_are_the_truncated_mean_of_their_neighbours),
        cmocka_unit_test(b9h_brings_back_the_linear_table),
        cmocka_unit_test(display_modes_choose_the_level),
        cmocka_unit_test(light_follows_the_pulse_width),
        cmocka_unit_test(each_contrast_scales_its_own_pins),
        cmocka_unit_test(master_current_scales_all_three_in_sixteenths),
        cmocka_unit_test(dim_mode_has_its_own_contrasts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
