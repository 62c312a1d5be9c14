#include "source/capture/formats/binary_input.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool read_more(binary_input *in) {
    if (in->members.zip)
        return chain_read(&in->members, in->buffer, sizeof in->buffer, &in->size, &in->cause);
    ssize_t got = pread(in->descriptor, in->buffer, sizeof in->buffer, (off_t)in->offset);
    in->size = got < 0 ? 0 : (size_t)got;
    return got >= 0 || fail_errno(&in->cause, in->path, "read");
}

bool binary_is_at_end(binary_input *in) {
    if (in->next < in->size)
        return false;
    in->next = in->size = 0;
    if (!in->is_short && !read_more(in)) {
        in->has_failed = in->is_short = true;
        in->size = 0;
    }
    return in->size == 0;
}

uint64_t binary_number(binary_input *in, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        if (binary_is_at_end(in)) {
            in->is_short = true;
            return 0;
        }
        number |= (uint64_t)in->buffer[in->next++] << 8 * i;
        in->offset++;
    }
    return number;
}

double binary_double(binary_input *in) {
    uint64_t bits = binary_number(in, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

float binary_float(binary_input *in) {
    uint32_t bits = (uint32_t)binary_number(in, sizeof bits);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool binary_matches(binary_input *in, const char *mark, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (binary_number(in, 1) != (uint8_t)mark[i])
            return false;
    return !in->is_short;
}

void binary_skip(binary_input *in, uint64_t size) {
    while (size > 0 && !binary_is_at_end(in)) {
        size_t step = size < in->size - in->next ? (size_t)size : in->size - in->next;
        in->next += step;
        in->offset += step;
        size -= step;
    }
    in->is_short |= size > 0;
}

bool binary_fail(const binary_input *in, error *err, const char *format, ...) {
    if (in->has_failed)
        return fail(err, "%s", in->cause.text);
    char cause[256] = "it is cut short here, or a length before this is damaged; save the capture again";
    va_list values;
    va_start(values, format);
    if (!in->is_short)
        vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    if (in->members.zip)
        return fail(err, "%s: member '%s', byte %" PRIu64 ": %s", in->path, in->members.prefix, in->offset,
                    cause);
    return fail(err, "%s: byte %" PRIu64 ": %s", in->path, in->offset, cause);
}

bool binary_is_whole(const binary_input *in, error *err) {
    return !in->is_short || binary_fail(in, err, "it is cut short");
}

bool binary_expect_end(binary_input *in, error *err) {
    return (binary_is_at_end(in) && !in->is_short) ||
           binary_fail(in, err, "the data should end here, but more follows; save the capture again");
}
