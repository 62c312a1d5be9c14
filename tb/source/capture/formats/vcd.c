/* The value section of a VCD. Every word is checked, but only the selected nets' values are looked into. */
#include "source/capture/formats/vcd.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/units.h"
#include "source/capture/formats/vcd_header.h"
#include "source/capture/formats/vcd_time.h"

/* Bit 0 is the level, bit 1 undefined and bit 2 floating. The letters beyond 0, 1, x and z are VHDL's. */
enum { LOW = 8, HIGH = 9, UNDEFINED = 10, FLOATING = 12 };
static const unsigned char levels[256] = {
    ['0'] = LOW,       ['l'] = LOW,       ['L'] = LOW,       ['1'] = HIGH,      ['h'] = HIGH,
    ['H'] = HIGH,      ['z'] = FLOATING,  ['Z'] = FLOATING,  ['x'] = UNDEFINED, ['X'] = UNDEFINED,
    ['u'] = UNDEFINED, ['U'] = UNDEFINED, ['w'] = UNDEFINED, ['W'] = UNDEFINED, ['-'] = UNDEFINED,
};

typedef struct {
    vcd_header header;
    capture_info *info;
    vcd_cursor cursor;
    uint32_t bits[MAX_SELECTED]; /* of its net, for each selected channel */
    uint64_t lowest_bits;        /* the channels for which that is 0 */
    size_t stamp_size;           /* the digits in the last time stamp */
    sample now, given;
    sample *out;
    bool has_values, has_given, has_ended;
} vcd_reader;

static void vcd_close(void *state) {
    vcd_reader *in = state;
    vcd_header_free(&in->header);
    free(in);
}

static void *vcd_open(text_stream *text, const reader_options *options, capture_info *info, error *err) {
    (void)options;
    vcd_reader *in = allocate(1, sizeof *in);
    in->info = info;
    in->cursor.in = text;
    info->format = "VCD";
    info->source = SOURCE_SIMULATION;
    if (vcd_header_read(&in->header, text, info, err))
        return in;
    vcd_close(in);
    return NULL;
}

void *vcd_open_in_ticks(text_stream *text, capture_info *info, error *err) {
    vcd_reader *in = vcd_open(text, NULL, info, err);
    if (in)
        in->header.tick_fs = 1000;
    info->assumption = NULL; /* of the timescale */
    return in;
}

ssd13xx_time vcd_time_reached(const void *state) {
    const vcd_reader *in = state;
    return in->now.time;
}

static bool vcd_start(void *state, const selection *chosen, error *err) {
    vcd_reader *in = state;
    *in = (vcd_reader){
        .header = in->header, .info = in->info, .cursor = {.in = in->cursor.in}, .stamp_size = 1};
    vcd_nets *nets = &in->header.nets;
    for (size_t i = 0; i < nets->count; i++)
        nets->items[i].selected = 0;
    for (size_t i = 0; i < chosen->count; i++) {
        vcd_channel place = in->header.channels[chosen->channels[i]];
        nets->items[place.net].selected |= UINT64_C(1) << i;
        in->bits[i] = place.bit;
        in->lowest_bits |= (uint64_t)(place.bit == 0) << i;
        in->now.undefined |= UINT64_C(1) << i;
    }
    return vcd_skip_to(&in->cursor, in->header.size, err);
}

static inline void set_level(sample *now, uint64_t channels, uint64_t level) {
    now->levels = (now->levels & ~channels) | (channels & -(level & 1));
    now->undefined = (now->undefined & ~channels) | (channels & -(level >> 1 & 1));
    now->floating = (now->floating & ~channels) | (channels & -(level >> 2 & 1));
}

/* A short value is extended with its first character, or with 0 if that is 1 (IEEE 1364-2005, table 18-1). */
static bool set_bits(vcd_reader *in, uint64_t channels, vcd_word value) {
    for (size_t i = 0; i < value.size; i++)
        if (!levels[(unsigned char)value.text[i]])
            return false;
    unsigned first = levels[(unsigned char)value.text[0]];
    for (; channels; channels &= channels - 1) {
        uint32_t bit = in->bits[__builtin_ctzll(channels)];
        set_level(&in->now, channels & -channels,
                  bit < value.size ? levels[(unsigned char)value.text[value.size - 1 - bit]] : first & ~1U);
    }
    return value.size > 0;
}

static inline void give_changes(vcd_reader *in) {
    const sample *now = &in->now;
    uint64_t changes = (now->levels ^ in->given.levels) | (now->undefined ^ in->given.undefined) |
                       (now->floating ^ in->given.floating);
    if (in->has_given ? changes != 0 : in->has_values) {
        *in->out++ = in->given = *now;
        in->has_given = true;
    }
}

static bool finish(vcd_reader *in, bool is_cut) {
    in->has_values = in->has_ended = true;
    give_changes(in);
    in->info->end_time = in->now.time;
    in->info->is_cut = is_cut;
    return true;
}

/* Whether the file stops with this word, not even a line feed after it, so that some of it may be missing. */
static bool is_dangling(const vcd_reader *in, vcd_word word) {
    return word.text + word.size + 1 == in->cursor.end && text_stream_line_is_unfinished(in->cursor.in);
}

static bool refuse(vcd_reader *in, vcd_word word, const char *complaint, error *err) {
    return is_dangling(in, word) ? finish(in, true) : vcd_refuse(&in->cursor, word, complaint, err);
}

static bool refuse_time(vcd_reader *in, vcd_word word, ssd13xx_time time, error *err) {
    if (time == VCD_NOT_A_TIME)
        return refuse(in, word, "is not a time", err);
    if (time > SSD13XX_MAX_TIME)
        return vcd_refuse(&in->cursor, word, "is past the limit of 1,000,000 s; is $timescale right?", err);
    fail(err, "makes time run backwards, by %s from %s", time_text(in->now.time - time).text,
         time_text(in->now.time).text);
    return refuse(in, word, err->text, err);
}

static bool read_time(vcd_reader *in, vcd_word word, error *err) {
    ssd13xx_time time = vcd_time((vcd_word){word.text + 1, word.size - 1}, in->header.tick_fs);
    if (time < in->now.time || time > SSD13XX_MAX_TIME)
        return refuse_time(in, word, time, err);
    if (time > in->now.time)
        give_changes(in);
    in->now.time = time;
    in->stamp_size = word.size - 1 < VCD_PLAIN_DIGITS ? word.size - 1 : VCD_PLAIN_DIGITS;
    return true;
}

/* `value` has no text if it is a real number or a string. */
static bool change(vcd_reader *in, vcd_word value, vcd_word code, error *err) {
    const vcd_nets *nets = &in->header.nets;
    if (is_dangling(in, code) && vcd_code_may_continue(nets, code))
        return finish(in, true);
    uint32_t entry = *vcd_net_entry(nets, code);
    if (entry == 0)
        return refuse(in, code, "is not an identifier code that a $var declares", err);
    in->has_values = true;
    uint64_t channels = nets->items[entry - 1].selected;
    return !channels || (value.text && set_bits(in, channels, value)) ||
           vcd_refuse(&in->cursor, code, "is given a value that is not made of 0, 1, x and z", err);
}

/* A value, then its identifier code as another word. */
static bool read_pair(vcd_reader *in, vcd_word value, error *err) {
    char kept[VCD_MAX_WIDTH];
    if (!vcd_skip_space(&in->cursor) && value.text) { /* the block, and the value in it, is about to go */
        size_t size = value.size < sizeof kept ? value.size : sizeof kept;
        value = (vcd_word){memcpy(kept, value.text + value.size - size, size), size};
    }
    vcd_word code;
    if (!vcd_next_word(&in->cursor, &code, err))
        return false;
    return code.size == 0 ? finish(in, true) : change(in, value, code, err);
}

static bool read_scalar(vcd_reader *in, vcd_word word, error *err) {
    if (word.size == 1)
        return read_pair(in, word, err);
    return change(in, (vcd_word){word.text, 1}, (vcd_word){word.text + 1, word.size - 1}, err);
}

/* The dump sections hold ordinary values; $dumpoff's are all x. */
static bool read_keyword(vcd_reader *in, vcd_word word, error *err) {
    static const char *const passed[] = {"$end", "$dumpvars", "$dumpall", "$dumpon", "$dumpoff"};
    static const char *const skipped[] = {"$comment", "$attrbegin", "$attrend", "$vcdclose", "$timezero"};
    for (size_t i = 0; i < COUNT_OF(passed); i++)
        if (vcd_word_is(word, passed[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(skipped); i++) {
        bool is_closed = false;
        if (vcd_word_is(word, skipped[i]))
            return vcd_skip_section(&in->cursor, &is_closed, err) && (is_closed || finish(in, true));
    }
    return refuse(in, word, "does not belong after $enddefinitions; were two files joined?", err);
}

static bool read_other(vcd_reader *in, vcd_word word, error *err) {
    switch (word.text[0]) {
    case '#':
        return read_time(in, word, err);
    case 'b':
    case 'B':
        return read_pair(in, (vcd_word){word.text + 1, word.size - 1}, err);
    case 'r':
    case 'R':
    case 's':
    case 'S':
        return read_pair(in, (vcd_word){NULL, 0}, err);
    case '$':
        return read_keyword(in, word, err);
    case 'p':
        return refuse(in, word, "is a port value of an extended VCD; dump with $dumpvars instead", err);
    default:
        return refuse(in, word, "is neither a time nor a value", err);
    }
}

/* Anything that may come next. It gives one sample at most. */
static bool read_item(vcd_reader *in, error *err) {
    vcd_word word;
    if (!vcd_next_word(&in->cursor, &word, err))
        return false;
    if (word.size == 0)
        return finish(in, false);
    return levels[(unsigned char)word.text[0]] ? read_scalar(in, word, err) : read_other(in, word, err);
}

/* The quick_ functions take the usual items, and return what follows; or NULL, to leave one to read_item.
 * They guess lengths where they can, as the processor runs ahead of a guess but must wait for a search. */
static inline const char *quick_time(vcd_reader *in, const char *digits) {
    ssd13xx_time time = vcd_plain_time(digits, in->stamp_size, in->header.tick_fs);
    if (time <= in->now.time || !is_vcd_space(digits[in->stamp_size]))
        return NULL;
    give_changes(in);
    in->now.time = time;
    return digits + in->stamp_size + 1;
}

static inline const vcd_net *quick_net(const vcd_reader *in, const char *text, const char **after) {
    const vcd_nets *nets = &in->header.nets;
    if (is_vcd_space(*text))
        return NULL;
    uint32_t entry = 0;
    if (text[1] == '\n') {
        entry = *vcd_net_entry(nets, (vcd_word){text, 1});
        *after = text + 2;
    } else {
        vcd_word code = vcd_word_at(text);
        entry = *vcd_net_entry(nets, code);
        *after = text + code.size;
        *after += **after == '\n';
    }
    return entry ? &nets->items[entry - 1] : NULL;
}

static inline const char *quick_scalar(vcd_reader *in, const char *text, unsigned level) {
    const char *after = NULL;
    const vcd_net *net = quick_net(in, text + 1, &after);
    if (!net || (net->selected & ~in->lowest_bits))
        return NULL;
    set_level(&in->now, net->selected, level);
    return after;
}

static inline const char *quick_vector(vcd_reader *in, const char *text) {
    size_t size = vcd_word_at(text).size;
    const char *after = NULL;
    const vcd_net *net = text[size] == ' ' ? quick_net(in, text + size + 1, &after) : NULL;
    return net && (!net->selected || set_bits(in, net->selected, (vcd_word){text + 1, size - 1})) ? after
                                                                                                  : NULL;
}

static void read_quickly(vcd_reader *in, const sample *full) {
    const char *at = in->cursor.at;
    for (const char *next = at, *end = in->cursor.end; next;) {
        at = next;
        if (at == end || in->out == full)
            break;
        unsigned level = levels[(unsigned char)*at];
        if (level)
            next = quick_scalar(in, at, level);
        else if (*at == '#')
            next = quick_time(in, at + 1);
        else if (*at == 'b')
            next = quick_vector(in, at);
        else
            next = is_vcd_space(*at) ? at + 1 : NULL;
    }
    in->cursor.at = at;
}

static bool vcd_read(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    vcd_reader *in = state;
    const sample *full = samples + capacity;
    for (in->out = samples; in->out < full && !in->has_ended;) {
        if (!read_item(in, err))
            return false;
        if (in->has_values && !in->has_ended && !text_stream_line_is_unfinished(in->cursor.in))
            read_quickly(in, full);
    }
    *count = (size_t)(in->out - samples);
    return true;
}

static confidence detect(const text_stream_head *head) {
    return vcd_header_recognises(head) ? CONFIDENCE_LIKELY : CONFIDENCE_NONE;
}

const capture_format vcd_format = {"vcd", "VCD", detect, vcd_open, vcd_start, vcd_read, vcd_close};
