/* Bytes on the wrong side of D/C#: commands sent as data, and arguments sent as data. */
#include "judge/check/diagnose/state.h"

enum { SET_UP_COMMANDS = 4, WHOLE_SET_UP = 7, SHOWN_BYTES = 8 };

/* The longest start of a run that reads as well-formed commands. */
typedef struct {
    size_t length;
    unsigned windows, with_arguments;
    unsigned trivial; /* a third of all bytes are a column nibble or a start line, so those prove nothing */
    byte_set opcodes;
} parse;

static parse parse_commands(const diagnosis *state, const byte_run *run) {
    parse found = {0};
    size_t kept = run->count < KEPT_BYTES ? run->count : KEPT_BYTES;
    while (found.length < kept) {
        const uint8_t *bytes = run->bytes + found.length;
        const ssd13xx_command *command = state->own->table[bytes[0]];
        if (!command || found.length + command->arguments >= kept)
            break;
        bool is_window =
            command->action == SSD13XX_DO_SET_COLUMN_WINDOW || command->action == SSD13XX_DO_SET_PAGE_WINDOW;
        bool is_to_the_end = is_window && bytes[1] == 0 && bytes[2] == 0xFF;
        if (!is_to_the_end && (!is_well_formed(command, bytes) || (is_window && bytes[1] > bytes[2])))
            break;
        found.windows += is_window && bytes[1] < bytes[2];
        found.with_arguments += command->arguments > 0;
        if (command->arguments == 0 && bytes[0] < 0x80)
            found.trivial++;
        else
            byte_set_add(&found.opcodes, bytes[0]);
        found.length += command->arguments + 1U;
    }
    return found;
}

static bool is_set_up(const parse *found, unsigned commands) {
    return found->opcodes.count >= commands && found->with_arguments > 1 &&
           2 * found->trivial <= found->opcodes.count;
}

static void record_commands(diagnosis *state, const byte_run *run, const parse *found) {
    char shown[3 * SHOWN_BYTES + 1] = "";
    for (size_t i = 0; i < found->length && i < SHOWN_BYTES; i++)
        snprintf(shown + 3 * i, sizeof shown - 3 * i, " %02X", run->bytes[i]);
    record_fault(state, RULE_COMMANDS_AS_DATA,
                 is_set_up(found, WHOLE_SET_UP) ? SSD13XX_ERROR : SSD13XX_WARNING, run->time,
                 "the bytes%s%s read as commands (%s), but are sent %s and go to RAM", shown,
                 found->length > SHOWN_BYTES ? " ..." : "", state->own->table[run->bytes[0]]->name,
                 state->model->config.bus == SSD13XX_I2C ? "behind a data control byte" : "with D/C# high");
}

static void end_burst(diagnosis *state) {
    byte_run *burst = &state->dc.burst;
    const frame_watch *frames = &state->frames;
    bool fills_window = frames->in_window && frames->cells == frames->window_cells;
    if (burst->count > 2 && burst->count <= KEPT_BYTES && !fills_window && !state->dc.interrupts) {
        parse found = parse_commands(state, burst);
        bool is_addressing = found.windows > 0 && found.trivial == 0;
        if (found.length == burst->count && (is_addressing || is_set_up(&found, SET_UP_COMMANDS)))
            record_commands(state, burst, &found);
    }
    burst->count = 0;
}

/* Other controllers, such as the SSD1351 and most TFTs, do take their arguments with D/C# high. */
static void end_data(diagnosis *state) {
    dc_watch *dc = &state->dc;
    const ssd13xx_command *meant = state->own->table[dc->last_byte];
    if (dc->interrupts && meant && dc->data_since == meant->arguments)
        record_fault(
            state, RULE_ARGUMENTS_AS_DATA, SSD13XX_ERROR, dc->data_time,
            "the arguments of %02Xh, %s, are sent as data: they go to RAM, and the next commands are taken "
            "in their place",
            dc->last_byte, meant->name);
    dc->data_since = 0;
    dc->interrupts = false;
}

static void keep(byte_run *run, const ssd13xx_event *event) {
    if (run->count == 0)
        run->time = event->from;
    if (run->count < KEPT_BYTES)
        run->bytes[run->count] = (uint8_t)event->value;
    run->count++;
}

void dc_event(diagnosis *state, const ssd13xx_event *event) {
    dc_watch *dc = &state->dc;
    if (event->kind == SSD13XX_ON_WRITE && event->dc) {
        keep(&dc->burst, event);
        keep(&dc->opening, event);
        if (dc->data_since++ == 0) {
            dc->interrupts = ssd13xx_open_command(state->model) != NULL;
            dc->data_time = event->from;
        }
    } else if (event->kind == SSD13XX_ON_WRITE) {
        end_burst(state);
        end_data(state);
        dc->last_byte = (uint8_t)event->value;
    } else if (event->kind == SSD13XX_ON_DESELECT || event->kind == SSD13XX_ON_SELECT) {
        end_burst(state);
    }
}

void dc_finish(diagnosis *state, result *res) {
    end_data(state);
    parse opening = parse_commands(state, &state->dc.opening); /* however it was cut into transfers */
    if (state->seen[RULE_COMMANDS_AS_DATA].count == 0 && is_set_up(&opening, WHOLE_SET_UP))
        record_commands(state, &state->dc.opening, &opening);
    if (state->garbled) {
        state->seen[RULE_COMMANDS_AS_DATA].count = state->seen[RULE_ARGUMENTS_AS_DATA].count = 0;
        return;
    }
    state->garbled = state->seen[RULE_ARGUMENTS_AS_DATA].count > 0 ||
                     state->seen[RULE_COMMANDS_AS_DATA].severity == SSD13XX_ERROR;
    explain(res, SSD13XX_RULE_DATA_IN_COMMAND,
            "an argument is missing, or is sent as data; the next command is taken in its place");
}
