#include "source/capture/formats/text_stream.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "source/capture/formats/byte_stream.h"

enum {
    READ_SIZE = 128 << 10,     /* small enough to stay in the cache until it is parsed */
    WIDE_SIZE = READ_SIZE / 2, /* UTF-16 grows by half at most */
    USUAL_LINE = 32 << 10,
    ROOM_AFTER_LINE = READ_SIZE + 1 + TEXT_STREAM_PADDING
};

struct text_stream {
    byte_stream *bytes;
    text_stream_head head;
    text_encoding encoding;
    iconv_t converter;
    bool ends_lines_with_cr;

    char *buffer, *next, *end; /* from `next` to `end` has yet to be given */
    size_t wide_count;         /* bytes of an incomplete character, left in `wide` */
    long line;
    bool has_long_lines, has_ended, is_unfinished;
    char wide[WIDE_SIZE], head_bytes[TEXT_STREAM_HEAD_SIZE + 1], head_text[2 * TEXT_STREAM_HEAD_SIZE];
};

/* The fixed inner length lets the compiler use vector instructions. */
static long count_lines(const char *from, const char *to) {
    enum { RUN = 128 };
    long count = 0;
    for (; to - from >= RUN; from += RUN) {
        unsigned char in_run = 0;
        for (int i = 0; i < RUN; i++)
            in_run = (unsigned char)(in_run + (from[i] == '\n'));
        count += in_run;
    }
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

static void replace_returns(char *from, const char *to) {
    for (; from < to; from++)
        if (*from == '\r')
            *from = '\n';
}

static bool read_head(text_stream *in, error *err) {
    ssize_t size = byte_stream_read(in->bytes, in->head_bytes, TEXT_STREAM_HEAD_SIZE, err);
    if (size < 0)
        return false;
    in->head = (text_stream_head){in->head_bytes, (size_t)size, in->head_text};
    in->encoding = encoding_detect(in->head_bytes, (size_t)size);
    char *from = in->head_bytes + in->encoding.mark_size;
    size_t left = (size_t)size - in->encoding.mark_size;
    if (in->encoding.wide) {
        in->converter = iconv_open("UTF-8", in->encoding.wide);
        if ((intptr_t)in->converter == -1) {
            in->encoding.wide = NULL;
            return fail_errno(err, text_stream_path(in), "convert it to UTF-8");
        }
        char *to = in->head_text;
        size_t room = sizeof in->head_text - 1;
        iconv(in->converter, &from, &left, &to, &room); /* as far as it goes: this may be no text at all */
    } else {
        memcpy(in->head_text, from, left);
    }
    const char *first_return = strchr(in->head_text, '\r');
    in->ends_lines_with_cr = first_return && first_return[1] && !strchr(in->head_text, '\n');
    if (in->ends_lines_with_cr)
        replace_returns(in->head_text, strchr(in->head_text, '\0'));
    return true;
}

static text_stream *source_over(byte_stream *bytes, error *err) {
    if (!bytes)
        return NULL;
    text_stream *in = allocate(1, sizeof *in);
    in->bytes = bytes;
    in->buffer = allocate(USUAL_LINE + ROOM_AFTER_LINE, 1);
    if (read_head(in, err) && text_stream_rewind(in, err))
        return in;
    text_stream_close(in);
    return NULL;
}

text_stream *text_stream_open(const char *path, error *err) {
    return source_over(byte_stream_open(path, err), err);
}

text_stream *text_stream_open_output(const char *const argv[], int input, const char *path, error *err) {
    return source_over(byte_stream_open_output(argv, input, path, err), err);
}

void text_stream_close(text_stream *in) {
    if (!in)
        return;
    if (in->encoding.wide)
        iconv_close(in->converter);
    byte_stream_close(in->bytes);
    free(in->buffer);
    free(in);
}

bool text_stream_rewind(text_stream *in, error *err) {
    byte_stream_rewind(in->bytes);
    in->next = in->end = in->buffer;
    in->wide_count = 0;
    in->line = 0;
    in->has_ended = in->is_unfinished = false;
    return byte_stream_read(in->bytes, in->wide, in->encoding.mark_size, err) >= 0;
}

/* Both add to the buffer, and return the number of the file's bytes that they used, or -1. */
static ssize_t read_narrow(text_stream *in, error *err) {
    ssize_t got = byte_stream_read(in->bytes, in->end, READ_SIZE, err);
    in->end += got > 0 ? got : 0;
    return got;
}

static ssize_t read_wide(text_stream *in, error *err) {
    ssize_t got = byte_stream_read(in->bytes, in->wide + in->wide_count, WIDE_SIZE - in->wide_count, err);
    if (got <= 0)
        return got;
    char *from = in->wide;
    size_t room = READ_SIZE;
    in->wide_count += (size_t)got;
    if (iconv(in->converter, &from, &in->wide_count, &in->end, &room) == (size_t)-1 && errno != EINVAL) {
        fail_at(err, text_stream_path(in), in->line + 1 + count_lines(in->next, in->end),
                "this is not valid %s", in->encoding.wide);
        return -1;
    }
    memmove(in->wide, from, in->wide_count);
    return got;
}

static void make_room_for_long_lines(text_stream *in, size_t kept) {
    in->next = memcpy(allocate(TEXT_STREAM_MAX_LINE + ROOM_AFTER_LINE, 1), in->next, kept);
    free(in->buffer);
    in->buffer = in->next;
    in->has_long_lines = true;
}

/* Called when the buffer holds no whole line. */
static bool refill(text_stream *in, error *err) {
    size_t kept = (size_t)(in->end - in->next);
    if (kept > TEXT_STREAM_MAX_LINE)
        return fail_at(err, text_stream_path(in), in->line + 1, "the line is longer than the limit of %d MB",
                       TEXT_STREAM_MAX_LINE >> 20);
    if (kept > USUAL_LINE && !in->has_long_lines)
        make_room_for_long_lines(in, kept);
    in->next = memmove(in->buffer, in->next, kept);
    in->end = in->next + kept;
    ssize_t got = in->encoding.wide ? read_wide(in, err) : read_narrow(in, err);
    if (in->ends_lines_with_cr)
        replace_returns(in->next + kept, in->end);
    in->has_ended = got == 0;
    if (in->has_ended && kept > 0 && !byte_stream_is_cut(in->bytes)) {
        *in->end++ = '\n';
        in->is_unfinished = true;
    }
    return got >= 0;
}

/* Takes the text up to the line feed that `find` picks. */
static bool take(text_stream *in, void *(*find)(const void *, int, size_t), text_stream_block *block,
                 error *err) {
    char *feed = NULL;
    while (!(feed = find(in->next, '\n', (size_t)(in->end - in->next))) && !in->has_ended)
        if (!refill(in, err))
            return false;
    *block = (text_stream_block){in->next, feed ? feed + 1 : in->next};
    in->next = block->end;
    return true;
}

bool text_stream_read_line(text_stream *in, char **line, error *err) {
    text_stream_block block;
    *line = NULL;
    if (!take(in, memchr, &block, err))
        return false;
    if (block.start == block.end)
        return true;
    in->line++;
    char *end = block.end - 1;
    if (memchr(block.start, '\0', (size_t)(end - block.start)))
        return fail_at(err, text_stream_path(in), in->line,
                       "there is a NUL byte in the text: the file is damaged");
    while (end > block.start && end[-1] == '\r')
        end--;
    *end = '\0';
    *line = block.start;
    return true;
}

bool text_stream_read_block(text_stream *in, text_stream_block *block, error *err) {
    if (!take(in, memrchr, block, err))
        return false;
    in->line += count_lines(block->start, block->end);
    return true;
}

long text_stream_line_number(const text_stream *in) {
    return in->line;
}

long text_stream_line_number_at(const text_stream *in, const char *place) {
    return place < in->next ? in->line + 1 - count_lines(place, in->next) : in->line;
}

const char *text_stream_path(const text_stream *in) {
    return byte_stream_path(in->bytes);
}

const text_stream_head *text_stream_head_of(const text_stream *in) {
    return &in->head;
}

int text_stream_descriptor(text_stream *in, error *err) {
    return byte_stream_descriptor(in->bytes, err);
}

bool text_stream_line_is_unfinished(const text_stream *in) {
    return in->is_unfinished;
}

bool text_stream_is_cut(const text_stream *in) {
    return byte_stream_is_cut(in->bytes);
}
