#include "report/html/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/embed.h"
#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/html/attachments.h"
#include "report/html/contents.h"

EMBED(page_html, "tb/report/html/page.html");
EMBED(page_css, "tb/report/html/page.css");
EMBED(elements_js, "tb/report/html/elements.js");
EMBED(drawings_js, "tb/report/html/drawings.js");
EMBED(pictures_js, "tb/report/html/pictures.js");
EMBED(page_js, "tb/report/html/page.js");

/* With no '<' in it, nothing in the data can end its script element or open a comment. */
static void write_data(const json_t *contents, FILE *stream) {
    char *text = must_have(json_dumps(contents, JSON_COMPACT | JSON_REAL_PRECISION(6)));
    const char *rest = text;
    for (const char *at = strchr(rest, '<'); at; at = strchr(rest, '<')) {
        fwrite(rest, 1, (size_t)(at - rest), stream);
        fputs("\\u003c", stream);
        rest = at + 1;
    }
    fputs(rest, stream);
    free(text);
}

/* Writes the template up to its next slot, and returns what follows that. */
static const char *write_to_slot(const char *rest, FILE *stream) {
    const char *slot = strstr(rest, "{{");
    fwrite(rest, 1, (size_t)(slot - rest), stream);
    return strstr(slot, "}}") + 2;
}

static void write_page(const json_t *contents, const char *folder, FILE *stream) {
    const char *rest = write_to_slot(page_html, stream);
    fputs(page_css, stream);
    rest = write_to_slot(rest, stream);
    write_listing(folder, stream);
    rest = write_to_slot(rest, stream);
    write_data(contents, stream);
    rest = write_to_slot(rest, stream);
    fprintf(stream, "%s%s%s%s%s", elements_js, drawings_js, pictures_js, page_js, rest);
}

static bool save_page(job_title title, const result *sorted, const char *folder, error *err) {
    char *path = path_join(folder, REPORT_FILE);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (!opened)
        return false;
    json_t *contents = page_contents(title, sorted, folder);
    write_page(contents, folder, file.stream);
    json_decref(contents);
    return new_file_commit(&file, err);
}

bool reports_save(job_title title, const result *res, const char *folder, error *err) {
    result sorted = result_sorted(res);
    bool saved = junit_save(title, &sorted, folder, err) && save_page(title, &sorted, folder, err);
    result_free(&sorted);
    return saved;
}
