/* result.json, and what is done with one once it is loaded. */
#include "report/result/result.h"

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    save_input("result.json", data, size);
    error err = {""};
    result loaded = {0};
    if (!accepted(result_load(&loaded, ".", &err), &err))
        return 0;
    result whole = {0};
    result_merge(&whole, &loaded);
    result_merge(&whole, &loaded);
    result sorted = result_sorted(&whole);
    assert(result_passes(&sorted) == result_passes(&loaded));
    result_free(&sorted);
    result_free(&whole);
    result_free(&loaded);
    return 0;
}
