#include "design/build/version.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/process.h"

enum { MAJOR = 1000, OLDEST_VERSION = 5002 }; /* the first with --no-timing */

/* "Verilator 5.006 2023-01-22 rev ...", perhaps after Perl's warnings. */
static unsigned read_version(const char *text) {
    for (const char *at = text; (at = strstr(at, "Verilator ")); at++) {
        char *end = NULL;
        unsigned long major = strtoul(at + strlen("Verilator "), &end, 10);
        if (major && *end == '.')
            return (unsigned)(major * MAJOR + strtoul(end + 1, NULL, 10));
    }
    return UINT_MAX;
}

static unsigned ask_version(const cache_entry *entry, error *err) {
    char *log = path_join(entry->work, "version.log");
    int status = 0;
    bool ran = process_run((const char *[]){"verilator", "--version", NULL}, entry->work, log, &status, err);
    char *text = ran ? cache_read(entry, "version.log", err) : NULL;
    unsigned version = text ? read_version(text) : 0;
    free(text);
    free(log);
    return version;
}

bool verilator_version(const cache_entry *entry, unsigned *version, error *err) {
    static unsigned known;
    *version = known = known ? known : ask_version(entry, err);
    if (known == 0)
        return false;
    return known >= OLDEST_VERSION ||
           fail(err, "Verilator %u.%03u is too old; install %d.%03d or later, and put it first on PATH",
                known / MAJOR, known % MAJOR, OLDEST_VERSION / MAJOR, OLDEST_VERSION % MAJOR);
}
