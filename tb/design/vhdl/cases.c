#include "design/vhdl/cases.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* This statement's next `when`, or its `end`. */
static source_word *next_branch(source_word *word) {
    unsigned inner = 0;
    for (word++; word->length; word++) {
        bool follows_statement =
            words_match(word - 1, ";") || words_match(word - 1, "is") || words_match(word - 2, "= >");
        if (!inner && (words_match(word, "end case") || (words_match(word, "when") && follows_statement)))
            break;
        if (words_match(word, "case"))
            inner = words_match(word - 1, "end") ? inner - 1 : inner + 1;
    }
    return word;
}

static bool has_computed_choice(source_word *word) {
    bool found = false;
    for (word = next_branch(word); words_match(word, "when"); word = next_branch(word))
        for (const source_word *at = word; at->length && !words_match(at, "= >"); at++) {
            if (words_match(at, "range"))
                return false;
            found |= at->length == 1 && strchr("(+-*/&", *at->text);
        }
    return found;
}

/* Takes the selector out of the text, and gives it in brackets. */
static char *take_selector(source_word *word) {
    char *selector = copy_text("(");
    replace_word(word, copy_text("if false then"));
    for (bool is_last = false; !is_last && (++word)->length;) {
        is_last = words_match(word, "is");
        char *text = word->replacement ? copy_text(word->replacement) : word_text(word);
        bool is_apart = word->text != word[-1].text + word[-1].length;
        char *longer = format_text("%s%s%s", selector, is_apart ? " " : "", is_last ? ")" : text);
        free(selector);
        free(text);
        selector = longer;
        replace_word(word, copy_text(""));
    }
    return selector;
}

/* `word` is the `when` or `|` before a choice. Returns what follows the choice. */
static source_word *mend_choice(source_word *word, const char *selector) {
    source_word *start = word;
    const char *test = "=";
    int depth = 0;
    for (word++; word->length && (depth || !(words_match(word, "|") || words_match(word, "= >"))); word++) {
        depth += words_match(word, "(") - words_match(word, ")");
        if (depth || !(words_match(word, "to") || words_match(word, "downto")))
            continue;
        test = words_match(word, "to") ? ">=" : "<=";
        replace_word(word, format_text("and %s %s", selector, words_match(word, "to") ? "<=" : ">="));
    }
    replace_word(start,
                 format_text("%s (%s %s ", words_match(start, "|") ? ") or" : "elsif", selector, test));
    return word;
}

static void mend_branch(source_word *word, const char *selector) {
    bool is_rest = words_match(word, "when others");
    if (is_rest) {
        replace_word(word++, copy_text("else"));
        replace_word(word++, copy_text(""));
    }
    while (words_match(word, "when") || words_match(word, "|"))
        word = mend_choice(word, selector);
    if (!words_match(word, "= >"))
        return;
    replace_word(word, copy_text(is_rest ? "" : ") then "));
    replace_word(word + 1, copy_text(""));
}

void mend_case(source_word *word) {
    if (words_match(word - 1, "end") || *word[1].text == '?' || !has_computed_choice(word))
        return;
    char *selector = take_selector(word);
    for (word = next_branch(word); words_match(word, "when"); word = next_branch(word))
        mend_branch(word, selector);
    if (word->length)
        replace_word(word + 1, copy_text("if"));
    free(selector);
}
