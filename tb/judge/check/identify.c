#include "judge/check/identify.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/check/diagnose/repairs/repairs.h"
#include "judge/check/diagnose/score.h"
#include "judge/check/diagnose/search.h"

/* One command that a later revision has, or one slip, does not make another chip. */
enum { FITS_AS_WELL = 2 };

typedef struct {
    reading *on[MOST_CHIPS]; /* NULL for a chip that lacks the bus */
    int fit[MOST_CHIPS];
    size_t best;
} chip_ranking;

static void ranking_free(chip_ranking *ranking) {
    for (size_t i = 0; i < MOST_CHIPS; i++)
        reading_free(ranking->on[i]);
}

static bool may_have_panel(const ssd13xx_chip *chip, const char *panel) {
    bool is_listed = false;
    for (size_t i = 0; panel && ssd13xx_chip_at(i); i++)
        is_listed |= ssd13xx_find_panel(ssd13xx_chip_at(i), panel) != NULL;
    return !is_listed || ssd13xx_find_panel(chip, panel);
}

/* A table takes any argument for a command of later silicon. The chip's successors know which are meant. */
static int fit_as_later_silicon(const chip_ranking *ranking, size_t index) {
    int best = INT32_MAX;
    for (size_t i = 0; i < MOST_CHIPS; i++) {
        const reading *other = ranking->on[i];
        if (other && other->after.sense.breaches[SSD13XX_RULE_LATER_SILICON] == 0 &&
            ssd13xx_chip_at(i)->columns == ssd13xx_chip_at(index)->columns && score_fit(&other->after) < best)
            best = score_fit(&other->after);
    }
    return best == INT32_MAX ? score_fit(&ranking->on[index]->after) : best;
}

static chip_ranking rank_chips(const reading *base, const char *panel) {
    chip_ranking ranking = {0};
    int least = INT32_MAX;
    for (size_t i = 0; i < MOST_CHIPS && ssd13xx_chip_at(i); i++)
        ranking.on[i] = reading_on_chip(base, ssd13xx_chip_at(i));
    for (size_t i = 0; i < MOST_CHIPS; i++) {
        if (!ranking.on[i])
            continue;
        const watched_chip *after = &ranking.on[i]->after;
        ranking.fit[i] = after->sense.breaches[SSD13XX_RULE_LATER_SILICON] ? fit_as_later_silicon(&ranking, i)
                                                                           : score_fit(after);
        ranking.fit[i] += may_have_panel(ssd13xx_chip_at(i), panel) ? 0 : FITS_AS_WELL + 1;
        least = ranking.fit[i] < least ? ranking.fit[i] : least;
    }
    for (size_t i = MOST_CHIPS; i-- > 0;) {
        if (ranking.on[i] && ranking.fit[i] <= least + FITS_AS_WELL)
            ranking.best = i;
    }
    return ranking;
}

static bool fits_as_well(const chip_ranking *ranking, size_t index) {
    return ranking->fit[index] <= ranking->fit[ranking->best] + FITS_AS_WELL;
}

/* Garbled bytes fit no chip, or one by chance. So the wires are repaired first, for each command set in turn.
 */
static void rank_repaired(chip_ranking *ranking, const reading *base, const char *panel) {
    chip_ranking as_sent = *ranking;
    uint32_t tried = 0;
    for (size_t i = 0; i < MOST_CHIPS; i++) {
        reading *read = as_sent.on[i];
        if (!read || (tried >> ssd13xx_chip_at(i)->command_set & 1))
            continue;
        tried |= 1U << ssd13xx_chip_at(i)->command_set;
        read->is_as_sent = base->is_as_sent;
        ssd13xx_time onset = read->after.first_trouble.onset;
        search_scope scope = {.whole = &read->after, .onset = onset < 0 ? 0 : onset, .only_garbling = true};
        reading *repaired = search_hypotheses(read, &scope).repaired;
        chip_ranking other = repaired ? rank_chips(repaired, panel) : (chip_ranking){0};
        reading_free(repaired);
        if (repaired && other.fit[other.best] < ranking->fit[ranking->best]) {
            if (ranking->on[ranking->best] != as_sent.on[ranking->best])
                ranking_free(ranking);
            *ranking = other;
        } else {
            ranking_free(&other);
        }
    }
    if (ranking->on[ranking->best] != as_sent.on[ranking->best])
        ranking_free(&as_sent);
}

/* Why the chip is better than the nearest that does not fit. */
static char *reason_for(const chip_ranking *ranking) {
    const watched_chip *best = &ranking->on[ranking->best]->after;
    size_t nearest = MOST_CHIPS;
    for (size_t i = 0; i < MOST_CHIPS; i++) {
        if (ranking->on[i] && !fits_as_well(ranking, i) &&
            (nearest == MOST_CHIPS || ranking->fit[i] < ranking->fit[nearest]))
            nearest = i;
    }
    if (nearest == MOST_CHIPS)
        return copy_text("nothing in the traffic tells the chips apart");
    const watched_chip *other = &ranking->on[nearest]->after;
    const char *title = other->model.config.chip->title;
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(best->model.config.chip, (uint8_t)opcode);
        if (other->sense.unknown.has[opcode] && command && best->sense.telling.has[command->first])
            return format_text("it knows commands such as %02Xh, %s, which the %s lacks", opcode,
                               command->name, title);
    }
    if (sense_fault_count(&other->sense) + other->sense.spare_bits >
        sense_fault_count(&best->sense) + best->sense.spare_bits)
        return format_text("the arguments suit its commands, and not the %s's", title);
    if (score_fit(other) <= score_fit(best) + FITS_AS_WELL)
        return format_text("it is made with the glass given, and the %s is not", title);
    return format_text("the frames fit its %u columns, and not the %s's %u", best->model.config.chip->columns,
                       title, other->model.config.chip->columns);
}

static void record_choice(const chip_ranking *ranking, result *res) {
    res->chip_choice.chip = copy_text(ssd13xx_chip_at(ranking->best)->name);
    res->chip_choice.reason = reason_for(ranking);
    for (size_t i = 0; i < MOST_CHIPS; i++) {
        if (i != ranking->best && ranking->on[i] && fits_as_well(ranking, i))
            *APPEND(res->chip_choice.also_fit, res->chip_choice.also_fit_count) =
                copy_text(ssd13xx_chip_at(i)->name);
    }
}

bool identify_chip(pin_source *source, const char *panel, result *res, error *err) {
    traffic_window *window = window_record(source, &(module_facts){.rotation = -1}, 0, err);
    if (!window)
        return false;
    window->is_opening = true; /* even if it is empty */
    reading *base = reading_as_sent(window);
    chip_ranking ranking = rank_chips(base, panel);
    if (score_doubts_wires(&ranking.on[ranking.best]->after))
        rank_repaired(&ranking, base, panel);
    source->model.chip = ssd13xx_chip_at(ranking.best);
    record_choice(&ranking, res);
    ranking_free(&ranking);
    reading_free(base);
    window_free(window);
    return true;
}

void print_chip_choice(const result *res, FILE *stream) {
    fprintf(stream, "Chip: %s, as %s\n", ssd13xx_find_chip(res->chip_choice.chip)->title,
            res->chip_choice.reason);
    size_t count = res->chip_choice.also_fit_count;
    for (size_t i = 0; i < count; i++) {
        const char *separator = i + 1 == count ? " and the " : ", the ";
        fprintf(stream, "%s%s", i ? separator : "  the ",
                ssd13xx_find_chip(res->chip_choice.also_fit[i])->title);
    }
    if (count > 0)
        fprintf(stream, " fit%s as well; --chip says which it is\n", count == 1 ? "s" : "");
}
