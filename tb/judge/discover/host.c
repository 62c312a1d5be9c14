#include "judge/discover/host.h"

#include <stdlib.h>

#include "base/progress.h"
#include "base/units.h"

/* In clock edges. The likeliest plan is run longest, as a design may wait a second before its first byte. */
enum {
    LONGEST_WAIT = 300000000,
    LONGEST_PAUSE = 120000000,
    SHORT_WAIT = 1 << 21,
    ALL_OTHER_PLANS = 400000000
};
enum { GROWTH = 11 }; /* of the other plans' runs, from one round to the next */
enum { FEW_EDGES = 8 };
enum { SET_UP_EDGES = 64 }; /* of the data line, in the few commands that start a display */

typedef struct {
    host_draft *draft;
    recording best;
    bool has_best;
    uint64_t spent;
} plan_search;

static uint64_t edges_of_pin(const recording *run, const host_pins *pins, uint32_t pin) {
    return pins->present & pin ? run->edges[pins->signals[__builtin_ctz(pin)].line] : 0;
}

/* Once pixels follow the set-up, every pin has shown what it is. */
static bool has_shown_enough(const recording *run, const host_pins *pins) {
    bool has_data = !(ssd13xx_bus_of(pins->bus)->pins & SSD13XX_DC) || (pins->observed & SSD13XX_DC);
    return pins->traffic >= EDGE_QUOTA ||
           (pins->evidence == HOST_BY_TRAFFIC && has_data && pins->traffic >= SET_UP_EDGES &&
            edges_of_pin(run, pins, clock_pin(pins->bus)) >= EDGE_QUOTA);
}

/* The bus is looked for each time that the recording has doubled, and when it has grown and then paused. */
static bool watch(const host_draft *draft, recording *run, uint64_t limit, host_pins *pins, error *err) {
    size_t looked_at = 0;
    for (;;) {
        recording_extend(run);
        bool is_over = run->has_ended || run->spent >= limit ||
                       (pins->traffic > 2 && run->spent - run->last_news > LONGEST_PAUSE);
        bool has_paused = run->count > looked_at + SET_UP_EDGES && run->spent - run->last_news > SHORT_WAIT;
        if (is_over || has_paused || run->count > 2 * looked_at) {
            looked_at = run->count;
            if (!find_host_pins(draft, run, pins, err))
                return false;
            if (is_over || has_shown_enough(run, pins))
                return true;
        }
        if (pins->traffic > 2 && pins->evidence == HOST_BY_TRAFFIC && limit < 2 * run->last_news)
            limit = 2 * run->last_news < LONGEST_WAIT ? 2 * run->last_news : LONGEST_WAIT;
        if (progress_is_due())
            progress_show("trying %s: %s", draft->built.bind.top, time_text(run->now).text);
    }
}

/* Where D/C# would show pixels, more of the same commands is no gain. */
static bool is_better(const host_pins *pins, const host_pins *best) {
    if (pins->evidence != best->evidence)
        return pins->evidence > best->evidence;
    if (best->evidence == HOST_BY_TRAFFIC && (ssd13xx_bus_of(best->bus)->pins & SSD13XX_DC) &&
        best->traffic > FEW_EDGES)
        return pins->observed & ~best->observed & SSD13XX_DC;
    return pins->traffic > 2 * best->traffic + FEW_EDGES;
}

static bool run_plan(plan_search *search, const input_plan *plan, uint64_t limit, recording *run,
                     host_pins *pins, error *err) {
    host_draft *draft = search->draft;
    *pins = (host_pins){0};
    recording_start(run, &draft->built, plan);
    bool ok = watch(draft, run, limit, pins, err);
    progress_end();
    search->spent += run->spent;
    for (unsigned line = 0; line < draft->built.line_count; line++)
        draft->edges[line] += run->edges[line];
    draft->longest_run = run->now > draft->longest_run ? run->now : draft->longest_run;
    return ok;
}

/* `has_ended` tells that a longer run would show no more. */
static bool try_plan(plan_search *search, const plan_choice *choice, uint64_t limit, bool *has_ended,
                     error *err) {
    host_draft *draft = search->draft;
    recording run;
    host_pins pins;
    bool ok = run_plan(search, &choice->plan, limit, &run, &pins, err);
    *has_ended = run.has_ended || run.spent < limit;
    if (search->has_best && !is_better(&pins, &draft->pins)) {
        recording_free(&run);
        return ok;
    }
    if (search->has_best)
        recording_free(&search->best);
    search->best = run;
    search->has_best = true;
    draft->pins = pins;
    draft->plan = choice->plan;
    draft->tried = choice->tried;
    return ok;
}

/* A design that sends only a little may be waiting for an acknowledge or a button. */
static bool is_settled(const plan_search *search) {
    const host_pins *pins = &search->draft->pins;
    return has_shown_enough(&search->best, pins) ||
           (pins->evidence == HOST_BY_TRAFFIC && (pins->observed & SSD13XX_DC));
}

/* After the first, all plans get a short run, and then longer ones while the allowance lasts. */
static bool try_plans(plan_search *search, plan_choice *plans, size_t count, error *err) {
    host_draft *draft = search->draft;
    bool has_ended = false;
    draft->plans_run = 1;
    if (!try_plan(search, plans++, LONGEST_WAIT, &has_ended, err))
        return false;
    count--;
    search->spent = 0;
    for (uint64_t limit = SHORT_WAIT; count && limit < LONGEST_WAIT; limit *= GROWTH) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            bool is_found = draft->pins.evidence == HOST_BY_TRAFFIC;
            if (is_settled(search) || search->spent > (is_found ? LONGEST_PAUSE : ALL_OTHER_PLANS))
                return true;
            has_ended = false;
            bool is_too_short = plans[i].plan.pressed && limit == SHORT_WAIT;
            if (!is_too_short && !try_plan(search, &plans[i], limit, &has_ended, err))
                return false;
            draft->plans_run += limit == SHORT_WAIT;
            if (!has_ended)
                plans[kept++] = plans[i];
        }
        bool has_had_time = draft->pins.traffic > 2 && limit > 2 * search->best.last_news;
        count = has_had_time && limit > SHORT_WAIT ? 0 : kept;
    }
    return true;
}

/* Whether the design sends as much with this plan as with the best. */
static bool does_as_well(plan_search *search, const input_plan *plan) {
    recording run;
    host_pins pins;
    error unsaved;
    bool ok = run_plan(search, plan, search->best.last_news + SHORT_WAIT, &run, &pins, &unsaved);
    recording_free(&run);
    return ok && !is_better(&search->draft->pins, &pins);
}

/* Of several controls that were turned at once, those that made no difference go back. */
static void undo_needless_turns(plan_search *search, const input_plan *first) {
    host_draft *draft = search->draft;
    uint32_t turned = (draft->plan.high ^ first->high) & ~draft->plan.sda;
    for (uint32_t rest = turned & (turned - 1) ? turned : 0; rest && search->spent < ALL_OTHER_PLANS;
         rest &= rest - 1) {
        uint32_t control = rest & -rest;
        input_plan plain = draft->plan;
        plain.high ^= control;
        plain.pulsed = (plain.pulsed & ~control) | (first->pulsed & control);
        if (does_as_well(search, &plain)) {
            draft->plan = plain;
            draft->tried &= ~control;
        }
    }
}

/* An input that is tied low passes for an acknowledge, and would hide a missing one. */
static void find_read_back(plan_search *search) {
    host_draft *draft = search->draft;
    const input_plan *plan = &draft->plan;
    for (unsigned i = 0; i < draft->built.control_count && !plan->sda && search->spent < ALL_OTHER_PLANS;
         i++) {
        input_plan other = *plan;
        other.high |= 1U << i;
        if (draft->built.controls[i].port->width > 1 ||
            ((plan->high | plan->pulsed | plan->pressed | plan->clocks) >> i & 1) ||
            does_as_well(search, &other))
            continue;
        other.sda = 1U << i;
        if (does_as_well(search, &other))
            draft->plan = other;
    }
}

static bool has_inout_sda(const host_draft *draft) {
    int line = draft->pins.signals[__builtin_ctz(SSD13XX_SDA)].line;
    return draft->built.lines[line].port->direction == PORT_INOUT;
}

bool host_discover(host_draft *draft, error *err) {
    if (draft->built.line_count < 2)
        return true;
    if (!trial_build(&draft->built, err))
        return false;
    size_t count = 0;
    plan_choice *plans = list_plans(&draft->built, &count);
    plan_search search = {.draft = draft};
    bool ok = try_plans(&search, plans, count, err);
    search.spent = 0;
    if (ok && draft->pins.evidence >= HOST_BY_CLOCK)
        undo_needless_turns(&search, &plans->plan);
    if (ok && draft->pins.evidence == HOST_BY_TRAFFIC && draft->pins.bus == SSD13XX_I2C &&
        !has_inout_sda(draft))
        find_read_back(&search);
    if (ok)
        choose_chip(draft, draft->pins.evidence == HOST_BY_TRAFFIC ? &search.best : NULL);
    recording_free(&search.best);
    free(plans);
    return ok;
}

void host_draft_free(host_draft *draft) {
    trial_release(&draft->built);
    free(draft->chip_reason);
}
