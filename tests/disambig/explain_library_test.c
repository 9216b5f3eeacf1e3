/* Explanations through the public interface. */
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>
#include <stdlib.h>
#include <string.h>

static const char sums[] = "%%\ne : e \"+\" e -> add\n  | \"n\" ;";

typedef struct Setup {
    glr_grammar *grammar;
    glr_tables *tables;
    glr_parser *parser;
    glr_forest *forest;
    glr_explanation *explanation;
} Setup;

static Setup set_up(const glr_allocator *allocator) {
    Setup setup = {0};
    glr_source source = {"sums.glr", sums, strlen(sums)};
    cr_assert_eq(glr_grammar_read(&source, allocator, NULL, &setup.grammar), GLR_OK);
    cr_assert_eq(glr_tables_build(setup.grammar, NULL, NULL, &setup.tables), GLR_OK);
    cr_assert_eq(glr_parser_new(setup.tables, NULL, &setup.parser), GLR_OK);
    return setup;
}

static void tear_down(Setup setup) {
    glr_explanation_free(setup.explanation);
    glr_forest_free(setup.forest);
    glr_parser_free(setup.parser);
    glr_tables_free(setup.tables);
    glr_grammar_free(setup.grammar);
}

Test(explanations, are_data) {
    Setup setup = set_up(NULL);
    setup.forest = parse_forest(setup.parser, "n + n + n + n");
    cr_assert_eq(glr_explain(setup.forest, setup.grammar, NULL, &setup.explanation), GLR_OK);
    const glr_finding *finding = glr_explanation_finding(setup.explanation, 0);
    cr_expect_null(glr_explanation_finding(setup.explanation, 1));
    cr_expect_str_eq(glr_ambiguity_kind_name(finding->kind), "associativity");
    cr_assert(finding->place_count == 2 && finding->reading_count == 2 && finding->rule_count == 1);
    cr_expect(finding->spans[1].start == 4 && finding->spans[1].end == 13);
    cr_expect_eq(glr_node_alternative_count(setup.forest, finding->nodes[1]), 2);
    cr_expect(strcmp(finding->rules[0]->file, "sums.glr") == 0 && finding->rules[0]->line == 2);
    const glr_reading *reading = finding->readings[1];
    cr_expect_str_eq(reading->fix, "%priority right(add)");
    cr_expect(reading->alternative == 1 && reading->places_fixed == 2 && !reading->fix_may_reject);
    tear_down(setup);
}

Test(explanations, keep_to_their_limits) {
    Setup setup = set_up(NULL);
    setup.forest = parse_forest(setup.parser, "n+n+n+n+n+n");
    glr_explain_options options = {sizeof options, GLR_NO_FIXES, .max_places = 2};
    cr_assert_eq(glr_explain(setup.forest, setup.grammar, &options, &setup.explanation), GLR_OK);
    const glr_finding *finding = glr_explanation_finding(setup.explanation, 0);
    cr_expect(finding->place_count == 2 && !finding->fixes_were_sought &&
              !finding->readings[0]->fix);
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_assert_eq(glr_explanation_report(setup.explanation, GLR_WARNING, diagnostics), GLR_OK);
    cr_expect(strstr(messages_of(diagnostics), "(at least 2 places)"));
    options.max_seconds = -1;
    cr_expect_eq(glr_explain(setup.forest, setup.grammar, &options, &setup.explanation),
                 GLR_BAD_ARGUMENT);
    tear_down(setup);
}

static glr_status push_sum(void *context, glr_parser *parser, glr_forest **forest) {
    glr_status status = glr_parser_start(parser, GLR_GOAL_FOREST, NULL, NULL);
    for (size_t i = 0; status == GLR_OK && i < 5; i++) {
        glr_token token = {glr_symbol_find(context, i % 2 ? "+" : "n"), {i, i + 1}};
        status = glr_parser_push(parser, &token, NULL);
    }
    return status == GLR_OK ? glr_parser_finish(parser, forest, NULL) : status;
}

Test(explanations, serve_pushed_tokens_with_no_text) {
    Setup setup = set_up(NULL);
    cr_assert_eq(push_sum(setup.tables, setup.parser, &setup.forest), GLR_OK);
    glr_explain_options options = {sizeof options, .parse = push_sum,
                                   .parse_context = setup.tables};
    cr_assert_eq(glr_explain(setup.forest, setup.grammar, &options, &setup.explanation), GLR_OK);
    Text text = {.heap = test_heap()};
    glr_writer writer = writer_to(&text);
    cr_assert_eq(glr_explanation_write(setup.explanation, 0, &writer), GLR_OK);
    cr_expect(strstr(text_string(&text), "[e \"+\" e] \"+\" e\nfix: %priority left(add)\n"), "%s",
              text_string(&text));
    tear_down(setup);
}

static void *resize_within(void *context, void *block, size_t old_size, size_t new_size) {
    size_t *allowance = context;
    if (new_size == 0) {
        free(block);
        return NULL;
    }
    if (new_size > old_size && (*allowance)-- == 0) {
        return NULL;
    }
    return realloc(block, new_size);
}

/* The sanitizer finds what a failure would leak. */
Test(explanations, fail_cleanly_wherever_memory_runs_out) {
    size_t allowance = SIZE_MAX;
    Setup setup = set_up(&(glr_allocator){resize_within, &allowance});
    setup.forest = parse_forest(setup.parser, "n+n+n");
    size_t failures = 0;
    for (glr_status status = GLR_NO_MEMORY; status != GLR_OK; failures++) {
        allowance = failures;
        status = glr_explain(setup.forest, setup.grammar, NULL, &setup.explanation);
        cr_assert(status == GLR_OK || (status == GLR_NO_MEMORY && !setup.explanation));
    }
    cr_expect_gt(failures, 100);
    cr_expect_not_null(glr_explanation_finding(setup.explanation, 0)->readings[1]->fix);
    tear_down(setup);
}
