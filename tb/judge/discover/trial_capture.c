#include "judge/discover/trial_capture.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/files.h"
#include "design/build/cache.h"

static void write_vcd(FILE *out, const recording *run, size_t count, const channel_set *channels) {
    fputs("$timescale 1ps $end\n", out);
    for (unsigned i = 0; i < channels->count; i++) {
        char unnamed[16];
        snprintf(unnamed, sizeof unnamed, "ch%u", i);
        fprintf(out, "$var wire 1 %c %s $end\n", '0' + i, channels->names[i] ? channels->names[i] : unnamed);
    }
    fputs("$enddefinitions $end\n", out);
    uint64_t before = 0;
    for (const line_sample *at = run->samples; at < run->samples + count; at++) {
        uint64_t levels = 0;
        for (unsigned i = 0; i < channels->count; i++)
            levels |= (uint64_t)signal_level(at, channels->signals[i]) << i;
        uint64_t changed = at == run->samples ? UINT64_MAX : levels ^ before;
        if (changed)
            fprintf(out, "#%" PRId64 "\n", at->time);
        for (unsigned i = 0; i < channels->count; i++)
            if (changed >> i & 1)
                fputs((char[]){levels >> i & 1 ? '1' : '0', (char)('0' + i), '\n', '\0'}, out);
        before = levels;
    }
}

char *trial_capture_save(const recording *run, size_t count, const channel_set *channels, error *err) {
    char *root = cache_root();
    char *path = path_join(root ? root : P_tmpdir, "trial-XXXXXX");
    free(root);
    int descriptor = mkstemp(path);
    FILE *out = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (out) {
        write_vcd(out, run, count, channels);
        bool is_written = !ferror(out);
        if (fclose(out) == 0 && is_written)
            return path;
    }
    fail_errno(err, path, "write");
    trial_capture_remove(path);
    return NULL;
}

void trial_capture_remove(char *path) {
    if (path)
        unlink(path);
    free(path);
}
