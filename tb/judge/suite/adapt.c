#include "judge/suite/adapt.h"

#include <stdlib.h>

#include "base/memory.h"
#include "judge/suite/opcodes.h"

bool shows_display(const binding *bind) {
    return bind->has_scan || bind->has_picture;
}

static bool expects_display(const step *one) {
    return one->kind == STEP_EXPECT_PICTURE || one->kind == STEP_EXPECT_COM;
}

bool is_about_display(const vector *vec) {
    for (size_t i = 0; i < vec->step_count; i++) {
        if (expects_display(&vec->steps[i]))
            return true;
    }
    return false;
}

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

static void append_commands(vector *vec, const step *from, const binding *bind, bool is_lit,
                            opcode_reader *reader) {
    step kept = *from;
    kept.words = allocate(from->count + 1, sizeof *kept.words);
    kept.count = 0;
    for (size_t i = 0; i < from->count;) {
        bool is_foreign = reader->arguments_due == 0 && !bind->claims[(uint8_t)from->words[i]];
        size_t skipped = is_foreign ? assumed_length(bind, from->words + i, from->count - i) : 0;
        if (is_foreign && is_lit && from->words[i] == DISPLAY_ON)
            skipped = 1;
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
    bool is_lit = shows_display(bind) && is_about_display(vec); /* a core without AFh is always on */
    opcode_reader reader = {.chip = bind->chip, .sa0 = vec->sa0};
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (one->kind == STEP_COMMAND) {
            append_commands(copy, one, bind, is_lit, &reader);
        } else {
            opcodes_take_step(&reader, one);
            vector_append(copy, one);
        }
    }
    return copy;
}

/* ---- Waits ---- */

static bool rewrites_ram(const vector *vec, const ssd13xx_chip *chip) {
    opcode_reader opcodes = opcodes_of(vec, chip);
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(chip, (uint8_t)opcode);
        if (opcodes.sent[opcode] && command && command->action >= SSD13XX_DO_SCROLL_CONTENT)
            return true;
    }
    return opcodes.sent[ACTIVATE_SCROLL];
}

static bool is_long_wait(const step *one) {
    return one->kind == STEP_WAIT_FRAMES || one->kind == STEP_WAIT_READY ||
           (one->kind == STEP_WAIT && one->time >= SSD13XX_MS);
}

static bool is_useful(const step *one, const binding *bind, bool keeps_waits) {
    if (expects_display(one))
        return shows_display(bind) && bind->claims[DISPLAY_ON]; /* else the model may never have had AFh */
    return keeps_waits || !is_long_wait(one);
}

vector *with_useful_waits(const vector *vec, const binding *bind) {
    bool keeps_waits = shows_display(bind) || rewrites_ram(vec, bind->chip);
    vector *copy = vector_copy_settings(vec);
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (is_useful(one, bind, keeps_waits))
            vector_append(copy, one);
    }
    return copy;
}
