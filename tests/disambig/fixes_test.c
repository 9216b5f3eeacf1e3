/* Every fix does what it says, on random grammars. Each is pasted into the grammar's text, as a
 * user would, and so owes nothing to the way that it was tried. */
#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>
#include <stdio.h>
#include <string.h>

enum {
    INPUTS = 3,
    KINDS = GLR_AMBIGUITY_OVERLOAD + 1
};

typedef struct Case {
    const char *grammar;
    const char *input;
    const glr_forest *forest;
    uint32_t findings[KINDS];
    uint32_t fixes[KINDS];
} Case;

/* A grammar with a fix pasted in, and its forest for one input. */
typedef struct Fixed {
    glr_tables *tables;
    glr_forest *forest;
} Fixed;

static Fixed parse_fixed(const char *declarations, const char *grammar, const char *input) {
    Fixed fixed = {build_tables(formatted("%s\n%s", declarations, grammar), GLR_METHOD_LR1, 0),
                   NULL};
    glr_parser *parser = build_parser(fixed.tables, 0);
    fixed.forest = parse_forest(parser, input);
    glr_parser_free(parser);
    return fixed;
}

static void fixed_free(Fixed fixed) {
    glr_forest_free(fixed.forest);
    glr_tables_free(fixed.tables);
}

/* The rule of an alternative, and the length of its first child. */
static const char *outline_of(const glr_forest *forest, glr_node node, size_t alternative) {
    glr_nodes children = {0};
    cr_assert_eq(glr_node_children(forest, node, alternative, &children), GLR_OK);
    glr_span first = children.count ? glr_node_span(forest, children.items[0]) : (glr_span){0, 0};
    glr_nodes_free(forest, &children);
    return formatted("%u %zu", glr_node_rule(forest, node, alternative), first.end - first.start);
}

/* By itself, the text of the place must now have that reading and no other. */
static void check_selection(const Case *test, const glr_finding *finding,
                            const glr_reading *reading) {
    glr_node node = finding->nodes[0];
    glr_span span = finding->spans[0];
    const char *symbol =
        glr_symbol_name(glr_forest_tables(test->forest), glr_node_symbol(test->forest, node));
    const char *text = formatted("%.*s", (int)(span.end - span.start), test->input + span.start);
    Fixed fixed =
        parse_fixed(formatted("%s %%start %s", reading->fix, symbol), test->grammar, text);
    const char *story = formatted("%s'%s': %s for %s %s", test->grammar, test->input, reading->fix,
                                  reading->text, reading->gloss);
    cr_assert_not_null(fixed.forest, "%s", story);
    glr_node root = glr_forest_root(fixed.forest);
    cr_assert_eq(glr_node_alternative_count(fixed.forest, root), 1, "%s", story);
    cr_assert_str_eq(outline_of(fixed.forest, root, 0),
                     outline_of(test->forest, node, reading->alternative), "%s", story);
    fixed_free(fixed);
}

static void check_fix(const Case *test, const glr_finding *finding, const glr_reading *reading) {
    Fixed fixed = parse_fixed(reading->fix, test->grammar, test->input);
    uint64_t count = count_trees(fixed.forest, 0);
    cr_assert(count > 0 && count < count_trees(test->forest, 0), "%s'%s': %s", test->grammar,
              test->input, reading->fix);
    fixed_free(fixed);
    /* Token precedence looks at the token that follows, which a text by itself lacks. */
    bool looks_ahead = strstr(reading->fix, "\"") != NULL;
    if (finding->kind != GLR_AMBIGUITY_CYCLE && !finding->has_more_readings && !looks_ahead) {
        check_selection(test, finding, reading);
    }
}

static void check_finding(Case *test, const glr_finding *finding) {
    test->findings[finding->kind]++;
    cr_assert(finding->place_count > 0 && finding->reading_count > 1 && finding->fixes_were_sought);
    for (size_t i = 0; i < finding->reading_count; i++) {
        const glr_reading *reading = finding->readings[i];
        for (size_t j = 0; j < i; j++) {
            cr_assert(strcmp(reading->text, finding->readings[j]->text) != 0 ||
                          strcmp(reading->gloss, finding->readings[j]->gloss) != 0,
                      "%s'%s'", test->grammar, test->input);
        }
        if (reading->fix) {
            test->fixes[finding->kind]++;
            check_fix(test, finding, reading);
        }
    }
}

static void check_grammar(Case *test, const ToyGrammar *toy, Random *random) {
    glr_source source = source_of(test->grammar = toy_text(toy, ""));
    glr_grammar *grammar = NULL;
    cr_assert_eq(glr_grammar_read(&source, NULL, NULL, &grammar), GLR_OK);
    for (uint32_t i = 0; i < INPUTS; i++) {
        ToyInput input = toy_input(toy, random);
        Fixed plain = parse_fixed("", test->grammar, test->input = input.text);
        glr_explanation *explanation = NULL;
        if ((test->forest = plain.forest)) {
            cr_assert_eq(glr_explain(plain.forest, grammar, NULL, &explanation), GLR_OK);
            size_t count = 0;
            for (; glr_explanation_finding(explanation, count); count++) {
                check_finding(test, glr_explanation_finding(explanation, count));
            }
            cr_assert_eq(count > 0, count_trees(plain.forest, 0) > 1, "%s'%s'", test->grammar,
                         test->input);
        }
        glr_explanation_free(explanation);
        fixed_free(plain);
    }
    test->input = NULL;
    glr_grammar_free(grammar);
}

Test(fixes, do_what_they_say_for_any_grammar) {
    Random random = {63};
    Case test = {0};
    for (uint32_t round = 0; round < 300; round++) {
        ToyGrammar toy = toy_grammar(&random);
        check_grammar(&test, &toy, &random);
    }
    cr_expect_gt(test.fixes[GLR_AMBIGUITY_OTHER], 100);
    cr_expect_gt(test.fixes[GLR_AMBIGUITY_CYCLE], 50);
    cr_expect_gt(test.fixes[GLR_AMBIGUITY_LIST], 0);
}

Test(fixes, exist_for_both_readings_of_any_two_operators) {
    static const char *const shapes[] = {"AaA", "AbA", "cA", "Ab", "AA", "AaAbA"};
    Random random = {64};
    Case test = {0};
    for (uint32_t round = 0; round < 50; round++) {
        ToyGrammar toy = {1, 3, 3, {{'A', "x"}, {'A', ""}, {'A', ""}}};
        for (uint32_t i = 1; i < toy.rule_count; i++) {
            snprintf(toy.rules[i].right, sizeof toy.rules[i].right, "%s",
                     RANDOM_ITEM(&random, shapes));
        }
        check_grammar(&test, &toy, &random);
    }
    for (size_t kind = GLR_AMBIGUITY_ASSOCIATIVITY; kind <= GLR_AMBIGUITY_PRIORITY; kind++) {
        cr_expect_gt(test.findings[kind], 10);
        cr_expect_eq(test.fixes[kind], 2 * test.findings[kind]);
    }
}
