/* How much of the chip's past the traffic shows: resets, set-ups, and when the display was lit. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_HISTORY_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_HISTORY_H

#include "ssd13xx.h"

typedef struct {
    bool has[UINT8_MAX + 1];
    unsigned count;
} byte_set;

static inline void byte_set_add(byte_set *set, uint8_t byte) {
    set->count += !set->has[byte];
    set->has[byte] = true;
}

#define QUIET_OPENING SSD13XX_MS /* longer than a host leaves between the commands of a set-up */

/* Times are SSD13XX_NEVER until the thing has happened. */
typedef struct {
    bool was_reset; /* or the traffic is known from power-up */
    bool has_reset_pulse;
    bool was_set_up;                /* a set-up sequence was sent */
    bool has_whole_set_up;          /* which turned the display off first, so its start is in the traffic */
    bool has_data;                  /* since the last reset */
    bool is_selected;               /* a transfer is under way */
    bool stored[SSD13XX_REG_COUNT]; /* a command has set the register */
    ssd13xx_time first_write, last_write;
    bool began_late; /* data came before any reset or whole set-up */

    byte_set settings; /* the opcodes of those since the last data */
    bool sets_mode, turns_off;
    ssd13xx_time settings_from;
    ssd13xx_time restart; /* of the first set-up that follows data with no reset between */

    ssd13xx_time lit_at;
    bool was_pumped; /* while it was lit */
    bool pans;       /* the start line or offset has left 0, so any row of RAM may come into view */
    /* Since the glass last showed RAM: the bytes of data that are not blank, and the cells from the first of
     * those on. */
    uint64_t dark_bytes, dark_cells;

    ssd13xx_time lost_at; /* a reset of a lit display, after which it has not been set up again */
    uint64_t lost_bytes;  /* of data since then, that are not blank */
    bool lost_pump;
    unsigned lost_mode;

    ssd13xx_time remapped_at; /* the segment remap changed after data had been written */
    uint64_t bytes_since_remap;
} history;

void history_start(history *past);
void history_event(history *past, const ssd13xx *model, const ssd13xx_event *event);

/* Between frames, a driver changes a setting or two. Only a set-up changes many. */
bool history_follows_set_up(const history *past);

/* The traffic was not joined part-way: it has a reset, or a set-up from its first command. */
bool history_has_start(const history *past);

/* How sure a finding about a register can be: an error if the traffic shows its value, a warning if the value
 * is only likely, and a note if it was set before the traffic began. */
ssd13xx_severity history_certainty(const history *past, ssd13xx_reg reg);

/* The display is on, and is not told to light or darken every pixel. */
bool shows_ram(const ssd13xx *model);

/* Not addressing, drawing or a scroll, nor the start line, which u8g2 repeats for every page. */
bool is_setting(const ssd13xx_command *command);

#endif
