/* The design's RAM must be a state that the model held within the last `latency` cycles, and only move
 * forward.
 *
 * Each write is checked before it is due and then on every clock until it lands. The rest of RAM is swept a
 * piece at a time; a replay with the sweep made whole on every clock then finds a stray write's exact cycle.
 */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_RAM_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_RAM_CHECK_H

#include "judge/lockstep/testbench.h"

enum { SWEEP_CELLS = 128, SWEEP_CYCLES = 32, MAX_PENDING = 1 << 14 };

/* How a cell came by its value. */
typedef struct {
    const step *step;
    const ssd13xx_command *command; /* the last that set the pointer, or the one that drew it */
    uint8_t command_bytes[11];
    uint8_t wrapped;    /* as the value of SSD13XX_ON_WRAP, just before */
    uint32_t data_byte; /* from 1; 0 if the chip drew it */
} cell_origin;

typedef struct {
    uint16_t cell, value;
    ssd13xx_trust old_trust;
    int64_t due;
    ssd13xx_time time;
    cell_origin origin;
} pending_write;

typedef struct {
    uint16_t landed[SSD13XX_MAX_CELLS]; /* what the design holds, as far as it has been seen */
    uint16_t at_power_up[SSD13XX_MAX_CELLS];
    uint16_t pending_count[SSD13XX_MAX_CELLS];
    cell_origin origin[SSD13XX_MAX_CELLS], next_origin;
    pending_write pending[MAX_PENDING];
    uint32_t head, tail;
    int64_t least_slack; /* the fewest cycles by which a write has beaten its deadline */

    unsigned sweep_next;
    int64_t sweep_began;
    int64_t exhaustive_from;
    bool is_bitwise; /* cells are written a bit at a time, even while their byte is on the bus */

    bool redrawing; /* the chip is rewriting `window` by itself */
    ssd13xx_window window;
    ssd13xx_time redraw_began, redraw_due;

    /* The last change to a cell that is not compared, which may be a write gone astray. */
    unsigned astray_cell;
    ssd13xx_time astray_time;

    unsigned watched; /* the cell that the waveform follows */
} ram_check;

void ram_check_start(ram_check *check, testbench *b);
void ram_check_event(ram_check *check, testbench *b, const ssd13xx_event *event);
void ram_check_poll(ram_check *check, testbench *b);
void ram_check_sweep(ram_check *check, testbench *b);
void ram_check_finish(ram_check *check, testbench *b);

static inline bool ram_check_is_redrawing(const ram_check *check, const ssd13xx_chip *chip, unsigned cell) {
    if (!check->redrawing)
        return false;
    unsigned page = cell / chip->columns;
    unsigned column = cell % chip->columns;
    return page >= check->window.page_start && page <= check->window.page_end &&
           column >= check->window.column_start && column <= check->window.column_end;
}

/* ram_report.c */
void ram_report_missing(ram_check *check, testbench *b, const pending_write *write, unsigned actual,
                        ssd13xx_trust trust);
void ram_report_changed(ram_check *check, testbench *b, unsigned cell, unsigned actual, ssd13xx_trust trust);
void ram_report_redrawn(ram_check *check, testbench *b, unsigned cell, unsigned actual, ssd13xx_trust trust);

#endif
