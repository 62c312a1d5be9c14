#include "judge/check/diagnose/score.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    NOTHING_ARRIVED = 40,
    RACING_DATA = 14,
    DARK = 6,
    MIXED_ADDRESSING = 2,
    UNWRITTEN_GLASS = 8, /* all of it */
    TELLING_COMMAND = 2, /* off the cost, for each kind */
    MOST_TELLING = 20,
    SET_UP_STREAK = 4,
    ONE_ADDRESS = 3, /* commands; a set-up often ends in one that no data uses */
    NONSENSE_FAULTS = 6
};

static int frame_cost(const watched_chip *chip) {
    static const int weights[RUN_ODDITIES] = {
        [RUN_OVERRUNS_PAGE] = 4, [RUN_SHIFTED] = 4,    [RUN_CROSSES_PAGES] = 4, [RUN_TORN] = 4,
        [RUN_OFF_GLASS] = 4,     [RUN_OVERWRITES] = 4, [RUN_RAGGED] = 2};
    int cost = 4 * (chip->sense.breaches[SSD13XX_RULE_UNKNOWN_POINTER] > 0);
    for (run_oddity oddity = 0; oddity < RUN_ODDITIES; oddity++)
        cost += weights[oddity] * damped(chip->frames.counts[oddity]);
    return cost;
}

/* Commands that are each sound, but do not go together. */
static int sequence_cost(const watched_chip *chip) {
    const command_sense *sense = &chip->sense;
    bool is_left_open = ssd13xx_open_command(&chip->model) && !chip->past.is_selected;
    return 2 * is_left_open + 2 * (sense->has_scroll_set_up && !sense->has_started_scroll) +
           3 * (sense->breaches[SSD13XX_RULE_SCROLL_ACCESS] > 0) +
           3 * (sense->breaches[SSD13XX_RULE_SCROLL_SETUP] > 0) +
           3 * (sense->breaches[SSD13XX_RULE_LOCKED] > 0);
}

static bool is_dark(const watched_chip *chip) {
    return chip->past.lit_at == SSD13XX_NEVER ? !chip->late.assumed_on : chip->past.dark_bytes > 0;
}

static int supply_cost(const watched_chip *chip) {
    bool lacks_pump = chip->past.lit_at != SSD13XX_NEVER && !chip->past.was_pumped &&
                      ssd13xx_find_setter(chip->model.config.chip, SSD13XX_REG_CHARGE_PUMP) &&
                      history_certainty(&chip->past, SSD13XX_REG_CHARGE_PUMP) != SSD13XX_NOTE;
    static const int costs[] = {[SUPPLY_UNKNOWN] = 2, [SUPPLY_CHARGE_PUMP] = DARK, [SUPPLY_EXTERNAL] = 0};
    return lacks_pump || chip->sense.breaches[SSD13XX_RULE_MASTER_CONFIG] ? costs[chip->module.supply] : 0;
}

static int unwritten_cost(const watched_chip *chip) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    const ssd13xx_panel *panel = module_panel(&chip->module, kind);
    unsigned pages = shown_pages(&chip->model, &chip->module, &chip->past);
    unsigned unwritten = 0;
    for (unsigned page = 0; page < pages; page++) {
        const bool *written = &chip->frames.written[page * kind->columns + panel_first_segment(panel, kind)];
        for (unsigned x = 0; x < panel->width; x++)
            unwritten += !written[x];
    }
    unsigned cells = pages * panel->width;
    return cells ? (int)(UNWRITTEN_GLASS * unwritten / cells) : 0;
}

int score_fit(const watched_chip *chip) {
    const command_sense *sense = &chip->sense;
    unsigned telling = sense->telling.count < MOST_TELLING ? sense->telling.count : MOST_TELLING;
    return damped(sense->spare_bits) + damped(chip->frames.idle_addresses) + sense_fault_cost(sense) +
           sequence_cost(chip) + frame_cost(chip) + DARK * is_dark(chip) - TELLING_COMMAND * (int)telling;
}

int score_cost(const watched_chip *chip) {
    return score_fit(chip) + MIXED_ADDRESSING * (chip->sense.breaches[SSD13XX_RULE_WRONG_MODE] > 0) +
           supply_cost(chip) + unwritten_cost(chip) + RACING_DATA * lines_race(&chip->lines) +
           NOTHING_ARRIVED * (watched_bytes(chip) == 0);
}

static bool misses_the_glass(const watched_chip *chip) {
    const frame_watch *frames = &chip->frames;
    return frames->cells_sent > 4ULL * frames->written_count && 2 * unwritten_cost(chip) > UNWRITTEN_GLASS;
}

bool score_doubts_wires(const watched_chip *chip) {
    return sense_fault_count(&chip->sense) > 0 || lines_race(&chip->lines) || is_dark(chip) ||
           watched_bytes(chip) == 0 || chip->sense.telling.count == 0 || chip->model.data_bytes == 0 ||
           misses_the_glass(chip) || chip->sense.breaches[SSD13XX_RULE_UNKNOWN_POINTER] > 0 ||
           chip->frames.counts[RUN_RAGGED] > 1 || chip->frames.counts[RUN_OVERRUNS_PAGE] > 0;
}

bool score_is_odd(const watched_chip *chip) {
    return score_doubts_wires(chip) || sense_fault_cost(&chip->sense) > 0 ||
           sequence_cost(chip) + frame_cost(chip) > 0 || chip->sense.may_lack_argument ||
           chip->frames.idle_addresses > ONE_ADDRESS || chip->frames.has_vertical_frame ||
           chip->frames.may_hide_commands || chip->lines.early_refusals > 0;
}

bool score_makes_sense(const watched_chip *chip) {
    const command_sense *sense = &chip->sense;
    uint64_t faults = sense_fault_count(sense);
    return sense->telling.count >= 2 && sense->telling_count > faults &&
           (sense->longest_streak >= SET_UP_STREAK || 4 * faults <= sense->telling_count);
}

bool score_is_nonsense(const watched_chip *chip) {
    const command_sense *sense = &chip->sense;
    uint64_t kinds = sense->unknown.count + sense->breaches[SSD13XX_RULE_DATA_IN_COMMAND];
    return kinds >= NONSENSE_FAULTS && 2 * sense_fault_count(sense) >= sense->telling_count;
}

static ssd13xx_pixel *picture_of(const watched_chip *chip, const ssd13xx_panel **panel) {
    *panel = module_panel(&chip->module, chip->model.config.chip);
    ssd13xx_pixel *pixels = allocate((size_t)(*panel)->width * (*panel)->height, sizeof *pixels);
    ssd13xx_picture(&chip->model, *panel, pixels);
    return pixels;
}

static bool pictures_differ(const watched_chip *a, const watched_chip *b) {
    const ssd13xx_panel *panels[2];
    ssd13xx_pixel *first = picture_of(a, &panels[0]);
    ssd13xx_pixel *second = picture_of(b, &panels[1]);
    bool differ = panels[0]->width != panels[1]->width || panels[0]->height != panels[1]->height;
    for (unsigned i = 0; !differ && i < panels[0]->width * panels[0]->height; i++)
        differ = first[i].value != second[i].value ||
                 (first[i].trust == SSD13XX_UNKNOWN) != (second[i].trust == SSD13XX_UNKNOWN);
    free(first);
    free(second);
    return differ;
}

bool score_outcomes_differ(const watched_chip *a, const watched_chip *b) {
    enum { FIRST = SSD13XX_REG_SEGMENT_REMAP }; /* those before it only steer the pointer */
    if (a->model.config.chip != b->model.config.chip)
        return pictures_differ(a, b);
    return ssd13xx_open_command(&a->model) != ssd13xx_open_command(&b->model) ||
           a->frames.write_hash != b->frames.write_hash || a->past.dark_bytes != b->past.dark_bytes ||
           memcmp(a->model.reg + FIRST, b->model.reg + FIRST, SSD13XX_REG_COUNT - FIRST) != 0 ||
           pictures_differ(a, b);
}

unsigned score_roughness(const watched_chip *chip) {
    const ssd13xx_panel *panel = NULL;
    ssd13xx_pixel *pixels = picture_of(chip, &panel);
    unsigned steps = 0;
    for (unsigned i = panel->width + 1; i < panel->width * panel->height; i++)
        steps += (pixels[i].value != pixels[i - 1].value) +
                 (pixels[i].value != pixels[i - panel->width].value) * 1U;
    free(pixels);
    return steps;
}
