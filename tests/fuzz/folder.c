/* Saleae's binary export, a folder of files. The input is up to three of them, with "FILE" between. */
#include "read_capture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"digital_0.bin", "analog_1.bin", "digital_2.bin"};
    const uint8_t *end = data + size;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        unlink(names[i]);
        if (!data)
            continue;
        const uint8_t *mark = memmem(data, (size_t)(end - data), "FILE", 4);
        save_input(names[i], data, (size_t)((mark ? mark : end) - data));
        data = mark ? mark + 4 : NULL;
    }
    read_capture(".");
    return 0;
}
