/* The choice of a capture's format. */
#include <string.h>

#include "unit.h"

#include "base/memory.h"
#include "source/capture/formats/registry.h"

#define BYTES(text) text, sizeof(text) - 1
#define ZIP                                                                                                  \
    "PK\3\4"                                                                                                 \
    "01234567890123456789012345"

/* Most fit more than one format. */
static const struct {
    const char *bytes;
    size_t size;
    const char *id;
} files[] = {
    {BYTES("Time [s],A,B\n0,1,1\n1,0,1\n"), "csv"},
    {BYTES("$comment\nTime [s],A\n0,1\n1,0\n$end\n$timescale 1ns $end\n"), "vcd"},
    {BYTES("\0\0\0\0\0\0\0\x01\x49"), "fst"},
    {BYTES("<a>\n0,1,1\n1,0,1\n</a>\nkvdat\0\0\0"), "kvdat"},
    {BYTES("<SALEAE>\n0,1,1\n1,0,1\n"), "saleae-bin"},
    {BYTES(ZIP "digital-3.bin<SALEAE>"), "sal"},
    {BYTES(ZIP "analog-0.bin"), "sal"},
    {BYTES(ZIP "analog-1-1-1"), "session"},
    {BYTES(ZIP "version\n0,1,1\n1,0,1\n"), "session"},
    {BYTES(ZIP "[Content_Types].xml"), "none"},
    {BYTES("hello\n"), "none"},
};

static void check_files(format_list list) {
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        text_stream_head head = {.bytes = files[i].bytes, .size = files[i].size, .text = files[i].bytes};
        const capture_format *format = format_by_content(list, &head);
        assert_string_equal(format ? format->id : "none", files[i].id);
    }
}

TEST(the_order_of_the_formats_does_not_matter) {
    const capture_format *order[32];
    size_t count = all_formats.count;
    assert_true(count <= COUNT_OF(order));
    for (size_t turn = 0; turn < 2 * count; turn++) { /* every rotation, forwards and backwards */
        for (size_t i = 0; i < count; i++)
            order[turn < count ? i : count - 1 - i] = all_formats.formats[(i + turn) % count];
        check_files((format_list){order, count});
    }
}

TEST(each_id_names_its_own_format) {
    error err;
    for (size_t i = 0; i < all_formats.count; i++)
        assert_ptr_equal(format_by_id(all_formats.formats[i]->id, &err), all_formats.formats[i]);
    assert_null(format_by_id("vdc", &err));
    for (size_t i = 0; i < all_formats.count; i++)
        assert_non_null(strstr(err.text, all_formats.formats[i]->id));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_order_of_the_formats_does_not_matter),
        cmocka_unit_test(each_id_names_its_own_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
