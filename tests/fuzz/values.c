/* The parsers of single values: times, frequencies, numbers and misspelt names. */
#include "base/encoding.h"
#include "base/text.h"
#include "base/units.h"
#include "fuzz.h"
#include "ssd13xx.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    assert(encoding_detect((const char *)data, size).mark_size <= size);
    char *text = must_have(strndup((const char *)data, size));
    int64_t time = 0;
    uint64_t number = 0;
    if (parse_time(text, &time))
        assert(llabs(time) <= SSD13XX_MAX_TIME && time_text(time).text[0]);
    if (parse_frequency(text, &number))
        assert(number >= 1 && number <= 100000000000 && frequency_text((double)number).text[0]);
    if (text_to_number(text, UINT64_MAX - 1, &number))
        assert(number == strtoull(text, NULL, 10));
    near_name near = near_name_for(text);
    near_name_offer(&near, "ssd1306");
    assert(!text[0] || utf8_length(text) <= strlen(text));
    assert(text_space_length(text_trim(text)) == 0);
    free(text);
    return 0;
}
