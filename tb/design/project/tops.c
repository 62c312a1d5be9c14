#include "design/project/tops.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "design/project/build_files.h"
#include "design/project/match.h"
#include "design/project/needs.h"

/* Strongest first. The count of files that a top needs decides among equals. */
enum {
    OUTER = 1 << 22,
    IN_USE = 1 << 21,
    OF_DISPLAY = 1 << 20,
    NAMED_BY_PROJECT = 1 << 19,
    UNUSED_BY_OTHERS = 1 << 18,
    NAMED_TOP = 1 << 17,
    HAS_LOGIC = 1 << 16,
};

/* Only this many outer modules are ranked by the files that they need. */
enum { MAX_FOLLOWED = 200 };

typedef struct {
    bool is_used;
    const project_file *named_by;
} unit_facts;

static bool belongs_to_testbench(const project_outline *outline, const source_unit *unit) {
    if (unit->kind != UNIT_BODY)
        return unit_is_testbench(unit);
    size_t place = 0;
    const source_unit *entity = NULL;
    while ((entity = outline_next_named(outline, unit->name, FILE_VHDL, &place)) &&
           entity->kind == UNIT_BODY) {
    }
    return entity && unit_is_testbench(entity);
}

static void mark_used(const project_outline *outline, const source_unit *user, unit_facts *facts) {
    for (size_t i = 0; i < user->uses.count; i++) {
        size_t place = 0;
        const char *name = user->uses.items[i];
        for (const source_unit *used = NULL;
             strcmp(name, user->name) != 0 &&
             (used = outline_next_named(outline, name, user->file->kind, &place));)
            facts[used - outline->units].is_used |= !user->file->is_aside || used->file->is_aside;
    }
}

/* Of several modules with the name, the one that the build file lists, or else the nearest. */
static void mark_named(const project_outline *outline, const project_file *build, unit_facts *facts) {
    words names = build_file_tops(build);
    for (size_t i = 0; i < names.count; i++) {
        const source_unit *best = NULL;
        int best_merit = INT_MIN;
        size_t place = 0;
        for (const source_unit *unit = NULL;
             (unit = outline_next_named(outline, names.items[i], FILE_VERILOG, &place));) {
            int merit = (files_have(&build->listed, unit->file) ? OUTER : 0) + nearness(unit->file, build);
            if (unit->kind == UNIT_MODULE && merit > best_merit) {
                best = unit;
                best_merit = merit;
            }
        }
        if (best && (!build->is_aside || best->file->is_aside))
            facts[best - outline->units].named_by = build;
    }
    words_free(&names);
}

static bool mentions_display(const project_file *file) {
    static const char *const marks[] = {"oled", "ssd13", "sh110"};
    for (size_t i = 0; file->text && i < COUNT_OF(marks); i++)
        if (strcasestr(file->text, marks[i]) || strcasestr(file->name, marks[i]))
            return true;
    return false;
}

static long merit_of_files(const project_outline *outline, const source_unit *unit) {
    top_needs needs = needs_of(outline, unit);
    bool is_of_display = false;
    for (size_t i = 0; !is_of_display && i < needs.files.count; i++)
        is_of_display = mentions_display(needs.files.items[i]);
    long merit = (is_of_display ? OF_DISPLAY : 0) + (long)needs.files.count;
    needs_free(&needs);
    return merit;
}

static char *reason_for(const unit_facts *facts) {
    if (facts->named_by)
        return format_text("%.*s names it", (int)strcspn(facts->named_by->shown, "\r\n"),
                           facts->named_by->shown);
    return copy_text(facts->is_used ? "it is an inner module" : "no other module uses it");
}

static top_candidate rate(const project_outline *outline, const source_unit *unit, const unit_facts *facts,
                          size_t *followed) {
    bool is_outer = facts->named_by || !facts->is_used;
    long merit = (is_outer ? OUTER : 0) + (unit->file->is_aside ? 0 : IN_USE) +
                 (facts->named_by ? NAMED_BY_PROJECT : 0) + (facts->is_used ? 0 : UNUSED_BY_OTHERS) +
                 (matches("(^|_)(top|main)|top$", unit->name) ? NAMED_TOP : 0) +
                 (unit->has_logic ? HAS_LOGIC : 0);
    if (facts->named_by || (is_outer && (*followed)++ < MAX_FOLLOWED))
        merit += merit_of_files(outline, unit);
    else if (unit->file->unit_count < MAX_FOLLOWED && mentions_display(unit->file))
        merit += OF_DISPLAY;
    return (top_candidate){unit, is_outer, merit, reason_for(facts)};
}

static int compare_merits(const void *one, const void *other) {
    const top_candidate *first = one;
    const top_candidate *second = other;
    if (first->merit != second->merit)
        return first->merit > second->merit ? -1 : 1;
    return (first->unit > second->unit) - (first->unit < second->unit);
}

static bool is_candidate(const source_unit *unit, const char *wanted) {
    if (unit->kind != UNIT_MODULE)
        return false;
    if (wanted)
        return (unit->file->kind == FILE_VHDL ? strcasecmp : strcmp)(unit->name, wanted) == 0;
    return !unit_is_testbench(unit) && !is_vendor_cell(unit->name) && unit->file->kind != FILE_HEADER;
}

top_list find_tops(const project_outline *outline, const char *wanted) {
    unit_facts *facts = allocate(outline->count + 1, sizeof *facts);
    for (size_t i = 0; i < outline->count; i++)
        if (!belongs_to_testbench(outline, &outline->units[i]))
            mark_used(outline, &outline->units[i], facts);
    for (size_t i = 0; i < outline->tree.count; i++)
        if (outline->tree.files[i].kind == FILE_BUILD)
            mark_named(outline, &outline->tree.files[i], facts);
    top_list tops = {0};
    size_t followed = 0;
    for (size_t i = 0; i < outline->count; i++) {
        if (!is_candidate(&outline->units[i], wanted))
            continue;
        top_candidate *top = APPEND(tops.items, tops.count);
        *top = rate(outline, &outline->units[i], &facts[i], &followed);
        if (wanted) {
            free(top->reason);
            top->reason = copy_text("--top names it");
            top->is_outer = true;
        }
    }
    free(facts);
    if (tops.count)
        qsort(tops.items, tops.count, sizeof *tops.items, compare_merits);
    return tops;
}

void tops_free(top_list *tops) {
    for (size_t i = 0; i < tops->count; i++)
        free(tops->items[i].reason);
    free(tops->items);
}
