/* I2C (SSD1306 8.1.5). Other devices' transfers are neither decoded nor timed. */
#include "internal.h"

enum { IGNORING, ADDRESS, CONTROL, PAYLOAD, READING };
enum { BASE_ADDRESS = 0x3C, CONTROL_SINGLE = 0x80, CONTROL_DATA = 0x40, ACK_CLOCK = 9 };

void ssd13xx_i2c_clear(ssd13xx *model) {
    const ssd13xx_time never = SSD13XX_NEVER;
    model->private_state.i2c = (ssd13xx_i2c_state){.start = never,
                                                   .stop = never,
                                                   .rise = never,
                                                   .fall = never,
                                                   .cycle_start = never,
                                                   .data_change = never,
                                                   .held = never,
                                                   .phase = IGNORING};
}

static void judge(ssd13xx *model, ssd13xx_interval interval) {
    ssd13xx_timing *timing = &model->timing[interval.param];
    if (interval.param == SSD13XX_TCYCLE) {
        ssd13xx_measure_cycle(model, interval.from, interval.to);
    } else if (timing->applies) {
        ssd13xx_measure(model, interval.param, interval.from, interval.to);
    } else if (interval.from != SSD13XX_NEVER && interval.to - interval.from < timing->worst) {
        timing->worst = interval.to - interval.from;
        timing->worst_from = interval.from;
        timing->worst_to = interval.to;
    }
}

/* Out of line, so that `measure` stays small enough to inline. */
__attribute__((noinline)) static void judge_or_keep(ssd13xx *model, ssd13xx_i2c_state *i2c,
                                                    ssd13xx_interval interval) {
    if (i2c->phase > ADDRESS) {
        judge(model, interval);
    } else if (i2c->phase == ADDRESS && i2c->waiting_count < COUNT_OF(i2c->waiting)) {
        i2c->waiting[i2c->waiting_count++] = interval;
    }
}

static inline void measure(ssd13xx *model, ssd13xx_param param, ssd13xx_time from) {
    ssd13xx_i2c_state *i2c = &model->private_state.i2c;
    if (i2c->phase > ADDRESS && param == SSD13XX_TCYCLE) {
        measure_period(model, from);
    } else if (i2c->phase > ADDRESS) {
        measure_minimum(model, param, from);
    } else if (i2c->phase == ADDRESS) {
        judge_or_keep(model, i2c, (ssd13xx_interval){param, from, model->now});
    }
}

/* Both halves of the cycle that ends now. Out of line, as the chips without these rows need only the
 * shortest. */
__attribute__((noinline)) static void measure_halves(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    judge_or_keep(model, i2c, (ssd13xx_interval){SSD13XX_THIGH, i2c->cycle_start, i2c->fall});
    judge_or_keep(model, i2c, (ssd13xx_interval){SSD13XX_TLOW, i2c->fall, model->now});
}

static void take_address(ssd13xx *model, ssd13xx_i2c_state *i2c, unsigned byte) {
    bool is_ours = byte >> 1 == (BASE_ADDRESS | (unsigned)model->config.sa0);
    EMIT_FROM(model, SSD13XX_ON_ADDRESS, i2c->byte_start, .value = byte, .is_own_address = is_ours);
    if (is_ours && in_reset(model)) {
        ssd13xx_report(model, SSD13XX_RULE_ACCESS_IN_RESET, "the chip is addressed while RES# is low");
        is_ours = false;
    }
    for (unsigned i = 0; is_ours && i < i2c->waiting_count; i++) {
        judge(model, i2c->waiting[i]);
    }
    if (is_ours) {
        model->private_state.reset_rise = SSD13XX_NEVER; /* this was the first access */
    }
    i2c->waiting_count = 0;
    i2c->sending = false;
    i2c->phase = !is_ours ? IGNORING : (byte & 1) ? READING : CONTROL;
    if (i2c->phase == READING && model->config.chip->traits->i2c_status_trust != SSD13XX_STATED) {
        ssd13xx_report(
            model, SSD13XX_RULE_SERIAL_READ,
            "a read over I2C, which this datasheet does not offer; real chips answer with the status");
    }
}

/* SH1106, Protocol: a read follows the D/C# bit of the last write. */
static bool reads_ram(const ssd13xx *model, const ssd13xx_i2c_state *i2c) {
    return i2c->dc && model->config.chip->traits->reads_ram_over_i2c;
}

static void take_byte(ssd13xx *model, ssd13xx_i2c_state *i2c, unsigned byte) {
    if (i2c->phase == ADDRESS) {
        take_address(model, i2c, byte);
    } else if (i2c->phase == CONTROL) {
        EMIT_FROM(model, SSD13XX_ON_CONTROL, i2c->byte_start, .value = byte);
        if (byte & ~(unsigned)(CONTROL_SINGLE | CONTROL_DATA)) {
            ssd13xx_report(model, SSD13XX_RULE_CONTROL_BYTE,
                           "%02Xh came where a control byte belongs, but its low six bits are not 0", byte);
            ssd13xx_leave_datasheet(model);
        }
        i2c->single = (byte & CONTROL_SINGLE) != 0;
        i2c->dc = (byte & CONTROL_DATA) != 0;
        i2c->has_control = true;
        i2c->phase = PAYLOAD;
    } else if (i2c->phase == PAYLOAD) {
        i2c->phase = i2c->single ? CONTROL : PAYLOAD;
        ssd13xx_take_word(model, i2c->byte_start, i2c->dc, (uint16_t)byte);
    } else if (i2c->phase == READING) {
        ssd13xx_finish_read(model, i2c->byte_start, reads_ram(model, i2c));
    }
}

static void take_acknowledge(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    bool is_refused = (model->pins & SSD13XX_SDA) != 0;
    if (i2c->sending && is_refused) {
        i2c->sending = false;
        i2c->phase = CONTROL; /* only a STOP or START can follow */
    } else if (!i2c->sending && is_refused && model->config.chip_on_pins) {
        ssd13xx_report(model, SSD13XX_RULE_NO_ACK, "byte %02Xh to the display was not acknowledged",
                       i2c->shift);
    }
    i2c->sending = i2c->phase == READING;
}

static void clock_rises(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    measure(model, SSD13XX_TCYCLE, i2c->cycle_start);
    if (model->timing[SSD13XX_TLOW].applies || model->now - i2c->fall < model->timing[SSD13XX_TLOW].worst ||
        i2c->fall - i2c->cycle_start < model->timing[SSD13XX_THIGH].worst) {
        measure_halves(model, i2c);
    }
    if (!model->drive.owns_sda) {
        measure(model, SSD13XX_TSD, i2c->data_change);
    }
    i2c->late_data = i2c->data_change == model->now;
    i2c->rise = i2c->cycle_start = model->now;
    i2c->data_change = i2c->held = SSD13XX_NEVER;
    if (i2c->phase == IGNORING) {
        return;
    }
    if (++i2c->bits == 1) {
        i2c->byte_start = model->now;
        i2c->shift = 0;
    }
    if (i2c->bits == ACK_CLOCK) {
        take_acknowledge(model, i2c);
        return;
    }
    i2c->shift = i2c->shift << 1 | ((model->pins & SSD13XX_SDA) != 0);
    if (i2c->bits == 8) {
        take_byte(model, i2c, i2c->shift);
    }
}

static void drive_sda(ssd13xx *model, const ssd13xx_i2c_state *i2c) {
    ssd13xx_drive *drive = &model->drive;
    ssd13xx_trust trust =
        i2c->phase == READING ? model->config.chip->traits->i2c_status_trust : SSD13XX_STATED;
    drive->owns_sda = i2c->phase > ADDRESS && (i2c->bits == 8) != i2c->sending;
    drive->sda_low = drive->owns_sda;
    drive->sda_trust = trust;
    drive->sends_bit = drive->owns_sda && i2c->sending;
    if (drive->sends_bit) {
        if (i2c->bits == 0) {
            bool is_choice_open = model->config.chip->traits->reads_ram_over_i2c && !i2c->has_control;
            ssd13xx_offer_read(model, reads_ram(model, i2c));
            drive->trust = weaker(drive->trust, is_choice_open ? SSD13XX_FIELD : trust);
        }
        unsigned bit = 0x80U >> i2c->bits;
        drive->sda_low = !(drive->value & bit);
        drive->sda_trust = (drive->mask & bit) ? drive->trust : SSD13XX_UNKNOWN;
    }
}

/* An analyser that triggers on a START records from just after it: SDA is low, and SCL's fall comes first. */
static bool follows_unseen_start(const ssd13xx *model, const ssd13xx_i2c_state *i2c) {
    return model->config.resolution > 0 && !(model->pins & SSD13XX_SDA) && !i2c->busy &&
           i2c->rise == SSD13XX_NEVER && model->private_state.reset_fall == SSD13XX_NEVER;
}

static void clock_falls(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    if (follows_unseen_start(model, i2c)) {
        i2c->phase = ADDRESS;
        i2c->busy = true;
        EMIT(model, SSD13XX_ON_SELECT, .value = 0);
    }
    if (i2c->start != SSD13XX_NEVER) {
        measure(model, SSD13XX_THSTART, i2c->start);
        i2c->start = SSD13XX_NEVER;
    }
    i2c->held = i2c->fall = model->now;
    i2c->after_chip = model->drive.owns_sda;
    i2c->bits = i2c->bits == ACK_CLOCK ? 0 : i2c->bits;
    if (i2c->sending || i2c->bits % 8 == 0) { /* within a byte from the host, the drive stays as it is */
        drive_sda(model, i2c);
    }
}

/* SDA moves while SCL is low. On a shared line, the direction of the move tells who made it. */
static void data_moves(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    bool rose = (model->pins & SSD13XX_SDA) != 0;
    bool chip_now = model->drive.owns_sda;
    bool by_chip = model->config.chip_on_pins && (rose ? i2c->after_chip : chip_now);
    if (i2c->held != SSD13XX_NEVER && (by_chip || !i2c->after_chip)) {
        measure(model, by_chip ? SSD13XX_THD_OUT : SSD13XX_THD, i2c->held);
    }
    i2c->held = SSD13XX_NEVER;
    i2c->data_change = model->now;
}

static void end_transfer(ssd13xx *model, ssd13xx_i2c_state *i2c, const char *condition) {
    /* The clock that leads up to a STOP or START counts as one bit. */
    if ((i2c->phase == CONTROL || i2c->phase == PAYLOAD) && i2c->bits > 1 && i2c->bits < 8) {
        ssd13xx_report(model, SSD13XX_RULE_SHORT_BYTE,
                       "%s came after %u of a byte's 8 clocks; the bits are dropped", condition,
                       i2c->bits - 1);
        ssd13xx_leave_datasheet(model);
    }
    if (i2c->phase > ADDRESS) {
        ssd13xx_end_transfer(model);
    }
    i2c->bits = i2c->waiting_count = 0;
    i2c->cycle_start = SSD13XX_NEVER;
    i2c->sending = model->drive.owns_sda = model->drive.sda_low = false;
}

static void start(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    bool is_repeated = i2c->busy;
    if (i2c->phase > ADDRESS && i2c->late_data) {
        ssd13xx_leave_unresolved(model, SSD13XX_TSSTOP); /* that may have been a hasty STOP */
    }
    end_transfer(model, i2c, "a START");
    i2c->phase = ADDRESS;
    i2c->busy = true;
    i2c->start = model->now;
    measure(model, is_repeated ? SSD13XX_TSSTART : SSD13XX_TIDLE, is_repeated ? i2c->rise : i2c->stop);
    measure(model, SSD13XX_TREC, model->private_state.reset_rise);
    EMIT(model, SSD13XX_ON_SELECT, .value = is_repeated);
}

static void stop(ssd13xx *model, ssd13xx_i2c_state *i2c) {
    measure(model, SSD13XX_TSSTOP, i2c->rise);
    EMIT(model, SSD13XX_ON_DESELECT, .value = 0);
    end_transfer(model, i2c, "a STOP");
    i2c->phase = IGNORING;
    i2c->busy = false;
    i2c->stop = model->now;
}

void ssd13xx_i2c_step(ssd13xx *model, uint32_t changed) {
    ssd13xx_i2c_state *i2c = &model->private_state.i2c;
    bool clock_high = (model->pins & SSD13XX_SCL) != 0;
    if (changed & SSD13XX_SCL) {
        (clock_high ? clock_rises : clock_falls)(model, i2c);
    } else if ((changed & SSD13XX_SDA) && !clock_high) {
        data_moves(model, i2c);
    } else if (changed & SSD13XX_SDA) {
        ((model->pins & SSD13XX_SDA) ? stop : start)(model, i2c);
    }
}

bool ssd13xx_i2c_write(ssd13xx *model, ssd13xx_time time, uint8_t address, const uint8_t *bytes,
                       size_t count) {
    ssd13xx_i2c_state *i2c = &model->private_state.i2c;
    ssd13xx_advance(model, time);
    bool dc = i2c->dc;
    bool has_control = i2c->has_control;
    ssd13xx_i2c_clear(model);
    i2c->dc = dc;
    i2c->has_control = has_control;
    start(model, i2c);
    i2c->byte_start = model->now;
    take_byte(model, i2c, (unsigned)address << 1);
    bool is_ours = i2c->phase != IGNORING;
    for (size_t i = 0; i < count; i++) {
        take_byte(model, i2c, bytes[i]);
    }
    stop(model, i2c);
    return is_ours;
}
