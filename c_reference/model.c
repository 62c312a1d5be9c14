/* Power-up, reset, and the way in for pins and words. */
#include <string.h>

#include "internal.h"

/* What outgrows its room needs a new soname. */
_Static_assert((int)SSD13XX_REG_COUNT <= SSD13XX_MAX_REGS, "too many registers");
_Static_assert((int)SSD13XX_PARAM_COUNT <= SSD13XX_MAX_PARAMS, "too many timing parameters");
_Static_assert((int)SSD13XX_RULE_SHORT_BYTE == SSD13XX_MAX_PARAMS, "the other rules follow the parameters");
_Static_assert((int)SSD13XX_RULE_COUNT <= SSD13XX_MAX_RULES, "too many rules");
_Static_assert(sizeof(ssd13xx_private) <= sizeof((ssd13xx *)0)->private_state_room, "too much private state");

void ssd13xx_set_reg(ssd13xx *model, ssd13xx_reg reg, unsigned value, ssd13xx_trust trust) {
    bool changes =
        model->reg[reg] != value || (trust == SSD13XX_UNKNOWN) != (model->reg_trust[reg] == SSD13XX_UNKNOWN);
    model->reg[reg] = (uint8_t)value;
    model->reg_trust[reg] = (uint8_t)weaker(trust, model->private_state.ceiling);
    if (changes && (reg == SSD13XX_REG_COLOUR_REVERSE ||
                    (reg == SSD13XX_REG_SEGMENT_REMAP && !model->config.chip->traits->remaps_on_write))) {
        /* The datasheet does not say whether it applies to what is already in RAM. */
        ssd13xx_doubt_ram(model);
    }
    if (changes) {
        /* The other registers only steer the pointer. */
        model->picture_version += reg >= SSD13XX_REG_SEGMENT_REMAP && reg != SSD13XX_REG_READ_MODIFY_WRITE;
        EMIT(model, SSD13XX_ON_REGISTER, .value = reg);
    }
}

void ssd13xx_leave_datasheet(ssd13xx *model) {
    if (model->private_state.ceiling == SSD13XX_FIELD) {
        return;
    }
    model->private_state.ceiling = SSD13XX_FIELD;
    model->private_state.read_latch_trust =
        (uint8_t)weaker(model->private_state.read_latch_trust, SSD13XX_FIELD);
    for (size_t reg = 0; reg < SSD13XX_REG_COUNT; reg++) {
        model->reg_trust[reg] = (uint8_t)weaker(model->reg_trust[reg], SSD13XX_FIELD);
    }
    ssd13xx_doubt_ram(model);
}

static void clear_bus(ssd13xx *model) {
    model->drive = (ssd13xx_drive){0};
    ssd13xx_spi_clear(model);
    ssd13xx_i2c_clear(model);
    ssd13xx_parallel_clear(model);
}

static void load_reset_values(ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    memset(model->reg, 0, sizeof model->reg);
    memset(model->reg_trust, SSD13XX_STATED, sizeof model->reg_trust);
    model->reg[SSD13XX_REG_ADDRESS_MODE] = SSD13XX_PAGED;
    model->reg[SSD13XX_REG_SCROLL_ROWS] = (uint8_t)chip->rows;
    model->reg[SSD13XX_REG_COLUMN_END] = (uint8_t)(chip->columns - 1);
    model->reg[SSD13XX_REG_PAGE_END] = (uint8_t)(chip->pages - 1);
    for (size_t i = 0; i < chip->command_count; i++) {
        const ssd13xx_command *command = &chip->commands[i];
        for (size_t j = 0; j < command->field_count; j++) {
            const ssd13xx_field *field = &command->fields[j];
            model->reg[field->reg] = field->reset;
            model->reg_trust[field->reg] = field->reset_unknown ? SSD13XX_UNKNOWN : SSD13XX_STATED;
        }
    }
    doubt(model, SSD13XX_REG_OSCILLATOR, chip->traits->oscillator_reset_trust);
}

static void enter_reset(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    memcpy(state->reg_before_reset, model->reg, sizeof model->reg);
    load_reset_values(model);
    clear_bus(model);
    ssd13xx_doubt_ram(model); /* real chips keep it, but no datasheet says so */
    state->ceiling = SSD13XX_STATED;
    ssd13xx_decoder_init(&state->decoder, model->config.chip);
    ssd13xx_decoder_init(&state->locked_out, model->config.chip);
    ssd13xx_empty_latch(model);
    state->column_read_ahead = state->page_read_ahead = state->window_set = false;
    state->nibbles_set = state->nibbles_before_window = 0;
    state->scroll = (ssd13xx_scroll_state){0};
    if (model->now < state->busy_until) {
        ssd13xx_forget(model, state->busy_window);
        state->line.count = 0;
    }
    state->busy_until = state->surely_busy_until = SSD13XX_NEVER;
    state->pixel_words = state->last_opcode = 0;
    state->precharge_set = state->pump_just_stopped = false;
    state->may_be_mid_word = false;
    state->last_cell = -1;
    model->picture_version++;
    ssd13xx_retime(model);
}

/* After too short a pulse, a register may hold its old value or its reset value. */
static void leave_reset(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    uint64_t short_pulses = model->findings[SSD13XX_TRES].count;
    ssd13xx_measure(model, SSD13XX_TRES, state->reset_fall, model->now);
    if (model->findings[SSD13XX_TRES].count != short_pulses) {
        for (size_t reg = 0; reg < SSD13XX_REG_COUNT; reg++) {
            if (model->reg[reg] != state->reg_before_reset[reg]) {
                model->reg_trust[reg] = SSD13XX_UNKNOWN;
            }
        }
        ssd13xx_leave_datasheet(model);
    }
    clear_bus(model);
    state->reset_rise = model->now;
}

static void begin_reset_pulse(ssd13xx *model) {
    EMIT(model, SSD13XX_ON_RESET, .value = 0);
    enter_reset(model);
}

bool ssd13xx_init(ssd13xx *model, const ssd13xx_config *config) {
    const ssd13xx_ac_table *table = config->chip ? ssd13xx_find_ac_table(config->chip, config->bus) : NULL;
    if (!table) {
        return false;
    }
    ssd13xx_config kept = *config; /* `config` may be the model's own */
    memset(model, 0, sizeof *model);
    model->config = kept;
    if (!kept.listen) {
        model->config.events = 0;
    }
    for (size_t i = 0; i < table->count; i++) {
        model->timing[table->limits[i].param] =
            (ssd13xx_timing){.applies = true, .limit = table->limits[i].limit};
    }
    if (kept.bus == SSD13XX_I2C && !model->timing[SSD13XX_TLOW].applies) {
        model->timing[SSD13XX_TLOW].worst = model->timing[SSD13XX_THIGH].worst = SSD13XX_MAX_TIME;
    }
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(kept.bus);
    model->pins = bus->idle;
    model->private_state.inputs = bus->pins | SSD13XX_CL | SSD13XX_D_FLOATS;
    model->private_state.family = bus->family;
    model->private_state.reset_fall = model->private_state.reset_rise = SSD13XX_NEVER;
    enter_reset(model);
    return true;
}

static inline void advance(ssd13xx *model, ssd13xx_time time) {
    if (time > model->now) {
        model->now = time;
    }
    if (model->now >= model->private_state.next_frame) {
        ssd13xx_run_frames(model);
    }
}

void ssd13xx_advance(ssd13xx *model, ssd13xx_time time) {
    advance(model, time);
}

static inline void step_bus(ssd13xx *model, uint32_t changed) {
    ssd13xx_bus family = model->private_state.family;
    if (family == SSD13XX_I2C) {
        ssd13xx_i2c_step(model, changed);
    } else if (family == SSD13XX_SPI4 || family == SSD13XX_SPI3) {
        ssd13xx_spi_step(model, changed);
    } else {
        ssd13xx_parallel_step(model, changed);
    }
}

static inline void take_step(ssd13xx *model, uint32_t levels) {
    uint32_t changed = model->pins ^ levels;
    model->pins = levels;
    if (changed & SSD13XX_RES_N) {
        if (in_reset(model)) {
            model->private_state.reset_fall = model->now;
            begin_reset_pulse(model);
        } else {
            leave_reset(model);
        }
    }
    if ((changed & levels & SSD13XX_CL) && model->config.clock == SSD13XX_CLOCK_CL) {
        ssd13xx_cl_clock(model);
    }
    step_bus(model, changed);
}

/* Changes that need no ordering. */
static inline bool is_one_change(uint32_t changed) {
    return !(changed & (changed - 1)) || !(changed & ~(uint32_t)(SSD13XX_D | SSD13XX_D_FLOATS));
}

/* Out of line, so that the usual edge pays nothing for it. */
__attribute__((noinline)) static void take_any_change(ssd13xx *model, ssd13xx_time time, uint32_t levels) {
    advance(model, time);
    uint32_t changed = model->pins ^ levels;
    if (!model->private_state.started) {
        model->private_state.started = true;
        model->pins = levels;
    } else if (is_one_change(changed)) {
        take_step(model, levels);
    } else {
        uint32_t steps[SSD13XX_MAX_STEPS];
        unsigned count = ssd13xx_order_changes(model->config.bus, model->pins, levels, steps);
        for (unsigned i = 0; i < count; i++) {
            take_step(model, steps[i]);
        }
    }
}

void ssd13xx_pins(ssd13xx *model, ssd13xx_time time, uint32_t levels) {
    ssd13xx_private *state = &model->private_state;
    levels &= state->inputs;
    state->arriving = levels;
    uint32_t changed = model->pins ^ levels;
    bool is_one_step = is_one_change(changed) && !(changed & (SSD13XX_RES_N | SSD13XX_CL));
    if (is_one_step && state->started && time >= model->now && time < state->next_frame) {
        model->now = time;
        model->pins = levels;
        step_bus(model, changed);
    } else {
        take_any_change(model, time, levels);
    }
}

void ssd13xx_reset(ssd13xx *model, ssd13xx_time time) {
    ssd13xx_advance(model, time);
    begin_reset_pulse(model);
}

void ssd13xx_write(ssd13xx *model, ssd13xx_time time, bool dc, uint16_t word) {
    ssd13xx_advance(model, time);
    ssd13xx_take_word(model, model->now, dc,
                      (uint16_t)(word & ((1U << ssd13xx_bus_of(model->config.bus)->width) - 1)));
}

uint16_t ssd13xx_read(ssd13xx *model, ssd13xx_time time, bool dc) {
    ssd13xx_advance(model, time);
    ssd13xx_bus family = ssd13xx_bus_of(model->config.bus)->family;
    if (family == SSD13XX_SPI4 || family == SSD13XX_SPI3 ||
        (dc && !ssd13xx_can_read_ram(model->config.chip, model->config.bus))) {
        ssd13xx_report(model, SSD13XX_RULE_SERIAL_READ, "%s cannot be read over this serial bus",
                       dc ? "RAM" : "the status");
        return 0;
    }
    ssd13xx_offer_read(model, dc);
    ssd13xx_finish_read(model, model->now, dc);
    return model->drive.value;
}

const ssd13xx_command *ssd13xx_open_command(const ssd13xx *model) {
    return ssd13xx_decoder_open(&model->private_state.decoder);
}

unsigned ssd13xx_words_per_cell(const ssd13xx *model) {
    return model->config.chip->colour ? ssd13xx_pixel_words(model) : 1;
}

ssd13xx_time ssd13xx_ready_time(const ssd13xx *model) {
    return model->private_state.busy_until > model->now ? model->private_state.busy_until : model->now;
}

void ssd13xx_lose_track(ssd13xx *model, ssd13xx_time time, uint32_t levels) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_advance(model, time);
    bool was_in_reset = in_reset(model);
    model->pins = state->arriving = levels & state->inputs;
    state->started = state->may_be_mid_word = true;
    state->reset_fall = state->reset_rise = SSD13XX_NEVER;
    clear_bus(model);
    state->i2c.rise = model->now; /* so that a low SDA is not taken for an unseen START */
    ssd13xx_decoder_drop(&state->decoder);
    ssd13xx_empty_latch(model);
    state->pixel_words = state->nibbles_set = state->line.count = 0;
    state->last_cell = -1;
    ssd13xx_lose_frames(model);
    ssd13xx_forget(model, ssd13xx_whole_ram(model->config.chip));
    if (!in_reset(model)) {
        doubt(model, SSD13XX_REG_COLUMN, SSD13XX_UNKNOWN);
        doubt(model, SSD13XX_REG_PAGE, SSD13XX_UNKNOWN);
    } else if (!was_in_reset) {
        begin_reset_pulse(model);
    }
}
