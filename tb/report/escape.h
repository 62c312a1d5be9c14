/* Users' text made fit to show. What cannot be shown becomes \xNN. The caller frees the copy. */
#ifndef OLEDCHECK_REPORT_ESCAPE_H
#define OLEDCHECK_REPORT_ESCAPE_H

char *escape_bad_utf8(const char *text);
char *escape_for_terminal(const char *text); /* control characters too */

/* Quoted, if need be, so that a shell passes it on as it stands. The caller frees it. */
char *shell_word(const char *text);

#endif
