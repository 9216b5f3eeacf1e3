#include "tests/generator/reading.h"

#include <criterion/criterion.h>

#define OK(call) cr_assert_eq(call, GLR_OK)
#define REFUSED(call) cr_expect_eq(call, GLR_BAD_ARGUMENT)

typedef struct Sums {
    glr_grammar *grammar;
    glr_symbol e, number, plus, times;
    glr_rule add, mul;
} Sums;

static Sums build_sums(void) {
    Sums sums = {0};
    OK(glr_grammar_new(NULL, &sums.grammar));
    OK(glr_grammar_add_nonterminal(sums.grammar, "e", &sums.e));
    OK(glr_grammar_add_token(sums.grammar, "N", &sums.number));
    OK(glr_grammar_add_pattern(sums.grammar, sums.number, "[a-z]", "i", NULL));
    OK(glr_grammar_add_pattern(sums.grammar, GLR_NO_SYMBOL, "_", NULL, NULL));
    OK(glr_grammar_add_literal(sums.grammar, "+", &sums.plus));
    OK(glr_grammar_add_literal(sums.grammar, "*", &sums.times));
    const glr_symbol add[] = {sums.e, sums.plus, sums.e};
    const glr_symbol mul[] = {sums.e, sums.times, sums.e};
    OK(glr_grammar_add_rule(sums.grammar, sums.e, add, 3, "add", &sums.add));
    OK(glr_grammar_add_rule(sums.grammar, sums.e, mul, 3, NULL, &sums.mul));
    OK(glr_grammar_add_rule(sums.grammar, sums.e, &sums.number, 1, NULL, NULL));
    return sums;
}

static const char product_first[] = "(e:add (e (e \"a\") \"*\" (e \"B\")) \"+\" (e \"c\"))\n";
static const char sum_first[] = "(e (e \"a\") \"*\" (e:add (e \"B\") \"+\" (e \"c\")))\n";

Test(builder, makes_a_grammar_with_precedence) {
    Sums sums = build_sums();
    cr_expect_eq(occurrences(trees_by(sums.grammar, "a*B_+c"), "\n"), 2);
    glr_symbol low = 0;
    OK(glr_grammar_add_token(sums.grammar, "LOW", &low));
    OK(glr_grammar_add_precedence(sums.grammar, GLR_UNRELATED, &low, 1));
    OK(glr_grammar_add_precedence(sums.grammar, GLR_LEFT, &sums.plus, 1));
    OK(glr_grammar_add_precedence(sums.grammar, GLR_LEFT, &sums.times, 1));
    cr_expect_str_eq(trees_by(sums.grammar, "a*B+c"), product_first);
    OK(glr_grammar_set_rule_precedence(sums.grammar, sums.mul, low));
    cr_expect_str_eq(trees_by(sums.grammar, "a*B+c"), sum_first);
    glr_grammar_free(sums.grammar);
}

Test(builder, makes_a_grammar_with_priorities) {
    Sums sums = build_sums();
    OK(glr_grammar_add_priority(sums.grammar, GLR_LEFT, &sums.add, 1, false));
    OK(glr_grammar_add_priority(sums.grammar, GLR_LEFT, &sums.mul, 1, true));
    cr_expect_str_eq(trees_by(sums.grammar, "a*B+c"), sum_first);
    glr_grammar_free(sums.grammar);
}

Test(builder, finds_what_it_has_made) {
    Sums sums = build_sums();
    glr_symbol again = 0;
    OK(glr_grammar_add_literal(sums.grammar, "+", &again));
    cr_expect_eq(again, sums.plus);
    cr_expect_eq(glr_grammar_find_symbol(sums.grammar, "N"), sums.number);
    cr_expect_eq(glr_grammar_find_symbol(sums.grammar, "add"), GLR_NO_SYMBOL);
    cr_expect_eq(glr_grammar_find_rule(sums.grammar, "add"), sums.add);
    cr_expect_eq(glr_grammar_find_rule(sums.grammar, "e#2"), sums.mul);
    cr_expect_eq(glr_grammar_find_rule(sums.grammar, "e"), GLR_NO_RULE);
    cr_expect_eq(glr_grammar_find_rule(sums.grammar, "e#4"), GLR_NO_RULE);
    glr_grammar_free(sums.grammar);
}

Test(builder, a_refused_call_changes_nothing) {
    Sums sums = build_sums();
    glr_grammar *grammar = sums.grammar;
    const char *before = rules_of(grammar);
    REFUSED(glr_grammar_add_token(grammar, "e", NULL));
    REFUSED(glr_grammar_add_nonterminal(grammar, "add", NULL));
    REFUSED(glr_grammar_add_nonterminal(grammar, "two words", NULL));
    REFUSED(glr_grammar_add_literal(grammar, "", NULL));
    REFUSED(glr_grammar_add_literal(grammar, "\xFF", NULL));
    REFUSED(glr_grammar_add_pattern(grammar, sums.e, "a", NULL, NULL));
    REFUSED(glr_grammar_add_pattern(grammar, sums.number, "a", "g", NULL));
    REFUSED(glr_grammar_add_rule(grammar, sums.plus, NULL, 0, NULL, NULL));
    REFUSED(glr_grammar_add_rule(grammar, sums.e, &(glr_symbol){99}, 1, NULL, NULL));
    REFUSED(glr_grammar_add_rule(grammar, sums.e, NULL, 0, "add", NULL));
    REFUSED(glr_grammar_add_marker(grammar, sums.add, 4, NULL));
    REFUSED(glr_grammar_add_precedence(grammar, GLR_LEFT, (glr_symbol[]){sums.plus, sums.e}, 2));
    REFUSED(glr_grammar_add_priority(grammar, GLR_LEFT, &sums.add, 1, true));
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_expect_eq(glr_grammar_add_pattern(grammar, sums.number, "(", NULL, diagnostics),
                 GLR_BAD_GRAMMAR);
    expect_contains(messages_of(diagnostics), "bad pattern");
    cr_expect_str_eq(rules_of(grammar), before);
    cr_expect_eq(occurrences(trees_by(grammar, "a*B+c"), "\n"), 2);
    glr_grammar_free(grammar);
}

Test(builder, an_amendment_gives_an_independent_copy) {
    Sums sums = build_sums();
    glr_grammar *amended = NULL;
    glr_source fix = source_of("%priority left(e#2) > left(add) %token N /\\d/");
    OK(glr_grammar_amend(sums.grammar, &fix, NULL, &amended));
    cr_expect_eq(occurrences(trees_by(sums.grammar, "a*B+c"), "\n"), 2);
    glr_grammar_free(sums.grammar);
    cr_expect_str_eq(trees_by(amended, "a*B+c"), product_first);
    cr_expect_str_eq(trees_by(amended, "7"), "(e \"7\")\n");
    glr_grammar_free(amended);
}

Test(builder, an_amendment_has_its_own_places_and_takes_no_rules_or_code) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_grammar *amended = NULL;
    glr_source fix = source_of("%prefer t\n%union { }\n%%\nu : ;");
    cr_expect_eq(glr_grammar_amend(read_as("g.glr", "%%\n\n\ns : ;"), &fix, diagnostics, &amended),
                 GLR_BAD_GRAMMAR);
    cr_expect_str_eq(brief_messages(diagnostics),
                     "1:9: no label or nonterminal is named 't'\n"
                     "2:1: %union cannot be added to a grammar that has been read\n"
                     "4:1: expected a declaration, not 'u'\n");
}
