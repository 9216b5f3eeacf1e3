/* Useless symbols, cycles and unmet expectations, as the author of a grammar hears of them. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static const char *warnings_of(const char *options, const char *name, const char *grammar) {
    scratch_file(name, grammar);
    Outcome outcome = run_command(formatted("glrgen %s %s", options, name));
    cr_assert_eq(outcome.status, 0, "%s", outcome.err);
    return outcome.err;
}

Test(analysis, warns_of_useless_nonterminals_but_not_of_their_helpers) {
    const char *warnings =
        warnings_of("", "g.glr", "%%\ns : \"a\" | b ;\nb : b \"x\"+ ;\nc : (\"y\" | s)* ;\n");
    expect_contains(warnings, "g.glr:3:1: warning: b is useless: it derives no string of tokens");
    expect_contains(warnings, "g.glr:4:1: warning: c is useless: no sentence of s uses it");
    cr_expect_eq(occurrences(warnings, "warning:"), 2);
}

Test(analysis, another_start_symbol_may_leave_rules_out) {
    cr_expect_str_empty(warnings_of("--start t", "g.glr", "%%\ns : t t ;\nt : \"a\" ;\n"));
    expect_message("glrgen --start tt g.glr", 2, "did you mean t?");
    expect_message("glrgen --start '\"a\"' g.glr", 2, "cannot start with \"a\"");
}

Test(analysis, a_start_symbol_with_no_sentence_is_an_error) {
    scratch_file("g.glr", "%%\ns : s \"a\" ;\n");
    expect_message("glrgen g.glr", 2, "g.glr:2:1: error: the start symbol s derives no string");
}

Test(analysis, names_each_cycle_once) {
    const char *warnings =
        warnings_of("", "g.glr", "%%\ns : o t | \"a\" ;\nt : (u | \"b\") ;\nu : s o ;\no : ;\n");
    expect_contains(warnings, "g.glr:2:1: warning: s derives itself through t, u, so");
    cr_expect_eq(occurrences(warnings, "warning:"), 1);
}

Test(analysis, blames_the_rule_that_repeats_something_empty) {
    expect_contains(warnings_of("", "g.glr", "%%\ns : \"a\" o* ;\no : | \"b\" ;\n"),
                    "this rule of s repeats something that can be empty");
}

Test(analysis, sums_up_a_flood_of_warnings) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\ns : \"a\" ;\n");
    for (uint32_t i = 0; i < 500; i++) {
        text_format(&text, "u%u : \"b\" ;\n", i);
    }
    expect_contains(warnings_of("", "g.glr", text_string(&text)), "450 more nonterminals");
}

#define DANGLING "%%\ns : 'i' s | 'i' s 'e' s | 'a' ;\n"

Test(expectations, only_an_unmet_one_warns) {
    cr_expect_str_empty(warnings_of("", "g.y", "%expect 1\n" DANGLING));
    cr_expect_str_empty(warnings_of("--yacc", "g.y", "%expect 1\n" DANGLING));
    expect_contains(warnings_of("", "g.y", "%expect 2\n" DANGLING),
                    "warning: shift/reduce conflicts: 1 found, 2 expected");
    expect_contains(warnings_of("", "g.y", "%expect 0\n%%\ns : a | 'a' ;\na : 'a' ;\n"),
                    "warning: reduce/reduce conflicts: 1 found, 0 expected");
}

Test(expectations, a_rule_may_have_its_own) {
    cr_expect_str_empty(warnings_of("", "g.y", "%%\ns : 'i' s %expect 1 | 'i' s 'e' s | 'a' ;"));
    expect_contains(warnings_of("", "g.y", "%%\ns : 'i' s | 'i' s 'e' s %expect 1 | 'a' ;"),
                    "shift/reduce conflicts: 0 found, 1 expected");
}

Test(expectations, a_bison_file_may_count_the_conflicts_of_lalr) {
    const char *grammar = "%expect-rr 2\n%%\ns : 'a' x 'd' | 'a' y 'e' | 'b' x 'e' | 'b' y 'd' ;\n"
                          "x : 'c' ;\ny : 'c' ;\n";
    cr_expect_str_empty(warnings_of("", "g.y", grammar));
    expect_contains(warnings_of("", "g.glr", grammar), "0 found, 2 expected");
}
