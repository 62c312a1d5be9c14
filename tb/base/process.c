#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIGNAL_STATUS = 128, LOST_STATUS = 127 };

/* Returns 0 or an errno value. `output` is a descriptor, or -1. */
static int spawn(const char *const argv[], const char *folder, int output, pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (output >= 0) {
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    }
    if (folder)
        posix_spawn_file_actions_addchdir_np(&actions, folder);
    fflush(stdout); /* our output comes before the child's */
    int cause = posix_spawnp(child, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

bool process_start(const char *const argv[], const char *folder, const char *log, pid_t *child, error *err) {
    if (folder && access(folder, X_OK) != 0)
        return fail_errno(err, folder, "enter the folder");
    int output = log ? open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : -1;
    if (log && output < 0)
        return fail_errno(err, log, "write");
    int cause = spawn(argv, folder, output, child);
    if (log)
        close(output);
    if (cause == ENOENT)
        return fail(err, "%s is not installed, or not on PATH", argv[0]);
    errno = cause;
    return cause == 0 || fail_errno(err, argv[0], "start");
}

int process_wait(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return LOST_STATUS;
    return WIFEXITED(status) ? WEXITSTATUS(status) : SIGNAL_STATUS + WTERMSIG(status);
}

bool process_run(const char *const argv[], const char *folder, const char *log, int *status, error *err) {
    pid_t child = 0;
    if (!process_start(argv, folder, log, &child, err))
        return false;
    *status = process_wait(child);
    return true;
}
