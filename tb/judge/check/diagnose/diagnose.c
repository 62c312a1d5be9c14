/* From observations and replays to findings, so that one fault gives one error. */
#include "judge/check/diagnose.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/check/diagnose/effects.h"
#include "judge/check/diagnose/observations.h"
#include "judge/check/diagnose/score.h"
#include "judge/check/diagnose/search.h"
#include "judge/check/gap_effects.h"
#include "judge/check/i2c_standard.h"

enum { MOST_CAUSES = 3, WHOLE_SET_UP = 6 };

/* Traffic that is joined inside a command or a pixel opens with bytes that mean nothing by themselves. */
static void excuse_cut_command(const watched_chip *chip, result *res) {
    static const ssd13xx_rule rules[] = {SSD13XX_RULE_UNKNOWN_COMMAND, SSD13XX_RULE_INVALID_ARGUMENT,
                                         SSD13XX_RULE_DATA_IN_COMMAND, SSD13XX_RULE_PARTIAL_PIXEL};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        finding *found = result_find(res, rules[i]);
        if (found && chip->sense.breaches[rules[i]] == 0) {
            found->severity = SSD13XX_NOTE;
            explain(found, "the capture may have begun inside a command or a pixel");
        }
    }
}

/* The model starts from the reset values, which traffic that was joined late need not have. */
static void excuse_late_start(const watched_chip *chip, result *res) {
    const history *past = &chip->past;
    if (history_has_start(past) && !past->began_late)
        return;
    excuse_cut_command(chip, res);
    if (!past->stored[SSD13XX_REG_ADDRESS_MODE])
        result_drop(res, SSD13XX_RULE_WRONG_MODE);
    if (!past->stored[SSD13XX_REG_MASTER_CONFIG])
        result_drop(res, SSD13XX_RULE_MASTER_CONFIG);
    if (!past->stored[SSD13XX_REG_PIXEL_FORMAT] && result_find(res, SSD13XX_RULE_PARTIAL_PIXEL))
        result_find(res, SSD13XX_RULE_PARTIAL_PIXEL)->severity = SSD13XX_NOTE;
    if (chip->late.assumed_on)
        result_drop(res, SSD13XX_RULE_PUMP_ORDER);
    if (!chip->sense.has_scroll_set_up)
        result_drop(res, SSD13XX_RULE_SCROLL_SETUP);
    finding *lost = result_find(res, SSD13XX_RULE_UNKNOWN_POINTER);
    if (lost && (!past->stored[SSD13XX_REG_ADDRESS_MODE] || past->began_late)) {
        lost->severity = SSD13XX_NOTE;
        explain(lost,
                "the addressing mode was chosen before the capture began; record from power-up to see it");
    }
}

/* A relative that has every one of the unknown opcodes, or NULL. */
static const ssd13xx_chip *relative_that_knows(const watched_chip *chip) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *other = ssd13xx_chip_at(i);
        bool knows_all =
            other->command_set == chip->model.config.chip->command_set && chip->sense.unknown.count > 0;
        for (unsigned opcode = 0; knows_all && opcode <= UINT8_MAX; opcode++)
            knows_all = !chip->sense.unknown.has[opcode] || ssd13xx_find_command(other, (uint8_t)opcode);
        if (knows_all)
            return other;
    }
    return NULL;
}

static void explain_model_findings(const watched_chip *chip, result *res) {
    const ssd13xx_chip *relative = relative_that_knows(chip);
    if (relative)
        explain(result_find(res, SSD13XX_RULE_UNKNOWN_COMMAND), "such commands fit the %s", relative->title);
    explain(result_find(res, SSD13XX_RULE_SCROLL_ACCESS),
            "on the glass: a corrupt picture, as the scroll moves RAM under the data that follows 2Fh");
    explain(result_find(res, SSD13XX_RULE_SCROLL_SETUP),
            "on the glass: a corrupt picture, or a scroll other than the one meant");
    explain(result_find(res, SSD13XX_RULE_BUSY),
            "on the glass: fills, lines and copies are cut short or corrupt, as the chip has no queue");
}

static void observe(const watched_chip *chip, bool may_go_on, result *res) {
    result_add_model(res, &chip->model, NULL);
    excuse_late_start(chip, res);
    explain_model_findings(chip, res);
    add_wire_findings(chip, res);
    add_glass_findings(chip, may_go_on, res);
}

/* What a replay would have been told. The rules that only pins can break have a count there, but no finding.
 */
static result observe_replay(const watched_chip *chip) {
    result res = {0};
    observe(chip, false, &res);
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        if (chip->sense.breaches[rule] > 0 && !result_find(&res, rule))
            result_add_finding(&res, rule, SSD13XX_NOTE, 0, "in the replay")->count =
                chip->sense.breaches[rule];
    }
    return res;
}

/* ---- A cause ---- */

static char *describe_outcome(const watched_chip *chip) {
    const frame_watch *frames = &chip->frames;
    uint64_t screen = (uint64_t)frames->last.glass_width * frames->last.glass_pages;
    uint64_t count = screen ? frames->cells_sent / screen : 0;
    bool has_set_up = chip->past.was_set_up && chip->sense.longest_streak >= WHOLE_SET_UP;
    const char *commands = has_set_up ? "a whole set-up" : "sound commands";
    if (count > 0)
        return format_text("%s and %s frame%s", commands, count_text(count).text, count == 1 ? "" : "s");
    if (frames->cells_sent == 0)
        return copy_text(commands);
    return format_text("%s and %s %ss of data", commands, count_text(frames->cells_sent).text,
                       chip->model.config.chip->cell_word);
}

static void report_cause(const search_result *found, bool is_whole, result *res) {
    const claim *says = &found->best.says;
    finding *cause = says->is_observed ? result_find(res, says->rule) : NULL;
    ssd13xx_severity severity = found->best.does_harm ? says->at_worst : SSD13XX_WARNING;
    if (!cause) {
        cause = found->best.does_harm
                    ? record_fault(res, says->rule, severity, says->time, "%s", says->message)
                    : result_add_finding(res, says->rule, severity, says->time, "%s", says->message);
        if (!found->best.does_harm) {
            finding_add_detail(cause, "here it does the picture no harm");
            finding_add_detail(cause, "%s", rule_of(says->rule).fix);
        }
        cause->count = says->count;
    }
    if (*says->fix)
        replace_fix(cause, "%s", says->fix);
    char *outcome = describe_outcome(&found->repaired->after);
    explain(cause, "%s, the same traffic %s %s", says->with_repair, is_whole ? "is" : "begins with", outcome);
    free(outcome);
    if (found->rival.row) {
        explain(cause, "%s fits as well: %s", rule_of(found->rival.says.rule).name,
                found->rival.says.message);
        explain(cause, "to tell the two apart, look at %s, and at %s", found->best.row->to_confirm,
                found->rival.row->to_confirm);
    }
}

typedef struct {
    const watched_chip *whole;
    pin_source *source;
    result *res;
    size_t first_own; /* the findings before it are the source's */
    diagnosis *found;
    bool has_cause, is_garbled;
    ssd13xx_time searched_until;
} diagnosis_run;

static watched_chip *copy_chip(const watched_chip *chip) {
    watched_chip *copy = allocate(1, sizeof *copy);
    watched_copy(copy, chip);
    return copy;
}

static void take_cause(diagnosis_run *run, const reading *base, const search_result *found) {
    const candidate *best = &found->best;
    const traffic_window *window = base->window;
    result before = observe_replay(&base->after);
    result after = observe_replay(&found->repaired->after);
    bool garbles = best->row->kind <= OF_BYTES || found->repaired->after.model.config.chip->command_set !=
                                                      base->after.model.config.chip->command_set;
    report_cause(found, window->is_opening && window->end >= run->whole->past.last_write, run->res);
    mark_repaired_effects(run->res, run->first_own, best->says.rule, garbles ? NULL : &before, &after);
    if (garbles && !window->is_opening)
        mark_later_effects(run->res, run->first_own, best->says.rule, window->changes[0].time);
    result_free(&before);
    result_free(&after);
    if (best->does_harm) {
        if (!run->found->as_sent)
            run->found->as_sent = copy_chip(&base->after);
        free(run->found->repaired);
        run->found->repaired = copy_chip(&found->repaired->after);
    }
    run->has_cause = true;
    run->is_garbled |= garbles;
}

/* Once a slip is mended, the rest may show a second. */
static bool search_window(diagnosis_run *run, trouble_spot spot, const rule_id *only, error *err) {
    traffic_window *window = window_record(run->source, &run->whole->module, spot.from, err);
    if (!window)
        return false;
    run->searched_until = window->end;
    reading *base = reading_as_sent(window);
    search_scope scope = {.whole = run->whole, .onset = spot.onset, .only = only};
    for (int causes = 0; base && causes < MOST_CAUSES; causes++) {
        search_result found = search_hypotheses(base, &scope);
        bool is_known = found.best.row && result_find(run->res, found.best.says.rule);
        bool is_new = found.best.row && (found.best.says.is_observed ? is_known : causes == 0 || !is_known);
        if (is_new)
            take_cause(run, base, &found);
        reading_free(base);
        base = found.repaired;
        if (!is_new || only || run->is_garbled ||
            base->after.model.config.chip != run->whole->model.config.chip)
            break;
    }
    reading_free(base);
    window_free(window);
    return true;
}

static bool search_traffic(diagnosis_run *run, error *err) {
    const watched_chip *whole = run->whole;
    trouble_spot first = whole->first_trouble;
    trouble_spot opening = {0, first.from == SSD13XX_NEVER ? whole->past.first_write : first.onset};
    opening.onset = opening.onset < 0 ? 0 : opening.onset;
    rule_id standing = 0;
    const finding *cause = standing_cause(run->res, &standing);
    if (cause && standing == RULE_LOST_SETUP)
        return search_window(run, (trouble_spot){cause->time, cause->time}, &standing, err);
    bool is_excused = cause && (first.from == SSD13XX_NEVER || cause->time <= whole->first_trouble_time);
    if (is_excused || !score_is_odd(whole))
        return true;
    if (!search_window(run, opening, NULL, err))
        return false;
    bool is_seen =
        whole->late_trouble.onset == opening.onset && run->searched_until >= whole->past.last_write;
    return run->has_cause || whole->late_trouble.from == SSD13XX_NEVER || is_seen ||
           search_window(run, whole->late_trouble, NULL, err);
}

/* A host that is refused may send too little for a replay to make sense of. */
static void report_held_reset(const diagnosis_run *run) {
    const watched_chip *whole = run->whole;
    if (!run->has_cause && watched_bytes(whole) == 0 &&
        whole->sense.breaches[SSD13XX_RULE_ACCESS_IN_RESET] > 0)
        record_fault(run->res, RULE_STUCK_PIN, SSD13XX_ERROR, 0,
                     "RES# is low through all the traffic, so the chip is held in reset");
}

/* Nonsense that nothing explains is still no pass. */
static void report_nonsense(diagnosis_run *run) {
    const watched_chip *whole = run->whole;
    rule_id standing = 0;
    if (run->is_garbled || standing_cause(run->res, &standing) || !score_is_nonsense(whole) ||
        (run->has_cause && !result_passes(run->res)))
        return;
    run->found->is_foreign = whole->sense.longest_streak < WHOLE_SET_UP;
    record_fault(run->res, RULE_GARBLED, SSD13XX_ERROR, whole->first_trouble.onset,
                 "the commands make no sense to the %s, with %s faults in %s bytes, and no repair that was "
                 "tried helps",
                 whole->model.config.chip->title, count_text(sense_fault_count(&whole->sense)).text,
                 count_text(watched_bytes(whole)).text);
}

bool diagnose(const watched_chip *whole, pin_source *source, result *res, diagnosis *found, error *err) {
    diagnosis_run run = {
        .whole = whole, .source = source, .res = res, .first_own = res->finding_count, .found = found};
    *found = (diagnosis){0};
    observe(whole, source->was_cut_short, res);
    mark_gap_effects(res);
    if (!search_traffic(&run, err))
        return false;
    report_held_reset(&run);
    report_nonsense(&run);
    mark_standing_effects(res, run.first_own);
    i2c_standard_report(&whole->model, res);
    return true;
}

void diagnosis_free(diagnosis *found) {
    free(found->as_sent);
    free(found->repaired);
}
