/* Which array is the display RAM, and how it is laid out. */
#ifndef OLEDCHECK_DESIGN_INIT_RAM_GUESS_H
#define OLEDCHECK_DESIGN_INIT_RAM_GUESS_H

#include <stdio.h>

#include "design/init/survey.h"

/* How well the likeliest array fits the chip; 0 if none does. */
int ram_merit(const survey *found, const ssd13xx_chip *chip);
void write_ram_section(FILE *out, const survey *found, const ssd13xx_chip *chip);

#endif
