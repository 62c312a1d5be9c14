#include "report/wave/vcd.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"

enum { MAX_TEXT = 255 };

typedef struct {
    unsigned width;
    bool written;
    char *value; /* as last written: the text, or a character a bit from the highest down */
} variable;

struct vcd {
    new_file file;
    ssd13xx_time unit;
    int64_t tick; /* the last time written, or -1 while in the header */
    bool in_scope;
    variable *variables;
    size_t variable_count;
    uint32_t pins, levels;
    bool has_levels;
    int pin_signals[SSD13XX_PIN_COUNT];
};

static void put_timescale(FILE *stream, ssd13xx_time unit) {
    static const char *const names[] = {"ps", "ns", "us", "ms", "s"};
    size_t name = 0;
    for (; unit >= 1000 && name + 1 < COUNT_OF(names); name++)
        unit /= 1000;
    fprintf(stream, "$timescale %d%s $end\n", (int)unit, names[name]);
}

/* A dollar sign could begin a keyword that ends the comment. */
static void put_comment(FILE *stream, const char *comment) {
    fputs("$comment ", stream);
    for (const char *at = comment; *at; at++)
        fputc(*at == '$' ? '?' : *at, stream);
    fputs(" $end\n", stream);
}

vcd *vcd_open(const char *path, ssd13xx_time unit, const char *comment, error *err) {
    vcd *out = allocate(1, sizeof *out);
    if (!new_file_open(&out->file, path, err)) {
        free(out);
        return NULL;
    }
    out->unit = unit;
    out->tick = -1;
    fputs("$version oledcheck $end\n", out->file.stream);
    if (comment)
        put_comment(out->file.stream, comment);
    put_timescale(out->file.stream, unit);
    return out;
}

static void leave_scope(vcd *out) {
    if (out->in_scope)
        fputs("$upscope $end\n", out->file.stream);
    out->in_scope = false;
}

void vcd_scope(vcd *out, const char *name) {
    leave_scope(out);
    fprintf(out->file.stream, "$scope module %s $end\n", name);
    out->in_scope = true;
}

void vcd_put_code(FILE *stream, uint64_t number) {
    for (number++; number; number = (number - 1) / VCD_DIGITS)
        putc_unlocked(VCD_FIRST_DIGIT + (int)((number - 1) % VCD_DIGITS), stream);
}

int vcd_declare(vcd *out, const char *name, unsigned width) {
    FILE *stream = out->file.stream;
    size_t number = out->variable_count;
    variable *var = APPEND(out->variables, out->variable_count);
    var->width = width;
    var->value = allocate((width ? width : MAX_TEXT) + 1, 1);

    fprintf(stream, "$var %s %u ", width ? "wire" : "string", width);
    vcd_put_code(stream, number);
    fprintf(stream, " %s", name);
    if (width > 1)
        fprintf(stream, " [%u:0]", width - 1);
    fputs(" $end\n", stream);
    return (int)number;
}

static void move_to(vcd *out, ssd13xx_time time) {
    if (out->tick < 0) {
        leave_scope(out);
        fputs("$enddefinitions $end\n", out->file.stream);
    }
    int64_t tick = time > 0 ? time / out->unit : 0;
    if (tick <= out->tick)
        return;
    out->tick = tick;

    /* By hand, as printf would take most of the writer's time. */
    char line[24];
    size_t start = sizeof line;
    line[--start] = '\n';
    do {
        line[--start] = (char)('0' + tick % 10);
        tick /= 10;
    } while (tick);
    line[--start] = '#';
    fwrite_unlocked(line + start, 1, sizeof line - start, out->file.stream);
}

/* GTKWave takes C's octal escapes, and a space would end the value. */
static void put_text(FILE *stream, const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at > ' ' && *at <= '~' && *at != '\\')
            putc_unlocked(*at, stream);
        else
            fprintf(stream, "\\%03o", *at);
    }
}

static void put_value(vcd *out, ssd13xx_time time, int signal) {
    FILE *stream = out->file.stream;
    variable *var = &out->variables[signal];
    var->written = true;
    move_to(out, time);
    if (var->width == 1) {
        putc_unlocked(var->value[0], stream);
    } else {
        putc_unlocked(var->width ? 'b' : 's', stream);
        put_text(stream, var->value);
        putc_unlocked(' ', stream);
    }
    vcd_put_code(stream, (uint64_t)signal);
    putc_unlocked('\n', stream);
}

static bool bit_of(const uint64_t *words, unsigned bit) {
    return words[bit / 64] >> bit % 64 & 1;
}

void vcd_bits(vcd *out, ssd13xx_time time, int signal, const uint64_t *bits, const uint64_t *known) {
    variable *var = &out->variables[signal];
    bool changed = false;
    for (unsigned bit = 0; bit < var->width; bit++) {
        char level = "01x"[known && !bit_of(known, bit) ? 2 : bit_of(bits, bit)];
        char *place = &var->value[var->width - 1 - bit];
        changed |= *place != level;
        *place = level;
    }
    if (changed)
        put_value(out, time, signal);
}

void vcd_level(vcd *out, ssd13xx_time time, int signal, char level) {
    variable *var = &out->variables[signal];
    bool changed = false;
    for (unsigned place = 0; place < var->width; place++) {
        changed |= var->value[place] != level;
        var->value[place] = level;
    }
    if (changed)
        put_value(out, time, signal);
}

void vcd_text(vcd *out, ssd13xx_time time, int signal, const char *text) {
    variable *var = &out->variables[signal];
    const char *shown = *text ? text : " "; /* a value cannot be empty */
    if (var->written && strncmp(var->value, shown, MAX_TEXT) == 0)
        return;
    snprintf(var->value, MAX_TEXT + 1, "%s", shown);
    put_value(out, time, signal);
}

static void declare_each(vcd *out, uint32_t pins) {
    for (unsigned bit = 0; bit < SSD13XX_PIN_COUNT; bit++) {
        if (pins >> bit & 1) {
            out->pin_signals[bit] = vcd_declare(out, ssd13xx_pin_name(bit), 1);
            out->pins |= UINT32_C(1) << bit;
        }
    }
}

void vcd_declare_pins(vcd *out, uint32_t pins) {
    declare_each(out, pins & ~(uint32_t)SSD13XX_D);
    declare_each(out, pins & SSD13XX_D);
}

void vcd_pins(vcd *out, ssd13xx_time time, uint32_t levels) {
    uint32_t changed = out->has_levels ? levels ^ out->levels : UINT32_MAX;
    if (changed & SSD13XX_D_FLOATS)
        changed |= SSD13XX_D;
    uint32_t floating = levels & SSD13XX_D_FLOATS ? SSD13XX_D : 0;
    for (changed &= out->pins; changed; changed &= changed - 1) {
        int bit = __builtin_ctz(changed);
        vcd_level(out, time, out->pin_signals[bit], "01z"[floating >> bit & 1 ? 2 : levels >> bit & 1]);
    }
    out->levels = levels;
    out->has_levels = true;
}

static void free_vcd(vcd *out) {
    for (size_t i = 0; i < out->variable_count; i++)
        free(out->variables[i].value);
    free(out->variables);
    free(out);
}

bool vcd_close(vcd *out, ssd13xx_time end, error *err) {
    move_to(out, end);
    bool saved = new_file_commit(&out->file, err);
    free_vcd(out);
    return saved;
}

void vcd_discard(vcd *out) {
    new_file_discard(&out->file);
    free_vcd(out);
}
