/* The engine against brute force, on random grammars. */
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    INPUTS = 6,
    MOST_TREES = 60
};

typedef struct Tally {
    uint32_t rejected;
    uint32_t unique;
    uint32_t ambiguous;
    uint32_t countless;
    uint64_t settled_ahead;
} Tally;

static void tally(Tally *seen, uint64_t count) {
    seen->rejected += count == 0;
    seen->unique += count == 1;
    seen->ambiguous += count > 1 && count != COUNTLESS;
    seen->countless += count == COUNTLESS;
}

static void expect_variety(Tally seen, uint32_t least) {
    cr_expect(seen.rejected > least && seen.unique > least && seen.ambiguous > least &&
                  seen.countless > least,
              "%u %u %u %u", seen.rejected, seen.unique, seen.ambiguous, seen.countless);
}

static void check_count(glr_parser *parser, const char *grammar, const char *input,
                        uint64_t wanted) {
    glr_forest *forest = parse_forest(parser, input);
    uint64_t whole = count_trees(forest, 0);
    uint64_t collapsed = count_trees(forest, GLR_FOLD_COLLAPSED);
    bool is_ambiguous = forest && glr_node_has_ambiguity(forest, glr_forest_root(forest));
    glr_forest_free(forest);
    if (whole != wanted || collapsed != wanted || is_ambiguous != (wanted > 1) ||
        accepts(parser, input) != (wanted > 0)) {
        cr_assert_fail("%s'%s' has %zu trees, not %zu or %zu", grammar, input, (size_t)wanted,
                       (size_t)whole, (size_t)collapsed);
    }
}

Test(any_grammar, counts_agree_with_chain_skipping_on_and_off) {
    static const glr_method methods[] = {GLR_METHOD_LALR, GLR_METHOD_LR1, GLR_METHOD_LR0};
    Random random = {1};
    Tally seen = {0};
    for (uint32_t round = 0; round < 3000; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = toy_text(&grammar, "");
        glr_tables *tables = build_tables(text, RANDOM_ITEM(&random, methods), 0);
        glr_parser *skipping = build_parser(tables, 0);
        glr_parser *plain = build_parser(tables, GLR_NO_CHAIN_SKIPPING);
        for (uint32_t i = 0; i < INPUTS; i++) {
            ToyInput input = toy_input(&grammar, &random);
            Chart chart;
            chart_fill(&chart, &grammar, input.text);
            check_count(skipping, text, input.text, chart_count(&chart));
            check_count(plain, text, input.text, chart_count(&chart));
            tally(&seen, chart_count(&chart));
            seen.settled_ahead += parser_counter(skipping, "splits settled by looking ahead");
        }
        glr_parser_free(skipping);
        glr_parser_free(plain);
        glr_tables_free(tables);
    }
    expect_variety(seen, 1000);
    cr_expect_gt(seen.settled_ahead, 1000);
}

static bool check_trees(glr_parser *parser, const char *grammar, const Chart *chart) {
    StringList wanted;
    if (!chart_trees(chart, MOST_TREES, &wanted)) {
        return false;
    }
    glr_forest *forest = parse_forest(parser, chart->input);
    const char *found = sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, MOST_TREES + 1));
    glr_forest_free(forest);
    if (strcmp(found, sorted_lines(wanted)) != 0) {
        cr_assert_fail("%s'%s' has\n%s\nnot\n%s", grammar, chart->input, sorted_lines(wanted),
                       found);
    }
    return true;
}

Test(any_grammar, the_trees_are_exactly_the_cycle_free_ones) {
    Random random = {2};
    Tally seen = {0};
    for (uint32_t round = 0; round < 1200; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = toy_text(&grammar, "");
        glr_tables *tables = build_tables(text, GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, round % 4 ? 0 : GLR_NO_CHAIN_SKIPPING);
        for (uint32_t i = 0; i < INPUTS / 2; i++) {
            ToyInput input = toy_input(&grammar, &random);
            Chart chart;
            chart_fill(&chart, &grammar, input.text);
            if (check_trees(parser, text, &chart)) {
                tally(&seen, chart_count(&chart));
            }
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    expect_variety(seen, 150);
}

/* Gives every nonterminal a sentence, as one without is dropped with the rules that use it. */
static void make_productive(ToyGrammar *grammar) {
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        if (i + 1 == grammar->rule_count || grammar->rules[i + 1].left != grammar->rules[i].left) {
            for (char *symbol = grammar->rules[i].right; *symbol; symbol++) {
                *symbol = (char)(toy_is_nonterminal(*symbol) ? 'a' : *symbol);
            }
        }
    }
}

Test(any_grammar, sentential_forms_count_right) {
    Random random = {3};
    Tally seen = {0};
    for (uint32_t round = 0; round < 800; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        make_productive(&grammar);
        const char *text = toy_text(&grammar, "");
        glr_tables *tables = build_tables(text, GLR_METHOD_LR1, GLR_SENTENTIAL_FORMS);
        glr_parser *parser = build_parser(tables, GLR_TOKEN_NAMES);
        for (uint32_t i = 0; i < grammar.rule_count; i++) {
            const char *form = grammar.rules[i].right;
            Text spaced = {.heap = test_heap()};
            for (const char *symbol = form; *symbol; symbol++) {
                text_format(&spaced, "%c ", *symbol);
            }
            Chart chart;
            chart_fill(&chart, &grammar, form);
            check_count(parser, text, text_string(&spaced), chart_count(&chart));
            tally(&seen, chart_count(&chart));
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    expect_variety(seen, 50);
}
