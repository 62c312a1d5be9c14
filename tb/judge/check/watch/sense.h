/* How much sense the command bytes make to the chip. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_SENSE_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_SENSE_H

#include "judge/check/watch/history.h"

typedef struct {
    uint64_t breaches[SSD13XX_RULE_COUNT]; /* of the model's rules */
    byte_set telling;                      /* well-formed commands that chance would not make, by table row */
    uint64_t telling_count;
    byte_set unknown;
    uint64_t spare_bits;    /* commands whose arguments have bits set that the table gives no use */
    bool may_lack_argument; /* and the last of them is an opcode */
    unsigned streak;        /* telling commands since the last fault or data */
    unsigned longest_streak;
    bool has_scroll_set_up, has_started_scroll;
} command_sense;

/* Returns whether the event is a fault of the commands or of their framing. */
bool sense_event(command_sense *sense, const ssd13xx *model, const ssd13xx_event *event);
void sense_count_breach(command_sense *sense, ssd13xx_rule rule);

/* The faults, each kind weighted, and counted less the more often it comes. */
int sense_fault_cost(const command_sense *sense);
/* But for invalid arguments, which some working drivers send with every page. */
uint64_t sense_fault_count(const command_sense *sense);

/* 1, 2, 3, 4, and from there one more for each doubling: a fault in every frame is still one fault. */
int damped(uint64_t count);

/* Every named field is in range. Working drivers get fixed bits wrong, so those do not count. */
bool is_in_range(const ssd13xx_command *command, const uint8_t *bytes);
/* And no argument has a bit set that the table gives no use, but for a window's end of FFh. */
bool is_well_formed(const ssd13xx_command *command, const uint8_t *bytes);
/* A third of all bytes are a column nibble or a start line, so those prove nothing. */
bool is_telling(const ssd13xx_command *command);

#endif
