/* A result folder, and the model's last state in it. */
#ifndef OLEDCHECK_REPORT_FOLDER_H
#define OLEDCHECK_REPORT_FOLDER_H

#include "report/picture.h"

#define BINDING_FILE "binding.ini"
#define LISTING_FILE "commands.txt"
#define TRANSCRIPT_FILE "traffic.vec"
#define PROGRAM_FILE "program.vec"
#define MUTANTS_FILE "mutants.json"
#define SHRUNK_FILE "shrunk.vec"
#define FRAMES_PICTURE_FILE "frames.png"
#define LINE_COVERAGE_FILE "lines.info"
#define TOGGLE_COVERAGE_FILE "toggles.info"
#define REPORT_FILE "report.html"
#define JUNIT_FILE "junit.xml"
#define SKETCHES_FILE "pins.json"
#define EXPECTED_FILE "expected.png"
#define ACTUAL_FILE "actual.png"
#define RAM_FILE "ram.bin"
#define PANEL_FILE "panel.png"
#define AS_SENT_FILE "as-sent.png"
#define REPAIRED_FILE "repaired.png"
#define STUBS_FILE "stubs.v"
#define FRAMES_INDEX_FILE "frames.json"

/* A file is ours if oledcheck wrote it and it has not changed since. No other is ever removed or replaced. */

/* When a file is written. */
typedef enum {
    BY_EVERY_JOB,
    BY_TRAFFIC_JOBS, /* check, host */
    BY_MUTATE,
    BY_COVERAGE,
    AS_INPUT, /* like AS_NEEDED, but a job may be run from it, so folder_prepare leaves it */
    AS_NEEDED /* it takes a spare name if its own is in use: see folder_new_path */
} file_group;

/* Refuses a folder in which a file that is not ours has a name in `group`. Ask before folder_prepare. */
bool folder_has_room(const char *folder, file_group group, error *err);

/* Makes the folder, proves it writable, and removes our files from it and from its tests' folders, so that no
 * old result can pass for the new one. It first refuses if any of them has no room for BY_EVERY_JOB. From
 * then on, each new_file with a name of ours in a prepared folder goes into that folder's manifest. */
bool folder_prepare(const char *folder, error *err);

/* Where to write an AS_NEEDED file: "shrunk.vec", or "shrunk.2.vec" if that is not ours. The caller frees it.
 */
char *folder_new_path(const char *folder, const char *name);
/* Renames a finished file to a path from folder_new_path. */
bool folder_adopt(const char *finished, const char *path, error *err);
/* The file that the folder's job wrote as `name`, or NULL if it wrote none. The caller frees the path. */
char *folder_find(const char *folder, const char *name);

/* Removes the test folder `name` from `folder`, if it is ours. Other files in it are left alone. */
bool folder_remove_test(const char *folder, const char *name, error *err);

/* Refuses a job whose input is one of the files that folder_prepare would remove. */
bool folder_spares(const char *folder, const char *input, error *err);

/* Prepares `to`, and gives it our files in `from` but for the reports: as hard links where it can, since none
 * is ever rewritten. */
bool folder_copy(const char *from, const char *to, error *err);

bool folder_holds(const char *folder, const char *name); /* as folder_find, for a name of ours */
bool is_folder_name(const char *name);                   /* of one directly inside another */

bool folder_save_picture(const char *folder, const char *name, const ssd13xx *model, glass seen, error *err);

/* ram.bin and panel.png */
bool folder_save_model(const char *folder, const ssd13xx *model, const ssd13xx_panel *panel, error *err);
bool folder_save_glass(const char *folder, const ssd13xx *model, glass seen, error *err);

#endif
