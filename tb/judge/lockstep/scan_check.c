#include "judge/lockstep/scan_check.h"

#include <inttypes.h>

#include "base/units.h"

static ssd13xx_time latency_time(const testbench *b) {
    return b->cycle_period * (b->bind->latency + 4) + (b->acknowledging ? (b->now - b->word_start) / 4 : 0);
}

/* The longest that a frame of every row can take with the settings as they are. */
static ssd13xx_time full_frame_time(const testbench *b) {
    ssd13xx_frame frame = ssd13xx_frame_of(b->model);
    ssd13xx_time time = frame.frame_period / frame.rows * b->bind->chip->rows;
    return b->model->config.cl_period > 0 ? time : 2 * time;
}

static void turn_off(scan_check *check, const testbench *b) {
    if (check->state != SCAN_OFF)
        check->dark_from = b->now + latency_time(b) + check->slowest_frame;
    check->state = SCAN_OFF;
    check->dark_until = INT64_MAX;
    check->deadline = check->dark_from;
}

void scan_check_start(scan_check *check, const testbench *b, const freshness *fresh) {
    *check = (scan_check){.fresh = fresh, .dark_from = b->now + latency_time(b), .switched = SSD13XX_NEVER};
    turn_off(check, b);
}

static void seek(scan_check *check, const testbench *b) {
    ssd13xx_time frame_time = full_frame_time(b);
    if (frame_time > check->slowest_frame)
        check->slowest_frame = frame_time;
    check->state = SCAN_SEEKING;
    check->row_starts[0] = check->row_starts[1] = check->row_starts[2] = SSD13XX_NEVER;
    check->deadline =
        (check->awake_by > b->now ? check->awake_by : b->now) + latency_time(b) + 3 * check->slowest_frame;
}

static void turn_on(scan_check *check, const testbench *b) {
    bool is_declared = b->bind->wake >= 0;
    check->dark_until = b->now + (is_declared ? b->bind->wake - b->bind->wake / 20 : 0);
    check->awake_by =
        b->now + (is_declared ? b->bind->wake + b->bind->wake / 20 : b->bind->chip->wake_time) + 1;
    seek(check, b);
    if (is_declared)
        check->deadline = check->awake_by + latency_time(b) + check->slowest_frame / 8;
}

static void doubt_row(scan_check *check) {
    memset(check->care, 0, sizeof check->care);
}

static void doubt_cell(scan_check *check, const testbench *b, unsigned cell) {
    const ssd13xx_chip *chip = b->bind->chip;
    if (cell / chip->columns != check->row.cell[0] / chip->columns)
        return;
    for (unsigned segment = 0; segment < chip->segments; segment++) {
        if (check->row.cell[segment] == cell)
            check->care[segment / 64] &= ~(UINT64_C(1) << segment % 64);
    }
}

static void register_changed(scan_check *check, const testbench *b, ssd13xx_reg reg) {
    bool is_on = b->model->reg[SSD13XX_REG_DISPLAY_ON];
    register_effect effect = effect_of(b, reg);
    if (reg == SSD13XX_REG_DISPLAY_ON) {
        check->switched = b->now + latency_time(b);
        (is_on ? turn_on : turn_off)(check, b);
    } else if (is_on && effect == SHOWS_NEXT_FRAME) {
        seek(check, b);
    } else if (effect == SHOWS_AT_ONCE) {
        doubt_row(check);
        check->checks_com = false;
    }
}

void scan_check_event(scan_check *check, testbench *b, const ssd13xx_event *event) {
    if (oscillator_is_checked(b))
        oscillator_check_event(&check->oscillator, event);
    switch (event->kind) {
    case SSD13XX_ON_RESET:
        turn_off(check, b);
        check->was_scrolling = false;
        break;
    case SSD13XX_ON_REGISTER:
        register_changed(check, b, (ssd13xx_reg)event->value);
        break;
    case SSD13XX_ON_CELL:
        if (check->state == SCAN_LOCKED)
            doubt_cell(check, b, event->cell);
        break;
    case SSD13XX_ON_REDRAW:
    case SSD13XX_ON_FINDING: /* it may have made RAM unknown */
        doubt_row(check);
        break;
    case SSD13XX_ON_COMMAND:
        if (event->command && event->command->action == SSD13XX_DO_SWITCH_SCROLL) {
            bool is_scrolling = b->model->reg[SSD13XX_REG_SCROLL_ACTIVE];
            check->stopped_scroll = check->was_scrolling && !is_scrolling;
            check->switched =
                check->was_scrolling || is_scrolling ? b->now + latency_time(b) : check->switched;
            check->was_scrolling = is_scrolling;
        }
        break;
    default:
        break;
    }
}

static finding *report(const scan_check *check, testbench *b, ssd13xx_trust trust, rule_id rule,
                       const char *complaint) {
    finding *found = testbench_diverge(b, trust, rule, "%s", complaint);
    if (check->state == SCAN_LOCKED)
        finding_add_detail(found, "in display clock %u of row %u, which shows RAM row %u on COM%u",
                           check->clock, check->row_index, check->row.ram_row, check->row.com);
    testbench_blame_command(b, found);
    return found;
}

static phrase com_phrase(uint64_t com) {
    phrase words = {"no COM pin"};
    if (com & (com - 1))
        snprintf(words.text, sizeof words.text, "several COM pins (%016" PRIX64 ")", com);
    else if (com)
        snprintf(words.text, sizeof words.text, "COM%d", __builtin_ctzll(com));
    return words;
}

static void compare_pins(scan_check *check, testbench *b) {
    char complaint[300];
    ssd13xx_trust trust = check->frame.trust;
    ssd13xx_trust com_trust = check->row.com_trust < trust ? check->row.com_trust : trust;
    if (check->checks_com && com_trust >= b->threshold && check->held.com != UINT64_C(1) << check->row.com) {
        snprintf(complaint, sizeof complaint, "the design selects %s, expected COM%u",
                 com_phrase(check->held.com).text, check->row.com);
        report(check, b, com_trust, RULE_COM, complaint);
    }
    /* The width of FR is not specified: it must rise with the first row and fall with it at the latest. */
    if (trust >= b->threshold && (check->row_index == 0 ? check->clock == 0 && !check->fr : check->fr))
        report(check, b, trust, RULE_FR,
               check->fr ? "FR is high outside the first row" : "FR is low where a frame starts");
    for (unsigned word = 0; word < SSD13XX_SEG_WORDS; word++) {
        uint64_t wrong = (check->held.seg[word] ^ check->expected[word]) & check->care[word];
        for (; wrong; wrong &= wrong - 1) {
            unsigned segment = word * 64 + (unsigned)__builtin_ctzll(wrong);
            bool is_on = check->held.seg[word] >> segment % 64 & 1;
            ssd13xx_trust seg_trust = check->row.trust[segment] < trust ? check->row.trust[segment] : trust;
            if (seg_trust < b->threshold)
                continue;
            snprintf(complaint, sizeof complaint,
                     "SEG%u is %s, expected %s (a pulse of %u display clocks after %u)", segment,
                     is_on ? "on" : "off", is_on ? "off" : "on", check->row.width[segment],
                     check->frame.drive_start);
            report(check, b, seg_trust, RULE_SEG, complaint);
        }
    }
}

static void check_row_time(const scan_check *check, testbench *b, ssd13xx_time taken) {
    int64_t clocks = (int64_t)check->frame.row_clocks * check->frame.divide;
    ssd13xx_time typical = clocks * check->frame.oscillator_period;
    ssd13xx_time least = clocks * check->frame.least_period;
    ssd13xx_time most = check->frame.most_period ? clocks * check->frame.most_period : taken;
    ssd13xx_time jitter = 2 * b->cycle_period + clocks;
    if (check->frame.trust >= b->threshold && (taken < least - jitter || taken > most + jitter)) {
        char complaint[200];
        snprintf(complaint, sizeof complaint, "a row took %s, expected %s: %u display clocks, divided by %u",
                 time_text(taken).text, time_text(typical).text, check->frame.row_clocks,
                 check->frame.divide);
        report(check, b, check->frame.trust, RULE_DCLK, complaint);
    }
}

static void begin_row(scan_check *check, testbench *b, unsigned index) {
    if (check->state == SCAN_LOCKED)
        check_row_time(check, b, b->now - check->row_starts[0]);
    check->state = SCAN_LOCKED;
    check->row_starts[2] = check->row_starts[1];
    check->row_starts[1] = check->row_starts[0];
    check->row_starts[0] = b->now;
    check->row_index = index;
    check->clock = 0;
    check->deadline = b->now + check->slowest_frame;

    ssd13xx_time horizon = scan_check_horizon(check);
    ssd13xx_row_of(b->model, index, &check->row);
    check->checks_com = check->fresh->view < horizon;
    memset(check->expected, 0, sizeof check->expected);
    memset(check->first_to_end, 0, sizeof check->first_to_end);
    doubt_row(check);
    for (unsigned segment = 0; segment < b->bind->chip->segments; segment++) {
        bool is_settled = check->checks_com && check->fresh->cell[check->row.cell[segment]] < horizon;
        check->care[segment / 64] |= (uint64_t)(is_settled && check->row.trust[segment] >= b->threshold)
                                     << segment % 64;
        check->next_to_end[segment] = check->first_to_end[check->row.width[segment]];
        check->first_to_end[check->row.width[segment]] = (uint16_t)(segment + 1);
    }
}

static void drive_segments(scan_check *check) {
    if (check->clock < check->frame.drive_start)
        return;
    unsigned driven = check->clock - check->frame.drive_start;
    if (driven == 0)
        memset(check->expected, 0xFF, sizeof check->expected);
    for (unsigned entry = check->first_to_end[driven % 256]; entry; entry = check->next_to_end[entry - 1])
        check->expected[(entry - 1) / 64] &= ~(UINT64_C(1) << (entry - 1) % 64);
}

/* Scrolling counts frames, so a frame that starts just as it is switched may or may not count. */
static void announce_frame(scan_check *check, testbench *b) {
    const ssd13xx_chip *chip = b->bind->chip;
    bool is_race = b->now <= check->switched;
    if (is_race && check->stopped_scroll) {
        ssd13xx_forget(b->model, (ssd13xx_window){0, chip->columns - 1, 0, chip->pages - 1});
        b->outcome->lost_track = true;
    }
    if (check->was_scrolling && (is_race || ssd13xx_frame_of(b->model).trust == SSD13XX_UNKNOWN)) {
        ssd13xx_lose_frames(b->model);
        b->outcome->lost_track = true;
    }
    ssd13xx_begin_frame(b->model, b->now);
}

/* Locks on at a frame start for which the design cannot have read ahead with older settings. */
static void try_to_lock(scan_check *check, testbench *b) {
    ssd13xx_time horizon = b->now - (ROWS_AHEAD + 1) * check->slowest_frame / b->bind->chip->rows;
    if (check->held.com == 0 && b->now < check->awake_by)
        return;
    /* A design that has declared its delay has read nothing before it was over. */
    if (check->awake_by != 0 && b->bind->wake >= 0 && check->dark_until > horizon)
        horizon = check->dark_until;
    check->awake_by = 0;
    check->frame = ssd13xx_frame_of(b->model);
    if (check->frame.trust < b->threshold || check->fresh->view >= horizon) {
        seek(check, b);
        return;
    }
    check->slowest_frame = full_frame_time(b);
    check->row_starts[0] = check->row_starts[1] = horizon;
    begin_row(check, b, 0);
}

static void read_pins(scan_check *check, const testbench *b) {
    memcpy(check->held.seg, b->ports.seg, sizeof check->held.seg);
    check->held.com = *b->ports.com;
}

static void check_dark(scan_check *check, testbench *b) {
    static const panel_pins dark;
    if (scan_check_is_dark(check, b) && memcmp(&check->held, &dark, sizeof dark) != 0 &&
        b->model->reg_trust[SSD13XX_REG_DISPLAY_ON] >= b->threshold)
        report(check, b, b->model->reg_trust[SSD13XX_REG_DISPLAY_ON], check->held.com ? RULE_COM : RULE_SEG,
               check->state == SCAN_OFF
                   ? "the design drives the panel while the display is off"
                   : "the design drives the panel sooner after AFh than its binding says (wake)");
}

void scan_check_display_clock(scan_check *check, testbench *b, bool fr) {
    bool frame_starts = fr && !check->fr;
    check->fr = fr;
    read_pins(check, b);
    if (oscillator_is_checked(b))
        oscillator_check_display_clock(&check->oscillator, b);
    if (frame_starts)
        announce_frame(check, b);
    if (check->state == SCAN_LOCKED) {
        if (++check->clock == check->frame.row_clocks)
            begin_row(check, b, (check->row_index + 1) % check->frame.rows);
    } else {
        scan_check_between(check, b);
        if (check->state == SCAN_SEEKING && frame_starts)
            try_to_lock(check, b);
    }
    if (check->state == SCAN_LOCKED) {
        drive_segments(check);
        compare_pins(check, b);
        testbench_count(b, COMPARED_DISPLAY_CLOCKS);
    }
}

void scan_check_between(scan_check *check, testbench *b) {
    read_pins(check, b);
    check_dark(check, b);
    if (check->state == SCAN_LOCKED) {
        check->fr = (*b->ports.status & STATUS_FR) != 0;
        compare_pins(check, b);
    } else if (!(*b->ports.status & STATUS_FR)) {
        check->fr = false;
    }
    if (b->now <= check->deadline)
        return;
    check->deadline = INT64_MAX;
    ssd13xx_trust trust = ssd13xx_frame_of(b->model).trust;
    if (b->model->reg_trust[SSD13XX_REG_DISPLAY_ON] < trust)
        trust = b->model->reg_trust[SSD13XX_REG_DISPLAY_ON];
    if (check->state == SCAN_OFF)
        return;
    if (trust >= b->threshold)
        report(check, b, trust, check->state == SCAN_LOCKED ? RULE_DCLK : RULE_FR,
               check->state == SCAN_LOCKED ? "the display clock has stopped"
                                           : "the display is on, but no frame starts");
    check->state = SCAN_SEEKING;
}
