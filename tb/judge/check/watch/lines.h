/* What the wires show that the decoded bytes do not: pins that never move, data that moves with the sampling
 * edge, I2C transfers that are refused, and lines that stay low. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_LINES_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_LINES_H

#include "base/pin_change.h"

enum { I2C_ADDRESS_BYTES = 256, DISPLAY_BASE_ADDRESS = 0x3C };
enum { CONTROL_SINGLE = 0x80, CONTROL_DATA = 0x40, CONTROL_SPARE_BITS = 0x3F }; /* of an I2C control byte */

/* SMBus gives up on a clock that is low for 25 ms, and a supply needs some milliseconds to fall. */
#define LONG_LOW (25 * SSD13XX_MS)

typedef struct {
    uint32_t calls, refusals;
    ssd13xx_time first_refusal;
} address_tally;

typedef struct {
    uint32_t moved; /* the pins that have changed */
    uint64_t changes;
    ssd13xx_time last_change;
    bool wants_edges; /* lines_edge has something to learn */

    /* SPI, from the first clocks. */
    unsigned clocks, data_moves;
    unsigned races; /* moves of SDIN within a sample, or within the hold time, after SCLK's rise */
    ssd13xx_time rise, first_race;

    /* I2C */
    address_tally addresses[I2C_ADDRESS_BYTES]; /* by address byte, the read bit included */
    int awaited;                                /* the address byte whose acknowledge comes next, or -1 */
    bool is_refused, is_awaited_own;
    uint32_t early_refusals;   /* of the chip's address, before it first answered */
    ssd13xx_time first_answer; /* or SSD13XX_NEVER */
    uint64_t transfer_bytes;

    /* The first time that SCL stayed low inside a transfer which never went on. */
    ssd13xx_time hang_from, hang_length;
    uint64_t hang_bytes;
    uint32_t hang_pin;
    bool is_hang_pending; /* the lines have moved again, and the next event tells whether the transfer goes on
                           */
    ssd13xx_time power_cut, power_cut_length; /* the last one */
} line_watch;

void lines_start(line_watch *lines);

/* After the model has taken a change, while `wants_edges`. */
void lines_edge(line_watch *lines, const ssd13xx *model, uint32_t before);
void lines_event(line_watch *lines, const ssd13xx_event *event);

/* The I2C lines have stood as the model has them for LONG_LOW or more, until `next`. Returns whether the
 * module was without power for that time. At the end of the traffic, `next` has the same levels. */
bool lines_pause(line_watch *lines, const ssd13xx *model, bool is_selected, pin_change next);

unsigned lines_busiest_address(const line_watch *lines); /* as an address byte */

/* Nearly every move of SDIN races the clock. */
bool lines_race(const line_watch *lines);

#endif
