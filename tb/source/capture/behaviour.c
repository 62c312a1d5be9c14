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

void ranking_offer(wiring_ranking *found, const wiring *wires, int64_t score) {
    if (!found->is_guessed || score > found->score) {
        *found = (wiring_ranking){.is_guessed = true, .is_found = score > 0, .score = score, .best = *wires};
    } else if (score == found->score && !found->is_tied) {
        found->is_tied = true;
        found->rival = *wires;
    }
}

void search_connect(const wiring_search *search, wiring *wires, uint32_t pin, uint64_t line) {
    if (line && !(wires->present & pin)) {
        wiring_connect(wires, pin, search->seen->channels[line_index(line)]);
        wires->observed |= pin;
    }
}

/* Above I2C_FOR_DISPLAY if the display is addressed; positive if it is I2C at all. */
static int64_t score_i2c(const preview *seen, uint64_t scl, uint64_t sda) {
    i2c_census census = {0};
    for (size_t i = 0; i < seen->count; i++)
        i2c_census_take(&census, seen->samples[i].levels & scl, seen->samples[i].levels & sda);
    int64_t display = (int64_t)(census.transfers[0] + census.transfers[1]);
    if (display > 0 && census.broken <= census.whole)
        return I2C_FOR_DISPLAY + display;
    return census.whole > 1 && census.whole > 4 * census.broken;
}

wiring_ranking solve_i2c(const wiring_search *search) {
    wiring_ranking found = {0};
    uint64_t active = search->seen->active;
    for (uint64_t scl = search->choices[pin_index(SSD13XX_SCL)] & active; scl; scl &= scl - 1) {
        uint64_t sda = search->choices[pin_index(SSD13XX_SDA)] & active & ~first_line(scl);
        for (; sda; sda &= sda - 1) {
            wiring wires = search->start;
            wires.bus = SSD13XX_I2C;
            search_connect(search, &wires, SSD13XX_SCL, first_line(scl));
            search_connect(search, &wires, SSD13XX_SDA, first_line(sda));
            ranking_offer(&found, &wires, score_i2c(search->seen, first_line(scl), first_line(sda)));
        }
    }
    return found;
}

/* How many of the bus's active edges came while each line was low and high. */
typedef struct {
    size_t clocks[MAX_SELECTED][2];
    uint64_t moved_early; /* the lines that moved before the bus began */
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

static void find_reset(const wiring_search *search, wiring *wires, const clock_tally *tally,
                       uint64_t choices) {
    uint64_t found = 0;
    for (uint64_t rest = choices & tally->moved_early; rest; rest &= rest - 1) {
        uint64_t line = first_line(rest);
        size_t edges = search->seen->edges[line_index(line)];
        if (edges <= 3 && (works_at(tally, line, true) || (edges == 2 && works_at(tally, line, false))))
            found |= line;
    }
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
    if ((select & seen->active) && works_at(&tally, select, true))
        turned |= SSD13XX_CS_N;
    wires->inverted |= turned & ~wires->given;
    wires->seen_inverted = wires->inverted & ~wires->given;
}
