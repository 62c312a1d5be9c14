#include "judge/discover/discover.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/discover/core.h"
#include "judge/discover/draft_clocks.h"
#include "judge/discover/host.h"

enum { MOST_TOPS_TRIED = 8, MOST_RIVALS_NAMED = 8 };

/* How good a top a module makes. */
typedef enum { UNSUITED, IS_FORCED, HAS_NAMES, DRIVES_CLOCK, IS_PROVEN } top_rank;

typedef struct {
    size_t index;
    binding *bind;
    top_rank rank;
    bool is_host;
    host_draft host;
    words host_clocks;
    core_draft core;
} top_trial;

typedef struct {
    const discover_request *request;
    project *opened;
    top_trial *best;
    FILE *account;  /* of the tops that were of no use */
    size_t unbuilt; /* the first top that does not build, or SIZE_MAX */
    error why_unbuilt;
    size_t tried;
} top_search;

static void top_trial_free(top_trial *top) {
    if (!top)
        return;
    host_draft_free(&top->host);
    words_free(&top->host_clocks);
    core_draft_free(&top->core);
    binding_free(top->bind);
    free(top);
}

static void prepare_host(const top_search *search, top_trial *top) {
    uint64_t hz[MAX_CLOCK_PORTS] = {0};
    top->host_clocks = likely_clocks(&(rate_sources){search->request, search->opened, top->bind}, hz);
    top->host.given_chip = search->request->chip;
    top->host.given_bus = search->request->bus;
    trial_prepare(&top->host.built, top->bind, &top->host_clocks, hz);
}

static bool try_as_host(top_trial *top, error *err) {
    static const top_rank ranks[] = {[HOST_NONE] = UNSUITED,
                                     [HOST_BY_NAMES] = HAS_NAMES,
                                     [HOST_BY_CLOCK] = DRIVES_CLOCK,
                                     [HOST_BY_TRAFFIC] = IS_PROVEN};
    host_draft *host = &top->host;
    if (!host_discover(host, err))
        return false;
    if (host->plan.clocks)
        words_add(&top->host_clocks,
                  copy_text(host->built.controls[__builtin_ctz(host->plan.clocks)].port->name));
    if (ranks[host->pins.evidence] > top->rank) {
        top->rank = ranks[host->pins.evidence];
        top->is_host = true;
    }
    return true;
}

static bool try_as_core(const discover_request *request, top_trial *top, error *err) {
    static const top_rank ranks[] = {
        [CORE_NONE] = UNSUITED, [CORE_BY_NAMES] = HAS_NAMES, [CORE_BY_TRIAL] = IS_PROVEN};
    if (!core_discover(top->bind, request->chip, request->bus, &top->core, err))
        return false;
    if (ranks[top->core.evidence] > top->rank) {
        top->rank = ranks[top->core.evidence];
        top->is_host = false;
    }
    return true;
}

/* A host drives the clock, and a core takes bytes in. Names choose only which is tried first. */
static bool try_sides(const top_search *search, top_trial *top, error *err) {
    const discover_request *request = search->request;
    prepare_host(search, top);
    host_pins named = pins_by_name(&top->host.built, request->bus);
    top->host.pins.bus = named.bus;
    top->is_host = request->side == HOST_SIDE;
    if (request->side != EITHER_SIDE)
        return top->is_host ? try_as_host(top, err) : try_as_core(request, top, err);
    if (named.evidence)
        return try_as_host(top, err) && (top->rank >= DRIVES_CLOCK || try_as_core(request, top, err));
    return try_as_core(request, top, err) && (top->rank == IS_PROVEN || try_as_host(top, err));
}

static void note_failure(top_search *search, size_t index, const error *cause) {
    if (search->unbuilt == SIZE_MAX) {
        search->unbuilt = index;
        search->why_unbuilt = *cause;
    }
    fprintf(search->account, "\n  %s does not build; --top %s says why", project_top(search->opened, index),
            project_top(search->opened, index));
}

static void note_unsuited(const top_search *search, const top_trial *top) {
    fprintf(search->account, "\n  %s ", top->bind->top);
    if (search->request->side == CORE_SIDE)
        fputs("stored no byte that it was sent, and its inputs are not named like a bus", search->account);
    else
        describe_trials(search->account, &top->host);
}

static void try_top(top_search *search, size_t index) {
    top_trial *top = allocate(1, sizeof *top);
    error cause;
    top->index = index;
    top->bind = project_bind(search->opened, index, &cause);
    search->tried++;
    if (!top->bind || !try_sides(search, top, &cause)) {
        note_failure(search, index, &cause);
        top->rank = UNSUITED;
    } else if (top->rank == UNSUITED && search->request->project.top && search->request->bus) {
        top->rank = IS_FORCED;
    } else if (top->rank == UNSUITED) {
        note_unsuited(search, top);
    }
    if (top->rank > (search->best ? search->best->rank : UNSUITED)) {
        top_trial_free(search->best);
        search->best = top;
    } else {
        top_trial_free(top);
    }
}

/* An inner module is no better for working where the design round it does not: that would hide a fault. */
static bool is_worth_trying(const top_search *search, size_t index) {
    if (!project_top_is_outer(search->opened, index) && (search->best || search->unbuilt == 0))
        return false;
    return search->tried < MOST_TOPS_TRIED && (!search->best || search->best->rank < DRIVES_CLOCK);
}

static void write_top(FILE *out, const top_search *search) {
    const top_trial *top = search->best;
    fprintf(out, "top = %s", top->bind->top);
    if (!search->request->project.top)
        fprintf(out, "  ; guess: %s", project_top_reason(search->opened, top->index));
    unsigned rivals = 0;
    for (size_t i = 0; i < project_top_count(search->opened) && rivals < MOST_RIVALS_NAMED; i++)
        if (project_top_is_outer(search->opened, i) &&
            strcmp(project_top(search->opened, i), top->bind->top) != 0)
            fprintf(out, "%s %s",
                    rivals++ ? "" : "\n; Others that --top can choose:", project_top(search->opened, i));
    fputc('\n', out);
    if (search->unbuilt != SIZE_MAX)
        fprintf(out, "; %s does not build. If that is the top, --top %s says why.\n",
                project_top(search->opened, search->unbuilt), project_top(search->opened, search->unbuilt));
}

static bool write_binding(const top_search *search, const char *folder, discovery *found, error *err) {
    top_trial *top = search->best;
    if (top->is_host && !top->host.chip)
        choose_chip(&top->host, NULL);
    *found = (discovery){.top = copy_text(top->bind->top),
                         .chip = top->is_host ? top->host.chip : top->core.chip,
                         .is_host = top->is_host};
    if (top->is_host && !ssd13xx_find_ac_table(found->chip, top->host.pins.bus))
        return fail(err, "%s: the %s has no %s bus; give --chip and --bus", top->bind->path,
                    found->chip->title, ssd13xx_bus_of(top->host.pins.bus)->name);
    if (top->is_host && top->rank != IS_PROVEN && top->rank != IS_FORCED)
        fprintf(stderr,
                "oledcheck: no trial of %s showed a display's commands, so its pins are from their names\n",
                found->top);
    size_t size = 0;
    FILE *out = must_have(open_memstream(&found->text, &size));
    fprintf(
        out,
        "; Drafted by oledcheck. Check each guess; docs/reference/bindings.md explains every key.\n[%s]\n",
        top->is_host ? "host" : "core");
    if (top->is_host)
        write_host_keys(out, &top->host);
    else
        fputs(top->core.keys, out);
    write_top(out, search);
    bool ok = project_write_sources(out, top->bind, folder, err);
    write_clocks(out, &(rate_sources){search->request, search->opened, top->bind},
                 top->is_host ? &top->host_clocks : &top->core.clocks);
    if (top->is_host)
        write_host_sections(out, &top->host);
    else
        fputs(top->core.sections, out);
    fclose(out);
    return ok;
}

static bool refuse(const top_search *search, const char *account, error *err) {
    const discover_request *request = search->request;
    if (search->unbuilt == 0) {
        *err = search->why_unbuilt;
        return false;
    }
    return fail(
        err,
        "%s: no display bus was found.%.3000s\n"
        "%sChoose another module with --top. Or draft a binding with `oledcheck init%s --top MODULE --bus "
        "BUS`, and fill in its pins and inputs yourself.",
        request->paths[0], account,
        request->side == HOST_SIDE ? "If the design is a display's controller, use `oledcheck run --core`. "
                                   : "",
        request->side == HOST_SIDE ? " --host" : "");
}

bool discover(const discover_request *request, const char *folder, discovery *found, error *err) {
    *found = (discovery){0};
    top_search search = {.request = request, .unbuilt = SIZE_MAX};
    search.opened = project_open(request->paths, request->path_count, &request->project, err);
    if (!search.opened)
        return false;
    char *account = NULL;
    size_t size = 0;
    search.account = must_have(open_memstream(&account, &size));
    for (size_t i = 0; i < project_top_count(search.opened); i++)
        if (is_worth_trying(&search, i))
            try_top(&search, i);
    fclose(search.account);
    if (search.best && search.unbuilt < search.best->index)
        fprintf(stderr, "oledcheck: %s may be the top, but does not build; --top %s says why\n",
                project_top(search.opened, search.unbuilt), project_top(search.opened, search.unbuilt));
    bool ok = search.best ? write_binding(&search, folder, found, err) : refuse(&search, account, err);
    free(account);
    top_trial_free(search.best);
    project_close(search.opened);
    return ok;
}

void discovery_free(discovery *found) {
    free(found->text);
    free(found->top);
}
