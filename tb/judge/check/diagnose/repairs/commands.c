/* Repairs of commands that are short, spare, lost or meant for another chip. */
#include "judge/check/diagnose/repairs/repairs.h"

#include <string.h>

/* A chip with the same command set on which the opcode has arguments, or NULL. */
static const ssd13xx_chip *relative_with(const ssd13xx_chip *chip, uint8_t opcode) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *other = ssd13xx_chip_at(i);
        const ssd13xx_command *command = ssd13xx_find_command(other, opcode);
        if (other->command_set == chip->command_set && command && command->arguments > 0)
            return other;
    }
    return NULL;
}

/* ---- A missing argument ---- */

/* The value of an argument that changes least: each field at its reset value, or else at its limit. */
static uint8_t usual_argument(const ssd13xx_command *command, unsigned index) {

    unsigned byte = 0;
    for (const ssd13xx_field *field = command->fields; field < command->fields + command->field_count;
         field++) {
        bool is_last = index == command->arguments && field->name;
        unsigned value = field->reg != SSD13XX_NO_REG && field->reset >= field->min ? field->reset
                         : is_last                                                  ? field->max
                                                                                    : field->min;
        if (field->reg == SSD13XX_REG_CHARGE_PUMP || field->reg == SSD13XX_REG_MASTER_CONFIG)
            value = field->reg == SSD13XX_REG_CHARGE_PUMP; /* a driver sends these to get a picture */
        byte |= field->byte == index ? value << field->lsb : 0;
    }
    return (uint8_t)byte;
}

/* Whether the command after this one is sound. `next` is left at it. */
static bool is_followed_soundly(const repair *fixing, const command_walk *walk, command_walk *next) {
    *next = *walk;
    return !walk_commands(fixing, next) ||
           (next->decoder.command && is_in_range(next->decoder.command, next->decoder.bytes));
}

/* The opcode that a command has taken as its last argument, if something about it is amiss; else NULL. */
static const ssd13xx_command *swallowed_by(const repair *fixing, const command_walk *walk) {
    const ssd13xx_command *command = walk->decoder.command;
    if (!command || command->arguments == 0 || command->action == SSD13XX_DO_SET_UP_SCROLL)
        return NULL;
    const history *past = &fixing->whole->past;
    if (!history_has_start(past) && fixing->words[walk->at[0]].time <= past->first_write)
        return NULL; /* the traffic may have been joined at an argument */
    const ssd13xx_command *last =
        ssd13xx_find_command(fixing->config.chip, walk->decoder.bytes[command->arguments]);
    command_walk next;
    bool leaves_orphan =
        !is_followed_soundly(fixing, walk, &next) ||
        (last && last->arguments > 0 && next.decoder.command && !is_telling(next.decoder.command));
    command_walk again = {.decoder.chip = fixing->config.chip, .next = walk->at[command->arguments]};
    bool is_sound_by_itself =
        last && (!walk_commands(fixing, &again) || is_well_formed(last, again.decoder.bytes));
    return is_sound_by_itself && is_telling(last) &&
                   (leaves_orphan || !is_well_formed(command, walk->decoder.bytes))
               ? last
               : NULL;
}

/* 81 A7 FF: the argument comes, but after the next opcode. */
static bool reorder_argument(repair *fixing, const command_walk *walk, const ssd13xx_command *swallowed) {
    command_walk next;
    if (swallowed->arguments > 0 || is_followed_soundly(fixing, walk, &next))
        return false;
    word *taken = &fixing->words[walk->at[walk->decoder.count - 1]];
    word *orphan = &fixing->words[next.at[0]];
    repair_found(fixing, fixing->words[walk->at[0]].time,
                 "%02Xh, %s, takes the opcode %02Xh, %s, as its value, and the value %02Xh that follows runs "
                 "as a command",
                 walk->decoder.bytes[0], walk->decoder.command->name, taken->value, swallowed->name,
                 orphan->value);
    repair_phrase(fixing->says.with_repair, "with the two bytes exchanged");
    repair_phrase(fixing->says.fix, "send the value straight after its command");
    fixing->says.at_worst = SSD13XX_WARNING;
    uint16_t opcode = taken->value;
    taken->value = orphan->value;
    orphan->value = opcode;
    return true;
}

/* Data comes while a command is still open. */
static bool complete_before_data(repair *fixing) {
    ssd13xx_decoder decoder = {.chip = fixing->config.chip};
    for (size_t i = 0; i < fixing->count; i++) {
        const word *one = &fixing->words[i];
        const ssd13xx_command *open = ssd13xx_decoder_open(&decoder);
        if (one->kind == WORD_COMMAND)
            ssd13xx_decode(&decoder, (uint8_t)one->value);
        if (one->kind != WORD_DATA || !open)
            continue;
        size_t following = 0;
        for (size_t at = i; at < fixing->count && fixing->words[at].kind != WORD_COMMAND; at++)
            following += fixing->words[at].kind == WORD_DATA;
        if (following == decoder.missing)
            return false; /* they are not missing, but sent as data */
        repair_found(fixing, one->time, "%02Xh, %s, has only %u of its %u arguments when the data comes",
                     decoder.bytes[0], open->name, decoder.count - 1, open->arguments);
        for (unsigned index = decoder.count; index <= open->arguments; index++)
            repair_insert(fixing, i, WORD_COMMAND, (uint8_t[]){usual_argument(open, index)}, 1);
        ssd13xx_decoder_drop(&decoder);
    }
    return repair_applies(fixing);
}

/* Variant 0 is a command that data cuts short. The others take the suspects in turn, two ways each, and
 * repair every later command that has the same bytes. */
bool supply_argument(repair *fixing) {
    if (fixing->variant == 0)
        return complete_before_data(fixing);
    unsigned suspect = (fixing->variant - 1) / 2;
    uint8_t chosen[SSD13XX_MAX_COMMAND];
    for (command_walk walk = {.decoder.chip = fixing->config.chip}; walk_commands(fixing, &walk);) {
        const ssd13xx_command *command = walk.decoder.command;
        const ssd13xx_command *swallowed = swallowed_by(fixing, &walk);
        if (!swallowed ||
            (repair_applies(fixing) ? memcmp(chosen, walk.decoder.bytes, walk.decoder.count) != 0
                                    : suspect-- > 0))
            continue;
        memcpy(chosen, walk.decoder.bytes, sizeof chosen);
        if (fixing->variant % 2 == 0) {
            if (!reorder_argument(fixing, &walk, swallowed))
                break;
            continue;
        }
        repair_found(fixing, fixing->words[walk.at[0]].time,
                     "%02Xh, %s, lacks an argument, and takes the next opcode (%02Xh, %s) for it", chosen[0],
                     command->name, chosen[command->arguments], swallowed->name);
        walk.next = walk.at[command->arguments];
        repair_insert(fixing, walk.next, WORD_COMMAND,
                      (uint8_t[]){usual_argument(command, command->arguments)}, 1);
    }
    return repair_applies(fixing);
}

/* ---- Another chip's commands ---- */

bool drop_foreign_command(repair *fixing) {
    const ssd13xx_chip *chip = fixing->config.chip;
    for (command_walk walk = {.decoder.chip = chip}; walk_commands(fixing, &walk);) {
        uint8_t opcode = walk.decoder.bytes[0];
        const ssd13xx_chip *other = walk.decoder.command ? NULL : relative_with(chip, opcode);
        if (!other)
            continue;
        ssd13xx_decoder theirs = {.chip = other};
        size_t end = walk.at[0];
        for (; end < fixing->count && (end == walk.at[0] || ssd13xx_decoder_open(&theirs)); end++) {
            if (fixing->words[end].kind == WORD_COMMAND)
                ssd13xx_decode(&theirs, (uint8_t)fixing->words[end].value);
        }
        const ssd13xx_command *stray = ssd13xx_find_command(chip, theirs.bytes[1]);
        if (!stray || ssd13xx_decoder_open(&theirs) || !is_in_range(theirs.command, theirs.bytes))
            continue;
        repair_found(fixing, fixing->words[walk.at[0]].time,
                     "%02Xh is a command of the %s, not of the %s, so its argument %02Xh runs as %s", opcode,
                     other->title, chip->title, theirs.bytes[1], stray->name);
        relabel(fixing, (word_span){walk.at[0], end}, WORD_DROPPED);
    }
    return repair_applies(fixing);
}

/* The command that starts the scroll comes just where the set-up ends on another chip. */
bool complete_scroll_set_up(repair *fixing) {
    const ssd13xx_chip *chip = fixing->config.chip;
    const ssd13xx_chip *other = ssd13xx_chip_at(fixing->variant);
    uint8_t start[SSD13XX_MAX_COMMAND];
    if (!other || !ssd13xx_compose(chip, SSD13XX_REG_SCROLL_ACTIVE, 1, NULL, start))
        return false;
    ssd13xx_decoder decoder = {.chip = chip};
    for (size_t i = 0; i < fixing->count; i++) {
        if (fixing->words[i].kind != WORD_COMMAND)
            continue;
        const ssd13xx_command *open = ssd13xx_decoder_open(&decoder);
        const ssd13xx_command *theirs = open ? ssd13xx_find_command(other, decoder.bytes[0]) : NULL;
        if (theirs && open->action == SSD13XX_DO_SET_UP_SCROLL && theirs->action == open->action &&
            theirs->arguments + 1U == decoder.count && fixing->words[i].value == start[0]) {
            repair_found(fixing, fixing->words[i].time,
                         "%02Xh is given the %u arguments of the %s, but takes %u on the %s, so %02Xh "
                         "becomes argument %u",
                         decoder.bytes[0], theirs->arguments, other->title, open->arguments, chip->title,
                         start[0], decoder.count);
            for (unsigned index = decoder.count; index <= open->arguments; index++)
                repair_insert(fixing, i, WORD_COMMAND, (uint8_t[]){usual_argument(open, index)}, 1);
            ssd13xx_decoder_drop(&decoder);
        }
        ssd13xx_decode(&decoder, (uint8_t)fixing->words[i].value);
    }
    return repair_applies(fixing);
}

bool take_other_chip(repair *fixing) {
    const ssd13xx_chip *own = fixing->config.chip;
    const ssd13xx_chip *other = ssd13xx_chip_at(fixing->variant);
    const command_sense *sense = &fixing->as_sent->sense;
    bool has_misfits = sense_fault_cost(sense) > 0 || sense->spare_bits > 0 ||
                       sense->breaches[SSD13XX_RULE_LATER_SILICON] > 0;
    if (!other || other == ssd13xx_chip_for_supply(own, 0) ||
        !ssd13xx_find_ac_table(other, fixing->config.bus) || !has_misfits ||
        fixing->whole->module.is_chip_guessed)
        return false;
    fixing->config.chip = other;
    if (other == wider_relative(own))
        fixing->says.rule = RULE_SH1106_DRIVER;
    repair_phrase(fixing->says.with_repair, "on an %s", other->title);
    repair_phrase(fixing->says.fix,
                  "use a driver for the %s; or, if the module does hold an %s, say --chip %s", own->title,
                  other->title, other->name);
    return repair_found(fixing, fixing->as_sent->past.first_write,
                        "the traffic is that of a driver for the %s, not the %s", other->title, own->title);
}

/* ---- A set-up that is lost ---- */

bool keep_set_up(repair *fixing) {
    for (word *one = fixing->words; one < fixing->words + fixing->count; one++) {
        if (one->kind == WORD_RESET && one->time == fixing->whole->past.lost_at) {
            one->kind = WORD_DROPPED;
            repair_confirms(fixing, RULE_LOST_SETUP, one->time);
        }
    }
    return repair_applies(fixing);
}

/* A host that is refused sends no more of that transfer, so what it meant must be guessed: the settings
 * without which no driver gets a picture. */
bool supply_refused_set_up(repair *fixing) {
    const line_watch *lines = &fixing->whole->lines;
    const watched_chip *as_sent = fixing->as_sent;
    if (lines->early_refusals == 0 || lines->first_answer == SSD13XX_NEVER || as_sent->past.has_whole_set_up)
        return false;
    bool has_refused_bytes = false;
    for (size_t i = 0; i < fixing->count; i++) {
        has_refused_bytes |= fixing->words[i].is_refused;
        fixing->words[i].is_refused = false;
    }
    if (!has_refused_bytes) {
        bool needs_window_mode = as_sent->frames.counts[RUN_OVERRUNS_PAGE] > 0;
        if (needs_window_mode)
            force_setting(fixing, SSD13XX_REG_ADDRESS_MODE, SSD13XX_HORIZONTAL);
        if (!as_sent->past.stored[SSD13XX_REG_CHARGE_PUMP])
            force_setting(fixing, SSD13XX_REG_CHARGE_PUMP, 1);
        if (!as_sent->past.stored[SSD13XX_REG_DISPLAY_ON])
            force_setting(fixing, SSD13XX_REG_DISPLAY_ON, 1);
        repair_phrase(fixing->says.with_repair, "with the usual start of a set-up put before it");
    }
    unsigned own = (DISPLAY_BASE_ADDRESS + (unsigned)fixing->config.sa0) << 1;
    return repair_found(
        fixing, lines->addresses[own].first_refusal,
        "the first %u transfer%s refused, so the start of the set-up is lost; the chip answers from %s",
        lines->early_refusals, lines->early_refusals > 1 ? "s are" : " is",
        time_text(lines->first_answer).text);
}
