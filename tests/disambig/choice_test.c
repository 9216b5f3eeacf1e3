/* %longest and %ordered. */
#include "tests/oracles/choices.h"
#include "tests/oracles/derivations.h"
#include "tests/support/command.h"
#include "tests/support/counting.h"
#include "tests/support/files.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    ROUNDS = 1500,
    INPUTS = 5,
    MOST_TREES = 40
};

typedef struct Sample {
    ToyGrammar grammar;
    uint32_t marked; /* 0 for %ordered */
    const char *text;
} Sample;

static int order(const Sample *sample, const char *first, const char *second) {
    return sample->marked ? order_by_length(&sample->grammar, sample->marked, first, second)
                          : order_by_choices(&sample->grammar, first, second);
}

/* Under %longest three trees may beat each other in a ring, and then any of them may stay. An empty
 * node beside an ambiguous one is not compared with the nodes inside that. */
static void check_trees(const Sample *sample, const char *input, StringList all, StringList found) {
    bool is_exact = !sample->marked || !strstr(sample->text, "%empty");
    for (uint32_t i = 0; i < all.count; i++) {
        uint32_t wins = 0;
        uint32_t losses = 0;
        bool is_found = false;
        for (uint32_t j = 0; j < all.count; j++) {
            wins += order(sample, all.items[i], all.items[j]) > 0;
            losses += order(sample, all.items[i], all.items[j]) < 0;
        }
        for (uint32_t j = 0; j < found.count; j++) {
            is_found |= strcmp(all.items[i], found.items[j]) == 0;
        }
        cr_assert(is_found || losses > 0, "%s'%s' lost %s", sample->text, input, all.items[i]);
        cr_assert(!is_exact || wins + 1 < all.count || found.count == 1, "%s'%s'", sample->text,
                  input);
    }
}

static Sample random_sample(Random *random, bool is_ordered) {
    Sample sample = {.grammar = toy_grammar(random)};
    const char *declaration = is_ordered ? "%ordered" : "%longest";
    while (!is_ordered && sample.marked == 0) {
        for (uint32_t i = 0; i < sample.grammar.rule_count; i++) {
            if (random_one_in(random, 2)) {
                sample.marked |= 1U << i;
                declaration = formatted("%s r%u", declaration, i + 1);
            }
        }
    }
    sample.text = toy_text(&sample.grammar, declaration);
    return sample;
}

static void check_against_whole_trees(bool is_ordered) {
    Random random = {15};
    uint32_t narrowed = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        Sample sample = random_sample(&random, is_ordered);
        glr_tables *tables = build_tables(sample.text, (glr_method)(round % 5), 0);
        glr_parser *parser = build_parser(tables, 0);
        for (uint32_t i = 0; i < INPUTS; i++) {
            ToyInput input = toy_input(&sample.grammar, &random);
            Chart chart;
            chart_fill(&chart, &sample.grammar, input.text);
            uint64_t count = chart_count(&chart);
            glr_forest *forest = parse_forest(parser, input.text);
            cr_assert_eq(forest != NULL, count > 0, "%s'%s'", sample.text, input.text);
            cr_assert_eq(accepts(parser, input.text), count > 0, "%s'%s'", sample.text, input.text);
            cr_assert(!is_ordered || count_trees(forest, 0) <= 1, "%s'%s'", sample.text,
                      input.text);
            StringList all = {0};
            if (count > 1 && count <= MOST_TREES && chart_trees(&chart, MOST_TREES, &all)) {
                StringList found = list_trees(forest, GLR_TREE_POSTFIX, MOST_TREES);
                check_trees(&sample, input.text, all, found);
                narrowed += found.count < all.count;
            }
            glr_forest_free(forest);
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect(narrowed > 100, "%u", narrowed);
}

Test(choice, longest_agrees_with_its_definition) {
    check_against_whole_trees(false);
}

Test(choice, ordered_agrees_with_its_definition) {
    check_against_whole_trees(true);
}

Test(choice, a_list_of_lists_is_linear) {
    static const char *const declarations[] = {"%longest batch", "%ordered"};
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        glr_parser *parser = test_parser(test_tables(
            formatted("%s %%%% file : batch* ; batch : stmt+ \"go\"? ; stmt : \"x\" \";\" ;",
                      declarations[i])));
        uint64_t work[2];
        for (size_t j = 0; j < 2; j++) {
            glr_forest *forest = parse_forest(parser, repeated("x;", 500U << j));
            cr_expect_eq(count_trees(forest, 0), 1);
            work[j] = parser_counter(parser, "nodes swept") +
                      parser_counter(parser, "alternatives filtered");
            glr_forest_free(forest);
        }
        cr_expect(work[1] > work[0] && work[1] < 3 * work[0], "%s", declarations[i]);
    }
}

Test(choice, a_loop_or_an_option_goes_on) {
    scratch_file("g.glr",
                 "%% s : (a | b)* c? \"end\" ; a : \"x\" ; b : \"x\" \"y\"? ; c : \"x\" ;");
    expect_output("echo x x y x end | glrparse g.glr --ordered --trees all",
                  "(s (a \"x\") (b \"x\" \"y\") (a \"x\") \"end\")\n");
}

static glr_status log_rule(const glr_call *call) {
    text_format(call->context, "%zu-%zu ", call->span.start, call->span.end);
    return GLR_OK;
}

Test(choice, actions_run_for_the_winner_only) {
    const glr_tables *tables = test_tables("%longest run %% s : run* ; run : \"x\"+ \";\"? ;");
    glr_parser *parser = test_parser(tables);
    Text log = {.heap = test_heap()};
    glr_actions actions = {sizeof actions, &log, .value_size = sizeof(int)};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    cr_assert_eq(glr_parser_on_rule(parser, glr_rule_find(tables, "run"), log_rule), GLR_OK);
    glr_source source = source_of("xxx;x;xx");
    cr_assert_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_OK);
    cr_expect_str_eq(text_string(&log), "0-4 4-6 6-8 ");
}
