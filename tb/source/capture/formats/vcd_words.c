#include "source/capture/formats/vcd_words.h"

#include <ctype.h>

bool vcd_next_block(vcd_cursor *cursor, error *err) {
    text_stream_block block;
    if (!text_stream_read_block(cursor->in, &block, err))
        return false;
    cursor->at = block.start;
    cursor->end = block.end;
    cursor->taken += (uint64_t)(block.end - block.start);
    return true;
}

bool vcd_next_word(vcd_cursor *cursor, vcd_word *word, error *err) {
    *word = (vcd_word){"", 0};
    while (!vcd_skip_space(cursor)) {
        if (!vcd_next_block(cursor, err))
            return false;
        if (cursor->at == cursor->end)
            return true;
    }
    *word = vcd_word_at(cursor->at);
    cursor->at += word->size;
    return true;
}

bool vcd_skip_section(vcd_cursor *cursor, bool *found, error *err) {
    vcd_word word;
    do {
        if (!vcd_next_word(cursor, &word, err))
            return false;
        *found = vcd_word_is(word, "$end");
    } while (word.size > 0 && !*found);
    return true;
}

bool vcd_refuse(const vcd_cursor *cursor, vcd_word word, const char *complaint, error *err) {
    char shown[40] = "";
    for (size_t i = 0; i < word.size && i < sizeof shown - 1; i++)
        shown[i] = isprint((unsigned char)word.text[i]) ? word.text[i] : '?';
    return fail_at(err, text_stream_path(cursor->in), text_stream_line_number_at(cursor->in, word.text),
                   "'%s%s' %s", shown, word.size >= sizeof shown ? "..." : "", complaint);
}

bool vcd_skip_to(vcd_cursor *cursor, uint64_t offset, error *err) {
    do {
        if (!vcd_next_block(cursor, err))
            return false;
    } while (cursor->taken < offset && cursor->at < cursor->end);
    if (cursor->taken >= offset)
        cursor->at = cursor->end - (cursor->taken - offset);
    return true;
}
