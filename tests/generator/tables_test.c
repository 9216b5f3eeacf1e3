/* Building tables through the library: options, limits, and grammars of an unusual size. */
#include "tests/generator/automata.h"

#include <criterion/criterion.h>

#define EXPRESSIONS "%%\ne : e '+' t | t ;\nt : t '*' f | f ;\nf : '(' e ')' | 'i' ;\n"

static glr_status build(const char *text, glr_tables_options options) {
    glr_tables *tables = NULL;
    options.size = sizeof options;
    glr_status status =
        glr_tables_build(analysis_of_text(test_heap(), text)->original, &options, NULL, &tables);
    glr_tables_free(tables);
    return status;
}

static uint64_t count(const char *grammar, glr_method method, uint64_t flags, const char *input) {
    glr_tables *tables = build_tables(grammar, method, flags);
    glr_parser *parser = build_parser(tables, 0);
    glr_forest *forest = parse_forest(parser, input);
    uint64_t tree_count = count_trees(forest, 0);
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
    return tree_count;
}

Test(tables, the_limit_on_states_is_exact) {
    const glr_method canonical = GLR_METHOD_CANONICAL;
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.max_states = 12}), GLR_OK);
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.max_states = 11}), GLR_LIMIT);
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.method = canonical, .max_states = 22}),
                 GLR_OK);
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.method = canonical, .max_states = 21}),
                 GLR_LIMIT);
}

Test(tables, unknown_options_are_refused) {
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.flags = UINT64_C(1) << 40}),
                 GLR_BAD_ARGUMENT);
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.method = (glr_method)99}),
                 GLR_BAD_ARGUMENT);
    cr_expect_eq(build(EXPRESSIONS, (glr_tables_options){.start = "nothing"}), GLR_BAD_ARGUMENT);
}

static const char *chain_of(uint32_t depth) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\n");
    for (uint32_t i = 0; i < depth; i++) {
        text_format(&text, "a%u : a%u ;\n", i, i + 1);
    }
    text_format(&text, "a%u : 'x' | '(' a0 ')' ;\n", depth);
    return text_string(&text);
}

static glr_status stop(void *seen, size_t states) {
    *(size_t *)seen = states;
    return GLR_ABORTED;
}

Test(tables, progress_can_stop_the_work) {
    size_t seen = 0;
    cr_expect_eq(
        build(chain_of(5000), (glr_tables_options){.progress = stop, .progress_context = &seen}),
        GLR_ABORTED);
    cr_expect(seen > 0 && seen < 5000);
}

Test(tables, a_deep_chain_of_rules_needs_few_sets) {
    const Automaton *automaton =
        automaton_of_text(test_heap(), chain_of(30000), GLR_METHOD_CANONICAL, SETTLE_BY_PRECEDENCE);
    cr_expect_eq(automaton->states.count, 60010);
    cr_expect_lt(interner_count(&automaton->sets->sets), 20);
}

Test(tables, many_keywords_share_their_lookaheads) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\ns : k | s k ;\nk : 'k'");
    for (uint32_t i = 0; i < 20000; i++) {
        text_format(&text, " | 'k%u'", i);
    }
    glr_tables *tables = build_tables(text_string(&text), GLR_METHOD_LR1, GLR_NO_LEXER);
    cr_expect_eq(tables->states.count, 20005);
    cr_expect_lt(tables->lookahead_words.count, 1000);
    glr_tables_free(tables);
}

Test(tables, precedence_loses_no_sentence_to_merged_states) {
    const char *grammar = "%left 'm'\n%%\ns : '<' w 'm' | '[' w ']' ;\nw : 'm' | 'm' 'm' ;\n";
    cr_expect_eq(count(grammar, GLR_METHOD_LALR, 0, "[mm]"), 0);
    cr_expect_eq(count(grammar, GLR_METHOD_LR1, 0, "[mm]"), 1);
}

Test(tables, states_that_precedence_cuts_off_are_dropped) {
    const char *grammar = "%left 'a'\n%%\ns : x 'a' | 'a' 'a' 'b' 'c' ;\nx : 'a' ;\n";
    const Automaton *whole =
        automaton_of_text(test_heap(), grammar, GLR_METHOD_LALR, SETTLE_NOTHING);
    const Automaton *settled =
        automaton_of_text(test_heap(), grammar, GLR_METHOD_LALR, SETTLE_BY_PRECEDENCE);
    cr_expect_eq(whole->states.count - settled->states.count, 3);
}

Test(tables, the_end_of_input_may_stand_in_a_rule) {
    const char *grammar =
        "%token END 0\n%%\nlines : line | lines line ;\nline : 'a' ';' | 'a' END ;";
    for (glr_method method = GLR_METHOD_LR1; method <= GLR_METHOD_3NF; method++) {
        cr_expect_eq(count(grammar, method, 0, "a;a"), 1);
        cr_expect_eq(count(grammar, method, GLR_YACC, "a;a"), 1);
        cr_expect_eq(count(grammar, method, 0, "a;"), 1);
        cr_expect_eq(count(grammar, method, 0, "aa"), 0);
    }
}

/* Few nonterminals with many flat rules, the common symbols far commoner than the rest. */
static const char *treebank_grammar(void) {
    Random random = {3};
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\n");
    for (uint32_t i = 0; i < 20; i++) {
        text_format(&text, "n%u : 't%u' ;\n", i, i);
    }
    for (uint32_t i = 0; i < 400; i++) {
        text_format(&text, "n%u :", random_below(&random, 1 + random_below(&random, 20)));
        for (uint32_t length = 2 + random_below(&random, 3); length > 0; length--) {
            text_format(
                &text, random_one_in(&random, 2) ? " n%u" : " 't%u'",
                random_below(&random, 1 + random_below(&random, 1 + random_below(&random, 20))));
        }
        text_add(&text, " ;\n");
    }
    return text_string(&text);
}

Test(tables, a_massively_ambiguous_grammar_keeps_its_lalr_states) {
    const Automaton *automaton =
        automaton_of_text(test_heap(), treebank_grammar(), GLR_METHOD_LR1, SETTLE_BY_PRECEDENCE);
    cr_expect_eq(automaton->states.count, interner_count(&automaton->cores));
}

Test(tables, a_node_that_precedence_rules_out_is_not_shared_in_from_another_stack) {
    const char *grammar = "%right 'a'\n%%\ns : 'a' 'a' s 'a' s | 'a' s | ;\n";
    const char *input = repeated("a", 12);
    cr_expect_eq(count(grammar, GLR_METHOD_LR1, 0, input),
                 count(grammar, GLR_METHOD_CANONICAL, 0, input));
}

/* Bison still counts a conflict among the reductions that are left, so we keep it. */
Test(tables, nonassoc_overrides_one_other_reduction_but_not_a_conflict) {
    const char *head = "%nonassoc 'a'\n%%\ns : x 'a' | y 'a' | 'b' 'a' 'c' ;\n"
                       "x : 'b' %prec 'a' ;\ny : 'b'";
    cr_expect_eq(count(formatted("%s ;", head), GLR_METHOD_LALR, 0, "ba"), 0);
    cr_expect_eq(count(formatted("%s | 'b' ;", head), GLR_METHOD_LALR, 0, "ba"), 2);
    cr_expect_eq(count(formatted("%s | 'b' ;", head), GLR_METHOD_LALR, GLR_YACC, "ba"), 0);
}
