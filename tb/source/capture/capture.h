/* A capture file as a pin source: the bus found, its channels assigned, and sampling glitches taken out. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_CAPTURE_H
#define OLEDCHECK_SOURCE_CAPTURE_CAPTURE_H

#include "source/capture/reader.h"
#include "source/pin_source.h"

typedef struct {
    const char *path;
    const ssd13xx_chip *chip; /* or NULL: the source then names the first chip whose commands fit best */
    uint32_t buses;           /* a bit per ssd13xx_bus that it may be */
    const char *const *pins;  /* "sclk=D0", "cs_n=!CS", "dc=1"; ends with NULL */
    ssd13xx_time resolution;  /* -1 unless given; 0 declares the times exact */
    int address;              /* 0x3C or 0x3D; 0 unless given */
    double vdd;               /* 0 unless given */
    const char *format;       /* an id; NULL unless given */
} capture_request;

pin_source *capture_open(const capture_request *request, error *err);

#endif
