/* Reading ANTLR's grammars. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

/* The names and texts of the tokens that are not skipped. */
static void expect_tokens(const char *rules, const char *input, const char *wanted) {
    scratch_file("L.g4", formatted("lexer grammar L;\n%s", rules));
    scratch_file("in", input);
    expect_output("glrparse L.g4 --lex in | grep -v '<skip>' | cut -f2- | tr '\\t\\n' '  '",
                  wanted);
}

Test(antlr, a_rule_matches_its_longest_text_and_the_first_wins_a_tie) {
    expect_tokens("S : 'x' -> skip ; A : 'a' | 'ab' | 'x' ; B : [a-c]+ ; C : 'abc' ; W : ' ' -> "
                  "channel(HIDDEN) ;",
                  "ab x abc", "A \"ab\" B \"abc\" ");
}

Test(antlr, a_lazy_loop_stops_as_soon_as_the_rule_can_end) {
    expect_tokens("C : '/*' .*? '*/' ; O : . ;", "/*a*/xx*/",
                  "C \"/*a*/\" O \"x\" O \"x\" O \"*\" O \"/\" ");
    expect_tokens("C : '(' (C | .)*? ')' ; O : . ;", "(a(b)))", "C \"(a(b))\" O \")\" ");
}

Test(antlr, the_end_of_the_text_can_be_matched) {
    expect_tokens("N : '#' ~'\\n'* ('\\n' | EOF) ; O : . ;", "#a\n#b", "N \"#a\\n\" N \"#b\" ");
}

Test(antlr, sets_have_ranges_properties_and_case) {
    expect_tokens("options { caseInsensitive = true; } K : 'if' ; G : [\\p{Greek}\\-]+ ; E options "
                  "{ caseInsensitive = false; } : 'e' | '\\u{1F600}'..'\\u{1F601}' ; U : "
                  "[\\p{Uppercase_Letter}\\uD800-\\uDBFF] ;",
                  "IFα-e😀E", "K \"IF\" G \"α-\" E \"e\" E \"😀\" U \"E\" ");
}

Test(antlr, commands_change_modes_and_types) {
    expect_tokens("tokens { T } Q : '\"' -> more, pushMode(S) ; A : 'a' ; mode S; E : '\"' -> "
                  "type(T), popMode ; C : . -> more ;",
                  "a\"a \"a", "A \"a\" T \"\\\"a \\\"\" A \"a\" ");
}

Test(antlr, the_importing_grammar_overrides) {
    scratch_file("Base.g4",
                 "grammar Base; item : 'a' ; list : item (',' item)* ; WS : ' ' -> skip ;");
    scratch_file("G.g4", "grammar G; import Base; top : list ~(',' | WS) . EOF ; item : 'b' ;");
    expect_output("glrparse G.g4 -e 'b, b b ,'",
                  "(top (list (item \"b\") \",\" (item \"b\")) \"b\" \",\" \"\")\n");
}

Test(antlr, code_is_ignored_with_one_warning) {
    scratch_file(
        "G.g4",
        "grammar G; @members { int a = '}'; }\ns[int x] returns [int[] y] locals [int z] @init { "
        "f(); } : {p()}? v=t[1] { g(\"{\"); } ;\ncatch [E e] { } t[int x] : A ; A : 'a' {h();} ;");
    Outcome outcome = expect_output("glrparse G.g4 -e a", "(s (t \"a\"))\n");
    cr_expect_eq(occurrences(outcome.err, "warning"), 1);
}

Test(antlr, ordered_makes_its_choices) {
    scratch_file("G.g4", "grammar G; s : a*? b* e EOF? ; a : 'x' ; b : 'x' ; e : e t | e '-' e | "
                         "'n' ; t : '-' 'n' ;");
    expect_output("glrparse G.g4 --ordered --trees all -e xn-n",
                  "(s (b \"x\") (e (e \"n\") \"-\" (e \"n\")) \"\")\n");
}

Test(antlr, a_broken_grammar_gets_an_error_with_its_place) {
    static const char *const cases[][2] = {
        {"s : 'a'\nt : 'b' ;", "3:1: error: expected ';', not 't'"},
        {"s : ('a' ;", "2:10: error: expected ')'"},
        {"s : \"a\" ;", "2:5: error: ANTLR writes literals in single quotes"},
        {"s : t ;", "2:5: error: 't' has no rules"},
        {"s : A ; A : B ;", "2:13: error: no lexer rule is named 'B'"},
        {"s : A ; A : [z-a] ;", "2:14: error: this range is empty"},
        {"s : A ; A : 'a' -> mode(M) ;", "2:25: error: there is no mode named 'M'"},
        {"s : A ; A : 'a' -> jump ;", "2:20: error: expected skip, more"},
        {"s : 'a' ; s : 'b' ;", "2:11: error: there is already a rule named 's'"},
        {"options { tokenVocab = None; } s : A ;", "2:24: error: cannot read 'None.g4'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_file("G.g4", formatted("grammar G;\n%s", cases[i][0]));
        expect_message("glrgen G.g4", 2, formatted("G.g4:%s", cases[i][1]));
    }
}
