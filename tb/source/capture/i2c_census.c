#include "source/capture/i2c_census.h"

enum { FRAME = 9 };

static void take_bit(i2c_census *census, bool sda) {
    if (++census->clocks < FRAME - 1)
        census->address = census->address << 1 | sda;
    if (census->clocks == FRAME && !sda)
        census->acknowledged++;
    if ((census->address | 1) != (DISPLAY_ADDRESS | 1))
        return;
    census->calls[census->address & 1] += census->clocks == FRAME;
    census->transfers[census->address & 1] += census->clocks == 2 * FRAME;
}

/* A START or a STOP. The clock that leads up to it is one more than the bytes need. */
static void take_condition(i2c_census *census, bool is_start) {
    if (census->is_open && census->clocks > 1) {
        bool is_whole = census->clocks % FRAME == 1 && census->address != 0;
        census->whole += is_whole;
        census->broken += !is_whole;
    }
    census->starts += is_start;
    census->is_open = is_start;
    census->clocks = census->address = 0;
}

void i2c_census_take(i2c_census *census, bool scl, bool sda) {
    if (scl && !census->scl && census->is_open)
        take_bit(census, sda);
    else if (scl && census->scl && sda != census->sda)
        take_condition(census, !sda);
    census->scl = scl;
    census->sda = sda;
}
