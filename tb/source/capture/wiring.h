/* Which channel is which pin: from --pin, then from the channels' names, then from their behaviour. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_WIRING_H
#define OLEDCHECK_SOURCE_CAPTURE_WIRING_H

#include "source/capture/capture.h"

enum { MAX_SPARES = 16 };

/* A channel that is no pin, but is idle or may be another device's select. */
typedef struct {
    size_t channel;
    bool may_select, is_named_select;
} spare_channel;

/* The masks have a bit per pin. */
typedef struct {
    ssd13xx_bus bus;
    const ssd13xx_chip *chip; /* the one asked for, or else the likeliest */
    size_t channel[SSD13XX_PIN_COUNT];
    uint32_t present, inverted;
    uint32_t tied, tied_high;
    uint32_t given, observed; /* by --pin, or by behaviour; the rest by name */
    uint32_t seen_inverted;   /* inverted only because the traffic says so */
    struct {
        uint32_t pins; /* in which a second display differs: CS#, or SCL and SDA; 0 if there is none */
        size_t channel[SSD13XX_PIN_COUNT];
    } second;
    spare_channel spares[MAX_SPARES];
    unsigned spare_count;
} wiring;

static inline unsigned pin_index(uint32_t pins) {
    return (unsigned)__builtin_ctz(pins);
}

static inline void wiring_connect(wiring *wires, uint32_t pin, size_t to) {
    wires->channel[pin_index(pin)] = to;
    wires->present |= pin;
}

static inline void wiring_note_second_display(wiring *wires, uint32_t pin, size_t on) {
    wires->second.channel[pin_index(pin)] = on;
    wires->second.pins |= pin;
}

static inline bool is_spi(ssd13xx_bus bus) {
    return bus == SSD13XX_SPI4 || bus == SSD13XX_SPI3;
}

bool wiring_find(wiring *wires, reader *in, const capture_request *request, error *err);
/* Says which of two displays is checked, and how to check the other. Nothing, if there is only one. */
void wiring_describe_second_display(const wiring *wires, const capture_info *file, FILE *stream);

/* pin_flags.c: the --pin flags, read and written. */
bool channel_called(const capture_info *file, const char *pin_name, const char *name, size_t *index,
                    error *err);
bool wiring_take_flags(wiring *wires, const capture_info *file, const char *const *flags, error *err);
void wiring_write_flags(const wiring *wires, const capture_info *file, FILE *stream);
void wiring_describe(const wiring *wires, const capture_info *file, FILE *stream);

#endif
