#include "source/host/ending.h"

#include <string.h>

#include "base/progress.h"
#include "base/units.h"

/* The limits of a run that is given none. They are counts, so that a result is the same on any machine. */
#define MOST_TIME (60000 * SSD13XX_MS)
enum { MOST_CYCLES = 300 * 1000 * 1000, MOST_PIN_CHANGES = 16 * 1000 * 1000 };

#define LEAST_TIME_FOR_COUNT                                                                                 \
    (3000 * SSD13XX_MS)                    /* that --bytes and --frames are given, at any clock rate         \
                                            */
#define LONGEST_PAUSE (10 * SSD13XX_MS)    /* of a host that is still at work */
#define LASTING_SILENCE (100 * SSD13XX_MS) /* enough for the rules about lines that stay low */
#define FINISH "$finish"

static ssd13xx_time earlier(ssd13xx_time a, ssd13xx_time b) {
    return a < b ? a : b;
}

static uint64_t bytes_sent(const simulation *sim) {
    return sim->sink.model->command_bytes + sim->sink.model->data_bytes;
}

static ssd13xx_time time_limit(const host_request *request, host_ending *ending) {
    *ending = END_ASKED;
    if (request->duration)
        return request->duration;
    double hertz = 0;
    for (size_t i = 0; i < request->bind->clock_count; i++)
        hertz += (double)request->bind->clock_hz[i];
    double limit = MOST_CYCLES * PICOSECONDS_A_SECOND / hertz;
    *ending = END_TIME_LIMIT;
    if (limit >= (double)MOST_TIME)
        return MOST_TIME;
    if (request->has_count && limit < (double)LEAST_TIME_FOR_COUNT)
        return LEAST_TIME_FOR_COUNT;
    *ending = END_CYCLE_LIMIT;
    return (ssd13xx_time)limit;
}

/* A slice is short enough for a progress line, and for the count of pin changes to be looked at. */
static void run_slice(simulation *sim, ssd13xx_time end) {
    enum { SLICE_EDGES = 1 << 18 };
    ssd13xx_time fastest = MOST_TIME / SLICE_EDGES;
    for (size_t i = 0; i < sim->clocks.count; i++)
        fastest = earlier(fastest, sim->clocks.waves[i].half_period);
    simulation_run(sim, earlier(end, sim->now + fastest * SLICE_EDGES));
    if (progress_is_due())
        progress_show("%s of at most %s: %s bytes", time_text(sim->now).text, time_text(end).text,
                      count_text(bytes_sent(sim)).text);
}

static void run_until(simulation *sim, ssd13xx_time end) {
    while (!sim->has_ended && sim->now < end)
        run_slice(sim, end);
}

/* The picture that is left should be one that the design shows, not one that is half drawn. */
static void finish_picture(simulation *sim, ssd13xx_time end, pin_source *source) {
    source->is_winding_down = true;
    run_until(sim, end);
    source->is_winding_down = false;
}

static host_ending run_until_nothing_new(simulation *sim, const host_request *request, pin_source *source) {
    enum { WIND_DOWN_SHARE = 8 };
    const recurrence *found = &sim->repeat;
    host_ending at_limit = END_ASKED;
    ssd13xx_time limit = time_limit(request, &at_limit);
    if (!request->duration)
        simulation_seek_repeat(sim, request->from + request->window);
    bool has_no_goal = !request->duration && !request->has_count;
    while (!sim->has_ended && sim->now < limit) {
        run_slice(sim, limit);
        if (found->lap && !found->sends_bytes)
            return END_IDLE;
        if (has_no_goal && found->lap) {
            if (found->next_rest)
                run_until(sim, earlier(limit, found->next_rest));
            else
                finish_picture(sim, earlier(limit, sim->now + found->lap), source);
            return END_REPEATS;
        }
        if (has_no_goal && sim->pin_changes >= MOST_PIN_CHANGES) {
            finish_picture(sim, earlier(limit, sim->now + sim->now / WIND_DOWN_SHARE), source);
            return END_TRAFFIC_LIMIT;
        }
    }
    return sim->has_ended ? END_ASKED : at_limit;
}

host_ending run_to_ending(simulation *sim, const host_request *request, pin_source *source) {
    host_ending ending = run_until_nothing_new(sim, request, source);
    progress_end();
    simulation_flush(sim);
    const char *stop = sim->design->stopped(sim->instance);
    if (stop)
        ending = strncmp(stop, FINISH, strlen(FINISH)) == 0 ? END_FINISH : END_STOPPED;
    source->end_time = sim->now;
    if (ending == END_IDLE && sim->last_change <= sim->repeat.since &&
        sim->now < sim->last_change + LASTING_SILENCE)
        source->end_time = sim->last_change + LASTING_SILENCE;
    source->was_cut_short = !stop && ending != END_IDLE && sim->now - sim->last_change < LONGEST_PAUSE;
    return ending;
}

static void describe(host_ending ending, const simulation *sim, const pin_source *source, run_ending *out) {
    static const char *const kinds[] = {
        [END_IDLE] = "idle",         [END_REPEATS] = "repeats",     [END_FINISH] = "finish",
        [END_STOPPED] = "stopped",   [END_ASKED] = "asked",         [END_TIME_LIMIT] = "limit",
        [END_CYCLE_LIMIT] = "limit", [END_TRAFFIC_LIMIT] = "limit",
    };
    const size_t size = sizeof out->until;
    snprintf(out->kind, sizeof out->kind, "%s", kinds[ending]);
    if (ending == END_IDLE)
        snprintf(out->until, size, "it went idle");
    else if (ending == END_REPEATS)
        snprintf(out->until, size, "it repeated itself after %s", time_text(sim->repeat.lap).text);
    else if (ending == END_FINISH || ending == END_STOPPED)
        snprintf(out->until, size, "%s",
                 ending == END_FINISH ? sim->design->stopped(sim->instance) : "it stopped");
    else if (ending == END_ASKED)
        snprintf(out->until, size, "%s", source->limit ? source->limit : "the time limit");
    else if (ending == END_TIME_LIMIT)
        snprintf(out->until, size, "the limit of %s", time_text(sim->now).text);
    else if (ending == END_CYCLE_LIMIT)
        snprintf(out->until, size, "the limit of %s cycles%s", count_text(MOST_CYCLES).text,
                 sim->clocks.count > 1 ? " of all its clocks" : "");
    else
        snprintf(out->until, size, "the limit of %s pin changes", count_text(MOST_PIN_CHANGES).text);
    if (ending <= END_FINISH)
        snprintf(out->unseen, sizeof out->unseen, "what it would do with other inputs");
    else
        snprintf(out->unseen, sizeof out->unseen, "what it does after %s", time_text(sim->now).text);
}

/* A design that has neither lit the display nor written to it has shown nothing that could pass. */
static void report_unfinished(const simulation *sim, result *res) {
    const ssd13xx *model = sim->sink.model;
    bool has_shown_nothing =
        model->command_bytes && !model->data_bytes && !model->reg[SSD13XX_REG_DISPLAY_ON];
    finding *found =
        result_add_finding(res, RULE_UNFINISHED, has_shown_nothing ? SSD13XX_ERROR : SSD13XX_WARNING,
                           sim->now, "the design was still changing at %s, so %s was not seen",
                           res->traffic.ending.until, res->traffic.ending.unseen);
    if (has_shown_nothing)
        finding_add_detail(found, "it had neither turned the display on nor sent any data");
    if (sim->now - sim->last_change >= LONGEST_PAUSE)
        finding_add_detail(found, "no pin had moved for %s: a counter is timing a wait, or runs for ever",
                           time_text(sim->now - sim->last_change).text);
    finding_add_detail(found, "%s", rule_of(RULE_UNFINISHED).fix);
}

void ending_report(host_ending ending, const simulation *sim, const pin_source *source, result *res) {
    describe(ending, sim, source, &res->traffic.ending);
    if (ending == END_STOPPED)
        result_add_finding(res, RULE_STOPPED, SSD13XX_ERROR, sim->now, "the design stopped: %s",
                           sim->design->stopped(sim->instance));
    else if (ending > END_ASKED)
        report_unfinished(sim, res);
}
