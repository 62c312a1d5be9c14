#include "judge/check/watch/watched_chip.h"

#include <string.h>

enum { CHECKPOINT_BYTES = 256 };

static uint64_t reach_of(const watched_chip *chip) {
    return frame_bytes(chip->model.config.chip) + 2ULL * CHECKPOINT_BYTES;
}

static void mark_checkpoint(watched_chip *chip, ssd13xx_time time) {
    if (watched_bytes(chip) < chip->checkpoints[1].bytes + CHECKPOINT_BYTES)
        return;
    chip->checkpoints[0] = chip->checkpoints[1];
    chip->checkpoints[1] = (checkpoint){time, watched_bytes(chip)};
}

/* A replay of what begins now should take in some sound traffic first, if a transfer began near enough. */
static trouble_spot spot_at(const watched_chip *chip, ssd13xx_time onset) {
    const checkpoint *older = &chip->checkpoints[0];
    const checkpoint *newer = &chip->checkpoints[1];
    bool is_near = watched_bytes(chip) - older->bytes <= 3ULL * CHECKPOINT_BYTES;
    ssd13xx_time from = is_near ? older->time : newer->time;
    return (trouble_spot){from, onset > from ? onset : from};
}

/* A driver's quirk comes again and again, so only a new kind of trouble is worth a second window. */
static void mark_trouble(watched_chip *chip, trouble_spot spot, bool is_new_kind) {
    if (chip->first_trouble.from == SSD13XX_NEVER) {
        chip->first_trouble = spot;
        chip->first_trouble_time = chip->model.now;
    }
    if (chip->late_trouble.from == SSD13XX_NEVER && is_new_kind && spot.from > 0 &&
        watched_bytes(chip) > reach_of(chip))
        chip->late_trouble = spot;
}

static void follow_transfers(watched_chip *chip, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_SELECT) {
        chip->transfer_from = event->time;
        chip->is_transfer_new = true;
        if (chip->was_data && chip->frames.run.words > frame_bytes(chip->model.config.chip))
            mark_checkpoint(chip, event->time); /* frames are streamed, with no commands between */
    } else if (event->kind == SSD13XX_ON_WRITE) {
        if (!event->dc && chip->was_data) {
            chip->commands_from = chip->is_transfer_new ? chip->transfer_from : event->from;
            mark_checkpoint(chip, chip->commands_from);
        }
        if (event->dc && !chip->was_data)
            chip->run_spot = spot_at(chip, chip->commands_from);
        chip->was_data = event->dc;
        chip->is_transfer_new = false;
    }
}

static void mark_fault(watched_chip *chip, ssd13xx_rule rule) {
    bool is_in_data = (chip->was_data || chip->is_transfer_new) && rule != SSD13XX_RULE_DATA_IN_COMMAND;
    ssd13xx_time onset =
        is_in_data && chip->transfer_from > chip->commands_from ? chip->transfer_from : chip->commands_from;
    mark_trouble(chip, spot_at(chip, onset),
                 watched_bytes(chip) - chip->last_breach[rule] > frame_bytes(chip->model.config.chip));
    chip->last_breach[rule] = watched_bytes(chip);
}

/* Traffic that is under way when the source begins may begin inside a command or a pixel. */
static bool is_opening_doubt(const watched_chip *chip, const ssd13xx_event *event) {
    enum { DOUBTFUL_BYTES = 4 };
    return event->kind == SSD13XX_ON_FINDING && event->value >= SSD13XX_RULE_UNKNOWN_COMMAND &&
           event->value != SSD13XX_RULE_UNKNOWN_POINTER && !chip->past.was_reset &&
           chip->past.first_write < QUIET_OPENING && chip->model.command_bytes <= DOUBTFUL_BYTES;
}

static void listen(void *listener, const ssd13xx_event *event) {
    watched_chip *chip = listener;
    const ssd13xx *model = &chip->model;
    chip->late.is_open &= !chip->past.was_reset;
    chip->assumed = chip->late.is_open ? late_start_event(&chip->late, &chip->model, event) : NULL;
    bool is_odd_run = frames_event(&chip->frames, model, &chip->module, &chip->past, event);
    if (event->kind != SSD13XX_ON_CELL) { /* there is one for every data byte, and only the frames care */
        follow_transfers(chip, event);
        history_event(&chip->past, model, event);
        lines_event(&chip->lines, event);
        if (is_odd_run)
            mark_trouble(chip, chip->run_spot, true);
        if (!is_opening_doubt(chip, event) && sense_event(&chip->sense, model, event))
            mark_fault(chip, (ssd13xx_rule)event->value);
    }
    if (chip->listen)
        chip->listen(chip->listener, event);
}

bool watched_start(watched_chip *chip, const pin_source *source, const ssd13xx_config *config,
                   const module_facts *module) {
    ssd13xx_config setup = *config;
    setup.events = ~SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT); /* too many, and no listener needs them */
    setup.listen = listen;
    setup.listener = chip;
    memset(chip, 0, sizeof *chip);
    chip->module = *module;
    chip->present = source->present;
    chip->late.is_open = !source->from_power_up;
    chip->first_trouble = chip->late_trouble = (trouble_spot){SSD13XX_NEVER, SSD13XX_NEVER};
    history_start(&chip->past);
    chip->past.was_reset = source->from_power_up;
    lines_start(&chip->lines);
    return ssd13xx_init(&chip->model, &setup);
}

bool watched_restart_as(watched_chip *chip, const ssd13xx_chip *kind, ssd13xx_bus bus) {
    ssd13xx_config config = chip->model.config;
    if (chip->module.panel && kind != config.chip)
        chip->module.panel = ssd13xx_find_panel(kind, chip->module.panel->name);
    config.chip = kind;
    config.bus = bus;
    return ssd13xx_init(&chip->model, &config);
}

void watched_copy(watched_chip *to, const watched_chip *from) {
    *to = *from;
    to->model.config.listener = to;
    to->listen = NULL;
}

void watched_forget_faults(watched_chip *chip) {
    memset(chip->sense.breaches, 0, sizeof chip->sense.breaches);
    memset(chip->frames.counts, 0, sizeof chip->frames.counts);
    chip->sense.spare_bits = chip->frames.idle_addresses = chip->frames.wide_runs = 0;
    chip->sense.unknown = (byte_set){0};
    chip->lines.clocks = chip->lines.data_moves = chip->lines.races = 0;
    chip->lines.wants_edges = true;
}

static void cut_power(watched_chip *chip) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    ssd13xx_reset(&chip->model, chip->lines.power_cut);
    ssd13xx_forget(&chip->model,
                   (ssd13xx_window){.column_end = kind->columns - 1, .page_end = kind->pages - 1});
}

void watched_rare_change(watched_chip *chip, pin_change change) {
    if (!chip->has_started) { /* the first levels are no edge */
        chip->has_started = true;
        chip->past.has_reset_pulse = !(change.pins & SSD13XX_RES_N);
        chip->past.was_reset |= chip->past.has_reset_pulse;
        ssd13xx_pins(&chip->model, change.time, change.pins);
    } else if (change.pins & PINS_AFTER_GAP) {
        frames_lose_track(&chip->frames);
        chip->past.is_selected = false;
        chip->lines.awaited = -1;
        if (change.pins & PINS_AFTER_POWER_UP) {
            chip->lines.power_cut = change.time;
            chip->lines.power_cut_length = 0; /* seen on VDD, not on the bus */
        }
        pin_change_resume(&chip->model, change);
    } else if (chip->model.config.bus == SSD13XX_I2C &&
               lines_pause(&chip->lines, &chip->model, chip->past.is_selected, change)) {
        cut_power(chip);
    }
}

void watched_finish(watched_chip *chip, ssd13xx_time end) {
    if (chip->model.config.bus == SSD13XX_I2C && end - chip->lines.last_change >= LONG_LOW)
        lines_pause(&chip->lines, &chip->model, chip->past.is_selected, (pin_change){end, chip->model.pins});
    ssd13xx_advance(&chip->model, end);
    if (frames_finish(&chip->frames, &chip->model, &chip->past))
        mark_trouble(chip, chip->run_spot, true);
}
