/* The sections of a draft that connect ports: [clocks], [ports], and [outputs] or [pins]. */
#ifndef OLEDCHECK_DESIGN_INIT_PORT_SECTIONS_H
#define OLEDCHECK_DESIGN_INIT_PORT_SECTIONS_H

#include <stdio.h>

#include "design/init/draft.h"

void write_port_sections(FILE *out, const binding_draft *made);

#endif
