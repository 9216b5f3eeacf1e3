/* Tokens with several readings. */
#include "tests/oracles/derivations.h"
#include "tests/oracles/priorities.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    LONGEST_INPUT = 6
};

/* The grammar's text with a fuzzy token in place of "b", which the letter a matches too. */
static const char *with_fuzzy_b(const ToyGrammar *grammar, const char *declarations) {
    char *text =
        (char *)toy_text(grammar, formatted("%%token _b_ /[ab]/\n%%fuzzy _b_\n%s", declarations));
    for (char *at = strstr(text, "\"b\""); at; at = strstr(at, "\"b\"")) {
        at[0] = at[2] = '_';
    }
    return text;
}

/* Counts by brute force, or else by `plain`, a parser that has no fuzzy token. */
static uint64_t count_reading(const ToyGrammar *grammar, glr_parser *plain, const char *text) {
    if (!plain) {
        Chart chart;
        chart_fill(&chart, grammar, text);
        return chart_count(&chart);
    }
    glr_forest *forest = parse_forest(plain, text);
    uint64_t count = count_trees(forest, 0);
    glr_forest_free(forest);
    return count;
}

static uint64_t count_over_readings(const ToyGrammar *grammar, glr_parser *plain, ToyInput input) {
    uint64_t total = 0;
    uint32_t fuzzy = 0;
    for (uint32_t i = 0; input.text[i]; i++) {
        fuzzy |= (uint32_t)(input.text[i] == 'a') << i;
    }
    for (uint32_t as_b = 0; as_b <= fuzzy; as_b++) {
        ToyInput reading = input;
        for (uint32_t i = 0; input.text[i]; i++) {
            reading.text[i] = (char)(as_b >> i & 1 ? 'b' : input.text[i]);
        }
        if ((as_b & ~fuzzy) == 0) {
            total = saturating_sum(total, count_reading(grammar, plain, reading.text));
        }
    }
    return total;
}

/* Returns how many of the inputs were accepted and needed the second reading. */
static uint32_t compare_with_readings(const ToyGrammar *grammar, const char *declarations,
                                      glr_parser *plain, Random *random) {
    const char *text = with_fuzzy_b(grammar, declarations);
    glr_tables *tables = build_tables(text, plain ? GLR_METHOD_LR1 : GLR_METHOD_LALR, 0);
    glr_parser *parser = build_parser(tables, 0);
    uint32_t accepted = 0;
    for (uint32_t i = 0; i < 4; i++) {
        ToyInput input = toy_input(grammar, random);
        input.text[LONGEST_INPUT] = '\0';
        char *first_b = strchr(input.text, 'b');
        if (first_b) {
            *first_b = 'a';
        }
        glr_forest *forest = parse_forest(parser, input.text);
        if (count_trees(forest, 0) != count_over_readings(grammar, plain, input)) {
            cr_assert_fail("%s'%s'", text, input.text);
        }
        accepted += forest && first_b;
        glr_forest_free(forest);
    }
    glr_parser_free(parser);
    glr_tables_free(tables);
    return accepted;
}

Test(fuzzy, the_count_is_the_sum_over_all_readings) {
    Random random = {11};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        accepted += compare_with_readings(&grammar, "", NULL, &random);
    }
    cr_expect_gt(accepted, 200);
}

/* Two operators that are spelled alike, perhaps juxtaposition, and other uses of their tokens. */
static ToyGrammar grammar_with_twin_operators(Random *random) {
    static const char *const others[] = {"cac", "cbc", "aA", "bA", "Aa", "Ab", "a", "b"};
    ToyGrammar grammar = {
        1, 3, 3 + random_below(random, 2), {{'A', "c"}, {'A', "AaA"}, {'A', "AbA"}, {'A', "AA"}}};
    for (uint32_t count = random_below(random, 4); count > 0; count--) {
        ToyRule *rule = &grammar.rules[grammar.rule_count++];
        const char *right = RANDOM_ITEM(random, others);
        rule->left = 'A';
        memcpy(rule->right, right, strlen(right) + 1);
    }
    return grammar;
}

Test(fuzzy, precedence_and_priorities_act_on_each_reading_by_itself) {
    static const char *const precedences[] = {"%left \"a\" \"b\"", "%right \"a\"\n%left \"b\"",
                                              "%left \"a\"",       "%right \"a\"",
                                              "%nonassoc \"a\"",   "%right \"b\"\n%nonassoc \"a\""};
    Random random = {12};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 600; round++) {
        ToyGrammar grammar =
            round % 3 ? grammar_with_twin_operators(&random) : toy_grammar(&random);
        const char *declarations = round % 2
                                       ? RANDOM_ITEM(&random, precedences)
                                       : toy_priorities(&grammar, &random, &(ToyPriorities){0});
        glr_tables *tables = build_tables(toy_text(&grammar, declarations), GLR_METHOD_LR1, 0);
        glr_parser *plain = build_parser(tables, 0);
        accepted += compare_with_readings(&grammar, declarations, plain, &random);
        glr_parser_free(plain);
        glr_tables_free(tables);
    }
    cr_expect_gt(accepted, 200);
}

Test(fuzzy, a_derivation_for_one_reading_does_not_join_the_node_of_another) {
    /* "x and y" is also a pair, so it has a node before the second "and" under both readings. */
    static const char *const declarations[] = {"%right \"and\"", "%priority right(both)"};
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        glr_parser *parser = test_parser(test_tables(
            formatted("%%token NAME /[a-z]+/\n%%fuzzy NAME\n%s\n%%%%\ns : e | e NAME '!' ;\n"
                      "e : e \"and\" e -> both | 'x' NAME 'y' -> pair | 'x' | 'y' ;",
                      declarations[i])));
        glr_forest *forest = parse_forest(parser, "x and y and y");
        cr_expect_eq(count_trees(forest, 0), 2, "%s", declarations[i]);
        glr_forest_free(forest);
    }
}

Test(fuzzy, a_reduction_for_one_reading_does_not_serve_another) {
    /* As a name, the second "and" would end the expression, and so reduce the first. */
    glr_parser *parser =
        test_parser(test_tables("%token NAME /[a-z]+/\n%fuzzy NAME\n"
                                "%right \"and\"\n%%\n"
                                "s : e | e NAME \"!\" ;\ne : e \"and\" e | NAME ;"));
    glr_forest *forest = parse_forest(parser, "x and y and z");
    cr_expect_str_eq(sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, 9)),
                     "\"x\" 4 \"and\" \"y\" 4 \"and\" \"z\" 4 3 3 1");
    glr_forest_free(forest);
    /* Here both readings live to the end. */
    parser = test_parser(test_tables("%token NAME /[a-z]+/\n%fuzzy NAME\n%right \"and\"\n%%\n"
                                     "s : e | e NAME NAME ;\ne : e \"and\" e | NAME ;"));
    forest = parse_forest(parser, "x and y and z");
    cr_expect_eq(count_trees(forest, 0), 2);
    glr_forest_free(forest);
}

Test(fuzzy, what_is_left_open_is_found_after_readings_that_precedence_told_apart) {
    glr_parser *parser = test_parser(test_tables("%token W /[ab]/\n%fuzzy W\n%right 'a'\n%%\ne : "
                                                 "'c' | e e | e 'a' e | 'a' | W | '(' e ')' ;"));
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of("caaca (caa");
    cr_assert_eq(glr_parse(parser, &source, diagnostics, NULL), GLR_REJECTED);
    cr_expect_str_eq(glr_diagnostics_at(diagnostics, 1)->code, "left-open");
    cr_expect_eq(glr_diagnostics_at(diagnostics, 1)->span.start, 6);
}
