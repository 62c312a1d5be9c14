/* Which channel is which pin: from --pin, then from the channels' names, then from their behaviour. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_WIRING_H
#define OLEDCHECK_SOURCE_CAPTURE_WIRING_H

#include "source/capture/capture.h"

/* The masks have a bit per pin. */
typedef struct {
    ssd13xx_bus bus;
    const ssd13xx_chip *chip; /* the one asked for, or else the likeliest */
    size_t channel[SSD13XX_PIN_COUNT];
    uint32_t present, inverted;
    uint32_t tied, tied_high;
    uint32_t given, observed; /* by --pin, or by behaviour; the rest by name */
    uint32_t seen_inverted;   /* inverted only because the traffic says so */
} wiring;

static inline unsigned pin_index(uint32_t pins) {
    return (unsigned)__builtin_ctz(pins);
}

static inline void wiring_connect(wiring *wires, uint32_t pin, size_t to) {
    wires->channel[pin_index(pin)] = to;
    wires->present |= pin;
}

static inline bool is_spi(ssd13xx_bus bus) {
    return bus == SSD13XX_SPI4 || bus == SSD13XX_SPI3;
}

bool wiring_find(wiring *wires, reader *in, const capture_request *request, error *err);

/* pin_flags.c: the --pin flags, read and written. */
bool wiring_take_flags(wiring *wires, const capture_info *file, const char *const *flags, error *err);
void wiring_write_flags(const wiring *wires, const capture_info *file, FILE *stream);
void wiring_describe(const wiring *wires, const capture_info *file, FILE *stream);

#endif
