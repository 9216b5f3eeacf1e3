/* Tokens from the caller's own lexer. */
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>

static glr_status push(glr_parser *parser, const glr_tables *tables, const char *name, size_t at) {
    glr_token token = {glr_symbol_find(tables, name), {at, at + 1}};
    return glr_parser_push(parser, &token, NULL);
}

/* Before each token of the input, every other token is offered too if it is not expected. */
static uint64_t count_by_pushing(glr_parser *parser, const glr_tables *tables, const char *input) {
    glr_status status = glr_parser_start(parser, GLR_GOAL_FOREST, NULL, NULL);
    for (size_t i = 0; input[i] && status == GLR_OK; i++) {
        const glr_symbol *expected = NULL;
        size_t count = 0;
        status = glr_parser_expected(parser, &expected, &count);
        for (glr_token wrong = {2, {i, i + 1}}; wrong.symbol < glr_symbol_count(tables);
             wrong.symbol++) {
            bool is_wrong = glr_symbol_is_token(tables, wrong.symbol);
            for (size_t j = 0; j < count; j++) {
                is_wrong &= expected[j] != wrong.symbol;
            }
            if (is_wrong && glr_parser_push(parser, &wrong, NULL) != GLR_REJECTED) {
                cr_assert_fail("an unexpected token was taken");
            }
        }
        status = status == GLR_OK ? push(parser, tables, formatted("\"%c\"", input[i]), i) : status;
    }
    glr_forest *forest = NULL;
    if (status == GLR_OK) {
        (void)glr_parser_finish(parser, &forest, NULL);
    }
    uint64_t count = count_trees(forest, GLR_FOLD_COLLAPSED);
    glr_forest_free(forest);
    return count;
}

Test(push, refused_tokens_leave_no_trace) {
    Random random = {21};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 600; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = toy_text(&grammar, "");
        glr_tables *tables =
            build_tables(text, round % 2 ? GLR_METHOD_LR0 : GLR_METHOD_LALR, GLR_NO_LEXER);
        glr_parser *parser = build_parser(tables, 0);
        for (uint32_t i = 0; i < 4; i++) {
            ToyInput input = toy_input(&grammar, &random);
            Chart chart;
            chart_fill(&chart, &grammar, input.text);
            if (count_by_pushing(parser, tables, input.text) != chart_count(&chart)) {
                cr_assert_fail("%s'%s'", text, input.text);
            }
            accepted += chart_count(&chart) > 0;
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect_gt(accepted, 1000);
}

Test(push, finishing_too_early_lets_the_parse_go_on) {
    const glr_tables *tables = test_tables("%token N\n%%\ne : e \"+\" N | N ;");
    glr_parser *parser = test_parser(tables);
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_forest *forest = NULL;
    cr_assert_eq(push(parser, tables, "N", 0), GLR_BAD_ARGUMENT);
    cr_assert_eq(glr_parser_start(parser, GLR_GOAL_FOREST, NULL, diagnostics), GLR_OK);
    cr_assert_eq(push(parser, tables, "N", 0), GLR_OK);
    cr_assert_eq(push(parser, tables, "+", 1), GLR_OK);
    cr_assert_eq(push(parser, tables, "e", 2), GLR_BAD_ARGUMENT);
    cr_assert_eq(glr_parser_finish(parser, &forest, NULL), GLR_REJECTED);
    cr_expect_str_eq(messages_of(diagnostics),
                     "error: syntax error, unexpected end of input; expected N\n");
    cr_assert(glr_parser_is_active(parser));
    cr_assert_eq(push(parser, tables, "N", 2), GLR_OK);
    cr_assert_eq(glr_parser_finish(parser, &forest, NULL), GLR_OK);
    cr_expect_not(glr_parser_is_active(parser));
    cr_expect_str_eq(sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 2)), "(e (e N) \"+\" N)");
    glr_forest_free(forest);
}
