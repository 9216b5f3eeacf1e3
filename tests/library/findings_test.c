/* Inputs that the fuzzers found to break something, cut down to what matters. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

Test(findings, a_pattern_may_start_by_repeating_an_empty_group) {
    scratch_file("g.glr", "%token T /()+c/\n%skip none\n%%\ns : T ;");
    expect_output("glrparse g.glr -e c", "(s \"c\")\n");
}

Test(findings, a_message_repeats_no_raw_byte_of_a_bison_file) {
    scratch_file("g.y", "%token <\xA1\033n> A\n%token <n> A\n%%\ns : A ;");
    Outcome outcome = expect_message("glrgen g.y", 2, "already has the type");
    expect_lacks(outcome.err, "\xA1");
    expect_lacks(outcome.err, "\033");
}

Test(findings, the_normal_form_of_a_bison_file_with_an_empty_literal_loads) {
    scratch_file("g.y", "%%\ns : \"\" s | 'x' ;");
    expect_output("glrgen --normal-form 3 g.y >form.glr && glrparse --count form.glr -e x", "1\n");
}

static glr_status count_tokens(const glr_call *call) {
    uint64_t count = call->rule == GLR_NO_RULE;
    for (size_t i = 0; i < call->count; i++) {
        count += ((const uint64_t *)call->values)[i];
    }
    *(uint64_t *)call->result = count;
    return GLR_OK;
}

static glr_status keep_first(const glr_call *call) {
    (void)call;
    return GLR_OK;
}

/* SLR tables pile up empty rules for ever on the "(" that cannot follow an "x". */
Test(findings, values_fit_the_stack_in_a_repair_after_endless_empty_rules) {
    glr_tables *tables =
        build_tables("%%\ns : 'x' b | 'y' b '(' ;\nb : %empty | b b ')' ;", GLR_METHOD_SLR, 0);
    glr_parser *parser = build_parser(tables, GLR_RECOVER);
    glr_actions actions = {.size = sizeof actions, .value_size = sizeof(uint64_t)};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    for (uint32_t id = 1; id < glr_symbol_count(tables); id++) {
        (void)glr_parser_on_rule(parser, id, count_tokens);
        (void)glr_parser_on_merge(parser, id, keep_first);
        (void)glr_parser_on_token(parser, id, count_tokens);
    }
    glr_source source = source_of("x ( ) ) )");
    uint64_t tokens = 0;
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_status status = glr_evaluate(parser, &source, diagnostics, &tokens);
    cr_expect_eq(status, GLR_REPAIRED, "%s", messages_of(diagnostics));
    cr_expect_eq(tokens, parser_counter(parser, "tokens"));
    glr_parser_free(parser);
    glr_tables_free(tables);
}
