#include "judge/lockstep/register_check.h"

void register_check(testbench *b) {
    const ssd13xx *model = b->model;
    /* A design may store an argument as it comes, before the command is whole. */
    if (b->bind->register_count == 0 || ssd13xx_open_command(model) || !(model->pins & SSD13XX_RES_N))
        return;
    uint8_t values[SSD13XX_REG_COUNT];
    b->design->read_registers(b->instance, values);
    for (size_t i = 0; i < b->bind->register_count; i++) {
        ssd13xx_reg reg = b->bind->registers[i];
        /* No datasheet says at which bit of an I2C read the pointer moves. */
        if (model->reg_trust[reg] < b->threshold || (b->is_in_i2c_read && reg == SSD13XX_REG_COLUMN))
            continue;
        if (b->cycle == b->due_cycle && b->command && b->command_time == b->latch_time)
            testbench_count(b, COMPARED_REGISTERS);
        if (values[i] != model->reg[reg])
            testbench_blame_command(b, testbench_diverge(b, model->reg_trust[reg], RULE_REGISTER,
                                                         "%s is %02X, expected %02X", ssd13xx_reg_name(reg),
                                                         values[i], model->reg[reg]));
    }
}
