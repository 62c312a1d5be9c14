#include "judge/lockstep/ram_check.h"

#include <string.h>

#include "design/binding/opcodes.h"

static unsigned cell_count(const testbench *b) {
    return b->bind->chip->pages * b->bind->chip->columns;
}

static uint16_t read_cell(const testbench *b, unsigned cell) {
    uint16_t value = 0;
    b->design->read_cells(b->instance, cell, 1, &value);
    return value;
}

static pending_write *pending_at(ram_check *check, uint32_t index) {
    return &check->pending[index % MAX_PENDING];
}

void ram_check_start(ram_check *check, testbench *b) {
    b->design->read_cells(b->instance, 0, cell_count(b), check->landed);
    memcpy(check->at_power_up, check->landed, cell_count(b) * sizeof *check->landed);
    check->is_bitwise = b->bind->ram_is_bitwise;
    check->astray_time = SSD13XX_NEVER;
    check->least_slack = NEVER_CYCLE;
}

/* The model doubts RAM only once a byte is whole, but its first bits may already have gone elsewhere. */
static ssd13xx_trust within_pointer_trust(const ssd13xx *model, ssd13xx_trust trust) {
    for (ssd13xx_reg reg = SSD13XX_REG_COLUMN; reg <= SSD13XX_REG_PAGE; reg++)
        trust = model->reg_trust[reg] < trust ? model->reg_trust[reg] : trust;
    return trust;
}

/* A cell differs from what it was last seen to hold, and no write that is next in turn explains it. */
static void judge_change(ram_check *check, testbench *b, unsigned cell, uint16_t actual) {
    ssd13xx_trust trust = b->model->ram_trust[cell];
    for (uint32_t i = check->head; check->pending_count[cell] && i != check->tail; i++) {
        if (pending_at(check, i)->cell == cell) {
            trust = pending_at(check, i)->old_trust < trust ? pending_at(check, i)->old_trust : trust;
            break;
        }
    }
    if (check->is_bitwise) {
        if (check->pending_count[cell] || ssd13xx_next_cell(b->model) == (int)cell)
            return;
        trust = within_pointer_trust(b->model, trust);
    }
    if (trust >= b->threshold && !ram_check_is_redrawing(check, b->bind->chip, cell)) {
        ram_report_changed(check, b, cell, actual, trust);
    } else if (!check->pending_count[cell]) {
        check->astray_cell = cell;
        check->astray_time = b->now;
    }
    check->landed[cell] = actual;
}

static void retire(ram_check *check, uint16_t actual) {
    const pending_write *write = pending_at(check, check->head++);
    check->landed[write->cell] = actual;
    check->origin[write->cell] = write->origin;
    check->pending_count[write->cell]--;
}

/* `slack` is how long before its deadline a write already counts as late. */
static void retire_landed(ram_check *check, testbench *b, int64_t slack) {
    while (check->head != check->tail) {
        pending_write *write = pending_at(check, check->head);
        ssd13xx_trust trust = b->model->ram_trust[write->cell];
        uint16_t actual = read_cell(b, write->cell);
        if (b->acknowledging && check->head + 1 == check->tail && write->time == b->latch_time)
            write->due = b->due_cycle;
        if (actual == write->value) {
            if (actual != check->landed[write->cell] && write->due - b->cycle < check->least_slack)
                check->least_slack = write->due - b->cycle;
            b->divergences.compared[COMPARED_RAM_WRITES] += trust >= b->threshold;
        } else if (trust < b->threshold || ram_check_is_redrawing(check, b->bind->chip, write->cell)) {
            if (b->cycle + slack < write->due)
                return;
        } else {
            bool is_wrong = actual != check->landed[write->cell] && !check->is_bitwise &&
                            write->old_trust >= b->threshold;
            if (!is_wrong && b->cycle + slack < write->due)
                return;
            ram_report_missing(check, b, write, actual, trust);
        }
        retire(check, actual);
    }
}

void ram_check_poll(ram_check *check, testbench *b) {
    retire_landed(check, b, 0);
}

static void expect_write(ram_check *check, testbench *b, const ssd13xx_event *event) {
    ram_check_poll(check, b);
    if (check->tail - check->head == MAX_PENDING)
        retire_landed(check, b, NEVER_CYCLE / 2);
    pending_write *write = pending_at(check, check->tail++);
    *write =
        (pending_write){(uint16_t)event->cell, (uint16_t)event->value, event->trust, b->due_cycle, b->now,
                        check->next_origin};
    write->origin.step = b->step;
    write->origin.data_byte = (uint32_t)b->model->data_bytes;
    check->next_origin.wrapped = 0;
    check->watched = event->cell;
    /* This write would hide a stray one that the sweep has not reached yet. */
    uint16_t actual = read_cell(b, event->cell);
    if (check->pending_count[event->cell]++ == 0 && actual != check->landed[event->cell])
        judge_change(check, b, event->cell, actual);
}

static void compare_cells(ram_check *check, testbench *b, unsigned first, unsigned count) {
    uint16_t actual[SSD13XX_MAX_CELLS];
    b->design->read_cells(b->instance, first, count, actual);
    if (memcmp(actual, &check->landed[first], count * sizeof actual[0]) == 0)
        return;
    for (unsigned i = 0; i < count; i++) {
        if (actual[i] != check->landed[first + i])
            judge_change(check, b, first + i, actual[i]);
    }
}

/* The first cell of the window that has not reached the model's value, or -1. */
static int unfinished_cell(ram_check *check, testbench *b) {
    const ssd13xx_window *window = &check->window;
    for (unsigned page = window->page_start; page <= window->page_end; page++) {
        unsigned first = page * b->bind->chip->columns + window->column_start;
        unsigned count = window->column_end - window->column_start + 1;
        b->design->read_cells(b->instance, first, count, &check->landed[first]);
        for (unsigned cell = first; cell < first + count; cell++) {
            if (check->landed[cell] != b->model->ram[cell] && b->model->ram_trust[cell] >= b->threshold &&
                !check->pending_count[cell])
                return (int)cell;
        }
    }
    return -1;
}

static void end_redraw(ram_check *check, testbench *b) {
    if (ssd13xx_find_action(b->bind->chip, SSD13XX_DO_DRAW_LINE)) {
        uint16_t actual[SSD13XX_MAX_CELLS];
        b->design->read_cells(b->instance, 0, cell_count(b), actual);
        ssd13xx_adopt_line(b->model, actual);
    }
    int cell = unfinished_cell(check, b);
    while (cell >= 0) {
        ram_report_redrawn(check, b, (unsigned)cell, check->landed[cell], b->model->ram_trust[cell]);
        cell = unfinished_cell(check, b);
    }
    check->redrawing = false;
}

static unsigned lesser(unsigned a, unsigned b) {
    return a < b ? a : b;
}

static unsigned greater(unsigned a, unsigned b) {
    return a > b ? a : b;
}

static void begin_redraw(ram_check *check, testbench *b, ssd13xx_window window, ssd13xx_time duration) {
    if (check->redrawing) {
        const ssd13xx_window *old = &check->window;
        window = (ssd13xx_window){
            lesser(window.column_start, old->column_start), greater(window.column_end, old->column_end),
            lesser(window.page_start, old->page_start), greater(window.page_end, old->page_end)};
    }
    check->redrawing = true;
    check->window = window;
    check->redraw_began = b->now;
    check->redraw_due = b->now + duration + b->cycle_period * b->bind->latency;
}

/* A reset or 2Eh may cut short what the design is doing. */
static void interrupt_redraw(ram_check *check, testbench *b) {
    if (check->redrawing && unfinished_cell(check, b) >= 0)
        ssd13xx_forget(b->model, check->window);
    if (check->redrawing)
        check->redraw_due = b->now + b->cycle_period * b->bind->latency;
}

static void forget_pending(ram_check *check, testbench *b) {
    unsigned columns = b->bind->chip->columns;
    ram_check_poll(check, b);
    for (uint32_t i = check->head; i != check->tail; i++) {
        unsigned cell = pending_at(check, i)->cell;
        ssd13xx_forget(b->model,
                       (ssd13xx_window){cell % columns, cell % columns, cell / columns, cell / columns});
    }
}

static void note_command(ram_check *check, const ssd13xx_event *event) {
    if (event->command && sets_pointer(event->command)) {
        check->next_origin = (cell_origin){.command = event->command};
        memcpy(check->next_origin.command_bytes, event->bytes, sizeof check->next_origin.command_bytes);
    }
}

void ram_check_event(ram_check *check, testbench *b, const ssd13xx_event *event) {
    switch (event->kind) {
    case SSD13XX_ON_CELL:
        expect_write(check, b, event);
        break;
    case SSD13XX_ON_WRITE:
    case SSD13XX_ON_READ: /* before the model builds on what was drawn */
        if (check->redrawing && b->now >= check->redraw_due - b->cycle_period * b->bind->latency)
            end_redraw(check, b);
        break;
    case SSD13XX_ON_WRAP:
        check->next_origin.wrapped = (uint8_t)event->value;
        break;
    case SSD13XX_ON_COMMAND:
        note_command(check, event);
        break;
    case SSD13XX_ON_BEFORE_REDRAW:
        /* The last chance to see what the design has made of the step before, and of all else that will move.
         */
        if (check->redrawing && ssd13xx_ready_time(b->model) <= b->now)
            end_redraw(check, b);
        ram_check_poll(check, b);
        compare_cells(check, b, 0, cell_count(b));
        break;
    case SSD13XX_ON_REDRAW:
        begin_redraw(check, b, event->window, event->duration);
        break;
    case SSD13XX_ON_REGISTER:
        if (event->value == SSD13XX_REG_SCROLL_ACTIVE && !b->model->reg[SSD13XX_REG_SCROLL_ACTIVE])
            interrupt_redraw(check, b);
        break;
    case SSD13XX_ON_RESET:
        forget_pending(check, b);
        interrupt_redraw(check, b);
        check->next_origin = (cell_origin){0};
        break;
    default:
        break;
    }
}

void ram_check_sweep(ram_check *check, testbench *b) {
    if (check->redrawing && b->now >= check->redraw_due)
        end_redraw(check, b);
    if (b->cycle >= check->exhaustive_from) {
        compare_cells(check, b, 0, cell_count(b));
        return;
    }
    unsigned count = lesser(SWEEP_CELLS, cell_count(b) - check->sweep_next);
    compare_cells(check, b, check->sweep_next, count);
    check->sweep_next = (check->sweep_next + count) % cell_count(b);
    if (check->sweep_next == 0 && !b->outcome->diverged) {
        b->outcome->clean_cycle = check->sweep_began;
        check->sweep_began = b->cycle;
    }
}

void ram_check_finish(ram_check *check, testbench *b) {
    /* A design with only the bus clock gets no more edges: hold it to the speed that it has shown. */
    retire_landed(check, b, check->least_slack == NEVER_CYCLE ? b->bind->latency : check->least_slack);
    if (check->redrawing && b->now >= check->redraw_due) /* a scroll step may only just have begun */
        end_redraw(check, b);
    compare_cells(check, b, 0, cell_count(b));
}
