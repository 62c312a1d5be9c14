/* The files of a project, without what its tools left behind. */
#ifndef OLEDCHECK_DESIGN_PROJECT_TREE_H
#define OLEDCHECK_DESIGN_PROJECT_TREE_H

#include "design/binding/binding.h"

typedef enum {
    FILE_OTHER,
    FILE_VERILOG,
    FILE_HEADER, /* Verilog that is only ever included */
    FILE_VHDL,
    FILE_BUILD, /* a project file, Makefile or script */
    FILE_CONSTRAINTS,
} file_kind;

typedef struct project_file project_file;

typedef struct {
    project_file **items;
    size_t count;
} file_list;

struct project_file {
    char *path;        /* absolute */
    const char *name;  /* the end of `path` */
    const char *shown; /* the part of `path` below the folder that was given */
    file_kind kind;
    bool is_named; /* on the command line */
    bool is_aside; /* in a folder of tests, backups or generated code */
    char *text;    /* NULL for FILE_OTHER */

    /* What the scanners find. Each list also holds what the included files add. */
    file_list included;
    words include_folders;
    words macros_defined;
    words macros_used, macros_tested; /* while not defined */
    words strings;
    bool has_synthesis_branch;
    size_t first_unit, unit_count;

    file_list listed; /* by a FILE_BUILD */
};

typedef struct {
    project_file *files;
    size_t count;
} file_tree;

/* Call tree_free whether or not it succeeds. */
bool tree_read(file_tree *tree, const char *const *paths, size_t count, error *err);
void tree_free(file_tree *tree);

/* Higher for a file that shares more folders with `from`, and then for one that is less deep. */
int nearness(const project_file *file, const project_file *from);

/* The file that `from` most likely means by `name`, which may be a path on its author's computer; or NULL. */
project_file *tree_find(const file_tree *tree, const char *name, const project_file *from);
/* The folder from which the relative path `name` leads to `file`, or NULL. The caller frees it. */
char *tree_start_of(const file_tree *tree, const char *name, const project_file *file);

bool files_have(const file_list *list, const project_file *file);
void files_add_once(file_list *list, project_file *file);

#endif
