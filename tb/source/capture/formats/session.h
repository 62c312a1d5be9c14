/* Sessions saved by sigrok (.sr) and DSView (.dsl): ZIP archives with a member of settings, and samples that
 * each program lays out in its own way. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SESSION_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SESSION_H

#include "source/capture/formats/archive.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/format.h"

enum { MAX_PROBES = 512, MAX_SETTINGS = 64 << 10 };

typedef struct {
    const char *key, *value;
} session_setting;

typedef struct {
    capture_info *info;
    reader_options options; /* of use only while opening */
    archive *zip;
    const char *settings_member;
    session_setting *settings;
    size_t setting_count;
    sample_clock clock;
    size_t logic_count;                /* the channels after these are analogue */
    unsigned probe_of[2 * MAX_PROBES]; /* for each channel, counted from 0 */
} session;

/* `start`, `read` and `close` are as in capture_format. */
typedef struct {
    const char *name, *settings_member;
    unsigned first_probe;
    void *(*open)(const session *file, error *err);
    bool (*start)(void *state, const selection *chosen, error *err);
    bool (*read)(void *state, sample *samples, size_t capacity, size_t *count, error *err);
    void (*close)(void *state);
} session_layout;

extern const session_layout sigrok_layout;
extern const session_layout sigrok_analogue_layout;
extern const session_layout dsview_layout;

bool sigrok_has_known_version(const session *file, error *err);

const char *session_text(const session *file, const char *key); /* NULL if it is not set */
bool session_number(const session *file, const char *key, uint64_t min, uint64_t max, uint64_t *number,
                    error *err);

#endif
