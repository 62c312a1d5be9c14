#include "report/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/picture.h"
#include "report/result/result.h"
#include "report/wave/wave.h"

#define MARKER_FILE ".oledcheck"
#define RAM_FILE "ram.bin"

/* The verdict goes first and the marker last, so that a clean-up cut short misleads nobody. */
static const char *const our_files[] = {JUNIT_FILE,        REPORT_FILE,        RESULT_FILE,
                                        SKETCHES_FILE,     EXPECTED_FILE,      ACTUAL_FILE,
                                        RAM_FILE,          PANEL_FILE,         WAVE_VIEW,
                                        WAVE_FST,          WAVE_VCD,           WAVE_DESIGN_VCD,
                                        LISTING_FILE,      TRANSCRIPT_FILE,    FRAMES_PICTURE_FILE,
                                        FRAMES_INDEX_FILE, SHRUNK_FILE,        PROGRAM_FILE,
                                        MUTANTS_FILE,      LINE_COVERAGE_FILE, TOGGLE_COVERAGE_FILE,
                                        AS_SENT_FILE,      REPAIRED_FILE,      MARKER_FILE};

bool folder_holds(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    bool exists = path_exists(path);
    free(path);
    return exists;
}

bool is_folder_name(const char *name) {
    return *name && !strchr(name, '/') && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

bool folder_spares(const char *folder, const char *input, error *err) {
    struct stat given;
    struct stat ours;
    if (stat(input, &given) != 0)
        return true;
    for (size_t i = 0; i < COUNT_OF(our_files); i++) {
        char *path = path_join(folder, our_files[i]);
        bool same = lstat(path, &ours) == 0 && ours.st_dev == given.st_dev && ours.st_ino == given.st_ino;
        free(path);
        if (same)
            return fail(err, "%s: the results in %s would replace it; give another --out", input, folder);
    }
    return true;
}

/* A folder is ours if it has our result, or our marker and no other result. Gives that result, or an empty
 * one. */
static bool is_ours(const char *folder, result *old) {
    error ignored;
    if (folder_holds(folder, RESULT_FILE))
        return result_load(old, folder, &ignored);
    return folder_holds(folder, MARKER_FILE);
}

static bool remove_our_files(const char *folder, error *err) {
    bool removed = true;
    for (size_t i = 0; removed && i < COUNT_OF(our_files); i++) {
        char *path = path_join(folder, our_files[i]);
        removed = unlink(path) == 0 || errno == ENOENT || fail_errno(err, path, "remove");
        free(path);
    }
    return removed;
}

/* Only a real folder directly inside `folder` is touched, whatever name the old result gives. */
bool folder_remove_test(const char *folder, const char *name, error *err) {
    if (!is_folder_name(name))
        return true;
    char *path = path_join(folder, name);
    struct stat status;
    result old = {0};
    bool removed = true;
    if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && is_ours(path, &old)) {
        removed = remove_our_files(path, err);
        rmdir(path); /* fails, as it should, if other files are in it */
    }
    result_free(&old);
    free(path);
    return removed;
}

static bool is_test_folder(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    result old = {0};
    bool is_test = is_ours(path, &old) && old.test_count == 1 && strcmp(old.tests[0].name, name) == 0;
    result_free(&old);
    free(path);
    return is_test;
}

/* A run that was cut short has no result to list its tests. */
static bool remove_unlisted_tests(const char *folder, error *err) {
    DIR *listing = opendir(folder);
    if (!listing)
        return fail_errno(err, folder, "list");
    bool removed = true;
    for (const struct dirent *entry = readdir(listing); removed && entry; entry = readdir(listing)) {
        if (is_folder_name(entry->d_name) && is_test_folder(folder, entry->d_name))
            removed = folder_remove_test(folder, entry->d_name, err);
    }
    closedir(listing);
    return removed;
}

static bool remove_old_run(const char *folder, const result *old, error *err) {
    bool removed = (folder_holds(folder, RESULT_FILE) || remove_unlisted_tests(folder, err)) &&
                   remove_our_files(folder, err);
    for (size_t i = 0; removed && i < old->test_count; i++)
        removed = folder_remove_test(folder, old->tests[i].name, err);
    return removed;
}

static bool check_nothing_in_the_way(const char *folder, error *err) {
    for (size_t i = 0; i < COUNT_OF(our_files); i++) {
        if (folder_holds(folder, our_files[i]))
            return fail(
                err, "%s: holds a %s that oledcheck does not know as its own; move it, or give another --out",
                folder, our_files[i]);
    }
    return true;
}

static bool save_bytes(const char *folder, const char *name, const void *bytes, size_t size, error *err) {
    char *path = path_join(folder, name);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (!opened)
        return false;
    fwrite(bytes, 1, size, file.stream);
    return new_file_commit(&file, err);
}

bool folder_prepare(const char *folder, error *err) {
    static const char notice[] = "oledcheck replaces its results in this folder on every run.\n";
    if (!make_folders(folder, err))
        return false;
    result old = {0};
    bool clear =
        is_ours(folder, &old) ? remove_old_run(folder, &old, err) : check_nothing_in_the_way(folder, err);
    result_free(&old);
    return clear && save_bytes(folder, MARKER_FILE, notice, strlen(notice), err);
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

bool folder_copy(const char *from, const char *to, error *err) {
    bool copied = folder_prepare(to, err);
    for (size_t i = 0; copied && i < COUNT_OF(our_files); i++) {
        char *source = path_join(from, our_files[i]);
        char *target = path_join(to, our_files[i]);
        bool is_summary = strcmp(our_files[i], REPORT_FILE) == 0 || strcmp(our_files[i], JUNIT_FILE) == 0;
        if (!is_summary && path_exists(source) && !path_exists(target))
            copied = link(source, target) == 0 || copy_file(source, target, err);
        free(source);
        free(target);
    }
    return copied;
}

static bool save_ram(const char *folder, const ssd13xx *model, error *err) {
    const ssd13xx_chip *chip = model->config.chip;
    uint8_t bytes[sizeof model->ram];
    size_t size = 0;
    for (unsigned cell = 0; cell < chip->pages * chip->columns; cell++) {
        unsigned value = model->ram_trust[cell] == SSD13XX_UNKNOWN ? 0 : model->ram[cell];
        if (chip->cell_bits > 8)
            bytes[size++] = (uint8_t)(value >> 8);
        bytes[size++] = (uint8_t)value;
    }
    return save_bytes(folder, RAM_FILE, bytes, size, err);
}

bool folder_save_picture(const char *folder, const char *name, const ssd13xx *model, glass seen, error *err) {
    const ssd13xx_panel *panel = seen.panel;
    ssd13xx_pixel *pixels = allocate((size_t)panel->width * panel->height, sizeof *pixels);
    picture_draw(model, seen, pixels);
    char *path = path_join(folder, name);
    bool saved = picture_save(path, pixels, panel->width, panel->height, err);
    free(path);
    free(pixels);
    return saved;
}

bool folder_save_glass(const char *folder, const ssd13xx *model, glass seen, error *err) {
    return save_ram(folder, model, err) && folder_save_picture(folder, PANEL_FILE, model, seen, err);
}

bool folder_save_model(const char *folder, const ssd13xx *model, const ssd13xx_panel *panel, error *err) {
    return folder_save_glass(folder, model, (glass){.panel = panel}, err);
}
