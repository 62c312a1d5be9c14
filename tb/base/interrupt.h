/* Temporary files and running programs that Ctrl-C, a closed terminal or pipe, SIGTERM or an early exit must
 * not leave behind. */
#ifndef OLEDCHECK_BASE_INTERRUPT_H
#define OLEDCHECK_BASE_INTERRUPT_H

#include <sys/types.h>

/* `path` is not copied: it must last until interrupt_forget. A forked child removes only its own files. */
void interrupt_removes(const char *path);
void interrupt_forget(const char *path);

/* A process group of its own does not hear the terminal's Ctrl-C, so it is ended from here. */
void interrupt_kills(pid_t group);
void interrupt_spares(pid_t group);

#endif
