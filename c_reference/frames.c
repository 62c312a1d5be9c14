/* The display timing generator (SSD1306 8.3): how long rows and frames last, and when they begin. */
#include "internal.h"

/* Solomon's datasheets give the oscillator at its reset setting only. Other settings follow the SSD1305's
 * curve, in kHz. */
static const unsigned usual_curve[16] = {276, 286, 296, 303, 317, 331, 344, 358,
                                         375, 392, 412, 433, 460, 484, 515, 549};

/* Away from its reset setting, only the direction in which the rate moves is specified. If the datasheet does
 * not name that setting, the rate is bounded only until one is sent. */
static void rate_oscillator(const ssd13xx *model, ssd13xx_frame *frame) {
    const ssd13xx_chip *chip = model->config.chip;
    const ssd13xx_time second = 1000 * SSD13XX_MS;
    if (model->config.cl_period > 0) {
        frame->oscillator_period = frame->least_period = frame->most_period = model->config.cl_period;
        return;
    }
    bool knows_reset = chip->traits->oscillator_reset_trust != SSD13XX_UNKNOWN;
    bool knows_setting = model->reg_trust[SSD13XX_REG_OSCILLATOR] != SSD13XX_UNKNOWN;
    unsigned reset = chip->traits->oscillator_reset;
    unsigned setting = knows_setting ? model->reg[SSD13XX_REG_OSCILLATOR] : reset;
    const unsigned *curve = chip->traits->oscillator_curve ? chip->traits->oscillator_curve : usual_curve;
    int64_t rate = (int64_t)chip->oscillator_hz * curve[setting];
    frame->oscillator_period = (second * curve[reset] + rate / 2) / rate;
    if (knows_setting == knows_reset) {
        frame->least_period = setting <= reset ? second / chip->oscillator_max_hz : 0;
        frame->most_period = setting >= reset ? second / chip->oscillator_min_hz : 0;
    }
}

ssd13xx_frame ssd13xx_frame_of(const ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    const uint8_t *reg = model->reg;
    const uint8_t *trust = model->reg_trust;
    ssd13xx_frame frame = {
        .rows = reg[SSD13XX_REG_MUX] + 1U,
        .drive_start = (unsigned)reg[SSD13XX_REG_PHASE1] + reg[SSD13XX_REG_PHASE2],
        .divide = reg[SSD13XX_REG_DIVIDE] + 1U,
        .trust = weaker(weaker(trust[SSD13XX_REG_MUX], trust[SSD13XX_REG_DIVIDE]),
                        weaker(trust[SSD13XX_REG_PHASE1], trust[SSD13XX_REG_PHASE2])),
    };
    frame.row_clocks = frame.drive_start + chip->traits->drive_clocks(model, &frame.trust);
    rate_oscillator(model, &frame);
    frame.frame_period = frame.oscillator_period * frame.divide * frame.row_clocks * frame.rows;
    return frame;
}

void ssd13xx_retime(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    bool by_time = model->config.clock == SSD13XX_CLOCK_INTERNAL;
    if (!model->reg[SSD13XX_REG_DISPLAY_ON]) {
        state->scanning = false;
        state->wake = state->next_frame = INT64_MAX;
    } else if (state->wake == INT64_MAX) {
        state->wake = model->now + model->config.chip->wake_time;
        state->next_frame = by_time ? state->wake : INT64_MAX;
    } else if (state->scanning && by_time) {
        ssd13xx_time end = state->frame_start + ssd13xx_frame_of(model).frame_period;
        state->next_frame = end > model->now ? end : model->now + 1;
    }
}

static void begin_frames(ssd13xx *model, uint64_t count, ssd13xx_time last_start) {
    model->private_state.scanning = true;
    model->private_state.frame_start = last_start;
    model->private_state.cl_clocks = 0;
    model->frames += count;
    ssd13xx_scroll_frames(model, count);
}

void ssd13xx_run_frames(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_time period = ssd13xx_frame_of(model).frame_period;
    ssd13xx_time more = (model->now - state->next_frame) / period;
    ssd13xx_time last_start = state->next_frame + more * period;
    state->next_frame = last_start + period;
    begin_frames(model, (uint64_t)more + 1, last_start);
}

void ssd13xx_cl_clock(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    if (model->now < state->wake) {
        return;
    }
    ssd13xx_frame frame = ssd13xx_frame_of(model);
    if (!state->scanning || ++state->cl_clocks >= frame.divide * frame.row_clocks * frame.rows) {
        begin_frames(model, 1, model->now);
    }
}

void ssd13xx_begin_frame(ssd13xx *model, ssd13xx_time time) {
    ssd13xx_advance(model, time);
    if (model->reg[SSD13XX_REG_DISPLAY_ON]) {
        begin_frames(model, 1, model->now);
    }
}

ssd13xx_time ssd13xx_frame_time(const ssd13xx *model, unsigned count) {
    ssd13xx_time period = ssd13xx_frame_of(model).frame_period;
    ssd13xx_time next = model->private_state.next_frame;
    if (count == 0) {
        return model->now;
    }
    if (count > SSD13XX_MAX_TIME / period) {
        return model->now + SSD13XX_MAX_TIME;
    }
    return (next == INT64_MAX ? model->now + period : next) + (count - 1) * period;
}

ssd13xx_outputs ssd13xx_outputs_of(const ssd13xx *model) {
    const ssd13xx_private *state = &model->private_state;
    ssd13xx_outputs outputs = {0};
    ssd13xx_frame frame = ssd13xx_frame_of(model);
    ssd13xx_row row = {0};
    unsigned clock = 0;
    if (state->scanning) {
        int64_t oscillator_clocks = model->config.clock == SSD13XX_CLOCK_CL
                                        ? state->cl_clocks
                                        : (model->now - state->frame_start) / frame.oscillator_period;
        int64_t display_clocks = oscillator_clocks / frame.divide;
        unsigned index = (unsigned)(display_clocks / frame.row_clocks % frame.rows);
        clock = (unsigned)(display_clocks % frame.row_clocks);
        ssd13xx_row_of(model, index, &row);
        outputs.com = UINT64_C(1) << row.com;
        outputs.fr = index == 0;
    }
    for (unsigned i = 0; i < model->config.chip->segments; i++) {
        bool driving = state->scanning && clock >= frame.drive_start;
        outputs.seg[i / 64] |= (uint64_t)(driving && clock - frame.drive_start < row.width[i]) << (i % 64);
        outputs.seg_known[i / 64] |= (uint64_t)(!driving || row.trust[i] != SSD13XX_UNKNOWN) << (i % 64);
    }
    return outputs;
}
