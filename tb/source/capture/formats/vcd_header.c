#include "source/capture/formats/vcd_header.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"

enum { MAX_TEXT = 4096, MAX_DEPTH = 256, MAX_CHANNELS = 4000000, MAX_NAMES_MB = 512, MAX_TITLE_LINES = 8 };

typedef struct {
    vcd_header *header;
    capture_info *info;
    vcd_cursor cursor;
    error *err;
    char text[MAX_TEXT]; /* of the section, with one space between words */
    char scope[MAX_TEXT];
    size_t scope_sizes[MAX_DEPTH], depth;
    size_t name_bytes;
    bool has_version;
} header_parser;

static bool refuse(const header_parser *p, const char *complaint) {
    text_stream *in = p->cursor.in;
    return fail_at(p->err, text_stream_path(in), text_stream_line_number_at(in, p->cursor.at), "%s",
                   complaint);
}

static bool refuse_text(const header_parser *p, const char *complaint) {
    error cause;
    fail(&cause, "'%.60s' %s", p->text, complaint);
    return refuse(p, cause.text);
}

static bool next_word(header_parser *p, vcd_word *word) {
    if (!vcd_next_word(&p->cursor, word, p->err))
        return false;
    if (word->size == 0)
        return refuse(p, "the file ends before $enddefinitions: it was cut short in its header");
    return (unsigned char)word->text[0] > ' ' ||
           refuse(p, "there is a control character in the text: the file is damaged");
}

/* Reads up to $end, and drops what does not fit. */
static bool read_text(header_parser *p) {
    size_t size = 0;
    p->text[0] = '\0';
    for (vcd_word word; next_word(p, &word);) {
        if (vcd_word_is(word, "$end"))
            return true;
        if (size + word.size + 2 > MAX_TEXT)
            continue;
        if (size > 0 && word.text[0] != '[')
            p->text[size++] = ' ';
        memcpy(p->text + size, word.text, word.size);
        size += word.size;
        p->text[size] = '\0';
    }
    return false;
}

/* Reads up to $end, as UTF-8 and without the backslash of an escaped identifier. */
static bool read_name(header_parser *p) {
    if (!read_text(p))
        return false;
    if (p->text[0] == '\\')
        memmove(p->text, p->text + 1, strlen(p->text));
    for (char *at = p->text; *at; at += utf8_length(at))
        if (utf8_length(at) == 0)
            *at = '?';
    return true;
}

static bool read_timescale(header_parser *p) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    if (!read_text(p))
        return false;
    char *unit = NULL;
    double tick = strtod(p->text, &unit);
    unit += *unit == ' ';
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i]) == 0 && tick >= 1 && tick <= 1e17) {
            p->header->tick_fs = (uint64_t)llround(tick);
            return true;
        }
        tick *= 1000;
    }
    return refuse_text(p, "is not a timescale from 1 fs to 100 s");
}

static void look_for_analyser(header_parser *p) {
    static const char *const makers[] = {"sigrok",         "ChronoVu", "Saleae",        "DSView",
                                         "Kingst",         "Digilent", "Logic Sniffer", "LogicSniffer",
                                         "Logic Analyzer", "Glasgow"};
    for (size_t i = 0; i < COUNT_OF(makers); i++)
        if (strstr(p->text, makers[i]))
            p->info->source = SOURCE_ANALYSER;
}

static bool read_version(header_parser *p) {
    if (!read_text(p))
        return false;
    p->has_version = true;
    p->info->source = p->info->sample_period > 0 ? SOURCE_ANALYSER : SOURCE_SIMULATION;
    look_for_analyser(p);
    return true;
}

static bool read_comment(header_parser *p) {
    static const char opening[] = "Acquisition with ";
    static const char before_rate[] = " channels at ";
    if (!read_text(p))
        return false;
    if (!p->has_version) /* otherwise a maker's name here is only a user's word */
        look_for_analyser(p);
    if (strncmp(p->text, opening, strlen(opening)) != 0)
        return true;
    const char *rate = strstr(p->text, before_rate);
    uint64_t hertz = 0;
    p->info->source = SOURCE_ANALYSER;
    if (rate && parse_frequency(rate + strlen(before_rate), &hertz))
        p->info->sample_period = 1e12 / (double)hertz;
    return true;
}

static bool read_scope(header_parser *p) {
    vcd_word kind;
    if (!next_word(p, &kind))
        return false;
    p->text[0] = '\0';
    if (!vcd_word_is(kind, "$end") && !read_name(p))
        return false;
    size_t size = strlen(p->scope);
    if (p->depth == MAX_DEPTH || size + strlen(p->text) + 2 > MAX_TEXT)
        return refuse(p, "the scopes pass the limit of 256 levels or 4,096 characters");
    p->scope_sizes[p->depth++] = size;
    if (p->text[0])
        memcpy(stpcpy(p->scope + size, p->text), ".", 2);
    return true;
}

static bool read_upscope(header_parser *p) {
    if (p->depth > 0)
        p->scope[p->scope_sizes[--p->depth]] = '\0';
    return read_text(p);
}

typedef struct {
    bool has_index;
    long left, step;
} numbering;

/* Cuts "[7:0]" off the name, if that is what numbers its bits. */
static numbering take_range(char *name, uint32_t width) {
    numbering plain = {width > 1, (long)width - 1, -1};
    char *bracket = strrchr(name, '[');
    if (!bracket)
        return plain;
    char *end = NULL;
    long left = strtol(bracket + 1, &end, 10);
    if (*end != ':' || left < INT32_MIN || left > INT32_MAX)
        return plain;
    long right = strtol(end + 1, &end, 10);
    if (strcmp(end, "]") != 0 || (right != left - plain.left && right != left + plain.left))
        return plain;
    *bracket = '\0';
    return (numbering){true, left, left > right ? -1 : 1};
}

/* A header may declare millions of bits, for which printf is too slow. */
static char *join_name(const char *stem, size_t size, bool has_index, long index) {
    char tail[32];
    char *end = tail + sizeof tail;
    char *start = end;
    *--start = '\0';
    if (has_index) {
        *--start = ']';
        for (long rest = labs(index); rest > 0 || *start == ']'; rest /= 10)
            *--start = (char)('0' + rest % 10);
        if (index < 0)
            *--start = '-';
        *--start = '[';
    }
    char *name = must_have(malloc(size + (size_t)(end - start)));
    memcpy(mempcpy(name, stem, size), start, (size_t)(end - start));
    return name;
}

static bool add_channels(header_parser *p, vcd_net *net, uint32_t width) {
    p->name_bytes += width * (strlen(p->scope) + strlen(p->text));
    if (p->info->channel_count + width > MAX_CHANNELS || p->name_bytes >> 20 >= MAX_NAMES_MB)
        return refuse(p, "over the limit of 4,000,000 bits or 512 MB of names; dump only the display's pins");
    if (net->width == 0) {
        net->width = width;
        net->first_channel = (uint32_t)p->info->channel_count;
    }
    numbering bits = take_range(p->text, width);
    char stem[2 * MAX_TEXT];
    size_t size = (size_t)(stpcpy(stpcpy(stem, p->scope), p->text) - stem);
    for (uint32_t i = 0; i < width; i++) {
        char *name = join_name(stem, size, bits.has_index, bits.left + bits.step * i);
        size_t index = capture_add_channel(p->info, name);
        uint32_t bit = width - 1 - i;
        if (bit < net->width)
            p->info->channels[index].same_as = net->first_channel + net->width - 1 - bit;
        *APPEND(p->header->channels, index) = (vcd_channel){(uint32_t)(net - p->header->nets.items), bit};
    }
    return true;
}

static bool has_levels(vcd_word type) {
    static const char *const others[] = {"real",           "realtime", "shortreal",
                                         "real_parameter", "string",   "event"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (vcd_word_is(type, others[i]))
            return false;
    return true;
}

static bool read_var(header_parser *p) {
    vcd_word word;
    if (!next_word(p, &word))
        return false;
    bool is_logic = has_levels(word);
    if (!next_word(p, &word))
        return false;
    uint64_t width = 0;
    *(char *)mempcpy(p->text, word.text, word.size < MAX_TEXT ? word.size : MAX_TEXT - 1) = '\0';
    if (!text_to_number(p->text, UINT32_MAX, &width))
        return vcd_refuse(&p->cursor, word, "is not a width, as in: $var wire 1 ! clk $end", p->err);
    if (!next_word(p, &word))
        return false;
    if (p->header->nets.count == MAX_CHANNELS || word.size > 64)
        return refuse(p, "over the limit of 4,000,000 variables, or of 64 characters in an identifier code");
    vcd_net *net = vcd_net_declare(&p->header->nets, word);
    if (!read_name(p))
        return false;
    if (!p->text[0] || strstr(p->text, "$var "))
        return refuse(p, "a variable lacks its name or its $end, as in: $var wire 1 ! clk $end");
    return !is_logic || width > VCD_MAX_WIDTH || add_channels(p, net, (uint32_t)width);
}

static const struct {
    const char *keyword;
    bool (*read)(header_parser *p);
} sections[] = {
    {"$var", read_var},         {"$scope", read_scope},
    {"$upscope", read_upscope}, {"$timescale", read_timescale},
    {"$version", read_version}, {"$comment", read_comment},
    {"$date", read_text},
};

static bool read_section(header_parser *p, vcd_word keyword) {
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (vcd_word_is(keyword, sections[i].keyword))
            return sections[i].read(p);
    if (keyword.text[0] != '$' || vcd_word_is(keyword, "$dumpvars"))
        return vcd_refuse(&p->cursor, keyword, "is not a declaration; is $enddefinitions missing?", p->err);
    return vcd_word_is(keyword, "$end") || read_text(p);
}

/* The bytes before the first keyword, or -1. sigrok-cli and simulators' logs put a line or two there. */
static long title_size(const char *text) {
    const char *at = text;
    for (int line = 0; line <= MAX_TITLE_LINES; line++) {
        at += strspn(at, " \t\r\n");
        for (size_t i = 0; i < COUNT_OF(sections); i++)
            if (vcd_word_is((vcd_word){at, strcspn(at, " \t\r\n")}, sections[i].keyword))
                return at - text;
        at += strcspn(at, "\n");
    }
    return -1;
}

bool vcd_header_recognises(const text_stream_head *head) {
    return title_size(head->text) >= 0;
}

bool vcd_header_read(vcd_header *header, text_stream *in, capture_info *info, error *err) {
    *header = (vcd_header){0};
    vcd_nets_init(&header->nets);
    header_parser p = {.header = header, .info = info, .cursor = {.in = in}, .err = err};
    long title = title_size(text_stream_head_of(in)->text);
    if (!vcd_skip_to(&p.cursor, title > 0 ? (uint64_t)title : 0, err))
        return false;
    for (bool is_last = false; !is_last;) {
        vcd_word keyword;
        if (!next_word(&p, &keyword))
            return false;
        is_last = vcd_word_is(keyword, "$enddefinitions");
        if (!is_last && !read_section(&p, keyword))
            return false;
    }
    header->size = p.cursor.taken - (uint64_t)(p.cursor.end - p.cursor.at);
    if (header->tick_fs == 0) {
        header->tick_fs = 1000000;
        info->assumption = "the file has no $timescale, so its times are taken as nanoseconds";
    }
    return true;
}

void vcd_header_free(vcd_header *header) {
    vcd_nets_free(&header->nets);
    free(header->channels);
}
