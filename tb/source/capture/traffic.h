/* A capture as a chip's pins: the bus found, its channels assigned, and sampling glitches taken out. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_TRAFFIC_H
#define OLEDCHECK_SOURCE_CAPTURE_TRAFFIC_H

#include "base/pin_change.h"
#include "report/result/result.h"
#include "source/capture/reader.h"

typedef struct {
    const char *path;
    const ssd13xx_chip *chip;
    uint32_t buses;          /* a bit per ssd13xx_bus that it may be */
    const char *const *pins; /* "sclk=D0", "cs_n=!CS", "dc=1"; ends with NULL */
    ssd13xx_time resolution; /* -1 unless given; 0 declares the times exact */
    int address;             /* 0x3C or 0x3D; 0 unless given */
    double vdd;              /* 0 unless given */
} traffic_request;

typedef struct {
    ssd13xx_bus bus;
    bool sa0;
    uint32_t present;        /* the pins that have a channel; the others are held so that the chip listens */
    ssd13xx_time resolution; /* for ssd13xx_config: rounded up, and 0 for exact times */
    bool chip_on_pins;       /* the capture has a chip's ACK or read data in it */
    char *summary;           /* lines that say what was chosen, and why */
} traffic_info;

typedef struct traffic traffic;

traffic *traffic_open(const traffic_request *request, error *err);
void traffic_close(traffic *in);
const traffic_info *traffic_info_of(const traffic *in);

/* Starts, or starts again, from the beginning. Rise and fall times are measured into `model`, unless it is
 * NULL. */
bool traffic_start(traffic *in, ssd13xx *model, error *err);
/* Whether reading touches that model. */
bool traffic_measures_slopes(const traffic *in);
/* The next changes, ready for ssd13xx_pins; `count` is 0 at the end. */
bool traffic_read(traffic *in, pin_change *changes, size_t capacity, size_t *count, error *err);

/* Once it has all been read. */
ssd13xx_time traffic_end_time(const traffic *in);
void traffic_add_findings(const traffic *in,
                          result *res); /* glitches, a start in mid-transfer, undefined levels */

#endif
