/* A capture file as it is. The seeds decide which format is explored. */
#include "read_capture.h"
#include "source/capture/formats/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (fst_format.detect(&(text_stream_head){.bytes = (const char *)data, .size = size, .text = ""}))
        return 0; /* GTKWave parses these */
    save_input("input", data, size);
    read_capture("input");
    return 0;
}
