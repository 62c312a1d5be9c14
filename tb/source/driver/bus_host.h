/* The host's side of each bus, private to the driver: words in, planned edges out. */
#ifndef OLEDCHECK_SOURCE_DRIVER_BUS_HOST_H
#define OLEDCHECK_SOURCE_DRIVER_BUS_HOST_H

#include "source/driver/schedule.h"

/* One line of a vector. */
typedef struct {
    step_kind kind;
    bool dc, read;
    size_t count;
    uint8_t address;    /* I2C: the first byte, R/W# included */
    bool more_follows;  /* the next thing on the bus is another ordinary transfer */
    bool write_follows; /* and it is a write */
    bool leave_open;    /* STEP_I2C: no STOP */
} transfer;

/* The styles that a vector has pinned; STYLE_ANY leaves the choice to the timing mode. */
typedef struct {
    bus_style clock, framing, strobe, control;
    bool no_nop;
} pinned_styles;

typedef struct {
    lane data, dc;
    ssd13xx_time rise, fall, deselect;
    unsigned turn, bit_turn;
    bus_style framing;
    bool idles_high, clock_high, selected;
    bool data_was_last;
} spi_host;

typedef struct {
    lane data;
    ssd13xx_time rise, fall, stop;
    ssd13xx_time next_rise; /* at the earliest */
    unsigned turn, bit_turn, joint_turn;
    size_t pairs; /* how many of the transfer's bytes get a control byte of their own */
    bool started, noisy;
    unsigned read_turn;
    transfer last_line;
} i2c_host;

typedef struct {
    ssd13xx_param cycle, pulse, gap;
    unsigned turn, word_turn;
} parallel_direction;

typedef struct {
    lane data, dc, rw;
    parallel_direction writes, reads;
    ssd13xx_time start, end; /* of the last access */
    ssd13xx_time next_start; /* at the earliest */
    ssd13xx_time frame_end;  /* when the open frame may close, or when the last one did */
    uint32_t frame_pin;      /* active now, round the accesses: CS#, or the strobe when CS# strobes; or 0 */
    bus_style framing;
    bool cs_strobes, was_read;
    bool gap_is_set;   /* or the cycle, by --set */
    bool reframe;      /* the frame closes tCSF before the next write */
    bool gap_is_exact; /* so the next access must not be shifted */
} parallel_host;

typedef struct {
    const ssd13xx_chip *chip;
    const ssd13xx_bus_info *bus;
    interval_plan intervals;
    pinned_styles pinned;
    transfer line;
    bool just_reset;    /* the next transfer starts exactly when the chip is ready */
    ssd13xx_time ready; /* for its first clock or strobe */
    spi_host spi;
    i2c_host i2c;
    parallel_host parallel;
    schedule plan;
} bus_host;

typedef struct {
    void (*init)(bus_host *host);
    void (*begin)(bus_host *host);
    /* Plans word `index` of the line, and after the last whatever ends the transfer. */
    void (*word)(bus_host *host, size_t index, uint16_t word);
    /* Plans the first `bits` of a byte, or half a strobe, and stays selected. */
    void (*part)(bus_host *host, uint16_t word, unsigned bits);
    /* Deselects the chip, if it is selected. */
    void (*release)(bus_host *host);
    /* Notes that the bus went back to its idle levels at `time`, under reset. */
    void (*abandon)(bus_host *host, ssd13xx_time time);
} bus_protocol;

extern const bus_protocol spi_protocol, i2c_protocol, parallel_protocol;

/* How CS# frames transfer number `turn`. */
static inline bus_style choose_framing(bus_host *host, unsigned turn) {
    static const bus_style choices[] = {STYLE_CS_PER_LINE, STYLE_CS_PER_BYTE, STYLE_CS_HELD};
    if (host->line.kind == STEP_STRANGER)
        return STYLE_CS_PER_LINE;
    return host->pinned.framing ? host->pinned.framing : choices[choose_style(&host->intervals, turn, 3)];
}

/* On SPI, the SSD0300 needs a command between data and the rise of CS# (its figure 9). */
static inline bool owes_nop(const bus_host *host) {
    return host->chip->needs_nop && host->spi.data_was_last && !host->pinned.no_nop;
}

static inline bool frame_ends(const bus_host *host, bus_style framing, size_t index) {
    return framing == STYLE_CS_PER_BYTE || (framing == STYLE_CS_PER_LINE && index + 1 == host->line.count);
}

#endif
