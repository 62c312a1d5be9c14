#include "cli/host_limits.h"

bool option_host_limits(const arguments *args, host_request *request, check_job *job, error *err) {
    job->must_reach_limit = option_given(args, "bytes") || option_given(args, "frames");
    request->has_count = job->must_reach_limit;
    return option_time(args, "for", &request->duration, err) &&
           option_number(args, "bytes", 1, INT64_MAX, &job->bytes, err) &&
           option_number(args, "frames", 1, INT64_MAX, &job->frames, err) &&
           (request->duration > 0 || !option_given(args, "for") ||
            fail(err, "--for: the time must be more than 0"));
}
