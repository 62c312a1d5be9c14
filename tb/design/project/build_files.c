#include "design/project/build_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/project/match.h"

enum { MAX_LISTED = 2000 };

#define NAME "([a-z_][a-z0-9_]*)"

/* The name is the last group. Only a pattern's first match counts: later ones are testbenches. */
static const char *const top_patterns[] = {
    "(TOP_LEVEL_ENTITY)[ \t\"]+" NAME,                                                 /* Quartus */
    "(\"TopModule\") Val=\"" NAME,                                                     /* Vivado */
    "(Implementation Top\")[^>]*value=\"[a-z]*\\|" NAME,                               /* ISE */
    "(def_top|[ \t]top)=\"" NAME,                                                      /* Diamond, Radiant */
    "(synth[a-z0-9_]*|hierarchy|set_option)[^;\n]* -top[_a-z]*[ \t\"]+" NAME,          /* scripts */
    "(set_property top) " NAME,                                                        /* Vivado's Tcl */
    "^[ \t\"]*(top|top[-_]?(module|level|entity|name))[ \t\"]*[:?]?[=:][ \t\"]*" NAME, /* Makefile, apio */
    "^(proj|project)[ \t]*[:?]?=[ \t]*" NAME,
};

static void blank_comments(project_file *file) {
    bool has_slashes = matches("\\.(cst|lpf|sdc|ucf)$", file->name);
    bool is_xml = file->text[0] == '<';
    for (char *at = file->text; !is_xml && *at; at++) {
        if (*at == '#' || (has_slashes && strncmp(at, "//", 2) == 0))
            memset(at, ' ', strcspn(at, "\n"));
        else if (strncmp(at, "\\\n", 2) == 0)
            memset(at, ' ', 2);
    }
}

static void list_files(const file_tree *tree, project_file *build) {
    static const char separators[] = " \t\n\"'=;<>[],";
    size_t tried = 0;
    for (const char *at = build->text; tried < MAX_LISTED && *(at += strspn(at, separators));) {
        size_t length = strcspn(at, separators);
        char *name = must_have(strndup(at, length));
        if (strchr(name, '.') && matches("\\.(s?vh?|vhdl?|xdc|sdc|pcf|lpf|ucf|cst|pdc)$", name)) {
            project_file *file = tree_find(tree, name, build);
            if (file)
                files_add_once(&build->listed, file);
            tried++;
        }
        free(name);
        at += length;
    }
}

void read_build_files(file_tree *tree) {
    for (project_file *file = tree->files; file < tree->files + tree->count; file++) {
        if (file->kind == FILE_BUILD || file->kind == FILE_CONSTRAINTS)
            blank_comments(file);
        if (file->kind == FILE_BUILD)
            list_files(tree, file);
    }
}

words build_file_tops(const project_file *build) {
    words names = {0};
    match found;
    for (size_t i = 0; i < COUNT_OF(top_patterns); i++)
        if (match_first(top_patterns[i], build->text, &found))
            words_add_once(&names, match_last_group(&found), strlen(match_last_group(&found)));
    return names;
}

static void add_yosys_defines(words *defines, const match *line) {
    char *text = must_have(strndup(line->start, (size_t)(line->end - line->start)));
    match found;
    for (const char *at = text; !strstr(text, "$(if") && (at = strstr(at, " -D")); at++)
        if (match_first("^ -D ?(" NAME "(=[a-z0-9_]+)?)([ ;\"]|$)", at, &found))
            words_add_once(defines, found.group[1], strlen(found.group[1]));
    free(text);
}

words build_file_defines(const project_file *build) {
    words defines = {0};
    match found;
    for (const char *at = build->text;
         match_first("VERILOG_MACRO[ \t\"]+(" NAME "(=[a-z0-9_']+)?)", at, &found); at = found.end)
        words_add_once(&defines, found.group[1], strlen(found.group[1]));
    if (match_first("(yosys|read_verilog).* -D.*", build->text, &found))
        add_yosys_defines(&defines, &found);
    return defines;
}

file_list build_files_of(const file_tree *tree, const project_file *source) {
    file_list builds = {0};
    size_t longest = 0;
    for (project_file *file = tree->files; file < tree->files + tree->count; file++) {
        if (file->kind != FILE_BUILD || (file->is_aside && !source->is_aside))
            continue;
        size_t length = (size_t)(file->name - file->path);
        if (files_have(&file->listed, source))
            files_add_once(&builds, file);
        else if (length > longest && strncmp(file->path, source->path, length) == 0)
            longest = length;
    }
    bool is_listed = builds.count > 0;
    for (project_file *file = tree->files; !is_listed && file < tree->files + tree->count; file++)
        if (file->kind == FILE_BUILD && (size_t)(file->name - file->path) == longest &&
            strncmp(file->path, source->path, longest) == 0)
            files_add_once(&builds, file);
    return builds;
}
