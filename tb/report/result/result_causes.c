/* Picks the findings that stand for the rest. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "report/result/result.h"

enum { SHOWN_ALIKE = 3, SHOWN_SHRUNK = 6 };

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Of several findings of the rule, the gravest. */
static const finding *direct_cause(const result *res, const finding *effect) {
    const finding *cause = NULL;
    for (const finding *other = res->findings; other < res->findings + res->finding_count; other++) {
        if (other != effect && same_text(other->rule, effect->caused_by) &&
            same_text(other->test, effect->test) && (!cause || other->severity > cause->severity))
            cause = other;
    }
    return cause;
}

const finding *finding_cause(const result *res, const finding *effect) {
    enum { LONGEST_CHAIN = 8 }; /* a stored result could hold a loop */
    const finding *head = effect;
    for (int links = 0; links <= LONGEST_CHAIN; links++) {
        const finding *next = head->caused_by ? direct_cause(res, head) : NULL;
        if (!next)
            return head == effect ? NULL : head;
        head = next;
    }
    return NULL;
}

/* How often the effect's rule followed from its cause; 0 unless it is the first finding to say so. */
static uint64_t count_effect(const result *res, const finding *effect, const finding *cause) {
    uint64_t count = 0;
    for (const finding *other = res->findings; other < res->findings + res->finding_count; other++) {
        if (strcmp(other->rule, effect->rule) != 0 || finding_cause(res, other) != cause)
            continue;
        if (other < effect)
            return 0;
        count += other->count;
    }
    return count;
}

char *finding_effects_text(const result *res, const finding *cause) {
    char *text = NULL;
    for (const finding *effect = res->findings; effect < res->findings + res->finding_count; effect++) {
        uint64_t count = finding_cause(res, effect) == cause ? count_effect(res, effect, cause) : 0;
        if (count == 0)
            continue;
        char *times = count > 1 ? format_text(" (%s times)", count_text(count).text) : copy_text("");
        char *longer = format_text("%s%s%s%s", text ? text : "this also explains: ", text ? ", " : "",
                                   effect->rule, times);
        free(times);
        free(text);
        text = longer;
    }
    return text;
}

bool findings_are_alike(const finding *a, const finding *b) {
    return a->severity == b->severity && a->waived == b->waived && a->only_at_min == b->only_at_min &&
           strcmp(a->rule, b->rule) == 0 && same_text(a->caused_by, b->caused_by);
}

bool findings_share_cause(const finding *a, const finding *b) {
    return a->shrunk && b->shrunk && findings_are_alike(a, b) && strcmp(a->shrunk, b->shrunk) == 0;
}

bool finding_is_shown(const result *sorted, size_t index) {
    const finding *found = &sorted->findings[index];
    const finding *shown[SHOWN_SHRUNK];
    size_t count = 0;
    size_t most = found->shrunk && !found->only_at_min ? SHOWN_SHRUNK : SHOWN_ALIKE;
    for (const finding *other = sorted->findings; other <= found && count < most; other++) {
        bool is_new = findings_are_alike(other, found);
        for (size_t i = 0; is_new && i < count; i++)
            is_new = !findings_share_cause(shown[i], other);
        if (is_new)
            shown[count++] = other;
    }
    return count > 0 && shown[count - 1] == found;
}
