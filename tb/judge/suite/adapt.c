#include "judge/suite/adapt.h"

#include <stdlib.h>

#include "base/memory.h"
#include "judge/suite/sent_commands.h"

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
    ssd13xx_decoder decoder = {.chip = bind->chip};
    for (size_t i = 0; i < bind->assumed_count; i++) {
        if (ssd13xx_decode(&decoder, bind->assumed[i]) != SSD13XX_DECODED_COMMAND)
            continue;
        size_t same = 0;
        while (same < decoder.count && same < count && bytes[same] == decoder.bytes[same])
            same++;
        if (same == decoder.count)
            return same;
    }
    return 0;
}

static void append_commands(vector *vec, const step *from, const binding *bind, bool is_lit,
                            sent_commands *sent) {
    step kept = *from;
    kept.words = allocate(from->count + 1, sizeof *kept.words);
    kept.count = 0;
    for (size_t i = 0; i < from->count;) {
        bool is_foreign = !ssd13xx_decoder_open(&sent->decoder) && !bind->claims[(uint8_t)from->words[i]];
        size_t skipped = is_foreign ? assumed_length(bind, from->words + i, from->count - i) : 0;
        if (is_foreign && is_lit && from->words[i] == display_on_opcode(bind->chip))
            skipped = 1;
        i += skipped;
        if (skipped == 0) {
            sent_commands_take_byte(sent, from->words[i]);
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
    sent_commands sent = sent_commands_start(vec);
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (one->kind == STEP_COMMAND) {
            append_commands(copy, one, bind, is_lit, &sent);
        } else {
            sent_commands_take_step(&sent, one);
            vector_append(copy, one);
        }
    }
    return copy;
}

/* ---- Waits ---- */

static bool rewrites_ram(const vector *vec) {
    sent_commands sent = sent_commands_of(vec);
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        const ssd13xx_command *command =
            sent.has_opcode[opcode] ? ssd13xx_find_command(vec->chip, (uint8_t)opcode) : NULL;
        if (command && command->action >= SSD13XX_DO_SCROLL_CONTENT &&
            command->action <= SSD13XX_DO_LATER_SILICON)
            return true;
    }
    return sent.starts_scroll;
}

static bool is_long_wait(const step *one) {
    return one->kind == STEP_WAIT_FRAMES || one->kind == STEP_WAIT_READY ||
           (one->kind == STEP_WAIT && one->time >= SSD13XX_MS);
}

static bool is_useful(const step *one, const binding *bind, bool keeps_waits) {
    if (expects_display(one))
        return shows_display(bind) && claims_display_on(bind); /* else the model may never have had AFh */
    return keeps_waits || !is_long_wait(one);
}

vector *with_useful_waits(const vector *vec, const binding *bind) {
    bool keeps_waits = shows_display(bind) || rewrites_ram(vec);
    vector *copy = vector_copy_settings(vec);
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (is_useful(one, bind, keeps_waits))
            vector_append(copy, one);
    }
    return copy;
}
