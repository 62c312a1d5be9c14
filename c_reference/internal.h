/* What the library's own files share. */
#ifndef SSD13XX_INTERNAL_H
#define SSD13XX_INTERNAL_H

#include "ssd13xx.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRIVATE __attribute__((visibility("hidden")))

/* One segment in one row period. */
typedef struct {
    uint8_t width; /* of its pulse, in display clocks */
    uint8_t level; /* 0 or 1, or the grey level */
    uint8_t trust;
    uint16_t cell;
} ssd13xx_segment;

/* Neighbouring pins, in a row period that shows `ram_row` with no more than `trust`. */
typedef struct {
    unsigned ram_row, first, count;
    ssd13xx_trust trust;
} ssd13xx_span;

/* What the column does in page mode once the last has been accessed. */
typedef enum {
    PAGE_END_WRAPS,         /* the datasheet says so */
    PAGE_END_PERHAPS_WRAPS, /* our reading */
    PAGE_END_PERHAPS_STOPS  /* our reading: it stays on the last column */
} page_end_action;

/* How a chip differs beyond its tables. */
struct ssd13xx_traits {
    uint8_t oscillator_reset; /* the setting at which the datasheet gives its rate */
    ssd13xx_trust oscillator_reset_trust;
    const unsigned *oscillator_curve; /* its 16 settings in proportion, if the datasheet has them */
    uint8_t status_mask;              /* the defined bits of the status byte */
    ssd13xx_trust i2c_status_trust;   /* whether the datasheet offers a status read over I2C */
    bool has_one_pointer;             /* no start address: the column commands load the pointer itself */
    bool remaps_on_write;             /* the datasheet says that the segment remap spares what is in RAM */
    bool mirrors_all_rows;            /* a reversed scan mirrors about the whole matrix, not the MUX ratio */
    page_end_action page_end;
    bool dummy_read_moves_pointer; /* the datasheet says so; on the other chips it is our reading */
    bool reads_ram_over_i2c;
    bool numbers_com_pins_alternately; /* COMn drives row n in the alternative configuration, not the
                                          sequential */
    bool sets_supply_while_off;        /* the supply command is barred while the display is on */
    bool bars_ram_in_scroll;           /* the datasheet prohibits RAM access while scrolling */
    bool remap_steers_scroll;
    const ssd13xx_chip *usual_supply, *low_supply; /* where the AC tables depend on VDD; else NULL */
    unsigned low_supply_below;                     /* millivolts */
    unsigned fixed_drive_clocks;                   /* the current-drive phase, where no command changes it */

    /* The length of the current-drive phase. It may lower the trust that it is given. */
    unsigned (*drive_clocks)(const ssd13xx *model, ssd13xx_trust *trust);
    void (*segments)(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out);
    void (*pixels)(const ssd13xx *model, ssd13xx_span column_pins, ssd13xx_pixel *out);

    void (*read_scroll_setup)(const uint8_t *bytes, ssd13xx_scroll_state *scroll);
    bool (*has_later_arguments)(const uint8_t *bytes); /* or NULL */
    void (*start_scroll)(ssd13xx *model);              /* or NULL */
    void (*check_command)(ssd13xx *model);             /* after its fields are stored; or NULL */
};

PRIVATE extern const ssd13xx_chip ssd13xx_chip_ssd1306, ssd13xx_chip_ssd1309, ssd13xx_chip_ssd0300,
    ssd13xx_chip_ssd1331, ssd13xx_chip_sh1106, ssd13xx_chip_ssd1315;

static inline ssd13xx_trust weaker(unsigned a, unsigned b) {
    return (ssd13xx_trust)(a < b ? a : b);
}

static inline bool wants(const ssd13xx *model, ssd13xx_event_kind kind) {
    return (model->config.events & SSD13XX_EVENT(kind)) != 0;
}

/* A macro, so that an event nobody listens to is never built. */
#define EMIT_FROM(model, event_kind, start, ...)                                                             \
    do {                                                                                                     \
        if (wants(model, event_kind)) {                                                                      \
            ssd13xx_event emitted = {                                                                        \
                .kind = (event_kind), .from = (start), .time = (model)->now, __VA_ARGS__};                   \
            (model)->config.listen((model)->config.listener, &emitted);                                      \
        }                                                                                                    \
    } while (0)
#define EMIT(model, event_kind, ...) EMIT_FROM(model, event_kind, (model)->now, __VA_ARGS__)

static inline void paint(ssd13xx *model, unsigned cell, uint16_t value, ssd13xx_trust trust) {
    model->ram[cell] = value;
    model->ram_trust[cell] = (uint8_t)trust;
}

static inline bool in_reset(const ssd13xx *model) {
    return !(model->pins & SSD13XX_RES_N);
}

/* SSD1331 table 10: the 9-bit and 16-bit buses are 65k, whatever A0h says. */
static inline bool ignores_pixel_format(const ssd13xx *model) {
    return ssd13xx_bus_of(model->config.bus)->width > 8;
}

static inline void doubt(ssd13xx *model, ssd13xx_reg reg, unsigned trust) {
    model->reg_trust[reg] = (uint8_t)weaker(model->reg_trust[reg], trust);
}

/* findings.c */
PRIVATE void ssd13xx_report(ssd13xx *model, ssd13xx_rule rule, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
PRIVATE void ssd13xx_report_interval(ssd13xx *model, ssd13xx_rule rule, ssd13xx_time from, ssd13xx_time to,
                                     const char *message);

/* timing.c */
/* For a minimum whose breach could be hiding between two samples. */
PRIVATE void ssd13xx_leave_unresolved(ssd13xx *model, ssd13xx_param param);
/* A clock period, judged alone and as part of a run. */
PRIVATE void ssd13xx_measure_cycle(ssd13xx *model, ssd13xx_time from, ssd13xx_time to);
/* The second half of that. `failures` is tCYCLE's count before the period was judged alone. */
PRIVATE void ssd13xx_extend_run(ssd13xx *model, ssd13xx_time from, ssd13xx_time to, uint64_t failures);

static inline void count_margin(ssd13xx_timing *timing, ssd13xx_time margin) {
    /* Twice the whole nanoseconds, and one, has a top bit even for 0. */
    int bin = margin < 0 ? 0 : 64 - __builtin_clzll((uint64_t)margin / SSD13XX_NS * 2 + 1);
    timing->histogram[bin < SSD13XX_MARGIN_BINS ? bin : SSD13XX_MARGIN_BINS - 1]++;
}

/* ssd13xx_measure for a minimum. Nearly every interval is no shorter than one that has already been let
 * through, and so needs only counting. */
static inline void measure_between(ssd13xx *model, ssd13xx_param param, ssd13xx_time from, ssd13xx_time to) {
    ssd13xx_timing *timing = &model->timing[param];
    if (from == SSD13XX_NEVER) {
        return;
    }
    if ((timing->verdict == SSD13XX_PASS || timing->verdict == SSD13XX_UNRESOLVED) &&
        to - from >= timing->worst && !wants(model, SSD13XX_ON_MEASUREMENT)) {
        timing->checked++;
        count_margin(timing, to - from - timing->limit);
    } else if (timing->applies) {
        ssd13xx_measure(model, param, from, to);
    }
}

static inline void measure_minimum(ssd13xx *model, ssd13xx_param param, ssd13xx_time from) {
    measure_between(model, param, from, model->now);
}

/* ssd13xx_measure_cycle, likewise. A period over its limit starts no run of short cycles. */
static inline void measure_period(ssd13xx *model, ssd13xx_time from) {
    uint64_t failures = model->findings[SSD13XX_TCYCLE].count;
    measure_minimum(model, SSD13XX_TCYCLE, from);
    if (model->config.resolution > 0 && from != SSD13XX_NEVER &&
        (model->private_state.cycle_run.cycles > 0 ||
         model->now - from <= model->timing[SSD13XX_TCYCLE].limit)) {
        ssd13xx_extend_run(model, from, model->now, failures);
    }
}

static inline void note_access(ssd13xx *model) {
    if (model->private_state.reset_rise != SSD13XX_NEVER) {
        ssd13xx_measure(model, SSD13XX_TREC, model->private_state.reset_rise, model->now);
        model->private_state.reset_rise = SSD13XX_NEVER;
    }
}

/* bus/: each takes one step of ssd13xx_order_changes, with `now` and `pins` already updated */
PRIVATE void ssd13xx_spi_clear(ssd13xx *model);
PRIVATE void ssd13xx_spi_step(ssd13xx *model, uint32_t changed);
PRIVATE void ssd13xx_i2c_clear(ssd13xx *model);
PRIVATE void ssd13xx_i2c_step(ssd13xx *model, uint32_t changed);
PRIVATE void ssd13xx_parallel_clear(ssd13xx *model);
PRIVATE void ssd13xx_parallel_step(ssd13xx *model, uint32_t changed);

/* model.c */
/* The traffic has left what the datasheet defines: until a reset, nothing is better than field behaviour. */
PRIVATE void ssd13xx_leave_datasheet(ssd13xx *model);
PRIVATE void ssd13xx_set_reg(ssd13xx *model, ssd13xx_reg reg, unsigned value, ssd13xx_trust trust);

/* commands.c */
PRIVATE void ssd13xx_take_word(ssd13xx *model, ssd13xx_time from, bool dc, uint16_t word);
PRIVATE void ssd13xx_end_transfer(ssd13xx *model); /* serial buses: CS# rose, STOP or a repeated START */
PRIVATE void ssd13xx_store_fields(ssd13xx *model, ssd13xx_trust trust);

/* pointer.c */
PRIVATE void ssd13xx_set_pointer(ssd13xx *model, ssd13xx_trust trust); /* runs an addressing command */
PRIVATE void ssd13xx_advance_pointer(ssd13xx *model);

/* ram.c */
PRIVATE ssd13xx_window ssd13xx_whole_ram(const ssd13xx_chip *chip);
PRIVATE void ssd13xx_doubt_window(ssd13xx *model, ssd13xx_window window, ssd13xx_trust trust);
PRIVATE void ssd13xx_doubt_ram(ssd13xx *model);
PRIVATE void ssd13xx_write_cell(ssd13xx *model, uint16_t value);
PRIVATE void ssd13xx_offer_read(ssd13xx *model, bool dc); /* fills `drive` */
PRIVATE void ssd13xx_finish_read(ssd13xx *model, ssd13xx_time from, bool dc);
PRIVATE void ssd13xx_empty_latch(ssd13xx *model); /* the next read is a dummy */

PRIVATE bool ssd13xx_breaks_scroll(ssd13xx *model, const char *access);

/* busy.c: the chip rewriting RAM by itself */
/* No datasheet gives one. The quickest drivers wait this long a pixel. */
#define FILL_TIME (SSD13XX_US / 16)
PRIVATE void ssd13xx_begin_redraw(ssd13xx *model, ssd13xx_window window, ssd13xx_time surely,
                                  ssd13xx_time at_most);
PRIVATE bool ssd13xx_disturbs_redraw(ssd13xx *model); /* RAM is about to be touched */
PRIVATE void ssd13xx_check_busy(ssd13xx *model);      /* a word has come */
PRIVATE ssd13xx_time ssd13xx_draw_time(const ssd13xx *model, unsigned fills);

/* scroll.c */
PRIVATE void ssd13xx_scroll_content(ssd13xx *model, ssd13xx_trust trust);
PRIVATE void ssd13xx_run_scroll_command(ssd13xx *model, ssd13xx_trust trust);
PRIVATE bool
ssd13xx_breaks_scroll_area(const ssd13xx *model); /* a vertical scroll runs, against the notes of A3h */
PRIVATE void ssd13xx_check_scroll_area(ssd13xx *model);
PRIVATE void ssd13xx_scroll_frames(ssd13xx *model, uint64_t frames);
PRIVATE void ssd13xx_doubt_mirrored_scroll(ssd13xx *model);
PRIVATE void ssd13xx_spoil_scroll(ssd13xx *model);
PRIVATE unsigned ssd13xx_scrolled_row(const ssd13xx *model, unsigned row, ssd13xx_trust *trust);

/* frames.c */
PRIVATE void ssd13xx_retime(ssd13xx *model); /* after a register has changed */
PRIVATE void ssd13xx_run_frames(ssd13xx *model);
PRIVATE void ssd13xx_cl_clock(ssd13xx *model);

/* scan.c */
PRIVATE unsigned ssd13xx_pin_of_position(const ssd13xx_chip *chip, unsigned position, bool alternate,
                                         bool swap);
PRIVATE unsigned ssd13xx_row_on_pin(const ssd13xx *model, unsigned pin); /* may be past the MUX ratio */
PRIVATE ssd13xx_trust ssd13xx_com_trust(const ssd13xx *model);
PRIVATE unsigned ssd13xx_ram_row(const ssd13xx *model, unsigned row, ssd13xx_trust *trust);

/* monochrome.c */
PRIVATE unsigned ssd13xx_fixed_drive_clocks(const ssd13xx *model, ssd13xx_trust *trust);
PRIVATE unsigned ssd13xx_drive_clocks_stated_at_reset(const ssd13xx *model, ssd13xx_trust *trust);
PRIVATE void ssd13xx_mono_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out);
PRIVATE void ssd13xx_mono_pixels(const ssd13xx *model, ssd13xx_span pins, ssd13xx_pixel *out);

/* colour/formats.c */
PRIVATE bool ssd13xx_assemble_pixel(ssd13xx *model, uint16_t word); /* true when `pixel` is whole */
PRIVATE unsigned ssd13xx_pixel_words(const ssd13xx *model);
PRIVATE uint16_t ssd13xx_pixel_word(const ssd13xx *model, uint16_t pixel, unsigned index, uint16_t *mask);

/* colour/grey.c */
PRIVATE unsigned ssd13xx_grey_drive_clocks(const ssd13xx *model, ssd13xx_trust *trust);
PRIVATE void ssd13xx_grey_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out);
PRIVATE void ssd13xx_colour_pixels(const ssd13xx *model, ssd13xx_span column_pins, ssd13xx_pixel *out);

/* colour/draw.c and colour/line.c */
PRIVATE void ssd13xx_draw(ssd13xx *model, ssd13xx_trust trust);
PRIVATE unsigned ssd13xx_draw_line(ssd13xx *model, const unsigned ends[4], uint16_t colour,
                                   ssd13xx_trust trust);

#endif
