/* The vector language, its refusals, and expectations. */
#include "unit.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "source/vector/expect.h"

#define SSD1306 ssd13xx_find_chip("ssd1306")
#define BUS(name) (1U << SSD13XX_##name)
#define ASSERT_LIST(actual, count, ...)                                                                      \
    do {                                                                                                     \
        const uint16_t wanted[] = {__VA_ARGS__};                                                             \
        assert_int_equal(count, COUNT_OF(wanted));                                                           \
        assert_memory_equal(actual, wanted, sizeof wanted);                                                  \
    } while (0)
#define ASSERT_WORDS(one, ...) ASSERT_LIST((one).words, (one).count, __VA_ARGS__)

static char scratch[] = "/tmp/oledcheck-test-XXXXXX";

static void save(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void save_png(unsigned width, unsigned height, const uint8_t (*rgba)[4]) {
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGBA};
    assert_true(png_image_write_to_file(&png, "a b.png", 0, rgba, 0, NULL));
}

static vector *load_for(const ssd13xx_chip *chip, const char *text) {
    save("t.vec", text);
    error err;
    vector *vec = vector_load("t.vec", chip, &err);
    if (!vec)
        fail_test("%s\n", err.text);
    return vec;
}

static vector *load(const char *text) {
    return load_for(SSD1306, text);
}

static void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_test("\"%s\" lacks \"%s\"\n", text, part);
}

static void assert_refused(const char *text, const char *message) {
    save("t.vec", text);
    error err;
    if (vector_load("t.vec", SSD1306, &err))
        fail_test("accepted: %s\n", text);
    assert_contains(err.text, message);
}

TEST(bytes_read_alike_in_every_form) {
    static const char *const forms[] = {
        "cmd AE 20 00",
        "CMD ae 20 0 # AF",
        "cmd 0xAE, 0x20, 0x00, // AF",
        "cmd { 0XAE, /* off; } */ 0x20, 0 };",
        "cmd AEh;20H;00h",
        "cmd\n{\n  0xAE, // off\n\n  0x20, 0x00\n};\n",
        "cmd 0xAE,\n    0x20, /* two\nlines */ 0x00",
        "cmd 0b10101110 20 00",
        "\uFEFF\tcmd\tAE\u00A020 00\r\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        vector *vec = load(forms[i]);
        assert_int_equal(vec->step_count, 1);
        assert_int_equal(vec->steps[0].kind, STEP_COMMAND);
        ASSERT_WORDS(vec->steps[0], 0xAE, 0x20, 0x00);
        vector_free(vec);
    }
}

TEST(runs_ranges_and_masks) {
    vector *vec = load("data FF * 2 0E..10 02 .. 01*2\nread ??*2 5A 40/C0\nexpect com 3: 10..9 -*2");
    ASSERT_WORDS(vec->steps[0], 0xFF, 0xFF, 0x0E, 0x0F, 0x10, 2, 1, 2, 1);
    ASSERT_WORDS(vec->steps[1], 0, 0, 0x5A, 0x40);
    ASSERT_LIST(vec->steps[1].masks, 4, 0, 0, 0xFF, 0xC0);
    ASSERT_WORDS(vec->steps[2], 10, 9, NO_ROW, NO_ROW);
    vector_free(vec);
}

TEST(waits_and_settings) {
    vector *vec = load("feature My rows\nclock internal\naddress 0x3d\npanel 128X32\n"
                       "wait 1.5 ms\nwait 3 Frames\nwait ready\nreset 2us");
    assert_string_equal(vec->name, "t");
    assert_string_equal(vec->feature, "My rows");
    assert_true(vec->needs_oscillator && vec->sa0);
    assert_int_equal(vec->panel->height, 32);
    assert_int_equal(vec->steps[0].time, 1500 * SSD13XX_US);
    assert_int_equal(vec->steps[1].number, 3);
    assert_int_equal(vec->steps[2].kind, STEP_WAIT_READY);
    assert_int_equal(vec->steps[3].time, 2 * SSD13XX_US);
    vector_free(vec);
}

TEST(repeats_nest_and_steps_keep_their_place) {
    save("part.inc", "\n\ndata 02");
    vector *vec = load("repeat 2\n cmd {\n01 }\n repeat 2\n  include part.inc\n end\nend\n\ncmd 03");
    static const long lines[] = {2, 3, 3, 2, 3, 3, 9};
    static const uint16_t bytes[] = {1, 2, 2, 1, 2, 2, 3};
    assert_int_equal(vec->step_count, COUNT_OF(lines));
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_int_equal(vec->steps[i].line, lines[i]);
        assert_int_equal(vec->steps[i].words[0], bytes[i]);
        assert_contains(vec->steps[i].file, bytes[i] == 2 ? "part.inc" : "t.vec");
    }
    vector_free(vec);
}

TEST(steps_narrow_the_buses) {
    static const struct {
        const char *text;
        uint32_t buses;
    } cases[] = {
        {"reset", BUS(SPI4) | BUS(SPI3) | BUS(I2C) | BUS(6800) | BUS(8080)},
        {"bus spi, 8080\nreset", BUS(SPI4) | BUS(SPI3) | BUS(8080)},
        {"read ??", BUS(6800) | BUS(8080)},
        {"status ??", BUS(I2C) | BUS(6800) | BUS(8080)},
        {"bus serial\nstatus ??", BUS(I2C)},
        {"short 3 bits of FF", BUS(SPI4) | BUS(SPI3) | BUS(I2C)},
        {"glitch sclk dc 5ns", BUS(SPI4)},
        {"i2c 78", BUS(I2C)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        vector *vec = load(cases[i].text);
        assert_int_equal(vec->buses, cases[i].buses);
        vector_free(vec);
    }
}

TEST(images_become_the_chips_bytes) {
    const uint8_t rgba[9 * 2][4] = {
        [0] = {255, 255, 255, 255}, [1] = {255, 255, 255, 0},    [2] = {255, 0, 8, 255},
        [15] = {0, 255, 0, 255},    [16] = {128, 128, 128, 255}, [17] = {127, 127, 127, 255}};
    save_png(2, 9, rgba);
    vector *vec = load("image a b.png");
    ASSERT_WORDS(vec->steps[0], 0x01, 0x80, 0x01, 0x00);
    vector_free(vec);

    save_png(2, 2, rgba);
    vec = load_for(ssd13xx_find_chip("ssd1331"), "image \"a b.png\"");
    ASSERT_WORDS(vec->steps[0], 0xFF, 0xFF, 0, 0, 0xF8, 0x01, 0, 0);
    vector_free(vec);
    assert_refused("expect picture a b.png", "t.vec:1: the picture is 2x2, but the panel is 128x64");

    static const uint8_t wide[129][4];
    save_png(129, 1, wide);
    assert_refused("image a b.png", "129x1 is larger than the SSD1306's 128x64");
}

TEST(what_is_written_loads_as_the_same_text) {
    static const char *const texts[] = {
        "feature \"a # b\"\nbus i2c\npanel 128x32\nclock internal\naddress 3D\nreset\nreset 2500ns\ncmd AE\n"
        "data 00*4 01 01\nwait 10ms\nwait 2 frames\nwait ready\nshort 3 bits of A5\nreset after 1 bits of "
        "AF\n"
        "glitch scl sda 1ps\nstranger at 3C: 00\ni2c 7A 00 Sr\ni2c 7A\nstyle pairs\nexpect finding tHD\n",
        "bus 6800 8080\nread ?? 5A\nstatus 40/40\nexpect ram page 7 column 126: 01 ??\n"
        "expect pixels x 3 y 4: 01 00\nexpect com 8: 12 -*4\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        vector *original = load(texts[i]);
        vector *copy = vector_copy(original);
        vector_free(original);
        char *text;
        size_t size;
        FILE *stream = open_memstream(&text, &size);
        vector_write(copy, SSD1306, stream);
        fclose(stream);
        assert_string_equal(text, texts[i]);
        free(text);
        vector_free(copy);
    }
}

TEST(mistakes_name_their_line_and_cause) {
    static const char *const cases[][2] = {
        {"# nothing", "t.vec: the vector has no steps"},
        {"reset\ndta 00", "t.vec:2: unknown statement 'dta'; did you mean 'data'?"},
        {"cmd", "t.vec:1: at least one value"},
        {"cmd 100", "'100' is not a hex value from 00 to FF"},
        {"cmd 0x100000000000000AE", "is not a hex value"},
        {"cmd -1", "'-1' is not a hex value"},
        {"data {\n0x01,\n0xZZ }", "t.vec:3: '0xZZ' is not"},
        {"cmd {0xA8, 63}", "'63' is decimal in C"},
        {"data ??", "'\?\?' is not a hex value"},
        {"data 00*0", "the count in '00*0'"},
        {"data 00..", "'00..' is not"},
        {"reset\ndata { 00", "t.vec:2: this { is never closed"},
        {"data 00 }", "this } closes nothing"},
        {"reset /* ", "never closed with */"},
        {"wait 10", "'10' is not a wait"},
        {"wait -1ms", "'-1ms' is not a wait"},
        {"wait 0 frames", "from 1 to"},
        {"wait ready now", "unexpected 'now'"},
        {"reset 0", "longer than 0"},
        {"reset\nrepeat 2\nreset", "t.vec:2: this repeat has no end"},
        {"end", "this end has no repeat"},
        {"bus spi5", "unknown bus 'spi5'; did you mean"},
        {"bus 8080-16", "rule out every bus"},
        {"bus spi\nread ??", "t.vec:2: this needs a parallel bus"},
        {"words 1FF", "this needs a 9-bit or 16-bit bus"},
        {"expect finding short_byte", "did you mean 'short-byte'?"},
        {"expect ram page 8 column 0: 00", "page must be a number from 0 to 7"},
        {"expect ram page 0 column 127: 00 00", "run past the last place, 127"},
        {"expect pixels x 0 y 63: 1\npanel 128x32", "before any picture"},
        {"expect com 0: 64", "not a row from 0 to 63"},
        {"short 8 bits of FF", "from 1 to 7"},
        {"address 50", "3C or 3D"},
        {"stranger at 3D: 00\naddress 3D", "t.vec:1: 3D is the chip's own address"},
        {"image t.vec", "cannot read it as a PNG"},
        {"reset\ninclude absent.inc", "t.vec:2: "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

TEST(sizes_are_limited) {
    assert_refused("include t.vec", "does a file include itself?");
    assert_refused("data 00..FF*1000000", "at most 16777216 values");
    assert_refused("repeat 100000\ndata 00*1024\nend", "t.vec:1: a vector may hold at most");
    assert_refused("repeat 100000\nrepeat 100\nreset\nend\nend", "at most 1000000 steps");
    assert_refused("repeat 99999999999999999999\nend", "from 1 to 1000000");
    assert_refused("repeat 100000\nwait 1000s\nend", "at most 24 hours");
    assert_refused("repeat 2\nwait 1000000 frames\nend", "at most 1000000 frames");
    assert_refused("wait 86401s", "at most 24 hours");
    assert_refused("wait 2000000 s", "'2000000 s' is too long; a vector may wait at most 24 hours");
    assert_refused("reset 99999999999999999999999ms", "at most 24 hours");
    assert_refused("wait 0.5ps", "round it to whole picoseconds");
    assert_refused("wait 25h", "the units are ps, ns, us, ms and s");

    char nest[512] = "repeat 1\n";
    char *end = nest + strlen(nest);
    const char *deepest = end;
    for (int line = 0; line < 2 * 32 + 1; line++)
        end = stpcpy(end, line < 32 ? "repeat 1\n" : line == 32 ? "reset\n" : "end\n");
    vector *vec = load_for(ssd13xx_find_chip("ssd1306"), deepest);
    assert_int_equal(vec->step_count, 1);
    vector_free(vec);
    memcpy(end, "end\n", sizeof "end\n");
    assert_refused(nest, "at most 32 deep");
}

/* Gives the failure, or "" if every expectation held. */
static const char *verdict_for(const ssd13xx_chip *chip, const char *text) {
    static ssd13xx model;
    static expectations expect;
    assert_true(ssd13xx_init(&model, &(ssd13xx_config){.chip = chip, .bus = SSD13XX_8080}));
    ssd13xx_reset(&model, 0);
    vector *vec = load_for(chip, text);
    expect = (expectations){.vec = vec};
    const step *end = vec->steps + vec->step_count;
    for (const step *one = vec->steps; one < end && expect_step(&expect, one, &model); one++)
        for (size_t i = 0; i < one->count && !one->masks; i++)
            ssd13xx_write(&model, 0, one->kind == STEP_DATA, one->words[i]);
    vector_free(vec);
    return expect.failure;
}

static const char *verdict(const char *text) {
    return verdict_for(SSD1306, text);
}

TEST(colour_cells_are_shown_with_all_their_bits) {
    const ssd13xx_chip *chip = ssd13xx_find_chip("ssd1331");
    assert_string_equal(verdict_for(chip, "data 0B 10\nexpect ram 0 0: 0B10"), "");
    assert_string_equal(verdict_for(chip, "data 07 E0\nexpect ram 0 0: 1F"),
                        "t.vec:2: row 0, column 0 has 07E0, expected 001F");
    assert_string_equal(verdict_for(chip, "data 07 E0\nexpect ram 0 0: 1F/FF"),
                        "t.vec:2: row 0, column 0 has 00E0/00FF, expected 001F/00FF");
}

TEST(expectations_can_fail) {
    assert_string_equal(verdict("data 11 2F\nexpect ram 0 0: 11 20/F0 ??"), "");
    assert_string_equal(verdict("data 11 22\nexpect ram 0 0: 11 23"),
                        "t.vec:2: page 0, column 1 has 22, expected 23");
    assert_contains(verdict("expect ram 0 0: 00"), "column 0 is unknown to the model");
    assert_contains(verdict("cmd AF\nexpect pixels 0 0: 0"), "pixel x 0, y 0 is unknown to the model");
    assert_contains(verdict("cmd A5 AF\nexpect pixels 5 6: 0"), "pixel x 5, y 6 has 01, expected 00");
    assert_contains(verdict("cmd AF\nexpect com 1: -"), "COM1 has RAM row 2, expected no row");
    assert_contains(verdict("read 00\nreset"), "answered only 0 of 1 reads");
    assert_contains(verdict("expect finding unknown-command"), "there was none");
    assert_contains(verdict("cmd FE\nexpect finding unknown-command\nexpect finding unknown-command"),
                    "t.vec:3: expected a further finding");
}

TEST(reads_are_compared_in_turn) {
    vector *vec = load("read ?? 5A 5A 5A");
    expectations expect = {.vec = vec, .step = vec->steps, .bus_mask = 0xFF};
    ssd13xx_event unknown = {.value = 0x5A};
    assert_true(expect_read(&expect, &unknown));
    assert_true(expect_read(&expect, &(ssd13xx_event){.value = 0x5A, .mask = 0xFF, .trust = SSD13XX_STATED}));
    assert_false(
        expect_read(&expect, &(ssd13xx_event){.value = 0x5B, .mask = 0xFF, .trust = SSD13XX_STATED}));
    assert_string_equal(expect.failure, "t.vec:1: read 3 has 5B, expected 5A");
    assert_false(expect_read(&expect, &unknown));
    assert_contains(expect.failure, "read 4 is unknown");
    vector_free(vec);
}

static int enter_scratch(void **state) {
    (void)state;
    return mkdtemp(scratch) ? chdir(scratch) : -1;
}

static int remove_scratch(void **state) {
    (void)state;
    unlink("t.vec");
    unlink("part.inc");
    unlink("a b.png");
    return rmdir(scratch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_read_alike_in_every_form),
        cmocka_unit_test(runs_ranges_and_masks),
        cmocka_unit_test(waits_and_settings),
        cmocka_unit_test(repeats_nest_and_steps_keep_their_place),
        cmocka_unit_test(steps_narrow_the_buses),
        cmocka_unit_test(images_become_the_chips_bytes),
        cmocka_unit_test(what_is_written_loads_as_the_same_text),
        cmocka_unit_test(mistakes_name_their_line_and_cause),
        cmocka_unit_test(sizes_are_limited),
        cmocka_unit_test(expectations_can_fail),
        cmocka_unit_test(colour_cells_are_shown_with_all_their_bits),
        cmocka_unit_test(reads_are_compared_in_turn),
    };
    return cmocka_run_group_tests(tests, enter_scratch, remove_scratch);
}
