/* oledcheck explain: a rule's entry in the table of rules. */
#include "cli/command.h"
#include "report/terminal/rule_pages.h"

static outcome explain(const arguments *args, error *err) {
    rule_id id = 0;
    if (args->operand_count > 0 && !rule_find(args->operands[0], &id, err))
        return OUTCOME_ERROR;
    if (option_given(args, "markdown"))
        print_rules_as_markdown(stdout);
    else if (args->operand_count == 0)
        print_rule_list(stdout);
    else
        print_rule(id, stdout);
    return OUTCOME_PASS;
}

static const option options[] = {
    {.name = "markdown", .help = "print every rule, as the manual's page"},
    {0},
};

static const example examples[] = {
    {"explain short-byte", "Read what a finding means, and what to do"},
    {"explain tDSW", "The same, with each chip's limit"},
    {0},
};

const command explain_command = {
    .name = "explain",
    .summary = "print a rule's cause and fix",
    .usage = "[RULE]",
    .details = "RULE is the name in a finding's brackets. Without one, the rules are listed.",
    .operand = "RULE",
    .max_operands = 1,
    .options = options,
    .examples = examples,
    .run = explain,
};
