/* Sessions saved by sigrok (.sr) and DSView (.dsl): ZIP archives with a member of settings, and samples that
 * each program lays out in its own way. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SESSION_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SESSION_H

#include "source/capture/formats/archive.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/format.h"

enum { MAX_PROBES = 512 };

typedef struct {
    const char *key, *value;
} session_setting;

typedef struct {
    capture_info *info;
    archive *zip;
    const char *settings_member;
    session_setting *settings;
    size_t setting_count;
    sample_clock clock;
    unsigned probe_of[MAX_PROBES]; /* for each channel, counted from 0 */
} session;

/* `start`, `read` and `close` are as in capture_format. */
typedef struct {
    const char *name, *settings_member;
    unsigned first_probe;
    void *(*open)(const session *file, error *err);
    void (*start)(void *state, const selection *chosen);
    bool (*read)(void *state, sample *samples, size_t capacity, size_t *count, error *err);
    void (*close)(void *state);
} session_layout;

extern const session_layout sigrok_layout;
extern const session_layout dsview_layout;

const char *session_text(const session *file, const char *key); /* NULL if it is not set */
bool session_number(const session *file, const char *key, uint64_t min, uint64_t max, uint64_t *number,
                    error *err);

#endif
