/* Reads a capture twice, and holds the reader to the promises of reader.h. */
#ifndef OLEDCHECK_TESTS_READ_CAPTURE_H
#define OLEDCHECK_TESTS_READ_CAPTURE_H

#include <sys/stat.h>

#include "fuzz.h"
#include "source/capture/reader.h"

typedef struct {
    size_t selected;
    uint64_t digest;
    ssd13xx_time last;
} reading;

static inline void check_slope(void *listener, const slope *edge) {
    const reading *pass = listener;
    assert(edge->selected < pass->selected && edge->from <= edge->to);
}

static inline void check_sample(reading *pass, const sample *now) {
    assert(now->time > pass->last && now->time <= SSD13XX_MAX_TIME);
    assert((now->levels & (now->undefined | now->floating)) == 0);
    assert(pass->selected == MAX_SELECTED || now->levels >> pass->selected == 0);
    pass->last = now->time;
    pass->digest = (pass->digest * 31 + (uint64_t)now->time) * 31 + now->levels;
}

static inline bool read_through(reader *in, size_t capacity, reading *pass) {
    size_t channels[MAX_SELECTED];
    size_t total = reader_info(in)->channel_count;
    *pass = (reading){.selected = total < MAX_SELECTED ? total + 1 : MAX_SELECTED, .last = -1};
    for (size_t i = 0; i < pass->selected; i++)
        channels[i] = total - 1 - i % total; /* backwards, and one of them twice */
    sample *samples = allocate(capacity, sizeof *samples);
    error err = {""};
    bool ok = reader_start(in, channels, pass->selected, check_slope, pass, &err);
    for (size_t count = 1; ok && count > 0;) {
        ok = reader_read(in, samples, capacity, &count, &err);
        for (size_t i = 0; ok && i < count; i++)
            check_sample(pass, &samples[i]);
    }
    free(samples);
    assert(!ok || (reader_end_time(in) >= pass->last && reader_end_time(in) <= SSD13XX_MAX_TIME));
    return accepted(ok, &err);
}

static inline void read_capture(const char *path) {
    error err = {""};
    struct stat file;
    bool gives_period = stat(path, &file) == 0 && file.st_size % 2; /* so that both ways are explored */
    reader *in = reader_open(path, &(reader_options){.sample_period = gives_period ? 83333 : 0}, &err);
    if (!accepted(in, &err))
        return;
    const capture_info *info = reader_info(in);
    for (size_t i = 0; i < info->channel_count; i++)
        assert(info->channels[i].name && info->channels[i].same_as <= i);
    reading first;
    reading second;
    if (read_through(in, 64, &first) && (!read_through(in, 1, &second) || first.digest != second.digest))
        abort();
    reader_close(in);
}

#endif
