/* The channels that are no pin, but are idle or may be another device's select. */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/wiring_finder.h"

enum { MAX_SELECT_SHARE = 4 }; /* a select has at most a quarter of a serial clock's edges */

static bool is_wired(const capture_info *file, const wiring *wires, size_t index) {
    for (uint32_t pins = wires->present; pins; pins &= pins - 1) {
        if (file->channels[wires->channel[pin_index(pins)]].same_as == file->channels[index].same_as)
            return true;
    }
    return false;
}

/* The stems of the clocks that are not on this bus, sorted. */
typedef struct {
    uint32_t *stems;
    size_t count;
} other_clocks;

static int compare_stems(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) - (*(const uint32_t *)a < *(const uint32_t *)b);
}

static other_clocks list_other_clocks(const wiring_finder *finder, const wiring *wires) {
    other_clocks clocks = {allocate(1, sizeof *clocks.stems), 0};
    for (size_t i = 0; i < finder->file->channel_count; i++) {
        const name_meaning *name = &finder->meanings[i];
        if (name->pin == SSD13XX_SCLK && name->stem && !is_wired(finder->file, wires, i))
            *APPEND(clocks.stems, clocks.count) = name->stem;
    }
    qsort(clocks.stems, clocks.count, sizeof *clocks.stems, compare_stems);
    return clocks;
}

/* A select belongs to another bus if a clock of its own shares its name, as "flash_sck" does with "flash_cs".
 */
static bool is_select_on_bus(const wiring_finder *finder, const wiring *wires, const other_clocks *others,
                             const name_meaning *name) {
    const name_meaning *clock = name_of_clock(finder, wires);
    if (name->pin != SSD13XX_CS_N || !clock)
        return false;
    if (finder->file->source == SOURCE_SIMULATION && (name->is_vague || name->scope != clock->scope))
        return false;
    return !bsearch(&name->stem, others->stems, others->count, sizeof *others->stems, compare_stems);
}

void finder_list_spares(const wiring_finder *finder, wiring *wires) {
    const preview *seen = &finder->seen;
    const name_meaning *clock = name_of_clock(finder, wires);
    other_clocks others = list_other_clocks(finder, wires);
    size_t busiest = 0;
    for (unsigned i = 0; i < seen->line_count; i++)
        busiest = seen->edges[i] > busiest ? seen->edges[i] : busiest;
    for (size_t i = 0; i < finder->file->channel_count && wires->spare_count < MAX_SPARES; i++) {
        if (finder->file->channels[i].same_as != i || finder->file->channels[i].is_side_pin ||
            is_wired(finder->file, wires, i))
            continue;
        bool has_select = wires->bus != SSD13XX_I2C;
        spare_channel spare = {.channel = i};
        spare.may_select = spare.is_named_select =
            has_select && is_select_on_bus(finder, wires, &others, &finder->meanings[i]);
        uint64_t line = seen->count && is_unnamed(&finder->meanings[i], clock) ? preview_line(seen, i) : 0;
        if (line && has_select && ((seen->active | seen->samples[0].levels) & line))
            spare.may_select =
                seen->edges[line_index(line)] * (is_spi(wires->bus) ? MAX_SELECT_SHARE : 1) <= busiest;
        if (spare.may_select || (line & ~seen->active))
            wires->spares[wires->spare_count++] = spare;
    }
    free(others.stems);
}
