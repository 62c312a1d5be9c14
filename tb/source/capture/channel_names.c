#include "source/capture/channel_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_WORDS = 12, WORD_SIZE = 24, LISTED_CHANNELS = 40 };
enum { SURE = 12, VAGUE = 4, FOR_DISPLAY = 16, FOR_BUS = 6, PER_OTHER_WORD = -3, PER_SCOPE = -1 };

/* Word lists begin and end with a space. */
static const struct {
    uint32_t pin;
    const char *sure, *vague;
} vocabulary[] = {
    {SSD13XX_SCLK, " sclk sck ", " clk clock ck "},
    {SSD13XX_SDIN, " sdin mosi sdi copi pico ", " din si sdo dout do data dat sdata simo "},
    {SSD13XX_SCL, " scl ", " "},
    {SSD13XX_SDA, " sda ", " "},
    {SSD13XX_CS_N, " cs ss ssel chipselect ", " ce sel select "},
    {SSD13XX_DC, " dc cd dnc a0 rs ", " cmd command "},
    {SSD13XX_RES_N, " res ", " rst reset "},
    {SSD13XX_E, " e ", " en enable "},
    {SSD13XX_RW, " rw rnw ", " "},
    {SSD13XX_WR_N, " wr ", " we write "},
    {SSD13XX_RD_N, " rd ", " re read "},
};
static const char data_words[] = " d db data dat ";
static const char display_words[] = " oled lcd disp display ssd tft ";
static const char stranger_words[] =
    " sd sdcard card tf mmc flash eeprom sram psram touch adc dac imu rtc radio rf nrf lora eth can ";
static const char bus_words[] = " spi i2c iic twi hspi vspi ";
static const char low_words[] = " n b l bar ni no ";
static const char idle_words[] = " i o in out io pin pad top ";
static const char probe_words[] = " d ch chan channel dio digital probe logic gpio gp la pin io c ";

typedef struct {
    char word[MAX_WORDS][WORD_SIZE];
    size_t count;
} word_list;

/* Most words are in no list, which a table of the lists' words tells without a search. */
enum { FILTER_SIZE = 1 << 14 };
static bool is_listed[FILTER_SIZE];

static uint32_t hash(uint32_t sum, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        sum = sum * 31 + (unsigned char)text[i];
    return sum;
}

static bool *filter_entry(const char *word, size_t length) {
    return &is_listed[hash(0, word, length) * UINT32_C(0x9E3779B1) >> 18];
}

static void enter_list(const char *list) {
    for (const char *word = list + 1; *word; word += strcspn(word, " ") + 1)
        *filter_entry(word, strcspn(word, " ")) = true;
}

__attribute__((constructor)) static void fill_filter(void) {
    const char *const lists[] = {data_words, display_words, stranger_words, bus_words,
                                 low_words,  idle_words,    probe_words};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        enter_list(lists[i]);
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        enter_list(vocabulary[i].sure);
        enter_list(vocabulary[i].vague);
    }
}

static bool is_among(const char *list, const char *word, size_t length) {
    if (length == 0 || !*filter_entry(word, length))
        return false;
    for (const char *at = strchr(list, word[0]); at; at = strchr(at + 1, word[0]))
        if (at[-1] == ' ' && strncmp(at, word, length) == 0 && at[length] == ' ')
            return true;
    return false;
}

/* The length without a closing number. */
static size_t letters_of(const char *word) {
    size_t length = strlen(word);
    while (length > 0 && isdigit((unsigned char)word[length - 1]))
        length--;
    return length;
}

static bool is_numbered(const char *list, const char *word) {
    return is_among(list, word, letters_of(word));
}

/* "D/C" and "R/W" are one word, a number joins the word before it, and "oledClk" is two. */
static word_list split(const char *leaf) {
    word_list words = {0};
    size_t length = 0;
    bool is_broken = true;
    for (const unsigned char *at = (const unsigned char *)leaf; *at; at++) {
        if (!isalnum(*at)) {
            bool joins = *at == '/' && length == 1 && isalpha(at[1]) && !isdigit(at[1] ? at[2] : 0);
            is_broken |= !joins;
            continue;
        }
        bool numbers_last = isdigit(*at) && length > 0 && !isdigit(words.word[words.count - 1][length - 1]);
        bool new_hump = length > 0 && isupper(*at) && islower(at[-1]) &&
                        (length > 2 || is_among(idle_words, words.word[words.count - 1], length));
        if ((is_broken && !numbers_last) || new_hump) {
            if (words.count == MAX_WORDS)
                break;
            words.count++;
            length = 0;
        }
        is_broken = false;
        if (length + 1 < WORD_SIZE)
            words.word[words.count - 1][length++] = (char)tolower(*at);
    }
    return words;
}

static bool look_up(const char *word, size_t length, name_meaning *meaning) {
    if (!*filter_entry(word, length))
        return false;
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        bool is_sure = is_among(vocabulary[i].sure, word, length);
        if (is_sure || is_among(vocabulary[i].vague, word, length)) {
            meaning->pin = vocabulary[i].pin;
            meaning->is_vague = !is_sure;
            return true;
        }
    }
    return false;
}

/* "cs", "cs0", "ncs", "csn", "csb", "csx" */
static bool read_pin_word(const char *word, name_meaning *meaning) {
    size_t length = letters_of(word);
    if (is_numbered(data_words, word) && word[length]) {
        unsigned long bit = strtoul(word + length, NULL, 10);
        meaning->pin = bit < 16 ? 1U << bit : 0;
        return bit < 16;
    }
    if (look_up(word, strlen(word), meaning) || (length > 1 && look_up(word, length, meaning)))
        return true;
    meaning->says_low =
        length > 2 && ((word[0] == 'n' && look_up(word + 1, length - 1, meaning)) ||
                       (strchr("nbx", word[length - 1]) && look_up(word, length - 1, meaning)));
    return meaning->says_low;
}

/* Also "oledcs", "spiclk" and "sdcs". */
static name_meaning read_word(const char *word) {
    name_meaning meaning = {0};
    size_t length = read_pin_word(word, &meaning) ? 0 : strlen(word);
    for (size_t cut = 2; cut < length; cut++) {
        if (!*filter_entry(word, cut))
            continue;
        bool is_stranger = is_among(stranger_words, word, cut);
        bool is_display = is_among(display_words, word, cut);
        if ((is_display || is_stranger || is_among(bus_words, word, cut)) &&
            read_pin_word(word + cut, &meaning)) {
            meaning.says_display = is_display;
            meaning.says_stranger = is_stranger;
            meaning.merit = is_display || is_stranger ? 0 : FOR_BUS;
            break;
        }
    }
    meaning.merit += !meaning.pin ? 0 : meaning.is_vague ? VAGUE : SURE;
    return meaning;
}

static void weigh_other_word(const char *word, name_meaning *meaning) {
    size_t length = strlen(word);
    if (is_among(low_words, word, length)) {
        meaning->says_low = true;
        return;
    }
    if (is_among(idle_words, word, length) || is_numbered(probe_words, word))
        return;
    meaning->stem = hash(meaning->stem, word, length);
    meaning->says_stranger |= is_numbered(stranger_words, word);
    if (is_numbered(display_words, word))
        meaning->says_display = true;
    else
        meaning->merit += is_numbered(bus_words, word) ? FOR_BUS : PER_OTHER_WORD;
}

const char *channel_leaf(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && dot[1] ? dot + 1 : name;
}

/* The length of what it shares with the rest of its series, or -1 if it is in none. */
static long series_length(const char *name) {
    size_t end = strlen(name);
    end -= end > 0 && name[end - 1] == ']';
    size_t start = end;
    while (start > 0 && isdigit((unsigned char)name[start - 1]))
        start--;
    if (start == end && end > 2 && name[end - 2] == ' ')
        start--;
    return start == end ? -1 : (long)start;
}

static name_meaning read_leaf(const char *leaf) {
    word_list words = split(leaf);
    name_meaning meaning = {0};
    size_t chosen = MAX_WORDS;
    int best = 0;
    for (size_t i = 0; i < words.count; i++) {
        name_meaning one = read_word(words.word[i]);
        int rank = one.pin & SSD13XX_D ? 1 : one.merit; /* "D0 (CLK)" is a clock */
        if (one.pin && rank > best) {
            meaning = one;
            best = rank;
            chosen = i;
        }
    }
    for (size_t i = 0; i < words.count; i++) {
        if (i != chosen)
            weigh_other_word(words.word[i], &meaning);
    }
    meaning.merit += meaning.says_display ? FOR_DISPLAY : 0;
    meaning.says_low |= strpbrk(leaf, "#~!*") || leaf[0] == '/';
    long shared = series_length(leaf);
    meaning.series = shared < 0 ? 0 : hash(1, leaf, (size_t)shared);
    const char *first = words.word[0];
    meaning.is_anonymous = words.count <= 1 && first[letters_of(first)] &&
                           (letters_of(first) == 0 || is_numbered(probe_words, first));
    return meaning;
}

typedef struct {
    const char *text;
    size_t length;
    uint32_t hash;
    int merit;
} scope_meaning;

static scope_meaning read_scope(const char *name, size_t length) {
    scope_meaning scope = {.text = name, .length = length, .hash = hash(0, name, length)};
    for (size_t i = 0; i < length; i++)
        scope.merit += name[i] == '.' ? PER_SCOPE : 0;
    return scope;
}

static name_meaning in_scope(name_meaning leaf, const scope_meaning *scope) {
    leaf.scope = scope->hash;
    leaf.merit += scope->merit;
    leaf.series += leaf.series ? scope->hash * UINT32_C(0x9E3779B1) : 0;
    return leaf;
}

name_meaning name_meaning_of(const char *name) {
    const char *leaf = channel_leaf(name);
    scope_meaning scope = read_scope(name, (size_t)(leaf - name));
    return in_scope(read_leaf(leaf), &scope);
}

/* A design repeats its leaves in every instance, and a scope's channels come together. */
name_meaning *name_meanings_of(const capture_info *file) {
    enum { REMEMBERED = 1 << 13 };
    struct known_leaf {
        const char *text;
        uint32_t hash;
        name_meaning meaning;
    } *known = allocate(REMEMBERED, sizeof *known);
    name_meaning *meanings = allocate(file->channel_count + 1, sizeof *meanings);
    scope_meaning scope = {.text = ""};
    for (size_t i = 0; i < file->channel_count; i++) {
        const char *name = file->channels[i].name;
        const char *leaf = channel_leaf(name);
        if ((size_t)(leaf - name) != scope.length || memcmp(name, scope.text, scope.length) != 0)
            scope = read_scope(name, (size_t)(leaf - name));
        uint32_t sum = hash(0, leaf, strlen(leaf));
        struct known_leaf *seen = &known[sum % REMEMBERED];
        if (!seen->text || seen->hash != sum || strcmp(seen->text, leaf) != 0)
            *seen = (struct known_leaf){leaf, sum, read_leaf(leaf)};
        meanings[i] = in_scope(seen->meaning, &scope);
    }
    free(known);
    return meanings;
}

char *channel_list(const capture_info *file) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    fputs(file->channel_count ? "The channels are: " : "It has no channels", stream);
    for (size_t i = 0; i < file->channel_count && i < LISTED_CHANNELS; i++)
        fprintf(stream, "%s%.60s", i ? ", " : "", file->channels[i].name);
    if (file->channel_count > LISTED_CHANNELS)
        fprintf(stream, " and %zu more", file->channel_count - LISTED_CHANNELS);
    fputc('.', stream);
    fclose(stream);
    return text;
}
