/* --lines, and the options that signatures share with grammars. */
#include "tests/tools/grammars.h"

static void write_languages(void) {
    write_grammars();
    scratch_file("base.sig", "type Int Bool\nliteral /[0-9]+/ : Int\nop true : Bool\n");
    scratch_file("int.sig", "import \"base.sig\"\nop _+_ : Int, Int -> Int\nop -_ : Int -> Int\n"
                            "op op_ : Int -> Int\n");
}

TestSuite(lines, .init = write_languages);

Test(lines, each_line_is_an_input_and_errors_cite_the_file) {
    scratch_file("terms", "1 + 2\r\n\r\n \t\n1 + true\n1 +\n-3");
    Outcome outcome = expect_message("glrparse int.sig --lines terms", 1, "terms:4:1: error: type");
    expect_contains(outcome.err, "terms:5:4: error: syntax error");
    expect_contains(outcome.err, "    5 | 1 +\n");
    cr_expect_str_eq(outcome.out, "(_+_ 1 2) : Int\n(-_ 3) : Int\n");
    expect_output("printf '' | glrparse int.sig --lines", "");
}

Test(lines, ambiguities_cite_the_file) {
    scratch_file("sums", "n;\nn+n+n; n+n+n;\n");
    expect_message("glrparse sums.glr --lines sums", 0, "sums:2:1: warning");
    const char *explanation = run_command("glrparse sums.glr --lines sums --explain").out;
    expect_contains(explanation, "sums:2:1: warning");
    expect_contains(explanation, "2:8");
    expect_output("glrparse sums.glr --lines --count -H sums sums",
                  "file: sums\n1\n4\nfile: sums\n1\n4\n");
    expect_message("glrparse sums.glr --lines sums --forest f.dot", 2, "--lines");
}

Test(lines, a_terminal_takes_declarations) {
    program_or_skip("script");
    scratch_file("typed", "two + 1\nop two : Int\ntwo + 1\nop 1\nop three Int\n");
    const char *shown =
        run_command("script -qec 'glrparse int.sig --lines 2>errors | cat >trees' /dev/null <typed "
                    ">/dev/null; cat trees errors")
            .out;
    expect_contains(shown, "(_+_ two 1) : Int\n(op_ 1) : Int\n> <stdin>:1:1: error");
    expect_contains(shown, "<stdin>:5:10: error");
    expect_lacks(shown, "<stdin>:2:");
    expect_message("glrparse int.sig --lines typed", 1, "typed:2:");
}

Test(lines, signatures_work_on_threads) {
    expect_output("for i in $(seq 40); do echo \"$i + -$i\" >in$i; done; echo true+1 >in7", "");
    const char *options = "--expect Int --trees all in? in??";
    Outcome alone = expect_message(formatted("glrparse int.sig %s", options), 1, "in7:1:1");
    Outcome shared = expect_message(formatted("glrparse int.sig -j4 %s", options), 1, "in7:1:1");
    expect_contains(alone.out, "(_+_ 40 (-_ 40)) : Int\n");
    cr_expect_str_eq(shared.out, alone.out);
    cr_expect_str_eq(shared.err, alone.err);
}

Test(lines, signatures_print_postfix) {
    expect_output("glrparse int.sig --postfix -e '(1 + 2) + (-3)'", "1 2 _+_ 3 -_ _+_ : Int\n");
    Outcome repaired = expect_message("glrparse int.sig --postfix --recover -e '(1 + 2'", 1, "1:7");
    cr_expect_str_eq(repaired.out, "1 2 _+_ (<inserted> \")\") : Int\n");
}
