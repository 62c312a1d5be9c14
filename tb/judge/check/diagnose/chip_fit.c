/* Reads the command bytes with every chip's table, to see whose driver this is. */
#include <stdlib.h>

#include "judge/check/diagnose/state.h"

enum { SH1106_SUPPLY = 0xAD, SH1106_SUPPLY_OFF = 0x8A, CLEAR_LEAD = 2, SURE_LEAD = 4 };

void chip_fit_start(diagnosis *state) {
    for (size_t i = 0; i < MAX_CHIPS && ssd13xx_chip_at(i); i++) {
        reading *one = &state->readings[state->reading_count++];
        one->chip = one->decoder.chip = ssd13xx_chip_at(i);
        for (unsigned opcode = 0; opcode < OPCODES; opcode++)
            one->table[opcode] = ssd13xx_find_command(one->chip, (uint8_t)opcode);
        if (one->chip == ssd13xx_chip_for_supply(state->chip, 0))
            state->own = one;
    }
}

static bool is_in_range(const ssd13xx_field *field, const uint8_t *bytes) {
    unsigned value = ssd13xx_field_value(field, bytes);
    return value >= field->min && value <= field->max;
}

bool is_well_formed(const ssd13xx_command *command, const uint8_t *bytes) {
    unsigned used[SSD13XX_MAX_COMMAND] = {0};
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (!is_in_range(field, bytes))
            return false;
        used[field->byte] |= ((1U << field->width) - 1) << field->lsb;
    }
    for (unsigned i = 1; i <= command->arguments && command->field_count > 0; i++) {
        if (bytes[i] & ~used[i])
            return false;
    }
    return true;
}

const reading *relative_with(const diagnosis *state, uint8_t opcode) {
    for (size_t i = 0; i < state->reading_count; i++) {
        const reading *other = &state->readings[i];
        if (other->chip->command_set == state->chip->command_set && other->table[opcode] &&
            other->table[opcode]->arguments)
            return other;
    }
    return NULL;
}

/* Working drivers get fixed bits wrong, so only the named fields count. */
static bool fits(const ssd13xx_command *command, const uint8_t *bytes) {
    for (size_t i = 0; command && i < command->field_count; i++) {
        if (command->fields[i].name && !is_in_range(&command->fields[i], bytes))
            return false;
    }
    return command != NULL;
}

void chip_fit_byte(diagnosis *state, uint8_t byte) {
    const ssd13xx_decoder *own = &state->own->decoder;
    bool follows_supply = own->bytes[0] == SH1106_SUPPLY && (own->missing > 0 || !own->command);
    state->has_sh1106_supply |= follows_supply && (byte & ~1U) == SH1106_SUPPLY_OFF;
    for (size_t i = 0; i < state->reading_count; i++) {
        reading *one = &state->readings[i];
        ssd13xx_decode(&one->decoder, byte);
        if (!ssd13xx_decoder_open(&one->decoder) && !fits(one->decoder.command, one->decoder.bytes))
            byte_set_add(&one->misfits, one->decoder.bytes[0]);
    }
}

const ssd13xx_chip *wider_relative(const diagnosis *state) {
    for (size_t i = 0; i < state->reading_count; i++) {
        const ssd13xx_chip *other = state->readings[i].chip;
        if (other->columns > state->chip->columns && other->default_panel->width == state->chip->columns)
            return other;
    }
    return NULL;
}

static const reading *best_reading(const diagnosis *state) {
    const reading *best = state->own;
    for (size_t i = 0; i < state->reading_count; i++) {
        if (state->readings[i].misfits.count < best->misfits.count)
            best = &state->readings[i];
    }
    return best;
}

/* The SSD0300 shares this command with the SH1106, and comes first if the rest of the traffic fits it better.
 */
static bool check_sh1106(diagnosis *state, result *res, const reading *best) {
    bool has_rows = state->seen[RULE_SH1106_DRIVER].count > 0;
    bool suits_ssd0300 = best->chip->columns < state->chip->columns && state->own->misfits.has[0xD8];
    if (!state->has_sh1106_supply || !wider_relative(state) || (suits_ssd0300 && !has_rows))
        return has_rows;
    if (!has_rows)
        record_fault(
            state, RULE_SH1106_DRIVER, SSD13XX_WARNING, state->past.first_write,
            "ADh is sent with 8Ah or 8Bh, which switches the DC-DC converter of an SH1106, not of the %s",
            state->chip->title);
    result_drop(res, SSD13XX_RULE_LATER_SILICON);
    explain(res, SSD13XX_RULE_UNKNOWN_COMMAND, "the driver is for an SH1106 (see sh1106-driver)");
    return true;
}

void chip_fit_finish(diagnosis *state, result *res) {
    const reading *best = best_reading(state);
    unsigned own = state->own->misfits.count;
    unsigned lead = own - best->misfits.count;
    if (state->garbled || check_sh1106(state, res, best) || 2 * lead <= own)
        return;
    if (lead < CLEAR_LEAD) {
        char *cause =
            format_text("the commands fit the %s better than the %s", best->chip->title, state->chip->title);
        explain(res, SSD13XX_RULE_UNKNOWN_COMMAND, cause);
        free(cause);
        return;
    }
    state->garbled = best->chip->command_set != state->chip->command_set && lead >= SURE_LEAD;
    record_fault(
        state, RULE_WRONG_CHIP, state->garbled ? SSD13XX_ERROR : SSD13XX_WARNING, state->past.first_write,
        "the commands fit the %s (--chip %s) better: %u opcodes are unknown or out of range on the %s, and "
        "%u "
        "on the %s",
        best->chip->title, best->chip->name, own, state->chip->title, best->misfits.count, best->chip->title);
}
