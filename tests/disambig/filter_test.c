/* %prefer, %avoid, %dprec and the caller's own filter. */
#include "tests/oracles/derivations.h"
#include "tests/oracles/settled.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>
#include <string.h>

enum {
    INPUTS = 5,
    MOST_TREES = 40
};

static ToyRanks random_ranks(const ToyGrammar *grammar, Random *random, bool only_avoids) {
    ToyRanks ranks = {0};
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        ranks.preference[i] = random_one_in(random, 3) ? -1 : 0;
        if (!only_avoids) {
            ranks.preference[i] = random_one_in(random, 2) ? 0 : (int)random_below(random, 3) - 1;
            ranks.dprec[i] = random_below(random, 4);
        }
    }
    return ranks;
}

static const char *ranked_text(const ToyGrammar *grammar, const ToyRanks *ranks) {
    Text text = {.heap = test_heap()};
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        if (ranks->preference[i] != 0) {
            text_format(&text, "%%%s r%u\n", ranks->preference[i] > 0 ? "prefer" : "avoid", i + 1);
        }
    }
    const char *rest = toy_text(grammar, "");
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        size_t length = (size_t)(strstr(rest, "->") - rest) + 2;
        text_add_bytes(&text, rest, length - 2);
        text_add(&text, ranks->dprec[i] ? formatted("%%dprec %u ->", ranks->dprec[i]) : "->");
        rest += length;
    }
    text_add(&text, rest);
    return text_string(&text);
}

static glr_status drop_avoided(void *context, const glr_forest *forest, glr_node node, size_t count,
                               bool *keep) {
    const ToyRanks *ranks = context;
    cr_assert(count > 1 && count == glr_node_alternative_count(forest, node));
    cr_assert(glr_node_has_ambiguity(forest, node));
    for (size_t i = 0; i < count; i++) {
        size_t number = glr_rule_number(glr_forest_tables(forest), glr_node_rule(forest, node, i));
        keep[i] = ranks->preference[number - 1] == 0;
    }
    return GLR_OK;
}

typedef struct Tally {
    uint32_t narrowed;
    uint32_t cyclic;
} Tally;

static void check_input(glr_parser *parser, const ToyGrammar *grammar, const ToyRanks *ranks,
                        const char *input, Tally *tally) {
    Chart chart;
    chart_fill(&chart, grammar, input);
    uint64_t count = chart_count(&chart);
    glr_forest *forest = parse_forest(parser, input);
    StringList found = list_trees(forest, GLR_TREE_POSTFIX, count <= MOST_TREES ? MOST_TREES : 1);
    glr_forest_free(forest);
    cr_assert_eq(found.count > 0, count > 0, "%s'%s'", ranked_text(grammar, ranks), input);
    tally->cyclic += count == COUNTLESS;
    StringList all = {0};
    if (count > 0 && count <= MOST_TREES && chart_trees(&chart, MOST_TREES, &all)) {
        StringList wanted = trees_after_ranking(grammar, ranks, all);
        cr_assert_str_eq(sorted_lines(found), sorted_lines(wanted), "%s'%s'",
                         ranked_text(grammar, ranks), input);
        tally->narrowed += wanted.count < all.count;
    }
}

static void check_against_whole_trees(bool by_filter) {
    Random random = {62};
    Tally tally = {0};
    for (uint32_t round = 0; round < 500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        ToyRanks ranks = random_ranks(&grammar, &random, by_filter);
        const char *text = by_filter ? toy_text(&grammar, "") : ranked_text(&grammar, &ranks);
        glr_tables *tables = build_tables(text, GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, 0);
        cr_assert_eq(glr_parser_set_filter(parser, by_filter ? drop_avoided : NULL, &ranks),
                     GLR_OK);
        for (uint32_t i = 0; i < INPUTS; i++) {
            check_input(parser, &grammar, &ranks, toy_input(&grammar, &random).text, &tally);
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect(tally.narrowed > 50 && tally.cyclic > 50, "%u %u", tally.narrowed, tally.cyclic);
}

Test(filters, declarations_agree_with_their_definition) {
    check_against_whole_trees(false);
}

Test(filters, a_callers_filter_agrees_with_avoiding) {
    check_against_whole_trees(true);
}

/* ---- Type names, as in C ---- */

static const char typedefs[] = "%token NAME /[a-z]+/ %%"
                               "program : (item \";\")* ;"
                               "item : \"type\" NAME -> define"
                               "     | NAME \"*\" NAME -> declare"
                               "     | value \"*\" value -> multiply ;"
                               "value : NAME ;";

typedef struct Scope {
    const glr_tables *tables;
    bool is_type[UINT8_MAX + 1]; /* by first letter */
    Text log;
} Scope;

static glr_status log_rule(const glr_call *call) {
    Scope *scope = call->context;
    const char *label = glr_rule_label(scope->tables, call->rule);
    if (strcmp(label, "define") == 0) {
        scope->is_type[(uint8_t)call->text[call->spans[1].start]] = true;
    }
    text_format(&scope->log, "%s ", label);
    return GLR_OK;
}

static glr_status choose_by_scope(void *context, const glr_forest *forest, glr_node node,
                                  size_t count, bool *keep) {
    Scope *scope = context;
    char first = glr_forest_source(forest)->text[glr_node_span(forest, node).start];
    for (size_t i = 0; i < count; i++) {
        bool declares = glr_node_rule(forest, node, i) == glr_rule_find(scope->tables, "declare");
        keep[i] = declares == scope->is_type[(uint8_t)first];
    }
    text_add(&scope->log, "? ");
    return first == 'z' ? GLR_REJECTED : GLR_OK;
}

Test(filters, run_between_the_actions_before_and_those_deferred) {
    Scope scope = {test_tables(typedefs), .log = {.heap = test_heap()}};
    glr_parser *parser = test_parser(scope.tables);
    glr_actions actions = {sizeof actions, &scope, .value_size = sizeof(int)};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    static const char *const labels[] = {"define", "declare", "multiply"};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        glr_rule rule = glr_rule_find(scope.tables, labels[i]);
        cr_assert_eq(glr_parser_on_rule(parser, rule, log_rule), GLR_OK);
    }
    cr_assert_eq(glr_parser_set_filter(parser, choose_by_scope, &scope), GLR_OK);
    glr_source source = source_of("t * x; type t; t * x; a * x;");
    cr_assert_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_OK);
    cr_expect_str_eq(text_string(&scope.log), "? multiply define ? declare ? multiply ");

    source = source_of("z * x;");
    cr_expect_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_REJECTED);
    cr_assert_eq(glr_parser_set_filter(parser, NULL, NULL), GLR_OK);
    glr_forest *forest = parse_forest(parser, "z * x;");
    cr_expect_eq(count_trees(forest, 0), 2);
    glr_forest_free(forest);
}

static glr_status log_tree(void *context, const glr_forest *forest, glr_node node, size_t count,
                           bool *keep) {
    glr_writer writer = writer_to(context);
    glr_trees *trees = NULL;
    cr_assert_eq(glr_trees_new(forest, node, &trees), GLR_OK);
    cr_assert_eq(glr_trees_write(trees, GLR_TREE_ONE_LINE, &writer), GLR_OK);
    glr_trees_free(trees);
    memset(keep + 1, 0, count - 1);
    return GLR_OK;
}

Test(filters, see_only_live_nodes_that_declarations_left) {
    glr_parser *parser = test_parser(
        test_tables("%prefer p#1 %% s : dead \"x\" \"?\" | live \"x\" \"!\" | p ;"
                    "dead : \"a\" | \"a\" ; live : \"a\" | \"a\" ; p : \"b\" | \"b\" ;"));
    Text log = {.heap = test_heap()};
    cr_assert_eq(glr_parser_set_filter(parser, log_tree, &log), GLR_OK);
    glr_forest_free(parse_forest(parser, "a x !"));
    glr_forest_free(parse_forest(parser, "b"));
    cr_expect_str_eq(text_string(&log), "(live \"a\")");
}

Test(filters, see_nodes_whose_actions_have_run_as_tokens) {
    glr_parser *parser =
        test_parser(test_tables("%% s : \"k\"+ head a | \"k\"+ head b ; head : \"h\" \"h\" ;"
                                "a : \"x\" ; b : \"x\" ;"));
    Text log = {.heap = test_heap()};
    glr_actions actions = {sizeof actions, .value_size = sizeof(int)};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    cr_assert_eq(glr_parser_set_filter(parser, log_tree, &log), GLR_OK);
    glr_source source = source_of("kk hh x");
    cr_assert_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_OK);
    cr_expect(strstr(text_string(&log), " head (a \"x\"))"), "%s", text_string(&log));
}
