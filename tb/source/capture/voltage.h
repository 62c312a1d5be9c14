/* An oscilloscope's traces against the chip's absolute maximum ratings, and pulses that fall short of VIH. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_VOLTAGE_H
#define OLEDCHECK_SOURCE_CAPTURE_VOLTAGE_H

#include "source/capture/wiring.h"

void voltage_report(const capture_info *file, const wiring *wires, const ssd13xx_chip *chip, result *res);

#endif
