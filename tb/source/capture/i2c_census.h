/* A quick count of what two lines carry, if they are I2C. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_I2C_CENSUS_H
#define OLEDCHECK_SOURCE_CAPTURE_I2C_CENSUS_H

#include <stdbool.h>
#include <stddef.h>

enum { DISPLAY_ADDRESS = 0x3C, I2C_FOR_DISPLAY = 1000 };

/* Starts as {0}. */
typedef struct {
    size_t starts;
    size_t whole, broken; /* transfers that ended on a byte, and that did not */
    size_t calls[2];      /* of address 3Ch and 3Dh */
    size_t transfers[2];  /* those that went on with a further byte */
    size_t acknowledged;  /* addresses */

    bool scl, sda, is_open;
    unsigned clocks, address;
} i2c_census;

void i2c_census_take(i2c_census *census, bool scl, bool sda);

#endif
