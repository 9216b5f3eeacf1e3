/* Verdicts that take more than a few tokens of lookahead. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static Outcome searched(const char *grammar) {
    scratch_file("g.glr", grammar);
    return run_command("glrgen --ambiguities --time-limit 600 g.glr");
}

Test(verdicts, a_conflict_that_needs_unbounded_lookahead_is_harmless) {
    const char *rest = "a : \"w\" ; b : \"w\" ; l : \"x\" | \"(\" l \")\" | l \"x\" ;";
    expect_contains(searched(formatted("%%%% s : a l \"y\" | b l \"z\" ; %s", rest)).out,
                    "2 conflicts: 0 ambiguous, 2 harmless, 0 undecided\n");
    expect_output("glrgen --classify g.glr", "unknown\nLL(1): no\n");
    expect_contains(searched(formatted("%%%% s : a l \"y\" | b l \"y\" ; %s", rest)).out,
                    "2 conflicts: 2 ambiguous, 0 harmless, 0 undecided\n");
}

Test(verdicts, a_conflict_that_declarations_settle_has_its_own) {
    Outcome outcome = searched("%prefer a %% s : \"x\" -> a | \"x\" -> b ;");
    cr_expect_eq(outcome.status, 0);
    expect_contains(outcome.out, "1 conflict: 0 ambiguous, 0 harmless, 0 undecided, 1 settled\n");
}

Test(verdicts, a_fuzzy_word_can_be_ambiguous_with_no_conflict) {
    const char *head = "%token ID /[a-z]+/ %fuzzy ID ";
    Outcome outcome = searched(formatted("%s %%%% s : \"print\" ID | ID ID ;", head));
    cr_expect_eq(outcome.status, 1);
    expect_contains(outcome.out, "example: \"print\" ID\n");
    expect_contains(outcome.out, "fix: %prefer s#1\n");
    cr_expect_eq(
        searched(formatted("%s %%prefer s#1 %%%% s : \"print\" ID | ID ID ;", head)).status, 0);
    cr_expect_eq(searched(formatted("%s %%%% s : \"print\" ID | ID \"=\" ID ;", head)).status, 0);
}
