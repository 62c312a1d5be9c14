/* One build of a design in which its inputs are steered and all its outputs are watched, for any number of
 * trial runs. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_TRIAL_H
#define OLEDCHECK_JUDGE_DISCOVER_TRIAL_H

#include "design/build/shim.h"
#include "design/build/wrapper_trial.h"

enum { MAX_CONTROLS = 32, WHOLE_PORT = -1, LINE_WORDS = MAX_TRIAL_LINES / 32 };

/* A "control" is an input that is steered, and a "line" is a bit of an output or inout. */
typedef struct {
    const design_port *port;
    int bit;   /* counted from the lowest, or WHOLE_PORT */
    int index; /* of a line: that bit as the design numbers it */
} port_bit;

typedef struct {
    binding bind; /* borrows all but its ports and sections */
    const shim *design;
    port_bit controls[MAX_CONTROLS], lines[MAX_TRIAL_LINES];
    unsigned control_count, line_count;
} trial;

/* What the controls do. Each mask has a bit per control. */
typedef struct {
    uint32_t high;   /* where they rest */
    uint32_t pulsed; /* at the other level during the power-on reset */
    uint32_t clocks;
    uint32_t sda, scl; /* they read these lines back */
    uint32_t pressed;  /* at the other level while the wire `press` would be high */
} input_plan;

/* Lists the controls and lines. `clocks` are the ports that are known to be clocks, with their rates. */
void trial_prepare(trial *built, const binding *bind, const words *clocks, const uint64_t *hz);
bool trial_build(trial *built, error *err);
void trial_release(trial *built);

/* "JA[3]" or "sclk". The caller frees it. */
char *port_bit_name(port_bit which);

/* How many bytes of the design's state change in its first few thousand cycles. */
size_t trial_activity(const trial *built, const input_plan *plan);
/* Whether the control, away from its rest, makes the design forget how long it has run. An enable does not.
 */
bool trial_is_reset(const trial *built, const input_plan *plan, unsigned control);

#endif
