/* What the bus driver puts on the pins, read off without the model. */
#include "unit.h"

#include "base/memory.h"
#include "source/driver/driver.h"

#define WORDS(...) .words = (uint16_t[]){__VA_ARGS__}, .count = COUNT_OF(((uint16_t[]){__VA_ARGS__}))

enum { MOST_EDGES = 64 };

/* The moments at which one pin went to one level. */
typedef struct {
    size_t count;
    stimulus at[MOST_EDGES];
} edges;

typedef struct {
    ssd13xx_chip chip;
    ssd13xx_bus bus;
    timing_plan plan;
    const step *steps;
    size_t step_count, repeats;
} traffic;

static traffic on_bus(ssd13xx_bus bus, const step *steps, size_t step_count) {
    return (traffic){*ssd13xx_find_chip("ssd1306"), bus, {.mode = TIMING_MIN}, steps, step_count, 1};
}

static edges find_edges(const traffic *job, uint32_t pin, bool rising) {
    vector *vec = vector_new("test.vec", &job->chip);
    for (size_t i = 0; i < job->step_count * job->repeats; i++)
        vector_append(vec, &job->steps[i % job->step_count]);
    driver *drv = driver_new(vec, &job->chip, job->bus, &job->plan);
    edges found = {0};
    uint32_t levels = driver_next(drv).pins;
    for (stimulus item; (item = driver_next(drv)).kind != STIMULUS_END; levels = item.pins) {
        if (((levels ^ item.pins) & pin) && ((item.pins & pin) != 0) == rising && found.count < MOST_EDGES)
            found.at[found.count++] = item;
    }
    driver_free(drv);
    vector_free(vec);
    return found;
}

static void expect_packing(ssd13xx_bus bus, const uint16_t *words, size_t count) {
    const step steps[] = {{.kind = STEP_DATA, WORDS(0xF8, 0x1F, 0x07)},
                          {.kind = STEP_DATA, WORDS(0xE0, 0xAD)},
                          {.kind = STEP_COMMAND, WORDS(0xE3)}};
    traffic job = on_bus(bus, steps, COUNT_OF(steps));
    job.chip = *ssd13xx_find_chip("ssd1331");
    edges writes = find_edges(&job, SSD13XX_WR_N, true);
    assert_int_equal(writes.count, count);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(writes.at[i].pins & SSD13XX_D, words[i]);
}

TEST(a_wide_bus_packs_pairs_across_lines_and_pads_the_last) {
    expect_packing(SSD13XX_8080_16, (const uint16_t[]){0xF81F, 0x07E0, 0xAD00, 0xE3}, 4);
    /* SSD1331 table 9: C4..C0 x B5..B3, then B2..B0 A4..A0 x */
    expect_packing(SSD13XX_8080_9, (const uint16_t[]){0x1F0, 0x03E, 0x007, 0x1C0, 0x155, 0x000, 0xE3}, 7);
}

static size_t count_high(const edges *found, uint32_t pin) {
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++)
        count += (found->at[i].pins & pin) != 0;
    return count;
}

/* In mode 3 SCLK is high when CS# falls, and so is E when CS# is the strobe. */
static void expect_both_styles_unless_plain(ssd13xx_bus bus, uint32_t pin) {
    const step line = {.kind = STEP_DATA, WORDS(0x12, 0x34)};
    traffic job = on_bus(bus, &line, 1);
    job.repeats = 12;
    edges selects = find_edges(&job, SSD13XX_CS_N, false);
    assert_in_range(count_high(&selects, pin), 1, selects.count - 1);
    job.plan.plain = true;
    selects = find_edges(&job, SSD13XX_CS_N, false);
    assert_int_equal(count_high(&selects, pin), 0);
}

TEST(min_timing_takes_styles_in_turn) {
    expect_both_styles_unless_plain(SSD13XX_SPI4, SSD13XX_SCLK);
    expect_both_styles_unless_plain(SSD13XX_6800, SSD13XX_E);
}

static size_t count_selects(bus_style style) {
    const step steps[] = {
        {.kind = STEP_STYLE, .number = style}, {.kind = STEP_DATA, WORDS(1, 2, 3)}, {.kind = STEP_RESET}};
    traffic job = on_bus(SSD13XX_SPI4, steps, COUNT_OF(steps));
    job.repeats = 2;
    return find_edges(&job, SSD13XX_CS_N, false).count;
}

TEST(a_pinned_style_decides_how_often_cs_falls) {
    assert_int_equal(count_selects(STYLE_CS_HELD), 1);
    assert_int_equal(count_selects(STYLE_CS_PER_LINE), 2);
    assert_int_equal(count_selects(STYLE_CS_PER_BYTE), 6);
}

TEST(transfers_meet_a_core_clock_at_many_phases) {
    enum { PERIOD_NS = 20 };
    const step line = {.kind = STEP_COMMAND, WORDS(0xE3)};
    traffic job = on_bus(SSD13XX_8080, &line, 1);
    job.repeats = MOST_EDGES;
    edges writes = find_edges(&job, SSD13XX_WR_N, true);
    uint32_t phases = 0;
    for (size_t i = 0; i < writes.count; i++)
        phases |= 1U << (writes.at[i].time / SSD13XX_NS % PERIOD_NS);
    assert_in_range(__builtin_popcount(phases), PERIOD_NS / 2, PERIOD_NS);
}

TEST(a_negative_setting_swaps_two_edges) {
    const step line = {.kind = STEP_DATA, WORDS(0x12)};
    traffic job = on_bus(SSD13XX_8080, &line, 1);
    error err;
    assert_true(timing_plan_set(&job.plan, "tCS=-25ns", &err));
    ssd13xx_time strobe = find_edges(&job, SSD13XX_WR_N, false).at[0].time;
    assert_int_equal(find_edges(&job, SSD13XX_CS_N, false).at[0].time - strobe, 25 * SSD13XX_NS);
}

TEST(a_glitch_has_its_length_and_a_short_byte_its_clocks) {
    const step steps[] = {{.kind = STEP_GLITCH, .number = SSD13XX_SCLK, .time = 2500},
                          {.kind = STEP_SHORT_BYTE, WORDS(0xFF), .number = 5}};
    traffic job = on_bus(SSD13XX_SPI4, steps, COUNT_OF(steps));
    edges rises = find_edges(&job, SSD13XX_SCLK, true);
    assert_int_equal(find_edges(&job, SSD13XX_SCLK, false).at[0].time - rises.at[0].time, 2500);
    assert_int_equal(rises.count, 1 + 5);
    assert_int_equal(count_high(&rises, SSD13XX_CS_N), 1);
}

TEST(relaxed_spi_has_an_even_clock_and_moves_data_as_it_falls) {
    const step line = {.kind = STEP_DATA, WORDS(0x55)};
    traffic job = on_bus(SSD13XX_SPI4, &line, 1);
    job.plan.mode = TIMING_RELAXED;
    job.repeats = 2;
    edges rises = find_edges(&job, SSD13XX_SCLK, true);
    edges falls = find_edges(&job, SSD13XX_SCLK, false);
    edges ones = find_edges(&job, SSD13XX_SDIN, true);
    for (size_t i = 0; i < 7; i++) {
        assert_int_equal(falls.at[i].time - rises.at[i].time, 200 * SSD13XX_NS);
        assert_int_equal(rises.at[i + 1].time - falls.at[i].time, 200 * SSD13XX_NS);
    }
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(ones.at[i].time, falls.at[2 * i].time);
    ssd13xx_time deselect = find_edges(&job, SSD13XX_CS_N, true).at[0].time;
    assert_true(deselect - falls.at[7].time >= 200 * SSD13XX_NS);
    assert_true(find_edges(&job, SSD13XX_CS_N, false).at[1].time - deselect >= 200 * SSD13XX_NS);
}

/* Two data bytes in the given styles and then `last`, on the SSD0300's SPI. */
static void expect_nop_traffic(bus_style first, bus_style second, step last, size_t clocks,
                               size_t deselects) {
    const step steps[] = {{.kind = STEP_STYLE, .number = first},
                          {.kind = STEP_STYLE, .number = second},
                          {.kind = STEP_DATA, WORDS(1, 2)},
                          last};
    traffic job = on_bus(SSD13XX_SPI4, steps, COUNT_OF(steps));
    job.chip = *ssd13xx_find_chip("ssd0300");
    assert_int_equal(find_edges(&job, SSD13XX_SCLK, true).count, clocks);
    assert_int_equal(find_edges(&job, SSD13XX_CS_N, true).count, deselects);
}

TEST(the_ssd0300_gets_a_nop_only_where_cs_has_to_rise) {
    const step wait = {.kind = STEP_WAIT, .time = SSD13XX_US};
    const step glitch = {.kind = STEP_GLITCH, .number = SSD13XX_DC, .time = SSD13XX_NS};
    expect_nop_traffic(STYLE_ANY, STYLE_ANY, wait, 16, 0);
    expect_nop_traffic(STYLE_ANY, STYLE_ANY, (step){.kind = STEP_RESET}, 16, 1);
    expect_nop_traffic(STYLE_ANY, STYLE_ANY, (step){.kind = STEP_COMMAND, WORDS(0xAE)}, 24, 1);
    expect_nop_traffic(STYLE_ANY, STYLE_ANY, glitch, 24, 1);
    expect_nop_traffic(STYLE_ANY, STYLE_ANY, (step){.kind = STEP_SHORT_BYTE, WORDS(0), .number = 3}, 27, 1);
    expect_nop_traffic(STYLE_ANY, STYLE_CS_PER_LINE, wait, 24, 1);
    expect_nop_traffic(STYLE_ANY, STYLE_CS_PER_BYTE, wait, 32, 2);
    expect_nop_traffic(STYLE_CS_PER_BYTE, STYLE_NO_NOP, wait, 16, 2);
}

/* The byte on SDA in the eight clocks from `first`. */
static unsigned i2c_byte(const edges *clocks, size_t first) {
    unsigned byte = 0;
    for (size_t i = first; i < first + 8; i++)
        byte = byte << 1 | ((clocks->at[i].pins & SSD13XX_SDA) != 0);
    return byte;
}

/* SH1106, I2C protocol: what is read depends on the D/C bit of the last write. A byte takes nine clocks, and
 * a STOP one. */
TEST(an_i2c_read_follows_a_control_byte_only_on_a_chip_that_sends_ram) {
    for (unsigned dc = 0; dc < 2; dc++) {
        const step read = {.kind = dc ? STEP_READ : STEP_STATUS, WORDS(0)};
        traffic job = on_bus(SSD13XX_I2C, &read, 1);
        job.chip = *ssd13xx_find_chip("sh1106");
        edges clocks = find_edges(&job, SSD13XX_SCL, true);
        assert_int_equal(clocks.count, 2 * (2 * 9 + 1));
        assert_int_equal(i2c_byte(&clocks, 0), 0x78);
        assert_int_equal(i2c_byte(&clocks, 9), dc ? 0x40 : 0x00);
        assert_int_equal(i2c_byte(&clocks, 19), 0x79);
    }
    traffic job = on_bus(SSD13XX_I2C, &(step){.kind = STEP_STATUS, WORDS(0)}, 1);
    edges clocks = find_edges(&job, SSD13XX_SCL, true);
    assert_int_equal(clocks.count, 2 * 9 + 1);
    assert_int_equal(i2c_byte(&clocks, 0), 0x79);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wide_bus_packs_pairs_across_lines_and_pads_the_last),
        cmocka_unit_test(min_timing_takes_styles_in_turn),
        cmocka_unit_test(a_pinned_style_decides_how_often_cs_falls),
        cmocka_unit_test(transfers_meet_a_core_clock_at_many_phases),
        cmocka_unit_test(a_negative_setting_swaps_two_edges),
        cmocka_unit_test(a_glitch_has_its_length_and_a_short_byte_its_clocks),
        cmocka_unit_test(relaxed_spi_has_an_even_clock_and_moves_data_as_it_falls),
        cmocka_unit_test(the_ssd0300_gets_a_nop_only_where_cs_has_to_rise),
        cmocka_unit_test(an_i2c_read_follows_a_control_byte_only_on_a_chip_that_sends_ram),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
