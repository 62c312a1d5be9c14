/* Moves that set registers, and that give the scan time to show them. */
#include "source/random/moves.h"

enum { LEAST_MUX = 15, MOST_SCROLL_FRAMES = 300, PRECHARGE_A_OPCODE = 0x8A, PRECHARGE_C_OPCODE = 0x8C };

static bool is_lit(const draft *d) {
    return d->now.model.reg[SSD13XX_REG_DISPLAY_ON];
}

static void wait_frames(draft *d, unsigned count) {
    draft_add(d, (step){.kind = STEP_WAIT_FRAMES, .number = count});
}

/* SSD1331 table 10: the three come together. */
static void send_precharge_group(draft *d) {
    for (ssd13xx_reg reg = SSD13XX_REG_PRECHARGE_A; reg <= SSD13XX_REG_PRECHARGE_C; reg++) {
        composed made = compose_setting(d, reg, pick_edgy(d, 0, UINT8_MAX));
        send_composed(d, &made);
    }
}

void set_register(draft *d) {
    unsigned later = d->bind->field_required ? ACTION_BIT(LATER_SILICON) : 0;
    composed made =
        compose(d, ACTION_BIT(STORE) | ACTION_BIT(SET_SCROLL_AREA) | ACTION_BIT(SET_UP_SCROLL) | later);
    if (made.bytes[0] >= PRECHARGE_A_OPCODE && made.bytes[0] <= PRECHARGE_C_OPCODE)
        send_precharge_group(d);
    else
        send_composed(d, &made);
    require(d, !d->now.model.reg[SSD13XX_REG_LOCK]);
}

static bool drives_outputs(const draft *d, const ssd13xx_command *command) {
    for (size_t i = 0; command && i < command->field_count; i++) {
        ssd13xx_reg reg = command->fields[i].reg;
        if (reg != SSD13XX_NO_REG && ssd13xx_reg_drives_outputs(d->chip, reg))
            return true;
    }
    return false;
}

/* A register that shows in COM or SEG. Large dividers are kept rare, as they make frames long. */
void change_view(draft *d) {
    composed made = compose(d, ACTION_BIT(STORE));
    for (size_t i = 0; i < d->chip->command_count && !drives_outputs(d, made.command); i++)
        made = compose(d, ACTION_BIT(STORE));
    if (!one_in(d, 4))
        set_field(&made, "divider", pick(d, 0, 1));
    send_composed(d, &made);
    require(d, !d->now.model.reg[SSD13XX_REG_LOCK]);
}

void light_up(draft *d) {
    if (!one_in(d, 5))
        send_setting(d, SSD13XX_REG_MUX, pick(d, LEAST_MUX, LEAST_MUX + 4));
    if (d->now.model.reg[SSD13XX_REG_MASTER_CONFIG])
        send_setting(d, SSD13XX_REG_MASTER_CONFIG, 0);
    send_setting(d, SSD13XX_REG_DISPLAY_ON, 1);
}

/* A change shows from the next frame but one at the latest. What follows comes anywhere in a frame. */
void watch_frames(draft *d) {
    if (!is_lit(d))
        light_up(d);
    if (!require(d, d->bind->has_scan || d->bind->has_picture))
        return;
    wait_frames(d, one_in(d, 3) ? 1 : 2);
    if (!one_in(d, 4))
        draft_wait(d, 100);
}

/* ---- Scrolling ---- */

/* Notes 1 to 3 of A3h: the area lies within the MUX ratio, and the start line and the step within the area.
 */
static void fit_scroll_area(draft *d, composed *set_up) {
    unsigned rows = d->now.model.reg[SSD13XX_REG_MUX] + 1U;
    composed area = compose(d, ACTION_BIT(SET_SCROLL_AREA));
    if (!area.command) {
        if (rows < d->chip->rows)
            set_field(set_up, "rows", 0);
        return;
    }
    unsigned scrolled = pick_edgy(d, 1, rows);
    set_field(&area, "scrolled rows", scrolled);
    set_field(&area, "fixed rows", pick_edgy(d, 0, rows - scrolled));
    send_composed(d, &area);
    set_field(set_up, "rows", pick_edgy(d, 0, scrolled - 1));
    if (d->now.model.reg[SSD13XX_REG_START_LINE] >= scrolled)
        send_setting(d, SSD13XX_REG_START_LINE, pick_edgy(d, 0, scrolled - 1));
}

static unsigned frames_to_step(const draft *d) {
    ssd13xx probe = d->now.model;
    unsigned frames = 0;
    for (; probe.picture_version == d->now.model.picture_version && frames < MOST_SCROLL_FRAMES; frames++)
        ssd13xx_begin_frame(&probe, probe.now);
    return frames;
}

/* When a step comes, and that it moves RAM, are field behaviour. */
void scroll(draft *d) {
    composed set_up = compose(d, ACTION_BIT(SET_UP_SCROLL));
    if (!require(d, set_up.command && d->bind->has_scan && d->bind->field_required))
        return;
    if (!is_lit(d))
        light_up(d);
    if (field_of(&set_up, "rows"))
        fit_scroll_area(d, &set_up);
    if (field_of(&set_up, "row count"))
        set_field(&set_up, "row count", pick_edgy(d, 1, d->chip->rows - field_of(&set_up, "start row")));
    send_composed(d, &set_up);
    wait_frames(d, 1); /* so that 2Fh does not race a frame start */
    send_setting(d, SSD13XX_REG_SCROLL_ACTIVE, 1);
    if (!require(d, is_lit(d) && d->now.model.reg[SSD13XX_REG_SCROLL_ACTIVE]))
        return;
    d->may_lose_ram = true; /* the SSD0300 loses the columns that do not scroll */
    do {
        if (one_in(d, 3))
            change_view(d);
        wait_frames(d, frames_to_step(d));
    } while (one_in(d, 3));
    wait_frames(d, 1);
    draft_wait(d, 50);
    if (has_pin(d, SSD13XX_RES_N) && one_in(d, 6))
        reset_anywhere(d);
    else
        send_setting(d, SSD13XX_REG_SCROLL_ACTIVE, 0);
    require(d, !d->now.model.reg[SSD13XX_REG_SCROLL_ACTIVE]);
}

void scroll_content(draft *d) {
    composed made = compose(d, ACTION_BIT(SCROLL_CONTENT));
    if (one_in(d, 2)) {
        unsigned start = pick_near(d, d->now.column, 3, d->chip->columns - 2);
        set_field(&made, "start column", start);
        set_field(&made, "end column", pick_edgy(d, start + 1, d->chip->columns - 1));
    }
    send_composed(d, &made);
    draft_add(d, (step){.kind = STEP_WAIT_READY});
}
