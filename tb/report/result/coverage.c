#include "report/result/coverage.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { LINE_WIDTH = 100 };

static const char hex_digits[] = "0123456789abcdef";

typedef struct {
    size_t count;
    ssd13xx_bin_name names[SSD13XX_MAX_BINS];
    char layout[9]; /* a hash of the names, in order */
} bin_list;

/* Kept from call to call, as a suite saves and loads a result for each test. */
static const bin_list *bins_of(const ssd13xx_chip *chip) {
    static const ssd13xx_chip *named;
    static bin_list bins;
    if (named == chip)
        return &bins;
    named = chip;
    bins.count = ssd13xx_name_bins(chip, bins.names);
    uint32_t hash = 0;
    for (size_t bin = 0; bin < bins.count; bin++) {
        for (const char *at = bins.names[bin].text; *at; at++)
            hash = hash * 31 + (unsigned char)*at;
    }
    snprintf(bins.layout, sizeof bins.layout, "%08x", hash);
    return &bins;
}

static size_t count_bins(const ssd13xx_bin_set *set) {
    size_t count = 0;
    for (size_t i = 0; i < sizeof set->bits; i++)
        count += (size_t)__builtin_popcount(set->bits[i]);
    return count;
}

static bool is_hole(const ssd13xx_coverage *coverage, size_t bin) {
    return ssd13xx_has_bin(&coverage->in_scope, bin) && !ssd13xx_has_bin(&coverage->hit, bin);
}

void result_add_coverage(result *res, const ssd13xx_coverage *part) {
    size_t at = 0;
    while (at < res->coverage_count && strcmp(res->coverage[at].chip->name, part->chip->name) < 0)
        at++;
    if (at == res->coverage_count || strcmp(res->coverage[at].chip->name, part->chip->name) != 0) {
        res->coverage = grow(res->coverage, res->coverage_count, sizeof *part);
        memmove(&res->coverage[at + 1], &res->coverage[at], (res->coverage_count++ - at) * sizeof *part);
        res->coverage[at] = (ssd13xx_coverage){.chip = ssd13xx_find_chip(part->chip->name)};
    }
    for (size_t i = 0; i < sizeof part->hit.bits; i++) {
        res->coverage[at].in_scope.bits[i] |= part->in_scope.bits[i];
        res->coverage[at].hit.bits[i] |= part->hit.bits[i];
    }
}

/* ---- JSON: a set is a hex digit for every four bins, the first bin in its lowest bit ---- */

static json_t *set_json(const ssd13xx_bin_set *set, size_t count) {
    char text[SSD13XX_MAX_BINS / 4];
    size_t digits = (count + 3) / 4;
    for (size_t i = 0; i < digits; i++)
        text[i] = hex_digits[(set->bits[i / 2] >> i % 2 * 4) & 0xF];
    return json_stringn(text, digits);
}

static bool set_from_text(const char *text, size_t count, ssd13xx_bin_set *set) {
    size_t digits = (count + 3) / 4;
    if (strlen(text) != digits || strspn(text, hex_digits) != digits)
        return false;
    for (size_t i = 0; i < digits; i++)
        set->bits[i / 2] |= (uint8_t)((strchr(hex_digits, text[i]) - hex_digits) << i % 2 * 4);
    return set->bits[count / 8] >> count % 8 == 0;
}

json_t *coverage_json(const ssd13xx_coverage *coverage, bool lists_holes) {
    const bin_list *bins = bins_of(coverage->chip);
    int in_scope = (int)count_bins(&coverage->in_scope);
    json_t *holes = lists_holes ? json_array() : NULL;
    for (size_t bin = 0; holes && bin < bins->count; bin++) {
        if (is_hole(coverage, bin))
            json_array_append_new(holes, json_string(bins->names[bin].text));
    }
    return json_pack("{ss si si si so* ss so so}", "chip", coverage->chip->name, "bins", in_scope, "hit",
                     (int)count_bins(&coverage->hit), "left_out", (int)bins->count - in_scope, "holes", holes,
                     "layout", bins->layout, "bin_set", set_json(&coverage->in_scope, bins->count), "hit_set",
                     set_json(&coverage->hit, bins->count));
}

bool result_read_coverage(result *res, const json_t *object) {
    const char *chip = NULL;
    const char *layout = NULL;
    const char *in_scope = NULL;
    const char *hit = NULL;
    if (json_unpack((json_t *)object, "{ss ss ss ss}", "chip", &chip, "layout", &layout, "bin_set", &in_scope,
                    "hit_set", &hit) != 0)
        return false;
    ssd13xx_coverage part = {.chip = ssd13xx_find_chip(chip)};
    const bin_list *bins = part.chip ? bins_of(part.chip) : NULL;
    if (!bins || strcmp(layout, bins->layout) != 0) {
        res->lacks_coverage = true;
        return true;
    }
    bool valid =
        set_from_text(in_scope, bins->count, &part.in_scope) && set_from_text(hit, bins->count, &part.hit);
    for (size_t i = 0; valid && i < sizeof part.hit.bits; i++)
        valid = !(part.hit.bits[i] & ~part.in_scope.bits[i]);
    if (valid)
        result_add_coverage(res, &part);
    return valid;
}

/* ---- At the terminal ---- */

double percent_of(size_t part, size_t whole) {
    size_t tenths = whole ? 1000 * part / whole : 1000;
    return (double)tenths / 10;
}

/* Holes that differ only after their last dot share a line. */
static void print_holes(const ssd13xx_coverage *coverage, const bin_list *bins, FILE *stream) {
    const char *leader = "";
    int column = 0;
    for (size_t bin = 0; bin < bins->count; bin++) {
        if (!is_hole(coverage, bin))
            continue;
        const char *name = bins->names[bin].text;
        size_t stem = (size_t)(strrchr(name, '.') - name) + 1;
        if (strncmp(leader, name, stem) != 0 || column + (int)strlen(name) >= LINE_WIDTH) {
            fputs(column ? "\n " : " ", stream);
            column = 1;
            leader = name;
        }
        column += fprintf(stream, " %s", name);
    }
    fputs(column ? "\n" : "", stream);
}

void print_coverage(const result *res, bool lists_holes, FILE *stream) {
    if (res->lacks_coverage)
        fputs("coverage: what another version of oledcheck counted is left out\n", stream);
    for (size_t i = 0; i < res->coverage_count; i++) {
        const ssd13xx_coverage *coverage = &res->coverage[i];
        const bin_list *bins = bins_of(coverage->chip);
        size_t in_scope = count_bins(&coverage->in_scope);
        size_t hit = count_bins(&coverage->hit);
        fprintf(stream, "coverage: %zu of %zu %s bins (%.1f%%)", hit, in_scope, coverage->chip->title,
                percent_of(hit, in_scope));
        if (in_scope < bins->count)
            fprintf(stream, ", and %zu left out", bins->count - in_scope);
        if (hit < in_scope)
            fputs(lists_holes ? "; not hit:" : "; --coverage lists the holes", stream);
        fputc('\n', stream);
        if (lists_holes)
            print_holes(coverage, bins, stream);
    }
}
