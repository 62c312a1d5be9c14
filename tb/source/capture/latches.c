#include "source/capture/latches.h"

enum { MAX_WIDTH = 9, MANY_TRANSFERS = 4 };

/* SPI takes the levels at the edge; a parallel bus those before it, as its hold times may be 0. */
void latches_gather(latch_list *latches, const preview *seen, const bus_lines *lines,
                    bool clock_is_inverted) {
    bool on_rise = (ssd13xx_bus_of(lines->bus)->family != SSD13XX_6800) != clock_is_inverted;
    latch next = {0};
    latches->count = 0;
    latches->first_levels = latches->last_levels = seen->count ? seen->samples[0].levels : 0;
    for (size_t i = 1; i < seen->count && latches->count < MAX_LATCHES; i++) {
        uint64_t before = seen->samples[i - 1].levels;
        uint64_t after = latches->last_levels = seen->samples[i].levels;
        next.was_high |= before;
        next.was_low |= ~before;
        if (!((before ^ after) & lines->clock))
            continue;
        if (((after & lines->clock) != 0) == on_rise) {
            next.before = before;
            next.levels = next.later = is_spi(lines->bus) ? after : before;
            latches->at[latches->count++] = next;
            next = (latch){0};
        } else if (latches->count) {
            latches->at[latches->count - 1].later = before;
        }
    }
}

/* Runs of clocks, by what is left of them after their whole words. */
typedef struct {
    size_t count, clocks;
    size_t left_over[MAX_WIDTH];
    size_t one_more_per_word, one_dc_bit; /* two other ways to be regular */
} run_tally;

static void tally_run(run_tally *runs, size_t clocks, unsigned width) {
    if (clocks == 0)
        return;
    runs->count++;
    runs->clocks += clocks;
    runs->left_over[clocks % width]++;
    runs->one_more_per_word += clocks % (width + 1) == 0;
    runs->one_dc_bit += width == MAX_WIDTH && clocks % 8 == 1;
}

static bool mostly_end_alike(const run_tally *runs, unsigned width) {
    size_t most = runs->one_more_per_word > runs->one_dc_bit ? runs->one_more_per_word : runs->one_dc_bit;
    for (unsigned i = 0; i < width; i++)
        most = runs->left_over[i] > most ? runs->left_over[i] : most;
    return runs->count > 0 && 4 * most >= 3 * runs->count &&
           runs->clocks >= runs->count * (width - width / 2);
}

typedef struct {
    run_tally transfers; /* the clocks while it is active */
    run_tally cycles;    /* all clocks from one opening to the next */
    size_t inside, outside, longest_outside, idle_gaps;
} select_tally;

static select_tally tally_select(const latch_list *latches, const bus_lines *lines, unsigned width) {
    select_tally tally = {0};
    size_t in_transfer = 0;
    size_t in_cycle = 0;
    size_t shut_out = 0;
    bool selected = false;
    for (const latch *at = latches->at; at < latches->at + latches->count; at++, in_cycle++) {
        bool opens = opens_transfer(lines, at, selected);
        if (opens) {
            tally_run(&tally.cycles, in_cycle, width);
            tally.idle_gaps += selected;
            in_cycle = shut_out = 0;
        }
        selected = is_selected(lines, at->levels);
        if (opens || !selected) {
            tally_run(&tally.transfers, in_transfer, width);
            in_transfer = 0;
        }
        in_transfer += selected;
        tally.inside += selected;
        shut_out += !selected;
        tally.longest_outside = shut_out > tally.longest_outside ? shut_out : tally.longest_outside;
    }
    if (!is_selected(lines, latches->last_levels))
        tally_run(&tally.transfers, in_transfer, width);
    tally.outside = latches->count - tally.inside;
    return tally;
}

/* RES# too is high during every clock, and another device's select during most. */
static bool may_be_active_high(const latch_list *latches, const bus_lines *lines, const select_tally *tally) {
    bool starts_released = !is_selected(lines, latches->first_levels);
    if (tally->transfers.count >= MANY_TRANSFERS)
        return starts_released || tally->outside == 0;
    return starts_released && !is_selected(lines, latches->last_levels) && tally->outside == 0;
}

framing framing_of(const latch_list *latches, const bus_lines *lines) {
    unsigned width = clocks_per_word(lines->bus);
    select_tally tally = tally_select(latches, lines, width);
    size_t whole = tally.transfers.left_over[0];
    bool is_whole = tally.inside >= width && tally.transfers.count - whole <= 1 + whole / 4;
    framing found = {.is_whole = is_whole, .outside = tally.outside, .idle_gaps = tally.idle_gaps};
    if (lines->select_is_high && !may_be_active_high(latches, lines, &tally))
        return found;
    found.ends_words = (is_whole && whole > 0) ||
                       (tally.transfers.count >= MANY_TRANSFERS && mostly_end_alike(&tally.transfers, width));
    found.is_only_user = mostly_end_alike(&tally.cycles, width) &&
                         tally.longest_outside <= 2 * (size_t)width &&
                         (tally.cycles.count >= MANY_TRANSFERS || tally.inside > tally.outside);
    found.is_possible = is_whole || found.ends_words || found.is_only_user;
    return found;
}

uint64_t lines_moving_in_words(const latch_list *latches, const bus_lines *lines) {
    unsigned width = clocks_per_word(lines->bus);
    unsigned moves[MAX_SELECTED] = {0};
    uint64_t often = 0;
    size_t clocks = 0;
    for (const latch *at = latches->at; at < latches->at + latches->count; at++) {
        clocks = was_released(lines, at) ? 0 : clocks;
        uint64_t moved = clocks++ % width ? at->was_high & at->was_low & ~lines->clock : 0;
        for (; moved; moved &= moved - 1)
            often |= ++moves[line_index(moved)] > 2 ? first_line(moved) : 0;
    }
    return often;
}
