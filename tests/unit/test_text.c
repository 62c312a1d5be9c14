#include "scratch.h"

#include "base/memory.h"
#include "base/text.h"

typedef struct {
    const char *bytes;
    size_t size;
    const char *expected;
} sample;

#define BYTES(literal) literal, sizeof(literal) - 1

TEST(saved_forms_read_like_clean_text) {
    static const sample samples[] = {
        {BYTES(""), ""},
        {BYTES("\xFF\xFE"), ""},
        {BYTES("x\r\ny\rz\r\r\n\r\n"), "x\ny\nz\n\n"},
        {BYTES("\xEF\xBB\xBFx\n\xEF\xBB\xBFy\n"), "x\ny\n"},
        {BYTES("\xFF\xFEx\0\xB5\0\r\0\n\0"), "x\u00B5\n"},
        {BYTES("\xFE\xFF\0x\xD8\x3D\xDE\x00"), "x\U0001F600"},
        {BYTES("x\0y\0\n\0"), "xy\n"},
        {BYTES("\0x\0y\0\n"), "xy\n"},
        {BYTES("\xFF\xFE\0\0x\0\0\0"), "x"},
        {BYTES("5\xB5s # gr\xFCn \xE9"), "5\u00B5s # gr\u00FCn \u00E9"},
        {BYTES("\xED\xA0\xB0\xC0\xAF"), "\u00ED\u00A0\u00B0\u00C0\u00AF"}, /* a surrogate, an overlong form */
        {BYTES("\u6C49\u5B57\n\x1A"), "\u6C49\u5B57\n"},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        error err;
        write_file("a", samples[i].bytes, samples[i].size);
        char *text = text_load("a", 100, &err);
        assert_non_null(text);
        assert_string_equal(text, samples[i].expected);
        free(text);
    }
}

static void assert_refused(const char *path, const char *expected) {
    error err;
    assert_null(text_load(path, 10, &err));
    assert_string_equal(err.text, expected);
}

TEST(what_is_not_text_is_refused_with_its_cause) {
    static const sample samples[] = {
        {BYTES("one\ntwo\0s"), "a:2: not a text file: it holds the byte 00"},
        {BYTES("\x89PNG\r\n\x1A\n"), "a:2: not a text file: it holds the byte 1A"},
        {BYTES("\xFF\xFEx\0\n\0y"), "a:2: not a text file, or broken UTF-16LE"},
        {BYTES("12345678901"), "a: too large: the limit is 10 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        write_file("a", samples[i].bytes, samples[i].size);
        assert_refused("a", samples[i].expected);
    }
    assert_refused("absent", "absent: cannot open: No such file or directory");
    assert_refused(".", ".: cannot read: Is a directory");
    assert_refused("/dev/zero", "/dev/zero: too large: the limit is 10 bytes");
}

TEST(a_file_may_be_as_large_as_the_limit) {
    error err;
    write_file("a", BYTES("1234567890"));
    char *text = text_load("a", 10, &err);
    assert_non_null(text);
    assert_string_equal(text, "1234567890");
    free(text);
}

TEST(trimming_keeps_letters_that_end_in_a0) {
    char padded[] = "\u00A0\t voil\u00E0 l\u00E0\u202F \n";
    char blank[] = " \u00A0";
    assert_string_equal(text_trim(padded), "voil\u00E0 l\u00E0");
    assert_string_equal(text_trim(blank), "");
}

TEST(numbers_are_whole_and_bounded) {
    uint64_t number = 0;
    assert_true(text_to_number("063", 63, &number));
    assert_int_equal(number, 63);
    assert_true(text_to_number("18446744073709551615", UINT64_MAX, &number));
    assert_int_equal(number, UINT64_MAX);
    assert_false(text_to_number("18446744073709551616", UINT64_MAX, &number));
    static const char *const refused[] = {"", "64", "-1", "1.0", "1 ", "0x1"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(text_to_number(refused[i], 63, &number));
}

static void assert_hint(const char *word, const char *expected) {
    static const char *const names[] = {"run", "gen", "margins", "merge", "tDSW", "tDHW"};
    near_name near = near_name_for(word);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        near_name_offer(&near, names[i]);
    assert_string_equal(near.hint, expected);
}

TEST(only_near_names_are_suggested) {
    assert_hint("rnu", "; did you mean 'run'?");
    assert_hint("margin", "; did you mean 'margins'?");
    assert_hint("TDHW", "; did you mean 'tDHW'?");
    assert_hint("simulate", "");
    assert_hint("", "");
    char *huge = format_text("%5000d", 1);
    assert_hint(huge, "");
    free(huge);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saved_forms_read_like_clean_text),
        cmocka_unit_test(what_is_not_text_is_refused_with_its_cause),
        cmocka_unit_test(a_file_may_be_as_large_as_the_limit),
        cmocka_unit_test(trimming_keeps_letters_that_end_in_a0),
        cmocka_unit_test(numbers_are_whole_and_bounded),
        cmocka_unit_test(only_near_names_are_suggested),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
