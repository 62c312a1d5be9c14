/* The input bits of a core that a trial can steer, and what their names suggest. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_INPUTS_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_INPUTS_H

#include "design/binding/binding.h"

enum { MAX_CORE_INPUTS = 32, MAX_DATA_BITS = 16, MOST_CLOCK_INPUTS = 4 };

typedef struct {
    const design_port *port;
    unsigned bit;    /* of the port */
    uint32_t pin;    /* of the chip that it is named after, or 0; any reset is SSD13XX_RES_N */
    const char *pad; /* "bs", "cl", "cls", "sa0", "e_rd" or "rw_wr" if it is named after that pad */
    bool is_vague;   /* "clk", "en": a design has such signals of its own */
    bool is_clock;
    bool rests_high; /* while data is written */
} core_input;

/* A set of inputs is a mask, with a bit for each item. */
typedef struct {
    core_input items[MAX_CORE_INPUTS];
    unsigned count;
    bool selects_bus; /* it has the chip's BS pins and data pads */
} core_inputs;

/* The narrowest ports first, as far as there is room. */
core_inputs core_inputs_of(const binding *bind);
/* The index of the port's lowest bit, or `count` if it is not steered. */
unsigned core_input_of(const core_inputs *inputs, const design_port *port);
/* Whether the name says that the input is that pin of that bus. */
bool core_input_is(const core_inputs *inputs, unsigned index, ssd13xx_bus bus, uint32_t pin);

bool is_as_wide_as_d(const design_port *port);
bool is_named_like_d(const design_port *port);

/* One way to drive a core. The members but `bus` are sets of inputs. */
typedef struct {
    ssd13xx_bus bus;
    uint32_t clocks;
    uint32_t strobe;              /* SCLK, SCL, E or WR# */
    uint32_t data[MAX_DATA_BITS]; /* a serial bus has only the first */
    uint32_t high;                /* the other inputs that are high while data is written */
    uint32_t resets;              /* take the other level for a while after power-up */
    uint32_t dc;                  /* takes the other level for a command */
    uint32_t selects;             /* start a new byte when they take the other level */
    uint32_t gates;               /* the rest of those whose level matters */
    bool is_patient;              /* long pauses, for a core that is slow or clears its RAM after a reset */
} core_wiring;

/* The inputs that carry no clock, strobe or data. */
uint32_t core_steady_inputs(const core_inputs *inputs, const core_wiring *wiring);
/* The pin that paces the bus. */
uint32_t strobe_pin(ssd13xx_bus bus);
/* SDIN, SDA, or 0 for a parallel bus. */
uint32_t serial_pin(ssd13xx_bus bus);

#endif
