/* Prints what a capture reader gives, for the tests:
 *     dump_capture [--count] [--format ID] [--vdd VOLTS] FILE [CHANNEL...]
 * Without channel numbers it reads them all, in as many passes as that takes. Fields are parted by tabs:
 *     format NAME, source KIND, period PS, origin PS, vdd VOLTS, assumption TEXT
 *     channel INDEX SAME_AS NAME
 *     edge PS INDEX 0|1|x|z          (the starting levels too; with --count only "samples N" for each pass)
 *     slope FROM TO INDEX rise|fall
 *     end PS, cut 0|1 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/reader.h"

typedef struct {
    size_t channels[MAX_SELECTED], count;
    bool only_counts;
} pass;

static void print_info(const capture_info *info) {
    static const char *const sources[] = {"simulation", "analyser", "scope"};
    printf("format\t%s\nsource\t%s\nperiod\t%.3f\norigin\t%" PRId64 "\nvdd\t%.3f\n", info->format,
           sources[info->source], info->sample_period, info->origin, info->vdd);
    if (info->assumption)
        printf("assumption\t%s\n", info->assumption);
    for (size_t i = 0; i < info->channel_count; i++)
        printf("channel\t%zu\t%zu\t%s\n", i, info->channels[i].same_as, info->channels[i].name);
}

static void print_slope(void *listener, const slope *edge) {
    const pass *job = listener;
    printf("slope\t%" PRId64 "\t%" PRId64 "\t%zu\t%s\n", edge->from, edge->to, job->channels[edge->selected],
           edge->is_rising ? "rise" : "fall");
}

/* A '?' is a sample that claims two things at once. */
static char level_of(const sample *now, size_t i) {
    return "01x?z???"[(now->levels >> i & 1) | (now->undefined >> i & 1) << 1 |
                      (now->floating >> i & 1) << 2];
}

static void print_edges(const pass *job, const sample *before, const sample *now) {
    for (size_t i = 0; i < job->count && !job->only_counts; i++)
        if (!before || level_of(before, i) != level_of(now, i))
            printf("edge\t%" PRId64 "\t%zu\t%c\n", now->time, job->channels[i], level_of(now, i));
}

static bool run_pass(reader *in, pass *job, error *err) {
    if (!reader_start(in, job->channels, job->count, job->only_counts ? NULL : print_slope, job, err))
        return false;
    sample samples[509];
    sample before = {0};
    uint64_t total = 0;
    for (size_t count = 1; count > 0;) {
        if (!reader_read(in, samples, COUNT_OF(samples), &count, err))
            return false;
        for (size_t i = 0; i < count; before = samples[i++], total++) {
            if (total > 0 && samples[i].time <= before.time)
                abort();
            print_edges(job, total > 0 ? &before : NULL, &samples[i]);
        }
    }
    if (job->only_counts)
        printf("samples\t%" PRIu64 "\n", total);
    job->count = 0;
    return true;
}

static bool dump(reader *in, char **numbers, size_t count, pass *job, error *err) {
    const capture_info *info = reader_info(in);
    print_info(info);
    size_t total = count ? count : info->channel_count;
    for (size_t i = 0; i < total; i++) {
        job->channels[job->count++] = count ? strtoul(numbers[i], NULL, 10) : i;
        if ((job->count == MAX_SELECTED || i + 1 == total) && !run_pass(in, job, err))
            return false;
    }
    printf("end\t%" PRId64 "\ncut\t%d\n", reader_end_time(in), info->is_cut);
    return true;
}

int main(int argc, char **argv) {
    reader_options options = {0};
    pass job = {0};
    int next = 1;
    for (; next + 1 < argc && strncmp(argv[next], "--", 2) == 0; next++) {
        if (strcmp(argv[next], "--format") == 0)
            options.format = argv[++next];
        else if (strcmp(argv[next], "--vdd") == 0)
            options.vdd = strtod(argv[++next], NULL);
        else
            job.only_counts = true;
    }
    error err = {"usage: dump_capture [--count] [--format ID] [--vdd VOLTS] FILE [CHANNEL...]"};
    reader *in = next < argc ? reader_open(argv[next], &options, &err) : NULL;
    bool ok = in && dump(in, argv + next + 1, (size_t)(argc - next - 1), &job, &err);
    reader_close(in);
    if (!ok)
        fprintf(stderr, "%s\n", err.text);
    return ok ? 0 : 2;
}
