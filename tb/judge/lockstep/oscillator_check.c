#include "judge/lockstep/oscillator_check.h"

#include "base/units.h"

enum {
    CLOCKS_TO_SETTLE = 2,  /* the first may have begun under the old setting */
    ACCUMULATOR_BITS = 24, /* a rate may be rounded to what a phase accumulator of this width gives */
};

/* A core may also stop its oscillator while the display is off, and a finding may be a cut reset. */
void oscillator_check_event(oscillator_check *check, const ssd13xx_event *event) {
    bool retunes = event->kind == SSD13XX_ON_REGISTER &&
                   (event->value == SSD13XX_REG_OSCILLATOR || event->value == SSD13XX_REG_DIVIDE ||
                    event->value == SSD13XX_REG_DISPLAY_ON);
    if (retunes || event->kind == SSD13XX_ON_RESET || event->kind == SSD13XX_ON_FINDING)
        check->count = 0;
}

static void report(const oscillator_check *check, testbench *b, ssd13xx_trust trust, double period) {
    unsigned setting = b->model->reg[SSD13XX_REG_OSCILLATOR];
    uint64_t clocks = check->count - CLOCKS_TO_SETTLE;
    finding *found = testbench_diverge(
        b, trust, RULE_DCLK,
        "the display clock strays by over a cycle from the binding's oscillator, %s at setting %u",
        frequency_text((double)b->bind->oscillator_hz[setting]).text, setting);
    finding_add_detail(found, "%s display clocks took %s cycles, expected %.2f", count_text(clocks).text,
                       count_text((uint64_t)(b->cycle - check->first)).text, (double)clocks * period);
    testbench_blame_command(b, found);
}

/* Each display clock must come in the cycle that follows an edge of one ideal oscillator, of any phase. */
static bool keeps_time(oscillator_check *check, const testbench *b, double shortest, double longest) {
    double now = (double)b->cycle;
    check->earliest = check->earliest + shortest > now - 1 ? check->earliest + shortest : now - 1;
    check->latest = check->latest + longest < now ? check->latest + longest : now;
    return check->earliest <= check->latest;
}

void oscillator_check_display_clock(oscillator_check *check, testbench *b) {
    const ssd13xx *model = b->model;
    ssd13xx_trust trust = model->reg_trust[SSD13XX_REG_OSCILLATOR];
    if (model->reg_trust[SSD13XX_REG_DIVIDE] < trust)
        trust = model->reg_trust[SSD13XX_REG_DIVIDE];
    if (trust < b->threshold || (check->count == 0 && b->cycle <= b->due_cycle)) {
        check->count = 0;
        return;
    }
    if (++check->count <= CLOCKS_TO_SETTLE) {
        check->first = b->cycle;
        check->latest = (double)b->cycle;
        check->earliest = check->latest - 1;
        return;
    }
    double hertz = (double)b->bind->oscillator_hz[model->reg[SSD13XX_REG_OSCILLATOR]];
    double clock = (double)b->bind->clock_hz[0];
    double rounding = clock > (1 << ACCUMULATOR_BITS) ? clock / (1 << ACCUMULATOR_BITS) : 1;
    double cycles = clock * (model->reg[SSD13XX_REG_DIVIDE] + 1);
    if (!keeps_time(check, b, cycles / (hertz + rounding), cycles / (hertz - rounding)))
        report(check, b, trust, cycles / hertz);
}
