/* Finds how a host is wired by running it (docs/guides/check-a-host.md). */
#ifndef OLEDCHECK_JUDGE_DISCOVER_HOST_H
#define OLEDCHECK_JUDGE_DISCOVER_HOST_H

#include "judge/discover/recording.h"

/* How much of a host the top showed itself to be. A higher one makes a better top. */
typedef enum {
    HOST_NONE,
    HOST_BY_NAMES,  /* its outputs are named like a bus, but the clock does not move */
    HOST_BY_CLOCK,  /* that clock moves, though the bytes make no sense */
    HOST_BY_TRAFFIC /* it sends what a display would understand */
} host_evidence;

/* The masks have a bit per pin. */
typedef struct {
    host_evidence evidence;
    ssd13xx_bus bus;
    pin_signal signals[SSD13XX_PIN_COUNT];
    uint32_t present, observed;
    uint64_t traffic; /* edges of its data, or of a parallel bus's strobe */
} host_pins;

typedef struct {
    trial built;
    const ssd13xx_chip *given_chip;
    const ssd13xx_bus *given_bus;
    input_plan plan;
    uint32_t tried; /* the controls that a trial settled, and not their names */
    host_pins pins;
    const ssd13xx_chip *chip;
    char *chip_reason;
    uint64_t edges[MAX_TRIAL_LINES]; /* of each line, in all runs */
    unsigned plans_run;
    ssd13xx_time longest_run;
} host_draft;

/* The caller has prepared `built` and set what is given. A top that is no host is no error. */
bool host_discover(host_draft *draft, error *err);
void host_draft_free(host_draft *draft);

/* host_inputs.c */
typedef struct {
    input_plan plan;
    uint32_t tried;
    size_t activity;
} plan_choice;

/* The likeliest first. The caller frees them. */
plan_choice *list_plans(const trial *built, size_t *count);

/* host_names.c: `bus` is the user's choice, or NULL. */
host_pins pins_by_name(const trial *built, const ssd13xx_bus *bus);
/* As on Digilent's OLED Pmods, if `first` begins a vector that is named like such a connector. */
host_pins pins_of_pmod(const trial *built, int first);
/* The line whose name says most surely that it is `pin`, or NO_LINE. */
int line_named(const trial *built, uint32_t pin);
/* The line that says when the design drives `pin`, which is SCL, SDA or D, or NO_LINE. */
int enable_named(const trial *built, uint32_t pin, bool *enables_when_low);
bool is_data_bus(const design_port *port);
bool uses_line(const host_pins *pins, int line);
void connect_pin(host_pins *pins, uint32_t pin, pin_signal signal);
uint32_t clock_pin(ssd13xx_bus bus);

/* host_bus.c */
bool find_host_pins(const host_draft *draft, const recording *run, host_pins *pins, error *err);

/* host_chip.c: `run` is NULL if there was no traffic. */
void choose_chip(host_draft *draft, const recording *run);

/* host_text.c */
void write_host_keys(FILE *out, const host_draft *draft);
void write_host_sections(FILE *out, const host_draft *draft);
/* For a top in which no bus was found. */
void describe_trials(FILE *out, const host_draft *draft);

#endif
