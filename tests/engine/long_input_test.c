/* Inputs that are deep or long, and so cross batches, budgets and the growth of every array. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

static const char *const sums = "%%\ne : e \"+\" e | \"(\" e \")\" | \"n\" ;";

static const char *nested(const char *open, const char *middle, const char *close, size_t depth) {
    return formatted("%s%s%s", repeated(open, depth), middle, repeated(close, depth));
}

Test(long_input, a_million_brackets_over_an_ambiguity_count_print_and_draw) {
    scratch_file("g.glr", sums);
    scratch_file("in", nested("(", "n+n+n", ")", 1000000));
    expect_output("glrparse --count g.glr in", "2\n");
    expect_output("glrparse --trees 1 g.glr in | wc -c", "12000040\n");
    expect_output("glrparse --forest - g.glr in | head -c 7", "digraph");
}

static uint64_t count_of(glr_parser *parser, const char *input) {
    glr_forest *forest = parse_forest(parser, input);
    uint64_t count = count_trees(forest, GLR_FOLD_COLLAPSED);
    glr_forest_free(forest);
    return count;
}

Test(long_input, the_loop_resumes_above_an_open_ambiguity) {
    glr_parser *parser = test_parser(test_tables(sums));
    cr_expect_eq(count_of(parser, formatted("n+n+%s", nested("(", "n+n+n", ")", 100000))), 4);
    cr_expect_gt(parser_counter(parser, "tokens in the fast loop"), 199990);
    cr_expect_eq(count_of(parser, nested("n+n+(", "n", ")", 40)), UINT64_C(1) << 40);
}

Test(long_input, a_right_recursive_list_unwinds_on_one_token) {
    glr_parser *parser = test_parser(test_tables("%%\ns : \"a\" s | %empty ;"));
    cr_expect_eq(count_of(parser, repeated("a", 200000)), 1);
    cr_expect_eq(parser_counter(parser, "tokens in the fast loop"), 200000);
}

Test(long_input, a_split_may_last_for_the_whole_input) {
    glr_parser *parser = test_parser(test_tables(
        "%%\ns : a \"!\" | b \"?\" ;\na : a x | x ;\nb : b y | y ;\nx : \"w\" ;\ny : \"w\" ;"));
    glr_forest *forest = parse_forest(parser, formatted("%s?", repeated("w", 50000)));
    cr_expect_eq(count_trees(forest, 0), 1);
    cr_expect_eq(parser_counter(parser, "nodes swept"), 2 * 50000 - 2);
    cr_expect_eq(forest_counter(forest, "stored nodes"), 3 * 50000 + 3);
    glr_forest_free(forest);
}

/* Statements with one reading or two, and splits that are settled after 1 to 40 tokens. */
Test(long_input, splits_come_out_the_same_wherever_a_batch_ends) {
    const glr_tables *tables =
        test_tables("%%\nall : one* ;\n"
                    "one : x \"w\"* \"!\" | y \"w\"* \"?\" | x \";\" | y \";\" ;\n"
                    "x : \"k\" ;\ny : \"k\" ;");
    Random random = {5};
    Text text = {.heap = test_heap()};
    Text postfix = {.heap = test_heap()};
    for (uint32_t i = 0; i < 3000; i++) {
        size_t words = random_below(&random, 40);
        bool is_x = random_one_in(&random, 2);
        text_format(&text, "k%s%c", repeated(" w", words), is_x ? '!' : '?');
        text_format(&postfix, "\"k\" %d%s \"%c\" %d ", is_x ? 6 : 7, repeated(" \"w\"", words),
                    is_x ? '!' : '?', is_x ? 2 : 3);
    }
    text_add(&postfix, "1");
    glr_parser *parser = test_parser(tables);
    glr_forest *forest = parse_forest(parser, text_string(&text));
    cr_expect(
        strcmp(sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, 2)), text_string(&postfix)) == 0);
    cr_expect_gt(parser_counter(parser, "splits settled by looking ahead"), 500);
    cr_expect_gt(parser_counter(parser, "nodes swept"), 500);
    glr_forest_free(forest);
    cr_expect_eq(count_of(parser, formatted("k;%sk;k;", text_string(&text))), 8);
}

Test(long_input, states_past_the_bound_on_rows_go_through_the_stack_graph) {
    Text grammar = {.heap = test_heap()};
    Text input = {.heap = test_heap()};
    text_add(&grammar, "%%\ns : w+ ;\nw : \"w\"");
    for (uint32_t i = 0; i < 3500; i++) {
        text_format(&grammar, " | \"w%u\"", i);
        text_format(&input, "w%u ", i);
    }
    glr_parser *parser = test_parser(test_tables(formatted("%s ;", text_string(&grammar))));
    glr_forest *forest = parse_forest(parser, text_string(&input));
    cr_expect_eq(occurrences(sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 2)), "(w "), 3500);
    cr_expect_gt(parser_counter(parser, "tokens in the fast loop"), 500);
    cr_expect_lt(parser_counter(parser, "tokens in the fast loop"), 3000);
    glr_forest_free(forest);
}

Test(long_input, empty_rules_that_precedence_makes_endless_are_a_syntax_error) {
    glr_parser *parser =
        test_parser(test_tables("%left \"k\"\n%left HIGH\n%%\n"
                                "s : pad s \"!\" | \"k\" ;\npad : %empty %prec HIGH ;"));
    cr_expect_not(accepts(parser, "k!"));
}

Test(long_input, the_end_of_input_comes_as_often_as_rules_ask_for_it) {
    glr_parser *parser = test_parser(
        test_tables("%token END 0\n%%\nb : \"{\" b \"}\" | \"{\" b END | \"x\" | \"?\" loop ;\n"
                    "loop : END loop | \"!\" ;"));
    cr_expect_eq(count_of(parser, "{{{x}"), 1);
    cr_expect_eq(count_of(parser, "?"), 0);
}

Test(long_input, spans_are_right_on_both_sides_of_the_limit_of_a_short_node) {
    glr_parser *parser = test_parser(test_tables("%token WORD /a+/\n%%\ns : WORD \"!\" ;"));
    for (size_t length = 4093; length < 4099; length++) {
        glr_forest *forest = parse_forest(parser, formatted(" %s!", repeated("a", length)));
        glr_node root = glr_forest_root(forest);
        glr_cursor cursor = glr_node_cursor(forest, root, 0);
        glr_node word = root;
        cr_assert(glr_cursor_next(&cursor, &word));
        cr_expect_eq(glr_node_span(forest, root).end, length + 2);
        cr_expect_eq(glr_node_span(forest, word).start, 1);
        cr_expect_eq(glr_node_span(forest, word).end, length + 1);
        glr_forest_free(forest);
    }
}
