/* Finds the command, parses its options, runs it, and turns its outcome into the exit status. */
#include <signal.h>
#include <string.h>

#include "base/stopwatch.h"
#include "base/text.h"
#include "cli/command.h"

#define VERSION "0.1.0"

static const command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/command_list.h"
#undef COMMAND
    NULL,
};

static void print_example(const example *shown, FILE *stream) {
    fprintf(stream, "  # %s\n  oledcheck %s\n", shown->purpose, shown->line);
}

static void print_overview(FILE *stream) {
    fputs("oledcheck: verify OLED cores, hosts and captures against a golden model\n\n"
          "Usage: oledcheck COMMAND [ARGUMENT...]\n"
          "       oledcheck COMMAND --help\n"
          "       oledcheck --version\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; commands[i]; i++)
        fprintf(stream, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExamples:\n", stream);
    for (size_t i = 0; commands[i]; i++)
        print_example(&commands[i]->examples[0], stream);
    fputs("\nExit status: 0 no error found, 1 an error found, 2 the job could not be done.\n", stream);
}

static void print_help(const command *chosen) {
    printf("oledcheck %s: %s\n\nUsage: oledcheck %s %s\n", chosen->name, chosen->summary, chosen->name,
           chosen->usage);
    if (chosen->details)
        printf("\n%s\n", chosen->details);
    puts("\nOptions:");
    options_print(chosen->options, stdout);
    puts("\nExamples:");
    for (const example *shown = chosen->examples; shown->line; shown++)
        print_example(shown, stdout);
}

static const command *find_command(const char *name, error *err) {
    near_name near = near_name_for(name);
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return commands[i];
        near_name_offer(&near, commands[i]->name);
    }
    near_name_offer(&near, "--help");
    near_name_offer(&near, "--version");
    fail(err, "unknown command '%s'%s", name, near.hint[0] ? near.hint : "; see 'oledcheck --help'");
    return NULL;
}

static bool check_operands(const command *chosen, const arguments *args, error *err) {
    if (args->operand_count < chosen->min_operands)
        return fail(err, "%s is missing\nusage: oledcheck %s %s", chosen->operand, chosen->name,
                    chosen->usage);
    if (args->operand_count > chosen->max_operands)
        return fail(err, "unexpected argument '%s'\nusage: oledcheck %s %s",
                    args->operands[chosen->max_operands], chosen->name, chosen->usage);
    return true;
}

static outcome invoke(const char *name, char *const *words, error *err) {
    const command *chosen = find_command(name, err);
    if (!chosen)
        return OUTCOME_ERROR;
    arguments args;
    outcome status = OUTCOME_ERROR;
    bool parsed = arguments_parse(&args, chosen->options, words, err);
    if (args.wants_help) {
        print_help(chosen);
        status = OUTCOME_PASS;
    } else if (parsed && check_operands(chosen, &args, err)) {
        status = chosen->run(&args, err);
    }
    arguments_free(&args);
    return status;
}

static outcome dispatch(char *const *words, error *err) {
    const char *first = words[0];
    if (strcmp(first, "--version") == 0) {
        puts("oledcheck " VERSION);
        return OUTCOME_PASS;
    }
    if (strcmp(first, "--help") != 0 && strcmp(first, "-h") != 0 && strcmp(first, "help") != 0)
        return invoke(first, words + 1, err);
    if (words[1])
        return invoke(words[1], (char *const[]){"--help", NULL}, err);
    print_overview(stdout);
    return OUTCOME_PASS;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return OUTCOME_ERROR;
    }
    stopwatch_seconds();
    signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then a failed write, like a full disk */
    error err = {""};
    outcome status = dispatch(argv + 1, &err);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != OUTCOME_ERROR) {
        fail_errno(&err, "standard output", "write");
        status = OUTCOME_ERROR;
    }
    if (status == OUTCOME_ERROR)
        fprintf(stderr, "oledcheck: %s\n", err.text);
    return (int)status;
}
