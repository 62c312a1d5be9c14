/* A chip's data sheet in brief, printed from the tables that the checks use. */
#ifndef OLEDCHECK_REPORT_TERMINAL_SPEC_H
#define OLEDCHECK_REPORT_TERMINAL_SPEC_H

#include <stdio.h>

#include "ssd13xx.h"

/* `buses` has a bit for each bus whose AC table is wanted. */
void print_spec(FILE *stream, const ssd13xx_chip *chip, unsigned buses);

#endif
