/* Repairs of I2C's control bytes. A byte that was taken for one is given back to the transfer. */
#include "judge/check/diagnose/repairs/repairs.h"

enum { LONGEST_COMMAND = 3 }; /* of those that drivers send in a transfer of their own */

static word_kind kind_behind(unsigned control) {
    return control & CONTROL_DATA ? WORD_DATA : WORD_COMMAND;
}

static word_span after_first(word_span span) {
    return (word_span){span.first + 1, span.end};
}

/* A set-up may have a quirk or two after its start, and a command may go on in the next transfer. */
static bool holds_commands(const repair *fixing, word_span span) {
    enum { SURE = 4 };
    command_reading found = read_as_commands(fixing, span);
    return found.with_arguments >= SURE ||
           (found.is_whole && (found.telling > 0 || found.trivial <= LONGEST_COMMAND));
}

static bool has_sound_controls(const repair *fixing, word_span span) {
    for (size_t i = span.first; i < span.end; i++) {
        if (fixing->words[i].kind == WORD_CONTROL && (fixing->words[i].value & CONTROL_SPARE_BITS))
            return false;
    }
    return true;
}

/* What came before a transfer, as repaired. */
typedef struct {
    word_kind kind;
    size_t length; /* of its payload */
    bool lacked_control;
} last_transfer;

/* A frame's pixel may look like a control byte: then the rest is no commands, or its neighbours lack theirs
 * too. */
static bool lacks_control(const repair *fixing, word_span span, last_transfer last) {
    const word *first = &fixing->words[span.first];
    size_t length = span.end - span.first;
    bool is_like_last = last.kind == WORD_DATA && last.lacked_control && length == last.length;
    if (!has_sound_controls(fixing,
                            span)) /* behind a sound first byte, it is more likely a stream after Co = 1 */
        return (first->value & CONTROL_SPARE_BITS) || last.lacked_control;
    if (kind_behind(first->value) == WORD_DATA)
        return is_like_last;
    if (fixing->as_sent->sense.breaches[SSD13XX_RULE_CONTROL_BYTE] == 0 &&
        (last.kind != WORD_DATA || length != last.length))
        return false;
    bool is_pairs = (first->value & CONTROL_SINGLE) && length <= 2 * LONGEST_COMMAND;
    return length > LONGEST_COMMAND + 1 && !is_pairs &&
           !(first->value & CONTROL_SINGLE && fixing->words[span.end - 1].kind == WORD_DATA) &&
           read_as_commands(fixing, after_first(span)).with_arguments < 2 &&
           !holds_commands(fixing, after_first(span));
}

static void give_back_first_byte(repair *fixing, word_span span, word_kind kind, bool goes_on) {
    const word *first = &fixing->words[span.first];
    if (goes_on)
        repair_found(fixing, first->time,
                     "a frame goes on in a new transfer with no control byte, so its pixel byte %02Xh is "
                     "taken for one",
                     first->value);
    else
        repair_found(fixing, first->time,
                     "a transfer of %s has no control byte, so its first byte, %02Xh, is taken for one",
                     kind == WORD_DATA ? "data" : "commands", first->value);
    relabel(fixing, span, kind);
}

/* Control bytes that come alone, or that are sound wherever a transfer begins, are not missing. */
static bool may_lack_controls(const repair *fixing) {
    size_t lone = 0;
    size_t unsound = 0;
    for (word_span span = {0}; next_transfer(fixing, &span);) {
        bool is_sound = !(fixing->words[span.first].value & CONTROL_SPARE_BITS);
        lone += is_sound && span.end - span.first == 1;
        unsound += !is_sound;
    }
    return fixing->variant == 0 ? lone <= unsound || lone <= 1 : unsound > lone;
}

/* Variant 0 judges each transfer by itself. In 1 no transfer has a control byte, and in 2 only those of data
 * do. */
bool supply_control_byte(repair *fixing) {
    last_transfer last = {.kind = WORD_COMMAND};
    if (!may_lack_controls(fixing))
        return false;
    for (word_span span = {0}; next_transfer(fixing, &span);) {
        size_t length = span.end - span.first;
        unsigned first = fixing->words[span.first].value;
        bool is_as_long = last.kind == WORD_DATA && length >= last.length && length > 2 * LONGEST_COMMAND;
        bool is_commands = fixing->variant ? length <= LONGEST_COMMAND || holds_commands(fixing, span)
                                           : !is_as_long && (length == 1 || holds_commands(fixing, span));
        bool lacks = fixing->variant == 0 ? lacks_control(fixing, span, last)
                                          : fixing->variant == 1 || first != CONTROL_DATA || is_commands;
        word_kind kind = (word_kind)fixing->words[span.end - 1].kind;
        if (lacks && last.kind != WORD_CONTROL) {
            kind = is_commands ? WORD_COMMAND : WORD_DATA;
            give_back_first_byte(fixing, span, kind, kind == WORD_DATA && last.kind == WORD_DATA);
        }
        last = (last_transfer){kind, length - !lacks, lacks};
    }
    return repair_applies(fixing);
}

bool join_lone_control_byte(repair *fixing) {
    for (word_span span = {0}; next_transfer(fixing, &span);) {
        word *control = &fixing->words[span.first];
        word_span next = span;
        if (span.end - span.first != 1 || (control->value & CONTROL_SPARE_BITS) ||
            !next_transfer(fixing, &next))
            continue;
        bool is_stopped = false;
        bool is_read = false; /* a lone control byte is how a read begins */
        for (size_t i = span.end; i < next.first; i++) {
            is_stopped |= fixing->words[i].kind == WORD_DESELECT;
            is_read |= fixing->words[i].kind == WORD_READ;
        }
        if (is_read)
            continue;
        repair_found(
            fixing, control->time,
            "control byte %02Xh is cut off from its bytes by %s, so the first of them, %02Xh, is taken for a "
            "control byte",
            control->value, is_stopped ? "a STOP" : "a repeated START", fixing->words[next.first].value);
        relabel(fixing, next, kind_behind(control->value));
        span = next;
    }
    return repair_applies(fixing);
}

/* After Co = 1, every other byte of a stream is eaten as a control byte. */
bool clear_continuation_bit(repair *fixing) {
    for (word_span span = {0}; next_transfer(fixing, &span);) {
        const word *control = &fixing->words[span.first];
        bool is_stream =
            span.end - span.first > 2 && (control->value & ~(unsigned)CONTROL_DATA) == CONTROL_SINGLE;
        bool is_in_pairs = is_stream && has_sound_controls(fixing, span) &&
                           fixing->words[span.end - 1].kind != WORD_CONTROL &&
                           (control[2].value & CONTROL_SINGLE || control[2].value == CONTROL_DATA);
        if (!is_stream || is_in_pairs)
            continue;
        repair_found(fixing, control->time,
                     "control byte %02Xh (Co = 1) covers one byte, but a stream follows (%s), and loses "
                     "bytes as control bytes",
                     control->value, words_text(fixing, after_first(span)).text);
        relabel(fixing, after_first(span), kind_behind(control->value));
    }
    return repair_applies(fixing);
}
