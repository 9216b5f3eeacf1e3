/* What a syntax error says. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <string.h>

static const char *errors_in(const char *grammar, const char *input) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of(input);
    cr_assert_eq(glr_parse(test_parser(test_tables(grammar)), &source, diagnostics, NULL),
                 GLR_REJECTED);
    return messages_of(diagnostics);
}

static const char *example(const char *name) {
    return file_source(project_path(formatted("docs/examples/%s", name))).text;
}

Test(syntax_errors, expect_what_any_live_stack_can_take) {
    expect_contains(
        errors_in("%%\ns : a 'x' 'x' 'y' | b 'x' 'x' 'z' ; a : 'k' ; b : 'k' ;", "kxxk"),
        "1:4: error: syntax error, unexpected 'k'; expected 'y' or 'z'\n");
}

Test(syntax_errors, never_expect_what_precedence_rules_out_nor_the_error_token) {
    expect_contains(
        errors_in("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | 'n' | e error ;", "n<n<"),
        "; expected '+' or end of input\n");
}

Test(syntax_errors, name_the_nonterminal_that_many_tokens_start) {
    expect_contains(errors_in(example("c.glr"), "int f() { return ]; }"),
                    "; expected \";\" or the start of expression\n");
}

static const char *keywords(size_t count) {
    Text text = {.heap = test_heap()};
    for (size_t i = 0; i < count; i++) {
        text_format(&text, "%s\"k%zu\"", i ? " | " : "", i);
    }
    return text_string(&text);
}

Test(syntax_errors, cut_a_long_list_keep_what_finishes_most_and_show_no_helper) {
    const char *said = errors_in(
        formatted("%%%%\ns : (e | 'y' 'y') ';' ; e : 'x' (%s)* ;", keywords(300)), "x k7 x");
    expect_contains(said, "';'");
    expect_contains(said, " or one of 293 other tokens\n");
    expect_lacks(said, "start of");
    expect_contains(errors_in(formatted("%%%%\ns : %s ;", keywords(12)), "?"),
                    "\"k10\" or \"k11\"");
}

Test(syntax_errors, point_at_what_is_left_open) {
    static const char *const grammar =
        "%token LPAREN /</ RPAREN />/\n%%\n"
        "s : 'x' | '(' s (',' s)* ')' | \"begin\" s* \"end\" | \"if\" s \"then\" s (\"else\" s)?\n"
        "  | '|' s '|' | LPAREN s RPAREN | \"for\" '[' s ';' s ']' s | \"say\" s '.' ;";
    static const char *const cases[][2] = {
        {"( (x), x", "1:1: note: this '(' is still open and needs ')'"},
        {"begin (x,\n(x) end", "1:7: note: this '('"},
        {"begin x\n begin x end", "1:1: note: this \"begin\" is still open and needs \"end\""},
        {"(if x x", "1:2: note: this \"if\" is still open and needs \"then\""},
        {"(if x then x", "1:1: note: this '('"},
        {"(| x )", "1:2: note: this '|'"},
        {"(<x", "1:2: note: this LPAREN"},
        {"for [x; x", "1:5: note: this '['"},
        {"(say x", "1:1: note: this '('"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_contains(errors_in(grammar, cases[i][0]), cases[i][1]);
    }
    expect_lacks(errors_in(grammar, "(x, , x)"), "note");
    expect_lacks(errors_in(grammar, "for [x; x]"), "note");
}

Test(syntax_errors, find_the_opener_far_back_in_every_mode) {
    scratch_file("in",
                 formatted("[%s\n  {\"a\": [%s 1]", repeated("1, ", 999), repeated("2,", 999)));
    static const char *const modes[] = {"--check", "--tree", "--recover", "--method lr0"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        expect_message(formatted("glrparse %s $EXAMPLES/json.glr in", modes[i]), 1,
                       "in:2:3: note: this \"{\"");
    }
    expect_message("glrparse --tokens $EXAMPLES/json.glr -e 'value' -e '[ value , \"[\" NUMBER'", 1,
                   "1:12: note: this \"[\"");
    expect_message("glrparse --recover $EXAMPLES/json.glr -e '[1 2, 3, @@ 4, 5, 6, [7, 8, 9'", 1,
                   "1:22: note: this \"[\"");
}

Test(syntax_errors, clip_a_long_line_around_the_caret) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of(formatted("%s!%s", repeated("é ", 5000), repeated("é ", 5000)));
    cr_assert_eq(
        glr_parse(test_parser(test_tables("%%\ns : \"é\"* ;")), &source, diagnostics, NULL),
        GLR_REJECTED);
    const glr_diagnostic *error = glr_diagnostics_at(diagnostics, 0);
    cr_expect_eq(error->column, 10001);
    cr_expect_str_eq(error->excerpt,
                     formatted("...%s!%sé...", repeated("é ", 30), repeated("é ", 24)));
    cr_expect_str_eq(error->underline, formatted("%s^", repeated(" ", 63)));
}

Test(syntax_errors, quote_only_the_start_of_a_long_token) {
    const char *said = errors_in(example("json.glr"), formatted("1 \"%s\"", repeated("é", 100000)));
    expect_contains(said, "é\"...; expected end of input");
    cr_expect_lt(strlen(said), 600);
}

Test(syntax_errors, blame_a_bad_byte_even_where_it_only_broke_a_comment) {
    const char *said = errors_in(example("c.glr"), "/* one\n * caf\xE9 */ int x;");
    expect_contains(said, "text:2:7: error:");
    expect_lacks(said, "syntax");
}
