/* The VCD writer, and waveforms as GTKWave's own fst2vcd reads them back. */
#include "file_text.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "report/wave/vcd.h"
#include "report/wave/wave.h"

static error err;
static ssd13xx model;

TEST(only_changes_are_written) {
    vcd *out = vcd_open("a.vcd", SSD13XX_NS, "an $end", &err);
    vcd_scope(out, "top");
    vcd_declare_pins(out, SSD13XX_E | 1);
    int bus = vcd_declare(out, "bus", 3);
    int text = vcd_declare(out, "text", 0);
    vcd_pins(out, 0, SSD13XX_D_FLOATS);
    vcd_pins(out, 1000, SSD13XX_D_FLOATS | SSD13XX_DC);
    vcd_pins(out, 2000, 0);
    for (ssd13xx_time time = 2000; time <= 3000; time += 1000) {
        vcd_bits(out, time, bus, &(uint64_t){4}, &(uint64_t){5});
        vcd_text(out, time, text, "a b");
    }
    assert_false(path_exists("a.vcd"));
    assert_true(vcd_close(out, 10000, &err));
    assert_string_equal(file_text("a.vcd"), "$version oledcheck $end\n$comment an ?end $end\n"
                                            "$timescale 1ns $end\n$scope module top $end\n"
                                            "$var wire 1 ! e $end\n$var wire 1 \" d0 $end\n"
                                            "$var wire 3 # bus [2:0] $end\n$var string 0 $ text $end\n"
                                            "$upscope $end\n$enddefinitions $end\n"
                                            "#0\nz\"\n0!\n#2\n0\"\nb1x0 #\nsa\\040b $\n#10\n");
}

/* The last value that a VCD gives the signal `name` up to `time`. Holds until the next call. */
static const char *value_at(const char *path, const char *name, ssd13xx_time time) {
    static char value[128];
    char code[16] = "";
    char line[sizeof value];
    char words[2][sizeof value];
    value[0] = '\0';
    FILE *stream = fopen(path, "r");
    assert_non_null(stream);
    while (fgets(line, sizeof line, stream) && (line[0] != '#' || strtoll(line + 1, NULL, 10) <= time)) {
        if (sscanf(line, "$var %*s %*s %15s %127s", words[0], words[1]) == 2 && strcmp(words[1], name) == 0)
            memcpy(code, words[0], sizeof code);
        else if ((sscanf(line, "%*[bs]%127s %127s", words[0], words[1]) == 2 ||
                  sscanf(line, "%1[01xz]%127s", words[0], words[1]) == 2) &&
                 strcmp(words[1], code) == 0)
            memcpy(value, words[0], sizeof value);
    }
    fclose(stream);
    return value;
}

static void save_waveform(void) {
    write_text("design.vcd", "$timescale 1ps $end\n $scope module TOP $end\n  $scope module wrapper $end\n"
                             "   $scope module core $end\n    $var wire  8 \" mem[0] [7:0] $end\n"
                             "    $var wire  1 ! clk $end\n    $var wire  2 !! phase [1:0] $end\n"
                             "   $upscope $end\n  $upscope $end\n $upscope $end\n$enddefinitions $end\n\n"
                             "#0\n0!\nb00 !!\n#1500\n1!\nb10 !!\n#4500\n0!\n");
    assert_true(ssd13xx_init(&model, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306")}));
    wave *out = wave_open(".", model.config.chip, SSD13XX_8080, &err);
    int expected = wave_declare(out, "RAM cell", "expected", 4);
    wave_pins(out, 0, SSD13XX_D_FLOATS | SSD13XX_WR_N);
    wave_pins(out, 1000, 0x3C);
    wave_pins(out, 4000, 0x3C | SSD13XX_WR_N);
    wave_bits(out, 4000, expected, &(uint64_t){9}, NULL);
    ssd13xx_advance(&model, 4000);
    wave_event(
        out, &model,
        &(ssd13xx_event){.kind = SSD13XX_ON_WRITE, .from = 1000, .time = 4000, .value = 0x3C, .flag = true});
    model.reg[SSD13XX_REG_COLUMN] = 1; /* as the model does, after the event */
    wave_pins(out, 4600, 0x3C | SSD13XX_WR_N | SSD13XX_CS_N);
    result res = {0};
    result_add_finding(&res, RULE_GLITCH, SSD13XX_NOTE, 500, "early");
    result_add_finding(&res, SSD13XX_TPWLW, SSD13XX_ERROR, 4000, "short")->from = 1000;
    assert_true(wave_close(out, 5000, "design.vcd", &res, &err));
    result_free(&res);
    assert_false(path_exists("design.vcd"));
}

static void assert_merged(const char *path) {
    static const struct {
        const char *signal;
        ssd13xx_time time;
        const char *value;
    } cases[] = {
        {"d", 999, "zzzzzzzz"},
        {"d", 1000, "00111100"},
        {"wr_n", 3999, "0"},
        {"res_n", 1500, "0"},
        {"clk", 1499, "0"},
        {"clk", 1500, "1"},
        {"phase", 1500, "10"},
        {"expected", 4000, "1001"},
        {"column", 4000, "1"},
        {"byte", 999, "\\040"},
        {"byte", 1000, "data\\0403C"},
        {"byte", 4000, "\\040"},
        {"finding", 4000, "tPWLW:\\040short"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(value_at(path, cases[i].signal, cases[i].time), cases[i].value);
}

TEST(the_fst_holds_our_signals_and_the_designs) {
    save_waveform();
    int status = -1;
    assert_true(process_run((const char *[]){"fst2vcd", WAVE_FST, NULL}, NULL, "back.vcd", &status, &err));
    assert_int_equal(status, 0);
    assert_merged("back.vcd");
    assert_false(path_exists(WAVE_VCD));

    const char *view = file_text(WAVE_VIEW);
    assert_holds(view, "[dumpfile] \"wave.fst\"\n");
    assert_holds(view, " 4000 1000 4000 500 -1 "); /* the primary marker, then A, B and C */
    assert_holds(view, "[markername] AtPWLW from\n[markername] BtPWLW\n");
    assert_holds(view, "\nRAM_cell.expected[3:0]\n");
    assert_holds(view, "\nTOP.wrapper.core.phase[1:0]\n");
    assert_null(strstr(view, "mem"));
}

TEST(without_vcd2fst_the_vcd_is_kept) {
    const char *search = getenv("PATH");
    char *old_search = copy_text(search ? search : "");
    remove(WAVE_FST); /* of the test before */
    setenv("PATH", "/nonexistent", 1);
    save_waveform();
    setenv("PATH", old_search, 1);
    free(old_search);
    assert_merged(WAVE_VCD);
    assert_false(path_exists(WAVE_FST));
    assert_holds(file_text(WAVE_VIEW), "[dumpfile] \"wave.vcd\"\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_changes_are_written),
        cmocka_unit_test(the_fst_holds_our_signals_and_the_designs),
        cmocka_unit_test(without_vcd2fst_the_vcd_is_kept),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
