/* Where the data lands. A run is the data between one address and the next, and each is held against its
 * window and the glass. What is counted here is odd, not always wrong: a finding needs a repair that mends
 * it, or more evidence. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_FRAMES_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_FRAMES_H

#include "judge/check/module.h"
#include "judge/check/watch/history.h"

typedef enum {
    RUN_OVERRUNS_PAGE, /* in page mode, it is longer than a page */
    RUN_SHIFTED,       /* it is as wide as the glass, but starts in another column */
    RUN_CROSSES_PAGES, /* it is addressed as a page, but sent in vertical mode */
    RUN_TORN,          /* it is a frame or more, but starts in mid-window */
    RUN_OFF_GLASS,     /* it is a frame, in pages that are not scanned */
    RUN_OVERWRITES,    /* it fills a small window several times over */
    RUN_RAGGED,        /* it does not fill its window a whole number of times */
    RUN_SHORT,         /* and looks like a frame that was cut short */
    RUN_ODDITIES
} run_oddity;

typedef struct {
    ssd13xx_time time;
    unsigned mode, column, page; /* at its start */
    ssd13xx_window window;       /* in addresses */
    bool has_window;             /* which was set for this run */
    bool has_page;               /* a page or a column was set for it, as in page mode */
    unsigned glass_column, glass_width, glass_pages;
    unsigned words_per_cell, first_word;
    uint64_t words, transfers;
    bool is_placed; /* the traffic shows its mode and its address */
    bool is_uniform;
    bool fills_buffer; /* its one I2C transfer has the size of a host's buffer */
    bool is_over;      /* the host went on to something else */
} data_run;

typedef struct {
    data_run run, last; /* the one under way, if it has words, and the last that ended */
    uint64_t transfer_words, words_to_frame_end;
    unsigned addressed; /* a bit for each action that has set an address since the last data */
    bool is_lost;       /* traffic was missed, so nothing is odd until the next address */

    uint64_t counts[RUN_ODDITIES];
    data_run first[RUN_ODDITIES];
    uint64_t idle_addresses; /* set again before any data used them */
    uint64_t wide_runs;      /* as wide as the glass */
    uint64_t cells_sent;
    unsigned short_streak;  /* the last runs that ended, if they were all short and equally long */
    bool has_filled_screen; /* through a window */
    bool has_vertical_frame;
    bool may_hide_commands; /* a frame begins with what could be a command */

    bool written[SSD13XX_MAX_CELLS];
    unsigned written_count;
    uint64_t write_hash; /* of what was written where, in order */
} frame_watch;

/* Give it each event before `past` has it. Returns whether a run has just ended that is odd in a new way. */
bool frames_event(frame_watch *frames, const ssd13xx *model, const module_facts *module, const history *past,
                  const ssd13xx_event *event);
bool frames_finish(frame_watch *frames, const ssd13xx *model, const history *past);
void frames_lose_track(frame_watch *frames);

/* The pages that the glass may show. */
unsigned shown_pages(const ssd13xx *model, const module_facts *module, const history *past);

static inline uint64_t run_cells(const data_run *run) {
    return run->words ? run->words / run->words_per_cell : 0;
}

static inline unsigned span_of(unsigned start, unsigned end) {
    return end >= start ? end - start + 1 : 0;
}

static inline unsigned run_width(const data_run *run) {
    return span_of(run->window.column_start, run->window.column_end);
}

static inline unsigned run_height(const data_run *run) {
    return span_of(run->window.page_start, run->window.page_end);
}

/* Drivers often open the window to the last page of RAM, and fill only the glass. */
static inline unsigned run_window_cells(const data_run *run) {
    return run_width(run) * (run_height(run) < run->glass_pages ? run_height(run) : run->glass_pages);
}

#endif
