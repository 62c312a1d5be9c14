/* Temporary files that Ctrl-C, a closed terminal or pipe, SIGTERM or an early exit must not leave behind. */
#ifndef OLEDCHECK_BASE_INTERRUPT_H
#define OLEDCHECK_BASE_INTERRUPT_H

/* `path` is not copied: it must last until interrupt_forget. A forked child removes only its own files. */
void interrupt_removes(const char *path);
void interrupt_forget(const char *path);

#endif
