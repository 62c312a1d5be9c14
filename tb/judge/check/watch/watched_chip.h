/* The model with all that watches it for the diagnosis. The real run and every replay use one of these, so
 * they are judged alike. Its size is fixed, and watched_copy makes a second one in the same state. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_WATCHED_CHIP_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_WATCHED_CHIP_H

#include "judge/check/watch/frames.h"
#include "judge/check/watch/late_start.h"
#include "judge/check/watch/lines.h"
#include "judge/check/watch/sense.h"
#include "source/pin_source.h"

/* Where a replay can begin so as to take in a fault. Times are SSD13XX_NEVER if there is none. */
typedef struct {
    ssd13xx_time from;  /* the start of a transfer a little before it */
    ssd13xx_time onset; /* the start of the transfer, or the commands, in which it shows */
} trouble_spot;

typedef struct {
    ssd13xx_time time;
    uint64_t bytes;
} checkpoint;

typedef struct {
    ssd13xx model;
    module_facts module;
    uint32_t present; /* the pins that the source has */
    late_start late;
    history past;
    command_sense sense;
    frame_watch frames;
    line_watch lines;

    trouble_spot first_trouble, late_trouble; /* the latter is the first new kind after the opening frame */
    ssd13xx_time first_trouble_time;          /* when it showed */
    uint64_t last_breach[SSD13XX_RULE_COUNT]; /* the bytes that had been sent by then */
    checkpoint checkpoints[2];                /* the older first */
    ssd13xx_time transfer_from, commands_from;
    trouble_spot run_spot; /* for the last run of data */
    bool is_transfer_new, was_data;

    bool has_started;
    const char *assumed; /* what the event in hand made the model assume, as a vector's line; or NULL */
    void (*listen)(void *listener, const ssd13xx_event *event); /* hears each event afterwards; may be NULL */
    void *listener;
} watched_chip;

/* `config` says how to read the source, and is the source's own but for a hypothesis. False if the chip has
 * no such bus. */
bool watched_start(watched_chip *chip, const pin_source *source, const ssd13xx_config *config,
                   const module_facts *module);
/* Starts again as another chip, or on another bus. The module keeps its glass if that chip has one of the
 * name. */
bool watched_restart_as(watched_chip *chip, const ssd13xx_chip *kind, ssd13xx_bus bus);
/* The copy has no listener. */
void watched_copy(watched_chip *to, const watched_chip *from);

/* So that a replay from here is scored on its own faults. */
void watched_forget_faults(watched_chip *chip);

void watched_rare_change(watched_chip *chip, pin_change change);

static inline void watched_pins(watched_chip *chip, pin_change change) {
    if (!chip->has_started || change.time - chip->lines.last_change >= LONG_LOW ||
        (change.pins & PINS_AFTER_GAP))
        watched_rare_change(chip, change);
    uint32_t before = chip->model.pins;
    ssd13xx_pins(&chip->model, change.time, change.pins);
    chip->lines.moved |= before ^ chip->model.pins;
    chip->lines.last_change = change.time;
    chip->lines.changes++;
    if (chip->lines.wants_edges)
        lines_edge(&chip->lines, &chip->model, before);
}

/* The traffic ends at `end`, and a silence until then is evidence. */
void watched_finish(watched_chip *chip, ssd13xx_time end);

static inline uint64_t watched_bytes(const watched_chip *chip) {
    return chip->model.command_bytes + chip->model.data_bytes;
}

/* The bytes of data that fill the chip's RAM. */
static inline unsigned frame_bytes(const ssd13xx_chip *chip) {
    return chip->pages * chip->columns * chip->cell_bits / 8;
}

#endif
