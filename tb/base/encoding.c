#include "base/encoding.h"

#include <string.h>

#include "base/memory.h"

enum { SAMPLE_SIZE = 1024 };

/* Without a mark, UTF-16 shows in the zero high bytes of its ASCII characters. */
static const char *unmarked_utf16(const char *start, size_t size) {
    size_t units = (size < SAMPLE_SIZE ? size : SAMPLE_SIZE) / 2;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < 2 * units; i++)
        zeros[i % 2] += start[i] == 0;
    if (zeros[1] > units / 4 && zeros[1] > 4 * zeros[0])
        return "UTF-16LE";
    if (zeros[0] > units / 4 && zeros[0] > 4 * zeros[1])
        return "UTF-16BE";
    return NULL;
}

text_encoding encoding_detect(const char *start, size_t size) {
    static const struct {
        const char *mark;
        text_encoding encoding;
    } marks[] = {
        {"\xEF\xBB\xBF", {NULL, 3}},       {"\xFF\xFE\0\0", {"UTF-32LE", 4}}, /* before UTF-16LE, whose mark
                                                                                 it begins with */
        {"\0\0\xFE\xFF", {"UTF-32BE", 4}}, {"\xFF\xFE", {"UTF-16LE", 2}},     {"\xFE\xFF", {"UTF-16BE", 2}},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t mark_size = marks[i].encoding.mark_size;
        if (size >= mark_size && memcmp(start, marks[i].mark, mark_size) == 0)
            return marks[i].encoding;
    }
    return (text_encoding){unmarked_utf16(start, size), 0};
}

size_t utf8_length(const char *text) {
    /* Unicode, table 3-7. Bytes after the second are always 80..BF. */
    static const struct {
        unsigned char first, last, second_min, second_max, length;
    } forms[] = {
        {0xC2, 0xDF, 0x80, 0xBF, 2}, {0xE0, 0xE0, 0xA0, 0xBF, 3}, {0xE1, 0xEC, 0x80, 0xBF, 3},
        {0xED, 0xED, 0x80, 0x9F, 3}, {0xEE, 0xEF, 0x80, 0xBF, 3}, {0xF0, 0xF0, 0x90, 0xBF, 4},
        {0xF1, 0xF3, 0x80, 0xBF, 4}, {0xF4, 0xF4, 0x80, 0x8F, 4},
    };
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (bytes[0] < forms[i].first || bytes[0] > forms[i].last)
            continue;
        if (bytes[1] < forms[i].second_min || bytes[1] > forms[i].second_max)
            return 0;
        for (size_t next = 2; next < forms[i].length; next++)
            if ((bytes[next] & 0xC0) != 0x80)
                return 0;
        return forms[i].length;
    }
    return 0;
}
