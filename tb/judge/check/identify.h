/* Which chip a source's traffic is meant for. */
#ifndef OLEDCHECK_JUDGE_CHECK_IDENTIFY_H
#define OLEDCHECK_JUDGE_CHECK_IDENTIFY_H

#include "source/pin_source.h"

/* Reads the opening of the traffic as each chip that has its bus would, and sets the source's chip to the one
 * that makes the best sense of it. Of several that fit as well, the first of ssd13xx_chip_at is taken. Says
 * so in `res->chip_choice`. `panel` is the name of the glass, or NULL. */
bool identify_chip(pin_source *source, const char *panel, result *res, error *err);

/* "Chip: SSD1306, as ..." */
void print_chip_choice(const result *res, FILE *stream);

#endif
