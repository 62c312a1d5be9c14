/* Repairs of which pin goes where, and of the I2C address. */
#include "judge/check/diagnose/repairs/repairs.h"

#include "base/memory.h"

const char *pin_title(uint32_t pin) {
    static const char *const titles[] = {"D0",   "D1",   "D2",   "D3",  "D4",  "D5",  "D6",   "D7",   "D8",
                                         "D9",   "D10",  "D11",  "D12", "D13", "D14", "D15",  "RES#", "CS#",
                                         "D/C#", "SCLK", "SDIN", "SCL", "SDA", "E",   "R/W#", "WR#",  "RD#"};
    return titles[__builtin_ctz(pin)];
}

/* The source's pins other than the data bus, by number; 0 past the last. */
static uint32_t control_pin(const repair *fixing, unsigned number) {
    uint32_t pins = fixing->whole->present & ssd13xx_bus_of(fixing->config.bus)->pins & ~(uint32_t)SSD13XX_D;
    for (; pins && number > 0; number--)
        pins &= pins - 1;
    return pins & -pins;
}

static void flip(repair *fixing, uint32_t pin) {
    for (size_t i = 0; i < fixing->count; i++)
        fixing->changes[i].pins ^= pin;
}

/* A pin that may be tied, but to the other level. */
bool free_stuck_pin(repair *fixing) {
    static const struct {
        uint32_t pin;
        bool is_high;
        const char *effect, *fix;
    } ties[] = {
        {SSD13XX_CS_N, true, "the chip ignores every transfer",
         "drive CS# low during transfers, or tie it low"},
        {SSD13XX_RES_N, false, "the chip is held in reset", "raise RES# after the reset pulse"},
        {SSD13XX_RD_N, false, "every write is also a read", "tie RD# high"},
        {SSD13XX_RW, true, "every access is a read", "drive R/W# low for writes, or tie it low"},
    };
    uint32_t pin = control_pin(fixing, fixing->variant);
    for (size_t i = 0; i < COUNT_OF(ties); i++) {
        bool is_high = fixing->changes[fixing->count - 1].pins & pin;
        bool has_worked = (fixing->whole->lines.moved & pin) && watched_bytes(fixing->whole) > 0;
        if (ties[i].pin != pin || ties[i].is_high != is_high || has_worked)
            continue;
        for (size_t j = 0; j < fixing->count; j++)
            fixing->changes[j].pins =
                is_high ? fixing->changes[j].pins & ~pin : fixing->changes[j].pins | pin;
        repair_phrase(fixing->says.with_repair, "with %s %s", pin_title(pin), is_high ? "low" : "high");
        repair_phrase(fixing->says.fix, "%s; check its wire, and that the pin is set as an output",
                      ties[i].fix);
        return repair_found(fixing, 0, "%s is %s through all the traffic, so %s", pin_title(pin),
                            is_high ? "high" : "low", ties[i].effect);
    }
    return false;
}

/* RES# comes up only after the host has begun to talk, as from a resistor and a capacitor. */
bool release_reset_sooner(repair *fixing) {
    ssd13xx_time rise = SSD13XX_NEVER;
    if (fixing->as_sent->sense.breaches[SSD13XX_RULE_ACCESS_IN_RESET] == 0 ||
        watched_bytes(fixing->as_sent) == 0)
        return false;
    size_t low = 0;
    while (low < fixing->count && (fixing->changes[low].pins & SSD13XX_RES_N))
        low++;
    for (size_t i = low + 1; i < fixing->count && rise == SSD13XX_NEVER; i++) {
        rise = fixing->changes[i].pins & SSD13XX_RES_N ? fixing->changes[i].time : rise;
        fixing->changes[i].pins |= SSD13XX_RES_N;
    }
    return rise != SSD13XX_NEVER &&
           repair_found(fixing, fixing->whole->model.findings[SSD13XX_RULE_ACCESS_IN_RESET].time,
                        "the host begins while RES# is still low, and all that it sends until %s is lost",
                        time_text(rise).text);
}

bool invert_pin(repair *fixing) {
    uint32_t pin = control_pin(fixing, fixing->variant);
    if (!(pin & fixing->whole->lines.moved & ~(uint32_t)(SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_SDA)))
        return false;
    if (pin == SSD13XX_DC && !has_commands_and_data(fixing))
        return false;
    flip(fixing, pin);
    repair_phrase(fixing->says.with_repair, "with %s inverted", pin_title(pin));
    repair_phrase(fixing->says.fix, "invert %s in the host%s", pin_title(pin),
                  pin == SSD13XX_DC ? ": it is low for commands and high for data" : "");
    return repair_found(fixing, fixing->onset, "%s has the wrong polarity", pin_title(pin));
}

bool swap_pins(repair *fixing) {
    /* I2C has few pairs, so the rest of the variants try the other address, which crossed lines did not show.
     */
    bool tries_other_address = fixing->config.bus == SSD13XX_I2C && fixing->variant >= CONTROL_PIN_PAIRS / 2;
    unsigned low = fixing->variant - (tries_other_address ? CONTROL_PIN_PAIRS / 2 : 0);
    fixing->config.sa0 ^= tries_other_address;
    unsigned high = 1;
    for (; low >= high; high++)
        low -= high;
    uint32_t first = control_pin(fixing, low);
    uint32_t second = control_pin(fixing, high);
    if (!second || !(fixing->whole->lines.moved & (first | second)))
        return false;
    for (pin_change *change = fixing->changes; change < fixing->changes + fixing->count; change++) {
        if (!(change->pins & first) != !(change->pins & second))
            change->pins ^= first | second;
    }
    repair_phrase(fixing->says.with_repair, "with the two exchanged");
    return repair_found(fixing, fixing->onset, "%s carries what belongs on %s, and the reverse",
                        pin_title(first), pin_title(second));
}

/* ---- The I2C address ---- */

static bool is_start(const pin_change *change) {
    return (change->pins & change[-1].pins & SSD13XX_SCL) && (change[-1].pins & ~change->pins & SSD13XX_SDA);
}

/* Reads the eight bits after the START at `start`; or, with `wanted` of 0 or more, drives them. */
static unsigned address_after(repair *fixing, size_t start, int wanted) {
    unsigned byte = 0;
    unsigned falls = 0;
    for (pin_change *change = fixing->changes + start + 1; change < fixing->changes + fixing->count;
         change++) {
        uint32_t clock_edge = (change->pins ^ change[-1].pins) & SSD13XX_SCL;
        falls += clock_edge && !(change->pins & SSD13XX_SCL);
        if (falls > 8)
            break;
        if (wanted >= 0 && falls > 0)
            change->pins =
                (change->pins & ~(uint32_t)SSD13XX_SDA) | (wanted >> (8 - falls) & 1 ? SSD13XX_SDA : 0);
        if (clock_edge & change->pins)
            byte = byte << 1 | ((change->pins & SSD13XX_SDA) != 0);
    }
    return byte;
}

bool take_other_address(repair *fixing) {
    unsigned busiest = lines_busiest_address(&fixing->whole->lines);
    int own = (DISPLAY_BASE_ADDRESS + fixing->config.sa0) << 1;
    if (watched_bytes(fixing->whole) > 0 || fixing->whole->lines.addresses[busiest].calls == 0)
        return false;
    for (size_t i = 1; i < fixing->count; i++) {
        if (is_start(&fixing->changes[i]) && address_after(fixing, i, -1) == busiest) {
            address_after(fixing, i, own);
            repair_confirms(fixing, RULE_NO_TRAFFIC, fixing->changes[i].time);
        }
    }
    fixing->config.chip_on_pins = false; /* nobody answered to the wrong address */
    repair_phrase(fixing->says.with_repair, "with the address byte %02Xh", (unsigned)own);
    return repair_applies(fixing);
}
