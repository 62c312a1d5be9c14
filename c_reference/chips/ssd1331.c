/* The SSD1331, from its datasheet rev 1.0. */
#include "chips/tables.h"

enum { GREY_ENTRIES = 32, WIDEST_PULSE = 125 };

/* clang-format off */
#define RESET_LIMITS NS(TRES, 3000), NS(TREC, 2000)

static const ssd13xx_limit limits_6800[] = {
    NS(TCYCLE, 130), NS(PWCSL, 60), NS(PWCSH, 60), NS(TCYCLE_READ, 200), NS(PWCSL_READ, 100), NS(PWCSH_READ, 100),
    NS(TAS, 0), NS(TAH, 10), NS(TDSW, 40), NS(TDHW, 10), NS(TACC, 140), NS(TOH, 70), NS(TR, 15), NS(TF, 15),
    RESET_LIMITS,
};
static const ssd13xx_limit limits_8080[] = {
    NS(TCYCLE, 130), NS(TAS, 10), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 10), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 140),
    NS(TPWLR, 150), NS(TPWLW, 60), NS(TPWHR, 60), NS(TPWHW, 60), NS(TR, 15), NS(TF, 15),
    NS(TCS, 0), NS(TCSH, 0), NS(TCSF, 20), RESET_LIMITS,
};
static const ssd13xx_limit limits_spi4[] = {
    NS(TCYCLE, 150), NS(TAS, 40), NS(TAH, 40), NS(TCSS, 75), NS(TCSH, 60), NS(TDSW, 40), NS(TDHW, 40),
    NS(TCLKL, 75), NS(TCLKH, 75), NS(TR, 15), NS(TF, 15), RESET_LIMITS,
};

#define POINT(name, byte) OPERAND(name " column", byte, 6, 0, 0, 95), OPERAND(name " row", (byte) + 1, 5, 0, 0, 63)
#define CORNERS POINT("start", 1), POINT("end", 3)
#define COLOUR(name, byte) \
    OPERAND(name " C", byte, 5, 1, 0, 31), OPERAND(name " B", (byte) + 1, 5, 0, 0, 63), OPERAND(name " A", (byte) + 2, 5, 1, 0, 31)
#define GS(level) RANGED("GS" #level, ((level) + 1) / 2, 6, 0, 1, WIDEST_PULSE, GREY + (level) / 2, 2 * (level) - 1)

/* Table 10. */
static const ssd13xx_command commands[] = {
    COMMAND(0x15, 0x15, 2, "Set Column Address", "9.1.1", SET_COLUMN_WINDOW,
            RANGED("start", 1, 6, 0, 0, 95, COLUMN_START, 0), RANGED("end", 2, 6, 0, 0, 95, COLUMN_END, 95)),
    COMMAND(0x21, 0x21, 7, "Draw Line", "9.2.1", DRAW_LINE, CORNERS, COLOUR("colour", 5)),
    COMMAND(0x22, 0x22, 10, "Draw Rectangle", "9.2.2", DRAW_RECTANGLE, CORNERS, COLOUR("outline", 5), COLOUR("fill", 8)),
    COMMAND(0x23, 0x23, 6, "Copy", "9.2.3", COPY, CORNERS, POINT("new", 5)),
    COMMAND(0x24, 0x24, 4, "Dim Window", "9.2.4", DIM, CORNERS),
    COMMAND(0x25, 0x25, 4, "Clear Window", "9.2.5", CLEAR, CORNERS),
    COMMAND(0x26, 0x26, 1, "Fill Enable/Disable", "9.2.6", STORE,
            STORED("reverse copy", 1, 4, 4, REVERSE_COPY, 0), FIXED(1, 3, 1, 0), STORED("fill", 1, 0, 0, FILL, 0)),
    COMMAND(0x27, 0x27, 5, "Scrolling Setup", "9.2.7", SET_UP_SCROLL,
            OPERAND("columns", 1, 6, 0, 0, 95), OPERAND("start row", 2, 5, 0, 0, 63), OPERAND("row count", 3, 6, 0, 0, 64),
            OPERAND("rows", 4, 5, 0, 0, 63), OPERAND("interval code", 5, 1, 0, 0, 3)),
    SCROLL_SWITCH("9.2.8, 9.2.9"),
    COMMAND(0x75, 0x75, 2, "Set Row Address", "9.1.2", SET_PAGE_WINDOW,
            STORED("start", 1, 5, 0, PAGE_START, 0), STORED("end", 2, 5, 0, PAGE_END, 63)),
    COMMAND(0x81, 0x81, 1, "Set Contrast for Colour A", "9.1.3", STORE, STORED("contrast", 1, 7, 0, CONTRAST, 0x80)),
    COMMAND(0x82, 0x82, 1, "Set Contrast for Colour B", "9.1.3", STORE, STORED("contrast", 1, 7, 0, CONTRAST_B, 0x80)),
    COMMAND(0x83, 0x83, 1, "Set Contrast for Colour C", "9.1.3", STORE, STORED("contrast", 1, 7, 0, CONTRAST_C, 0x80)),
    COMMAND(0x87, 0x87, 1, "Master Current Control", "9.1.4", STORE,
            FIXED(1, 7, 4, 0), STORED("current", 1, 3, 0, MASTER_CURRENT, 15)),
    COMMAND(0x8A, 0x8A, 1, "Set Second Pre-charge Speed for A", "9.1.5", STORE, STORED("speed", 1, 7, 0, PRECHARGE_A, 0x80)),
    COMMAND(0x8B, 0x8B, 1, "Set Second Pre-charge Speed for B", "9.1.5", STORE, STORED("speed", 1, 7, 0, PRECHARGE_B, 0x80)),
    COMMAND(0x8C, 0x8C, 1, "Set Second Pre-charge Speed for C", "9.1.5", STORE, STORED("speed", 1, 7, 0, PRECHARGE_C, 0x80)),
    COMMAND(0xA0, 0xA0, 1, "Set Re-map and Data Format", "9.1.6", STORE,
            RANGED("format", 1, 7, 6, 0, 2, PIXEL_FORMAT, 1), STORED("odd/even split", 1, 5, 5, COM_ALTERNATE, 0),
            STORED("reverse scan", 1, 4, 4, COM_REVERSE, 0), STORED("left/right swap", 1, 3, 3, COM_SWAP, 0),
            STORED("reverse colours", 1, 2, 2, COLOUR_REVERSE, 0), STORED("column remap", 1, 1, 1, SEGMENT_REMAP, 0),
            STORED("vertical", 1, 0, 0, ADDRESS_MODE, SSD13XX_HORIZONTAL)),
    COMMAND(0xA1, 0xA1, 1, "Set Display Start Line", "9.1.7", STORE, FIXED(1, 7, 6, 0), STORED("line", 1, 5, 0, START_LINE, 0)),
    COMMAND(0xA2, 0xA2, 1, "Set Display Offset", "9.1.8", STORE, FIXED(1, 7, 6, 0), STORED("offset", 1, 5, 0, OFFSET, 0)),
    COMMAND(0xA4, 0xA7, 0, "Set Display Mode", "9.1.9", STORE, STORED("mode", 0, 1, 0, DISPLAY_MODE, 0)),
    COMMAND(0xA8, 0xA8, 1, "Set Multiplex Ratio", "9.1.10", STORE,
            FIXED(1, 7, 6, 0), RANGED("last row", 1, 5, 0, 15, 63, MUX, 63)),
    COMMAND(0xAB, 0xAB, 5, "Dim Mode Setting", "9.1.11", STORE,
            FIXED(1, 7, 0, 0), NOT_RESET("contrast A", 2, 7, 0, DIM_CONTRAST_A), NOT_RESET("contrast B", 3, 7, 0, DIM_CONTRAST_B),
            NOT_RESET("contrast C", 4, 7, 0, DIM_CONTRAST_C), NOT_RESET("pre-charge", 5, 4, 0, DIM_PRECHARGE)),
    COMMAND(0xAC, 0xAC, 0, "Display ON in Dim Mode", "9.1.13", STORE, IMPLIED(DIM, 1), IMPLIED(DISPLAY_ON, 1)),
    COMMAND(0xAD, 0xAD, 1, "Set Master Configuration", "9.1.12", STORE,
            FIXED(1, 7, 1, 0x47), STORED("reserved supply", 1, 0, 0, MASTER_CONFIG, 1)),
    COMMAND(0xAE, 0xAF, 0, "Set Display ON/OFF", "9.1.13", STORE, IMPLIED(DIM, 0), STORED("on", 0, 0, 0, DISPLAY_ON, 0)),
    COMMAND(0xB0, 0xB0, 1, "Power Save Mode", "9.1.14", STORE, EITHER("mode", 1, 7, 0, 0x0B, 0x1A, POWER_SAVE, 0x1A)),
    COMMAND(0xB1, 0xB1, 1, "Phase 1 and 2 Period Adjustment", "9.1.15", STORE,
            RANGED("phase 1", 1, 3, 0, 1, 15, PHASE1, 4), RANGED("phase 2", 1, 7, 4, 1, 15, PHASE2, 7)),
    COMMAND(0xB3, 0xB3, 1, "Set Display Clock", "9.1.16", STORE,
            STORED("oscillator", 1, 7, 4, OSCILLATOR, 13), STORED("divider", 1, 3, 0, DIVIDE, 0)),
    COMMAND(0xB8, 0xB8, GREY_ENTRIES, "Set Grey Scale Table", "9.1.17", STORE,
            GS(1), GS(3), GS(5), GS(7), GS(9), GS(11), GS(13), GS(15), GS(17), GS(19), GS(21), GS(23), GS(25), GS(27),
            GS(29), GS(31), GS(33), GS(35), GS(37), GS(39), GS(41), GS(43), GS(45), GS(47), GS(49), GS(51), GS(53),
            GS(55), GS(57), GS(59), GS(61), GS(63)),
    BARE_COMMAND(0xB9, 0xB9, 0, "Enable Linear Grey Scale Table", "9.1.18", STORE),
    COMMAND(0xBB, 0xBB, 1, "Set Pre-charge Level", "9.1.19", STORE,
            FIXED(1, 7, 6, 0), STORED("level", 1, 5, 1, PRECHARGE_LEVEL, 31), FIXED(1, 0, 0, 0)),
    BARE_COMMAND(0xBC, 0xBD, 0, "NOP", "9.1.21", STORE),
    COMMAND(0xBE, 0xBE, 1, "Set VCOMH", "9.1.20", STORE,
            FIXED(1, 7, 6, 0), STORED("level", 1, 5, 1, VCOMH, 31), FIXED(1, 0, 0, 0)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "9.1.21", STORE),
    COMMAND_LOCK("9.1.22"),
};
/* clang-format on */

static const ssd13xx_power power = {
    .ratings = "table 16",
    .most_vdd = 4000,
    .most_vcc = 19000,
    .input_over_vdd = 300,
    .sequence = "figures 19 and 20",
    .reset_hold = 3 * SSD13XX_US,
    .reset_to_vcc = 3 * SSD13XX_US,
    .usual_vcc_off_to_vdd_off = 100 * SSD13XX_MS,
    .allows_no_off_wait = true,
};

static const ssd13xx_panel panels[] = {{"96x64", 96, 64, 0, true}};

static void read_scroll_setup(const uint8_t *bytes, ssd13xx_scroll_state *scroll) {
    static const unsigned intervals[4] = {6, 10, 100, 200};
    unsigned row_count = bytes[3] & 127U;
    if (row_count > 0) {
        scroll->columns = -(bytes[1] & 127); /* the examples of 9.2.7 go left */
        scroll->window.page_start = bytes[2] & 63U;
        scroll->window.page_end = scroll->window.page_start + row_count - 1;
    }
    scroll->rows = bytes[4] & 63U;
    scroll->interval = intervals[bytes[5] & 3];
}

/* The first entry carries the trust of the whole table. */
static void check_grey_table(ssd13xx *model) {
    const uint8_t *widths = &model->reg[SSD13XX_REG_GREY];
    ssd13xx_trust trust = model->reg_trust[SSD13XX_REG_GREY];
    for (unsigned i = 1; i < GREY_ENTRIES && trust != SSD13XX_UNKNOWN; i++) {
        trust = weaker(trust, model->reg_trust[SSD13XX_REG_GREY + i]);
        if (widths[i] <= widths[i - 1] + 1) {
            ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                           "B8h: GS%u is %u, but must be over GS%u + 1, which is %u (section 9.1.17)",
                           2 * i + 1, widths[i], 2 * i - 1, widths[i - 1] + 1);
            trust = SSD13XX_UNKNOWN;
        }
    }
    ssd13xx_set_reg(model, SSD13XX_REG_GREY, widths[0], trust);
}

/* Table 10, note 2 of 8Ah: the three come together, and may take effect only with the last. */
static void check_precharge_group(ssd13xx *model, uint8_t opcode, uint8_t before) {
    bool was_open = before == 0x8A || before == 0x8B;
    bool continues = opcode == 0x8B || opcode == 0x8C;
    if (was_open ? opcode != before + 1 : continues) {
        ssd13xx_report(model, SSD13XX_RULE_PRECHARGE_GROUP,
                       "%02Xh follows %02Xh, but 8Ah, 8Bh and 8Ch must come together", opcode, before);
        model->private_state.precharge_broken = true;
    }
    if (opcode == 0x8A) {
        model->private_state.precharge_broken = false;
        model->private_state.precharge_set = true;
    }
    for (unsigned i = 0; i < 3 && (was_open || continues || opcode == 0x8A); i++) {
        bool is_whole = opcode == 0x8C && !model->private_state.precharge_broken;
        model->reg_trust[SSD13XX_REG_PRECHARGE_A + i] =
            is_whole ? model->private_state.ceiling : SSD13XX_UNKNOWN;
    }
}

/* Note 1 of 8Ah: a speed defaults to "the contrast", which may mean its reset value or its present one. */
static void follow_contrast(ssd13xx *model, unsigned colour) {
    ssd13xx_reg speed = SSD13XX_REG_PRECHARGE_A + colour;
    if (!model->private_state.precharge_set &&
        model->reg[speed] != model->reg[SSD13XX_REG_CONTRAST + colour]) {
        doubt(model, speed, SSD13XX_UNKNOWN);
    }
}

static void check_command(ssd13xx *model) {
    uint8_t opcode = model->private_state.decoder.bytes[0];
    check_precharge_group(model, opcode, model->private_state.last_opcode);
    if (opcode >= 0x81 && opcode <= 0x83) {
        follow_contrast(model, opcode - 0x81U);
    } else if (opcode == 0xB8) {
        check_grey_table(model);
    } else if (opcode == 0xB9) {
        for (unsigned i = 0; i < GREY_ENTRIES; i++) {
            ssd13xx_set_reg(model, SSD13XX_REG_GREY + i, 4 * i + 1, SSD13XX_STATED);
        }
    } else if ((opcode == 0xAC || opcode == 0xAF) && model->reg[SSD13XX_REG_MASTER_CONFIG]) {
        ssd13xx_report(
            model, SSD13XX_RULE_MASTER_CONFIG,
            "the display is turned on, but ADh has not selected the external VCC supply (section 9.1.12)");
    }
}

static const ssd13xx_traits traits = {
    .oscillator_reset = 13,
    .oscillator_reset_trust = SSD13XX_STATED,
    .drive_clocks = ssd13xx_grey_drive_clocks,
    .segments = ssd13xx_grey_segments,
    .pixels = ssd13xx_colour_pixels,
    .read_scroll_setup = read_scroll_setup,
    .check_command = check_command,
};

const ssd13xx_chip ssd13xx_chip_ssd1331 = {
    .name = "ssd1331",
    .title = "SSD1331",
    .columns = 96,
    .rows = 64,
    .pages = 64,
    .segments = 288,
    .colour = true,
    .has_form2 = true,
    .e_high_is_pwcsh = true,
    .oscillator_hz = 860000,
    .oscillator_min_hz = 774000,
    .oscillator_max_hz = 980000, /* rev 1.2 has 800 to 980 kHz, and rev 1.0 has 774 to 946 */
    .wake_time = 100 * SSD13XX_MS,
    .ac = {[SSD13XX_6800] = AC_TABLE("table 19", limits_6800),
           [SSD13XX_8080] = AC_TABLE("table 20", limits_8080),
           [SSD13XX_SPI4] = AC_TABLE("table 21", limits_spi4)},
    .addressing_section = "9.1.6",
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .power = &power,
    .panels = panels,
    .panel_count = COUNT_OF(panels),
    .default_panel = panels,
    .traits = &traits,
    .command_set = SSD13XX_COLOUR_COMMANDS,
    .cell_bits = 16,
    .pixel_bits = 16,
    .rows_per_page = 1,
    .page_word = "row",
    .cell_word = "pixel",
    .upright_is_remapped = true,
    .upright = "A0 72",
    .upside_down = "A0 60",
    .has_addressing_modes = true,
};
