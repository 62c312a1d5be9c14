#include "source/capture/power_order.h"

#include "base/units.h"
#include "source/capture/side_pins.h"

/* Lines that are pulled up to VDD follow it with a lag. */
#define LONGEST_LAG (10 * SSD13XX_MS)

static const struct {
    ssd13xx_severity severity;
    const char *what;
    const char *since; /* for a wait: what it runs from */
    const char *fix;
} faults[POWER_FAULTS] = {
    [SENT_UNPOWERED] = {SSD13XX_ERROR, "bytes are sent while VDD is off, and are lost", NULL,
                        "Switch VDD on, and wait until it is stable, before you drive the pins."},
    [HIGH_UNPOWERED] = {SSD13XX_NOTE, "pins stay high while VDD is off, which can feed the chip through them",
                        NULL, "Drive them low, or release them, until VDD is on."},
    [EARLY_RESET] = {SSD13XX_ERROR, "RES# is released", "VDD is stable",
                     "Hold RES# low for longer, or pulse it later."},
    [VCC_BEFORE_VDD] = {SSD13XX_ERROR, "VCC is on before VDD", NULL,
                        "Switch on VDD, reset the chip, then switch on VCC."},
    [VCC_BEFORE_RESET] = {SSD13XX_ERROR, "VCC comes on before the reset pulse", NULL,
                          "Reset the chip first, so that its drivers are off."},
    [VCC_EARLY] = {SSD13XX_ERROR, "VCC comes on", "the reset begins", "Switch VCC on after the reset pulse."},
    [VCC_IN_RESET] = {SSD13XX_ERROR, "VCC comes on before RES# is released", NULL,
                      "Switch VCC on after the reset pulse."},
    [ON_BEFORE_VCC] = {SSD13XX_ERROR, "AFh turns the display on while VCC is off", NULL,
                       "Send AFh once VCC is stable."},
    [ON_EARLY] = {SSD13XX_NOTE, "AFh comes", "VCC", "Wait longer, unless VCC is stable by then."},
    [VCC_OFF_WHILE_ON] = {SSD13XX_ERROR, "VCC goes off while the display is on", NULL, "Send AEh first."},
    [VDD_OFF_BEFORE_VCC] = {SSD13XX_ERROR, "VDD goes off while VCC is still on", NULL,
                            "Send AEh, switch VCC off, and wait before you switch VDD off."},
    [VDD_OFF_WHILE_ON] = {SSD13XX_WARNING, "VDD goes off while the display is on", NULL,
                          "Send AEh first. If the cut is not meant, check the supply."},
    [VDD_OFF_EARLY] = {SSD13XX_WARNING, "VDD goes off", "VCC", "Wait for VCC to discharge (tOFF)."},
};

static void forget_times(power_order *order) {
    order->vdd_on = order->vcc_on = order->vcc_off = order->reset_fall = order->reset_rise = SSD13XX_NEVER;
}

void power_order_start(power_order *order, uint32_t present) {
    *order = (power_order){.present = present};
    forget_times(order);
}

static void record_wait(power_order *order, power_fault fault, ssd13xx_time from, ssd13xx_time to,
                        ssd13xx_time wait) {
    if (order->breaches[fault].count++ == 0)
        order->breaches[fault] = (power_breach){1, from, to, wait};
}

static void record(power_order *order, power_fault fault, ssd13xx_time time) {
    record_wait(order, fault, time, time, 0);
}

/* Only a wait that is short by a whole sample is surely short. */
static void check_wait(power_order *order, const ssd13xx *model, power_fault fault, ssd13xx_time from,
                       ssd13xx_time to, ssd13xx_time wait) {
    if (from != SSD13XX_NEVER && to - from < wait && to - from + model->config.resolution <= wait)
        record_wait(order, fault, from, to, wait);
}

static bool uses_pump(const ssd13xx *model) {
    return model->reg[SSD13XX_REG_CHARGE_PUMP];
}

static void vdd_rises(power_order *order, ssd13xx_time time) {
    if (order->stayed_high && time - order->vdd_off >= LONGEST_LAG)
        record(order, HIGH_UNPOWERED, order->vdd_off);
    forget_times(order);
    order->vdd_on = time;
    order->reset_fall = order->pins & SSD13XX_RES_N ? SSD13XX_NEVER : time;
    order->has_traffic = order->is_pumped = false;
}

static void vdd_falls(power_order *order, const ssd13xx *model, ssd13xx_time time) {
    if ((order->pins & PIN_VCC) && !order->is_pumped)
        record(order, VDD_OFF_BEFORE_VCC, time);
    else if (model->reg[SSD13XX_REG_DISPLAY_ON] && (order->is_pumped || !(order->present & PIN_VCC)))
        record(order, VDD_OFF_WHILE_ON, time);
    else if (!order->is_pumped)
        check_wait(order, model, VDD_OFF_EARLY, order->vcc_off, time,
                   model->config.chip->power->usual_vcc_off_to_vdd_off);
}

static void vcc_rises(power_order *order, const ssd13xx *model, ssd13xx_time time) {
    const ssd13xx_power *power = model->config.chip->power;
    order->vcc_on = time;
    order->is_pumped = uses_pump(model) && order->has_traffic;
    if (!(order->pins & PIN_VDD))
        record(order, VCC_BEFORE_VDD, time);
    else if (order->is_pumped || !(order->present & SSD13XX_RES_N))
        return;
    else if (power->vcc_follows_release && !(order->pins & SSD13XX_RES_N))
        record(order, VCC_IN_RESET, time);
    else
        check_wait(order, model, VCC_EARLY, order->reset_fall, time, power->reset_to_vcc);
}

static void reset_falls(power_order *order, ssd13xx_time time) {
    if (order->vcc_on != SSD13XX_NEVER && order->reset_fall == SSD13XX_NEVER && !order->has_traffic &&
        (order->pins & PIN_VDD))
        record(order, VCC_BEFORE_RESET, order->vcc_on);
    order->reset_fall = time;
}

static void take_first_levels(power_order *order, pin_change change, uint32_t inputs) {
    forget_times(order);
    order->vdd_off = change.time;
    order->stayed_high = change.pins & inputs;
    order->has_traffic |= change.pins & PINS_AFTER_GAP;
    if ((change.pins & (PIN_VDD | PIN_VCC)) == PIN_VCC)
        record(order, VCC_BEFORE_VDD, change.time);
    if (!(change.pins & SSD13XX_RES_N)) /* for nobody knows how long */
        order->reset_fall = -SSD13XX_MAX_TIME;
}

/* Edges in one sample are taken in the order that the datasheet asks for. */
void power_order_pins(power_order *order, const ssd13xx *model, pin_change change, bool is_edge) {
    uint32_t inputs = order->present & ~ALL_SIDE_PINS;
    uint32_t rose = change.pins & ~order->pins;
    uint32_t fell = ~change.pins & order->pins;
    order->pins = change.pins;
    if (!is_edge) {
        take_first_levels(order, change, inputs);
        return;
    }
    if (rose & PIN_VDD)
        vdd_rises(order, change.time);
    order->stayed_high &= change.pins;
    if (fell & SSD13XX_RES_N)
        reset_falls(order, change.time);
    if (rose & SSD13XX_RES_N)
        order->reset_rise = change.time;
    if (rose & PIN_VCC)
        vcc_rises(order, model, change.time);
    if (fell & PIN_VCC) {
        order->vcc_off = change.time;
        if (model->reg[SSD13XX_REG_DISPLAY_ON] && !order->is_pumped && ((change.pins | fell) & PIN_VDD))
            record(order, VCC_OFF_WHILE_ON, change.time);
    }
    if (fell & PIN_VDD) {
        vdd_falls(order, model, change.time);
        order->vdd_off = change.time;
        order->stayed_high = change.pins & inputs;
    }
}

/* The last reset before the first byte is the one that counts. Too short a pulse is tRES's to report. */
static void take_first_byte(power_order *order, const ssd13xx *model) {
    ssd13xx_time wait = model->config.chip->power->vdd_to_reset + model->config.chip->power->reset_hold;
    order->has_traffic = true;
    if (order->vdd_on == SSD13XX_NEVER || !(order->present & SSD13XX_RES_N))
        return;
    check_wait(order, model, EARLY_RESET, order->vdd_on,
               order->reset_rise == SSD13XX_NEVER ? order->vdd_on : order->reset_rise, wait);
}

static void display_comes_on(power_order *order, const ssd13xx *model) {
    if (uses_pump(model) && (order->vcc_on == SSD13XX_NEVER || !(order->pins & PIN_VCC)))
        order->is_pumped = true;
    if (order->is_pumped || !(order->present & PIN_VCC))
        return;
    if (order->pins & PIN_VCC)
        check_wait(order, model, ON_EARLY, order->vcc_on, model->now,
                   model->config.chip->power->usual_vcc_to_display_on);
    else
        record(order, ON_BEFORE_VCC, model->now);
}

void power_order_event(power_order *order, const ssd13xx *model, const ssd13xx_event *event) {
    bool is_byte = event->kind == SSD13XX_ON_WRITE;
    if (!(order->pins & PIN_VDD)) {
        if (is_byte)
            record(order, SENT_UNPOWERED, event->time);
    } else if (is_byte && !order->has_traffic) {
        take_first_byte(order, model);
    } else if (!is_byte && event->value == SSD13XX_REG_DISPLAY_ON && model->reg[SSD13XX_REG_DISPLAY_ON]) {
        display_comes_on(order, model);
    }
}

static finding *add_finding(power_fault fault, const power_breach *breach, const ssd13xx_chip *chip,
                            result *res) {
    const ssd13xx_power *power = chip->power;
    const char *source = fault <= HIGH_UNPOWERED ? power->ratings : power->sequence;
    ssd13xx_severity severity =
        fault == VDD_OFF_EARLY && power->allows_no_off_wait ? SSD13XX_NOTE : faults[fault].severity;
    if (fault == EARLY_RESET && breach->time == breach->from)
        return result_add_finding(
            res, RULE_POWER_ORDER, severity, breach->time,
            "RES# is not low at any time between VDD coming on and the first byte (%s %s)", chip->title,
            source);
    if (!faults[fault].since)
        return result_add_finding(res, RULE_POWER_ORDER, severity, breach->time, "%s (%s %s)",
                                  faults[fault].what, chip->title, source);
    return result_add_finding(
        res, RULE_POWER_ORDER, severity, breach->time, "%s %s after %s; the %s wait is %s (%s %s)",
        faults[fault].what, time_text(breach->time - breach->from).text, faults[fault].since,
        severity == SSD13XX_ERROR ? "least" : "typical", time_text(breach->wait).text, chip->title, source);
}

void power_order_report(const power_order *order, const ssd13xx_chip *chip, result *res) {
    /* The maximum ratings bind even where the datasheet gives no order. */
    power_fault last = chip->power->sequence ? POWER_FAULTS - 1 : HIGH_UNPOWERED;
    for (power_fault fault = 0; fault <= last; fault++) {
        const power_breach *breach = &order->breaches[fault];
        if (breach->count == 0)
            continue;
        finding *found = add_finding(fault, breach, chip, res);
        finding_add_detail(found, "%s", faults[fault].fix);
        found->from = breach->from;
        found->count = breach->count;
    }
}
