/* What the steps of wiring_find share. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_WIRING_FINDER_H
#define OLEDCHECK_SOURCE_CAPTURE_WIRING_FINDER_H

#include "source/capture/behaviour.h"
#include "source/capture/named_bus.h"

enum { BY_I2C, BY_SPI, BY_8080, BY_6800, FAMILIES };

static const ssd13xx_bus family_buses[FAMILIES] = {SSD13XX_I2C, SSD13XX_SPI4, SSD13XX_8080, SSD13XX_6800};

typedef struct {
    const capture_request *request;
    const capture_info *file;
    name_meaning *meanings;
    wiring given;
    uint32_t buses;
    named_bus named[FAMILIES];
    int best_named; /* the complete family with the best names, or -1 */
    preview seen;
} wiring_finder;

static inline bool finder_may_be(const wiring_finder *finder, int family) {
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if ((finder->buses >> bus & 1) &&
            (is_spi(bus) ? SSD13XX_SPI4 : ssd13xx_bus_of(bus)->family) == family_buses[family])
            return true;
    }
    return false;
}

static inline const name_meaning *name_of_clock(const wiring_finder *finder, const wiring *wires) {
    uint32_t clock = wires->present & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
    return clock ? &finder->meanings[wires->channel[pin_index(clock)]] : NULL;
}

/* "D3", or a fellow of the clock in a series such as "ja[0]" to "ja[7]". Until the clock is known, any
 * series. */
static inline bool is_unnamed(const name_meaning *name, const name_meaning *clock) {
    return name->is_anonymous || (!name->pin && name->series && (!clock || name->series == clock->series));
}

/* wiring_solve.c: what the names leave open, decided from the preview. */
wiring_search finder_search(const wiring_finder *finder, const named_bus *bus);
wiring_ranking finder_solve(const wiring_finder *finder);

/* wiring_spares.c: the channels beside the bus that are worth watching. */
void finder_list_spares(const wiring_finder *finder, wiring *wires);

/* wiring_advice.c: says what to give instead, and returns false. */
bool finder_refuse(const wiring_finder *finder, const wiring_ranking *found, error *err);

#endif
