/* The table of rules is whole, and its names are those that were released. */
#include "unit.h"

#include <string.h>

#include "base/memory.h"
#include "report/result/rules.h"

TEST(every_parameter_and_rule_of_the_model_has_a_cause_and_a_fix) {
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        for (ssd13xx_bus bus = 0; bus <= SSD13XX_8080; bus++) {
            const ssd13xx_ac_table *table = &ssd13xx_chip_at(i)->ac[bus];
            for (size_t row = 0; row < table->count; row++)
                assert_non_null(rule_of(table->limits[row].param).name);
        }
    }
    for (rule_id id = 0; id < RULE_COUNT; id++) {
        rule_entry rule = rule_of(id);
        assert_true(rule.name || id < SSD13XX_RULE_SHORT_BYTE);
        if (!rule.name)
            continue;
        assert_non_null(rule.fix);
        assert_int_equal(rule.cause[strlen(rule.cause) - 1], '.');
    }
}

TEST(a_name_leads_to_one_rule_in_any_letter_case) {
    error err = {0};
    rule_id found = 0;
    for (rule_id id = 0; id < RULE_COUNT; id++)
        assert_true(!rule_of(id).name || (rule_find(rule_of(id).name, &found, &err) && found == id));
    assert_string_equal(rule_to_waive("TDSW", &err), "tDSW");
    assert_false(rule_find("shortbyte", &found, &err));
    assert_string_equal(err.text, "there is no rule 'shortbyte'; did you mean 'short-byte'?");
}

TEST(the_rules_of_an_empty_run_cannot_be_waived) {
    static const char *const names[] = {"no-traffic", "no-margins", "nothing-compared"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        error err = {0};
        assert_null(rule_to_waive(names[i], &err));
        assert_non_null(strstr(err.text, "cannot be waived"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_parameter_and_rule_of_the_model_has_a_cause_and_a_fix),
        cmocka_unit_test(a_name_leads_to_one_rule_in_any_letter_case),
        cmocka_unit_test(the_rules_of_an_empty_run_cannot_be_waived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
