/* CS# and D/C# by behaviour, once the clock and the data are known. */
#include "source/capture/word_search.h"

static bool has_own_words(const word_search *words, uint64_t select, uint64_t other) {
    size_t clocks = 0;
    for (size_t i = 0; i < words->latches.count; i++)
        clocks += (words->latches.at[i].levels & (select | other)) == other;
    return clocks >= 8;
}

/* The active-low lines that could be CS#, with the rest of the best wiring. */
static size_t list_selects(word_search *words, candidate selects[MAX_SELECTED]) {
    const bus_lines *best = &words->best.lines;
    uint64_t taken = best->clock | best->data | best->dc | (best->select_is_high ? 0 : best->select);
    size_t count = 0;
    for (uint64_t rest = words_control_choices(words, SSD13XX_CS_N, taken); rest; rest &= rest - 1) {
        candidate *each = &selects[count];
        each->lines = *best;
        each->lines.select = first_line(rest);
        each->lines.select_is_high = false;
        each->frames = framing_of(&words->latches, &each->lines);
        if (each->frames.is_possible) {
            words->pass = words->pass == AS_IT_STANDS && !each->frames.is_whole ? WITH_REPAIRS : words->pass;
            words_judge(words, each);
            count++;
        }
    }
    return count;
}

static uint64_t second_display(const word_search *words, uint64_t select, const candidate *selects,
                               size_t count) {
    for (const candidate *each = selects; each < selects + count; each++) {
        if (each->lines.select != select && each->is_convincing && each->score.sense >= SOUND_SENSE &&
            has_own_words(words, each->lines.select, select) &&
            has_own_words(words, select, each->lines.select))
            return each->lines.select;
    }
    return 0;
}

/* The bytes can make better sense without CS#: if it rises too soon, or if two displays share the bus. So a
 * line that is plainly a select is taken even at a loss. Returns the select of a second display, or 0. */
static uint64_t settle_select(word_search *words) {
    candidate selects[MAX_SELECTED];
    words->trial = words->best;
    words_gather(words);
    size_t count = list_selects(words, selects);
    bool has_select = words->best.lines.select && !words->best.lines.select_is_high;
    const candidate *chosen = NULL;
    for (const candidate *each = selects; each < selects + count && !has_select; each++) {
        bool cuts_words_alike = each->frames.ends_words && !each->frames.is_whole &&
                                each->score.faults <= words->best.score.faults;
        bool is_shared = each->is_convincing && (each->frames.idle_gaps > 1 || cuts_words_alike ||
                                                 words->search->has_named_selects ||
                                                 second_display(words, each->lines.select, selects, count));
        if ((each->frames.is_only_user || is_shared) && (!chosen || each->score.sense > chosen->score.sense))
            chosen = each;
    }
    if (chosen) {
        words->best.lines = chosen->lines;
        words->rival.lines.select = chosen->lines.select;
        words->rival.lines.select_is_high = false;
    }
    return chosen || has_select ? second_display(words, words->best.lines.select, selects, count) : 0;
}

/* With no line that moves as D/C#, it is stuck on the one idle line, or moves only after the preview, or is
 * not needed, or is not to be had. RD# is idle too, but high; R/W# could not be told from it. */
static bool settle_dc(word_search *words) {
    candidate *best = &words->best;
    uint64_t idle = words_idle_choices(words, SSD13XX_DC) & ~best->lines.data;
    uint64_t low = idle & ~words->latches.first_levels;
    if (best->lines.bus == SSD13XX_8080 && __builtin_popcountll(idle & ~low) == 1)
        idle = low;
    bool may_come_later = idle == low && words->search->seen->count == PREVIEW_CHANGES;
    bool may_be_rw = best->lines.bus == SSD13XX_6800 && idle == low && !is_known(words, SSD13XX_RW);
    if (idle == first_line(idle) && !may_be_rw && (best->score.faults || may_come_later))
        best->lines.dc = idle;
    return best->lines.dc || !best->score.faults;
}

static wiring wiring_of(const word_search *words, const bus_lines *lines) {
    const wiring_search *search = words->search;
    wiring wires = search->start;
    wires.bus = lines->bus;
    search_connect(search, &wires, clock_pin_of(lines->bus), lines->clock);
    if (is_spi(lines->bus))
        search_connect(search, &wires, SSD13XX_SDIN, lines->data);
    for (unsigned bit = 0; bit < 8 && !is_spi(lines->bus); bit++)
        search_connect(search, &wires, 1U << bit, first_line(lines->data) << bit);
    search_connect(search, &wires, SSD13XX_CS_N, lines->select);
    search_connect(search, &wires, SSD13XX_DC, lines->dc);
    wires.inverted |= lines->select_is_high ? SSD13XX_CS_N : 0;
    if (lacks_dc(words, lines)) {
        wires.tied |= SSD13XX_DC;
        wires.observed |= SSD13XX_DC;
    }
    return wires;
}

wiring_ranking words_conclude(word_search *words) {
    const candidate *best = &words->best;
    if (!best->lines.clock)
        return (wiring_ranking){0};
    wiring_ranking found = {
        .is_guessed = true, .is_tied = words->rival.lines.clock != 0, .score = best->score.sense};
    found.cuts_words = best->lines.select && !best->frames.is_whole;
    found.is_found = best->is_convincing && words->trials <= MAX_TRIALS;
    uint64_t second = found.is_found && !is_known(words, SSD13XX_CS_N) ? settle_select(words) : 0;
    if (found.is_found && lacks_dc(words, &best->lines) && !settle_dc(words)) {
        found.is_found = false;
        found.lacks_dc = true;
    }
    found.best = wiring_of(words, &best->lines);
    if (found.is_tied)
        found.rival = wiring_of(words, &words->rival.lines);
    if (second)
        wiring_note_second_display(&found.best, SSD13XX_CS_N,
                                   words->search->seen->channels[line_index(second)]);
    return found;
}
