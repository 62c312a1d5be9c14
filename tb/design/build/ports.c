/* The VL_IN and VL_OUT lines of the C++ header are the one list of ports that every Verilator 5 writes. */
#include "design/build/ports.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/build/cache.h"
#include "design/build/verilate.h"

enum { MAX_HEADER = 4 << 20 };

char *verilog_name(const char *name) {
    static const char keyword_mark[] = "__SYM__";
    const char *end = name + identifier_length(name);
    if (strncmp(name, keyword_mark, strlen(keyword_mark)) == 0)
        name += strlen(keyword_mark);
    char *plain = allocate((size_t)(end - name) + 1, 1);
    for (char *out = plain; name < end; out++) {
        bool escaped = strncmp(name, "__0", 3) == 0 && isxdigit((unsigned char)name[3]) &&
                       isxdigit((unsigned char)name[4]);
        *out = *name;
        if (escaped)
            *out = (char)strtol((char[]){name[3], name[4], '\0'}, NULL, 16);
        name += escaped ? 5 : 1;
    }
    return plain;
}

/* "VL_IN8(&clk,0,0);" */
static void read_port(binding *bind, const char *line) {
    port_direction direction = PORT_INPUT;
    if (strncmp(line, "VL_INOUT", 8) == 0)
        direction = PORT_INOUT;
    else if (strncmp(line, "VL_OUT", 6) == 0)
        direction = PORT_OUTPUT;
    else if (strncmp(line, "VL_IN", 5) != 0)
        return;
    const char *name = strchr(line, '&');
    const char *range = strchr(line, ',');
    /* A comma at the end of the port list, which Yosys allows, makes a port with no name. */
    if (!name || !range || strstr(name, "pinNumber"))
        return;
    char *end = NULL;
    long msb = strtol(range + 1, &end, 10);
    long lsb = *end ? strtol(end + 1, NULL, 10) : msb;
    *APPEND(bind->ports, bind->port_count) = (design_port){
        .name = verilog_name(name + 1), .direction = direction, .width = (unsigned)labs(msb - lsb) + 1};
}

bool learn_ports(binding *bind, error *err) {
    words command = verilator_command(bind, bind->top);
    words_add(&command, copy_text("-O0"));
    words_add(&command, copy_text("--l2-name")); /* or a port could not be named like its module */
    words_add(&command, copy_text("oledcheck_top"));
    for (size_t i = 0; i < bind->parameters.count; i++)
        words_add(&command, format_text("-G%s", bind->parameters.items[i]));

    cache_entry entry;
    bool ok = cache_open(&entry, bind->top, &command, err);
    if (ok && !entry.product)
        ok = verilate(bind, &command, &entry, err) && cache_publish(&entry, MODEL_CLASS ".h", err);
    char *header = ok ? text_load(entry.product, MAX_HEADER, err) : NULL;
    for (char *rest = header; rest;)
        read_port(bind, text_trim(strsep(&rest, "\n")));
    ok = header != NULL;
    free(header);
    cache_close(&entry);
    words_free(&command);
    return ok;
}
