#include "design/build/undriven.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/expression.h"

#define WARNING "is not driven: '"
#define WARNING_OF_BITS "are not driven: '"

static char *add_names(char *list, const char *log, const char *warning) {
    for (const char *at = log; (at = strstr(at, warning));) {
        at += strlen(warning);
        char *longer = format_text("%s\"%.*s\",\n", list, (int)identifier_length(at), at);
        free(list);
        list = longer;
    }
    return list;
}

bool write_undriven(const cache_entry *design, error *err) {
    char *log = cache_read(design, "verilator.log", err);
    if (!log)
        return false;
    char *list = add_names(add_names(copy_text(""), log, WARNING), log, WARNING_OF_BITS);
    bool ok = cache_write(design, "undriven.inc", list, err);
    free(list);
    free(log);
    return ok;
}
