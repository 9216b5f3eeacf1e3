/* glryacc beside Bison: on random grammars, and on the examples that Debian ships with Bison. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static void compare_seeds(int first, int count) {
    program_or_skip("bison");
    program_or_skip("python3");
    Outcome outcome = run_command(
        formatted("python3 -B \"$SOURCE_ROOT/tests/yacc/compare.py\" %d %d", first, count));
    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(yacc_against_bison, random_grammars_log_the_same) {
    compare_seeds(0, 12);
}

Test(yacc_against_bison, more_random_grammars_log_the_same) {
    compare_seeds(52, 12);
}

Test(yacc_against_bison, an_empty_rule_among_merged_readings_has_the_same_location) {
    compare_seeds(5227, 1);
}

/* Two of the makefiles forget -lm. Bison's --html needs xsltproc, so that option is dropped. */
static void compare_example(const char *folder, const char *program, const char *input) {
    program_or_skip("bison");
    program_or_skip("flex");
    file_or_skip("/usr/include/readline/readline.h");
    const char *example = file_or_skip(formatted("/usr/share/doc/bison/examples/c/%s", folder));
    scratch_file("input", input);
    expect_output(
        formatted("rm -rf ours theirs && cp -R %s ours && cp -R %s theirs && "
                  "sed -i 's/ --html//' theirs/Makefile && export MAKEFLAGS= && "
                  "cc=\"${CC:-cc} -Wl,--no-as-needed -lm\" && "
                  "make -s -C ours CC=\"$cc\" BISON=glryacc && make -s -C theirs CC=\"$cc\"",
                  example, example),
        "");
    Outcome theirs = run_command(formatted("theirs/%s <input", program));
    Outcome ours = run_command(formatted("ours/%s <input", program));
    expect_contains(formatted("%s%s", theirs.out, theirs.err), "syntax error");
    cr_expect_str_eq(ours.out, theirs.out);
    cr_expect_str_eq(ours.err, theirs.err);
    cr_expect_eq(ours.status, theirs.status);
}

static const char sums[] = "1 + 2 * 3\n(1 + 2) * 3\n1 + + 2\n1 / 0\nx = 3\nsin(x) ^ 2\n"
                           "(1 + ) * (2 2)\n1 # 2\n((1)+(2))\n1 ! 2\n(1\n";

Test(yacc_against_bison, the_plain_examples_behave_alike) {
    compare_example("calc", "calc", sums);
    compare_example("mfcalc", "mfcalc", sums);
    compare_example("rpcalc", "rpcalc", "4 9 +\n3 7 + 3 4 5 *+-\n+\n");
}

Test(yacc_against_bison, the_pure_and_pushed_examples_behave_alike) {
    compare_example("lexcalc", "lexcalc", sums);
    compare_example("reccalc", "reccalc", sums);
    compare_example("pushcalc", "calc", sums);
    compare_example("bistromathic", "bistromathic", sums);
}

Test(yacc_against_bison, the_glr_example_behaves_alike) {
    compare_example("glr", "c++-types",
                    "z + q;\nT x = y;\nT (x) + y;\nT (x);\nT (y) = z + q;\n"
                    "T (y y) = z + q;\nT (x) @;\nz;\nT ((x");
}

Test(yacc_against_bison, tokens_and_files_get_the_same_numbers_and_names) {
    program_or_skip("bison");
    scratch_file(
        "o.yy", "%type <x> Q\n%left C 'x'\n%token B \"bee\" C\n%token A 300 D Q\n%right E \"str\"\n"
                "%%\ns : 'z' \"lit\" G error | A %prec H | '\\n' '\\xe9' ;\n%token G;\n");
    static const char *const options[] = {"-d", "-dvy", "-d -b pre", "-Hh.h -o a.tab.cpp -v",
                                          "--defines -g -Dapi.prefix={z} -Dapi.token.prefix={T_}"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        expect_output(
            formatted("for tool in bison glryacc; do rm -rf d; mkdir d; (cd d && $tool %s ../o.yy "
                      "&& ls && "
                      "grep -ohE '^    \\w+ = -?[0-9]+' *.h*) >$tool.log 2>/dev/null; done; "
                      "diff bison.log glryacc.log; grep -c 'A = 300' glryacc.log",
                      options[i]),
            "1\n");
    }
}
