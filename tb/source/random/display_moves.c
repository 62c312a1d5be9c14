/* Moves that set registers, and that give the scan time to show them. */
#include "source/random/moves.h"

enum { LEAST_MUX = 15, MOST_SCROLL_FRAMES = 300 };

static bool is_lit(const program_builder *b) {
    return b->now.model.reg[SSD13XX_REG_DISPLAY_ON];
}

static void wait_frames(program_builder *b, unsigned count) {
    builder_add(b, (step){.kind = STEP_WAIT_FRAMES, .number = count});
}

static bool is_in_precharge_group(const ssd13xx_command *command) {
    for (ssd13xx_reg reg = SSD13XX_REG_PRECHARGE_A; command && reg <= SSD13XX_REG_PRECHARGE_C; reg++) {
        if (ssd13xx_find_field(command, reg))
            return true;
    }
    return false;
}

/* SSD1331 table 10: the three come together. */
static void send_precharge_group(program_builder *b) {
    for (ssd13xx_reg reg = SSD13XX_REG_PRECHARGE_A; reg <= SSD13XX_REG_PRECHARGE_C; reg++) {
        composed made = compose_setting(b, reg, pick_with_ends(b, 0, UINT8_MAX));
        send_composed(b, &made);
    }
}

void set_register(program_builder *b) {
    unsigned later = b->bind->field_required ? ACTION_BIT(LATER_SILICON) : 0;
    composed made =
        compose(b, ACTION_BIT(STORE) | ACTION_BIT(SET_SCROLL_AREA) | ACTION_BIT(SET_UP_SCROLL) | later);
    if (is_in_precharge_group(made.command))
        send_precharge_group(b);
    else
        send_composed(b, &made);
    require(b, !b->now.model.reg[SSD13XX_REG_LOCK]);
}

static bool drives_outputs(const program_builder *b, const ssd13xx_command *command) {
    for (size_t i = 0; command && i < command->field_count; i++) {
        ssd13xx_reg reg = command->fields[i].reg;
        if (reg != SSD13XX_NO_REG && ssd13xx_reg_drives_outputs(b->chip, reg))
            return true;
    }
    return false;
}

/* A register that shows in COM or SEG. Large dividers are kept rare, as they make frames long. */
void change_view(program_builder *b) {
    composed made = compose(b, ACTION_BIT(STORE));
    for (size_t i = 0; i < b->chip->command_count && !drives_outputs(b, made.command); i++)
        made = compose(b, ACTION_BIT(STORE));
    if (!one_in(b, 4))
        set_field(&made, "divider", pick(b, 0, 1));
    send_composed(b, &made);
    require(b, !b->now.model.reg[SSD13XX_REG_LOCK]);
}

void turn_display_on(program_builder *b) {
    if (!one_in(b, 5))
        send_setting(b, SSD13XX_REG_MUX, pick(b, LEAST_MUX, LEAST_MUX + 4));
    if (b->now.model.reg[SSD13XX_REG_MASTER_CONFIG])
        send_setting(b, SSD13XX_REG_MASTER_CONFIG, 0);
    send_setting(b, SSD13XX_REG_DISPLAY_ON, 1);
}

/* A change shows from the next frame but one at the latest. What follows comes anywhere in a frame. */
void watch_frames(program_builder *b) {
    if (!is_lit(b))
        turn_display_on(b);
    if (!require(b, b->bind->has_scan || b->bind->has_picture))
        return;
    wait_frames(b, one_in(b, 3) ? 1 : 2);
    if (!one_in(b, 4))
        builder_wait(b, 100);
}

/* ---- Scrolling ---- */

/* Notes 1 to 3 of A3h: the area lies within the MUX ratio, and the start line and the step within the area.
 */
static void fit_scroll_area(program_builder *b, composed *set_up) {
    unsigned rows = b->now.model.reg[SSD13XX_REG_MUX] + 1U;
    composed area = compose(b, ACTION_BIT(SET_SCROLL_AREA));
    if (!area.command) {
        if (rows < b->chip->rows)
            set_field(set_up, "rows", 0);
        return;
    }
    unsigned scrolled = pick_with_ends(b, 1, rows);
    set_field(&area, "scrolled rows", scrolled);
    set_field(&area, "fixed rows", pick_with_ends(b, 0, rows - scrolled));
    send_composed(b, &area);
    set_field(set_up, "rows", pick_with_ends(b, 0, scrolled - 1));
    if (b->now.model.reg[SSD13XX_REG_START_LINE] >= scrolled)
        send_setting(b, SSD13XX_REG_START_LINE, pick_with_ends(b, 0, scrolled - 1));
}

static unsigned frames_to_step(const program_builder *b) {
    ssd13xx probe = b->now.model;
    unsigned frames = 0;
    for (; probe.picture_version == b->now.model.picture_version && frames < MOST_SCROLL_FRAMES; frames++)
        ssd13xx_begin_frame(&probe, probe.now);
    return frames;
}

/* When a step comes, and that it moves RAM, are field behaviour. */
void scroll(program_builder *b) {
    composed set_up = compose(b, ACTION_BIT(SET_UP_SCROLL));
    if (!require(b, set_up.command && b->bind->has_scan && b->bind->field_required))
        return;
    if (!is_lit(b))
        turn_display_on(b);
    if (field_of(&set_up, "rows"))
        fit_scroll_area(b, &set_up);
    if (field_of(&set_up, "row count"))
        set_field(&set_up, "row count", pick_with_ends(b, 1, b->chip->rows - field_of(&set_up, "start row")));
    send_composed(b, &set_up);
    wait_frames(b, 1); /* so that 2Fh does not race a frame start */
    send_setting(b, SSD13XX_REG_SCROLL_ACTIVE, 1);
    if (!require(b, is_lit(b) && b->now.model.reg[SSD13XX_REG_SCROLL_ACTIVE]))
        return;
    b->may_lose_ram = true; /* the SSD0300 loses the columns that do not scroll */
    do {
        if (one_in(b, 3))
            change_view(b);
        wait_frames(b, frames_to_step(b));
    } while (one_in(b, 3));
    wait_frames(b, 1);
    builder_wait(b, 50);
    if (has_pin(b, SSD13XX_RES_N) && one_in(b, 6))
        reset_anywhere(b);
    else
        send_setting(b, SSD13XX_REG_SCROLL_ACTIVE, 0);
    require(b, !b->now.model.reg[SSD13XX_REG_SCROLL_ACTIVE]);
}

void scroll_content(program_builder *b) {
    composed made = compose(b, ACTION_BIT(SCROLL_CONTENT));
    if (one_in(b, 2)) {
        unsigned start = pick_near(b, b->now.column, 3, b->chip->columns - 2);
        set_field(&made, "start column", start);
        set_field(&made, "end column", pick_with_ends(b, start + 1, b->chip->columns - 1));
    }
    send_composed(b, &made);
    builder_add(b, (step){.kind = STEP_WAIT_READY});
}
