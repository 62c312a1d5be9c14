#include "source/capture/voltage.h"

#include <math.h>

#include "base/units.h"

#define HALF_A_BIN 0.005 /* volts: levels are rounded to 10 mV */

static double in_volts(unsigned millivolts) {
    return millivolts / 1000.0;
}

static bool report_supply(const capture_info *file, side_pin pin, const ssd13xx_chip *chip, result *res) {
    const side_wire *wire = &file->side[pin];
    double most = in_volts(pin == SIDE_VDD ? chip->power->most_vdd : chip->power->most_vcc);
    double level = wire->is_present ? file->channels[wire->channel].volts.level : 0;
    if (wire->is_inverted || level <= most + HALF_A_BIN)
        return false;
    finding *found = result_add_finding(
        res, RULE_VOLTAGE, SSD13XX_ERROR, 0, "%s is at %.3g V; the absolute maximum is %.3g V (%s %s)",
        pin == SIDE_VDD ? "VDD" : "VCC", level, most, chip->title, chip->power->ratings);
    finding_add_detail(
        found, "This can destroy the chip. Lower the supply; if a regulator follows, probe after it.");
    return true;
}

static void report_inputs(const capture_info *file, const wiring *wires, const ssd13xx_chip *chip,
                          result *res) {
    double most_vdd = in_volts(chip->power->most_vdd);
    double over = in_volts(chip->power->input_over_vdd);
    bool uses_own_vdd = file->knows_vdd && file->vdd <= most_vdd;
    double vdd = uses_own_vdd ? file->vdd : most_vdd;
    double highest = 0;
    unsigned worst = 0;
    unsigned count = 0;
    for (uint32_t pins = wires->present; pins; pins &= pins - 1) {
        double level = file->channels[wires->channel[pin_index(pins)]].volts.level;
        count += level > vdd + over + HALF_A_BIN;
        worst = level > highest ? pin_index(pins) : worst;
        highest = fmax(highest, level);
    }
    if (count == 0)
        return;
    finding *found = result_add_finding(
        res, RULE_VOLTAGE, SSD13XX_ERROR, 0,
        "%s is driven to %.3g V%s; an input may have VDD + %.1f V, and VDD is %s%.3g V (%s %s)",
        ssd13xx_pin_name(worst), highest, count > 1 ? ", and other pins are too high as well" : "", over,
        uses_own_vdd ? "" : "at most ", vdd, chip->title, chip->power->ratings);
    finding_add_detail(found,
                       "This can damage the chip. %s; if the module has a level shifter, probe after it.",
                       wires->bus == SSD13XX_I2C ? "Pull the lines up to the chip's VDD"
                                                 : "Drive the pins at the chip's VDD");
}

static void report_runts(const capture_info *file, const wiring *wires, result *res) {
    const analogue_facts *worst = NULL;
    unsigned pin = 0;
    for (uint32_t pins = wires->present; pins; pins &= pins - 1) {
        const analogue_facts *volts = &file->channels[wires->channel[pin_index(pins)]].volts;
        if (volts->runts > (worst ? worst->runts : 0)) {
            worst = volts;
            pin = pin_index(pins);
        }
    }
    if (!worst)
        return;
    bool is_i2c = wires->bus == SSD13XX_I2C;
    finding *found = result_add_finding(
        res, RULE_VOLTAGE, SSD13XX_ERROR, 0,
        "%s of %s pulses on %s never reach VIH, %.3g V, but peak near %.3g V: %s",
        count_text(worst->runts).text, count_text(worst->pulses).text, ssd13xx_pin_name(pin), 0.8 * file->vdd,
        worst->runt_peak, is_i2c ? "the pull-ups are too weak" : "the line is too slow for this rate");
    finding_add_detail(found,
                       "The chip need not see them. They were read at %.3g V, to show what the host meant.",
                       worst->high);
    finding_add_detail(found, "%s, shorten the wires, or slow the clock.",
                       is_i2c ? "Fit smaller pull-up resistors, such as 2.2 to 4.7 kilohms"
                              : "Check the probe's bandwidth and any series resistor or level shifter");
}

void voltage_report(const capture_info *file, const wiring *wires, const ssd13xx_chip *chip, result *res) {
    report_supply(file, SIDE_VCC, chip, res);
    if (!report_supply(file, SIDE_VDD, chip, res))
        report_inputs(file, wires, chip, res);
    report_runts(file, wires, res);
}
