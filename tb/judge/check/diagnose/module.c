/* Dark or misdrawn panels: settings that do not suit the module's supply, wiring or mounting. */
#include <string.h>

#include "judge/check/diagnose/state.h"

static ssd13xx_severity milder(ssd13xx_severity a, ssd13xx_severity b) {
    return a < b ? a : b;
}

void module_command(diagnosis *state, const ssd13xx_event *event) {
    module_watch *module = &state->module;
    const uint8_t *reg = state->model->reg;
    if (reg[SSD13XX_REG_DISPLAY_ON]) {
        module->on_time = module->was_on ? module->on_time : event->from;
        module->was_on = true;
        module->was_pumped |= reg[SSD13XX_REG_CHARGE_PUMP] != 0;
    }
}

static void check_supply(diagnosis *state, result *res) {
    const history *past = &state->past;
    module_supply supply = state->facts.supply;
    finding *master = result_find(res, SSD13XX_RULE_MASTER_CONFIG);
    if (master && supply != SUPPLY_UNKNOWN && (past->reset || past->from_display_off) &&
        state->model->reg[SSD13XX_REG_MASTER_CONFIG])
        master->severity = SSD13XX_ERROR;
    explain(res, SSD13XX_RULE_MASTER_CONFIG,
            "on the glass: dark, as the reset value selects a supply that is reserved");

    ssd13xx_severity severity =
        past->from_display_off ? SSD13XX_ERROR : certainty_of(state, SSD13XX_REG_CHARGE_PUMP);
    if (!state->module.was_on || state->module.was_pumped || supply == SUPPLY_EXTERNAL ||
        severity == SSD13XX_NOTE || !ssd13xx_find_setter(state->chip, SSD13XX_REG_CHARGE_PUMP))
        return;
    if (supply == SUPPLY_UNKNOWN) /* a driver that turns it off by name expects an external VCC */
        severity = past->stored[SSD13XX_REG_CHARGE_PUMP] ? SSD13XX_NOTE : SSD13XX_WARNING;
    record_fault(state, RULE_NO_CHARGE_PUMP, severity, state->module.on_time,
                 "the display is turned on with the %s off, %s",
                 state->own->table[0x8D] ? "charge pump (8D 14)" : "DC-DC converter (AD 8B)",
                 supply == SUPPLY_UNKNOWN ? "which works only on a module with its own VCC"
                                          : "and the module has no other VCC");
}

/* What has not happened yet may follow the end of the capture, so neither of these is an error. */
static void check_content(diagnosis *state) {
    const ssd13xx *model = state->model;
    bool has_content = model->data_bytes > 0 || state->frames.written_cells > 0;
    bool is_cut_off =
        ssd13xx_open_command(model) || (state->past.selected && model->config.bus == SSD13XX_I2C);
    bool shows_ram = !model->reg[SSD13XX_REG_ENTIRE_ON] && model->reg[SSD13XX_REG_DISPLAY_MODE] % 3 == 0;
    if ((!state->past.reset && !state->past.initialised) || is_cut_off)
        return;
    if (model->reg[SSD13XX_REG_DISPLAY_ON] && shows_ram && !has_content)
        record_fault(state, RULE_RAM_NEVER_WRITTEN, SSD13XX_WARNING, state->module.on_time,
                     "the display is turned on, but nothing is written to its RAM before the capture ends");
    if (!state->module.was_on && has_content && (state->past.reset || state->past.from_display_off))
        record_fault(state, RULE_DISPLAY_OFF,
                     model->now - state->past.last_write > 10 * SSD13XX_MS ? SSD13XX_WARNING : SSD13XX_NOTE,
                     state->past.last_write,
                     "RAM is written, but the display is not turned on before the capture ends");
}

static unsigned written_width(const diagnosis *state) {
    bool used[SSD13XX_MAX_SEGMENTS] = {0};
    unsigned width = 0;
    for (unsigned cell = 0; cell < state->chip->pages * state->chip->columns; cell++) {
        unsigned column = cell % state->chip->columns;
        width += state->frames.written[cell] && !used[column];
        used[column] |= state->frames.written[cell];
    }
    return width;
}

/* Of the common panels with the driver's number of rows, one that holds what it drew: if possible, one that
 * suits it. */
static const ssd13xx_panel *likely_panel(const diagnosis *state) {
    const ssd13xx_panel *best = NULL;
    unsigned width = written_width(state);
    for (size_t i = 0; i < state->chip->panel_count; i++) {
        const ssd13xx_panel *panel = &state->chip->panels[i];
        if (panel->height != state->model->reg[SSD13XX_REG_MUX] + 1U || panel->width < width)
            continue;
        if (!best || panel->alternate == state->model->reg[SSD13XX_REG_COM_ALTERNATE])
            best = panel;
    }
    return best;
}

/* Some drivers scan 64 rows on a glass of 32, so a guess from the rows needs drawing in the lower half. */
static bool draws_low(const diagnosis *state) {
    const ssd13xx_chip *chip = state->chip;
    unsigned half = (state->model->reg[SSD13XX_REG_MUX] + 1U) * chip->pages / chip->rows / 2;
    return memchr(&state->frames.written[(size_t)half * chip->columns], true, chip->columns) != NULL;
}

static void check_wiring(diagnosis *state) {
    const ssd13xx *model = state->model;
    const ssd13xx_panel *given = state->facts.panel;
    const ssd13xx_panel *panel = given ? given : likely_panel(state);
    if (!panel)
        return;
    unsigned rows = model->reg[SSD13XX_REG_MUX] + 1U;
    char height[80] = "";
    if (rows != panel->height && certainty_of(state, SSD13XX_REG_MUX) != SSD13XX_NOTE &&
        model->reg_trust[SSD13XX_REG_MUX] != SSD13XX_UNKNOWN)
        snprintf(height, sizeof height, "%u rows are scanned, but the glass has %u (A8 %02X)", rows,
                 panel->height, panel->height - 1);
    ssd13xx_severity severity = certainty_of(state, SSD13XX_REG_COM_ALTERNATE);
    if (severity != SSD13XX_NOTE && panel->alternate != model->reg[SSD13XX_REG_COM_ALTERNATE]) {
        const char *monochrome = panel->alternate ? "DA 12" : "DA 02";
        ssd13xx_severity of_guess = state->module.was_on && draws_low(state) ? SSD13XX_WARNING : SSD13XX_NOTE;
        record_fault(state, RULE_COM_PINS, given ? severity : of_guess, state->module.on_time,
                     "the COM pins are set to %s, but %s %s glass is wired for %s (%s)%s%s",
                     panel->alternate ? "sequential" : "alternative", given ? "the" : "the usual",
                     panel->name, panel->alternate ? "alternative" : "sequential",
                     state->chip->command_set == SSD13XX_COLOUR_COMMANDS ? "bit 5 of A0h" : monochrome,
                     *height ? "; and " : "", height);
    } else if (*height) {
        record_fault(state, RULE_MUX_RATIO, SSD13XX_WARNING, state->module.on_time, "%s", height);
    }
}

static void check_orientation(diagnosis *state) {
    const uint8_t *reg = state->model->reg;
    ssd13xx_severity severity =
        milder(certainty_of(state, SSD13XX_REG_SEGMENT_REMAP), certainty_of(state, SSD13XX_REG_COM_REVERSE));
    if (state->facts.rotation < 0 || severity == SSD13XX_NOTE)
        return;
    bool needs_remaps = state->chip->upright_is_remapped != (state->facts.rotation == 180);
    bool flips_x = reg[SSD13XX_REG_SEGMENT_REMAP] != needs_remaps;
    bool flips_y = reg[SSD13XX_REG_COM_REVERSE] != needs_remaps;
    static const char *const looks[] = {NULL, "mirrored left to right", "mirrored top to bottom",
                                        "upside down"};
    if (flips_x || flips_y)
        record_fault(state, RULE_ROTATION, severity, state->module.on_time,
                     "the picture is %s on a module mounted at %d degrees, which needs %s",
                     looks[flips_x + 2 * flips_y], state->facts.rotation,
                     state->facts.rotation == 180 ? state->chip->upside_down : state->chip->upright);
}

void module_finish(diagnosis *state, result *res) {
    check_supply(state, res);
    check_content(state);
    if (!state->module.was_on)
        state->module.on_time = state->past.last_write;
    if (state->module.was_on || state->past.has_data) {
        check_wiring(state);
        check_orientation(state);
    }
}
