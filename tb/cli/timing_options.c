#include "cli/timing_options.h"

bool option_timing_plan(const arguments *args, timing_plan *plan, error *err) {
    const char *mode = option_text(args, "timing");
    if (mode && !timing_plan_choose(plan, mode, err))
        return false;
    for (size_t i = 0; option_text_at(args, "set", i); i++) {
        if (!timing_plan_set(plan, option_text_at(args, "set", i), err))
            return false;
    }
    return option_number(args, "seed", 0, UINT64_MAX, &plan->seed, err);
}
