/* oledcheck gen: a vector's stimulus as a VCD file. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/timing_options.h"
#include "source/driver/vector_source.h"

static bool is_generated(const char *path) {
    static const char opening[] = "$version oledcheck $end\n";
    char start[sizeof opening] = "";
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    return strcmp(start, opening) == 0;
}

static bool is_same_file(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static bool check_output(const char *input, const char *output, error *err) {
    struct stat other;
    struct stat to;
    if (stat(output, &to) != 0)
        return true;
    if (stat(input, &other) == 0 && is_same_file(&other, &to))
        return fail(err, "%s: the output would replace the vector", output);
    if (!S_ISREG(to.st_mode) || to.st_size == 0 ||
        (fstat(STDOUT_FILENO, &other) == 0 && is_same_file(&other, &to)))
        return true;
    return is_generated(output) ||
           fail(err, "%s: is not a waveform that gen wrote; remove it, or name another file with -o", output);
}

static outcome gen(const arguments *args, error *err) {
    vector_request job = {.plan = {.mode = TIMING_MIN, .seed = 1, .for_waveform = true}};
    if (!option_chip(args, &job.chip, err) || !option_bus(args, job.chip, &job.bus, err) ||
        !option_timing_plan(args, &job.plan, err) || !timing_plan_fits(&job.plan, job.chip, job.bus, err) ||
        !option_require(args, "output", err))
        return OUTCOME_ERROR;
    const char *output = option_text(args, "output");
    vector *vec = vector_load(args->operands[0], job.chip, err);
    if (!vec)
        return OUTCOME_ERROR;
    job.vec = vec;
    bool written = vector_fits(vec, 1U << job.bus, err) && check_output(vec->path, output, err) &&
                   vector_save_vcd(&job, output, err);
    vector_free(vec);
    return written ? OUTCOME_PASS : OUTCOME_ERROR;
}

static const option options[] = {
    CHIP_OPTION,
    BUS_OPTION,
    TIMING_OPTION,
    SET_OPTION,
    VDD_OPTION,
    SEED_OPTION,
    {.name = "output", .letter = 'o', .value = "FILE.vcd", .help = "the waveform to write"},
    {0},
};

static const example examples[] = {
    {"gen demo.vec --chip ssd1306 --bus spi4 -o demo.vcd", "Write a vector's pins as a waveform"},
    {"gen demo.vec --chip ssd1306 --bus i2c --set tSD=90ns -o late.vcd",
     "The same with a fault in its timing"},
    {0},
};

const command gen_command = {
    .name = "gen",
    .summary = "write a vector's stimulus as a VCD file",
    .usage = "VECTOR --chip CHIP --bus BUS [OPTION...] -o FILE.vcd",
    .details = "The waveform holds the chip's side too: its acknowledge bits and read data.",
    .operand = "VECTOR",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .examples = examples,
    .run = gen,
};
