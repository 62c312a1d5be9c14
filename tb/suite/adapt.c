#include "suite/adapt.h"

#include <stdlib.h>

#include "base/memory.h"
#include "suite/opcodes.h"

/* ---- Assumed commands ---- */

/* The length of the assumed command that these bytes begin with, or 0. */
static size_t assumed_length(const binding *bind, const uint16_t *bytes, size_t count) {
    for (size_t at = 0; at < bind->assumed_count;) {
        const ssd13xx_command *command = ssd13xx_find_command(bind->chip, bind->assumed[at]);
        size_t length = command ? 1U + command->arguments : 1;
        size_t same = 0;
        while (same < length && same < count && bytes[same] == bind->assumed[at + same])
            same++;
        if (same == length)
            return length;
        at += length;
    }
    return 0;
}

static void append_commands(vector *vec, const step *from, const binding *bind, opcode_reader *reader) {
    step kept = *from;
    kept.words = allocate(from->count + 1, sizeof *kept.words);
    kept.count = 0;
    for (size_t i = 0; i < from->count;) {
        bool is_foreign = reader->arguments_due == 0 && !bind->claims[(uint8_t)from->words[i]];
        size_t skipped = is_foreign ? assumed_length(bind, from->words + i, from->count - i) : 0;
        i += skipped;
        if (skipped == 0) {
            opcodes_take_byte(reader, from->words[i]);
            kept.words[kept.count++] = from->words[i++];
        }
    }
    if (kept.count > 0)
        vector_append(vec, &kept);
    free(kept.words);
}

vector *without_assumed(const vector *vec, const binding *bind) {
    vector *copy = vector_copy_settings(vec);
    opcode_reader reader = {.chip = bind->chip, .sa0 = vec->sa0};
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (one->kind == STEP_COMMAND) {
            append_commands(copy, one, bind, &reader);
        } else {
            opcodes_take_step(&reader, one);
            vector_append(copy, one);
        }
    }
    return copy;
}

/* ---- Waits ---- */

bool shows_display(const binding *bind) {
    return bind->has_scan || bind->has_picture;
}

bool shows_ram(const binding *bind) {
    bool can_light = bind->claims[DISPLAY_ON] || assumed_length(bind, &(uint16_t){DISPLAY_ON}, 1) > 0;
    return bind->has_ram || (shows_display(bind) && can_light);
}

static bool rewrites_ram(const vector *vec, const ssd13xx_chip *chip) {
    opcode_reader opcodes = opcodes_of(vec, chip);
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(chip, (uint8_t)opcode);
        if (opcodes.sent[opcode] && command && command->action >= SSD13XX_DO_SCROLL_CONTENT)
            return true;
    }
    return opcodes.sent[ACTIVATE_SCROLL];
}

static bool is_for_display(const step *one) {
    return one->kind == STEP_WAIT_FRAMES || one->kind == STEP_WAIT_READY ||
           (one->kind == STEP_WAIT && one->time >= SSD13XX_MS) || one->kind == STEP_EXPECT_PICTURE ||
           one->kind == STEP_EXPECT_COM;
}

static void append_showing(vector *vec, const binding *bind) {
    if (bind->claims[DISPLAY_ON])
        vector_append(vec, &(step){.kind = STEP_COMMAND, .words = &(uint16_t){DISPLAY_ON}, .count = 1});
    vector_append(vec, &(step){.kind = STEP_WAIT_FRAMES, .number = 2});
}

vector *with_useful_waits(const vector *vec, const binding *bind) {
    bool keeps_all = shows_display(bind) || rewrites_ram(vec, bind->chip);
    bool has_unshown_ram = false;
    vector *copy = vector_copy_settings(vec);
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (keeps_all || !is_for_display(one))
            vector_append(copy, one);
        has_unshown_ram = one->kind == STEP_EXPECT_RAM || (has_unshown_ram && one->kind != STEP_WAIT_FRAMES);
    }
    if (has_unshown_ram && !bind->has_ram && shows_ram(bind))
        append_showing(copy, bind);
    return copy;
}
