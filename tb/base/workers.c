#include "base/workers.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/process.h"
#include "base/progress.h"

enum { PROGRESS_MS = 250 };

typedef struct {
    atomic_size_t next, done;
    atomic_bool failed;
    error err;
} board;

unsigned processor_count(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

void *shared_allocate(size_t size) {
    void *memory = mmap(NULL, size ? size : 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return must_have(memory == MAP_FAILED ? NULL : memory);
}

void shared_free(void *memory, size_t size) {
    munmap(memory, size ? size : 1);
}

static void give_up(board *shared, const error *err) {
    if (!atomic_exchange(&shared->failed, true))
        shared->err = *err;
}

static _Noreturn void work(const workload *load, board *shared, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    while (!shared->failed && getppid() == parent) {
        size_t index = shared->next++;
        error err;
        if (index >= load->count)
            break;
        if (!load->work(load->context, index, &err))
            give_up(shared, &err);
        shared->done++;
    }
    exit(0);
}

/* The pipe closes when the last worker has gone. A lone piece of work shows its own progress. */
static void show_progress(const workload *load, const board *shared, int pipe_end) {
    struct pollfd gone = {.fd = pipe_end, .events = POLLIN};
    while (load->count > 1 && poll(&gone, 1, PROGRESS_MS) == 0) {
        if (progress_is_due())
            progress_show("%zu of %zu %s", (size_t)shared->done, load->count, load->noun);
    }
    progress_end();
}

static void wait_for(pid_t child, board *shared) {
    int status = process_wait(child);
    error err;
    if (status > 128)
        fail(&err, "a simulation ended with the signal '%s'", strsignal(status - 128));
    else
        fail(&err, "a simulation ended with status %d", status);
    if (status != 0)
        give_up(shared, &err);
}

bool workers_run(const workload *load, error *err) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(err, "workers", "start");
    board *shared = shared_allocate(sizeof *shared);
    pid_t *children = allocate(load->workers, sizeof *children);
    pid_t parent = getpid();
    size_t started = 0;
    fflush(NULL);
    for (; started < load->workers && started < load->count; started++) {
        children[started] = fork();
        if (children[started] == 0) {
            free(children);
            work(load, shared, parent);
        }
        if (children[started] < 0) {
            fail_errno(err, "workers", "start");
            give_up(shared, err);
            break;
        }
    }
    close(ends[1]);
    show_progress(load, shared, ends[0]);
    close(ends[0]);
    for (size_t i = 0; i < started; i++)
        wait_for(children[i], shared);
    bool failed = shared->failed;
    if (failed)
        *err = shared->err;
    free(children);
    shared_free(shared, sizeof *shared);
    return !failed;
}
