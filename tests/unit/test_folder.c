/* Result folders: what is removed, what is refused, and the model's files. */
#include "file_text.h"

#include <png.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/picture.h"
#include "report/result/result.h"

static error err;

static void leave_old_run(char *const *tests, size_t count) {
    result res = {0};
    for (size_t i = 0; i < count; i++)
        result_add_test(&res, &(test_record){.name = tests[i]});
    assert_true(result_save(&res, "out", &err));
    result_free(&res);
}

static void write_as_ours(const char *path) {
    new_file file;
    assert_true(new_file_open(&file, path, &err));
    fputs("old", file.stream);
    assert_true(new_file_commit(&file, &err));
}

TEST(only_the_old_runs_files_are_removed) {
    static const char *const folders[] = {"out", "out/a", "out/b", "out/other-run", "outside"};
    static const char *const gone[] = {"out/panel.png", "out/a/ram.bin", "out/b/wave.fst"};
    static const char *const kept[] = {"out/notes.txt",         "out/b/notes.txt",    "out/b/shrunk.vec",
                                       "out/other-run/ram.bin", "out/mine/panel.png", "outside/ram.bin"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        assert_true(folder_prepare(folders[i], &err));
    assert_true(make_folders("out/mine", &err));
    assert_int_equal(symlink("../outside", "out/link"), 0);
    for (size_t i = 0; i < COUNT_OF(gone); i++)
        write_as_ours(gone[i]);
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        write_text(kept[i], "keep");
    leave_old_run((char *[]){"a", "b", "mine", "link", "../outside"}, 5);

    assert_true(folder_prepare("out", &err));
    assert_false(path_exists("out/result.json") || path_exists("out/a"));
    for (size_t i = 0; i < COUNT_OF(gone); i++)
        assert_false(path_exists(gone[i]));
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        assert_string_equal(file_text(kept[i]), "keep");
}

static void assert_refused_for(const char *path) {
    write_text(path, "{\"format\": 1}");
    assert_false(folder_prepare("theirs", &err));
    assert_holds(err.text, basename(path));
    assert_string_equal(file_text(path), "{\"format\": 1}");
    remove(path);
}

TEST(a_foreign_file_with_one_of_our_names_is_refused) {
    assert_true(make_folders("theirs", &err));
    assert_refused_for("theirs/result.json");
    assert_refused_for("theirs/panel.png");
    assert_true(folder_prepare("theirs", &err));
    assert_refused_for("theirs/result.json"); /* even beside our marker */
}

static void assert_png(const ssd13xx_pixel pixels[2], unsigned format, const uint8_t rgba[8]) {
    assert_true(picture_save("a.png", pixels, 2, 1, &err));
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, "a.png"));
    assert_int_equal(image.format, format);
    assert_int_equal(image.width * image.height, 2);
    uint8_t read[8];
    image.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&image, NULL, read, 0, NULL));
    assert_memory_equal(read, rgba, sizeof read);
}

TEST(a_picture_has_alpha_only_for_unknown_pixels) {
    ssd13xx_pixel pixels[] = {{1, 2, 3, SSD13XX_STATED, 1, 0}, {4, 5, 6, SSD13XX_FIELD, 1, 0}};
    assert_png(pixels, PNG_FORMAT_RGB, (uint8_t[]){1, 2, 3, 255, 4, 5, 6, 255});
    pixels[1].trust = SSD13XX_UNKNOWN;
    assert_png(pixels, PNG_FORMAT_RGBA, (uint8_t[]){1, 2, 3, 255, 0, 0, 0, 160});
}

TEST(ram_is_saved_by_page_with_unknown_as_zero) {
    static ssd13xx model;
    const ssd13xx_chip *chip = ssd13xx_find_chip("ssd1306");
    assert_true(ssd13xx_init(&model, &(ssd13xx_config){.chip = chip}));
    ssd13xx_write(&model, 0, false, 0xB2);
    ssd13xx_write(&model, 0, true, 0x3C);
    ssd13xx_write(&model, 0, true, 0xFF);
    ssd13xx_forget(&model, (ssd13xx_window){1, 1, 2, 2});
    assert_true(folder_save_model(".", &model, chip->panels, &err));

    const uint8_t expected[1024] = {[2 * 128] = 0x3C};
    uint8_t ram[sizeof expected + 1];
    FILE *stream = fopen("ram.bin", "rb");
    assert_non_null(stream);
    assert_int_equal(fread(ram, 1, sizeof ram, stream), sizeof expected);
    fclose(stream);
    assert_memory_equal(ram, expected, sizeof expected);
    assert_true(path_exists("panel.png"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_old_runs_files_are_removed),
        cmocka_unit_test(a_foreign_file_with_one_of_our_names_is_refused),
        cmocka_unit_test(a_picture_has_alpha_only_for_unknown_pixels),
        cmocka_unit_test(ram_is_saved_by_page_with_unknown_as_zero),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
