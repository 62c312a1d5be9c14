#include "design/build/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/text.h"

enum { MAX_TEXT = 64 << 20 };

static const char *environment(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

const char *cxx_program(void) {
    return environment("CXX", "g++");
}

/* A tool is known by its size and date: asking it for its version would cost more than a cached load. */
static uint64_t hash_tool(uint64_t hash, const char *name) {
    char *folders = copy_text(environment("PATH", "/usr/bin"));
    struct stat status = {0};
    bool found = false;
    for (char *rest = folders; rest && !found;) {
        char *path = path_join(strsep(&rest, ":"), name);
        found = stat(path, &status) == 0;
        free(path);
    }
    free(folders);
    int64_t identity[] = {status.st_size, status.st_mtime};
    return hash_bytes(hash_text(hash, name), identity, sizeof identity);
}

static uint64_t hash_recipe(const words *recipe) {
    uint64_t hash = hash_text(HASH_START, environment("VERILATOR_ROOT", ""));
    hash = hash_tool(hash, "ghdl");
    hash = hash_tool(hash_tool(hash_tool(hash, "verilator"), "verilator_bin"), cxx_program());
    for (size_t i = 0; i < recipe->count; i++)
        hash = hash_text(hash, recipe->items[i]);
    return hash;
}

char *cache_root(void) {
    const char *chosen = environment("OLEDCHECK_CACHE", NULL);
    if (chosen)
        return copy_text(chosen);
    char *ninja = bundled_path("build.ninja");
    char *build = bundled_path("build");
    char *root = path_exists(ninja) && access(build, W_OK) == 0 ? path_join(build, "cache") : NULL;
    free(ninja);
    free(build);
    if (root)
        return root;
    const char *shared = environment("XDG_CACHE_HOME", NULL);
    const char *home = environment("HOME", NULL);
    if (shared)
        return path_join(shared, "oledcheck");
    return home ? path_join(home, ".cache/oledcheck") : NULL;
}

static char *product_path(const cache_entry *entry) {
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < entry->inputs.count; i++)
        hash = hash_text(hash_contents(hash, entry->inputs.items[i]), entry->inputs.items[i]);
    return format_text("%s/%016" PRIx64, entry->folder, hash);
}

static bool find_product(cache_entry *entry) {
    error absent;
    char *path = path_join(entry->folder, "inputs");
    char *list = text_load(path, MAX_TEXT, &absent);
    for (char *rest = list; rest && *rest;)
        words_add(&entry->inputs, copy_text(strsep(&rest, "\n")));
    entry->product = product_path(entry);
    if (!path_exists(entry->product)) {
        free(entry->product);
        entry->product = NULL;
        words_free(&entry->inputs);
    }
    free(list);
    free(path);
    return entry->product != NULL;
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_work(const cache_entry *entry) {
    nftw(entry->work, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

/* Also makes entry->folder absolute, as the tools run in the work folder. */
static bool take_lock(cache_entry *entry, error *err) {
    if (!make_folders(entry->folder, err))
        return false;
    char *absolute = realpath(entry->folder, NULL);
    if (!absolute)
        return fail_errno(err, entry->folder, "use as a cache");
    free(entry->folder);
    entry->folder = absolute;
    char *path = path_join(entry->folder, "lock");
    entry->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    bool ok = entry->lock >= 0;
    while (ok && flock(entry->lock, LOCK_EX) != 0)
        ok = errno == EINTR;
    ok = ok || fail_errno(err, path, "lock");
    free(path);
    return ok;
}

bool cache_open(cache_entry *entry, const char *name, const words *recipe, error *err) {
    *entry = (cache_entry){.lock = -1};
    char *root = cache_root();
    if (!root)
        return fail(err, "there is no folder for built designs; set OLEDCHECK_CACHE");
    entry->folder = format_text("%s/%.64s-%016" PRIx64, root, name, hash_recipe(recipe));
    free(root);
    if (find_product(entry))
        return true;
    if (!take_lock(entry, err))
        return false;
    if (find_product(entry)) /* another process built it meanwhile */
        return flock(entry->lock, LOCK_UN) == 0 || fail_errno(err, entry->folder, "unlock");
    entry->work = path_join(entry->folder, "work");
    remove_work(entry);
    clock_gettime(CLOCK_REALTIME, &entry->started);
    return make_folders(entry->work, err);
}

char *cache_read(const cache_entry *entry, const char *name, error *err) {
    char *path = path_join(entry->work, name);
    char *text = text_load(path, MAX_TEXT, err);
    free(path);
    return text;
}

bool cache_write(const cache_entry *entry, const char *name, const char *text, error *err) {
    char *path = path_join(entry->work, name);
    new_file file;
    bool ok = new_file_open(&file, path, err);
    if (ok)
        fputs(text, file.stream);
    free(path);
    return ok && new_file_commit(&file, err);
}

static bool is_before(struct timespec first, struct timespec second) {
    return first.tv_sec != second.tv_sec ? first.tv_sec < second.tv_sec : first.tv_nsec < second.tv_nsec;
}

/* A file saved during the build would give the old design the new contents' name. */
static bool check_unchanged(const cache_entry *entry, error *err) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    for (size_t i = 0; i < entry->inputs.count; i++) {
        struct stat status;
        if (stat(entry->inputs.items[i], &status) != 0)
            return fail_errno(err, entry->inputs.items[i], "read");
        if (is_before(entry->started, status.st_ctim) && is_before(status.st_ctim, now))
            return fail(err, "%s: changed during the build; run again", entry->inputs.items[i]);
    }
    return true;
}

bool cache_publish(cache_entry *entry, const char *name, error *err) {
    char *made = path_join(entry->work, name);
    char *path = path_join(entry->folder, "inputs");
    entry->product = product_path(entry);
    new_file list;
    bool ok = check_unchanged(entry, err) &&
              (rename(made, entry->product) == 0 || fail_errno(err, entry->product, "write")) &&
              new_file_open(&list, path, err);
    for (size_t i = 0; ok && i < entry->inputs.count; i++)
        fprintf(list.stream, "%s\n", entry->inputs.items[i]);
    free(made);
    free(path);
    return ok && new_file_commit(&list, err);
}

void cache_close(cache_entry *entry) {
    if (entry->work && !environment("OLEDCHECK_KEEP_BUILD", NULL))
        remove_work(entry);
    if (entry->lock >= 0)
        close(entry->lock);
    words_free(&entry->inputs);
    free(entry->product);
    free(entry->work);
    free(entry->folder);
}
