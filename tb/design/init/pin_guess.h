/* Which bus a design has, and which port carries each pin, from the ports' names. */
#ifndef OLEDCHECK_DESIGN_INIT_PIN_GUESS_H
#define OLEDCHECK_DESIGN_INIT_PIN_GUESS_H

#include "design/binding/binding.h"

/* One bit each of D has its own role, from 0; the other pins follow as in ssd13xx_pin_name. */
enum { ROLE_DATA_BUS = SSD13XX_PIN_COUNT, ROLE_COUNT };

typedef struct {
    bool is_host;
    bool has_bus;
    ssd13xx_bus bus;
    bool selects_bus; /* it has the chip's BS pins */
    const design_port *ports[ROLE_COUNT];
    int merit;
} pinout;

/* Reads the design as a host or as a core. `bus` is the user's choice, or NULL. */
pinout guess_pinout(const binding *bind, bool is_host, const ssd13xx_bus *bus);

const design_port *pinout_port(const pinout *pins, uint32_t pin);
/* ROLE_COUNT if it has none. */
unsigned pinout_role(const pinout *pins, const design_port *port);

/* "e_rd", "rw_wr", "bs", "cl", "cls" or "sa0" for a port that is named after that pad; else NULL. */
const char *chip_pad(const design_port *port);
bool is_data_bus(const design_port *port);
bool is_output_enable(const design_port *port);

#endif
