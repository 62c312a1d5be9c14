#include "scratch.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/process.h"

static void assert_path(char *path, const char *expected) {
    assert_string_equal(path, expected);
    free(path);
}

static size_t count_temporaries(void) {
    glob_t found = {0};
    glob(".*.tmp", 0, NULL, &found);
    size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

static new_file begin(const char *path, const char *text) {
    new_file file;
    error err;
    assert_true(new_file_open(&file, path, &err));
    fputs(text, file.stream);
    return file;
}

TEST(paths_join_and_split) {
    assert_path(path_join("a", "b"), "a/b");
    assert_path(path_join("a/", "b"), "a/b");
    assert_path(path_join("a", "/b"), "/b");
    assert_path(path_folder("a/b/c"), "a/b");
    assert_path(path_folder("/a"), "/");
    assert_path(path_folder("a"), ".");
    assert_path(path_stem("a.b/c.d.vec"), "c.d");
    assert_path(path_stem("a.b/.vec"), ".vec");
}

TEST(bundled_files_are_found_from_any_folder) {
    char *path = bundled_path("rtl_models");
    assert_true(path_exists(path));
    free(path);
}

TEST(folders_are_made_with_their_parents) {
    error err;
    assert_true(make_folders("one/two words//three/", &err));
    assert_true(make_folders("one/two words", &err));
    assert_true(path_exists("one/two words/three"));
    write_file("plain", "", 0);
    assert_false(make_folders("plain/below", &err));
    assert_string_equal(err.text, "plain: cannot make the folder: File exists");
}

TEST(a_file_changes_only_on_commit) {
    error err;
    write_file("out", "old", 3);
    new_file file = begin("out", "dropped");
    new_file_discard(&file);
    file = begin("out", "new");
    fflush(file.stream);
    assert_file_holds("out", "old");
    assert_true(new_file_commit(&file, &err));
    assert_file_holds("out", "new");
    assert_int_equal(count_temporaries(), 0);
}

TEST(links_and_pipes_are_written_through) {
    error err;
    write_file("target", "old", 3);
    assert_int_equal(symlink("target", "link"), 0);
    new_file file = begin("link", "new");
    assert_true(new_file_commit(&file, &err));
    assert_file_holds("target", "new");

    assert_int_equal(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    file = begin("pipe", "piped");
    assert_true(new_file_commit(&file, &err));
    char got[8] = "";
    assert_int_equal(read(reader, got, sizeof got - 1), 5);
    assert_string_equal(got, "piped");
    close(reader);
}

TEST(redirected_standard_output_is_appended_to) {
    error err;
    write_file("log", "before ", 7);
    fflush(stdout);
    int saved = dup(STDOUT_FILENO);
    int log = open("log", O_WRONLY | O_APPEND);
    dup2(log, STDOUT_FILENO);
    new_file file = begin("/proc/self/fd/1", "after");
    bool ok = new_file_commit(&file, &err);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(log);
    assert_true(ok);
    assert_file_holds("log", "before after");
}

TEST(a_failed_write_keeps_the_old_file) {
    error err;
    struct rlimit usual;
    write_file("out", "old", 3);
    new_file file = begin("out", "more than fits");
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bool ok = new_file_commit(&file, &err);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(ok);
    assert_non_null(strstr(err.text, "out: cannot write: File too large"));
    assert_file_holds("out", "old");
    assert_int_equal(count_temporaries(), 0);
}

TEST(an_impossible_target_is_refused_at_once) {
    error err;
    new_file file;
    assert_false(new_file_open(&file, "absent/out", &err));
    assert_string_equal(err.text, "absent/out: cannot write: No such file or directory");
    assert_false(new_file_open(&file, ".", &err));
    assert_string_equal(err.text, ".: cannot write: Is a directory");
}

TEST(a_signal_removes_only_that_process_s_temporaries) {
    new_file ours = begin("parent", "");
    pid_t child = fork();
    if (child == 0) {
        begin("child", "half");
        raise(SIGTERM);
        _exit(0);
    }
    assert_int_equal(process_wait(child), 128 + SIGTERM);
    assert_false(path_exists("child"));
    assert_true(path_exists(ours.temporary));
    assert_int_equal(count_temporaries(), 1);
    new_file_discard(&ours);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_join_and_split),
        cmocka_unit_test(bundled_files_are_found_from_any_folder),
        cmocka_unit_test(folders_are_made_with_their_parents),
        cmocka_unit_test(a_file_changes_only_on_commit),
        cmocka_unit_test(links_and_pipes_are_written_through),
        cmocka_unit_test(redirected_standard_output_is_appended_to),
        cmocka_unit_test(a_failed_write_keeps_the_old_file),
        cmocka_unit_test(an_impossible_target_is_refused_at_once),
        cmocka_unit_test(a_signal_removes_only_that_process_s_temporaries),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
