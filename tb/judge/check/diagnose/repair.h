/* A repair under way: a copy of the traffic to change, and what to say if it then makes better sense. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPAIR_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPAIR_H

#include "base/units.h"
#include "judge/check/diagnose/replay.h"

enum { CLAIM_TEXT = 280 };

/* What a repair says of the traffic. Its row in the table of hypotheses fills in the defaults. */
typedef struct {
    rule_id rule;
    ssd13xx_time time;
    uint64_t count;
    ssd13xx_severity at_worst;
    bool is_observed; /* the watchers report this fault by themselves, and the replay only adds to their
                         finding */
    char message[CLAIM_TEXT];
    char with_repair[CLAIM_TEXT]; /* "sampled on the falling edge" */
    char fix[CLAIM_TEXT];
} claim;

typedef struct {
    size_t before; /* an index into the words */
    word added;
} insertion;

typedef struct {
    const watched_chip *whole;   /* after all the real traffic */
    const watched_chip *as_sent; /* after the window */
    unsigned variant;            /* from 0, for a hypothesis that has several */
    ssd13xx_time onset;          /* of the first trouble */

    /* Change these. A repair of the pins has only `changes`, and one of the words only `words`. */
    pin_change *changes;
    word *words;
    size_t count;
    insertion *insertions;
    size_t insertion_count;
    ssd13xx_config config;
    bool is_judged_by_picture; /* the score cannot tell, so a far smoother picture decides */
    claim says;
} repair;

/* Returns false if the hypothesis does not apply to this traffic. */
typedef bool repair_function(repair *fixing);

/* Counts one place that was repaired. The time and the message are those of the first. Returns true. */
bool repair_found(repair *fixing, ssd13xx_time time, const char *format, ...) PRINTF_LIKE(3, 4);
/* The same, for a fault that `is_observed`. */
bool repair_confirms(repair *fixing, rule_id rule, ssd13xx_time time);
void repair_phrase(char text[CLAIM_TEXT], const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool repair_applies(const repair *fixing) {
    return fixing->says.count > 0;
}

static inline bool has_commands_and_data(const repair *fixing) {
    return fixing->whole->model.command_bytes > 0 && fixing->whole->model.data_bytes > 0;
}

/* Insertions must come in order. */
void repair_insert(repair *fixing, size_t before, word_kind kind, const uint8_t *bytes, size_t count);

/* Writes the words with the insertions in place, and returns their number. */
size_t repair_merge_words(const repair *fixing, word *merged);

/* ---- Reading the words ---- */

/* Start as {.decoder.chip = chip}. */
typedef struct {
    ssd13xx_decoder decoder;
    size_t next;                    /* the word after the command */
    size_t at[SSD13XX_MAX_COMMAND]; /* the word of each of its bytes */
} command_walk;

/* Moves on to the next whole command or unknown opcode. */
bool walk_commands(const repair *fixing, command_walk *walk);

/* A run of written words with nothing between them. */
typedef struct {
    size_t first, end;
} word_span;

/* Moves on to the next transfer; or to the next run of one kind within a transfer. Start from {0}. */
bool next_transfer(const repair *fixing, word_span *span);
bool next_burst(const repair *fixing, word_kind kind, word_span *span);

void relabel(repair *fixing, word_span span, word_kind kind);

/* The start of a span, read as commands for as long as they are in range. */
typedef struct {
    size_t length;         /* in words, to the end of the last whole command */
    size_t telling_length; /* and of the last telling one */
    unsigned telling, trivial, with_arguments, addresses;
    bool is_whole; /* it is the whole span */
} command_reading;

command_reading read_as_commands(const repair *fixing, word_span span);

/* Makes every command that sets `reg` set it to `value`, and adds one at the start. */
void force_setting(repair *fixing, ssd13xx_reg reg, unsigned value);

/* "20 00" */
short_text setting_text(const ssd13xx *model, ssd13xx_reg reg, unsigned value);
short_text words_text(const repair *fixing, word_span span); /* the first few */

#endif
