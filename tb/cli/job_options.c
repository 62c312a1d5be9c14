#include "cli/job_options.h"

#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/workers.h"
#include "design/build/connect.h"
#include "report/result/rules.h"

enum { MAX_JOBS = 1024 };

char *option_out(const arguments *args, const char *name) {
    const char *folder = option_text(args, "out");
    return folder ? copy_text(folder) : path_join("reports", name);
}

char *option_core_out(const arguments *args, const char *job) {
    const char *core = option_text(args, option_given(args, "core") ? "core" : "chip");
    char *stem = path_stem(core ? core : "core");
    char *name = format_text("%s-%s", stem, job);
    char *folder = option_out(args, name);
    free(name);
    free(stem);
    return folder;
}

const char **option_waivers(const arguments *args, error *err) {
    const char **rules = allocate(args->given_count + 1, sizeof *rules);
    for (size_t i = 0; option_text_at(args, "waive", i); i++) {
        rules[i] = rule_to_waive(option_text_at(args, "waive", i), err);
        if (!rules[i]) {
            free((void *)rules);
            return NULL;
        }
    }
    return rules;
}

bool option_jobs(const arguments *args, unsigned *jobs, error *err) {
    uint64_t count = processor_count();
    bool parsed = option_number(args, "jobs", 1, MAX_JOBS, &count, err);
    *jobs = (unsigned)count;
    return parsed;
}

static binding *load_core(const arguments *args, const char *path, error *err) {
    const ssd13xx_chip *chip = NULL;
    if (option_given(args, "chip") && !option_chip(args, &chip, err))
        return NULL;
    if (path) {
        binding *bind = binding_load(path, err);
        if (!bind || !chip || ssd13xx_chip_for_supply(chip, 0) == bind->chip)
            return bind;
        fail(err, "%s: this is a core for the %s, not for --chip %s", path, bind->chip->title, chip->name);
        binding_free(bind);
        return NULL;
    }
    if (!chip) {
        fail(err, "give --chip for a bundled core, or --core for your own");
        return NULL;
    }
    char *name = format_text("rtl_models/%s/%s.ini", chip->name, chip->name);
    char *bundled = bundled_path(name);
    binding *bind = binding_load(bundled, err);
    free(bundled);
    free(name);
    return bind;
}

static bool choose_buses(const arguments *args, const binding *bind, uint32_t *buses, error *err) {
    if (bind->is_host)
        return fail(err, "%s: this is a [host]; use 'oledcheck host'", bind->path);
    ssd13xx_bus bus = SSD13XX_SPI4;
    *buses = bind->buses;
    if (!option_given(args, "bus"))
        return true;
    if (!option_bus(args, bind->chip, &bus, err))
        return false;
    *buses &= 1U << bus;
    return *buses || fail(err, "%s: its bus line does not list %s", bind->path, ssd13xx_bus_of(bus)->name);
}

binding *option_core_at(const arguments *args, const char *path, uint32_t *buses, error *err) {
    binding *bind = load_core(args, path, err);
    if (bind && !(choose_buses(args, bind, buses, err) && option_supply_voltage(args, &bind->chip, err))) {
        binding_free(bind);
        return NULL;
    }
    return bind;
}

binding *option_core(const arguments *args, uint32_t *buses, error *err) {
    return option_core_at(args, option_text(args, "core"), buses, err);
}
