/* oledcheck spec: what the checks know about a chip. */
#include "cli/command.h"
#include "report/terminal/spec.h"

static outcome spec(const arguments *args, error *err) {
    const ssd13xx_chip *chip = NULL;
    ssd13xx_bus bus = SSD13XX_SPI4;
    bool one_bus = option_given(args, "bus");
    if (!chip_named(args->operands[0], &chip, err) || !option_supply_voltage(args, &chip, err) ||
        (one_bus && !option_bus(args, chip, &bus, err)))
        return OUTCOME_ERROR;
    print_spec(stdout, chip, one_bus ? 1U << bus : ~0U);
    return OUTCOME_PASS;
}

static const option options[] = {
    {.name = "bus", .value = "BUS", .help = "print the AC table of this interface only"},
    VDD_OPTION,
    {0},
};

static const example examples[] = {
    {"spec ssd1306", "Print a chip's commands and timing limits"},
    {"spec ssd1331 --bus 8080-16", "The same with one AC table"},
    {0},
};

const command spec_command = {
    .name = "spec",
    .summary = "print a chip's commands and AC tables",
    .usage = "CHIP [--bus BUS]",
    .details = "These are the tables that the model, the bus driver and the timing checks use.",
    .operand = "CHIP",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .examples = examples,
    .run = spec,
};
