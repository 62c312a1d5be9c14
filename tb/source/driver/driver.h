/* The bus driver: turns a vector into the host's pin changes, with every edge timed from the AC table. */
#ifndef OLEDCHECK_SOURCE_DRIVER_DRIVER_H
#define OLEDCHECK_SOURCE_DRIVER_DRIVER_H

#include "source/vector/vector.h"

typedef enum { TIMING_MIN, TIMING_RELAXED, TIMING_RANDOM } timing_mode;

typedef struct {
    timing_mode mode;
    uint64_t seed;
    bool is_set[SSD13XX_PARAM_COUNT]; /* --set */
    ssd13xx_time set[SSD13XX_PARAM_COUNT];
    ssd13xx_time ease; /* --set ease: in relaxed timing, the least length of all that is not set; or 0 */
    /* For a core with no CS# or only one strobe: SPI mode 0, E or WR#/RD# strobes, no strangers or glitches.
     */
    bool plain;
    /* For a waveform file: edges stay on whole nanoseconds unless a --set needs finer, and the chip's rows
     * may be set too. */
    bool for_waveform;
} timing_plan;

const char *timing_mode_name(timing_mode mode);
bool timing_plan_choose(timing_plan *plan, const char *mode, error *err);
bool timing_plan_set(timing_plan *plan, const char *assignment, error *err); /* "tDSW=10ns" */
bool timing_may_be_zero(ssd13xx_param param);
/* Refuses a --set of something that is not in this bus's table, or that a host cannot drive. */
bool timing_plan_fits(const timing_plan *plan, const ssd13xx_chip *chip, ssd13xx_bus bus, error *err);

typedef enum {
    STIMULUS_PINS, /* the host's levels from `time` on: SDA high is released, and so is D with D_FLOATS */
    STIMULUS_STEP, /* `step` begins: all before it is out, hold times and the release of a read included */
    STIMULUS_END
} stimulus_kind;

typedef struct {
    stimulus_kind kind;
    ssd13xx_time time;
    uint32_t pins;
    const step *step;
} stimulus;

typedef struct driver driver;

/* `vec` must outlive the driver, and be able to run on `bus`. */
driver *driver_new(const vector *vec, const ssd13xx_chip *chip, ssd13xx_bus bus, const timing_plan *plan);
void driver_free(driver *drv);

/* The next item; times never fall. The first is the idle levels at time 0. Items of equal time are in the
 * order of ssd13xx_order_changes. */
stimulus driver_next(driver *drv);

/* After a STIMULUS_STEP: nothing more happens before `time`. The consumer resolves STEP_WAIT_FRAMES and
 * STEP_WAIT_READY in this way, as only it knows the chip's state. */
void driver_hold(driver *drv, ssd13xx_time time);

#endif
