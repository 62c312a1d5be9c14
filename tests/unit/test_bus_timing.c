/* The bus driver and the timing monitor, against limits typed in from the datasheets. */
#include "unit.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/rng.h"
#include "played.h"

/* "NAME=NANOSECONDS" for every row of a table, and for RES# from the AC characteristics. */
typedef struct {
    const char *chip, *bus, *rows;
} datasheet_table;

static const char ssd1331_table_19[] =
    "tcycle=130 PWCSL=60 PWCSH=60 tcycle_read=200 PWCSL_read=100 PWCSH_read=100 tAS=0 tAH=10 tDSW=40 tDHW=10 "
    "tACC=140 tOH=70 tR=15 tF=15 tRES=3000 tREC=2000";
static const char ssd1331_table_20[] =
    "tcycle=130 tAS=10 tAH=0 tDSW=40 tDHW=10 tDHR=20 tOH=70 tACC=140 tPWLR=150 tPWLW=60 tPWHR=60 tPWHW=60 "
    "tR=15 tF=15 tCS=0 tCSH=0 tCSF=20 tRES=3000 tREC=2000";

static const datasheet_table tables[] = {
    {"ssd1306", "6800", /* table 13-2 */
     "tcycle=300 tAS=0 tAH=0 tDSW=40 tDHW=7 tDHR=20 tOH=70 tACC=140 PWCSL=60 PWCSL_read=120 PWCSH=60 "
     "PWCSH_read=60 tR=40 tF=40 tRES=3000"},
    {"ssd1306", "8080", /* table 13-3 */
     "tcycle=300 tAS=10 tAH=0 tDSW=40 tDHW=7 tDHR=20 tOH=70 tACC=140 tPWLR=120 tPWLW=60 tPWHR=60 tPWHW=60 "
     "tR=40 tF=40 tCS=0 tCSH=0 tCSF=20 tRES=3000"},
    {"ssd1306", "spi4", /* table 13-4 */
     "tcycle=100 tAS=15 tAH=15 tCSS=20 tCSH=10 tDSW=15 tDHW=15 tCLKL=20 tCLKH=20 tR=40 tF=40 tRES=3000"},
    {"ssd1306", "spi3", /* table 13-5 */
     "tcycle=100 tCSS=20 tCSH=10 tDSW=15 tDHW=15 tCLKL=20 tCLKH=20 tR=40 tF=40 tRES=3000"},
    {"ssd1306", "i2c", /* table 13-6 */
     "tcycle=2500 tHSTART=600 tHD_out=0 tHD=300 tSD=100 tSSTART=600 tSSTOP=600 tR=300 tF=300 tIDLE=1300 "
     "tRES=3000"},
    {"ssd1309", "6800", /* table 13-2 */
     "tcycle=300 tAS=20 tAH=0 tDW=80 tDSW=40 tDHW=20 tDHR=20 tOH=70 tACC=140 PWCSL=60 PWCSL_read=120 "
     "PWCSH=60 PWCSH_read=60 tR=40 tF=40 tRES=3000"},
    {"ssd1309", "8080", /* table 13-3 */
     "tcycle=300 tAS=20 tAH=0 tDW=70 tDSW=40 tDHW=15 tDHR=20 tOH=70 tACC=140 tPWLR=120 tPWLW=60 tPWHR=60 "
     "tPWHW=60 tR=40 tF=40 tCS=0 tCSH=0 tCSF=20 tRES=3000"},
    {"ssd1309", "spi4", /* table 13-4 */
     "tcycle=100 tAS=15 tAH=15 tCSS=20 tCSH=50 tDW=55 tDSW=15 tDHW=15 tCLKL=50 tCLKH=50 tR=40 tF=40 "
     "tRES=3000"},
    {"ssd1309", "spi3", /* table 13-5 */
     "tcycle=100 tCSS=20 tCSH=50 tDW=55 tDSW=15 tDHW=15 tCLKL=50 tCLKH=50 tR=40 tF=40 tRES=3000"},
    {"ssd1309", "i2c", /* table 13-6 */
     "tcycle=2500 tHSTART=600 tHD_out=0 tHD=300 tSD=100 tSSTART=600 tSSTOP=600 tR=300 tF=300 tIDLE=1300 "
     "tRES=3000"},
    {"ssd0300", "i2c", /* table 10 */
     "tcycle=2500 tHSTART=600 tHD=300 tSD=100 tSSTART=600 tSSTOP=600 tR=300 tF=300 tIDLE=1300"},
    {"ssd0300", "6800", /* table 11 */
     "tcycle=300 tAS=0 tAH=0 tDSW=40 tDHW=7 tDHR=20 tOH=70 tACC=140 PWCSL=60 PWCSL_read=120 PWCSH=60 "
     "PWCSH_read=60 tR=15 tF=15"},
    {"ssd0300", "8080", /* table 12 */
     "tcycle=300 tAS=0 tAH=0 tDSW=40 tDHW=7 tDHR=20 tOH=70 tACC=140 PWCSL=60 PWCSL_read=120 PWCSH=60 "
     "PWCSH_read=60 tR=15 tF=15"},
    {"ssd0300", "spi4", /* table 13 */
     "tcycle=250 tAS=150 tAH=150 tCSS=120 tCSH=60 tDSW=100 tDHW=100 tCLKL=100 tCLKH=100 tR=15 tF=15"},
    {"ssd1331", "6800", ssd1331_table_19},
    {"ssd1331", "6800-9", ssd1331_table_19},
    {"ssd1331", "6800-16", ssd1331_table_19},
    {"ssd1331", "8080", ssd1331_table_20},
    {"ssd1331", "8080-9", ssd1331_table_20},
    {"ssd1331", "8080-16", ssd1331_table_20},
    {"ssd1331", "spi4", /* table 21 */
     "tcycle=150 tAS=40 tAH=40 tCSS=75 tCSH=60 tDSW=40 tDHW=40 tCLKL=75 tCLKH=75 tR=15 tF=15 tRES=3000 "
     "tREC=2000"},
    {"sh1106", "8080", /* AC characteristics 1 and 6, from 2.4 V */
     "tcycle=300 tAS=0 tAH=0 tDSW=40 tDHW=15 tDHR=10 tOH=70 tACC=140 tPWLW=100 tPWLR=120 tPWHW=100 tPWHR=100 "
     "tR=15 tF=15 tRES=5000 tREC=1000"},
    {"sh1106", "6800", /* 2 */
     "tcycle=300 tAS=0 tAH=0 tDSW=40 tDHW=15 tDHR=10 tOH=70 tACC=140 PWCSH=100 PWCSH_read=120 PWCSL=100 "
     "PWCSL_read=100 tR=15 tF=15 tRES=5000 tREC=1000"},
    {"sh1106", "spi4", /* 3 */
     "tcycle=250 tAS=150 tAH=150 tDSW=100 tDHW=100 tCSS=120 tCSH=60 tCLKH=100 tCLKL=100 tR=15 tF=15 "
     "tRES=5000 tREC=1000"},
    {"sh1106", "spi3", /* 4 */
     "tcycle=250 tDSW=100 tDHW=100 tCSS=120 tCSH=60 tCLKH=100 tCLKL=100 tR=15 tF=15 tRES=5000 tREC=1000"},
    {"sh1106", "i2c", /* 5 */
     "tcycle=2500 tLOW=1300 tHIGH=600 tSD=100 tHD=0 tR=300 tF=300 tSSTART=600 tHSTART=600 tSSTOP=600 "
     "tIDLE=1300 tRES=5000 tREC=1000"},
    {"ssd1315", "6800", /* table 9-2 */
     "tcycle=300 tAS=5 tAH=0 tDSW=40 tDHW=20 tDHR=20 tOH=70 tACC=180 PWCSL_read=180 PWCSL=60 PWCSH_read=60 "
     "PWCSH=60 tR=40 tF=40 tRES=3000"},
    {"ssd1315", "8080", /* table 9-3 */
     "tcycle=300 tAS=10 tAH=0 tDSW=40 tDHW=20 tDHR=20 tOH=70 tACC=180 tPWLR=180 tPWLW=60 tPWHR=60 tPWHW=60 "
     "tR=40 tF=40 tCS=0 tCSH=0 tCSF=20 tRES=3000"},
    {"ssd1315", "spi4", /* table 9-4 */
     "tcycle=100 tAS=15 tAH=15 tCSS=20 tCSH=20 tDSW=15 tDHW=25 tCLKL=30 tCLKH=30 tR=40 tF=40 tRES=3000"},
    {"ssd1315", "spi3", /* table 9-5 */
     "tcycle=100 tCSS=20 tCSH=20 tDSW=15 tDHW=25 tCLKL=30 tCLKH=30 tR=40 tF=40 tRES=3000"},
    {"ssd1315", "i2c", /* table 9-6 */
     "tcycle=2500 tHSTART=600 tHD_out=0 tHD=300 tSD=100 tSSTART=600 tSSTOP=600 tR=300 tF=300 tIDLE=1300 "
     "tRES=3000"},
};

/* The SH1106's tables that hold from 1.65 V. */
static const datasheet_table low_supply_tables[] = {
    {"sh1106", "8080",
     "tcycle=600 tAS=0 tAH=0 tDSW=80 tDHW=30 tDHR=20 tOH=140 tACC=280 tPWLW=200 tPWLR=240 tPWHW=200 "
     "tPWHR=200 tR=30 tF=30 tRES=10000 tREC=2000"},
    {"sh1106", "6800",
     "tcycle=600 tAS=0 tAH=0 tDSW=80 tDHW=30 tDHR=20 tOH=140 tACC=280 PWCSH=200 PWCSH_read=240 PWCSL=200 "
     "PWCSL_read=200 tR=30 tF=30 tRES=10000 tREC=2000"},
    {"sh1106", "spi4",
     "tcycle=500 tAS=300 tAH=300 tDSW=200 tDHW=200 tCSS=240 tCSH=120 tCLKH=200 tCLKL=200 tR=30 tF=30 "
     "tRES=10000 tREC=2000"},
    {"sh1106", "spi3",
     "tcycle=500 tDSW=200 tDHW=200 tCSS=240 tCSH=120 tCLKH=200 tCLKL=200 tR=30 tF=30 tRES=10000 tREC=2000"},
    {"sh1106", "i2c",
     "tcycle=2500 tLOW=1300 tHIGH=600 tSD=100 tHD=0 tR=300 tF=300 tSSTART=600 tHSTART=600 tSSTOP=600 "
     "tIDLE=1300 tRES=10000 tREC=2000"},
};

enum { SEEDS = 6, RANDOM_RUNS = 150, NO_RULE = -1, NOP = 0xE3 };

typedef struct {
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    bool has[SSD13XX_PARAM_COUNT];
    ssd13xx_time limit[SSD13XX_PARAM_COUNT];
    vector *vec;
    char what[120]; /* the run under way */
    ssd13xx model;
} subject;

#define EXPECT(test, condition, param)                                                                       \
    ((condition) ? (void)0                                                                                   \
                 : fail_test("%s: %s, worst %" PRId64 " ps: expected %s\n", (test)->what,                    \
                             ssd13xx_param_of(param)->name, (test)->model.timing[param].worst, #condition))

static void add(subject *test, step_kind kind, size_t count, const uint16_t *words) {
    uint16_t copy[8] = {0};
    uint16_t masks[8] = {0};
    for (size_t i = 0; words && i < count; i++)
        copy[i] = words[i];
    bool reads = kind == STEP_READ || kind == STEP_STATUS;
    step line = {.kind = kind, .count = count, .words = copy, .masks = reads ? masks : NULL};
    if (step_buses(test->chip, &line) >> test->bus & 1)
        vector_append(test->vec, &line);
}

static void read_rows(subject *test, const char *rows) {
    char *text = copy_text(rows);
    for (char *row = strtok(text, " "); row; row = strtok(NULL, " ")) {
        char *value = strchr(row, '=');
        ssd13xx_param param;
        *value++ = '\0';
        if (!ssd13xx_find_param(row, &param))
            fail_test("no parameter is called %s\n", row);
        test->has[param] = true;
        test->limit[param] = strtol(value, NULL, 10) * SSD13XX_NS;
    }
    free(text);
}

/* A reset and four short lines must be enough to show every limit. */
static void for_each_table(void (*check)(subject *test)) {
    for (size_t i = 0; i < COUNT_OF(tables) + COUNT_OF(low_supply_tables); i++) {
        bool is_low = i >= COUNT_OF(tables);
        const datasheet_table *table = is_low ? &low_supply_tables[i - COUNT_OF(tables)] : &tables[i];
        subject *test = allocate(1, sizeof *test);
        assert_non_null(ssd13xx_find_chip(table->chip));
        test->chip = ssd13xx_chip_for_supply(ssd13xx_find_chip(table->chip), is_low ? 2399 : 2400);
        assert_true(ssd13xx_find_bus(table->bus, &test->bus));
        read_rows(test, table->rows);
        test->vec = vector_new("short.vec", test->chip);
        add(test, STEP_RESET, 0, NULL);
        add(test, STEP_COMMAND, 1, (const uint16_t[]){0xAE});
        add(test, STEP_COMMAND, 2, (const uint16_t[]){0x81, 0x5A});
        add(test, STEP_DATA, 4, (const uint16_t[]){0xA5, 0x3C, 0x00, 0xFF});
        add(test, STEP_READ, 4, NULL);
        check(test);
        vector_free(test->vec);
        free(test);
    }
}

static void feed(void *model, ssd13xx_time time, uint32_t levels) {
    ssd13xx_pins(model, time, levels);
}

static void power_up(subject *test, bool chip_on_pins) {
    ssd13xx_config config = {.chip = test->chip, .bus = test->bus, .chip_on_pins = chip_on_pins};
    assert_true(ssd13xx_init(&test->model, &config));
}

/* A plan for a waveform shows the model both sides of the bus, and any other plan the host's alone. */
static void run(subject *test, const timing_plan *plan) {
    snprintf(test->what, sizeof test->what, "%s %s %s, seed %" PRIu64 "%s", test->chip->name,
             ssd13xx_bus_of(test->bus)->name, timing_mode_name(plan->mode), plan->seed,
             plan->for_waveform ? ", waveform" : "");
    power_up(test, plan->for_waveform);
    if (plan->for_waveform) {
        play_vector(&(vector_request){test->vec, test->chip, test->bus, *plan}, feed, &test->model);
        return;
    }
    driver *drv = driver_new(test->vec, test->chip, test->bus, plan);
    ssd13xx_time last = 0;
    for (stimulus item; (item = driver_next(drv)).kind != STIMULUS_END; last = item.time) {
        assert_true(item.time >= last);
        if (item.kind == STIMULUS_PINS)
            ssd13xx_pins(&test->model, item.time, item.pins);
    }
    driver_free(drv);
}

static void expect_broken(const subject *test, int broken) {
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++)
        EXPECT(test, (test->model.findings[param].count > 0) == ((int)param == broken), param);
}

static void expect_worst(const subject *test, ssd13xx_param param, ssd13xx_time value) {
    const ssd13xx_timing *timing = &test->model.timing[param];
    EXPECT(test, timing->checked > 0 && timing->worst == value, param);
}

static bool is_drivable(const subject *test, ssd13xx_param param) {
    return test->has[param] && param != SSD13XX_TR && param != SSD13XX_TF;
}

static ssd13xx_time beyond(const subject *test, ssd13xx_param param) {
    return test->limit[param] + (ssd13xx_param_of(param)->is_maximum ? SSD13XX_NS : -SSD13XX_NS);
}

static void check_rows(subject *test) {
    power_up(test, false);
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        EXPECT(test, test->model.timing[param].applies == test->has[param], param);
        if (!test->has[param])
            continue;
        power_up(test, false);
        ssd13xx_measure(&test->model, param, SSD13XX_US, SSD13XX_US + test->limit[param]);
        expect_broken(test, NO_RULE);
        ssd13xx_measure(&test->model, param, SSD13XX_US, SSD13XX_US + beyond(test, param));
        expect_broken(test, (int)param);
    }
}

TEST(the_monitor_has_each_row_and_no_other) {
    for_each_table(check_rows);
}

TEST(there_is_no_pair_without_its_table) {
    size_t pairs = 0;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
            pairs += ssd13xx_find_ac_table(ssd13xx_chip_at(i), bus) != NULL;
    }
    assert_int_equal(pairs, COUNT_OF(tables));
}

static void check_relaxed(subject *test) {
    run(test, &(timing_plan){.mode = TIMING_RELAXED});
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        const ssd13xx_timing *timing = &test->model.timing[param];
        if (test->bus == SSD13XX_I2C && param == SSD13XX_TCYCLE)
            expect_worst(test, param, 3 * SSD13XX_US);
        else if (test->has[param] && param == SSD13XX_TLOW)
            expect_worst(test, param, 1700 * SSD13XX_NS);
        else if (timing->checked > 0)
            EXPECT(test, timing->worst >= 200 * SSD13XX_NS && timing->worst >= 2 * test->limit[param], param);
    }
}

TEST(relaxed_timing_has_no_short_interval) {
    for_each_table(check_relaxed);
}

static void check_min(subject *test) {
    for (unsigned i = 0; i < 2 * SEEDS; i++) {
        timing_plan plan = {.mode = TIMING_MIN, .seed = i / 2, .for_waveform = i % 2};
        run(test, &plan);
        expect_broken(test, NO_RULE);
        for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
            if (is_drivable(test, param) && (plan.for_waveform || !ssd13xx_param_of(param)->of_chip))
                expect_worst(test, param, test->limit[param]);
        }
    }
}

TEST(min_timing_reaches_every_limit_and_breaks_none) {
    for_each_table(check_min);
}

/* The SSD1309's SCLK, for one, has no slack: its cycle cannot shrink unless a half of it does. */
static bool parts_fill_cycle(const subject *test, ssd13xx_param param) {
    const ssd13xx_time *limit = test->limit;
    if (param == SSD13XX_TCYCLE_READ)
        return limit[SSD13XX_PWCSL_READ] + limit[SSD13XX_PWCSH_READ] >= limit[param];
    return param == SSD13XX_TCYCLE && limit[SSD13XX_TCLKL] + limit[SSD13XX_TCLKH] >= limit[param];
}

static void check_setting(subject *test, ssd13xx_param param, ssd13xx_time value) {
    bool breaks = value == beyond(test, param);
    for (unsigned i = 0; i < 3 * SEEDS; i++) {
        timing_plan plan = {.mode = i % 3, .seed = i / 3, .for_waveform = ssd13xx_param_of(param)->of_chip};
        plan.is_set[param] = true;
        plan.set[param] = value;
        run(test, &plan);
        size_t used = strlen(test->what);
        snprintf(test->what + used, sizeof test->what - used, ", %s=%" PRId64 "ps",
                 ssd13xx_param_of(param)->name, value);
        expect_worst(test, param, value);
        EXPECT(test, (test->model.findings[param].count > 0) == breaks, param);
        if (!breaks || !parts_fill_cycle(test, param))
            expect_broken(test, breaks ? (int)param : NO_RULE);
    }
}

static void check_settings(subject *test) {
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        if (!is_drivable(test, param))
            continue;
        check_setting(test, param, test->limit[param]);
        /* SDA that moves before SCL falls is no hold time, but a START or a STOP. */
        if (test->bus != SSD13XX_I2C || test->limit[param] > 0)
            check_setting(test, param, beyond(test, param));
        if (!ssd13xx_param_of(param)->of_chip)
            check_setting(test, param, 3 * test->limit[param] + 500);
    }
}

TEST(a_setting_is_exact_and_breaks_only_its_own_rule) {
    for_each_table(check_settings);
}

/* Returns the number of command bytes that reach the chip. */
static unsigned add_random_line(subject *test, rng *dice) {
    static const step_kind kinds[] = {STEP_COMMAND,  STEP_DATA,  STEP_READ,  STEP_STATUS,
                                      STEP_STRANGER, STEP_STYLE, STEP_RESET, STEP_RESET_WITHIN,
                                      STEP_COMMAND,  STEP_DATA};
    uint16_t words[4];
    uint16_t masks[4] = {0};
    step line = {.kind = kinds[rng_next(dice) % COUNT_OF(kinds)], .words = words, .masks = masks};
    line.count = line.kind == STEP_RESET_WITHIN ? 1 : (size_t)rng_between(dice, 1, COUNT_OF(words));
    line.number = (unsigned)(line.kind == STEP_STYLE ? rng_between(dice, 0, STYLE_NO_NOP - 1)
                                                     : rng_between(dice, 1, 7));
    for (size_t i = 0; i < line.count; i++)
        words[i] = line.kind == STEP_COMMAND ? NOP : (uint8_t)rng_next(dice);
    if (step_buses(test->chip, &line) >> test->bus & 1)
        vector_append(test->vec, &line);
    return line.kind == STEP_COMMAND ? (unsigned)line.count : 0;
}

static void check_long_settings(subject *test) {
    for (int i = 0; i < 12; i++) /* enough lines for every style */
        add(test, i % 4 == 3 ? STEP_READ : STEP_DATA, 2, (const uint16_t[]){0x5A, 0xC3});
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        if (is_drivable(test, param) && !ssd13xx_param_of(param)->of_chip)
            check_setting(test, param, 10 * SSD13XX_US);
    }
}

TEST(a_long_setting_holds_in_every_style) {
    for_each_table(check_long_settings);
}

static void check_random_traffic(subject *test) {
    for (uint64_t seed = 0; seed < RANDOM_RUNS; seed++) {
        rng dice = {seed};
        unsigned command_bytes = 0;
        vector_free(test->vec);
        test->vec = vector_new("random.vec", test->chip);
        for (int i = 0; i < 40; i++)
            command_bytes += add_random_line(test, &dice);
        for (unsigned i = 0; i < 6; i++) {
            run(test, &(timing_plan){.mode = i % 3, .seed = seed, .for_waveform = i / 3});
            expect_broken(test, NO_RULE);
            for (ssd13xx_rule rule = SSD13XX_RULE_SHORT_BYTE; rule <= SSD13XX_RULE_NO_ACK; rule++)
                assert_string_equal(test->model.findings[rule].message, "");
            assert_string_equal(test->model.findings[SSD13XX_RULE_ACCESS_IN_RESET].message, "");
            assert_string_equal(test->model.findings[SSD13XX_RULE_MISSING_NOP].message, "");
            bool adds_nops = test->chip->needs_nop && test->bus == SSD13XX_SPI4;
            assert_in_range(test->model.command_bytes, command_bytes, adds_nops ? UINT_MAX : command_bytes);
        }
    }
}

TEST(random_traffic_is_legal_in_every_mode) {
    for_each_table(check_random_traffic);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_monitor_has_each_row_and_no_other),
        cmocka_unit_test(there_is_no_pair_without_its_table),
        cmocka_unit_test(relaxed_timing_has_no_short_interval),
        cmocka_unit_test(min_timing_reaches_every_limit_and_breaks_none),
        cmocka_unit_test(a_setting_is_exact_and_breaks_only_its_own_rule),
        cmocka_unit_test(a_long_setting_holds_in_every_style),
        cmocka_unit_test(random_traffic_is_legal_in_every_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
