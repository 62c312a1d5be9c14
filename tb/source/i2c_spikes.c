#include "source/i2c_spikes.h"

#include "base/units.h"

unsigned count_clock_spikes(const pin_change *start, const pin_change *limit, const pin_change **next) {
    unsigned count = 0;
    for (; start < limit && count < SPIKES_OF_A_CLOCK; count++) {
        const pin_change *end = pulse_end(start, limit, SSD13XX_SCL, I2C_SPIKE);
        if (!end)
            break;
        start = pulse_end(end, limit, SSD13XX_SCL, INT64_MAX);
        start = start ? start : limit;
    }
    *next = start;
    return count;
}

void remove_spike(spike_log *log, uint32_t before, pin_change *start, const pin_change *end, uint32_t pin) {
    /* Where SDA passes between host and chip, it moves in the very instant of SCL's fall. */
    bool matters = pin == SSD13XX_SCL || (((before & start->pins) | end[-1].pins) & SSD13XX_SCL);
    if (matters && log->count++ == 0)
        *log = (spike_log){1, pin, start->time, end->time};
    for (; start < end; start++)
        start->pins ^= pin;
}

void spike_log_report(const spike_log *log, bool is_exact, result *res) {
    if (log->count == 0)
        return;
    bool is_clock = log->first_pin == SSD13XX_SCL;
    finding *found = result_add_finding(
        res, is_exact ? RULE_SHORT_PULSE : RULE_GLITCH, is_exact ? SSD13XX_ERROR : SSD13XX_WARNING,
        log->first_to, "a spike of %s on %s was ignored, as I2C inputs filter out those under 50 ns",
        time_text(log->first_to - log->first_from).text, is_clock ? "scl" : "sda");
    found->from = log->first_from;
    found->count = log->count;
    finding_add_detail(found, "The datasheet promises no filter, and without one this is %s. %s",
                       is_clock ? "a clock" : "a START and a STOP",
                       is_exact ? "Drive the line from a register."
                                : "Shorten the leads, add a ground lead, or look with an oscilloscope.");
}
