#include "design/project/match.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef struct {
    const char *pattern;
    regex_t *compiled;
} known_pattern;

static const regex_t *compile(const char *pattern) {
    static known_pattern *known;
    static size_t count;
    for (size_t i = 0; i < count; i++)
        if (known[i].pattern == pattern)
            return known[i].compiled;
    regex_t *compiled = allocate(1, sizeof *compiled);
    *APPEND(known, count) = (known_pattern){pattern, compiled};
    return must_have(regcomp(compiled, pattern, REG_EXTENDED | REG_ICASE | REG_NEWLINE) == 0 ? compiled
                                                                                             : NULL);
}

bool matches(const char *pattern, const char *text) {
    return regexec(compile(pattern), text, 0, NULL, 0) == 0;
}

bool match_first(const char *pattern, const char *text, match *found) {
    regmatch_t places[MATCH_GROUPS];
    if (regexec(compile(pattern), text, MATCH_GROUPS, places, 0) != 0)
        return false;
    for (size_t i = 0; i < MATCH_GROUPS; i++)
        snprintf(found->group[i], MATCH_LENGTH, "%.*s", places[i].rm_eo - places[i].rm_so,
                 places[i].rm_so < 0 ? "" : text + places[i].rm_so);
    found->start = text + places[0].rm_so;
    found->end = text + places[0].rm_eo;
    return true;
}

const char *match_last_group(const match *found) {
    size_t last = MATCH_GROUPS - 1;
    while (last && !found->group[last][0])
        last--;
    return found->group[last];
}

static bool has_word(const words *list, const char *word, size_t length) {
    for (size_t i = 0; i < list->count; i++)
        if (strncmp(list->items[i], word, length) == 0 && !list->items[i][length])
            return true;
    return false;
}

bool words_have(const words *list, const char *word) {
    return has_word(list, word, strlen(word));
}

void words_add_once(words *list, const char *word, size_t length) {
    if (!has_word(list, word, length))
        words_add(list, must_have(strndup(word, length)));
}
