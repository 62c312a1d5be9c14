#include "base/interrupt.h"

#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

enum { MAX_TEMPORARIES = 64, MAX_GROUPS = 16 };

static volatile struct {
    const char *path;
    pid_t owner;
} temporaries[MAX_TEMPORARIES];

static volatile struct { pid_t id, owner; } groups[MAX_GROUPS];

static void clean_up(void) {
    for (size_t i = 0; i < MAX_GROUPS; i++)
        if (groups[i].id > 0 && groups[i].owner == getpid())
            kill(-groups[i].id, SIGTERM);
    for (size_t i = 0; i < MAX_TEMPORARIES; i++) {
        const char *path = temporaries[i].path;
        if (path && temporaries[i].owner == getpid())
            unlink(path);
    }
}

/* Dies of the same signal, so that a calling shell script stops too. */
static void on_signal(int number) {
    clean_up();
    signal(number, SIG_DFL);
    raise(number);
}

static void install_handlers(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    static bool installed;
    if (installed)
        return;
    installed = true;
    atexit(clean_up);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL) /* respects nohup */
            signal(numbers[i], on_signal);
    }
}

void interrupt_removes(const char *path) {
    install_handlers();
    for (size_t i = 0; i < MAX_TEMPORARIES; i++) {
        if (!temporaries[i].path) {
            temporaries[i].owner = getpid();
            temporaries[i].path = path;
            return;
        }
    }
}

void interrupt_forget(const char *path) {
    for (size_t i = 0; i < MAX_TEMPORARIES; i++)
        if (temporaries[i].path == path)
            temporaries[i].path = NULL;
}

void interrupt_kills(pid_t group) {
    install_handlers();
    for (size_t i = 0; i < MAX_GROUPS; i++) {
        if (groups[i].id == 0) {
            groups[i].owner = getpid();
            groups[i].id = group;
            return;
        }
    }
}

void interrupt_spares(pid_t group) {
    for (size_t i = 0; i < MAX_GROUPS; i++)
        if (groups[i].id == group)
            groups[i].id = 0;
}
