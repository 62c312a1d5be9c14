#include "report/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/manifest.h"
#include "report/result/result.h"
#include "report/unlisted.h"
#include "report/wave/wave.h"

enum { MOST_SPARE_NAMES = 99 };

/* The verdict goes first, so that a clean-up cut short misleads nobody. */
static const struct {
    const char *name;
    file_group group;
} our_files[] = {
    {JUNIT_FILE, BY_EVERY_JOB},
    {REPORT_FILE, BY_EVERY_JOB},
    {RESULT_FILE, BY_EVERY_JOB},
    {SKETCHES_FILE, AS_NEEDED},
    {EXPECTED_FILE, AS_NEEDED},
    {ACTUAL_FILE, AS_NEEDED},
    {RAM_FILE, BY_EVERY_JOB},
    {PANEL_FILE, BY_EVERY_JOB},
    {WAVE_VIEW, AS_NEEDED},
    {WAVE_FST, AS_NEEDED},
    {WAVE_VCD, AS_NEEDED},
    {LISTING_FILE, BY_TRAFFIC_JOBS},
    {TRANSCRIPT_FILE, BY_TRAFFIC_JOBS},
    {FRAMES_PICTURE_FILE, BY_TRAFFIC_JOBS},
    {FRAMES_INDEX_FILE, BY_TRAFFIC_JOBS},
    {SHRUNK_FILE, AS_NEEDED},
    {PROGRAM_FILE, AS_NEEDED},
    {MUTANTS_FILE, BY_MUTATE},
    {LINE_COVERAGE_FILE, BY_COVERAGE},
    {TOGGLE_COVERAGE_FILE, BY_COVERAGE},
    {AS_SENT_FILE, AS_NEEDED},
    {REPAIRED_FILE, AS_NEEDED},
    {STUBS_FILE, AS_NEEDED},
    {BINDING_FILE, AS_INPUT},
};

/* ---- Names ---- */

bool is_folder_name(const char *name) {
    return *name && !strchr(name, '/') && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

/* "wave.fst" is itself, and so are "wave.2.fst" and the other spare names. */
static bool stands_for(const char *name, const char *ours) {
    size_t stem = strcspn(ours, ".");
    if (strncmp(name, ours, stem + 1) != 0)
        return false;
    size_t digits = strspn(name + stem + 1, "0123456789");
    return strcmp(name + stem + (digits ? digits + 1 : 0), ours + stem) == 0;
}

/* Its row in our_files, or -1. */
static int row_of(const char *name) {
    for (size_t i = 0; i < COUNT_OF(our_files); i++)
        if (stands_for(name, our_files[i].name))
            return (int)i;
    return -1;
}

static const char *name_in(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool is_taken(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    bool taken = path_is_taken(path);
    free(path);
    return taken;
}

char *folder_find(const char *folder, const char *name) {
    manifest list =
        row_of(name) >= 0 && strcmp(name, RESULT_FILE) != 0 ? manifest_load(folder) : (manifest){0};
    const char *written = list.kind == MANIFEST_LIST ? NULL : name;
    for (size_t i = 0; i < list.count; i++)
        written = stands_for(list.entries[i].name, name) ? list.entries[i].name : written;
    char *path = written ? path_join(folder, written) : NULL;
    free(list.entries);
    if (path && path_exists(path))
        return path;
    free(path);
    return NULL;
}

bool folder_holds(const char *folder, const char *name) {
    char *path = folder_find(folder, name);
    bool holds = path != NULL;
    free(path);
    return holds;
}

/* ---- Whose a file is ---- */

typedef struct {
    const char *path;
    manifest list;
    bool has_result;
    result res; /* empty unless it has one that is ours */
} old_folder;

/* A result is slow to load, so that is done only where there is no manifest or its tests are wanted. */
static old_folder old_folder_open(const char *path, bool wants_tests) {
    old_folder old = {.path = path, .list = manifest_load(path)};
    error ignored;
    if ((wants_tests || old.list.kind != MANIFEST_LIST) && is_taken(path, RESULT_FILE))
        old.has_result = result_load(&old.res, path, &ignored);
    return old;
}

static void old_folder_close(old_folder *old) {
    free(old->list.entries);
    result_free(&old->res);
}

static bool is_result_folder(const old_folder *old) {
    return old->list.kind == MANIFEST_LIST || old->has_result ||
           (old->list.kind == MANIFEST_MARKER && !is_taken(old->path, RESULT_FILE));
}

static bool is_ours(const old_folder *old, const char *name) {
    if (old->list.kind == MANIFEST_LIST)
        return row_of(name) >= 0 && manifest_matches(&old->list, old->path, name);
    return is_result_folder(old) &&
           unlisted_file_is_ours(old->path, name, old->has_result ? &old->res : NULL);
}

static bool is_free(const old_folder *old, const char *name) {
    return !is_taken(old->path, name) || is_ours(old, name);
}

static bool refuse_taken(const char *folder, const char *name, error *err) {
    return fail(err,
                "%s: holds a %s that oledcheck does not know as its own, or that has changed since it was "
                "written; move it, or give another --out",
                folder, name);
}

static bool check_room(const old_folder *old, file_group group, error *err) {
    for (size_t i = 0; i < COUNT_OF(our_files); i++)
        if (our_files[i].group == group && !is_free(old, our_files[i].name))
            return refuse_taken(old->path, our_files[i].name, err);
    return old->list.kind != MANIFEST_FOREIGN || refuse_taken(old->path, MANIFEST_FILE, err);
}

bool folder_has_room(const char *folder, file_group group, error *err) {
    old_folder old = old_folder_open(folder, false);
    bool has_room = check_room(&old, group, err);
    old_folder_close(&old);
    return has_room;
}

bool folder_spares(const char *folder, const char *input, error *err) {
    char *real = realpath(input, NULL);
    char *path = real && row_of(name_in(real)) >= 0 && our_files[row_of(name_in(real))].group != AS_INPUT
                     ? path_join(folder, name_in(real))
                     : NULL;
    struct stat given;
    struct stat inside;
    bool is_lost = path && stat(real, &given) == 0 && lstat(path, &inside) == 0 &&
                   inside.st_dev == given.st_dev && inside.st_ino == given.st_ino;
    if (is_lost) {
        old_folder old = old_folder_open(folder, false);
        is_lost = is_ours(&old, name_in(real)) || our_files[row_of(name_in(real))].group == BY_EVERY_JOB;
        old_folder_close(&old);
    }
    free(path);
    free(real);
    return !is_lost || fail(err, "%s: the results in %s would replace it; give another --out", input, folder);
}

/* ---- Removing an old result ---- */

/* All are judged before any goes, since one file may vouch for another. */
static bool remove_our_files(const old_folder *old, error *err) {
    char **paths = NULL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(our_files); i++)
        if (our_files[i].group != AS_INPUT && is_ours(old, our_files[i].name))
            *APPEND(paths, count) = path_join(old->path, our_files[i].name);
    for (const manifest_entry *entry = old->list.entries; entry < old->list.entries + old->list.count;
         entry++) {
        int row = row_of(entry->name);
        if (row >= 0 && our_files[row].group != AS_INPUT && strcmp(entry->name, our_files[row].name) != 0 &&
            is_ours(old, entry->name))
            *APPEND(paths, count) = path_join(old->path, entry->name);
    }
    if (old->list.kind != MANIFEST_FOREIGN)
        *APPEND(paths, count) = path_join(old->path, MANIFEST_FILE);
    bool removed = true;
    for (size_t i = 0; i < count; i++) {
        removed =
            removed && (unlink(paths[i]) == 0 || errno == ENOENT || fail_errno(err, paths[i], "remove"));
        free(paths[i]);
    }
    free((void *)paths);
    return removed;
}

typedef bool (*test_action)(const old_folder *test, error *err);

static bool check_test(const old_folder *test, error *err) {
    return check_room(test, BY_EVERY_JOB, err);
}

static bool remove_test(const old_folder *test, error *err) {
    bool removed = remove_our_files(test, err);
    rmdir(test->path); /* fails, as it should, if other files are in it */
    return removed;
}

/* Only a real folder directly inside `folder` is touched, whatever name the old result gives. One that no
 * result lists must hold the result of a test of its own name. */
static bool visit_test(const char *folder, const char *name, bool is_listed, test_action act, error *err) {
    char *path = path_join(folder, name);
    struct stat status;
    bool done = true;
    if (is_folder_name(name) && lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        old_folder test = old_folder_open(path, !is_listed);
        if (is_listed ? is_result_folder(&test)
                      : test.res.test_count == 1 && strcmp(test.res.tests[0].name, name) == 0)
            done = act(&test, err);
        old_folder_close(&test);
    }
    free(path);
    return done;
}

bool folder_remove_test(const char *folder, const char *name, error *err) {
    return visit_test(folder, name, true, remove_test, err);
}

/* A run that was cut short has no result to list its tests. */
static bool visit_tests(const old_folder *old, test_action act, error *err) {
    bool done = true;
    for (size_t i = 0; done && i < old->res.test_count; i++)
        done = visit_test(old->path, old->res.tests[i].name, true, act, err);
    if (old->has_result || !is_result_folder(old))
        return done;
    DIR *listing = opendir(old->path);
    if (!listing)
        return fail_errno(err, old->path, "list");
    for (const struct dirent *entry = readdir(listing); done && entry; entry = readdir(listing))
        done = visit_test(old->path, entry->d_name, false, act, err);
    closedir(listing);
    return done;
}

/* ---- Writing a new one ---- */

static bool may_write(const char *path, error *err) {
    const char *name = name_in(path);
    if (row_of(name) < 0 || !path_is_taken(path))
        return true;
    char *folder = path_folder(path);
    manifest list = manifest_load(folder);
    bool may = list.kind != MANIFEST_LIST || manifest_matches(&list, folder, name) ||
               refuse_taken(folder, name, err);
    free(list.entries);
    free(folder);
    return may;
}

static bool record(const char *path, const char *contents, error *err) {
    char *folder = path_folder(path);
    bool recorded = row_of(name_in(path)) < 0 || !is_taken(folder, MANIFEST_FILE) ||
                    manifest_add(folder, name_in(path), contents, err);
    free(folder);
    return recorded;
}

/* An input stays ours, in the new manifest, for as long as nobody edits it. */
static bool keep_inputs(const old_folder *old, error *err) {
    bool kept = true;
    for (size_t i = 0; kept && i < old->list.count; i++) {
        const char *name = old->list.entries[i].name;
        if (row_of(name) < 0 || our_files[row_of(name)].group != AS_INPUT || !is_ours(old, name))
            continue;
        char *path = path_join(old->path, name);
        kept = record(path, path, err);
        free(path);
    }
    return kept;
}

bool folder_prepare(const char *folder, error *err) {
    static const file_guard guard = {may_write, record};
    if (!make_folders(folder, err))
        return false;
    new_file_set_guard(&guard);
    old_folder old = old_folder_open(folder, true);
    bool ready = check_room(&old, BY_EVERY_JOB, err) && visit_tests(&old, check_test, err) &&
                 remove_our_files(&old, err) && manifest_start(folder, err) && keep_inputs(&old, err) &&
                 visit_tests(&old, remove_test, err);
    old_folder_close(&old);
    return ready;
}

char *folder_new_path(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    int stem = (int)strcspn(name, ".");
    int number = 1;
    for (error ignored; !may_write(path, &ignored) && number < MOST_SPARE_NAMES;) {
        char *spare = format_text("%.*s.%d%s", stem, name, ++number, name + stem);
        free(path);
        path = path_join(folder, spare);
        free(spare);
    }
    if (number > 1)
        fprintf(stderr, "oledcheck: the %s in %s is yours, and is kept; this job's is %s\n", name, folder,
                name_in(path));
    return path;
}

bool folder_adopt(const char *finished, const char *path, error *err) {
    return may_write(path, err) && record(path, finished, err) &&
           (rename(finished, path) == 0 || fail_errno(err, path, "write"));
}

static bool copy_file(const char *from, const char *to, error *err) {
    FILE *source = fopen(from, "rbe");
    if (!source)
        return fail_errno(err, from, "read");
    new_file file;
    bool copied = new_file_open(&file, to, err);
    char block[16384];
    while (copied && !feof(source) && !ferror(source))
        fwrite(block, 1, fread(block, 1, sizeof block, source), file.stream);
    if (copied && ferror(source)) {
        copied = fail_errno(err, from, "read");
        new_file_discard(&file);
    }
    fclose(source);
    return copied && new_file_commit(&file, err);
}

/* A waveform's view and a finding's text name the files, so a copy cannot take a spare name. */
bool folder_copy(const char *from, const char *to, error *err) {
    bool copied = folder_prepare(to, err);
    for (size_t i = 0; copied && i < COUNT_OF(our_files); i++) {
        const char *name = our_files[i].name;
        bool is_summary = strcmp(name, REPORT_FILE) == 0 || strcmp(name, JUNIT_FILE) == 0;
        char *source = is_summary || our_files[i].group == AS_INPUT ? NULL : folder_find(from, name);
        char *target = source ? path_join(to, name_in(source)) : NULL;
        if (source)
            copied = link(source, target) == 0 ? record(target, target, err) : copy_file(source, target, err);
        free(source);
        free(target);
    }
    return copied;
}
