#include "source/capture/formats/saleae_folder.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"

#define DIGITAL "digital_"
#define ANALOGUE "analog_"

/* The N of KIND_N.bin, or -1. */
static long channel_number(const char *name, const char *kind) {
    size_t length = strlen(kind);
    if (strncasecmp(name, kind, length) != 0 || !isdigit((unsigned char)name[length]))
        return -1;
    char *end = NULL;
    long number = strtol(name + length, &end, 10);
    return number < SALEAE_CHANNELS && strcasecmp(end, ".bin") == 0 ? number : -1;
}

static void add_files(const char *folder, const char *kind, char **paths) {
    DIR *listing = opendir(*folder ? folder : ".");
    if (!listing)
        return;
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
        long number = channel_number(entry->d_name, kind);
        if (number < 0 || paths[number])
            continue;
        char *path = *folder ? path_join(folder, entry->d_name) : copy_text(entry->d_name);
        struct stat status;
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
            paths[number] = path;
        else
            free(path);
    }
    closedir(listing);
}

void saleae_siblings(const char *path, char *paths[SALEAE_CHANNELS]) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    bool is_digital = channel_number(name, DIGITAL) >= 0;
    if (!is_digital && channel_number(name, ANALOGUE) < 0)
        return;
    char *folder = must_have(strndup(path, slash ? (size_t)(slash - path) + (slash == path) : 0));
    add_files(folder, is_digital ? DIGITAL : ANALOGUE, paths);
    add_files(folder, is_digital ? ANALOGUE : DIGITAL, paths);
    free(folder);
}

static char *first_file(const char *folder, const char *kind) {
    char *paths[SALEAE_CHANNELS] = {NULL};
    char *first = NULL;
    add_files(folder, kind, paths);
    for (size_t i = 0; i < SALEAE_CHANNELS; i++) {
        if (first)
            free(paths[i]);
        else
            first = paths[i];
    }
    return first;
}

char *saleae_file_in(const char *folder) {
    if (!*folder)
        return NULL;
    char *digital = first_file(folder, DIGITAL);
    return digital ? digital : first_file(folder, ANALOGUE);
}
