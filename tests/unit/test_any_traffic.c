/* Seeded noise on every chip and bus. The model must stay inside its arrays, and a reset must bring it back.
 * It finds most under `scripts/variant sanitize`. */
#include "scripted.h"

enum { ROUNDS = 12, STEPS = 1500 };

static uint64_t seed;

static unsigned below(unsigned limit) {
    seed = seed * UINT64_C(6364136223846793005) + 1;
    return (unsigned)(seed >> 33) % limit;
}

static unsigned cell_count(void) {
    return oled.config.chip->pages * oled.config.chip->columns;
}

static void check_event(void *listener __attribute__((unused)), const ssd13xx_event *event) {
    char text[80];
    assert_true(event->cell < cell_count());
    assert_true(event->window.column_start <= event->window.column_end);
    assert_true(event->window.page_start <= event->window.page_end);
    assert_true(event->window.column_end < oled.config.chip->columns);
    assert_true(event->window.page_end < oled.config.chip->pages);
    if (event->kind == SSD13XX_ON_COMMAND)
        ssd13xx_describe(oled.config.chip, event->bytes, text, 1 + below(sizeof text));
}

static void check_outputs(void) {
    const ssd13xx_chip *chip = oled.config.chip;
    const ssd13xx_panel *panel = &chip->panels[below((unsigned)chip->panel_count)];
    ssd13xx_frame frame = ssd13xx_frame_of(&oled);
    ssd13xx_row row;
    ssd13xx_row_of(&oled, below(frame.rows), &row);
    assert_true(row.com < chip->rows && row.cell[below(chip->segments)] < cell_count());
    assert_true(frame.frame_period > 0 && ssd13xx_frame_time(&oled, 1 + below(9)) >= oled.now);
    assert_true(ssd13xx_pixel_at(&oled, panel, below(140), below(70)).cell < cell_count());
    assert_true(ssd13xx_next_cell(&oled) < (int)cell_count());
    uint64_t com = ssd13xx_outputs_of(&oled).com;
    assert_int_equal(com & (com - 1), 0);
}

/* Mostly a real opcode, with arguments that are often small enough to be valid. */
static void send_command(void) {
    const ssd13xx_command *command =
        &oled.config.chip->commands[below((unsigned)oled.config.chip->command_count)];
    unsigned limit = 2U << below(8);
    ssd13xx_write(&oled, oled.now, false,
                  (uint16_t)(command->first + below(command->last - command->first + 1U)));
    for (unsigned i = 0; i < command->arguments; i++)
        ssd13xx_write(&oled, oled.now, false, (uint16_t)below(limit));
}

static void wiggle_pins(void) {
    uint32_t free_pins =
        (ssd13xx_bus_of(oled.config.bus)->pins | SSD13XX_CL | SSD13XX_D_FLOATS) & ~(uint32_t)SSD13XX_RES_N;
    for (unsigned count = below(60); count > 0; count--) {
        uint32_t flips = below(1U << 29) & free_pins;
        flips &= below(1U << 29);
        flips |= below(2000) ? 0 : SSD13XX_RES_N;
        ssd13xx_pins(&oled, oled.now + below(3) * 70 * SSD13XX_NS, (oled.pins | SSD13XX_RES_N) ^ flips);
    }
}

/* An address byte for the chip, which noise would seldom spell. */
static void address_chip(void) {
    const uint32_t high = SSD13XX_RES_N | SSD13XX_SCL;
    unsigned byte = 0x78 + below(2);
    ssd13xx_pins(&oled, oled.now, high | SSD13XX_SDA);
    ssd13xx_pins(&oled, oled.now, high);
    for (unsigned bit = 0, count = 8 + below(40); bit < count; bit++) {
        uint32_t sda = (bit < 8 ? byte >> (7 - bit) & 1 : below(2)) ? SSD13XX_SDA : 0;
        ssd13xx_pins(&oled, oled.now + below(3) * SSD13XX_US, SSD13XX_RES_N | sda);
        ssd13xx_pins(&oled, oled.now + below(3) * SSD13XX_US, high | sda);
    }
}

static void take_step(void) {
    unsigned choice = below(32);
    if (choice < 16)
        send_command();
    else if (choice < 21)
        ssd13xx_write(&oled, oled.now, choice > 16, (uint16_t)below(0x10000));
    else if (choice < 23)
        ssd13xx_read(&oled, oled.now, below(4) > 0);
    else if (choice < 26)
        ssd13xx_advance(&oled, oled.now + (SSD13XX_US << below(24)));
    else if (choice == 26)
        ssd13xx_begin_frame(&oled, oled.now);
    else if (choice == 27)
        ssd13xx_adopt_line(&oled, below(2) ? oled.ram : NULL);
    else if (choice == 28)
        (oled.config.bus == SSD13XX_I2C ? address_chip : wiggle_pins)();
    else if (choice == 29)
        wiggle_pins();
    else if (choice == 30)
        check_outputs();
    else if (below(4) == 0)
        ssd13xx_reset(&oled, oled.now);
}

static void check_recovery(void) {
    static ssd13xx fresh;
    assert_true(ssd13xx_init(&fresh, &oled.config));
    ssd13xx_pins(&oled, oled.now, ssd13xx_bus_of(oled.config.bus)->idle);
    send("!");
    assert_memory_equal(oled.reg, fresh.reg, sizeof oled.reg);
    assert_memory_equal(oled.reg_trust, fresh.reg_trust, sizeof oled.reg_trust);
    send("d00 d00");
    assert_int_equal(oled.ram[0], 0);
    assert_int_equal(oled.ram_trust[0], SSD13XX_STATED);
    for (unsigned cell = cell_count(); cell < SSD13XX_MAX_CELLS; cell++)
        assert_true(oled.ram[cell] == 0 && oled.ram_trust[cell] == SSD13XX_UNKNOWN);
}

TEST(noise_is_safe_and_a_reset_ends_it) {
    unsigned pairs = 0;
    for (size_t chip = 0; ssd13xx_chip_at(chip); chip++) {
        for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
            ssd13xx_config config = {
                .chip = ssd13xx_chip_at(chip), .bus = bus, .events = UINT32_MAX, .listen = check_event};
            pairs += ssd13xx_find_ac_table(config.chip, bus) != NULL;
            for (unsigned round = 0; round < ROUNDS && ssd13xx_init(&oled, &config); round++) {
                for (unsigned step = 0; step < STEPS; step++)
                    take_step();
                check_recovery();
                config.clock = (ssd13xx_clock)below(3);
                config.chip_on_pins = below(2);
                config.resolution = below(2) * 70 * SSD13XX_NS;
            }
        }
    }
    assert_int_equal(pairs, 5 + 5 + 4 + 7 + 5 + 5);
}

static void count_event(void *count, const ssd13xx_event *event __attribute__((unused))) {
    ++*(uint64_t *)count;
}

static void run_noise(const ssd13xx_config *config, uint64_t first_seed) {
    seed = first_seed;
    assert_true(ssd13xx_init(&oled, config));
    for (unsigned step = 0; step < 40; step++)
        (config->bus == SSD13XX_I2C && step % 2 ? address_chip : wiggle_pins)();
}

/* With a listener for measurements, every interval is judged in full; without, most are only counted. */
TEST(timing_is_the_same_when_nobody_listens) {
    static ssd13xx heard;
    const ssd13xx_bus buses[] = {SSD13XX_SPI4, SSD13XX_SPI3, SSD13XX_I2C};
    for (unsigned round = 0; round < 90; round++) {
        uint64_t events = 0;
        ssd13xx_config config = {.chip = ssd13xx_chip_at(0),
                                 .bus = buses[round % 3],
                                 .resolution = round % 5 * 60 * SSD13XX_NS,
                                 .events = SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT),
                                 .listen = count_event,
                                 .listener = &events};
        run_noise(&config, round);
        heard = oled;
        config.events = 0;
        run_noise(&config, round);
        assert_true(events > 0);
        assert_memory_equal(oled.timing, heard.timing, sizeof oled.timing);
        for (size_t param = 0; param < SSD13XX_PARAM_COUNT; param++)
            assert_int_equal(oled.findings[param].count, heard.findings[param].count);
    }
}

TEST(arguments_out_of_range_are_safe) {
    assert_false(
        ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_chip_at(0), .bus = SSD13XX_BUS_COUNT}));
    power_up("ssd1306", SSD13XX_SPI4);
    send("A5 AF d00 B1 00 10 d00");
    ssd13xx_forget(&oled, (ssd13xx_window){0, 999, 0, 0});
    assert_int_equal(oled.ram_trust[0], SSD13XX_UNKNOWN);
    assert_int_equal(oled.ram_trust[128], SSD13XX_STATED);
    assert_int_equal(ssd13xx_pixel_at(&oled, oled.config.chip->panels, 128, 0).trust, SSD13XX_UNKNOWN);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(noise_is_safe_and_a_reset_ends_it),
                                       cmocka_unit_test(timing_is_the_same_when_nobody_listens),
                                       cmocka_unit_test(arguments_out_of_range_are_safe)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
