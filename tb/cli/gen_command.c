/* oledcheck gen: a vector's stimulus as a VCD file. */
#include <sys/stat.h>

#include "cli/command.h"
#include "cli/timing_options.h"
#include "source/driver/vector_source.h"

static bool check_output(const char *input, const char *output, error *err) {
    struct stat from;
    struct stat to;
    if (stat(input, &from) == 0 && stat(output, &to) == 0 && from.st_dev == to.st_dev &&
        from.st_ino == to.st_ino)
        return fail(err, "%s: the output would replace the vector", output);
    return true;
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
