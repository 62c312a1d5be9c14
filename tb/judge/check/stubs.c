#include "judge/check/stubs.h"

#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"

static bool save_stubs(const binding *bind, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    fputs("// These modules were run empty. Copy this file to your sources, and fill them in.\n",
          file.stream);
    for (size_t i = 0; i < bind->stub_texts.count; i++)
        fprintf(file.stream, "\n%s", bind->stub_texts.items[i]);
    return new_file_commit(&file, err);
}

bool report_stubs(const binding *bind, const char *folder, result *res, error *err) {
    if (!bind || !bind->stubs.count)
        return true;
    char *names = copy_text(bind->stubs.items[0]);
    for (size_t i = 1; i < bind->stubs.count; i++) {
        char *longer = format_text("%s, %s", names, bind->stubs.items[i]);
        free(names);
        names = longer;
    }
    char *path = folder_new_path(folder, STUBS_FILE);
    finding *found = result_add_finding(res, RULE_STUB, SSD13XX_WARNING, 0,
                                        "no source or model of %s: an empty stub ran instead", names);
    finding_add_detail(found, "a stub drives nothing, so the verdict may depend on it");
    finding_add_detail(found, "add the source, or fill in a copy of %s and add that", path);
    bool ok = save_stubs(bind, path, err);
    free(path);
    free(names);
    return ok;
}
