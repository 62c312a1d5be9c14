/* The binding reader and the expression scanner, without Verilator. */
#include "unit.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "design/binding/binding.h"
#include "design/binding/expression.h"

/* Five lines. */
#define CORE "[core]\nchip = ssd1306\nbus = spi4\ntop = my_oled\nsources = my_oled.v\n"

static char folder[] = "/tmp/oledcheck-XXXXXX";
static const char *const files[] = {"my_oled.v", "a ;b.v", "core.ini"};
static error err;

static void save(const char *name, const char *text) {
    new_file file;
    assert_true(new_file_open(&file, name, &err));
    fputs(text, file.stream);
    assert_true(new_file_commit(&file, &err));
}

static binding *read_text(const char *text) {
    save("core.ini", text);
    return binding_read("core.ini", &err);
}

static binding *read_valid(const char *text) {
    binding *bind = read_text(text);
    if (!bind) {
        fail_test("%s\n", err.text);
        abort();
    }
    return bind;
}

TEST(a_short_binding_has_defaults) {
    binding *bind = read_valid(CORE);
    assert_string_equal(bind->chip->name, "ssd1306");
    assert_int_equal(bind->buses, 1 << SSD13XX_SPI4);
    assert_int_equal(bind->latency, 16);
    assert_int_equal(bind->clock_count, 0);
    assert_true(bind->claims[0x00] && bind->claims[0xFF] && bind->wake == -1);
    assert_false(bind->has_ram || bind->has_ack || bind->has_scan || bind->field_required ||
                 bind->power_up_zero);
    binding_free(bind);
}

TEST(text_after_a_heading_is_a_setting_or_is_passed_over) {
    binding *bind = read_valid(CORE "[ram] cell = mem[col]\n[clocks] of the board\nclk = 1MHz\n");
    assert_string_equal(binding_find(bind, SECTION_RAM, "cell")->value, "mem[col]");
    assert_int_equal(binding_find(bind, SECTION_CLOCKS, "clk")->line, 8);
    binding_free(bind);
}

TEST(values_are_read) {
    binding *bind =
        read_valid(CORE "commands = 00-22, 0xA0 B0h-B7h\nlatency = 8\nfield = required\npower_up = zero\n"
                        "parameters = W=128 NAME=\"a b\"\n[clocks]\nclk = 50MHz\nvga = 25.175 MHz\n"
                        "[scan]\nseg = a\ncom = b\nfr = c\ndclk = d\ncl = 8MHz\nwake = 20us\n"
                        "[registers]\ncontrast = level\npage = page\n");
    assert_true(bind->claims[0x22] && bind->claims[0xA0] && bind->claims[0xB7]);
    assert_false(bind->claims[0x23] || bind->claims[0xA1] || bind->claims[0xB8]);
    assert_true(bind->latency == 8 && bind->field_required && bind->power_up_zero && bind->has_scan);
    assert_string_equal(bind->parameters.items[1], "NAME=\"a b\"");
    assert_true(bind->clock_count == 2 && bind->clock_hz[0] == 50000000 && bind->clock_hz[1] == 25175000);
    assert_true(bind->cl_hz == 8000000 && bind->wake == 20 * SSD13XX_US);
    assert_true(bind->register_count == 2 && bind->registers[1] == SSD13XX_REG_PAGE);
    binding_free(bind);
}

TEST(untidy_files_read_like_clean_ones) {
    binding *bind = read_valid(
        "\xEF\xBB\xBF  [Core] ; a \"remark\r\n  Chip = SSD1306 # another\r\n  bus = spi4,\u00A0I2C\r\n"
        "  top = my_oled;\r\n  sources =\r\n    my_oled.v // a third\r\n\r\n    \"a ;b.v\"\r\n");
    assert_int_equal(bind->buses, 1 << SSD13XX_SPI4 | 1 << SSD13XX_I2C);
    assert_string_equal(bind->top, "my_oled");
    assert_int_equal(bind->sources.count, 2);
    assert_string_equal(strrchr(bind->sources.items[1], '/'), "/a ;b.v");
    binding_free(bind);
}

TEST(long_lines_are_whole_or_refused) {
    char *text = format_text(CORE "commands = 00 %5000s\n", "FF");
    binding *bind = read_valid(text);
    assert_true(bind->claims[0xFF]);
    binding_free(bind);
    free(text);
    text = format_text(CORE "%-300s= A=\"x ;%300s\"\nlatency: 3\n", "parameters", "y");
    bind = read_valid(text);
    assert_int_equal(strlen(bind->parameters.items[0]), 307);
    assert_int_equal(bind->latency, 3);
    binding_free(bind);
    free(text);
    text = format_text(CORE "commands = 00 %20000s\n", "FF");
    assert_null(read_text(text));
    assert_non_null(strstr(err.text, "core.ini:6: the line is over"));
    free(text);
}

TEST(quoted_values_read_like_plain_ones) {
    binding *bind = read_valid("[core];a remark\nchip = 'ssd1306'\nbus = \"spi4, i2c\"\ntop = \"my_oled\"\n"
                               "sources = \"a ;b.v\"\nlatency = \u201C8\u201D\ndefines = \"A=1 B\"\n"
                               "includes = '.'\n[clocks] # another\nclk = \"50 MHz\"\n"
                               "[ports]\nmode = \"fast\"\nsck = 'sclk'\nletter = {\"e\"}\n"
                               "[ram]\ncell = \"mem[col]\"\n[scan]\nwake = 500\u00B5s\ncl = 8.MHz\n");
    assert_int_equal(bind->buses, 1 << SSD13XX_SPI4 | 1 << SSD13XX_I2C);
    assert_string_equal(bind->top, "my_oled");
    assert_string_equal(strrchr(bind->sources.items[0], '/'), "/a ;b.v");
    assert_true(bind->latency == 8 && bind->clock_hz[0] == 50000000 && bind->defines.count == 2);
    assert_true(bind->wake == 500 * SSD13XX_US && bind->cl_hz == 8000000);
    assert_string_equal(binding_find(bind, SECTION_PORTS, "mode")->value, "\"fast\"");
    assert_string_equal(binding_find(bind, SECTION_PORTS, "sck")->value, "sclk");
    assert_string_equal(binding_find(bind, SECTION_RAM, "cell")->value, "mem[col]");
    binding_free(bind);
}

/* Rev 1.0 gives 774 to 946 kHz, and rev 1.2 gives 800 to 980 kHz. */
TEST(the_ssd1331_oscillator_may_follow_either_revision) {
    static const unsigned rates[][2] = {{773, false}, {774, true}, {980, true}, {981, false}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        char *text = format_text("[core]\nchip = ssd1331\nbus = spi4\ntop = a\nsources = my_oled.v\n"
                                 "[clocks]\nclk = 50MHz\n[scan]\nseg = a\ncom = b\nfr = c\ndclk = d\n"
                                 "oscillator = 1Hz 2Hz 3Hz 4Hz 5Hz 6Hz 7Hz 8Hz 9Hz 10Hz 11Hz 12Hz 13Hz "
                                 "%ukHz 1MHz 2MHz\n",
                                 rates[i][0]);
        binding *bind = read_text(text);
        assert_int_equal(bind != NULL, rates[i][1]);
        assert_true(bind || strstr(err.text, "774 kHz to 980 kHz"));
        binding_free(bind);
        free(text);
    }
}

TEST(mistakes_are_reported_at_their_line) {
    static const char *const cases[][2] = {
        {"", "core.ini: a binding needs [core]"},
        {"chip = ssd1306\n", ":1: a binding starts with [core]"},
        {"[core]\nchip = ssd1306\n", ":2: [core] also needs 'bus'"},
        {"[core]\nchip = sd1306\nbus = i2c\ntop = a\nsources = a\n",
         ":2: unknown chip 'sd1306'; did you mean 'ssd1306'?"},
        {"[core]\nchip = ssd1306\nbus = 8080-16\ntop = a\nsources = a\n",
         ":3: the SSD1306 has no 8080-16 bus"},
        {"[core]\nchip = ssd1306\nbus = i2c\ntop = a b\nsources = a\n",
         ":4: 'a b' is not the name of one module"},
        {CORE "  gone.v\n", ":5: cannot find"},
        {CORE "[port]\na = 1\n", ":6: unknown section [port]; did you mean 'ports'?"},
        {CORE "latncy = 3\n", ":6: unknown key 'latncy' in [core]; did you mean 'latency'?"},
        {CORE "BUS = i2c\n", ":6: 'BUS' is already set on line 3"},
        {CORE "latency\nfoo = 1\n", ":6: expected [section] or key = value"},
        {CORE "latency =\n", ":6: 'latency' has no value"},
        {CORE "latency = -1\n", ":6: latency is a number"},
        {CORE "commands = B7-B0\n", ":6: 'B7-B0' is not an opcode"},
        {CORE "commands = 100\n", ":6: '100' is not an opcode"},
        {CORE "power_up = ones\n", ":6: power_up is 'random' or 'zero'"},
        {CORE "parameters = FILE=a.hex\n", ":6: expected NAME=NUMBER"},
        {CORE "includes = my_oled.v\n", "is not a folder"},
        {CORE "includes = \"a b\n", ":6: a quote is not closed"},
        {CORE "[clocks]\nclk = fast\n", ":7: 'fast' is not a frequency"},
        {CORE "[clocks]\na = 1Hz\nb = 1Hz\nc = 1Hz\nd = 1Hz\ne = 1Hz\nf = 1Hz\ng = 1Hz\nh = 1Hz\ni = 1Hz\nj "
              "= 1Hz\nk = 1Hz\nl = 1Hz\nm = 1Hz\n",
         ":19: at most 12 clocks"},
        {CORE "[ports]\nrst = 0 ||\n\n  !resn\n", ":9: 'resn' is not a harness wire; did you mean 'res_n'?"},
        {CORE "[outputs]\nd = q\n", ":7: [outputs] also needs 'd_enable'"},
        {CORE "[scan]\nseg = q\n", ":7: [scan] also needs 'com'"},
        {CORE "[ram]\ncell = a\npixel = b\n", ":8: [ram] takes 'cell' or 'pixel', not both"},
        {CORE "[ram]\ncell = mem[page\n", ":7: the expression for 'cell' lacks a ']'"},
        {CORE "[ram] cel = a\n", ":6: unknown key 'cel' in [ram]"},
        {CORE "[ram] cell = a\nnonsense\n", ":7: expected [section] or key = value"},
        {CORE "[ram]\ncell = a \u2212 1\n",
         ":7: the expression for 'cell' has a character that is not ASCII"},
        {CORE "[ram\ncell = a\n", ":6: expected [section] or key = value"},
        {CORE "[ram]\ncell = mem[col].\n", ":7: stray '.' in the expression for 'cell'"},
        {CORE "[ram]\ncell = a +\n  1.\n", ":8: stray '.'"},
        {CORE "[ram]\ncell = mem[col.]\n", ":7: stray '.'"},
        {CORE "[ram]\ncell = pkg::\n", ":7: stray '::'"},
        {CORE "[ports]\nsck = sclk.\n", ":7: stray '.'"},
        {CORE "[ports]\nrst = \"!res_n\"\n", ":7: the quotes tie 'rst' to a Verilog string"},
        {CORE "[ports]\nrst = \"0\"\n", ":7: the quotes tie 'rst' to a Verilog string"},
        {CORE "latency = \"\"\n", ":6: 'latency' has no value"},
        {CORE "[ram]\ncell = a);b\n", ":7: unexpected ')'"},
        {CORE "[registers]\nbrightness = a\n",
         ":7: unknown register 'brightness'; use one of the SSD1306's: column, page, "},
        {CORE "[registers]\ncontrst = a\n", ":7: unknown register 'contrst'; did you mean 'contrast'?"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (read_text(cases[i][0]) || !strstr(err.text, cases[i][1]))
            fail_test("expected \"%s\", got \"%s\"\n", cases[i][1], err.text);
}

TEST(plain_names_are_looked_up_in_the_design) {
    static const char *const cases[][2] = {
        {"mem[page * 128 + col]", "dut.mem[page * 128 + col]"},
        {"bank[1].ram . col[dut.page]", "dut.bank[1].ram . col[dut.page]"},
        {"a ? 8'hFF : 'd3 + 4 'sb1x + '1", "dut.a ? 8'hFF : 'd3 + 4 'sb1x + '1"},
        {"$signed(a$1) + `B + pkg::C + int'(d)", "$signed(dut.a$1) + `B + pkg::C + int'(dut.d)"},
        {"s == \"on\" && pages inside {1}", "dut.s == \"on\" && dut.pages inside {1}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[128] = "";
        FILE *out = fmemopen(text, sizeof text, "w");
        write_inside_design(out, cases[i][0], (const char *[]){"page", "col", NULL});
        fclose(out);
        assert_string_equal(text, cases[i][1]);
    }
}

TEST(an_expression_names_its_pins) {
    assert_int_equal(expression_pins(&(binding){0}, "!res_n | 4'he"), SSD13XX_RES_N);
    assert_int_equal(expression_pins(&(binding){0}, "{e_rd, d7, sa0}"), SSD13XX_E | SSD13XX_RD_N | 0x80);
}

static int enter_folder(void **state) {
    (void)state;
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        save(files[i], "");
    return 0;
}

static int remove_folder(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        unlink(files[i]);
    return rmdir(folder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_binding_has_defaults),
        cmocka_unit_test(values_are_read),
        cmocka_unit_test(text_after_a_heading_is_a_setting_or_is_passed_over),
        cmocka_unit_test(untidy_files_read_like_clean_ones),
        cmocka_unit_test(long_lines_are_whole_or_refused),
        cmocka_unit_test(quoted_values_read_like_plain_ones),
        cmocka_unit_test(the_ssd1331_oscillator_may_follow_either_revision),
        cmocka_unit_test(mistakes_are_reported_at_their_line),
        cmocka_unit_test(plain_names_are_looked_up_in_the_design),
        cmocka_unit_test(an_expression_names_its_pins),
    };
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
