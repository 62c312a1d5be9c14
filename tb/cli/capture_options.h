/* The options of the commands that read a capture. */
#ifndef OLEDCHECK_CLI_CAPTURE_OPTIONS_H
#define OLEDCHECK_CLI_CAPTURE_OPTIONS_H

#include "cli/options.h"
#include "source/capture/capture.h"

/* clang-format off */
#define CAPTURE_OPTIONS \
    {.name = "format", .value = "ID", .help = "the capture's format, such as vcd or csv (default: by its content)"}, \
    {.name = "pin", .value = "PIN=CHANNEL", .help = "a pin's channel: sclk=D0, inverted cs_n=!CS, or tied dc=1", .repeats = true}, \
    {.name = "resolution", .value = "TIME", .help = "the capture's sample period, or 0 if its times are exact"}, \
    {.name = "address", .value = "3C|3D", .help = "the chip's I2C address (default: the one in the capture)"}, \
    VDD_OPTION
/* clang-format on */

/* Reads CAPTURE_OPTIONS and --bus; without --bus, it may be any that the chip has. `chip` may be NULL. Call
 * capture_request_free whether or not it succeeds. */
bool option_capture(const arguments *args, const char *path, const ssd13xx_chip *chip,
                    capture_request *request, error *err);
void capture_request_free(capture_request *request);

/* --address as 3Ch or 3Dh; left alone if it was not given. */
bool option_address(const arguments *args, int *address, error *err);

#endif
