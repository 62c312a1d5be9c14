#include "design/init/names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KILO = 1000, MEGA = 1000000, MAX_MHZ = 1000 };

bool name_has(const char *name, const char *list) {
    while (*name) {
        size_t length = 0;
        while (isalnum((unsigned char)name[length]) &&
               !(length && isupper((unsigned char)name[length]) && islower((unsigned char)name[length - 1])))
            length++;
        char spaced[64];
        snprintf(spaced, sizeof spaced, " %.*s ", (int)length, name);
        if (length && strcasestr(list, spaced))
            return true;
        name += length ? length : 1;
    }
    return false;
}

bool names_clock(const char *name) {
    return (strcasestr(name, "clk") || strcasestr(name, "clock") || name_has(name, " ck osc xtal ")) &&
           !name_has(name, " en enable ce sel div locked clken ");
}

bool names_reset(const char *name) {
    return name_has(name, " res resn nres rst rstn rstb nrst arst arstn srst por ") ||
           strcasestr(name, "reset");
}

static uint64_t plausible(uint64_t hertz) {
    return hertz >= KILO && hertz <= (uint64_t)MAX_MHZ * MEGA ? hertz : 0;
}

uint64_t rate_in_name(const char *name) {
    char *unit = NULL;
    uint64_t number = strtoull(name + strcspn(name, "0123456789"), &unit, 10);
    unit += *unit == '_';
    if (number > MEGA)
        return 0;
    if (tolower((unsigned char)*unit) == 'k')
        return plausible(number * KILO);
    /* A small number without a unit only tells clocks apart: clk2. */
    return tolower((unsigned char)*unit) == 'm' || number >= 10 ? plausible(number * MEGA) : 0;
}

uint64_t rate_in_parameter(const char *name, uint64_t value) {
    bool of_other_clock = name_has(name, " spi i2c scl sck sclk baud uart div ");
    if (of_other_clock || value > UINT32_MAX ||
        !(names_clock(name) || name_has(name, " freq frequency sys ")))
        return 0;
    if (strcasestr(name, "mhz"))
        return plausible(value * MEGA);
    if (strcasestr(name, "khz"))
        return plausible(value * KILO);
    return value >= MEGA ? plausible(value) : 0;
}
