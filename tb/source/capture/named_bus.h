/* The pins of one bus family, as far as the channels' names give them. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_NAMED_BUS_H
#define OLEDCHECK_SOURCE_CAPTURE_NAMED_BUS_H

#include "source/capture/channel_names.h"
#include "source/capture/wiring.h"

enum { MAX_NAMESAKES = 4 };

typedef struct {
    wiring wires;     /* the given pins, and those that one channel is named for */
    bool is_complete; /* it has its clock or strobe, and its data */
    int merit;
    /* Where several channels are named equally well for a pin. */
    size_t namesakes[SSD13XX_PIN_COUNT][MAX_NAMESAKES];
    unsigned namesake_count[SSD13XX_PIN_COUNT];
} named_bus;

/* `family` is SSD13XX_SPI4 for both kinds of SPI. `meanings` has an entry per channel. */
named_bus named_bus_find(const capture_info *file, const name_meaning *meanings, const wiring *given,
                         ssd13xx_bus family);

#endif
