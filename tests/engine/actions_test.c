/* Actions on random grammars. Each value is a count of trees in memory of its own, so that the
 * sanitizer, and a tally, see any that is lost or released twice. */
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

typedef struct Run {
    const glr_tables *tables;
    Text log; /* in the style GLR_TREE_POSTFIX, each item after a space */
    int64_t live;
    uint32_t calls_left; /* the call that takes this to 0 fails */
} Run;

static uint64_t *new_value(Run *run, uint64_t count) {
    uint64_t *value = malloc(sizeof *value);
    if (!value) {
        abort();
    }
    *value = count;
    run->live++;
    return value;
}

static uint64_t take_value(Run *run, uint64_t *value) {
    uint64_t count = *value;
    free(value);
    run->live--;
    return count;
}

static glr_status give(Run *run, void *result, uint64_t count) {
    if (--run->calls_left == 0) {
        return GLR_ABORTED;
    }
    *(uint64_t **)result = new_value(run, count);
    return GLR_OK;
}

static glr_status on_token(const glr_call *call) {
    Run *run = call->context;
    text_format(&run->log, " %s", glr_symbol_name(run->tables, call->symbol));
    return give(run, call->result, 1);
}

static glr_status on_rule(const glr_call *call) {
    Run *run = call->context;
    uint64_t product = 1;
    for (size_t i = 0; i < call->count; i++) {
        product = saturating_product(product, take_value(run, ((uint64_t **)call->values)[i]));
    }
    text_format(&run->log, " %zu", glr_rule_number(run->tables, call->rule));
    return give(run, call->result, product);
}

static glr_status on_merge(const glr_call *call) {
    uint64_t **readings = call->values;
    uint64_t first = take_value(call->context, readings[0]);
    return give(call->context, call->result,
                saturating_sum(first, take_value(call->context, readings[1])));
}

static void destroy(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    take_value(context, *(uint64_t **)value);
}

static glr_status share(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    return give(context, value, **(uint64_t **)value);
}

static glr_status keep_symbol(void *context, const char *text, glr_token *token) {
    (void)context;
    (void)text;
    (void)token;
    return GLR_OK;
}

typedef enum Feeding {
    FEED_TEXT,
    FEED_STEERED,
    FEED_PUSHED,
    FEED_PUSHED_WITH_VALUES,
    FEEDINGS
} Feeding;

static glr_parser *counting_parser(Run *run, Feeding feeding, bool merges) {
    glr_parser *parser = build_parser(run->tables, 0);
    glr_actions actions = {
        sizeof actions, run,  sizeof(uint64_t *), feeding == FEED_STEERED ? keep_symbol : NULL,
        destroy,        share};
    (void)glr_parser_set_actions(parser, &actions);
    for (glr_rule rule = 1; rule < glr_rule_count(run->tables); rule++) {
        (void)glr_parser_on_rule(parser, rule, on_rule);
        (void)glr_parser_on_merge(parser, rule, merges ? on_merge : NULL);
    }
    for (glr_symbol symbol = 0; symbol < glr_symbol_count(run->tables); symbol++) {
        (void)glr_parser_on_token(parser, symbol, on_token);
    }
    return parser;
}

static glr_status push_all(Run *run, glr_parser *parser, const char *input, bool with_values,
                           uint64_t **result) {
    glr_status status = glr_parser_start(parser, GLR_GOAL_VALUE, NULL, NULL);
    for (size_t i = 0; input[i] && status == GLR_OK; i++) {
        /* Spans are optional, so nothing may rest on them. */
        glr_span span = strlen(input) % 2 ? (glr_span){i, i + 1} : (glr_span){0, 0};
        glr_token token = {glr_symbol_find(run->tables, formatted("\"%c\"", input[i])), span};
        if (token.symbol == GLR_NO_SYMBOL) {
            return GLR_REJECTED;
        }
        uint64_t *value = with_values ? new_value(run, 1) : NULL;
        status = glr_parser_push(parser, &token, value ? &value : NULL);
        if (value && status == GLR_REJECTED && glr_parser_is_active(parser)) {
            take_value(run, value);
        }
    }
    return status == GLR_OK ? glr_parser_finish(parser, NULL, result) : status;
}

/* The count that the actions work out, or 0 if the parse fails. Nothing may be left alive. */
static uint64_t evaluate(Run *run, Feeding feeding, bool merges, const char *input) {
    glr_parser *parser = counting_parser(run, feeding, merges);
    glr_source source = source_of(input);
    uint64_t *value = NULL;
    run->log = (Text){.heap = test_heap()};
    glr_status status =
        feeding < FEED_PUSHED
            ? glr_evaluate(parser, &source, NULL, &value)
            : push_all(run, parser, input, feeding == FEED_PUSHED_WITH_VALUES, &value);
    uint64_t count = status == GLR_OK && value ? take_value(run, value) : 0;
    glr_parser_free(parser);
    if (run->live != 0) {
        cr_assert_fail("'%s' fed %d leaves %d values", input, feeding, (int)run->live);
    }
    return count;
}

Test(actions, each_runs_once_in_source_order_for_the_only_tree) {
    Random random = {41};
    uint32_t unique = 0;
    for (uint32_t round = 0; round < 2500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        glr_tables *tables = build_tables(toy_text(&grammar, ""), GLR_METHOD_LALR, 0);
        for (Feeding feeding = 0; feeding < FEED_PUSHED_WITH_VALUES; feeding++) {
            ToyInput input = toy_input(&grammar, &random);
            Chart chart;
            chart_fill(&chart, &grammar, input.text);
            Run run = {.tables = tables, .calls_left = UINT32_MAX};
            bool is_unique = chart_count(&chart) == 1;
            bool is_right = evaluate(&run, feeding, false, input.text) == is_unique;
            StringList trees;
            if (is_right && is_unique && chart_trees(&chart, 2, &trees)) {
                is_right = strcmp(text_string(&run.log) + 1, trees.items[0]) == 0;
                unique++;
            }
            if (!is_right) {
                cr_assert_fail("%s'%s' fed %d ran%s", toy_text(&grammar, ""), input.text, feeding,
                               text_string(&run.log));
            }
        }
        glr_tables_free(tables);
    }
    cr_expect_gt(unique, 2000);
}

Test(actions, merges_see_every_tree_and_an_abort_anywhere_loses_no_value) {
    Random random = {42};
    uint32_t merged = 0;
    for (uint32_t round = 0; round < 2500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        ToyInput input = toy_input(&grammar, &random);
        input.text[8] = '\0';
        Chart chart;
        chart_fill(&chart, &grammar, input.text);
        if (chart_count(&chart) > 5000 && chart_count(&chart) != COUNTLESS) {
            continue;
        }
        glr_tables *tables = build_tables(toy_text(&grammar, ""), GLR_METHOD_LALR, 0);
        Feeding feeding = (Feeding)(round % FEEDINGS);
        Run run = {.tables = tables, .calls_left = UINT32_MAX};
        uint64_t wanted = chart_count(&chart);
        uint64_t found = evaluate(&run, feeding, true, input.text);
        /* A cycle is an error, and the oracle cannot tell one from a count that overflows. */
        bool is_right = found == wanted || (found == 0 && wanted == COUNTLESS);
        uint32_t calls = UINT32_MAX - run.calls_left;
        for (uint32_t i = 0; i < 3 && calls > 0; i++) {
            run.calls_left = 1 + random_below(&random, calls);
            is_right &= evaluate(&run, feeding, true, input.text) == 0;
        }
        if (!is_right) {
            cr_assert_fail("%s'%s' fed %d", toy_text(&grammar, ""), input.text, feeding);
        }
        merged += found > 1;
        glr_tables_free(tables);
    }
    cr_expect_gt(merged, 200);
}
