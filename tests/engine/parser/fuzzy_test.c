/* Tokens with several readings. */
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>
#include <string.h>

/* The grammar's text with a fuzzy token in place of "b", which the letter a matches too. */
static const char *with_fuzzy_b(const ToyGrammar *grammar) {
    char *text = (char *)toy_text(grammar, "%token _b_ /[ab]/\n%fuzzy _b_");
    for (char *at = strstr(text, "\"b\""); at; at = strstr(at, "\"b\"")) {
        at[0] = at[2] = '_';
    }
    return text;
}

static uint64_t count_over_readings(const ToyGrammar *grammar, ToyInput input) {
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
            Chart chart;
            chart_fill(&chart, grammar, reading.text);
            total = saturating_sum(total, chart_count(&chart));
        }
    }
    return total;
}

Test(fuzzy, the_count_is_the_sum_over_all_readings) {
    Random random = {11};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = with_fuzzy_b(&grammar);
        glr_tables *tables = build_tables(text, GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, 0);
        for (uint32_t i = 0; i < 4; i++) {
            ToyInput input = toy_input(&grammar, &random);
            input.text[6] = '\0';
            char *first_b = strchr(input.text, 'b');
            if (first_b) {
                *first_b = 'a';
            }
            glr_forest *forest = parse_forest(parser, input.text);
            if (count_trees(forest, 0) != count_over_readings(&grammar, input)) {
                cr_assert_fail("%s'%s'", text, input.text);
            }
            accepted += forest && first_b;
            glr_forest_free(forest);
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect_gt(accepted, 200);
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
