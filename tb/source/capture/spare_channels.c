#include "source/capture/spare_channels.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/escape.h"

/* A host lowers a select just before its clocks, and raises it just after: within either of these. */
enum { SELECT_SLACK_PS = 100000000, SELECT_SLACK_CLOCKS = 16 };

void spare_watch_init(spare_watch *watch, const wiring *wires, size_t *channels, size_t *count, size_t room) {
    *watch = (spare_watch){.wires = wires, .first_line = (unsigned)*count};
    for (; watch->count < wires->spare_count && *count < room; watch->count++) {
        channels[(*count)++] = wires->spares[watch->count].channel;
        watch->selects |= (uint32_t)wires->spares[watch->count].may_select << watch->count;
    }
}

void spare_watch_restart(spare_watch *watch) {
    *watch = (spare_watch){.wires = watch->wires,
                           .first_line = watch->first_line,
                           .count = watch->count,
                           .selects = watch->selects};
}

/* ---- Another device's select ---- */

static unsigned clocks_per_byte(const spare_watch *watch) {
    return is_spi(watch->wires->bus) ? 8 : 1;
}

/* An LED or a trigger output also changes between transfers. But it spans commands and data, or whole pages,
 * or idle time. */
static bool is_display_like(const spare_watch *watch, const select_watch *other, ssd13xx_time now) {
    ssd13xx_time slack =
        (other->last_clock - other->first_clock) / (ssd13xx_time)other->clocks * SELECT_SLACK_CLOCKS;
    slack = slack > SELECT_SLACK_PS ? slack : SELECT_SLACK_PS;
    bool is_loose = other->first_clock - other->fell > slack || now - other->last_clock > slack;
    if (watch->wires->bus == SSD13XX_SPI3)
        return is_loose || other->clocks % 9 == 0;
    return is_loose || other->dc_moved ||
           other->clocks / clocks_per_byte(watch) % watch->wires->chip->columns == 0;
}

static void commit(select_watch *other) {
    if (!other->has_solo_clocks || !other->pending_overlaps)
        return;
    other->first_time = other->overlaps ? other->first_time : other->pending_time;
    other->overlaps += other->pending_overlaps;
    other->foreign_clocks += other->pending_clocks;
    other->pending_overlaps = other->pending_clocks = 0;
}

static void end_overlap(const spare_watch *watch, select_watch *other, ssd13xx_time now) {
    if (other->is_overlapping && other->clocks) {
        other->pending_time = other->pending_overlaps++ ? other->pending_time : other->first_clock;
        other->pending_clocks += other->clocks;
        other->ragged += !other->began_on_word || other->clocks % clocks_per_byte(watch);
        other->display_like += is_display_like(watch, other, now);
    }
    other->is_overlapping = false;
    commit(other);
}

static void begin_overlap(const spare_watch *watch, select_watch *other, ssd13xx_time now) {
    other->is_overlapping = true;
    other->began_on_word = watch->wires->bus != SSD13XX_SPI4 || watch->clocks % 8 == 0;
    other->dc_moved = false;
    other->clocks = 0;
    other->fell = now;
}

static bool is_write_clock(ssd13xx_bus bus, uint32_t before, uint32_t after) {
    if (ssd13xx_bus_of(bus)->family == SSD13XX_6800)
        return (before & ~after & SSD13XX_E) && !(before & SSD13XX_RW);
    return after & ~before & (is_spi(bus) ? SSD13XX_SCLK : SSD13XX_WR_N);
}

static void watch_select(const spare_watch *watch, select_watch *other, uint32_t line, uint32_t levels,
                         const pin_change *now, bool is_clock) {
    bool is_released = now->pins & SSD13XX_CS_N;
    other->dc_moved |= other->clocks && ((now->pins ^ watch->pins) & SSD13XX_DC) && !(levels & line);
    if (is_clock && other->is_overlapping) {
        other->first_clock = other->clocks++ ? other->first_clock : now->time;
        other->last_clock = now->time;
    }
    other->has_solo_clocks |= is_clock && (watch->levels & line);
    if (is_released || (levels & line))
        end_overlap(watch, other, now->time);
    else if (watch->levels & line)
        begin_overlap(watch, other, now->time);
    if (is_released) {
        other->has_solo_clocks = false;
        other->pending_overlaps = other->pending_clocks = 0;
    }
}

void spare_watch_take(spare_watch *watch, const sample *samples, const pin_change *changes, size_t count) {
    uint32_t all = (1U << watch->count) - 1;
    for (size_t i = 0; all && i < count; i++) {
        const sample *at = &samples[i];
        uint32_t levels = (uint32_t)((at->levels | at->floating | at->undefined) >> watch->first_line) & all;
        if (!watch->has_begun) {
            watch->has_begun = true;
            watch->levels = levels;
            watch->pins = changes[i].pins;
        }
        watch->moved |= levels ^ watch->levels;
        if (watch->selects && !(watch->pins & changes[i].pins & SSD13XX_CS_N)) {
            bool is_clock = !(watch->pins & SSD13XX_CS_N) &&
                            is_write_clock(watch->wires->bus, watch->pins, changes[i].pins);
            for (uint32_t rest = watch->selects & watch->moved; rest; rest &= rest - 1) {
                select_watch *other = &watch->watches[pin_index(rest)];
                other->has_solo_clocks |= watch->clocks && !other->fell && (watch->levels & rest & -rest);
                watch_select(watch, other, rest & -rest, levels, &changes[i], is_clock);
            }
            watch->clocks = changes[i].pins & SSD13XX_CS_N ? 0 : watch->clocks + is_clock;
        }
        watch->levels = levels;
        watch->pins = changes[i].pins;
    }
}

static void report_select(const spare_watch *watch, unsigned index, const capture_info *file, result *res) {
    const spare_channel *spare = &watch->wires->spares[index];
    const char *name = file->channels[spare->channel].name;
    select_watch other = watch->watches[index];
    if (other.clocks % clocks_per_byte(watch) == 0)
        end_overlap(watch, &other, other.last_clock);
    commit(&other);
    if (!other.overlaps ||
        (spare->is_named_select ? 2 * other.ragged > other.overlaps : other.ragged || other.display_like))
        return;
    bool has_select = (watch->wires->present | watch->wires->tied) & SSD13XX_CS_N;
    uint64_t bytes = other.foreign_clocks / clocks_per_byte(watch);
    finding *found = result_add_finding(
        res, RULE_SHARED_SELECT, has_select ? SSD13XX_ERROR : SSD13XX_WARNING, other.first_time,
        "%s low while %s is low, so %" PRIu64 " byte%s for another device reach%s the display too",
        has_select ? "CS# is still" : "CS# is not in the capture, and is taken as", name, bytes,
        bytes == 1 ? "" : "s", bytes == 1 ? "es" : "");
    found->count = other.overlaps;
    if (!spare->is_named_select)
        finding_add_detail(found, "%s is taken for a select, as it closely frames whole bytes of its own.",
                           name);
}

/* ---- Idle channels ---- */

static const struct {
    uint32_t pin;
    bool dark_level;
    const char *title, *outcome;
} darkening_pins[] = {
    {SSD13XX_CS_N, true, "CS#", "the chip is never selected, and takes none of this traffic"},
    {SSD13XX_RES_N, false, "RES#", "the chip is held in reset, and takes none of this traffic"},
    {SSD13XX_DC, true, "D/C#", "every byte is taken as data, and no command runs"},
};

static void report_idle(const spare_watch *watch, size_t row, unsigned index, bool is_likely,
                        const capture_info *file, result *res) {
    const char *name = file->channels[watch->wires->spares[index].channel].name;
    finding *found =
        result_add_finding(res, RULE_STUCK_PIN, is_likely ? SSD13XX_WARNING : SSD13XX_NOTE, 0,
                           "%s never moves: it is %s throughout, and no channel behaves like %s", name,
                           darkening_pins[row].dark_level ? "high" : "low", darkening_pins[row].title);
    finding_add_detail(found, "If it is %s, %s: the display stays dark.", darkening_pins[row].title,
                       darkening_pins[row].outcome);
    bool looks_like_level = strcmp(name, "0") == 0 || strcmp(name, "1") == 0;
    char *value = format_text("%s=%s%s", ssd13xx_pin_name(pin_index(darkening_pins[row].pin)),
                              looks_like_level ? "@" : "", name);
    char *word = shell_word(value);
    finding_add_detail(found, "It was left out of this check. To take it as %s, give --pin %s.",
                       darkening_pins[row].title, word);
    free(word);
    free(value);
}

/* An analyser's unused channels are idle too. So this is a warning only for a lone idle channel that no other
 * missing pin would explain, and nothing where several are alike. */
static void report_idle_channels(const spare_watch *watch, const capture_info *file, bool chip_answers,
                                 result *res) {
    const wiring *wires = watch->wires;
    uint32_t known = wires->present | (wires->tied & ~wires->observed) | (chip_answers ? SSD13XX_RES_N : 0);
    uint32_t missing = ssd13xx_bus_of(wires->bus)->pins & ~known;
    uint32_t idle = 0;
    for (unsigned i = 0; i < watch->count; i++)
        idle |= (uint32_t)(!wires->spares[i].is_named_select && !(watch->moved >> i & 1)) << i;
    for (size_t row = 0; row < COUNT_OF(darkening_pins) && watch->has_begun; row++) {
        bool is_high = darkening_pins[row].dark_level;
        uint32_t suspects = idle & (is_high ? watch->levels : ~watch->levels);
        uint32_t harmless = is_high ? SSD13XX_RES_N | SSD13XX_RD_N : SSD13XX_CS_N | SSD13XX_DC | SSD13XX_RW;
        if (!(missing & darkening_pins[row].pin) || __builtin_popcount(suspects) != 1)
            continue;
        report_idle(watch, row, pin_index(suspects), suspects == idle && !(missing & harmless), file, res);
        missing &= ~(is_high ? (uint32_t)SSD13XX_DC : 0);
    }
}

void spare_watch_report(const spare_watch *watch, const capture_info *file, bool chip_answers, result *res) {
    for (uint32_t rest = watch->selects; rest; rest &= rest - 1)
        report_select(watch, pin_index(rest), file, res);
    report_idle_channels(watch, file, chip_answers, res);
}
