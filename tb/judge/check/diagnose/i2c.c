/* I2C: control bytes that are wrong, missing or alone, and the wrong address. */
#include <stdlib.h>
#include <string.h>

#include "judge/check/diagnose/state.h"

enum { SINGLE = 0x80, DATA = 0x40, RESERVED = 0x3F, BASE_ADDRESS = 0x3C };
enum { BLANK_PIXELS = 8 }; /* so many 00h commands in a row are no commands */

static bool commands_are_pixels(const i2c_watch *i2c) {
    return i2c->transfer.zeros >= BLANK_PIXELS || i2c->transfer.unknown * 8 > i2c->transfer.payload + 16;
}

/* Returns whether the transfer lacks its control byte. */
static bool check_first_byte(diagnosis *state) {
    const i2c_watch *i2c = &state->i2c;
    bool is_lost = i2c->transfer.bad_first || commands_are_pixels(i2c);
    bool data_never_came = i2c->lone_is_last && i2c->lone_control == DATA && !i2c->lone_ends_data &&
                           !(i2c->transfer.first & DATA);
    if (i2c->context == AFTER_LONE_CONTROL && (is_lost || data_never_came)) {
        record_fault(
            state, RULE_LONE_CONTROL_BYTE, is_lost ? SSD13XX_ERROR : SSD13XX_WARNING, i2c->transfer.time,
            "control byte %02Xh is cut off from its bytes by %s, so the first of them, %02Xh, is taken for a "
            "control byte",
            i2c->lone_control, i2c->lone_restarted ? "a repeated START" : "a STOP", i2c->transfer.first);
        return true;
    }
    if (i2c->context == AFTER_DATA && is_lost) {
        record_fault(
            state, RULE_MISSING_CONTROL_BYTE, SSD13XX_ERROR, i2c->transfer.time,
            "a frame goes on in a new transfer with no control byte, so its pixel byte %02Xh is taken for "
            "one",
            i2c->transfer.first);
        return true;
    }
    return i2c->transfer.bad_first;
}

/* After Co = 1, every other byte of a stream is eaten as a control byte. */
static void check_stream(diagnosis *state) {
    const i2c_watch *i2c = &state->i2c;
    const ssd13xx_command *open = ssd13xx_open_command(state->model);
    bool is_left_short = open && (!(i2c->transfer.last & SINGLE) || i2c->transfer.since_control == 0);
    if (i2c->transfer.controls > 1 && (i2c->transfer.bad_later || is_left_short))
        record_fault(
            state, RULE_SINGLE_CONTROL_BYTE, SSD13XX_ERROR, i2c->transfer.time,
            "control byte %02Xh (Co = 1) covers one byte, but a stream follows and loses bytes as control "
            "bytes%s%s",
            i2c->transfer.first, open ? ", which leaves an argument missing from " : "",
            open ? open->name : "");
}

static void end_transfer(diagnosis *state, bool by_restart) {
    i2c_watch *i2c = &state->i2c;
    if (i2c->transfer.controls > 0) {
        bool is_sound = !check_first_byte(state);
        i2c->lone_is_last = is_sound && i2c->transfer.payload == 0;
        if (i2c->lone_is_last) {
            i2c->lone_ends_data = i2c->context == AFTER_DATA;
            i2c->lone_control = i2c->transfer.first;
            i2c->lone_restarted = by_restart;
            i2c->context = AFTER_LONE_CONTROL;
        } else if (is_sound) {
            check_stream(state);
            i2c->context = i2c->transfer.last == DATA ? AFTER_DATA : AFTER_COMMANDS;
        }
    }
    memset(&i2c->transfer, 0, sizeof i2c->transfer);
}

static void take_address(i2c_watch *i2c, const ssd13xx_event *event) {
    i2c->transfer.time = event->from;
    i2c->addressed |= event->is_own_address;
    if (event->is_own_address && (event->value & 1)) { /* a lone control byte is how a read begins */
        i2c->context = AFTER_COMMANDS;
        i2c->lone_is_last = false;
    } else if (!event->is_own_address) {
        i2c->strangers[event->value >> 1]++;
    }
}

static void take_control(i2c_watch *i2c, unsigned byte) {
    if (i2c->transfer.controls++ == 0) {
        i2c->transfer.first = byte;
        i2c->transfer.bad_first = byte & RESERVED;
    } else {
        i2c->transfer.bad_later |= (byte & RESERVED) != 0;
    }
    i2c->transfer.last = byte;
    i2c->transfer.since_control = 0;
}

void i2c_event(diagnosis *state, const ssd13xx_event *event) {
    i2c_watch *i2c = &state->i2c;
    if (event->kind == SSD13XX_ON_WRITE) {
        i2c->transfer.payload++;
        i2c->transfer.since_control++;
    } else if (event->kind == SSD13XX_ON_COMMAND) {
        i2c->transfer.unknown += !event->command;
        if (i2c->transfer.zeros < BLANK_PIXELS)
            i2c->transfer.zeros = event->bytes[0] == 0 ? i2c->transfer.zeros + 1 : 0;
    } else if (event->kind == SSD13XX_ON_CONTROL) {
        take_control(i2c, event->value);
    } else if (event->kind == SSD13XX_ON_ADDRESS) {
        take_address(i2c, event);
    } else if (event->kind == SSD13XX_ON_SELECT || event->kind == SSD13XX_ON_DESELECT) {
        end_transfer(state, event->kind == SSD13XX_ON_SELECT);
    }
}

static const char *address_slip(unsigned address) {
    if ((address & ~1U) == BASE_ADDRESS)
        return "that is the address for the other level of SA0";
    if ((address & ~2U) == BASE_ADDRESS << 1)
        return "an 8-bit address was given to a function that takes 7 bits: use 3Ch or 3Dh";
    if (address == BASE_ADDRESS >> 1)
        return "a 7-bit address was given to a function that takes 8 bits: use 78h or 7Ah";
    return "the display answers only at 3Ch or 3Dh, as SA0 selects";
}

static void check_addresses(const diagnosis *state, result *res) {
    const i2c_watch *i2c = &state->i2c;
    unsigned busiest = 0;
    unsigned addresses = 0;
    for (unsigned address = 0; address < COUNT_OF(i2c->strangers); address++) {
        addresses += i2c->strangers[address] > 0;
        if (i2c->strangers[address] > i2c->strangers[busiest])
            busiest = address;
    }
    finding *silence = result_find(res, RULE_NO_TRAFFIC);
    if (!silence || i2c->addressed || addresses == 0)
        return;
    char *message =
        format_text("%s: %s transfers are for address %02Xh, and none for %02Xh", silence->message,
                    addresses > 1 ? "most" : "all", busiest, BASE_ADDRESS + state->model->config.sa0);
    free(silence->message);
    silence->message = message;
    finding_add_detail(silence, "%s", address_slip(busiest));
}

void i2c_finish(diagnosis *state, result *res) {
    if (state->i2c.transfer.bad_first)
        check_first_byte(state);
    check_addresses(state, res);
    explain(res, SSD13XX_RULE_CONTROL_BYTE,
            "if the driver sends no control byte, each transfer loses its first byte and the rest go astray");
    for (int fault = RULE_SINGLE_CONTROL_BYTE; fault <= RULE_LONE_CONTROL_BYTE; fault++)
        state->garbled |= state->seen[fault].severity == SSD13XX_ERROR;
}
