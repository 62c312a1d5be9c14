/* The --timing and --set options. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"
#include "source/driver/intervals.h"

#define LONGEST_SETTING (100 * SSD13XX_MS)

static const char *const mode_names[] = {"min", "relaxed", "random"};

const char *timing_mode_name(timing_mode mode) {
    return mode_names[mode];
}

bool timing_plan_choose(timing_plan *plan, const char *mode, error *err) {
    for (size_t i = 0; i < COUNT_OF(mode_names); i++) {
        if (strcasecmp(mode, mode_names[i]) == 0) {
            plan->mode = (timing_mode)i;
            return true;
        }
    }
    return fail(err, "--timing %s: choose min, relaxed or random", mode);
}

/* The edges of a set-up or hold time can change places; those of a pulse, a gap or a delay cannot. Nor can
 * those of I2C, where SDA moving while SCL is high is a START or STOP, and the chip is never addressed. */
static bool may_be_negative(ssd13xx_param param) {
    switch (param) {
    case SSD13XX_TAS:
    case SSD13XX_TAH:
    case SSD13XX_TCSS:
    case SSD13XX_TCS:
    case SSD13XX_TCSH:
    case SSD13XX_TDSW:
    case SSD13XX_TDHW:
        return true;
    default:
        return false;
    }
}

bool timing_may_be_zero(ssd13xx_param param) {
    return may_be_negative(param) || ssd13xx_param_of(param)->of_chip || param == SSD13XX_TREC ||
           param == SSD13XX_THD || param == SSD13XX_TSD;
}

static bool check_range(const char *assignment, ssd13xx_param param, ssd13xx_time value, error *err) {
    const ssd13xx_param_info *info = ssd13xx_param_of(param);
    bool may_be_zero = timing_may_be_zero(param);
    if (llabs(value) > LONGEST_SETTING)
        return fail(err, "--set %s: the limit is %s", assignment, time_text(LONGEST_SETTING).text);
    if (value > 0 || may_be_negative(param) || (value == 0 && may_be_zero))
        return true;
    return fail(err, "--set %s: the %s must be %s", assignment, info->meaning,
                may_be_zero ? "0 or more" : "more than 0");
}

static bool set_ease(timing_plan *plan, const char *assignment, const char *value, error *err) {
    ssd13xx_time time = 0;
    if (!parse_time(value, &time) || time < EASY_INTERVAL || time > LONGEST_SETTING || time % SSD13XX_NS)
        return fail(err, "--set %s: give whole nanoseconds, from %s to %s", assignment,
                    time_text(EASY_INTERVAL).text, time_text(LONGEST_SETTING).text);
    plan->ease = time;
    return true;
}

static bool set_named(timing_plan *plan, const char *assignment, const char *name, const char *value,
                      error *err) {
    ssd13xx_param param;
    ssd13xx_time time;
    if (strcasecmp(name, "ease") == 0)
        return set_ease(plan, assignment, value, err);
    if (!ssd13xx_find_param(name, &param)) {
        near_name near = near_name_for(name);
        for (int i = 0; i < SSD13XX_PARAM_COUNT; i++)
            near_name_offer(&near, ssd13xx_param_of((ssd13xx_param)i)->name);
        return fail(err, "--set %s: no timing parameter is called '%s'%s", assignment, name, near.hint);
    }
    if (!parse_time(value, &time))
        return fail(err, "--set %s: '%s' is not a time such as 10ns or 2.5us", assignment, value);
    if (!check_range(assignment, param, time, err))
        return false;
    plan->is_set[param] = true;
    plan->set[param] = time;
    return true;
}

bool timing_plan_set(timing_plan *plan, const char *assignment, error *err) {
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return fail(err, "--set %s: write a parameter and a time, such as tDSW=10ns", assignment);
    char *name = copy_text(assignment);
    char *value = name + (equals - assignment);
    *value++ = '\0';
    bool done = set_named(plan, assignment, text_trim(name), text_trim(value), err);
    free(name);
    return done;
}

static bool is_edge_rate(ssd13xx_param param) {
    return param == SSD13XX_TR || param == SSD13XX_TF;
}

static bool can_drive(const timing_plan *plan, ssd13xx_param param) {
    return !is_edge_rate(param) && (plan->for_waveform || !ssd13xx_param_of(param)->of_chip);
}

static bool refuse_missing_row(const timing_plan *plan, const ssd13xx_chip *chip, ssd13xx_bus bus,
                               const char *name, error *err) {
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, bus);
    char rows[400] = "";
    for (size_t i = 0; table && i < table->count; i++) {
        size_t used = strlen(rows);
        if (can_drive(plan, table->limits[i].param))
            snprintf(rows + used, sizeof rows - used, " %s", ssd13xx_param_of(table->limits[i].param)->name);
    }
    return fail(err, "--set %s: the %s has no such limit on %s; choose from%s", name, chip->title,
                ssd13xx_bus_of(bus)->name, rows);
}

bool timing_plan_fits(const timing_plan *plan, const ssd13xx_chip *chip, ssd13xx_bus bus, error *err) {
    for (int i = 0; i < SSD13XX_PARAM_COUNT; i++) {
        ssd13xx_param param = (ssd13xx_param)i;
        const char *name = ssd13xx_param_of(param)->name;
        ssd13xx_time limit;
        if (!plan->is_set[param])
            continue;
        if (!ssd13xx_find_limit(chip, bus, param, &limit))
            return refuse_missing_row(plan, chip, bus, name, err);
        if (is_edge_rate(param))
            return fail(err, "--set %s: a simulated edge takes no time, so this cannot be driven", name);
        if (!can_drive(plan, param))
            return fail(err, "--set %s: this is the chip's delay, not the host's; only gen can set it", name);
    }
    return true;
}
