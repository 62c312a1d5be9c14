#include "judge/discover/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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

bool names_other_output(const char *name) {
    static const char *const starts[] = {"led", "vdd", "vcc", "vbat", "pmoden", "debug", "dbg"};
    for (const char *at = name; *at; at++) {
        bool starts_word = at == name || !isalpha((unsigned char)at[-1]);
        for (size_t i = 0; starts_word && i < sizeof starts / sizeof *starts; i++)
            if (strncasecmp(at, starts[i], strlen(starts[i])) == 0)
                return true;
    }
    return name_has(name, " busy done ready fin valid error power pwr tx txd ");
}
