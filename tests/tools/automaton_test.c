/* glrgen's views of the automaton. The manual's examples show whole reports. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

Test(glrgen, numbers_canonical_states_as_the_textbook_does) {
    scratch_file("g.glr", "%%\nS : C C ;\nC : 'c' C | 'd' ;\n");
    expect_output("glrgen --method canonical --report g.glr | sed -n '/^  state  /,$p' | tr -s ' '",
                  " state | 'c' 'd' $end | S C\n"
                  " 0 | s3 s4 | 1 2\n 1 | acc |\n 2 | s6 s7 | 5\n 3 | s3 s4 | 8\n 4 | r3 r3 |\n"
                  " 5 | r1 |\n 6 | s6 s7 | 9\n 7 | r3 |\n 8 | r2 r2 |\n 9 | r2 |\n");
}

Test(glrgen, reports_conflicts_and_what_was_ruled_out) {
    scratch_file("g.glr", "%left \"+\"\n%%\ne : e \"+\" e | e \"!\" | \"n\" | u ;\nu : u ;\n");
    const char *report = run_command("glrgen --report g.glr").out;
    expect_contains(report, "   4  e : u  (useless)\n");
    expect_contains(report, "  state 5: 1 shift/reduce, 0 reduce/reduce\n");
    expect_contains(report, "    ruled out: shift on \"+\"\n"
                            "    conflict on \"!\": shift 4 or reduce 1\n");
    expect_contains(run_command("glrgen --yacc g.glr").out, "shift/reduce: 0\n");
}

Test(glrgen, any_token_stays_text_in_the_picture) {
    program_or_skip("dot");
    scratch_file("g.glr", "%%\ns : \"</td>&\" s | \"\\\\N]]>\" | \"\\n\" | \"é\" ;\n");
    Outcome outcome = run_command("glrgen --automaton a.dot g.glr && dot -Tsvg a.dot");
    cr_assert_eq(outcome.status, 0);
    cr_expect_str_empty(outcome.err);
    expect_contains(outcome.out, "&quot;&lt;/td&gt;&amp;&quot;");
    expect_contains(outcome.out, "\\\\N]]&gt;");
}

Test(glrgen, names_the_option_that_raises_the_limit) {
    expect_message("glrgen --max-states 5 $EXAMPLES/json.glr", 3, "--max-states");
}

Test(glrgen, wants_one_grammar_and_a_place_to_write) {
    expect_message("glrgen", 2, "no grammar");
    expect_message("glrgen a.glr b.glr", 2, "one grammar at a time");
    expect_message("glrgen a.sig", 2, "is a signature");
    expect_message("glrgen --automaton no/such.dot $EXAMPLES/json.glr", 2, "no/such.dot");
    expect_message("glrgen --report $EXAMPLES/json.glr >/dev/full", 2, "error");
}
