/* --explain --summary and --fix, on several files. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static void write_files(void) {
    scratch_file("g.glr", "%% e : e \"+\" e -> add | e \"*\" e -> mul | \"n\" ;");
    scratch_file("a", "n + n + n + n");
    scratch_file("b", "n + n + n");
    scratch_file("c", "n + n * n");
    scratch_file("d", "n");
}

Test(corpus, a_summary_counts_each_cause_and_tries_its_fixes_on_all_files) {
    write_files();
    Outcome outcome = run_command("glrparse g.glr a b c d --explain --summary");
    cr_expect_eq(outcome.status, 0);
    expect_contains(outcome.out,
                    "3 places in 2 files, such as\nb:1:1: warning: ambiguous e: the associativity");
    expect_contains(
        outcome.out,
        "the fix of reading 2 rejects none, and leaves 0 of these places and 1 ambiguous file\n");
    expect_contains(outcome.out, "4 files parsed: 3 ambiguous, from 4 places with 2 causes\n");
    cr_expect_eq(occurrences(outcome.out, "warning:"), 2);
    scratch_file("bad", "n +");
    expect_contains(expect_message("glrparse g.glr bad b --summary", 1, "bad:1:").out,
                    "1 file parsed");
}

Test(corpus, fixes_follow_the_readings_and_can_be_pasted) {
    write_files();
    expect_output("glrparse g.glr a b c d --fix --readings 2,2 | tee fixes",
                  "// n + [n + n]\n%priority right(add)\n// n + [n * n]\n%priority mul > add\n// 4 "
                  "of 4 files left with one tree\n");
    expect_output("cat fixes g.glr >fixed.glr && glrparse fixed.glr a b c d --count",
                  "1\n1\n1\n1\n");
    Outcome outcome = run_command("glrparse g.glr a b c d --fix --readings 0");
    cr_expect_eq(outcome.status, 1);
    expect_contains(
        outcome.out,
        "// left: ambiguous e: the associativity of add is not declared (3 places in 2 files)\n");
    expect_message("glrparse g.glr a --fix --readings 1,x", 2, "numbers between commas");
    expect_message("glrparse g.glr a --fix --count", 2, "cannot go with");
}

Test(corpus, a_signature_is_fixed_in_its_own_words) {
    scratch_file("n.sig", "type N\nop n : N\nop _+_ : N, N -> N\nop _*_ : N, N -> N\n");
    write_files();
    expect_output("glrparse n.sig a b c --fix >fixes; cat fixes n.sig >fixed.sig && glrparse "
                  "fixed.sig a b c --count",
                  "1\n1\n1\n");
}
