/* What --explain, the warning and --unique say. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static const char operators[] = "%token N /[0-9]+/\n"
                                "%%\n"
                                "e : e \"+\" e -> add\n"
                                "  | e \"*\" e -> mul\n"
                                "  | \"-\" e -> neg\n"
                                "  | e \"[\" e \"]\" -> index\n"
                                "  | \"(\" e \")\" | N ;\n";

static const char *explained(const char *grammar, const char *input) {
    scratch_file("g.glr", grammar);
    scratch_file("in", input);
    Outcome outcome = run_command("glrparse --explain --time-limit 600 g.glr in");
    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    return outcome.out;
}

Test(explain, shows_place_rules_readings_and_fixes) {
    cr_expect_str_eq(explained(operators, "\n (1 + 2 * 3)\n"),
                     "in:2:3: warning: ambiguous e: the priority between add and mul is not "
                     "declared\n"
                     "    2 |  (1 + 2 * 3)\n"
                     "      |   ^~~~~~~~~\n"
                     "    add  e : e \"+\" e  (g.glr:3)\n"
                     "    mul  e : e \"*\" e  (g.glr:4)\n"
                     "reading 1: [1 + 2] * 3\n"
                     "fix: %priority add > mul\n"
                     "reading 2: 1 + [2 * 3]\n"
                     "fix: %priority mul > add\n"
                     "note: or, to put both on one level: %priority left(add mul)\n"
                     "\n"
                     "in: 2 trees, from 1 place with 1 cause\n");
    cr_expect_str_eq(explained(operators, "1 + 2"), "in: no ambiguity\n");
}

Test(explain, names_each_kind) {
    static const char *const cases[][4] = {
        {operators, "1+2+3", "the associativity of add", "1+[2+3]\nfix: %priority right(add)\n"},
        {operators, "-1*2", "the priority between neg and mul", "[-1]*2\nfix: %priority neg > mul"},
        {operators, "-1[2]", "neg and index", "-\u27E61[2]\u27E7\nfix: %priority index > neg\n"},
        {"%% s : \"if\" s -> short | \"if\" s \"else\" s -> long | \"do\" s | \"x\" ;",
         "if do if x else x", "dangling else, as 'else'",
         "if [do [if x else x]]\nfix: %priority long > short\n"},
        {"%% s : \"if\" s (\"else\" s)? | \"x\" ;", "if if x else x", "dangling else, as 'else'",
         "if [if x else x]\nfix: %longest s#1\n"},
        {"%% s : \"<\" run+ \">\" ; run : \"w\"+ ;", "<w w w>",
         "in:1:2: warning: ambiguous s: a list", ": [w] [w]\n"},
        {"%% s : \"a\"* \"a\"* ;", "a", "a list can be cut in several ways", ": [%empty] [a]\n"},
        {"%% l : l i | i ; i : \"a\" | \"a\" \"a\" ;", "a a", "a list can be cut",
         "fix: %prefer l#1\n"},
        {"%token W /[a-z]+/ %fuzzy W %% s : \"go\" W | W W ;", "go on",
         "the word 'go' can be the token", "with 'go' as W\n"},
        {"%% a : b | \"x\" ; b : a ;", "x", "a cycle gives it infinitely many",
         "fix: %avoid a#1\n"},
        {"%% s : i* ; i : \"x\"? ;", "x", "a cycle", "should not be able to be empty"},
        {"%% s : a | b ; a : c ; b : c ; c : \"x\" ;", "x", "it can be read as", "x    as b\n"},
        {"%% s : t | t t ; t : \"x\" | \"x\" \"x\" ;", "x x", "it can be read as", ": [x] [x] "},
        {"%% s : (\"x\" | \"x\") ;", "x", "one rule matches it",
         "[s#1.2: x]\nfix: %prefer s#1.2\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *out = explained(cases[i][0], cases[i][1]);
        expect_contains(out, cases[i][2]);
        expect_contains(out, cases[i][3]);
        expect_contains(out, " with 1 cause\n");
    }
}

Test(explain, finds_the_operators_that_compete_beneath_those_that_are_ranked) {
    const char *out =
        explained(formatted("%%priority left(mul) > left(add)\n%s", operators), "1 * -2 + 3");
    expect_contains(out, "the priority between neg and add");
    expect_contains(out, "fix: %priority neg > add\n");
    expect_contains(out, "fix: %priority add > neg\n");
}

Test(explain, offers_priorities_through_other_rules_and_knows_what_is_declared) {
    const char *indirect = "%% e : sum | \"n\" ; sum : e { } \"+\" e ;";
    scratch_file("g.y", formatted("%%precedence \"+\" %s", indirect));
    const char *out = run_command("glrparse --explain --tokens g.y -e 'n + n + n'").out;
    expect_contains(out, "[n + n] + n\nfix: %priority left(sum#1)\n");
    out = explained(formatted("%%priority left(add) %%priority left(mul) %s", operators), "1+2*3");
    expect_contains(out, "is left open by the declarations");
    expect_lacks(out, "not declared");
}

Test(explain, shows_what_loses_a_sentence_as_a_narrowing) {
    const char *out = explained("%left \"+\" %% s : \"if\" e \"then\" s (\"else\" s)? | e \";\" ;"
                                "e : e \"+\" e | \"n\" ;",
                                "if n then if n then n; else n;");
    expect_contains(out, "narrowing: %precedence \"else\" %precedence \"then\"\n"
                         "loses: if n then if n then n ; else n ; else n ;\n");
    const char *grammar = "%% s : p \";\" p ; p : w w ; w : \"a\" -> one | \"a\" \"a\" -> two ;";
    out = explained(grammar, "aaa ; aa");
    expect_contains(out, "fix: %longest w\n");
    expect_contains(out, "narrowing: %forbid p#1 1 two\nloses: a a a a ; a a\n");
    expect_lacks(out, "fix: %forbid");
    out = explained(grammar, "aaa ; aaaa");
    expect_lacks(out, "1 two\n");
    expect_lacks(out, "2 two\n");
}

Test(explain, prefers_the_fix_that_ends_the_whole_family) {
    const char *out = explained("%priority left(app) > left(sub) %% e : e e -> app | e \"-\" e -> "
                                "sub | \"-\" e -> neg | \"f\" ;",
                                "f - f");
    expect_contains(out, "fix: %forbid app 2 neg\n");
}

Test(explain, blames_the_item_of_a_list_whose_cuts_agree) {
    const char *rules = "%% s : (a | b)* ; a : \"x\" ; b : \"x\" ;";
    const char *out = explained(rules, "x");
    expect_contains(out, "it can be read as a or b");
    expect_contains(out, "fix: %prefer s#1.2\n");
    scratch_file("g.glr", formatted("%%prefer s#1.2 %s", rules));
    expect_output("glrparse --unique g.glr -e 'x x'", "(s (b \"x\") (b \"x\"))\n");
    scratch_file("g.glr", formatted("%%prefer s#1.3 %s", rules));
    expect_message("glrgen g.glr", 2, "names no alternative of a group");
}

Test(explain, shows_neither_absent_options_nor_the_quotes_of_token_names) {
    const char *out =
        explained("%% q : \"s\" \"a\"? f? | \"s\" f? \"a\"? ; f : \"f\" \"t\" ;", "s f t");
    expect_lacks(out, "[]");
    scratch_file("g.glr", "%% e : e \"+\" e | \"f\" \"(\" \")\" ;");
    out =
        run_command("glrparse --explain --tokens g.glr -e '\"f\" \"(\" \")\" + f ( ) + f ( )'").out;
    expect_contains(out, "reading 1: [f ( ) + f ( )] + f ( )\n");
}

Test(explain, puts_the_weightiest_first_and_keeps_to_a_few_screens) {
    const char *rules = "%% s : (e \";\")* ; e : \"n\"";
    const char *input = "";
    for (int i = 0; i < 40; i++) {
        rules = formatted("%s | e \"o%d\" e", rules, i);
        input = formatted("%s n o%d n o%d n;", input, i, i);
    }
    const char *out = explained(formatted("%s ;", rules), formatted("%s n o39 n o39 n;", input));
    cr_expect(strstr(out, "(2 places)") < strstr(out, "reading 1"));
    cr_expect_lt(occurrences(out, "\n"), 200);
    expect_contains(out, "more causes");
    cr_expect_eq(occurrences(run_command("glrparse --explain --full g.glr in").out, "warning:"),
                 40);
}

Test(explain, names_the_rule_in_which_a_shared_construct_stands) {
    const char *grammar = "%% s : \"<\" r+ \">\" -> angle | t ; t : r+ -> bare ; r : \"w\"+ ;";
    expect_contains(explained(grammar, "w w"), "ambiguous t: a list");
    expect_lacks(explained(grammar, "w w"), "angle");
    expect_contains(explained(grammar, "<w w>"), "angle");
}

Test(explain, groups_repeats_of_one_cause) {
    const char *out = explained(operators, formatted("1%s", repeated("+1", 40)));
    cr_expect_eq(occurrences(out, "warning:"), 1);
    expect_contains(out, "(39 places)\n");
    expect_contains(out, "also at: 1:3, 1:5, 1:7, 1:9, 1:11 and 33 more\n");
    expect_contains(out, "in: about 10^21 trees");
    expect_contains(run_command("glrparse --explain --full g.glr in").out, "1:77\n");

    scratch_file("casts.c", formatted("void f(void) {\n%s}\n",
                                      repeated("x = (T) - 1;\n\ny = (U) * p;\n\n", 2500)));
    out = run_command("glrparse --explain --time-limit 600 \"$EXAMPLES/c.glr\" casts.c").out;
    cr_expect_eq(occurrences(out, "warning:"), 1);
    expect_contains(out, "casts.c:2:5: ");
    expect_contains(out, "(5000 places)\n");
    expect_contains(out, "in another form at 4:5: (U) * p\n");
    cr_expect_eq(occurrences(out, "fix: "), 2);
    expect_lacks(out, "this settles");
}

Test(explain, shows_an_outer_ambiguity_only_if_it_is_apart_from_the_inner) {
    expect_contains(explained(operators, "1 + 2 * 3 + 4"), "from 2 places with 1 cause\n");
    const char *out = explained(operators, "(1 + 2 + 3) * 4 * 5");
    cr_expect_eq(occurrences(out, "in:1:2: warning: ambiguous e: the associativity of add"), 1);
    expect_contains(out, ": [(1 + 2 + 3) * 4] * 5\n");
}

Test(explain, keeps_to_a_few_lines_whatever_the_depth_or_length) {
    const char *nest = formatted("%s1+2+3%s", repeated("(", 60000), repeated(")", 60000));
    const char *out = explained(operators, formatted("%s*4*5", nest));
    expect_contains(out, "in:1:60001: ");
    expect_contains(out, ": [( ... )*4]*5\nfix: %priority left(mul)\n");
    out = explained("%% s : a | b ; a : a \"x\" | \"x\" ; b : b \"x\" | \"x\" ;",
                    repeated("x", 5000));
    expect_contains(out, ": x ... x    as a\n");
    expect_contains(out, "fix: %prefer s#2\n");
    expect_contains(explained("%% s : \"a\"* \"a\"* ;", repeated("a", 300)), "and more readings\n");
}

Test(explain, keeps_the_input_from_steering_the_terminal) {
    const char *out =
        explained("%token T /[^+]+/ %skip none %% e : e \"+\" e | T ;", "\033[2J+a\nb+c");
    expect_lacks(out, "\033");
    expect_contains(out, "\"a\\nb\"");
}

Test(explain, takes_a_repaired_input_as_it_was_repaired) {
    scratch_file("g.glr", operators);
    Outcome outcome =
        expect_message("glrparse --recover --explain g.glr -e '(1+2)+3+(4'", 1, "error");
    expect_contains(outcome.out, "fix: %priority left(add)\n");
    scratch_file("g.glr", "%% s : p \";\" p ; p : w w ; w : \"a\" -> one | \"a\" \"a\" -> two ;");
    outcome = run_command("glrparse --recover --explain g.glr -e 'aaa ; aaaa'");
    cr_expect_eq(outcome.status, 0);
    expect_lacks(outcome.out, " two\n");
    scratch_file("g.glr", "%% e : e \"+\" e | \"(\" \")\" | \"n\" ;");
    outcome = run_command("glrparse --recover --explain g.glr -e 'n + n +'");
    expect_contains(outcome.out, "n + [n + <\"n\">]\n");
}

/* With any fix the node of "aa" is in no tree, so parsing again cannot tell its readings apart. */
Test(explain, never_prefers_a_rival_along_with_the_reading) {
    scratch_file("g.glr", "%%\ns : 'a' d b | b ;\nb : 'a' 'a' | 'a' ;\nc : 'a' c | 'a' ;\n"
                          "d : 'a' s | c e -> one | c e -> two ;\n"
                          "e : 'a' 'a' 'a' | %empty | c 'a' 'a' ;\n");
    const char *out = run_command("glrparse --explain g.glr -e aaaaaaaa").out;
    cr_expect_eq(occurrences(out, "fix: %prefer one\n"), 2, "%s", out);
    cr_expect_eq(occurrences(out, "fix: %prefer two\n"), 2, "%s", out);
}

Test(explain, says_when_time_ran_out) {
    scratch_file("g.glr", operators);
    Outcome outcome =
        expect_message("glrparse --explain --time-limit 1e-9 g.glr -e 1+2+3", 0, "--time-limit");
    expect_contains(outcome.out, "reading 2: ");
    expect_lacks(outcome.out, "fix: ");
    expect_lacks(outcome.out, "no declaration");
}

Test(explain, has_a_short_form_for_the_warning_and_unique) {
    scratch_file("g.glr", operators);
    const char *message = ": ambiguous e: the associativity of add is not declared\n"
                          "    1 | 1+2+3\n"
                          "      | ^~~~~\n"
                          "note: reading 1: [1+2]+3\n"
                          "note: reading 2: 1+[2+3]\n"
                          "note: --explain shows the rules at odds, and fixes\n";
    Outcome warned = expect_output("glrparse --postfix g.glr -e 1+2+3",
                                   "\"1\" 6 \"+\" \"2\" 6 1 \"+\" \"3\" 6 1\n");
    cr_expect_str_eq(warned.err, formatted("<text>:1:1: warning%s", message));
    Outcome refused = run_command("glrparse --unique g.glr -e 1+2+3");
    cr_expect(refused.status == 1 && !*refused.out);
    cr_expect_str_eq(refused.err, formatted("<text>:1:1: error%s", message));
    expect_message("glrparse g.glr -e '-1+2+3*4*5[6]'", 0, "there are 2 more causes");
}

Test(explain, tells_a_c_programmer_the_four_things_that_c_leaves_to_typedefs) {
    const char *header = file_or_skip("/usr/include/stb/stb_image.h");
    program_or_skip("cc");
    const char *out =
        run_command(
            formatted("cc -E -P -x c -DSTB_IMAGE_IMPLEMENTATION -DSTBI_NO_SIMD %s >stb.i && "
                      "glrparse --explain --time-limit 600 \"$EXAMPLES/c.glr\" stb.i",
                      header))
            .out;
    expect_contains(out, " with 4 causes\n");
    static const char *const names[] = {"size_of_type", "call", "type_cast", "multiplication"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        expect_contains(out, names[i]);
    }
    cr_expect_eq(occurrences(out, "\nfix: "), 8);
    cr_expect_lt(occurrences(out, "\n"), 100);
}

Test(explain, shows_types_and_treats_overloads_as_one_operator) {
    scratch_file("s.sig", "type Int Real\nop i : Int\nop r : Real\nop zero : Int\nop zero : Real\n"
                          "op _+_ : Int, Int -> Int\nop _+_ : Int, Real -> Real\n");
    const char *out = run_command("glrparse --explain s.sig -e 'i + i + r'").out;
    expect_contains(out, "the associativity of _+_");
    expect_contains(out, "[i + i] + r    of type Real\n");
    expect_contains(out, "fix: infixl _+_\n");
    out = run_command("glrparse --explain s.sig -e 'i + zero'").out;
    expect_contains(out, "of type Real, with 'zero' of type Real\n");
    expect_contains(out, "--expect TYPE");
}
