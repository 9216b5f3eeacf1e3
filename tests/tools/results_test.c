#include "tests/tools/grammars.h"

#include <gmp.h>
#include <stdlib.h>

TestSuite(glrparse_results, .init = write_grammars);

Test(glrparse_results, a_tree_comes_with_a_warning_if_there_are_more) {
    cr_expect_str_empty(
        expect_output("glrparse sum.glr -e n+n", "(e:add (e \"n\") \"+\" (e \"n\"))\n").err);
    Outcome outcome = expect_message("glrparse sum.glr -e '(n+n+n)'", 0, "<text>:1:2: warning:");
    cr_expect_eq(occurrences(outcome.out, "\n"), 1);
}

Test(glrparse_results, unique_refuses_only_ambiguity) {
    expect_output("glrparse sum.glr --unique -e n", "(e \"n\")\n");
    cr_expect_str_empty(expect_message("glrparse sum.glr --unique -e n+n+n", 1, "error:").out);
    expect_message("glrparse sum.glr --unique --check -e n+n+n", 1, "error:");
}

Test(glrparse_results, trees_are_distinct_and_lazy) {
    expect_output("glrparse sum.glr --trees all -e n+n+n+n+n | sort -u | wc -l", "14\n");
    expect_output("glrparse sum.glr --trees 9 -e n+n+n | wc -l", "2\n");
    expect_output(formatted("glrparse sum.glr --trees 3 -e n%s | wc -l", repeated("+n", 60)),
                  "3\n");
    expect_output("glrparse sum.glr --trees all --postfix -e n+n+n | sort",
                  "\"n\" 3 \"+\" \"n\" 3 \"+\" \"n\" 3 1 1\n"
                  "\"n\" 3 \"+\" \"n\" 3 1 \"+\" \"n\" 3 1\n");
    expect_output("glrparse cycle.glr --trees all --count -e a", "(s \"a\")\ninfinite\n");
}

static void expect_count(const char *grammar, const char *input, mpz_t count) {
    scratch_file("input", input);
    char *digits = mpz_get_str(NULL, 10, count);
    expect_output(formatted("glrparse --count --max-memory 200M %s input", grammar),
                  formatted("%s\n", digits));
    free(digits);
    mpz_clear(count);
}

Test(glrparse_results, a_sum_counts_as_the_catalan_numbers_do) {
    static const unsigned long operators[] = {0, 1, 2, 7, 36, 37, 90};
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        mpz_t count;
        mpz_init(count);
        mpz_bin_uiui(count, 2 * operators[i], operators[i]);
        mpz_divexact_ui(count, count, operators[i] + 1);
        expect_count("sum.glr", formatted("n%s", repeated("+n", operators[i])), count);
    }
}

/* A number for each prefix of this list would not fit in the memory allowed. */
Test(glrparse_results, many_small_ambiguities_count_in_little_memory) {
    mpz_t count;
    mpz_init(count);
    mpz_ui_pow_ui(count, 10, 35000);
    expect_count("sums.glr", repeated("n+n+n; n+n+n+n;\n", 35000), count);
}

Test(glrparse_results, results_combine) {
    expect_output("glrparse sum.glr -e n+n+n --forest f.dot --count && head -1 f.dot",
                  "2\ndigraph forest {\n");
    expect_output("glrparse sum.glr -e n+n+n --check", "");
    expect_output("glrparse sum.glr -e n+n+n --stats | grep -E '^(bytes|tokens):'",
                  "bytes: 5\ntokens: 5\n");
    expect_output("echo n | tee a >b; glrparse sum.glr -H --count a b", "file: a\n1\nfile: b\n1\n");
}

Test(glrparse_results, the_tables_follow_the_options) {
    expect_output("glrparse sums.glr --start e --count -e n+n+n", "2\n");
    expect_output("glrparse sum.glr --yacc --count -e n+n+n", "1\n");
    expect_output("glrparse sum.glr --tokens --count -e 'e + \"(\" e ) + n'", "2\n");
    expect_output("glrparse sum.glr --no-chain-skipping --method lr0 --count -e n+n+n+n", "5\n");
}

Test(glrparse_results, a_trace_shows_each_step) {
    expect_output("glrparse sum.glr --trace -e '(n)' | cut -c69- | sed 's/^shift.*/shift/'",
                  "action\nshift\nshift\nreduce 3 e : \"n\"\nshift\n"
                  "reduce 2 e : \"(\" e \")\"\naccept\n");
    expect_contains(run_command("glrparse sum.glr --trace -e n+n+n").out, "\n| ");
    scratch_file("deep", formatted("%sn%s", repeated("(", 300), repeated(")", 300)));
    expect_output("glrparse sum.glr --trace deep | awk 'length > 110'", "");
}

Test(glrparse_results, nothing_recurses_on_depth) {
    const size_t depth = 30000;
    scratch_file("deep", formatted("%sn+n+n%s", repeated("(", depth), repeated(")", depth)));
    expect_output("ulimit -s 512; glrparse sum.glr deep --count --forest deep.dot", "2\n");
    cr_expect_lt(occurrences(file_source("deep.dot").text, "\n"), 100);
    expect_output("ulimit -s 512; glrparse sum.glr deep --tree --forest deep.json | tr -cd '\\n'",
                  "\n");
}
