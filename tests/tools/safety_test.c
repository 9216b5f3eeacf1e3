/* The commands lose no file, leave none behind, and send a terminal no commands. */
#include "tests/tools/grammars.h"

TestSuite(safety, .init = write_grammars);

Test(safety, no_input_is_written_over_under_any_name) {
    static const char *const commands[] = {"glrparse sum.glr in.json --forest in.json",
                                           "glrparse sum.glr in.json --forest ./folder/../in.json",
                                           "glrparse sum.glr in.json --forest soft.dot",
                                           "glrparse sum.glr soft.dot --forest hard.html",
                                           "glrparse sum.glr --forest in.json <in.json",
                                           "glrparse sum.glr in.json --forest /dev/fd/3 3<>in.json",
                                           "glrparse sum.glr in.json --forest - 1<>in.json",
                                           "glrparse grammar.dot -e n --forest grammar.dot",
                                           "glrgen sum.glr --automaton sum.glr",
                                           "glrgen grammar.h -o grammar.c"};
    scratch_file("in.json", "n+n");
    expect_output("mkdir folder; ln -s in.json soft.dot; ln in.json hard.html;"
                  "ln sum.glr grammar.dot; ln sum.glr grammar.h",
                  "");
    const char *state = "ls -A; cat in.json soft.dot hard.html sum.glr grammar.*";
    const char *before = run_command(state).out;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        expect_message(commands[i], 2, "an input");
        expect_output(state, before);
    }
}

Test(safety, a_killed_run_leaves_no_file) {
    scratch_file("long", formatted("n%s", repeated("+n", 150)));
    expect_output("mkdir out; glrparse sum.glr long --full --forest out/f.dot & "
                  "until ls -l /proc/$!/fd | grep -q /out/ || ! kill -0 $!; do :; done;"
                  "kill -KILL $!; wait; ls -A out",
                  "");
}

Test(safety, a_count_that_runs_out_of_memory_spares_the_later_files) {
    /* The numbers of all the prefixes are alive at once, and take more room than the forest. */
    scratch_file("twice.glr", "%%\ntop : a | b ;\na : a w | w ;\nb : b w | a w ;\n"
                              "w : x | y | z ; x : \"n\" ; y : \"n\" ; z : \"n\" ;\n");
    scratch_file("long", repeated("n ", 40000));
    scratch_file("short", "n");
    expect_output("glrparse twice.glr --max-memory 96M --residue long >/dev/null", "");
    Outcome outcome =
        expect_message("glrparse twice.glr --max-memory 96M --count long short", 3, "--max-memory");
    cr_expect_str_eq(outcome.out, "3\n");
}

Test(safety, an_input_of_4_gib_is_refused_by_its_size) {
    expect_output("truncate -s 4G big; truncate -s 900G bigger", "");
    static const char *const commands[] = {"glrparse sum.glr big", "glrparse sum.glr <bigger",
                                           "glrparse --encoding latin1 sum.glr big",
                                           "glrgen --max-memory 1G big"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        expect_lacks(expect_message(commands[i], 3, "under 4 GiB").err, "--max-memory");
    }
}

Test(safety, a_character_that_cannot_be_seen_is_named) {
    static const char *const cases[][2] = {{"\\342\\200\\213", "U+200B"}, {"\\302\\240", "U+00A0"},
                                           {"\\357\\273\\277", "U+FEFF"}, {"\\007", "U+0007"},
                                           {"\\343\\200\\200", "U+3000"}, {"\\302\\255", "U+00AD"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_message(formatted("printf 'n %s' | glrparse sum.glr", cases[i][0]), 1, cases[i][1]);
    }
    expect_message("printf 'n\\342\\200\\213+n' | glrparse sum.glr", 1,
                   "| n<U+200B>+n\n      |  ^~~~~~~~\n");
    expect_message("printf '%%%%\\ns : a\\342\\200\\213 ;' | glrgen -", 2, "U+200B");
    expect_message("printf 'type\\342\\200\\213A' >a.sig; glrparse a.sig -e x", 2, "U+200B");
}

static void expect_no_controls(const char *command) {
    Outcome outcome = run_command(command);
    const char *all = formatted("%s%s", outcome.out, outcome.err);
    cr_expect_str_not_empty(all, "%s", command);
    cr_expect(!strpbrk(all, "\a\033\177") && !strstr(all, "\xC2\x9B"), "%s: %s", command, all);
}

Test(safety, no_control_character_reaches_the_terminal) {
    static const char *const generator_modes[] = {
        "--report",      "--automaton -", "--free-positions", "--normal-form 1",
        "--ambiguities", "--classify",    "--normal-form 3",  "--start \033"};
    static const char *const parser_modes[] = {
        "--tree -H",  "--trees all", "--postfix",
        "--explain",  "--residue",   "--trace",
        "--forest -", "--stats",     "--forest f.json && cat f.json",
        "--tokens",   "--unique"};
    scratch_file("g\033.glr", "%token ODD /\a\xC2\x9B+/ NAMED \"\033n\"\n%%\n"
                              "s : s \"\033[31m\" s | ('\177' | \"\xC2\x9B\")+ NAMED? | ODD ;\n"
                              "unused : \"\a\" ;\n");
    scratch_file("s\033.sig", "type A\nop \033 : A\nop _\xC2\x9B_ : A, A -> A\n");
    scratch_file("good\033\xC2\x9B", "\177\033[31m\xC2\x9B\033n\033[31m\a\xC2\x9B");
    scratch_file("bad\033", "\177\033[31m\033[31m");
    scratch_file("term", "\033 \xC2\x9B \033 \xC2\x9B \033");
    for (size_t i = 0; i < COUNT_OF(generator_modes); i++) {
        expect_no_controls(formatted("glrgen g?.glr %s", generator_modes[i]));
    }
    for (size_t i = 0; i < COUNT_OF(parser_modes); i++) {
        expect_no_controls(formatted("glrparse g?.glr good* %s", parser_modes[i]));
        expect_no_controls(formatted("glrparse g?.glr bad* --recover %s", parser_modes[i]));
        expect_no_controls(formatted("glrparse s?.sig term %s", parser_modes[i]));
    }
    expect_no_controls("glrparse sum.glr 'absent\033'");
}

Test(safety, only_brackets_are_said_to_be_left_open) {
    static const struct {
        const char *opener;
        const char *closer;
        bool are_brackets;
    } cases[] = {{"T_LPAREN", "T_RPAREN", true},    {"LeftBrace", "RightBrace", true},
                 {"OPEN_TAG", "CLOSE_TAG", true},   {"BEGIN_P", "END_P", true},
                 {"\"${\"", "\"}\"", true},         {"\"<!--\"", "\"-->\"", true},
                 {"LEFT_JOIN", "COPYRIGHT", false}, {"LEFT_JOIN", "RIGHT_JOIN", false},
                 {"LSHIFT", "RSHIFT", false},       {"BEGIN_WORK", "APPEND", false},
                 {"OPENQUERY", "ENCLOSED", false},  {"\"<-\"", "\"=>\"", false},
                 {"\"()\"", "\")\"", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *pair = formatted("%s ID %s", cases[i].opener, cases[i].closer);
        scratch_file("pair.glr", formatted("%%token ID %s\n%%%%\ns : ID %s ;\n",
                                           *pair == '"' ? "" : pair, pair));
        Outcome outcome = expect_message(
            formatted("glrparse pair.glr --tokens -e 'ID %s ID'", cases[i].opener), 1, "expected");
        cr_expect_eq(strstr(outcome.err, "still open") != NULL, cases[i].are_brackets, "%s", pair);
    }
}
