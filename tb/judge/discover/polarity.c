#include "judge/discover/polarity.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"

enum { LARGEST_SOURCE = 1 << 22 };

/* White space in the text is passed over. */
static bool comes_after(const char *text, const char *at, const char *before) {
    for (size_t left = strlen(before); left; left--) {
        while (at > text && isspace((unsigned char)at[-1]))
            at--;
        if (at == text || *--at != before[left - 1])
            return false;
    }
    return true;
}

/* "if (!rst)" may as well guard the work as the reset, so "posedge" and "if (rst)" outweigh it. */
bool is_tested_for_low(const binding *bind, const char *name) {
    static const char *const lows[] = {"negedge", "(!", "(~", "_n("};
    static const char *const highs[] = {"posedge", "n(!", "n(~"};
    error unread;
    char *text = text_load(bind->path, LARGEST_SOURCE, &unread);
    bool says_low = false;
    bool says_high = false;
    for (const char *at = text; at && (at = strstr(at, name)); at++) {
        if (identifier_length(at) != strlen(name))
            continue;
        for (size_t i = 0; i < COUNT_OF(lows); i++)
            says_low |= comes_after(text, at, lows[i]);
        for (size_t i = 0; i < COUNT_OF(highs); i++)
            says_high |= comes_after(text, at, highs[i]);
        says_high |= comes_after(text, at, "if(") && at[strlen(name)] == ')';
    }
    free(text);
    return says_low && !says_high;
}
