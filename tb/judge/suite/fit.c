#include "judge/suite/fit.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/suite/adapt.h"
#include "judge/suite/sent_commands.h"

static bool has_feature(const vector *vec, const char *feature) {
    return vec->feature && strcmp(vec->feature, feature) == 0;
}

static bool has_step(const vector *vec, step_kind kind) {
    for (size_t i = 0; i < vec->step_count; i++) {
        if (vec->steps[i].kind == kind)
            return true;
    }
    return false;
}

/* ---- Pins ---- */

static bool needs_chip_select(const step *one) {
    if (one->kind == STEP_STYLE)
        return one->number == STYLE_CS_PER_LINE || one->number == STYLE_CS_PER_BYTE ||
               one->number == STYLE_STROBE_CS || one->number == STYLE_SPI_MODE3;
    return one->kind == STEP_STRANGER || one->kind == STEP_GLITCH || one->kind == STEP_SHORT_BYTE;
}

static bool pulses_reset(const step *one) {
    return one->kind == STEP_RESET || one->kind == STEP_RESET_WITHIN ||
           (one->kind == STEP_GLITCH && (one->number & SSD13XX_RES_N));
}

/* On I2C the D/C# pin is SA0. */
bool takes_sa0(const binding *bind) {
    const settings *ports = &bind->sections[SECTION_PORTS];
    for (size_t i = 0; i < ports->count; i++) {
        if (strstr(ports->items[i].value, "sa0"))
            return true;
    }
    return bind->pins_used & SSD13XX_DC;
}

static const char *missing_pin(const vector *vec, const binding *bind, ssd13xx_bus bus) {
    bool is_i2c = bus == SSD13XX_I2C;
    bool answers = binding_answers(bind, bus);
    bool has_sent = false;
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if ((one->kind == STEP_READ || one->kind == STEP_STATUS) && !answers)
            return "read data";
        has_sent |= one->count > 0;
        if (has_sent && pulses_reset(one) && !(bind->pins_used & SSD13XX_RES_N))
            return "RES#";
        if (!is_i2c && needs_chip_select(one) && !(bind->pins_used & SSD13XX_CS_N))
            return "CS#";
    }
    return is_i2c && vec->sa0 && !takes_sa0(bind) ? "SA0" : NULL;
}

/* ---- Probes ---- */

/* Times and pulse widths are not in a picture. */
static bool needs_scan(const vector *vec, const sent_commands *sent) {
    return sent->starts_scroll || has_feature(vec, "display clock") || has_feature(vec, "grey scale") ||
           has_feature(vec, "area colour");
}

/* A vector's expectations say what it is about. A driver's sequence is about RAM as much as the picture. */
static const char *missing_probe(const vector *vec, const binding *bind, const sent_commands *sent) {
    if (needs_scan(vec, sent) && !bind->has_scan)
        return "[scan]";
    bool is_geometry = has_feature(vec, "COM pins") || has_feature(vec, "row mapping");
    if (is_geometry && bind->views_ram && !bind->has_scan)
        return "[scan], or a [picture] of the glass";
    if (is_about_display(vec) || has_feature(vec, "display modes")) {
        bool is_seen = shows_display(bind) || (bind->has_ram && has_feature(vec, "real drivers"));
        return is_seen ? NULL : "[scan] or [picture]";
    }
    bool reads = has_step(vec, STEP_READ) || has_step(vec, STEP_STATUS);
    return bind->has_ram || shows_display(bind) || reads || !has_step(vec, STEP_EXPECT_RAM) ? NULL : "[ram]";
}

static bool is_unprobed(const binding *bind, ssd13xx_reg reg) {
    for (size_t i = 0; i < bind->register_count; i++) {
        if (bind->registers[i] == reg)
            return false;
    }
    return reg >= SSD13XX_REG_CONTRAST && is_display_setting(reg) &&
           !ssd13xx_reg_drives_outputs(bind->chip, reg); /* the analogue settings */
}

static ssd13xx_reg missing_register(const vector *vec, const binding *bind, const sent_commands *sent) {
    if (!has_feature(vec, "commands") && !has_feature(vec, "dim mode"))
        return SSD13XX_NO_REG;
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(bind->chip, (uint8_t)opcode);
        for (size_t i = 0; sent->has_opcode[opcode] && command && i < command->field_count; i++) {
            if (is_unprobed(bind, command->fields[i].reg))
                return command->fields[i].reg;
        }
    }
    return SSD13XX_NO_REG;
}

test_fit fit_of(const vector *vec, const binding *bind, ssd13xx_bus bus) {
    char *unclaimed = opcodes_beyond(vec, bind->claims);
    if (unclaimed) {
        test_fit fit = {TEST_NOT_CLAIMED, format_text("sends %s", unclaimed), true};
        free(unclaimed);
        return fit;
    }
    sent_commands sent = sent_commands_of(vec);
    const char *missing = missing_pin(vec, bind, bus);
    if (!missing)
        missing = missing_probe(vec, bind, &sent);
    if (missing)
        return (test_fit){TEST_NOT_OBSERVABLE, format_text("needs %s", missing), true};
    /* Such a test still runs: it is a few bytes, and fails a core that takes an argument for an opcode. */
    ssd13xx_reg reg = missing_register(vec, bind, &sent);
    if (reg != SSD13XX_NO_REG)
        return (test_fit){TEST_NOT_OBSERVABLE, format_text("needs %s in [registers]", ssd13xx_reg_name(reg)),
                          false};
    return (test_fit){0};
}
