#include "judge/margins/search.h"

#include "judge/margins/traffic.h"
#include "source/driver/intervals.h"

#define STEP SSD13XX_NS
#define PHASE_STEP (STEP / 2)

enum {
    MOST_PHASES = 2048,
    FRAME_PHASES = 4,     /* where every run has to wait for frames */
    PHASE_STRIDE = 7919,  /* a prime above MOST_PHASES: it visits them all, well mixed */
    EASY_CLOCKS = 4,      /* the first ease to try, in periods of the core's clock */
    EASE_DOUBLINGS = 5,   /* after that */
    MOST_EASES = 32,      /* no need is looked for beyond this many */
    QUICK_LOOK_PHASES = 8 /* for the limit, once the least value has worked in every phase */
};

static ssd13xx_time clock_period(const binding *bind) {
    return bind->clock_count ? (ssd13xx_time)(1000 * SSD13XX_MS / bind->clock_hz[0]) : 0;
}

static unsigned count_phases(const binding *bind) {
    ssd13xx_time wanted = (clock_period(bind) + PHASE_STEP - 1) / PHASE_STEP;
    return (unsigned)later(1, sooner(wanted, shows_only_frames(bind) ? FRAME_PHASES : MOST_PHASES));
}

static ssd13xx_time phase_at(const bus_margins *found, uint64_t turn) {
    return clock_period(found->setup.bind) * (ssd13xx_time)(turn * PHASE_STRIDE % found->phases) /
           found->phases;
}

/* ---- The easy bus, and the core's own delays ---- */

static bool is_read_row(ssd13xx_param param) {
    return param == SSD13XX_TCYCLE_READ || param == SSD13XX_TPWLR || param == SSD13XX_TPWHR ||
           param == SSD13XX_PWCSL_READ || param == SSD13XX_PWCSH_READ || param == SSD13XX_TACC ||
           param == SSD13XX_TDHR || param == SSD13XX_TOH;
}

static const char *why_hidden(const binding *bind, ssd13xx_param param) {
    bool is_select =
        param == SSD13XX_TCSS || param == SSD13XX_TCS || param == SSD13XX_TCSH || param == SSD13XX_TCSF;
    if (param == SSD13XX_TR || param == SSD13XX_TF)
        return "a simulated edge takes no time";
    if ((param == SSD13XX_TRES || param == SSD13XX_TREC) && !(bind->pins_used & SSD13XX_RES_N))
        return "the binding has no res_n";
    if (is_select && !(bind->pins_used & SSD13XX_CS_N))
        return "the binding has no cs_n";
    if ((param == SSD13XX_TAS || param == SSD13XX_TAH) && !(bind->pins_used & (SSD13XX_DC | SSD13XX_RW)))
        return "the binding has no dc";
    return is_read_row(param) && !bind->has_read_data ? "the binding has no read data" : NULL;
}

static void list_rows(bus_margins *found) {
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(found->setup.bind->chip, found->setup.bus);
    found->row_count = table->count;
    for (size_t i = 0; i < table->count; i++) {
        ssd13xx_limit row = table->limits[i];
        const char *why = why_hidden(found->setup.bind, row.param);
        if (!why && ssd13xx_param_of(row.param)->of_chip)
            why = "the binding shows no such edge";
        found->rows[i] = (margin){.param = row.param, .limit = row.limit, .why = why};
    }
}

static void note_delay(margin *row, const ssd13xx_timing *timing, ssd13xx_time phase) {
    const ssd13xx_param_info *info = ssd13xx_param_of(row->param);
    ssd13xx_time sense = info->is_maximum ? 1 : -1;
    if (!info->of_chip || !timing->checked)
        return;
    if (row->runs++ && sense * timing->worst <= sense * row->value)
        return;
    row->kind = MARGIN_MEASURED;
    row->value = timing->worst;
    row->phase = phase;
    row->falls_short = sense * row->value > sense * row->limit;
}

static bool try_easy_bus(bus_margins *found, error *err) {
    list_rows(found);
    found->works = true;
    found->setup.warnings = SIZE_MAX;
    size_t warnings = 0;
    for (unsigned turn = 0; found->works && turn < found->phases; turn++) {
        ssd13xx_time phase = found->failing_phase = phase_at(found, turn);
        if (!probe_run(&found->setup, (probe){.param = NO_PARAM, .phase = phase}, &found->easy, err))
            return false;
        found->works = found->easy.works;
        warnings = found->easy.warnings > warnings ? found->easy.warnings : warnings;
        for (margin *row = found->rows; row < found->rows + found->row_count; row++)
            note_delay(row, &found->easy.timing[row->param], phase);
    }
    found->setup.warnings = warnings;
    return true;
}

bool search_easy_bus(bus_margins *found, error *err) {
    probe_setup *setup = &found->setup;
    ssd13xx_time first =
        later(EASY_INTERVAL, (EASY_CLOCKS * clock_period(setup->bind) + STEP - 1) / STEP * STEP);
    found->phases = count_phases(setup->bind);
    for (unsigned doublings = 0; !found->works && doublings <= EASE_DOUBLINGS; doublings++) {
        setup->ease = first << doublings;
        setup->access_time = 2 * setup->ease;
        if (!try_easy_bus(found, err))
            return false;
    }
    /* A phase between those tried may be up to a step worse. */
    for (const margin *row = found->rows; row < found->rows + found->row_count; row++) {
        if (row->param == SSD13XX_TACC)
            setup->access_time = later(row->limit, row->value + STEP);
    }
    return true;
}

/* ---- What it needs of the host ---- */

typedef struct {
    const bus_margins *found;
    margin *row;
    error *err;
    bool broke; /* a run could not be done */
} need_search;

static bool works_at(need_search *search, ssd13xx_time value, ssd13xx_time phase) {
    probe_outcome outcome;
    search->broke =
        search->broke ||
        !probe_run(&search->found->setup, (probe){search->row->param, value, phase}, &outcome, search->err);
    if (search->broke)
        return true;
    search->row->runs++;
    search->row->cycles += outcome.cycles;
    return outcome.works;
}

/* From a value that fails in this phase, to one that works 1 ns above one that fails; or to `most`. */
static ssd13xx_time bisect_upwards(need_search *search, ssd13xx_time bad, ssd13xx_time most,
                                   ssd13xx_time phase) {
    ssd13xx_time good = bad + STEP;
    for (ssd13xx_time stride = 2 * STEP; good < most && !works_at(search, good, phase); stride *= 2) {
        bad = good;
        good = sooner(good + stride, most);
    }
    while (good - bad > STEP) {
        ssd13xx_time middle = bad + (good - bad) / STEP / 2 * STEP;
        *(works_at(search, middle, phase) ? &good : &bad) = middle;
    }
    return good;
}

/* Raises `value` until it works in all phases in a row. Few phases raise it, so most cost one run. */
static ssd13xx_time raise_until_sound(need_search *search, ssd13xx_time value, ssd13xx_time most) {
    unsigned good_phases = 0;
    for (uint64_t turn = 0; good_phases < search->found->phases && value < most; turn++) {
        ssd13xx_time phase = phase_at(search->found, turn);
        if (!works_at(search, value, phase)) {
            value = bisect_upwards(search, value, most, phase);
            good_phases = 0;
        }
        good_phases++;
    }
    return value;
}

static bool fails_at_limit(need_search *search, unsigned phases) {
    for (unsigned turn = 0; turn < phases; turn++) {
        search->row->phase = phase_at(search->found, turn);
        if (!works_at(search, search->row->limit, search->row->phase))
            return true;
    }
    return false;
}

/* The least value that can be driven, or -1 if not even the limit can. */
static ssd13xx_time find_floor(const probe_setup *setup, const margin *row) {
    for (ssd13xx_time value = 0; value <= row->limit; value += STEP) {
        bool is_allowed = value > 0 || timing_may_be_zero(row->param);
        if (is_allowed && probe_can_drive(setup, (probe){.param = row->param, .value = value}))
            return value;
    }
    return -1;
}

bool search_need(const bus_margins *found, margin *row, error *err) {
    if (row->why || !found->works)
        return true;
    ssd13xx_time least = find_floor(&found->setup, row);
    if (least < 0) {
        row->why = "no transfer that the binding can show has it";
        return true;
    }
    need_search search = {.found = found, .row = row, .err = err};
    ssd13xx_time most = row->limit + MOST_EASES * found->setup.ease;
    row->value = raise_until_sound(&search, least, most);
    /* A value may work by luck where a longer one does not, so the verdict is taken at the limit itself. */
    bool is_quick = row->value == least && found->phases > QUICK_LOOK_PHASES;
    row->falls_short = fails_at_limit(&search, is_quick ? QUICK_LOOK_PHASES : found->phases);
    if (row->falls_short && row->value <= row->limit)
        row->value = raise_until_sound(&search, row->limit + STEP, most);
    row->falls_short = row->value > row->limit;
    row->kind = row->value == least ? MARGIN_FLOOR : MARGIN_NEEDED;
    if (row->value >= most)
        row->kind = MARGIN_BEYOND;
    return !search.broke;
}
