/* A result folder, and the model's last state in it. */
#ifndef OLEDCHECK_REPORT_FOLDER_H
#define OLEDCHECK_REPORT_FOLDER_H

#include "report/picture.h"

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
#define PANEL_FILE "panel.png"
#define AS_SENT_FILE "as-sent.png"
#define REPAIRED_FILE "repaired.png"
#define FRAMES_INDEX_FILE "frames.json"

/* Makes the folder, proves it writable, and removes what an earlier run of ours left in it and in its tests'
 * folders, so that no old result can pass for the new one. Other files are left alone, and a folder in which
 * one of them has a name that we write is refused. */
bool folder_prepare(const char *folder, error *err);

/* Removes the test folder `name` from `folder`, if it is ours. Other files in it are left alone. */
bool folder_remove_test(const char *folder, const char *name, error *err);

/* Refuses a job whose input is one of the files that folder_prepare would remove. */
bool folder_spares(const char *folder, const char *input, error *err);

/* Prepares `to`, and gives it our files in `from` but for the reports: as hard links where it can, since none
 * is ever rewritten. */
bool folder_copy(const char *from, const char *to, error *err);

bool folder_holds(const char *folder, const char *name);
bool is_folder_name(const char *name); /* of one directly inside another */

bool folder_save_picture(const char *folder, const char *name, const ssd13xx *model, glass seen, error *err);

/* ram.bin and panel.png */
bool folder_save_model(const char *folder, const ssd13xx *model, const ssd13xx_panel *panel, error *err);
bool folder_save_glass(const char *folder, const ssd13xx *model, glass seen, error *err);

#endif
