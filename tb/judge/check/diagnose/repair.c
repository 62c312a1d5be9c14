#include "judge/check/diagnose/repair.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool repair_found(repair *fixing, ssd13xx_time time, const char *format, ...) {
    if (fixing->says.count++ > 0)
        return true;
    fixing->says.time = time;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fixing->says.message, sizeof fixing->says.message, format, arguments);
    va_end(arguments);
    return true;
}

bool repair_confirms(repair *fixing, rule_id rule, ssd13xx_time time) {
    fixing->says.rule = rule;
    fixing->says.is_observed = true;
    return repair_found(fixing, time, "%s", rule_of(rule).cause);
}

void repair_phrase(char text[CLAIM_TEXT], const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, CLAIM_TEXT, format, arguments);
    va_end(arguments);
}

void repair_insert(repair *fixing, size_t before, word_kind kind, const uint8_t *bytes, size_t count) {
    ssd13xx_time time = fixing->words[before < fixing->count ? before : fixing->count - 1].time;
    for (size_t i = 0; i < count; i++)
        *APPEND(fixing->insertions, fixing->insertion_count) =
            (insertion){before, {.time = time, .value = bytes[i], .kind = (uint8_t)kind}};
}

size_t repair_merge_words(const repair *fixing, word *merged) {
    size_t next = 0;
    size_t count = 0;
    for (size_t i = 0; i <= fixing->count; i++) {
        while (next < fixing->insertion_count && fixing->insertions[next].before <= i)
            merged[count++] = fixing->insertions[next++].added;
        if (i < fixing->count && fixing->words[i].kind != WORD_DROPPED)
            merged[count++] = fixing->words[i];
    }
    return count;
}

bool walk_commands(const repair *fixing, command_walk *walk) {
    while (walk->next < fixing->count) {
        const word *one = &fixing->words[walk->next++];
        if (one->kind == WORD_RESET)
            ssd13xx_decoder_drop(&walk->decoder);
        if (one->kind != WORD_COMMAND || one->is_refused)
            continue;
        ssd13xx_decode(&walk->decoder, (uint8_t)one->value);
        walk->at[walk->decoder.count - 1] = walk->next - 1;
        if (!ssd13xx_decoder_open(&walk->decoder))
            return true;
    }
    return false;
}

static bool next_span(const repair *fixing, word_kind least, word_kind most, word_span *span) {
    const word *words = fixing->words;
    size_t at = span->end;
    while (at < fixing->count && (words[at].kind < least || words[at].kind > most))
        at++;
    span->first = at;
    while (at < fixing->count && words[at].kind >= least && words[at].kind <= most)
        at++;
    span->end = at;
    return span->end > span->first;
}

bool next_transfer(const repair *fixing, word_span *span) {
    return next_span(fixing, WORD_COMMAND, WORD_CONTROL, span);
}

bool next_burst(const repair *fixing, word_kind kind, word_span *span) {
    return next_span(fixing, kind, kind, span);
}

void relabel(repair *fixing, word_span span, word_kind kind) {
    for (size_t i = span.first; i < span.end; i++) {
        if (is_written(&fixing->words[i]))
            fixing->words[i].kind = (uint8_t)kind;
    }
}

static bool sets_address(const ssd13xx_command *command) {
    return command->action >= SSD13XX_DO_SET_COLUMN_NIBBLE && command->action <= SSD13XX_DO_SET_PAGE_WINDOW;
}

command_reading read_as_commands(const repair *fixing, word_span span) {
    enum { MOST_TRIVIAL_IN_A_ROW = 4 };
    ssd13xx_decoder decoder = {.chip = fixing->config.chip};
    command_reading found = {0};
    unsigned trivial_run = 0;
    for (size_t i = span.first; i < span.end; i++) {
        if (!is_written(&fixing->words[i]))
            continue;
        ssd13xx_decode(&decoder, (uint8_t)fixing->words[i].value);
        if (ssd13xx_decoder_open(&decoder))
            continue;
        if (!decoder.command || !is_in_range(decoder.command, decoder.bytes))
            return found;
        bool tells = is_telling(decoder.command);
        trivial_run = tells ? 0 : trivial_run + 1;
        if (trivial_run > MOST_TRIVIAL_IN_A_ROW)
            return found;
        found.length = i + 1 - span.first;
        found.telling_length = tells ? found.length : found.telling_length;
        found.telling += tells;
        found.trivial += !tells;
        found.with_arguments += decoder.command->arguments > 0;
        found.addresses += sets_address(decoder.command) && is_well_formed(decoder.command, decoder.bytes);
    }
    found.is_whole = !ssd13xx_decoder_open(&decoder);
    return found;
}

void force_setting(repair *fixing, ssd13xx_reg reg, unsigned value) {
    uint8_t bytes[SSD13XX_MAX_COMMAND];
    size_t length = ssd13xx_compose(fixing->config.chip, reg, value, NULL, bytes);
    size_t start = 0;
    for (size_t i = 0; i < fixing->count && fixing->words[i].kind != WORD_DATA; i++)
        start = fixing->words[i].kind == WORD_RESET ? i + 1 : start;
    bool is_set_first = false;
    for (command_walk walk = {.decoder.chip = fixing->config.chip}; walk_commands(fixing, &walk);) {
        const ssd13xx_field *field =
            walk.decoder.command ? ssd13xx_find_field(walk.decoder.command, reg) : NULL;
        if (!field)
            continue;
        uint16_t *byte = &fixing->words[walk.at[field->byte]].value;
        *byte = (uint16_t)((*byte & ~(((1U << field->width) - 1) << field->lsb)) | value << field->lsb);
        is_set_first = true;
    }
    if (!is_set_first && fixing->count > 0)
        repair_insert(fixing, start, WORD_COMMAND, bytes, length);
}

static void append_byte(short_text *text, unsigned byte) {
    size_t length = strlen(text->text);
    snprintf(text->text + length, sizeof text->text - length, "%s%02X", length ? " " : "", byte);
}

short_text setting_text(const ssd13xx *model, ssd13xx_reg reg, unsigned value) {
    uint8_t bytes[SSD13XX_MAX_COMMAND];
    size_t length = ssd13xx_compose(model->config.chip, reg, value, model->reg, bytes);
    short_text text = {""};
    for (size_t i = 0; i < length; i++)
        append_byte(&text, bytes[i]);
    return text;
}

short_text words_text(const repair *fixing, word_span span) {
    enum { SHOWN = 8 };
    short_text text = {""};
    unsigned shown = 0;
    for (size_t i = span.first; i < span.end; i++) {
        if (!is_written(&fixing->words[i]))
            continue;
        if (shown++ == SHOWN) {
            memcpy(text.text + strlen(text.text), " ...", sizeof " ...");
            break;
        }
        append_byte(&text, fixing->words[i].value & UINT8_MAX);
    }
    return text;
}
