/* docs/rules.md and the code list the same rules. */
#include "unit.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "report/result/result.h"
#include "report/result/rules.h"

enum { MAX_RULES = 256 };

static struct { char name[40], severity[16]; } listed[MAX_RULES];
static size_t listed_count;

/* A row is "| `name`, `name` | severity | ...". */
static void read_row(const char *row) {
    const char *second_cell = strchr(row + 1, '|');
    for (const char *name = strchr(row, '`'); name && name < second_cell; name = strchr(name + 1, '`')) {
        assert_true(listed_count < MAX_RULES);
        assert_int_equal(sscanf(name, "`%39[^`]", listed[listed_count].name), 1);
        assert_int_equal(sscanf(second_cell, "| %15s", listed[listed_count++].severity), 1);
        name = strchr(name + 1, '`');
    }
}

static int read_page(void **state __attribute__((unused))) {
    error err = {0};
    char *page = text_load("docs/rules.md", 1 << 20, &err);
    assert_non_null(page);
    for (const char *row = strstr(page, "\n| `"); row; row = strstr(row + 1, "\n| `"))
        read_row(row + 1);
    free(page);
    return 0;
}

static const char *listed_severity(const char *rule) {
    for (size_t i = 0; i < listed_count; i++) {
        if (strcmp(listed[i].name, rule) == 0)
            return listed[i].severity;
    }
    fail_test("docs/rules.md lacks %s\n", rule);
    return "";
}

TEST(every_rule_is_on_the_page) {
    for (size_t i = 0; rule_at(i); i++) {
        const char *severity = listed_severity(rule_at(i));
        if (i < SSD13XX_RULE_COUNT)
            assert_string_equal(severity, severity_names[ssd13xx_rule_of((ssd13xx_rule)i).severity]);
    }
}

TEST(every_rule_on_the_page_can_be_waived_but_those_of_an_empty_run) {
    for (size_t i = 0; i < listed_count; i++) {
        error err = {0};
        const char *name = listed[i].name;
        bool is_of_empty_run = strcmp(name, "no-traffic") == 0 || strcmp(name, "no-margins") == 0 ||
                               strcmp(name, "nothing-compared") == 0;
        if ((rule_named(name, &err) == NULL) != is_of_empty_run)
            fail_test("docs/rules.md and rules.c disagree on %s\n", name);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rule_is_on_the_page),
        cmocka_unit_test(every_rule_on_the_page_can_be_waived_but_those_of_an_empty_run),
    };
    return cmocka_run_group_tests(tests, read_page, NULL);
}
