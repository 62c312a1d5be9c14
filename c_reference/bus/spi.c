/* 4-wire and 3-wire SPI (SSD1306 8.1.3, 8.1.4). Everything is timed from the rising edge of SCLK. */
#include "internal.h"

void ssd13xx_spi_clear(ssd13xx *model) {
    const ssd13xx_time never = SSD13XX_NEVER;
    model->private_state.spi = (ssd13xx_spi_state){.select = never,
                                                   .rise = never,
                                                   .fall = never,
                                                   .data_change = never,
                                                   .dc_change = never,
                                                   .data_held = never,
                                                   .dc_held = never,
                                                   .cs_held = never,
                                                   .high_since = never};
}

static unsigned word_bits(const ssd13xx *model) {
    return model->config.bus == SSD13XX_SPI3 ? 9 : 8;
}

/* Returns when the line's hold time starts to run. */
static inline ssd13xx_time sample_line(ssd13xx *model, ssd13xx_param set_up, ssd13xx_param hold,
                                       ssd13xx_time change) {
    measure_minimum(model, set_up, change);
    if (change == model->now && model->config.resolution > 0) {
        /* In the clock's own sample, the change may as well have come just after the edge. */
        bool may_be_set_up = model->timing[set_up].limit < model->config.resolution;
        if (may_be_set_up && model->timing[hold].limit >= model->config.resolution) {
            ssd13xx_leave_unresolved(model, hold);
        } else {
            measure_minimum(model, hold, model->now);
        }
    }
    return model->now;
}

/* Out of line, so that the other edges do not pay for its registers. */
__attribute__((noinline)) static void clock_rises(ssd13xx *model, ssd13xx_spi_state *spi) {
    note_access(model);
    measure_minimum(model, SSD13XX_TCSS, spi->select);
    measure_period(model, spi->rise);
    measure_minimum(model, SSD13XX_TCLKL, spi->fall);
    spi->data_held = sample_line(model, SSD13XX_TDSW, SSD13XX_TDHW, spi->data_change);
    spi->select = SSD13XX_NEVER;
    spi->rise = spi->high_since = spi->cs_held = model->now;

    if (spi->bits == 0) {
        spi->word_start = model->now;
        spi->shift = 0;
    }
    spi->shift = spi->shift << 1 | ((model->pins & SSD13XX_SDIN) != 0);
    if (++spi->bits < word_bits(model)) {
        return;
    }
    spi->bits = 0;
    bool dc = spi->shift >> 8;
    if (model->config.bus == SSD13XX_SPI4) {
        spi->dc_held = sample_line(model, SSD13XX_TAS, SSD13XX_TAH, spi->dc_change);
        dc = (model->pins & SSD13XX_DC) != 0;
    }
    ssd13xx_take_word(model, spi->word_start, dc, spi->shift & 0xFF);
}

/* SSD0300 figure 9. */
static void check_nop(ssd13xx *model) {
    int cell = model->private_state.last_cell;
    if (model->config.chip->needs_nop && cell >= 0) {
        ssd13xx_report(model, SSD13XX_RULE_MISSING_NOP,
                       "CS# rose straight after data, so the last byte may be lost");
        model->ram_trust[cell] = (uint8_t)weaker(model->ram_trust[cell], SSD13XX_FIELD);
        model->private_state.last_cell = -1;
    }
}

static void deselect(ssd13xx *model, ssd13xx_spi_state *spi) {
    measure_minimum(model, SSD13XX_TCSH, spi->cs_held);
    spi->cs_held = SSD13XX_NEVER;
    if (spi->bits > 0 && !in_reset(model)) {
        ssd13xx_report(model, SSD13XX_RULE_SHORT_BYTE,
                       "CS# rose after %u of a byte's %u clocks; the bits are dropped", spi->bits,
                       word_bits(model));
        ssd13xx_leave_datasheet(model);
    }
    check_nop(model);
    spi->bits = 0;
    EMIT(model, SSD13XX_ON_DESELECT, .value = 0);
    ssd13xx_end_transfer(model);
}

void ssd13xx_deselect(ssd13xx *model, ssd13xx_time time) {
    ssd13xx_advance(model, time);
    if (ssd13xx_bus_of(model->config.bus)->pins & SSD13XX_SCLK) {
        deselect(model, &model->private_state.spi);
    }
}

void ssd13xx_spi_step(ssd13xx *model, uint32_t changed) {
    ssd13xx_spi_state *spi = &model->private_state.spi;
    bool selected = !(model->pins & SSD13XX_CS_N);
    if (changed & SSD13XX_SDIN) {
        if (spi->data_held != SSD13XX_NEVER) {
            measure_minimum(model, SSD13XX_TDHW, spi->data_held);
            measure_minimum(model, SSD13XX_TDW, spi->data_change);
        }
        spi->data_held = SSD13XX_NEVER;
        spi->data_change = model->now;
    }
    if (changed & SSD13XX_DC) {
        measure_minimum(model, SSD13XX_TAH, spi->dc_held);
        spi->dc_held = SSD13XX_NEVER;
        spi->dc_change = model->now;
    }
    if (changed & SSD13XX_CS_N) {
        if (selected) {
            spi->select = model->now;
            EMIT(model, SSD13XX_ON_SELECT, .value = 0);
        } else {
            deselect(model, spi);
        }
    }
    if (changed & SSD13XX_SCLK) {
        model->private_state.unselected_edges += !selected;
        if (!(model->pins & SSD13XX_SCLK)) {
            measure_minimum(model, SSD13XX_TCLKH, spi->high_since);
            spi->high_since = SSD13XX_NEVER;
            spi->fall = model->now;
        } else if (selected) {
            clock_rises(model, spi);
        }
    }
}
