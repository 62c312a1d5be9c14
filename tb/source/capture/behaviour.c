#include "source/capture/behaviour.h"

#include <string.h>

#include "base/memory.h"
#include "source/capture/i2c_census.h"

bool preview_read(preview *seen, reader *in, error *err) {
    if (!seen->samples)
        seen->samples = allocate(PREVIEW_CHANGES, sizeof *seen->samples);
    seen->count = seen->active = 0;
    memset(seen->edges, 0, sizeof seen->edges);
    if (!reader_start(in, seen->channels, seen->line_count, NULL, NULL, err))
        return false;
    for (size_t got = 1; got && seen->count < PREVIEW_CHANGES; seen->count += got) {
        if (!reader_read(in, seen->samples + seen->count, PREVIEW_CHANGES - seen->count, &got, err))
            return false;
    }
    for (size_t i = 0; i < seen->count; i++)
        seen->samples[i].levels |= seen->samples[i].floating;
    /* An undefined line takes its next level, so that a simulation's start-up makes no edges. */
    for (size_t i = seen->count; i-- > 1;) {
        sample *before = &seen->samples[i - 1];
        before->levels |= before->undefined & seen->samples[i].levels;
        uint64_t changed = before->levels ^ seen->samples[i].levels;
        seen->active |= changed;
        for (; changed; changed &= changed - 1)
            seen->edges[line_index(changed)]++;
    }
    return true;
}

uint64_t preview_line(const preview *seen, size_t channel_index) {
    for (unsigned i = 0; i < seen->line_count; i++) {
        if (seen->channels[i] == channel_index)
            return UINT64_C(1) << i;
    }
    return 0;
}

void search_connect(const wiring_search *search, wiring *wires, uint32_t pin, uint64_t line) {
    if (line && !(wires->present & pin)) {
        wiring_connect(wires, pin, search->seen->channels[line_index(line)]);
        wires->observed |= pin;
    }
}

/* A pulse on SDA alone that is too short for a START and a STOP, even as a slow analyser shows it. */
static bool is_data_spike(const preview *seen, size_t i, uint64_t scl, uint64_t sda) {
    const sample *at = &seen->samples[i];
    return i > 0 && i + 1 < seen->count && at[1].time - at->time < 300 * SSD13XX_NS &&
           ((at->levels ^ at[-1].levels) & (at->levels ^ at[1].levels) & sda) &&
           (at[-1].levels & at->levels & at[1].levels & scl);
}

/* Above I2C_FOR_DISPLAY if the display is addressed, even in vain; positive if it is I2C at all. */
static int64_t score_i2c(const preview *seen, uint64_t scl, uint64_t sda) {
    i2c_census census = {0};
    for (size_t i = 0; i < seen->count; i++)
        if (!is_data_spike(seen, i, scl, sda))
            i2c_census_take(&census, seen->samples[i].levels & scl, seen->samples[i].levels & sda);
    size_t transfers = census.transfers[0] + census.transfers[1];
    size_t calls = census.calls[0] + census.calls[1];
    bool is_orderly = census.broken <= census.whole;
    if ((transfers && is_orderly) || (calls > 2 && 2 * calls > census.starts) ||
        (calls && census.whole > 4 * census.broken))
        return I2C_FOR_DISPLAY + (int64_t)(calls + transfers);
    return census.whole > 1 && census.whole > 4 * census.broken;
}

typedef struct {
    uint64_t scl, sda;
    int64_t score;
} i2c_pair;

/* The best pair, but for the one to `skip`. */
static i2c_pair best_i2c_pair(const wiring_search *search, i2c_pair skip) {
    const preview *seen = search->seen;
    i2c_pair best = {0};
    for (uint64_t clocks = search->choices[pin_index(SSD13XX_SCL)] & seen->active; clocks;
         clocks &= clocks - 1) {
        uint64_t scl = first_line(clocks);
        uint64_t data = search->choices[pin_index(SSD13XX_SDA)] & seen->active & ~scl;
        for (; data && seen->edges[line_index(scl)] >= 18; data &= data - 1) {
            i2c_pair pair = {.scl = scl, .sda = first_line(data)};
            if (pair.scl == skip.scl && pair.sda == skip.sda)
                continue;
            pair.score = score_i2c(seen, pair.scl, pair.sda);
            best = !best.scl || pair.score > best.score ? pair : best;
        }
    }
    return best;
}

static wiring wiring_of_pair(const wiring_search *search, i2c_pair pair) {
    wiring wires = search->start;
    wires.bus = SSD13XX_I2C;
    search_connect(search, &wires, SSD13XX_SCL, pair.scl);
    search_connect(search, &wires, SSD13XX_SDA, pair.sda);
    return wires;
}

static bool differ_anywhere(const preview *seen, uint64_t a, uint64_t b) {
    for (size_t i = 0; i < seen->count; i++) {
        if (((seen->samples[i].levels & a) != 0) != ((seen->samples[i].levels & b) != 0))
            return true;
    }
    return false;
}

wiring_ranking solve_i2c(const wiring_search *search) {
    const preview *seen = search->seen;
    i2c_pair best = best_i2c_pair(search, (i2c_pair){0});
    if (!best.scl)
        return (wiring_ranking){0};
    wiring_ranking found = {.is_guessed = true,
                            .is_found = best.score > 0,
                            .score = best.score,
                            .best = wiring_of_pair(search, best)};
    i2c_pair next = found.is_found ? best_i2c_pair(search, best) : (i2c_pair){0};
    if (next.score > I2C_FOR_DISPLAY &&
        (differ_anywhere(seen, best.scl, next.scl) || differ_anywhere(seen, best.sda, next.sda))) {
        wiring_note_second_display(&found.best, SSD13XX_SCL, seen->channels[line_index(next.scl)]);
        wiring_note_second_display(&found.best, SSD13XX_SDA, seen->channels[line_index(next.sda)]);
    } else if (next.scl && next.score == best.score) {
        found.is_tied = true;
        found.rival = wiring_of_pair(search, next);
    }
    return found;
}

/* How many of the bus's active edges came while each line was low and high. */
typedef struct {
    size_t clocks[MAX_SELECTED][2];
    uint64_t moved_early;      /* the lines that moved before the bus began */
    uint64_t moved_once_early; /* those of them that it left at the other level */
    uint64_t moved_late;       /* after it began */
} clock_tally;

static clock_tally tally_clocks(const preview *seen, const wiring *wires, uint64_t lines) {
    uint32_t pins = wires->present & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
    uint64_t clock = pins ? preview_line(seen, wires->channel[pin_index(pins)]) : 0;
    clock_tally tally = {0};
    size_t count = 0;
    for (size_t i = 1; i < seen->count; i++) {
        uint64_t levels = seen->samples[i - 1].levels;
        uint64_t changed = levels ^ seen->samples[i].levels;
        tally.moved_early |= count < 2 ? changed : 0;
        tally.moved_once_early ^= count < 2 ? changed : 0;
        tally.moved_late |= count < 2 ? 0 : changed;
        bool goes_high = (seen->samples[i].levels & clock) != 0;
        if (!(changed & clock) || goes_high == (pins == SSD13XX_E))
            continue;
        count++;
        for (uint64_t rest = lines; rest; rest &= rest - 1)
            tally.clocks[line_index(rest)][(levels & first_line(rest)) != 0]++;
    }
    return tally;
}

/* All the traffic comes at one level, but for a stray edge as the host sets its pins up. */
static bool works_at(const clock_tally *tally, uint64_t line, bool level) {
    const size_t *clocks = tally->clocks[line_index(line)];
    return clocks[level] >= 8 && clocks[!level] <= 1;
}

/* A host may reset the chip again later. A pulse is better evidence than a rise, which any output makes as
 * the host sets its pins up. */
static void find_reset(const wiring_search *search, wiring *wires, const clock_tally *tally,
                       uint64_t choices) {
    uint64_t found = 0;
    for (uint64_t rest = choices & tally->moved_early; rest; rest &= rest - 1) {
        uint64_t line = first_line(rest);
        size_t edges = search->seen->edges[line_index(line)];
        if ((edges <= MAX_RESET_EDGES && works_at(tally, line, true)) ||
            (edges == 2 && works_at(tally, line, false)))
            found |= line;
    }
    uint64_t pulsed = found ? found & search->seen->samples[0].levels & ~tally->moved_once_early : 0;
    found = pulsed ? pulsed : found;
    if (found == first_line(found))
        search_connect(search, wires, SSD13XX_RES_N, found);
}

void settle_reset_and_select(const wiring_search *search, wiring *wires, bool may_rest_inverted) {
    const preview *seen = search->seen;
    uint64_t resets = search->choices[pin_index(SSD13XX_RES_N)];
    uint64_t select =
        wires->present & SSD13XX_CS_N ? preview_line(seen, wires->channel[pin_index(SSD13XX_CS_N)]) : 0;
    clock_tally tally = tally_clocks(seen, wires, resets | select);
    if (!((wires->present | wires->tied) & SSD13XX_RES_N)) {
        for (uint32_t pins = wires->present; pins; pins &= pins - 1)
            resets &= ~preview_line(seen, wires->channel[pin_index(pins)]);
        find_reset(search, wires, &tally, resets);
    }
    uint32_t turned = 0;
    if (wires->present & SSD13XX_RES_N) {
        uint64_t reset = preview_line(seen, wires->channel[pin_index(SSD13XX_RES_N)]);
        if (((reset & seen->active) || may_rest_inverted) && works_at(&tally, reset, false))
            turned |= SSD13XX_RES_N;
    }
    if ((select & tally.moved_late) && works_at(&tally, select, true))
        turned |= SSD13XX_CS_N;
    wires->inverted |= turned & ~wires->given;
    wires->seen_inverted = wires->inverted & ~wires->given;
}
