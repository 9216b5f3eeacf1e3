/* What stops a parse that would take too much. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

typedef struct Budget {
    size_t calls_left;
    size_t offset;
} Budget;

static glr_status spend(void *context, size_t offset) {
    Budget *budget = context;
    cr_assert_geq(offset, budget->offset);
    budget->offset = offset;
    return budget->calls_left-- > 0 ? GLR_OK : GLR_ABORTED;
}

/* Returns where the parse was stopped. The parser must then serve again. */
static size_t cancelled_at(const char *grammar, const char *input, uint64_t flags) {
    Budget budget = {.calls_left = 10};
    glr_parser_options options = {
        .size = sizeof options, .flags = flags, .progress = spend, .progress_context = &budget};
    glr_parser *parser = NULL;
    cr_assert_eq(glr_parser_new(test_tables(grammar), &options, &parser), GLR_OK);
    glr_source source = source_of(input);
    glr_forest *forest = NULL;
    cr_expect_eq(glr_parse(parser, &source, NULL, &forest), GLR_ABORTED);
    size_t offset = budget.offset;
    budget = (Budget){.calls_left = SIZE_MAX};
    cr_expect(accepts(parser, "aaa"));
    glr_parser_free(parser);
    return offset;
}

Test(limits, the_caller_can_cancel_any_parse_soon) {
    cr_expect_leq(cancelled_at("%%\ns : 'a'+ ;", repeated("a", 100000), 0), 2560);
    cr_expect_leq(cancelled_at("%%\ns : s s | 'a' ;", repeated("a", 100000), 0), 400);
    cr_expect_lt(cancelled_at("%%\ns : 'a'+ ;", repeated("?", 100000), GLR_RECOVER), 50000);
}

Test(limits, reporting_progress_changes_no_result) {
    static const char *const grammar = "%%\ns : (e ';')* ; e : e '+' e | 'n' ;";
    Budget budget = {.calls_left = SIZE_MAX};
    glr_parser_options options = {
        .size = sizeof options, .progress = spend, .progress_context = &budget};
    glr_parser *parser = NULL;
    cr_assert_eq(glr_parser_new(test_tables(grammar), &options, &parser), GLR_OK);
    glr_forest *forest =
        parse_forest(parser, repeated(formatted("%sn+n+n;", repeated("n+n;", 100)), 40));
    cr_expect_eq(count_trees(forest, GLR_FOLD_COLLAPSED), UINT64_C(1) << 40);
    glr_forest_free(forest);
    glr_parser_free(parser);
}

/* The length is refused before any of the text is read. */
Test(limits, an_input_of_four_gibibytes_is_refused) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = {"huge", "a", (size_t)UINT32_MAX};
    cr_expect_eq(glr_parse(test_parser(test_tables("%%\ns : 'a' ;")), &source, diagnostics, NULL),
                 GLR_LIMIT);
    expect_contains(messages_of(diagnostics), "4 GiB");
}

Test(limits, a_pattern_that_backtracks_without_end_is_status_3) {
    scratch_file("g.glr", "%token T /(?=a)(a|aa)+\\1[bc]/\n%%\ns : T* ;");
    scratch_file("in", repeated("a", 60));
    expect_message("glrparse g.glr in", 3, "in:1:1: error: a pattern");
    expect_message("glrparse --recover g.glr in", 3, "in:1:1: error: a pattern");
}

Test(limits, the_option_that_is_named_allows_more_backtracking) {
    scratch_file("g.glr", "%token T /(?=a)(a|aa)+\\1[bc]/\n%%\ns : (T | 'a')* ;");
    scratch_file("g.sig", "type T\nliteral /(?=a)(a|aa)+\\1[bc]|a+/ : T");
    scratch_file("in", repeated("a", 20));
    static const char *const languages[] = {"g.glr", "--top-down g.glr", "g.sig"};
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        const char *command = formatted("glrparse --count %s in --max-backtracking", languages[i]);
        expect_message(formatted("%s 100", command), 3, "--max-backtracking raises");
        expect_output(formatted("%s 99999999999", command), "1\n");
    }
}

Test(limits, the_brackets_of_a_rule_nest_to_any_depth_and_those_of_a_pattern_do_not) {
    scratch_file("g.glr",
                 formatted("%%%%\ns : %s%s ;", repeated("('a' ", 5000), repeated(")?", 5000)));
    expect_output("glrparse --count g.glr -e aaa", "1\n");
    scratch_file("g.glr", formatted("%%token T /%sa%s/\n%%%%\ns : T ;", repeated("(", 5000),
                                    repeated(")", 5000)));
    expect_message("glrparse g.glr -e a", 2, "too deeply nested");
}

Test(limits, a_pattern_with_too_many_states_still_matches) {
    scratch_file("g.glr", "%token T /[ab]*a[ab]{30}/\n%%\ns : T ;");
    expect_output(formatted("glrparse --count g.glr -e bba%s", repeated("b", 30)), "1\n");
}
