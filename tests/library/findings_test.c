/* Inputs that the fuzzers found to break something, cut down to what matters. */
#include "tests/support/command.h"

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
