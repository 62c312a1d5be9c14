/* Picks the findings that stand for the rest. */
#include <string.h>

#include "report/result/result.h"

enum { SHOWN_ALIKE = 3, SHOWN_SHRUNK = 6 };

bool findings_are_alike(const finding *a, const finding *b) {
    return a->severity == b->severity && a->waived == b->waived && a->only_at_min == b->only_at_min &&
           strcmp(a->rule, b->rule) == 0;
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
