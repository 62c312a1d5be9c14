/* What is special to a [host] binding (docs/guides/check-a-host.md). */
#ifndef OLEDCHECK_DESIGN_BINDING_BINDING_HOST_H
#define OLEDCHECK_DESIGN_BINDING_BINDING_HOST_H

#include "design/binding/binding.h"

/* After the chip, bus and clocks. Also refuses, in either kind of binding, what belongs to the other. */
bool read_host(binding *bind, error *err);

/* The harness wires that a host's [ports] may name; NULL after the last. */
const char *host_wire_at(unsigned index, uint32_t *pins);

/* The line of [pins] that is just this port's name, or NULL. */
const setting *pin_of_port(const binding *bind, const design_port *port);

/* Whether a line of [pins] is just one bit of this vector, as "JA[3]" is. */
bool is_bit_of_port(const setting *line, const design_port *port, long *index);
/* Whether SCL or SDA is such a bit, so that the vector needs pull-ups. */
bool has_i2c_bit(const binding *bind, const design_port *port);

/* The shared line, "sda" or "d", that [pins] puts an inout on; or NULL. */
const char *line_of_inout(const binding *bind, const design_port *port);

#endif
