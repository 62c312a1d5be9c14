/* A binding file, short of running Verilator. */
#include "design/binding/binding.h"

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    save_input("input.ini", data, size);
    error err = {""};
    binding *bind = binding_read("input.ini", &err);
    if (accepted(bind, &err))
        binding_free(bind);
    return 0;
}
