#include "source/host/responder.h"

#include "base/memory.h"
#include "design/binding/binding.h"

void responder_follow(responder *chip, const ssd13xx *model) {
    if (model->drive.reading == chip->reading)
        return;
    chip->reading = model->drive.reading;
    if (chip->reading) {
        chip->value = model->drive.value;
        chip->valid_from = model->now + model->timing[SSD13XX_TACC].limit;
        chip->valid_until = chip->released = INT64_MAX;
        return;
    }
    /* A clock edge exactly at tDHR still finds the data. */
    chip->valid_until = model->now + model->timing[SSD13XX_TDHR].limit + 1;
    chip->released = model->now + model->timing[SSD13XX_TOH].limit;
}

uint32_t responder_levels(const responder *chip, const ssd13xx *model, ssd13xx_time now) {
    if (now >= chip->released)
        return model->drive.sda_low ? TO_HOST_SDA_LOW : 0;
    /* With two states there is no X, so outside its window every bit is wrong. */
    bool is_valid = now >= chip->valid_from && now < chip->valid_until;
    uint32_t word = is_valid ? chip->value : ~(uint32_t)chip->value;
    return TO_HOST_DRIVES_D | (word & ssd13xx_bus_of(model->config.bus)->pins & SSD13XX_D);
}

ssd13xx_time responder_next(const responder *chip, ssd13xx_time now) {
    const ssd13xx_time moments[] = {chip->valid_from, chip->valid_until, chip->released};
    ssd13xx_time next = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(moments); i++)
        if (moments[i] > now && moments[i] < next)
            next = moments[i];
    return next;
}
