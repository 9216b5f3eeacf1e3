#include "generator/lexer/lexer.h"
#include "tests/generator/lexers.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <string.h>

static void expect_token(const LexerTables *lexer, const char *text, SymbolId symbol,
                         size_t length) {
    DfaMatch match = dfa_match(lexer, text, strlen(text));
    cr_assert_eq(match.length, length, "%s: matched %zu bytes", text, match.length);
    cr_assert(length == 0 || lexer->lexemes.items[match.lexemes[0]].symbol == symbol, "%s", text);
}

static const LexerTables *lexer_of_pattern(const char *pattern, uint32_t flags) {
    glr_grammar *grammar = grammar_new(test_heap());
    grammar->skips_nothing = true;
    add_token(grammar, pattern, flags);
    return lexer_of(grammar);
}

Test(lexer_tables, ties_go_to_literals_then_tokens_in_order) {
    glr_grammar *grammar = grammar_new(test_heap());
    grammar_add_pattern(grammar, GLR_NO_SYMBOL, "[a-z#]+", 0, NO_SPAN);
    SymbolId hex = add_token(grammar, "[a-f]+", 0);
    SymbolId name = add_token(grammar, "[a-z]+", 0);
    SymbolId keyword = grammar_add_literal(grammar, "add", NO_SPAN);
    const LexerTables *lexer = lexer_of(grammar);
    expect_token(lexer, "add ", keyword, 3);
    expect_token(lexer, "added", hex, 5);
    expect_token(lexer, "adds", name, 4);
    expect_token(lexer, "add#", GLR_NO_SYMBOL, 4);
    expect_token(lexer, " ", GLR_NO_SYMBOL, 0);
}

Test(lexer_tables, white_space_is_skipped_by_default_one_character_at_a_time) {
    glr_grammar *grammar = grammar_new(test_heap());
    SymbolId newline = grammar_add_literal(grammar, "\n", NO_SPAN);
    expect_token(lexer_of(grammar), " \t\n", GLR_NO_SYMBOL, 1);
    expect_token(lexer_of(grammar), "\n", newline, 1);
    grammar->skips_nothing = true;
    expect_token(lexer_of(grammar), " ", GLR_NO_SYMBOL, 0);
}

Test(lexer_tables, caseless_literals_follow_unicode) {
    glr_grammar *grammar = grammar_new(test_heap());
    grammar->is_case_insensitive = true;
    SymbolId word = grammar_add_literal(grammar, "λόγος.x", NO_SPAN);
    const LexerTables *lexer = lexer_of(grammar);
    expect_token(lexer, "ΛΌΓΟΣ.X", word, strlen("ΛΌΓΟΣ.X"));
    expect_token(lexer, "λόγος-x", word, 0);
}

Test(lexer_tables, a_fuzzy_token_is_offered_once) {
    glr_grammar *grammar = grammar_new(test_heap());
    SymbolId name = add_token(grammar, "[a-z]+", 0);
    grammar_add_pattern(grammar, name, "\\w+", 0, NO_SPAN);
    grammar->symbols.items[name].is_fuzzy = true;
    grammar_add_literal(grammar, "if", NO_SPAN);
    cr_assert_eq(dfa_match(lexer_of(grammar), "if", 2).count, 2);
    cr_assert_eq(dfa_match(lexer_of(grammar), "it", 2).count, 1);
}

Test(lexer_tables, only_well_formed_text_matches) {
    static const char *const faults[] = {"\x80",         "\xC0\x80",         "\xE0\x9F\xBF", "\xC3",
                                         "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};
    const LexerTables *lexer = lexer_of_pattern(".", PATTERN_DOT_ALL);
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        expect_token(lexer, faults[i], GLR_NO_SYMBOL, 0);
    }
}

Test(lexer_tables, the_dfa_is_minimal) {
    const LexerTables *lexer = lexer_of_pattern("(a|b)(a|b)*|[ab]{3}c", 0);
    cr_assert_eq(lexer->acceptances.count, 3, "dead, start and one more");
    cr_assert_eq(lexer->class_count, 2);
    cr_assert_eq(lexer_of_pattern("xab|yab|z[ac]b", 0)->acceptances.count, 6);
}

Test(lexer_tables, usual_patterns_need_no_pcre2) {
    static const char *const patterns[] = {"\\/\\*.*?\\*\\/",
                                           "\"([^\"\\\\]*|\\\\.)*\"",
                                           "\\p{L}\\w*",
                                           "()+c",
                                           "(?i)0x[[:xdigit:]]{1,16}",
                                           "(?x) \\d+ (?<fraction> \\. \\d* )? # a number"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const LexerTables *lexer = lexer_of_pattern(patterns[i], PATTERN_UNICODE);
        cr_assert_eq(lexer->hard_patterns.count, 0, "%s", patterns[i]);
    }
}

Test(lexer_tables, a_look_at_one_character_needs_no_pcre2) {
    static const char *const patterns[] = {"[a-z]\\w*+\\b", "\\d++(?![.e])", "\"[^\"]*+\"",
                                           "a(?=\\()",      "-?+\\d\\B",     "end\\z",
                                           "\\bif\\b",      "\\A#!.*",       "(?<=\\n)#"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        cr_assert_eq(lexer_of_pattern(patterns[i], 0)->hard_patterns.count, 0, "%s", patterns[i]);
    }
}

Test(lexer_tables, a_pattern_that_blows_up_is_hard_and_the_others_stay) {
    glr_grammar *grammar = grammar_new(test_heap());
    SymbolId number = add_token(grammar, "[0-9]+", 0);
    add_token(grammar, "[ab]*a[ab]{20}", 0);
    const LexerTables *lexer = lexer_of(grammar);
    cr_assert_eq(lexer->hard_patterns.count, 1);
    cr_assert_eq(lexer->hard_patterns.items[0].lexeme, 1);
    cr_assert(bitset_has(lexer->hard_patterns.items[0].first_bytes, 'b'));
    cr_assert_not(bitset_has(lexer->hard_patterns.items[0].first_bytes, '0'));
    expect_token(lexer, "12", number, 2);
}

Test(lexer_tables, patterns_that_blow_up_together_lose_the_largest) {
    glr_grammar *grammar = grammar_new(test_heap());
    add_token(grammar, "(a{101})+", 0);
    add_token(grammar, "(a{211})+", 0);
    const LexerTables *lexer = lexer_of(grammar);
    cr_assert_eq(lexer->hard_patterns.count, 1);
    cr_assert_eq(lexer->hard_patterns.items[0].lexeme, 1);
}

Test(lexer_tables, literals_may_be_many_and_long) {
    glr_grammar *grammar = grammar_new(test_heap());
    const char *word = repeated("a", 30000);
    SymbolId longest = grammar_add_literal(grammar, word, NO_SPAN);
    SymbolId last = GLR_NO_SYMBOL;
    for (int i = 0; i < 10000; i++) {
        last = grammar_add_literal(grammar, formatted("w%d", i), NO_SPAN);
    }
    const LexerTables *lexer = lexer_of(grammar);
    expect_token(lexer, word, longest, strlen(word));
    expect_token(lexer, "w99999", last, 5);
}

Test(lexer_tables, a_bad_pattern_is_reported_at_its_fault) {
    glr_source source = {"g.glr", "%token A /ab[z-a]/", 18};
    Reporter reporter = {.heap = test_heap(), .source = &source};
    cr_assert_eq(glr_diagnostics_new(NULL, &reporter.list), GLR_OK);
    cr_assert_not(
        pattern_validate(&reporter, NULL, &(Pattern){.text = "ab[z-a]", .span = {10, 17}}));
    const glr_diagnostic *error = glr_diagnostics_at(reporter.list, 0);
    cr_assert_not_null(strstr(error->message, "range out of order"));
    cr_assert(error->column == 16 || error->column == 17, "at or just after the range's end");
    glr_diagnostics_free(reporter.list);
}
