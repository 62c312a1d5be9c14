/* What the design puts on the bus: read data from tACC to tDHR, its release by tOH, and SDA while SCL is
 * high. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_BUS_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_BUS_CHECK_H

#include "judge/lockstep/testbench.h"

enum { STATUS_BUS = STATUS_D | STATUS_DRIVES_D | STATUS_SDA_LOW };

typedef struct {
    ssd13xx_drive expected;
    ssd13xx_time start, end; /* `end` is INT64_MAX while the access lasts */
    ssd13xx_time good_since; /* SSD13XX_NEVER while the data is wrong */
    uint32_t status_when_due;
    bool is_open, is_due, was_good; /* open until its data has been judged */
} read_window;

typedef struct {
    uint32_t status; /* the bits of STATUS_BUS, as last seen */
    bool watching;   /* time alone can decide something */
    bool checks_reads, checks_release, checks_sda;
    read_window read;
    ssd13xx_time unreleased_since; /* the end of the last read, while the design still drives */
    bool was_reading;
    uint32_t pins;
    ssd13xx_time scl_fall;
} bus_check;

void bus_check_start(bus_check *check, const testbench *b);
/* After every evaluation for which bus_check_wanted. */
void bus_check_update(bus_check *check, testbench *b);

/* Outside I2C, a change of pins matters only to a read, or to a design that drives the bus. */
static inline void bus_check_pins_changed(bus_check *check, const testbench *b) {
    if (b->model->config.bus == SSD13XX_I2C || b->model->drive.reading || check->was_reading || check->status)
        check->watching = true;
}

static inline bool bus_check_wanted(const bus_check *check, uint32_t status) {
    return check->watching || (status & STATUS_BUS) != check->status;
}

#endif
