/* What to do with a host's inputs. Their names give only the first plan to try. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/discover/host.h"
#include "judge/discover/names.h"
#include "judge/discover/polarity.h"
#include "source/capture/channel_names.h"

enum { MAX_RESETS = 4, MAX_PAIRED = 12, MAX_PLANS = 96 };

typedef struct {
    const trial *built;
    uint32_t all, single; /* those that are ports of one bit */
    uint32_t resets, enables;
    plan_choice *plans;
    size_t count;
} planner;

static uint32_t lowest(uint32_t mask) {
    return mask & -mask;
}

static input_plan plan_by_names(planner *maker) {
    input_plan plan = {0};
    for (unsigned i = 0; i < maker->built->control_count; i++) {
        const design_port *port = maker->built->controls[i].port;
        name_meaning meaning = name_meaning_of(port->name);
        uint32_t bit = 1U << i;
        /* "btnL" and "encoder_b" do not mean low. */
        bool rests_high = (meaning.says_low && (meaning.pin || !name_has(port->name, " l b "))) ||
                          name_has(port->name, " rx rxd key ");
        maker->all |= bit;
        maker->single |= port->width == 1 ? bit : 0;
        if (port->width > 1) {
            /* Only the level is guessed. */
        } else if (meaning.pin & (SSD13XX_SDA | SSD13XX_SCL)) {
            *(meaning.pin == SSD13XX_SDA ? &plan.sda : &plan.scl) |= bit;
            rests_high = true;
        } else if (names_reset(port->name)) {
            maker->resets |= __builtin_popcount(maker->resets) < MAX_RESETS ? bit : 0;
            plan.pulsed |= bit;
            rests_high |=
                name_has(port->name, " res resn nres rstn rstb nrst arstn resetn aresetn nreset ") ||
                is_tested_for_low(&maker->built->bind, port->name);
        } else if (name_has(port->name, " en ena enable ce clken run locked ")) {
            maker->enables |= bit;
            rests_high = !meaning.says_low;
        } else if (name_has(port->name, " start go ")) {
            plan.pulsed |= bit;
            rests_high = !meaning.says_low;
        }
        plan.high |= rests_high ? bit : 0;
    }
    return plan;
}

/* The resets rest where they leave the design liveliest. Those in `fixed` stay as they are. */
static plan_choice release_resets(const planner *maker, input_plan plan, uint32_t fixed) {
    plan_choice best = {plan, fixed, trial_activity(maker->built, &plan)};
    uint32_t open = maker->resets & ~fixed & ~plan.clocks;
    for (uint32_t turned = -open & open; turned; turned = (turned - open) & open) {
        input_plan other = plan;
        other.high ^= turned;
        size_t activity = trial_activity(maker->built, &other);
        if (activity > best.activity)
            best = (plan_choice){other, fixed | turned, activity};
    }
    return best;
}

static void find_resets(const planner *maker, plan_choice *choice) {
    input_plan *plan = &choice->plan;
    for (uint32_t rest = maker->all & ~(maker->enables | plan->clocks | plan->sda | plan->scl); rest;
         rest &= rest - 1) {
        if (trial_is_reset(maker->built, plan, (unsigned)__builtin_ctz(rest))) {
            plan->pulsed |= lowest(rest);
            choice->tried |= lowest(rest);
        }
    }
}

static void add_plan(planner *maker, plan_choice choice) {
    find_resets(maker, &choice);
    for (size_t i = 0; i < maker->count; i++)
        if (memcmp(&maker->plans[i].plan, &choice.plan, sizeof choice.plan) == 0)
            return;
    if (maker->count < MAX_PLANS)
        *APPEND(maker->plans, maker->count) = choice;
}

static plan_choice with_turned(const planner *maker, input_plan plan, uint32_t turned) {
    plan.high ^= turned;
    return release_resets(maker, plan, turned);
}

/* The most activity that turning one control, or all, or none, brings about. */
static size_t most_activity(const planner *maker, input_plan plan) {
    size_t most = with_turned(maker, plan, 0).activity;
    for (uint32_t rest = maker->all & ~plan.clocks; rest && !most; rest &= rest - 1)
        most = with_turned(maker, plan, lowest(rest)).activity;
    return most ? most : with_turned(maker, plan, maker->all & ~plan.clocks).activity;
}

static input_plan find_clock(const planner *maker, input_plan plan) {
    input_plan best = plan;
    size_t most = most_activity(maker, plan);
    for (uint32_t rest = most ? 0 : maker->single; rest; rest &= rest - 1) {
        uint32_t others = ~lowest(rest);
        input_plan clocked = {plan.high & others, plan.pulsed & others, lowest(rest),
                              plan.sda & others,  plan.scl & others,    0};
        size_t activity = most_activity(maker, clocked);
        if (activity > most) {
            most = activity;
            best = clocked;
        }
    }
    return best;
}

/* A button may need an edge, which it gets as the power-on reset ends. */
static void add_turned(planner *maker, input_plan plan, uint32_t controls) {
    for (; controls; controls &= controls - 1) {
        add_plan(maker, with_turned(maker, plan, lowest(controls)));
        input_plan pressed = plan;
        pressed.pulsed |= lowest(controls) & ~maker->enables;
        add_plan(maker, with_turned(maker, pressed, lowest(controls)));
    }
}

static void add_read_backs(planner *maker, input_plan plan, uint32_t controls) {
    for (; controls && !plan.sda; controls &= controls - 1) {
        input_plan reading = plan;
        reading.sda = lowest(controls);
        reading.high |= reading.sda;
        add_plan(maker, with_turned(maker, reading, 0));
    }
}

static void add_presses(planner *maker, input_plan plan, uint32_t controls) {
    for (; controls; controls &= controls - 1) {
        plan_choice choice = {plan, maker->plans->tried | lowest(controls), 0};
        choice.plan.pressed = lowest(controls);
        choice.plan.pulsed &= ~lowest(controls);
        if (name_has(maker->built->controls[__builtin_ctz(controls)].port->name, " start go "))
            choice.plan.high ^= lowest(controls);
        *APPEND(maker->plans, maker->count) = choice;
    }
}

/* Two controls may each hold the design still, so that turning one alone shows nothing. */
static void add_pairs(planner *maker, input_plan plan, uint32_t controls, size_t to_beat) {
    for (uint32_t first = controls; first && __builtin_popcount(controls) <= MAX_PAIRED; first &= first - 1) {
        for (uint32_t second = first & (first - 1); second; second &= second - 1) {
            plan_choice choice = with_turned(maker, plan, lowest(first) | lowest(second));
            if (choice.activity > to_beat)
                add_plan(maker, choice);
        }
    }
}

static void sort_by_activity(plan_choice *plans, size_t count) {
    for (size_t i = 1; i < count; i++) {
        plan_choice moved = plans[i];
        size_t place = i;
        for (; place && plans[place - 1].activity < moved.activity; place--)
            plans[place] = plans[place - 1];
        plans[place] = moved;
    }
}

plan_choice *list_plans(const trial *built, size_t *count) {
    planner maker = {.built = built};
    plan_choice first = with_turned(&maker, find_clock(&maker, plan_by_names(&maker)), 0);
    add_plan(&maker, first);
    uint32_t open = maker.all & ~(first.plan.clocks | first.plan.sda | first.plan.scl);
    add_turned(&maker, maker.plans->plan, open);
    sort_by_activity(maker.plans + 1, maker.count - 1);
    add_read_backs(&maker, maker.plans->plan, open & maker.single & ~maker.plans->plan.pulsed);
    add_plan(&maker, with_turned(&maker, first.plan, open & ~maker.resets & ~maker.enables));
    size_t liveliest = first.activity;
    if (maker.count > 1 && maker.plans[1].activity > liveliest) {
        liveliest = maker.plans[1].activity;
        add_read_backs(&maker, maker.plans[1].plan, open & maker.single & ~maker.plans[1].plan.pulsed);
    }
    add_pairs(&maker, first.plan, open, liveliest);
    add_presses(&maker, maker.plans->plan, open & ~maker.resets & ~maker.enables);
    *count = maker.count;
    return maker.plans;
}
