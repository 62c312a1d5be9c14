/* Faults that people have reported, each with variations and with its nearest legal neighbour. */
#include "diagnosed.h"

#include "report/result/rules.h"

#define SET_UP(rest) "cmd AE D5 80 A8 3F D3 00 40 A1 C8 DA 12 81 CF " rest " AF\n"
#define INIT SET_UP("8D 14 20 00")
#define WINDOW "cmd 21 00 7F 22 00 07\n"
#define FRAME "data 00..FF*4\n"
#define LIT "reset\n" INIT WINDOW FRAME
#define COLOUR "reset\ncmd AE A0 72 A1 00 A8 3F AD 8E AF\n"
#define PIXELS "data F8 00 07 E0\n"
#define STREAM "style stream cs-per-line\n"
#define PAGE(n, column, bytes) "cmd B" #n " " column " 10\ndata " bytes "\n"
#define FOUR_PAGES(column, bytes)                                                                            \
    PAGE(0, column, bytes) PAGE(1, column, bytes) PAGE(2, column, bytes) PAGE(3, column, bytes)
#define PAGES(column, bytes)                                                                                 \
    FOUR_PAGES(column, bytes)                                                                                \
    PAGE(4, column, bytes) PAGE(5, column, bytes) PAGE(6, column, bytes) PAGE(7, column, bytes)
#define I2C .bus = "i2c"
#define SSD1309 .chip = "ssd1309"
#define SSD1331 .chip = "ssd1331"

typedef struct {
    setting how;
    const char *vector, *verdict, *words;
} story;

/* clang-format off */
static const story faults[] = {
    {{I2C}, LIT "i2c 78 40 21 00 7F", "warning[commands-as-data]", "21 00 7F"},
    {{I2C, SSD1309}, "address 3D\nreset\n" SET_UP("20 00") FRAME "i2c 7A 40 22 02 05 21 10 3F", "warning[commands-as-data]", "Set Page"},
    {{0}, "reset\nstyle cs-per-byte\ndata AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 AF", "error[commands-as-data]", "D/C# high"},
    {{I2C}, LIT "i2c 78 80 21 00 7F", "error[single-control-byte]", "21 00 7F"},
    {{I2C}, LIT "i2c 78 80 81 7F", "error[single-control-byte]", "Co = 1"},
    {{I2C}, LIT "i2c 78 80 D3 00", "error[single-control-byte]", "Co = 1"},
    {{I2C}, LIT "i2c 78 C0 11 22 33 44", "error[single-control-byte]", "C0h"},
    {{I2C}, LIT WINDOW "i2c 78 40 55*16\ni2c 78 55*16\ni2c 78 FF*16", "error[missing-control-byte]", "55h"},
    {{I2C}, LIT WINDOW "i2c 78 40 00*32\ni2c 78 00*32", "error[missing-control-byte]", "every transfer"},
    {{I2C}, LIT WINDOW "i2c 78 40 Sr\ni2c 78 FF 81 81 FF", "error[lone-control-byte]", "repeated START"},
    {{I2C}, LIT WINDOW "i2c 78 40\ni2c 78 00*128", "error[lone-control-byte]", "a STOP"},
    {{I2C}, LIT "i2c 78 00\ni2c 78 A7", "error[lone-control-byte]", "00h"},
    {{I2C}, STREAM "reset\n" INIT WINDOW "data 00*31\nwait 50ms", "error[short-frame]", "only 31"},
    {{I2C}, STREAM "reset\n" INIT WINDOW "data 00*31", "warning[short-frame]", "buffer"},
    {{I2C}, STREAM "reset\n" INIT WINDOW "data 00..7E\n" WINDOW "data 00..7E", "error[short-frame]", "only 127"},
    {{0}, "reset\n" INIT WINDOW "data 00..FF\nwait 50ms", "warning[short-frame]", "only 256"},
    {{0}, "reset\n" INIT "wait 200ms", "warning[ram-never-written]", "dark"},
    {{0}, "reset\ncmd AE 8D 14 20 00\n" FRAME "wait 200ms", "warning[display-off]", "AFh"},
    {{0}, "reset\n" SET_UP("20 00") FRAME, "warning[no-charge-pump]", "8D 14"},
    {{.supply = SUPPLY_CHARGE_PUMP}, "reset\n" SET_UP("8D 10 20 00") FRAME, "error[no-charge-pump]", "dark"},
    {{SSD1331}, "reset\ncmd A0 72 AF\n" PIXELS, "warning[master-config]", "dark"},
    {{SSD1331, .supply = SUPPLY_EXTERNAL}, "reset\ncmd A0 72 AF\n" PIXELS, "error[master-config]", "AD 8E"},
    {{I2C, .set = "tcycle=2000ns"}, LIT, "error[tcycle]", "500 kHz, and the SSD1306 allows 400 kHz"},
    {{.set = "tcycle=80ns"}, LIT, "error[tcycle]", "12.5 MHz, and the SSD1306 allows 10 MHz"},
    {{0}, INIT FRAME, "warning[no-reset]", "random dots"},
    {{0}, "reset 1us\n" INIT FRAME, "error[tRES]", "random dots"},
    {{SSD1309}, "reset\ncmd 8D 14 AF 20 00\n" FRAME, "error[stray-argument]", "14h runs as Set Higher Column"},
    {{SSD1309, I2C}, "reset\ncmd D8 05 AF\ndata 01 02", "warning[unwritten-glass] error[stray-argument]", "05h runs as"},
    {{SSD1309}, "reset\ncmd 26 00 00 00 07 00 FF 2F", "error[short-scroll-setup]", "argument 7"},
    {{SSD1309, I2C}, "reset\ncmd 2A 00 01 03 05 01 2F", "error[short-scroll-setup]", "argument 6"},
    {{0}, LIT "cmd 26 00 00 00 07 00 FF 2F\ndata 01", "error[scroll-access]", "corrupt picture"},
    {{0}, LIT "cmd 26 00 00 00 07 00 FF 2F 27 00 00 00 07 00 FF", "error[scroll-setup]", "corrupt picture"},
    {{0}, "reset\n" SET_UP("8D 14") FRAME, "error[page-overrun]", "1,024"},
    {{I2C}, "reset\n" SET_UP("8D 14") WINDOW "data 55*512", "error[page-overrun]", "eight rows"},
    {{.lacks_reset_pin = true}, SET_UP("8D 14") FRAME, "error[page-overrun]", "20 00"},
    {{0}, LIT "data 11*300\n" INIT FRAME, "error[stale-pointer]", "page 2, column 44"},
    {{I2C, .lacks_reset_pin = true}, INIT "data 11*7\n" INIT FRAME, "warning[stale-pointer]", "column 7"},
    {{.panel = "128x64"}, LIT "cmd DA 02", "error[com-pins]", "DA 12"},
    {{.panel = "128x32"}, LIT "cmd A8 1F", "error[com-pins]", "DA 02"},
    {{0}, LIT "cmd A8 1F", "warning[com-pins]", "128x32"},
    {{SSD1331, .panel = "96x64"}, COLOUR "cmd A0 52\n" PIXELS, "error[com-pins]", "A0 72"},
    {{.panel = "128x64"}, LIT "cmd A8 1F DA 02", "error[com-pins]", "A8 3F"},
    {{0}, LIT "cmd DA 02", "warning[com-pins]", "128x64"},
    {{.panel = "128x64"}, LIT "cmd A8 2F", "warning[mux-ratio]", "A8 3F"},
    {{.rotation = "180"}, LIT, "error[rotation]", "upside down"},
    {{.rotation = "0"}, LIT "cmd C0", "error[rotation]", "top to bottom"},
    {{0}, "reset\n" SET_UP("8D 14") PAGE(0, "02", "00..7F") PAGE(1, "02", "00..7F"), "error[sh1106-driver]", "column 2"},
    {{I2C}, "reset\n" SET_UP("8D 14") PAGE(0, "00", "00..83") PAGE(1, "00", "00..83"), "error[sh1106-driver]", "132 bytes"},
    {{SSD1331}, "reset\ncmd AE A0\ndata 72\ncmd A1\ndata 00\ncmd 15\ndata 00 5F\ncmd AF", "error[arguments-as-data]", "A0h"},
    {{0}, LIT "cmd 21\ndata 00 7F", "error[arguments-as-data]", "21h"},
    {{SSD1331}, COLOUR "cmd A0 A1 00 A0 72\n" PIXELS, "warning[missing-argument]", "A1h"},
    {{SSD1331}, COLOUR "cmd 81 82 50\n" PIXELS, "error[missing-argument]", "82h"},
    {{0}, LIT "cmd D5 A8 3F", "error[missing-argument]", "A8h"},
    {{0}, LIT "cmd D3 A6", "error[missing-argument]", "D3h"},
    {{SSD1331}, COLOUR "cmd 25 00 00 5F 3F 26 01", "warning[busy]", "corrupt"},
    {{SSD1331}, "reset\n" INIT WINDOW FRAME, "error[wrong-chip]", "--chip ssd1306"},
    {{0}, "reset\ncmd FD 12 AE A0 72 AD 8E 82 50 83 7D 87 06 BB 3A BE 3E AF\n" PIXELS, "error[wrong-chip]", "--chip ssd1331"},
};

static const story innocents[] = {
    {{I2C}, LIT "i2c 78 80 21 80 00 80 7F 40 01 02", "", ""},
    {{I2C}, LIT "i2c 78 80 21 00 00 7F\ni2c 78 40 01\ni2c 78 40\ni2c 78 00 A6", "", ""},
    {{I2C}, LIT "i2c 78 00\ni2c 78\ni2c 78 00 A6", "", ""},
    {{I2C}, STREAM LIT "cmd 21 10 12 22 03 03\ndata 21 00 7F", "", ""},   /* it fills its window */
    {{I2C}, STREAM LIT "data 00 21 7F 01 00\ndata 41 22 14 08 00", "", ""}, /* glyphs */
    {{I2C}, STREAM LIT WINDOW "data 01..1F\n" WINDOW "data 01..0C\nwait 1s", "", ""}, /* the window as a cursor */
    {{I2C}, STREAM "reset\n" INIT WINDOW "data 00*31\ndata 00*31", "", ""}, /* it ends in mid-frame */
    {{0}, "reset\n" INIT WINDOW "data 00*500", "", ""},
    {{0}, LIT "cmd 21 08 17 22 02 03\ndata 00..1F\nwait 1s", "", ""},
    {{.panel = "64x48"}, LIT, "", "the glass has 48"},
    {{.supply = SUPPLY_CHARGE_PUMP, .panel = "128x32", .rotation = "0"}, FRAME FRAME "cmd AF", "", ""}, /* a late start */
    {{I2C}, WINDOW FRAME WINDOW FRAME "cmd 2F", "", ""},
    {{SSD1331}, "cmd AF\n" PIXELS, "", ""},
    {{.lacks_reset_pin = true}, INIT FRAME, "", ""},
    {{.supply = SUPPLY_EXTERNAL}, "reset\n" SET_UP("20 00") FRAME, "", ""},
    {{.supply = SUPPLY_CHARGE_PUMP, .panel = "128x64", .rotation = "0"}, LIT "cmd 8D 10 AE", "", ""},
    {{0}, LIT "data 11*300\n" INIT WINDOW FRAME, "", ""},
    {{0}, LIT "data 11*300\nreset\n" INIT FRAME, "", ""},
    {{0}, LIT "cmd 81 A8 81 AF 81 81", "", ""},
    {{0}, "reset\n" SET_UP("8D 14") PAGE(0, "00", "00*132") PAGE(1, "02", "01..20"), "warning[unwritten-glass]", "160"},
    {{0}, "reset\n" INIT "cmd A5", "", ""},
    {{SSD1309}, "reset\ncmd 26 00 00 00 07 00 10 2F 2F", "", ""}, /* column 47 */
    {{SSD1309}, "reset\ncmd 8D 14 AF 20 00\n" WINDOW FRAME, "warning[unknown-command]", "fit the SSD1306"},
    {{SSD1331}, COLOUR "cmd 25 00 00 5F 3F\nwait 1ms\ncmd 26 01", "", ""},
};

#define TWICE(text) "repeat 2\n" text "end\n"
static const story drivers[] = {
    {{.panel = "128x64"}, "cmd AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 A4 A6 2E AF\n"
     TWICE("cmd 22 00 FF 21 00 7F\n" FRAME), "", "Adafruit"},
    {{.panel = "128x32"}, "cmd AE D5 80 A8 1F D3 00 40 8D 14 20 00 A1 C8 DA 02 81 8F D9 F1 DB 40 A4 A6 2E AF\n"
     TWICE("cmd 22 00 FF 21 00 7F\ndata 00..FF*2\n"), "", "Adafruit"},
    {{0}, "cmd AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6 AF\n"
     TWICE("cmd 40\n" PAGES("00", "00..7F")), "", "u8g2"},
    {{0}, "style cs-per-byte pairs\ncmd AE 20 00 40 A1 A8 3F C8 D3 00 DA 12 D5 80 D9 F1 DB 30 81 FF A4 A6 AD 30 8D 14 AF\n"
     WINDOW STREAM FRAME, "", "MicroPython"},
    {{0}, "style cs-held\ncmd D5 F0 8D 14 A1 C8 81 CF D9 F1 AF 20 00\n" FRAME FRAME, "", "Arduboy2"},
    {{0}, "cmd 8D 14 D9 F1 A1 C8 DA 20 A6 AF\ncmd 22 00 00 10\ndata 00..7F\ncmd 22 01 00 10\ndata 00..7F\n"
     "cmd 22 02 00 10\ndata 00..7F\ncmd 22 03 00 10\ndata 00..7F",
     "warning[invalid-argument]", "Digilent"},
    {{SSD1309}, "cmd AE D5 A0 40 20 02 A1 C8 DA 12 81 6F D9 D3 DB 20 2E A4 A6 AF\n" PAGES("00", "00..7F"), "", "u8g2"},
    {{SSD1331}, "cmd FD 12 AE A0 72 A1 00 A2 00 A4 A8 3F AD 8E B0 0B B1 31 B3 F0 8A 64 8B 78 8C 64 BB 3A BE 3E 87 06\n"
     "cmd 81 91 82 50 83 7D 2E 25 00 00 5F 3F\nwait 5ms\ncmd AF", "", "Digilent"},
    {{.chip = "ssd0300"}, "address 3D\ncmd AE AD 8A A8 1F C8 A0 D8 05 40 81 5D D9 11 D5 01 D3 00 AF\n"
     FOUR_PAGES("04", "00..5F"), "", "TI"},
};
/* clang-format on */

static void tell(const story *stories, size_t count) {
    unsigned wrong = 0;
    for (size_t i = 0; i < count; i++) {
        play(stories[i].how, stories[i].vector);
        if (!verdict_is(stories[i].verdict, stories[i].words)) {
            print_error("in story %zu:\n%s\n\n", i, stories[i].vector);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

TEST(each_fault_gives_one_finding_with_its_cause) {
    tell(faults, COUNT_OF(faults));
}

TEST(their_legal_neighbours_are_not_blamed) {
    tell(innocents, COUNT_OF(innocents));
}

TEST(working_drivers_pass_on_every_bus_at_every_timing) {
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        setting how = drivers[i].how;
        char *text = format_text("reset\n%s\nwait 1s", drivers[i].vector);
        const ssd13xx_chip *chip = ssd13xx_find_chip(how.chip ? how.chip : "ssd1306");
        for (ssd13xx_bus bus = SSD13XX_SPI4; bus <= SSD13XX_8080; bus++) {
            how.bus = ssd13xx_bus_of(bus)->name;
            for (how.seed = 0; how.seed < 4 && ssd13xx_find_ac_table(chip, bus); how.seed++) {
                how.timing = how.seed < TIMING_RANDOM ? (timing_mode)how.seed : TIMING_RANDOM;
                play(how, text);
                if (!verdict_is(drivers[i].verdict, ""))
                    fail_test("%s on %s, seed %d\n", drivers[i].words, how.bus, (int)how.seed);
            }
        }
        free(text);
    }
}

/* Wherever a capture of a working driver begins or ends, even inside a command, it shows no error. */
static void cut_everywhere(setting how, const char *set_up, const char *frame) {
    for (int cut = 3; cut < (int)strlen(set_up); cut += 3) {
        char *texts[] = {format_text("cmd %s\n%s%s", set_up + cut, frame, frame),
                         format_text("reset\ncmd %.*s", cut, set_up)};
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            play(how, texts[i]);
            if (!result_passes(&found)) {
                show_findings();
                fail_test("%s\n", texts[i]);
            }
            free(texts[i]);
        }
    }
}

TEST(a_capture_is_not_blamed_for_where_it_was_cut) {
    cut_everywhere((setting){.supply = SUPPLY_CHARGE_PUMP, .panel = "128x32", .rotation = "0"},
                   "AE D5 80 A8 1F D3 00 40 8D 14 20 00 A1 C8 DA 02 81 8F D9 F1 DB 40 A4 A6 2E AF",
                   "cmd 22 00 FF 21 00 7F\ndata 00..FF*2\n");
    cut_everywhere((setting){I2C, .supply = SUPPLY_CHARGE_PUMP, .panel = "128x64", .rotation = "0"},
                   "D5 F0 8D 14 A1 C8 81 CF D9 F1 AF 20 00", FRAME);
    cut_everywhere((setting){SSD1309, .rotation = "0"},
                   "AE D5 A0 40 20 02 A1 C8 DA 12 81 6F D9 D3 DB 20 2E A4 A6 AF", PAGE(0, "00", "00..7F"));
    cut_everywhere(
        (setting){SSD1331, .supply = SUPPLY_EXTERNAL, .panel = "96x64", .rotation = "0"},
        "FD 12 AE A0 72 A1 00 A2 00 A4 A8 3F AD 8E B0 0B B1 31 B3 F0 8A 64 8B 78 8C 64 BB 3A BE 3E 87 06 "
        "81 91 82 50 83 7D 2E AF",
        PIXELS);
}

/* ---- SPI that the bus driver would never make ---- */

typedef struct {
    setting how;
    ssd13xx_time period;
    unsigned clocks;      /* to a byte */
    unsigned early, late; /* after so many clocks, D/C# takes the level of the next byte, or of this one */
    bool holds_cs;
} spi_host;

static ssd13xx_time now;
static uint32_t levels;

static void set(uint32_t pin, bool high, ssd13xx_time then_wait) {
    levels = high ? levels | pin : levels & ~pin;
    drive(NULL, now, levels);
    now += then_wait;
}

enum { DATA = 0x100 };

static void send_word(spi_host host, unsigned word, unsigned next) {
    set(SSD13XX_CS_N, false, 0);
    for (unsigned clock = 0; clock < host.clocks; clock++) {
        if (clock == host.late)
            set(SSD13XX_DC, word & DATA, 0);
        if (clock > 0 && clock == host.early)
            set(SSD13XX_DC, next & DATA, 0);
        set(SSD13XX_SDIN, word << clock & 0x80, clock == 0 ? SSD13XX_US : host.period / 2);
        set(SSD13XX_SCLK, true, host.period / 2);
        set(SSD13XX_SCLK, false, 0);
    }
    now += SSD13XX_US;
    set(SSD13XX_CS_N, !host.holds_cs, SSD13XX_US);
}

static void send(spi_host host, const unsigned *words, size_t count) {
    begin(host.how, false);
    now = 0;
    levels = SSD13XX_CS_N; /* it opens in reset */
    set(SSD13XX_RES_N, false, 10 * SSD13XX_US);
    set(SSD13XX_RES_N, true, 10 * SSD13XX_US);
    for (size_t i = 0; i < count; i++)
        send_word(host, words[i], words[i + 1 < count ? i + 1 : i]);
    end(now);
}

static void send_frame(spi_host host) {
    static const unsigned words[] = {0x8D, 0x14, 0x20, 0x00, 0xAF,        0x21,        0x00,
                                     0x01, 0x22, 0x00, 0x00, DATA | 0x3C, DATA | 0xFF, 0xA6};
    host.period = SSD13XX_US;
    send(host, words, COUNT_OF(words));
}

TEST(nine_clocks_are_found_with_and_without_chip_select) {
    send_frame((spi_host){.clocks = 9});
    assert_true(verdict_is("error[extra-clock]", "nine clocks"));
    send_frame((spi_host){.clocks = 9, .holds_cs = true});
    assert_true(verdict_is("error[extra-clock]", "nine clocks"));
    send_frame((spi_host){.clocks = 8, .holds_cs = true});
    assert_true(verdict_is("", ""));
}

TEST(dc_may_move_late_but_not_early) {
    for (unsigned clock = 1; clock < 8; clock++) {
        for (int held = 0; held < 2; held++) {
            send_frame((spi_host){.clocks = 8, .early = clock, .holds_cs = held});
            assert_true(verdict_is("error[early-dc]", "a command byte is taken as data"));
            send_frame((spi_host){.clocks = 8, .late = clock, .holds_cs = held});
            assert_true(verdict_is("", ""));
        }
    }
}

TEST(an_ssd1331_at_8_mhz_is_told_its_maximum) {
    static const unsigned words[] = {0xAE, 0xA0, 0x72};
    send((spi_host){.how = {SSD1331}, .clocks = 8, .period = 125 * SSD13XX_NS}, words, COUNT_OF(words));
    assert_true(
        verdict_is("error[tcycle] error[tCLKL] error[tCLKH]", "8 MHz, and the SSD1331 allows 6.667 MHz"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_gives_one_finding_with_its_cause),
        cmocka_unit_test(their_legal_neighbours_are_not_blamed),
        cmocka_unit_test(working_drivers_pass_on_every_bus_at_every_timing),
        cmocka_unit_test(a_capture_is_not_blamed_for_where_it_was_cut),
        cmocka_unit_test(nine_clocks_are_found_with_and_without_chip_select),
        cmocka_unit_test(dc_may_move_late_but_not_early),
        cmocka_unit_test(an_ssd1331_at_8_mhz_is_told_its_maximum),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    result_free(&found);
    return failures;
}
