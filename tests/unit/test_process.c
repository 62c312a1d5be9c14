#include "scratch.h"

#include <signal.h>

#include "base/files.h"
#include "base/process.h"

static int run(const char *const argv[], const char *folder) {
    error err;
    int status = -1;
    assert_true(process_run(argv, folder, "log", &status, &err));
    return status;
}

TEST(arguments_reach_the_program_as_they_are) {
    assert_int_equal(run((const char *[]){"echo", "$HOME;  *", NULL}, NULL), 0);
    assert_file_holds("log", "$HOME;  *\n");
}

TEST(both_outputs_are_logged_relative_to_our_folder) {
    error err;
    assert_true(make_folders("inner", &err));
    write_file("inner/file", "out\n", 4);
    assert_int_equal(run((const char *[]){"sh", "-c", "cat file; echo err >&2; exit 3", NULL}, "inner"), 3);
    assert_file_holds("log", "out\nerr\n");
}

TEST(a_signal_shows_in_the_status) {
    assert_int_equal(run((const char *[]){"sh", "-c", "kill -KILL $$", NULL}, NULL), 128 + SIGKILL);
}

TEST(the_error_names_what_is_missing) {
    error err;
    int status = 0;
    assert_false(process_run((const char *[]){"no-such-program", NULL}, NULL, NULL, &status, &err));
    assert_string_equal(err.text, "no-such-program is not installed, or not on PATH");
    assert_false(process_run((const char *[]){"true", NULL}, "absent", NULL, &status, &err));
    assert_string_equal(err.text, "absent: cannot enter the folder: No such file or directory");
    assert_false(process_run((const char *[]){"true", NULL}, NULL, "absent/log", &status, &err));
    assert_string_equal(err.text, "absent/log: cannot write: No such file or directory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_reach_the_program_as_they_are),
        cmocka_unit_test(both_outputs_are_logged_relative_to_our_folder),
        cmocka_unit_test(a_signal_shows_in_the_status),
        cmocka_unit_test(the_error_names_what_is_missing),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
