#include "cli/project_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "cli/job_options.h"
#include "report/folder.h"

bool parse_given_rate(const char *text, given_rate *rate, error *err) {
    const char *equals = strchr(text, '=');
    rate->port = equals ? format_text("%.*s", (int)(equals - text), text) : NULL;
    return parse_frequency(equals ? equals + 1 : text, &rate->hz) ||
           fail(err, "--set-clock %s: expected a frequency, such as 12MHz or clk=12MHz", text);
}

static bool read_choices(const arguments *args, discover_request *request, ssd13xx_bus *bus, error *err) {
    if (option_given(args, "chip") && !option_chip(args, &request->chip, err))
        return false;
    const char *text = option_text(args, "bus");
    if (text && (request->chip || !ssd13xx_find_bus(text, bus)) &&
        !option_bus(args, request->chip ? request->chip : ssd13xx_find_chip("ssd1306"), bus, err))
        return false;
    request->bus = text ? bus : NULL;
    request->project.top = option_text(args, "top");
    for (size_t i = 0; (text = option_text_at(args, "define", i)); i++)
        words_add(&request->project.defines, copy_text(text));
    for (size_t i = 0; (text = option_text_at(args, "include", i)); i++) {
        char *folder = realpath(text, NULL);
        if (!folder)
            return fail_errno(err, text, "find the folder");
        words_add(&request->project.includes, folder);
    }
    for (size_t i = 0; (text = option_text_at(args, "set-clock", i)); i++)
        if (!parse_given_rate(text, APPEND(request->rates, request->rate_count), err))
            return false;
    return true;
}

bool option_discover(const arguments *args, discover_request wanted, const char *folder, discovery *found,
                     error *err) {
    ssd13xx_bus bus = SSD13XX_SPI4;
    *found = (discovery){0};
    bool ok = read_choices(args, &wanted, &bus, err) && discover(&wanted, folder, found, err);
    for (size_t i = 0; i < wanted.rate_count; i++)
        free(wanted.rates[i].port);
    free(wanted.rates);
    words_free(&wanted.project.includes);
    words_free(&wanted.project.defines);
    return ok;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_project(const char *path) {
    static const char *const endings[] = {".v", ".sv", ".vhd", ".vhdl"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return is_folder(path);
}

/* Both are absolute. */
static bool is_within(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length]);
}

char *option_project_out(const arguments *args, const char *path, const char *suffix) {
    char *real = is_folder(path) ? realpath(path, NULL) : NULL;
    char *stem = real ? copy_text(strrchr(real, '/') + 1) : path_stem(path);
    char *name = format_text("%s%s", stem, suffix);
    char *results = option_out(args, name);
    char *here = realpath(".", NULL);
    char *usual = here ? path_join(here, results) : NULL;
    if (real && usual && !option_given(args, "out") && is_within(usual, real)) {
        free(results);
        results = format_text("%s%s-reports", real, suffix);
    }
    free(usual);
    free(here);
    free(name);
    free(stem);
    free(real);
    return results;
}

static char *save_binding(const discovery *found, const char *folder, error *err) {
    char *path = folder_new_path(folder, BINDING_FILE);
    new_file file;
    if (new_file_open(&file, path, err)) {
        fputs(found->text, file.stream);
        if (new_file_commit(&file, err))
            return path;
    }
    free(path);
    return NULL;
}

char *save_discovered_binding(const arguments *args, discover_request wanted, const char *folder,
                              error *err) {
    bool is_new = !path_exists(folder);
    if (!make_folders(folder, err))
        return NULL;
    char *real = realpath(folder, NULL);
    discovery found = {0};
    bool ok = (real || fail_errno(err, folder, "find the folder")) &&
              option_discover(args, wanted, real, &found, err) && folder_prepare(folder, err);
    char *path = ok ? save_binding(&found, folder, err) : NULL;
    if (path) {
        printf("Found %s, an %s %s. Its binding, with each guess marked, is %s\n", found.top,
               found.chip->title, found.is_host ? "host" : "core", path);
        fflush(stdout);
    } else if (is_new) {
        rmdir(folder);
    }
    discovery_free(&found);
    free(real);
    return path;
}
