// Included between the shim and the model's sources, whose loops and calls to the runtime it redirects.
#include "verilated_dpi.h"

#undef VL_TIME_Q
#define VL_TIME_Q() design_time()
#define VL_RANDOM_I(...) (current->watch.outside_reads++, VL_RANDOM_I(__VA_ARGS__))
#define VL_RANDOM_Q(...) (current->watch.outside_reads++, VL_RANDOM_Q(__VA_ARGS__))

// Verilator fails a `unique`, `priority` or full_case that does not hold as if it were an assertion. The
// standard makes that a warning, so its message and the stop that follows are compiled away.
#define IS_CASE_CHECK(text)                                                                                  \
    (__builtin_strstr(text, "Assertion failed") &&                                                           \
     (__builtin_strstr(text, ": synthesis ") || __builtin_strstr(text, " case, but ") ||                     \
      __builtin_strstr(text, "' statement violated")))
#define VL_WRITEF(...) (IS_CASE_CHECK(#__VA_ARGS__) ? void(skips_stop = true) : VL_WRITEF(__VA_ARGS__))
#define VL_WRITEF_NX(...) (IS_CASE_CHECK(#__VA_ARGS__) ? void(skips_stop = true) : VL_WRITEF_NX(__VA_ARGS__))
#define VL_STOP_MT(...) (skips_stop ? void(skips_stop = false) : VL_STOP_MT(__VA_ARGS__))

// Verilator writes each loop of a design as a `while`. Its scheduler's own loops have a limit already, and
// those of the wrapper's readers run outside any evaluation.
#define IS_TRUSTED(function)                                                                                 \
    (__builtin_strcmp(function, "Vdesign___024root___eval") == 0 ||                                          \
     __builtin_strstr(function, "oledcheck_read"))
// clang-format off
#define while(...) while ((__VA_ARGS__) && (IS_TRUSTED(__func__) || take_turn()))
// clang-format on
