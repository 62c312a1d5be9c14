#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/text.h"

enum { SIGNAL_STATUS = 128, LOST_STATUS = 127 };
enum { BUILD_SECONDS = 1800, MOST_SECONDS = 1000000, SHORTEST_PAUSE_US = 100, LONGEST_PAUSE_US = 10000 };

/* Every other program compiles or synthesises a design, and is silent while it does. */
static const struct {
    const char *name;
    unsigned seconds;
} limits[] = {{"fst2vcd", 20}, {"vcd2fst", 600}, {"yosys-abc", 600}};

static bool choose_limit(const char *program, unsigned extra_seconds, unsigned *seconds, error *err) {
    *seconds = BUILD_SECONDS;
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (strcmp(program, limits[i].name) == 0)
            *seconds = limits[i].seconds + extra_seconds;
    const char *given = getenv(TOOL_TIMEOUT_VARIABLE);
    uint64_t number = 0;
    if (!given || !*given)
        return true;
    if (!text_to_number(given, MOST_SECONDS, &number) || number == 0)
        return fail(err, TOOL_TIMEOUT_VARIABLE "=%.40s: give whole seconds, from 1 to 1000000", given);
    *seconds = (unsigned)number;
    return true;
}

/* Uses up `actions`. */
static bool spawn(const char *const argv[], posix_spawn_file_actions_t *actions, bool has_own_group,
                  pid_t *id, error *err) {
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, has_own_group ? POSIX_SPAWN_SETPGROUP : 0);
    fflush(stdout); /* our output comes before the child's */
    int cause = posix_spawnp(id, argv[0], actions, &attributes, (char *const *)argv, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(actions);
    if (cause != 0)
        *id = 0;
    else if (has_own_group)
        interrupt_kills(*id);
    if (cause == ENOENT)
        return fail(err, "%s is not installed, or not on PATH", argv[0]);
    errno = cause;
    return cause == 0 || fail_errno(err, argv[0], "start");
}

static bool describe(process *child, const char *program, unsigned extra_seconds, error *err) {
    *child = (process){.output = -1};
    snprintf(child->name, sizeof child->name, "%s", program);
    return choose_limit(program, extra_seconds, &child->seconds, err);
}

static bool check_folder(const char *folder, error *err) {
    return !folder || access(folder, X_OK) == 0 || fail_errno(err, folder, "enter the folder");
}

bool process_start(const char *const argv[], const char *folder, const char *log, process *child,
                   error *err) {
    if (!describe(child, argv[0], 0, err) || !check_folder(folder, err))
        return false;
    int output = log ? open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : -1;
    if (log && output < 0)
        return fail_errno(err, log, "write");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (log) {
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    }
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (folder)
        posix_spawn_file_actions_addchdir_np(&actions, folder);
    bool started = spawn(argv, &actions, true, &child->id, err);
    if (log)
        close(output);
    return started;
}

/* A filter may unpack its whole input before it writes, so each megabyte earns it another second. */
bool process_start_filter(const char *const argv[], int input, process *child, error *err) {
    struct stat status;
    off_t megabytes = fstat(input, &status) == 0 ? status.st_size >> 20 : 0;
    int ends[2];
    if (!describe(child, argv[0], megabytes < MOST_SECONDS ? (unsigned)megabytes : MOST_SECONDS, err))
        return false;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(err, argv[0], "make a pipe");
    fcntl(ends[0], F_SETPIPE_SZ, 1 << 20); /* so that it runs ahead of its reader, where that is allowed */
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    bool started = spawn(argv, &actions, true, &child->id, err);
    close(ends[1]);
    child->output = ends[0];
    if (!started)
        process_stop(child);
    return started;
}

int process_wait(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return LOST_STATUS;
    return WIFEXITED(status) ? WEXITSTATUS(status) : SIGNAL_STATUS + WTERMSIG(status);
}

/* The group is killed before its leader is reaped, while its number cannot be anyone else's. */
static int end_group(process *child) {
    kill(-child->id, SIGKILL);
    interrupt_spares(child->id);
    int status = process_wait(child->id);
    child->id = 0;
    return status;
}

void process_stop(process *child) {
    if (child->id > 0)
        end_group(child);
    if (child->output >= 0)
        close(child->output);
    child->output = -1;
}

static bool give_up(process *child, const char *complaint, error *err) {
    process_stop(child);
    return fail(err, "%s %s %u s, and was stopped; if it needs longer, set %s to the seconds", child->name,
                complaint, child->seconds, TOOL_TIMEOUT_VARIABLE);
}

static bool has_ended(pid_t id) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)id, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* The pauses are counted, not the clock, so that time spent suspended is not held against it. */
bool process_finish(process *child, int *status, error *err) {
    for (uint64_t waited_us = 0; !has_ended(child->id);) {
        if (waited_us >= child->seconds * UINT64_C(1000000))
            return give_up(child, "did not finish in", err);
        uint64_t pause_us = SHORTEST_PAUSE_US + waited_us / 32;
        pause_us = pause_us < LONGEST_PAUSE_US ? pause_us : LONGEST_PAUSE_US;
        usleep((useconds_t)pause_us);
        waited_us += pause_us;
    }
    interrupt_spares(child->id); /* what it leaves running, such as a compiler cache's server, may stay */
    *status = process_wait(child->id);
    child->id = 0;
    return true;
}

ssize_t process_read(process *child, void *bytes, size_t size, error *err) {
    struct pollfd output = {.fd = child->output, .events = POLLIN};
    for (unsigned waited = 0; poll(&output, 1, 1000) <= 0;) {
        if (++waited >= child->seconds) {
            give_up(child, "wrote nothing for", err);
            return -1;
        }
    }
    ssize_t got = read(child->output, bytes, size);
    if (got < 0)
        fail_errno(err, child->name, "read its output");
    return got;
}

bool process_run(const char *const argv[], const char *folder, const char *log, int *status, error *err) {
    process child;
    return process_start(argv, folder, log, &child, err) && process_finish(&child, status, err);
}

bool process_run_unlimited(const char *const argv[], const char *folder, int *status, error *err) {
    if (!check_folder(folder, err))
        return false;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder ? folder : ".");
    pid_t id = 0;
    if (!spawn(argv, &actions, false, &id, err))
        return false;
    *status = process_wait(id);
    return true;
}
