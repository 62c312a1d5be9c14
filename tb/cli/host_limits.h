/* When a host's run ends. */
#ifndef OLEDCHECK_CLI_HOST_LIMITS_H
#define OLEDCHECK_CLI_HOST_LIMITS_H

#include "cli/command.h"
#include "judge/check/check.h"
#include "source/host/host.h"

/* clang-format off */
#define HOST_LIMIT_OPTIONS \
    {.name = "for", .value = "TIME", .help = "run for this much simulated time (default: until the design does nothing new)"}, \
    {.name = "bytes", .value = "N", .help = "stop once this many bytes have reached the chip"}, \
    {.name = "frames", .value = "N", .help = "stop after this many frames"}
/* clang-format on */

/* Fills in the limits of the request and of the job. */
bool option_host_limits(const arguments *args, host_request *request, check_job *job, error *err);

#endif
