/* What the wires show by themselves. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/units.h"
#include "judge/check/diagnose/observations.h"
#include "judge/check/diagnose/repairs/repairs.h"
#include "judge/check/diagnose/score.h"

static unsigned own_address(const watched_chip *chip) {
    return DISPLAY_BASE_ADDRESS + (unsigned)chip->model.config.sa0;
}

static const char *address_slip(unsigned byte) {
    unsigned address = byte >> 1;
    if ((address & ~1U) == DISPLAY_BASE_ADDRESS)
        return byte & 1 ? "clear the read bit: the address byte of a write is 78h or 7Ah"
                        : "that is the address for the other level of SA0";
    if ((address & ~2U) == DISPLAY_BASE_ADDRESS << 1)
        return "an 8-bit address was given to a function that takes 7 bits: use 3Ch or 3Dh";
    if (address == DISPLAY_BASE_ADDRESS >> 1)
        return "a 7-bit address was given to a function that takes 8 bits: use 78h or 7Ah";
    return "the display answers only at 3Ch or 3Dh, as SA0 selects";
}

static void explain_address(const watched_chip *chip, finding *silence) {
    const address_tally *addresses = chip->lines.addresses;
    unsigned busiest = lines_busiest_address(&chip->lines);
    unsigned used = 0;
    for (unsigned byte = 0; byte < I2C_ADDRESS_BYTES; byte++)
        used += addresses[byte].calls > 0;
    const address_tally *own = &addresses[own_address(chip) << 1];
    char *message = NULL;
    if (own->calls > 0 && own->refusals == own->calls) {
        message = format_text("%s: address %02Xh is never acknowledged, and the host gives up",
                              silence->message, own_address(chip));
        replace_fix(silence, "check the module's power, RES# and SA0, and that its SDA output is wired");
    } else if (used == 0 || own->calls > 0) {
        return;
    } else if (busiest >> 1 == own_address(chip)) {
        message =
            format_text("%s: the address byte is %02Xh, whose read bit is set", silence->message, busiest);
        replace_fix(silence, "%s", address_slip(busiest));
    } else {
        message = format_text("%s: %s transfers are for address %02Xh, and none for %02Xh", silence->message,
                              used > 1 ? "most" : "all", busiest >> 1, own_address(chip));
        replace_fix(silence, "%s", address_slip(busiest));
    }
    free(silence->message);
    silence->message = message;
}

static void check_traffic(const watched_chip *chip, result *res) {
    const ssd13xx_config *config = &chip->model.config;
    if (watched_bytes(chip) > 0)
        return;
    finding *found =
        record_fault(res, RULE_NO_TRAFFIC, SSD13XX_ERROR, 0, "not one byte reached the %s on %s in %s",
                     config->chip->title, ssd13xx_bus_of(config->bus)->name, time_text(chip->model.now).text);
    replace_fix(found, "check the choice of bus and pins, %s, and that the host was sending",
                config->bus == SSD13XX_I2C ? "the address" : "that CS# goes low with RES# high");
    if (config->bus == SSD13XX_I2C)
        explain_address(chip, found);
}

/* No repair can bring back what a dead line never carried. */
static void check_dead_line(const watched_chip *chip, result *res) {
    enum {
        FEWEST_COMMANDS = 8,
        CLOCKS = SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_SDA | SSD13XX_E | SSD13XX_WR_N
    };
    uint32_t pins = chip->present & ssd13xx_bus_of(chip->model.config.bus)->pins;
    uint32_t moved = chip->lines.moved & pins;
    uint32_t still = pins & ~moved;
    uint32_t dead = 0;
    if (watched_bytes(chip) == 0 && (moved & (SSD13XX_SDIN | SSD13XX_SCL | SSD13XX_SDA | SSD13XX_D)))
        dead = chip->lines.changes > FEWEST_COMMANDS ? still & CLOCKS : 0;
    else if ((chip->past.was_reset ? watched_bytes(chip) : chip->model.command_bytes) >= FEWEST_COMMANDS &&
             !score_makes_sense(chip))
        dead = still & (SSD13XX_SDIN | UINT8_MAX);
    else if (chip->model.command_bytes >= FEWEST_COMMANDS && score_doubts_wires(chip) &&
             chip->frames.last.words > 64 && !chip->frames.last.is_uniform &&
             __builtin_popcount(still & UINT8_MAX) == 1)
        dead = still & UINT8_MAX;
    if (!dead)
        return;
    uint32_t first = dead & -dead;
    record_fault(res, RULE_STUCK_PIN, SSD13XX_ERROR, 0, "%s never moves: it is %s through all the traffic%s",
                 pin_title(first), chip->model.pins & first ? "high" : "low",
                 dead != first ? ", and so are other lines" : "");
}

static void check_hang(const watched_chip *chip, result *res) {
    const line_watch *lines = &chip->lines;
    if (lines->hang_from == SSD13XX_NEVER || res->traffic.is_untimed)
        return;
    record_fault(
        res, RULE_BUS_HANG, SSD13XX_ERROR, lines->hang_from,
        "after %s bytes of a transfer, %s stays low for %s with no STOP, and the transfer never goes on",
        count_text(lines->hang_bytes).text, pin_title(lines->hang_pin), time_text(lines->hang_length).text);
}

static void check_lost_set_up(const watched_chip *chip, result *res) {
    const history *past = &chip->past;
    if (past->lost_at == SSD13XX_NEVER || past->lost_bytes == 0)
        return;
    if (chip->lines.power_cut == past->lost_at && chip->lines.power_cut_length == 0) {
        replace_fix(record_fault(res, RULE_LOST_SETUP, SSD13XX_ERROR, past->lost_at,
                                 "VDD comes back after a cut, and frames follow with no new set-up"),
                    "reset the chip and send the whole set-up again after its power comes back");
        return;
    }
    if (chip->lines.power_cut == past->lost_at) {
        replace_fix(
            record_fault(
                res, RULE_LOST_SETUP, SSD13XX_ERROR, past->lost_at,
                "SCL and SDA are both low for %s, as when the module has no power, and frames follow with "
                "no new set-up",
                time_text(chip->lines.power_cut_length).text),
            "send the whole set-up again after the module's power comes back");
        return;
    }
    record_fault(res, RULE_LOST_SETUP, SSD13XX_ERROR, past->lost_at,
                 "the chip is reset after its set-up, and frames follow with no new one");
}

static void check_reset(const watched_chip *chip, result *res) {
    const history *past = &chip->past;
    explain(result_find(res, SSD13XX_TRES),
            "so short a pulse may not reset the chip, which then shows random dots or nothing");
    if ((chip->present & SSD13XX_RES_N) && !past->has_reset_pulse && history_has_start(past))
        record_fault(res, RULE_NO_RESET, SSD13XX_WARNING, past->first_write,
                     "the chip is set up, but RES# is never low in the capture");
}

/* An address scan asks each address once or twice; a driver keeps on. */
static void check_second_display(const watched_chip *chip, result *res) {
    enum { FEWEST_REFUSALS = 4 };
    const address_tally *other = &chip->lines.addresses[(own_address(chip) ^ 1) << 1];
    const address_tally *neighbour = &chip->lines.addresses[(DISPLAY_BASE_ADDRESS + 2) << 1];
    if (watched_bytes(chip) == 0 || other->refusals < FEWEST_REFUSALS + neighbour->calls ||
        other->refusals < other->calls)
        return;
    finding *found =
        result_add_finding(res, SSD13XX_RULE_NO_ACK, SSD13XX_WARNING, other->first_refusal,
                           "%u transfers to %02Xh, the other address of a display, are all refused",
                           other->refusals, own_address(chip) ^ 1);
    finding_add_detail(
        found, "if a second module is meant, it is missing, or is still strapped to %02Xh: set its SA0",
        own_address(chip));
}

static void explain_clock(const watched_chip *chip, result *res) {
    enum { NEAR_PERCENT = 10 };
    const ssd13xx_timing *cycle = &chip->model.timing[SSD13XX_TCYCLE];
    finding *found = result_find(res, SSD13XX_TCYCLE);
    if (!found)
        return;
    /* The mean gives a sampled clock more exactly than its worst cycle does, if that cycle is one of the
     * usual. */
    double mean =
        res->traffic.clock_hz > 0 ? PICOSECONDS_A_SECOND / res->traffic.clock_hz : (double)cycle->limit;
    double longest = (double)(cycle->worst + chip->model.config.resolution);
    double period = mean < (double)cycle->limit && mean <= longest ? mean : (double)cycle->worst;
    period = period < 1 ? 1 : period;
    double excess = 100 * ((double)cycle->limit / period - 1);
    explain(found, "the bus clock reaches %s, and the %s allows %s: %.*f%% too fast, so %s",
            frequency_text(PICOSECONDS_A_SECOND / period).text, chip->model.config.chip->title,
            frequency_text(PICOSECONDS_A_SECOND / (double)cycle->limit).text, excess < NEAR_PERCENT, excess,
            excess < NEAR_PERCENT ? "it may well work, but the datasheet does not promise it"
                                  : "bits may be lost");
    explain(result_find(res, SSD13XX_TCLKL), "the clock is too fast (see tcycle): lower it first");
    explain(result_find(res, SSD13XX_TCLKH), "the clock is too fast (see tcycle): lower it first");
}

void add_wire_findings(const watched_chip *chip, result *res) {
    check_traffic(chip, res);
    check_dead_line(chip, res);
    check_hang(chip, res);
    check_lost_set_up(chip, res);
    check_reset(chip, res);
    check_second_display(chip, res);
    explain_clock(chip, res);
}
