#include "design/project/needs.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/expression.h"
#include "design/cells/models.h"
#include "design/project/build_files.h"
#include "design/project/match.h"

/* What makes one copy better than another, strongest first. Nearness counts for less than any. */
enum { ALREADY_NEEDED = 1 << 24, HAS_LOGIC = 1 << 23, LISTED = 1 << 22, IN_USE = 1 << 21 };

bool is_vendor_cell(const char *name) {
    return cell_has_model(name) ||
           matches("^(SB_(SPRAM|LED|MAC16|LUT4|CARRY|DFF|RAM40|WARMBOOT).*|ICESTORM_.*|TRELLIS_.*|glbl)$",
                   name);
}

bool needs_lists(const top_needs *needs, const project_file *file) {
    for (size_t i = 0; i < needs->builds.count; i++)
        if (files_have(&needs->builds.items[i]->listed, file))
            return true;
    return false;
}

static int file_merit(const top_needs *needs, const project_file *file) {
    const project_file *top = needs->files.items[0];
    return (files_have(&needs->files, file) ? ALREADY_NEEDED : 0) + (needs_lists(needs, file) ? LISTED : 0) +
           (!file->is_aside || top->is_aside ? IN_USE : 0) + (4 * nearness(file, top)) +
           (file->kind == top->kind);
}

static bool is_named_like_file(const source_unit *unit) {
    size_t length = strlen(unit->name);
    return strncmp(unit->file->name, unit->name, length) == 0 && unit->file->name[length] == '.';
}

/* A project's own stand-in for a vendor cell is for its testbench, unless the user names the file. */
static const source_unit *choose(const project_outline *outline, const top_needs *needs, const char *name,
                                 const project_file *user, bool wants_body) {
    const source_unit *best = NULL;
    int best_merit = INT_MIN;
    size_t place = 0;
    for (const source_unit *unit = NULL; (unit = outline_next_named(outline, name, user->kind, &place));) {
        if ((unit->kind == UNIT_BODY) != wants_body ||
            (!unit->file->is_named && (unit->file->is_aside || !unit->has_logic) && is_vendor_cell(name)))
            continue;
        int merit = file_merit(needs, unit->file) + (unit->has_logic ? HAS_LOGIC : 0) +
                    (is_named_like_file(unit) ? 2 : 0);
        if (merit > best_merit) {
            best = unit;
            best_merit = merit;
        }
    }
    return best;
}

static void need(top_needs *needs, project_file *file, const project_file *user, bool comes_earlier) {
    files_add_once(&needs->files, file);
    if (comes_earlier && file != user)
        *APPEND(needs->order, needs->order_count) = (struct file_need){user, file};
}

static void need_units(const project_outline *outline, top_needs *needs, const words *names,
                       const project_file *user) {
    for (size_t i = 0; i < names->count; i++) {
        const source_unit *used = choose(outline, needs, names->items[i], user, false);
        if (used)
            need(needs, used->file, user, used->kind == UNIT_PACKAGE || used->file->kind == FILE_VHDL);
    }
}

/* A file's tools must read all of it, so every unit in it counts, used or not. */
static void follow_units(const project_outline *outline, top_needs *needs, const project_file *file) {
    for (size_t i = 0; i < file->included.count; i++)
        files_add_once(&needs->files, file->included.items[i]);
    for (size_t i = 0; i < file->unit_count; i++) {
        const source_unit *unit = &outline->units[file->first_unit + i];
        need_units(outline, needs, &unit->uses, file);
        bool is_body = unit->kind == UNIT_BODY;
        const source_unit *other =
            file->kind == FILE_VHDL ? choose(outline, needs, unit->name, file, !is_body) : NULL;
        if (other)
            need(needs, other->file, file, is_body);
    }
}

/* A macro that is only tested may be meant to stay undefined, so few files may supply it. */
static bool may_supply(const top_needs *needs, const project_file *file, bool is_only_tested) {
    bool is_settings = file->kind == FILE_VERILOG && !file->unit_count && !file->is_aside &&
                       (file->is_named || needs_lists(needs, file) || !needs->builds.count) &&
                       !matches("(^|_)(tb|sim|test)", file->name);
    return !is_only_tested || is_settings || files_have(&needs->files, file);
}

static bool need_macro(const project_outline *outline, top_needs *needs, const char *name,
                       const project_file *user, bool is_only_tested) {
    for (size_t i = 0; i < needs->defines.count; i++)
        if (identifier_length(needs->defines.items[i]) == strlen(name) &&
            strncmp(needs->defines.items[i], name, strlen(name)) == 0)
            return true;
    project_file *best = NULL;
    int best_merit = INT_MIN;
    for (project_file *file = outline->tree.files; file < outline->tree.files + outline->tree.count; file++) {
        if (file == user || !words_have(&file->macros_defined, name) ||
            !may_supply(needs, file, is_only_tested))
            continue;
        int merit = file_merit(needs, file) + (file->unit_count ? 0 : HAS_LOGIC);
        if (merit > best_merit) {
            best = file;
            best_merit = merit;
        }
    }
    if (best)
        need(needs, best, user, true);
    return best != NULL;
}

static void follow_macros(const project_outline *outline, top_needs *needs, const project_file *file) {
    for (size_t i = 0; i < file->macros_used.count; i++)
        need_macro(outline, needs, file->macros_used.items[i], file, false);
    bool may_branch_otherwise = false;
    for (size_t i = 0; i < file->macros_tested.count; i++)
        if (!words_have(&file->macros_defined, file->macros_tested.items[i]))
            may_branch_otherwise |= need_macro(outline, needs, file->macros_tested.items[i], file, true);
    for (size_t i = 0; may_branch_otherwise && i < file->unit_count; i++)
        need_units(outline, needs, &outline->units[file->first_unit + i].hidden_uses, file);
}

top_needs needs_of(const project_outline *outline, const source_unit *top) {
    top_needs needs = {.builds = build_files_of(&outline->tree, top->file)};
    for (size_t i = 0; !needs.defines.count && i < needs.builds.count; i++)
        needs.defines = build_file_defines(needs.builds.items[i]);
    files_add_once(&needs.files, top->file);
    /* Units go first, so that a macro is taken from a file that is needed anyway. */
    for (size_t with_units = 0, with_macros = 0; with_macros < needs.files.count;) {
        if (with_units < needs.files.count)
            follow_units(outline, &needs, needs.files.items[with_units++]);
        else
            follow_macros(outline, &needs, needs.files.items[with_macros++]);
    }
    return needs;
}

void needs_free(top_needs *needs) {
    free((void *)needs->files.items);
    free((void *)needs->builds.items);
    words_free(&needs->defines);
    free(needs->order);
}

static const project_file *includer_of(const top_needs *needs, const project_file *file) {
    for (size_t i = 0; file != needs->files.items[0] && i < needs->files.count; i++)
        if (files_have(&needs->files.items[i]->included, file) &&
            !files_have(&file->included, needs->files.items[i]))
            return needs->files.items[i];
    return NULL;
}

static bool must_wait(const top_needs *needs, const project_file *file, const file_list *placed) {
    for (const struct file_need *pair = needs->order; pair < needs->order + needs->order_count; pair++) {
        if (pair->file != file || files_have(&file->included, pair->earlier))
            continue;
        const project_file *includer = includer_of(needs, pair->earlier);
        if (!files_have(placed, includer ? includer : pair->earlier))
            return true;
    }
    return false;
}

/* In the order of the tree where nothing else decides. Files that need each other are left to the compiler.
 */
static project_file *next_file(const top_needs *needs, const file_list *placed) {
    project_file *ready = NULL;
    project_file *waiting = NULL;
    for (size_t i = 0; i < needs->files.count; i++) {
        project_file *file = needs->files.items[i];
        if ((ready && ready < file) || files_have(placed, file))
            continue;
        if (must_wait(needs, file, placed))
            waiting = file;
        else
            ready = file;
    }
    return ready ? ready : waiting;
}

words needs_sources(const top_needs *needs) {
    words paths = {0};
    file_list placed = {0};
    for (project_file *file = NULL; (file = next_file(needs, &placed)); files_add_once(&placed, file))
        if (!includer_of(needs, file))
            words_add(&paths, copy_text(file->path));
    free((void *)placed.items);
    return paths;
}
