/* When actions run, and what they are given. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

typedef struct Recorder {
    const glr_tables *tables;
    Text log;
} Recorder;

/* A value is the first letter of its text. */
static glr_status take_letter(const glr_call *call) {
    *(char *)call->result = call->text[call->span.start];
    return GLR_OK;
}

static glr_status record(const glr_call *call) {
    Recorder *recorder = call->context;
    const char *label = glr_rule_label(recorder->tables, call->rule);
    text_format(&recorder->log, "%s(%.*s)%zu-%zu ", label ? label : "marker", (int)call->count,
                (const char *)call->values, call->span.start, call->span.end);
    *(char *)call->result = '*';
    return GLR_OK;
}

static glr_status record_token(void *context, const char *text, glr_token *token) {
    text_format(&((Recorder *)context)->log, "%c ", text[token->span.start]);
    return GLR_OK;
}

/* Labelled rules and markers are recorded. */
static glr_parser *recording_parser(Recorder *recorder, const char *grammar, bool sees_tokens) {
    *recorder = (Recorder){test_tables(grammar), {.heap = test_heap()}};
    const glr_tables *tables = recorder->tables;
    glr_parser *parser = test_parser(tables);
    glr_actions actions = {sizeof actions, recorder, 1, sees_tokens ? record_token : NULL,
                           NULL,           NULL};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    for (glr_rule rule = 1; rule < glr_rule_count(tables); rule++) {
        if (glr_rule_label(tables, rule) || glr_rule_number(tables, rule) == 0) {
            cr_assert_eq(glr_parser_on_rule(parser, rule, record), GLR_OK);
            cr_assert_eq(glr_parser_on_merge(parser, rule, sees_tokens ? NULL : record), GLR_OK);
        }
    }
    for (glr_symbol symbol = 1; symbol < glr_symbol_count(tables); symbol++) {
        (void)glr_parser_on_token(parser, symbol, take_letter);
    }
    return parser;
}

static const char *log_of(const char *grammar, bool sees_tokens, const char *input) {
    Recorder recorder;
    glr_parser *parser = recording_parser(&recorder, grammar, sees_tokens);
    glr_source source = source_of(input);
    glr_diagnostics *diagnostics = test_diagnostics();
    (void)glr_evaluate(parser, &source, diagnostics, NULL);
    return formatted("%s%s", text_string(&recorder.log), messages_of(diagnostics));
}

Test(action_timing, an_action_that_needs_no_lookahead_runs_before_the_next_token_is_seen) {
    cr_expect_str_eq(
        log_of("%%\ns : s d | d ;\nd : \"a\" { } \"b\" \";\" -> D ;", true, "a b; a b;"),
        "a marker(a)1-1 b ; D(a*b;)0-4 a marker(a)6-6 b ; D(a*b;)5-9 ");
}

Test(action_timing, nonassoc_still_waits_for_its_lookahead) {
    expect_contains(log_of("%nonassoc \"<\"\n%%\ne : e \"<\" e -> less | \"n\" ;", true, "n<n<n"),
                    "n < n < text:1:4: error:");
}

Test(action_timing, actions_wait_while_the_stack_is_split) {
    const char *grammar = "%%\ns : x \"w\" \"!\" \".\" | y \"w\" \"?\" \".\" ;\n"
                          "x : \"k\" -> X ;\ny : \"k\" -> Y ;";
    cr_expect_str_eq(log_of(grammar, true, "k w ? ."), "k w ? Y(k)0-1 . ");
}

Test(action_timing, skipped_chains_pass_values_on_and_empty_rules_do_not_widen_spans) {
    const char *grammar = "%%\ns : o e o -> S ;\no : %empty -> O ;\ne : t ;\nt : f ;\nf : \"n\" ;";
    cr_expect_str_eq(log_of(grammar, false, "  n  "), "O()0-0 O()3-3 S(*n*)2-3 ");
}

Test(action_timing, an_ambiguity_with_no_merge_is_an_error_at_its_place) {
    expect_contains(
        log_of("%%\ns : \"(\" e \")\" ;\ne : e \"+\" e -> add | \"n\" ;", true, "( n+n+n )"),
        "text:1:3: error: this e is ambiguous");
}

Test(action_timing, a_marker_that_readings_share_runs_once) {
    const char *grammar = "%%\ns : \"k\" { } a a -> S ;\na : \"w\" | \"w\" \"w\" ;";
    cr_expect_str_eq(log_of(grammar, false, "kwww"),
                     "marker(k)1-1 S(k*ww)0-4 S(k*ww)0-4 S(**)0-4 ");
}

Test(action_timing, dprec_chooses_before_any_action_runs) {
    const char *grammar = "%%\ns : x %dprec 1 | y %dprec 2 ;\nx : \"k\" -> X ;\ny : \"k\" -> Y ;";
    cr_expect_str_eq(log_of(grammar, false, "k"), "Y(k)0-1 ");
}

typedef struct Meter {
    size_t held;
    size_t peak;
} Meter;

static void *metered(void *context, void *block, size_t old_size, size_t new_size) {
    Meter *meter = context;
    meter->held += new_size - old_size;
    meter->peak = meter->held > meter->peak ? meter->held : meter->peak;
    if (new_size == 0) {
        free(block);
        return NULL;
    }
    return realloc(block, new_size);
}

static size_t peak_for(const glr_tables *tables, size_t statements, bool evaluates) {
    Meter meter = {0};
    glr_allocator allocator = {metered, &meter};
    glr_parser_options options = {.size = sizeof options, .allocator = &allocator};
    glr_actions actions = {.size = sizeof actions, .value_size = sizeof(double)};
    glr_source source = source_of(repeated("n + n + (n + n + n); n;\n", statements));
    glr_parser *parser = NULL;
    cr_assert_eq(glr_parser_new(tables, &options, &parser), GLR_OK);
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    cr_assert_eq(glr_parser_on_merge(parser, glr_rule_find(tables, "add"), take_letter), GLR_OK);
    cr_assert_eq(evaluates ? glr_evaluate(parser, &source, NULL, NULL)
                           : glr_parse(parser, &source, NULL, NULL),
                 GLR_OK);
    glr_parser_free(parser);
    return meter.peak;
}

Test(action_timing, memory_does_not_grow_with_the_input) {
    const glr_tables *tables =
        test_tables("%%\ns : (e \";\")* ;\ne : e \"+\" e -> add | \"(\" e \")\" | \"n\" ;");
    for (int evaluates = 0; evaluates <= 1; evaluates++) {
        size_t small = peak_for(tables, 2000, evaluates);
        cr_expect_leq(peak_for(tables, 12000, evaluates), small + small / 20);
    }
}

static glr_status parse_again(const glr_call *call) {
    glr_source source = source_of("n");
    return glr_parse(call->context, &source, NULL, NULL);
}

Test(action_timing, an_action_cannot_use_its_own_parser) {
    glr_parser *parser = test_parser(test_tables("%%\ns : \"n\" ;"));
    glr_actions actions = {.size = sizeof actions, .context = parser};
    glr_source source = source_of("n");
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    cr_assert_eq(glr_parser_on_rule(parser, 1, parse_again), GLR_OK);
    cr_expect_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_BAD_ARGUMENT);
    cr_expect(accepts(parser, "n"));
}
