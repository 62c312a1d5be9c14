#include "judge/discover/draft_clocks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "judge/discover/names.h"

enum { USUAL_HZ = 50000000 };

/* 0 if none was given. */
static uint64_t rate_given_for(const discover_request *request, const char *port, bool is_first) {
    uint64_t hz = 0;
    for (const given_rate *rate = request->rates; rate < request->rates + request->rate_count; rate++)
        if (rate->port ? strcmp(rate->port, port) == 0 : is_first)
            hz = rate->hz;
    return hz;
}

/* `why` is left NULL if nothing gives the rate. */
static uint64_t rate_of(const rate_sources *from, const char *port, bool is_first, char **why,
                        bool *is_guess) {
    uint64_t hz = rate_given_for(from->request, port, is_first);
    *why = hz ? copy_text("--set-clock") : NULL;
    return hz || project_clock_rate(from->opened, from->bind, port, &hz, why, is_guess) ? hz : USUAL_HZ;
}

words likely_clocks(const rate_sources *from, uint64_t hz[MAX_CLOCK_PORTS]) {
    words clocks = {0};
    const binding *bind = from->bind;
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        if (port->direction != PORT_INPUT || port->width != 1 || clocks.count == MAX_CLOCK_PORTS ||
            !((names_clock(port->name) && !names_reset(port->name)) ||
              rate_given_for(from->request, port->name, false)))
            continue;
        char *why = NULL;
        bool is_guess = false;
        hz[clocks.count] = rate_of(from, port->name, clocks.count == 0, &why, &is_guess);
        words_add(&clocks, copy_text(port->name));
        free(why);
    }
    return clocks;
}

static void write_rate(FILE *out, uint64_t hz) {
    uint64_t rounded = 0;
    if (parse_frequency(frequency_text((double)hz).text, &rounded) && rounded == hz)
        fputs(frequency_text((double)hz).text, out);
    else
        fprintf(out, "%" PRIu64 " Hz", hz);
}

void write_clocks(FILE *out, const rate_sources *from, const words *clocks) {
    for (size_t i = 0; i < clocks->count; i++) {
        char *why = NULL;
        bool is_guess = false;
        fprintf(out, "%s%s = ", i ? "" : "\n[clocks]\n", clocks->items[i]);
        write_rate(out, rate_of(from, clocks->items[i], i == 0, &why, &is_guess));
        if (rate_given_for(from->request, clocks->items[i], i == 0))
            fputc('\n', out);
        else if (is_guess)
            fprintf(out, "?  ; guess: %s; take off the ? if that is the real rate\n", why);
        else if (why)
            fprintf(out, "  ; guess: %s\n", why);
        else
            fputs("?  ; guess: nothing gives the rate; write the real one, without the ?\n", out);
        free(why);
    }
}
