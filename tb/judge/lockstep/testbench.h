/* What the lock-step loop shares with its checks: the model, the design, the time and the verdict. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_TESTBENCH_H
#define OLEDCHECK_JUDGE_LOCKSTEP_TESTBENCH_H

#include "judge/lockstep/lockstep.h"

typedef struct {
    const binding *bind;
    const shim *design;
    void *instance;
    shim_ports ports;
    ssd13xx *model;
    lockstep_outcome *outcome;
    result divergences;

    ssd13xx_time now;
    int64_t cycle;             /* rising edges of the first clock, or of the bus clock if there is none */
    ssd13xx_time cycle_time;   /* of the last of them */
    ssd13xx_time cycle_period; /* 0 with no clock */
    int64_t due_cycle;         /* by which all that was sent must have taken effect */
    ssd13xx_time word_start, latch_time; /* of the last word */
    bool acknowledging;                  /* I2C: a byte has been latched, but its ninth clock has not ended */
    bool is_in_i2c_read;                 /* from its address to the STOP, or the next address */
    bool is_within_byte, dc_moved_within_byte; /* 4-wire SPI; the second is for the whole run */
    ssd13xx_trust threshold;                   /* what is trusted less is not compared */
    const step *step;                          /* the vector's line that is on the bus, or NULL */
    uint64_t picture_frames;                   /* counted on the pixel port, if there is no scan */

    /* The last command, for messages. */
    uint8_t command_bytes[SSD13XX_MAX_COMMAND];
    const ssd13xx_command *command;
    const step *command_step;
    ssd13xx_time command_time;
} testbench;

/* Reports that the design differs from a value of this trust. Over what the datasheet states it is an error,
 * and ends the run. Over field behaviour it is a warning, and ends only the comparing of such values. */
finding *testbench_diverge(testbench *b, ssd13xx_trust trust, rule_id rule, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Moves a finding back to the moment at which the design was first wrong. */
void testbench_backdate(testbench *b, finding *found, ssd13xx_time time);

/* Adds the vector's line and the last command to a finding. */
void testbench_blame_step(const testbench *b, finding *found);
void testbench_blame_command(const testbench *b, finding *found);

static inline void testbench_count(testbench *b, compared_kind kind) {
    b->divergences.compared[kind]++;
}

typedef struct {
    char text[200];
} phrase;

phrase step_place(const step *one); /* "window.vec:9" */
phrase command_phrase(const ssd13xx_command *command, const uint8_t *bytes,
                      size_t count);                         /* "21 05 0A, Set ..." */
phrase cell_phrase(const ssd13xx_chip *chip, unsigned cell); /* "page 2, column 5" */

#endif
