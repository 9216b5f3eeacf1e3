#include "tests/tools/grammars.h"

TestSuite(glrparse_usage, .init = write_grammars);

Test(glrparse_usage, options_stand_anywhere_and_in_every_spelling) {
    expect_output("glrparse --count sum.glr -e n+n+n", "2\n");
    expect_output("glrparse -en+n+n sum.glr --cou --method=lalr", "2\n");
    scratch_file("--count", "n");
    expect_output("glrparse sum.glr -- --count", "(e \"n\")\n");
    expect_output("glrparse \"$EXAMPLES/arithmetic.glr\" --count -e -1", "1\n");
}

Test(glrparse_usage, help_and_version_need_no_grammar) {
    expect_output("glrparse --version", "glrparse " GLR_VERSION "\n");
    expect_output("glrparse --help | head -1", "Usage: glrparse [OPTION]... GRAMMAR [FILE]...\n");
    expect_output("glrparse --help | awk 'length > 80'", "");
}

Test(usage, the_manual_and_the_man_page_name_every_option) {
    expect_output(
        "for command in glrparse glrgen glryacc; do"
        "  sed 's/\\\\-/-/g' \"$SOURCE_ROOT/docs/man/$command.1\" >man &&"
        "  $command --help | grep -oE '^  (-., |    )--[a-z-]+' | cut -c7- >options &&"
        "  grep -qx -e --max-states options && while read -r option; do"
        "    for page in man \"$SOURCE_ROOT/docs/commands/$command.md\"; do"
        "      grep -qw -e \"$option\" \"$page\" || echo \"$command: $page lacks $option\";"
        "  done; done <options || exit; done",
        "");
}

Test(glrparse_usage, bad_usage_is_status_2_and_says_why) {
    static const char *const cases[][2] = {
        {"", "no grammar is named"},
        {"sum.glr --frobnicate", "unknown option '--frobnicate'"},
        {"sum.glr --cuont", "did you mean --count?"},
        {"sum.glr -x", "unknown option '-x'"},
        {"sum.glr --tr", "could be"},
        {"sum.glr --trees", "--trees needs a value"},
        {"sum.glr --trees 0", "not '0'"},
        {"sum.glr --trees -1", "not '-1'"},
        {"sum.glr --count=3", "takes no value"},
        {"sum.glr --jobs 2x", "not '2x'"},
        {"sum.glr --max-memory 1X", "not '1X'"},
        {"sum.glr --max-memory 99999999999999G", "takes a size"},
        {"sum.glr --method lr9", "lalr, lr1"},
        {"sum.glr --encoding klingon", "not 'klingon'"},
        {"sum.glr --forest out.png", ".dot, .json or .html"},
        {"sum.glr --forest out.dot a b", "one input"},
        {"sum.glr --check --count", "builds no forest"},
        {"sum.glr -e n file", "either -e or files"},
        {"- -", "only once"},
        {"sum.glr --start nothing -e n", "nothing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_str_empty(
            expect_message(formatted("glrparse %s", cases[i][0]), 2, cases[i][1]).out);
    }
}

Test(glrparse_usage, colour_and_indentation_are_for_terminals) {
    program_or_skip("script");
    const char *failing = "script -qec 'glrparse sum.glr -e n+' /dev/null";
    expect_contains(run_command(formatted("TERM=xterm %s", failing)).out, "\033[");
    expect_lacks(run_command(formatted("TERM=xterm NO_COLOR=1 %s", failing)).out, "\033[");
    expect_lacks(run_command("TERM=xterm glrparse sum.glr -e n+").err, "\033[");
    const char *tree = "glrparse \"$EXAMPLES/english.glr\" -e \"the old man found a red boat\"";
    cr_expect_gt(occurrences(run_command(formatted("script -qec '%s' /dev/null", tree)).out, "\n"),
                 1);
    cr_expect_eq(occurrences(run_command(tree).out, "\n"), 1);
}

Test(glrparse_usage, a_limit_is_status_3_and_names_its_option) {
    expect_message("glrparse sum.glr --max-states 2 -e n", 3, "--max-states");
    scratch_file("long", formatted("n%s", repeated("+n", 400)));
    expect_message("glrparse sum.glr --max-memory 2M --count long", 3,
                   "more than 2M of memory; --max-memory");
    expect_message("yes | glrparse words.glr --max-memory 4M", 3, "--max-memory");
    expect_message("truncate -s 5G huge; glrparse words.glr --max-memory 8G huge", 3, "4 GiB");
    scratch_file("short", "n+n+n");
    Outcome outcome =
        expect_message("glrparse sum.glr --max-memory 4M --count long short", 3, "4M");
    cr_expect_str_eq(outcome.out, "2\n");
}
