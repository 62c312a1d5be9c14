/* The datasheet's order and waits for power-on (VDD, RES#, VCC, AFh) and power-off (AEh, VCC, VDD). */
#ifndef OLEDCHECK_SOURCE_CAPTURE_POWER_ORDER_H
#define OLEDCHECK_SOURCE_CAPTURE_POWER_ORDER_H

#include "base/pin_change.h"
#include "report/result/result.h"

typedef enum {
    SENT_UNPOWERED,
    HIGH_UNPOWERED,
    EARLY_RESET,
    VCC_BEFORE_VDD,
    VCC_BEFORE_RESET,
    VCC_EARLY,
    VCC_IN_RESET,
    ON_BEFORE_VCC,
    ON_EARLY,
    VCC_OFF_WHILE_ON,
    VDD_OFF_BEFORE_VCC,
    VDD_OFF_WHILE_ON,
    VDD_OFF_EARLY,
    POWER_FAULTS
} power_fault;

typedef struct {
    uint64_t count;
    ssd13xx_time from, time, wait; /* of the first; `wait` is the datasheet's, or 0 */
} power_breach;

/* A time is SSD13XX_NEVER if the capture does not show it. */
typedef struct {
    uint32_t present, pins;
    uint32_t stayed_high; /* since VDD went off */
    ssd13xx_time vdd_on, vdd_off, vcc_on, vcc_off, reset_fall, reset_rise;
    bool has_traffic; /* since VDD came on */
    bool is_pumped;   /* VCC comes from the chip's own converter, so the host does not time it */
    power_breach breaches[POWER_FAULTS];
} power_order;

void power_order_start(power_order *order, uint32_t present);
/* Before the model has the change. */
void power_order_pins(power_order *order, const ssd13xx *model, pin_change change, bool is_edge);
void power_order_event(power_order *order, const ssd13xx *model, const ssd13xx_event *event);
void power_order_report(const power_order *order, const ssd13xx_chip *chip, result *res);

#endif
