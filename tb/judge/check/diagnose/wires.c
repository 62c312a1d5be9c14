/* The wires: a clock that is too fast or has a pulse too many, D/C# that moves early, and RES#. */
#include <stdlib.h>

#include "judge/check/diagnose/state.h"

enum { FEWEST_BURSTS = 3 };

static unsigned word_clocks(const diagnosis *state) {
    return state->model->config.bus == SSD13XX_SPI3 ? 9 : 8;
}

static void end_burst(wire_watch *wires) {
    wires->nines += wires->burst == 9;
    wires->bursts += wires->burst > 0;
    wires->burst = 0;
}

/* Without CS# between the bytes, only the pauses of the clock show where the host thinks that they end. */
static void clock_rises(wire_watch *wires, ssd13xx_time now) {
    ssd13xx_time period = now - wires->rise;
    if (wires->burst > 1 && 2 * period > 3 * wires->period)
        end_burst(wires);
    wires->period = period;
    wires->rise = now;
    wires->burst++;
    wires->clocks++;
    wires->bits = wires->ended_byte ? 0 : wires->bits + 1;
    wires->ended_byte = false;
}

void wires_pins(diagnosis *state, uint32_t changed, uint32_t levels) {
    wire_watch *wires = &state->wires;
    if (levels & SSD13XX_CS_N)
        return;
    if ((changed & SSD13XX_DC) && wires->bits > 0 && !wires->ended_byte) {
        wires->dc_moves++;
        wires->dc_bits = wires->bits;
        wires->dc_time = state->model->now;
    }
    if (changed & levels & SSD13XX_SCLK)
        clock_rises(wires, state->model->now);
}

/* D/C# counts only at the eighth clock, so it may move inside a byte: late for this byte, which is legal, or
 * early for the next. What else the host does, and the sense of the byte, tell the two apart. */
static void judge_dc_move(diagnosis *state, const ssd13xx_event *event) {
    wire_watch *wires = &state->wires;
    const ssd13xx *model = state->model;
    bool is_open = ssd13xx_open_command(model) != NULL;
    bool suits_command = is_open || state->own->table[(uint8_t)event->value];
    bool is_just_in_time =
        event->time - wires->dc_time <= model->timing[SSD13XX_TAS].limit + model->config.resolution / 2;
    bool is_toggled = wires->dc_moves > 1 || (wires->has_byte && wires->last_dc == event->dc);
    if (is_just_in_time || is_toggled || (event->dc && !suits_command)) {
        wires->deliberate++;
        return;
    }
    if (wires->early++ == 0) {
        wires->first_early = event->from;
        wires->early_byte = event->value;
        wires->early_bits = wires->dc_bits;
        wires->early_dc = event->dc;
    }
    wires->harmful += event->dc ? is_open : !suits_command;
    wires->last_was_early = true;
}

static void take_byte(diagnosis *state, const ssd13xx_event *event) {
    wire_watch *wires = &state->wires;
    ssd13xx_time span = event->time - event->from;
    if (span < (word_clocks(state) - 1) * state->model->timing[SSD13XX_TCYCLE].limit) {
        wires->fast_bytes++;
        wires->fast_time += (double)span;
    }
    if (wires->last_was_early && wires->frame_bytes == 1 && wires->dc_moves == 0)
        wires->deliberate++; /* it was the first byte of a transfer, and set the level for the rest */
    wires->last_was_early = false;
    if (wires->dc_moves > 0)
        judge_dc_move(state, event);
    wires->dc_moves = 0;
    wires->frame_bytes++;
    wires->last_dc = event->dc;
    wires->has_byte = wires->ended_byte = true;
}

static void end_frame(diagnosis *state) {
    wire_watch *wires = &state->wires;
    unsigned width = word_clocks(state);
    if (wires->clocks % width != 0) {
        wires->short_frames++;
        wires->other_width_frames += wires->clocks % (width == 8 ? 9 : 8) == 0;
    }
    wires->harmful +=
        wires->last_was_early && wires->frame_bytes > 1; /* the last byte differs from the rest */
    end_burst(wires);
    wires->clocks = wires->frame_bytes = wires->bits = wires->dc_moves = 0;
    wires->last_was_early = wires->ended_byte = false;
}

void wires_event(diagnosis *state, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_WRITE)
        take_byte(state, event);
    else if (event->kind == SSD13XX_ON_DESELECT || event->kind == SSD13XX_ON_RESET)
        end_frame(state);
}

static void explain_clock(const diagnosis *state, result *res) {
    const wire_watch *wires = &state->wires;
    const ssd13xx_timing *cycle = &state->model->timing[SSD13XX_TCYCLE];
    if (!result_find(res, SSD13XX_TCYCLE))
        return;
    /* Whole bytes give a sampled clock more exactly than its worst cycle does. */
    bool is_serial = state->model->config.bus <= SSD13XX_I2C;
    double period = is_serial && wires->fast_bytes > 0
                        ? wires->fast_time / (double)wires->fast_bytes / (word_clocks(state) - 1)
                        : (double)cycle->worst;
    char *cause =
        format_text("the bus clock reaches %s, and the %s allows %s: bits are lost, and the picture "
                    "is garbled",
                    frequency_text(1e12 / (period < 1 ? 1 : period)).text, state->chip->title,
                    frequency_text(1e12 / (double)cycle->limit).text);
    explain(res, SSD13XX_TCYCLE, cause);
    free(cause);
    explain(res, SSD13XX_TCLKL, "the clock is too fast (see tcycle): lower it first");
    explain(res, SSD13XX_TCLKH, "the clock is too fast (see tcycle): lower it first");
}

static void check_word_length(diagnosis *state, result *res) {
    wire_watch *wires = &state->wires;
    bool has_dc = state->model->config.bus == SSD13XX_SPI4;
    finding *cut = result_find(res, SSD13XX_RULE_SHORT_BYTE);
    end_burst(wires);
    bool comes_in_nines = has_dc && wires->nines >= FEWEST_BURSTS && 4 * wires->nines > 3 * wires->bursts;
    if (cut && (comes_in_nines || 2 * wires->other_width_frames > wires->short_frames)) {
        explain(res, SSD13XX_RULE_SHORT_BYTE,
                has_dc ? "the host sends nine clocks to a byte, which garbles the picture: its SPI word is 9 "
                         "bits, as for 3-wire SPI, or its loop has an extra clock"
                       : "the host sends eight clocks to a byte, but 3-wire SPI takes nine, with D/C# first");
        state->garbled = 2 * wires->short_frames > wires->bursts || comes_in_nines;
        if (state->garbled) {
            cut->from = state->past.first_write == SSD13XX_NEVER ? cut->from : state->past.first_write;
            fold_effects(res, SSD13XX_RULE_SHORT_BYTE);
        }
    } else if (comes_in_nines) {
        record_fault(
            state, RULE_EXTRA_CLOCK, SSD13XX_ERROR, state->past.first_write,
            "SCLK comes in bursts of nine clocks, but a byte has eight, so each byte slips one bit further");
        state->seen[RULE_EXTRA_CLOCK].count = wires->nines;
        state->garbled = true;
    }
}

static void check_dc_moves(diagnosis *state) {
    const wire_watch *wires = &state->wires;
    if (state->garbled || wires->early <= 4 * wires->deliberate)
        return;
    record_fault(
        state, RULE_EARLY_DC, wires->harmful ? SSD13XX_ERROR : SSD13XX_WARNING, wires->first_early,
        "D/C# moves after %u of a byte's 8 clocks, but is sampled at the eighth, so %02Xh is taken as %s",
        wires->early_bits, wires->early_byte, wires->early_dc ? "data" : "a command");
    state->seen[RULE_EARLY_DC].count = wires->early;
    state->garbled = wires->harmful > 0;
}

static void check_reset(diagnosis *state, result *res) {
    const history *past = &state->past;
    explain(res, SSD13XX_TRES,
            "so short a pulse may not reset the chip, which then shows random dots or nothing");
    if ((state->facts.present & SSD13XX_RES_N) && !past->reset && past->initialised)
        record_fault(state, RULE_NO_RESET, SSD13XX_WARNING, past->first_write,
                     "the chip is initialised, but RES# is never low in the capture");
    finding *held = result_find(res, SSD13XX_RULE_ACCESS_IN_RESET);
    if (held && past->first_write == SSD13XX_NEVER) {
        held->severity = SSD13XX_ERROR;
        explain(res, SSD13XX_RULE_ACCESS_IN_RESET,
                "RES# is low for every transfer, so the display stays dark");
    }
}

void wires_finish(diagnosis *state, result *res) {
    explain_clock(state, res);
    check_word_length(state, res);
    check_dc_moves(state);
    check_reset(state, res);
}
