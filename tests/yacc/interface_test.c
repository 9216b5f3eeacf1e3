/* What glryacc's parsers do that the comparisons with Bison do not reach, and what it refuses. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

/* Each byte of the argument is a token, and its own value. */
static void build(const char *declarations, const char *rules) {
    scratch_file(
        "g.y",
        formatted(
            "%%{\n#include <stdio.h>\nstatic int yylex(void);\nstatic void yyerror(const char *);\n"
            "static const char *text;\nint yycolumn = 7;\n%%}\n%s\n%%%%\n%s\n%%%%\n"
            "static int yylex(void) { return yylval = *text ? *text++ : 0; }\n"
            "static void yyerror(const char *message) { printf(\"%%s\\n\", message); }\n"
            "int main(int argc, char **argv) {\n"
            "    for (int i = 1; i < argc; i++) { text = argv[i]; printf(\"=%%d\\n\", yyparse()); "
            "}\n"
            "    return 0;\n}\n",
            declarations, rules));
    expect_output("glryacc -Wnone -o g.c g.y 2>&1 && " STRICT_CC " $SANITIZE -o g g.c", "");
}

Test(glryacc, actions_may_return_look_beneath_and_back_up) {
    build("", "s : 'a' t | 'r' { return 9; } | 'b' u | 'b' 'c' { puts(\"bc\"); } ;\n"
              "t : 'x' { printf(\"%c %d\\n\", $0, yycolumn); } ;\n"
              "u : 'y' { YYBACKUP('c', 0); } ;");
    expect_output("./g ax r by r ax", "a 7\n=0\n=9\nbc\n=0\n=9\na 7\n=0\n");
}

Test(glryacc, the_stack_grows_up_to_its_limit) {
    build("", "s : 'a' s { $$ = $2 + 1; } | 'b' { $$ = 0; } | '!' s { printf(\"%d\\n\", $2); } ;");
    expect_output(formatted("./g '!%sb' %s", repeated("a", 9000), repeated("a", 10000)),
                  "9000\n=0\nmemory exhausted\n=2\n");
}

Test(glryacc, a_glr_parser_explains_what_nothing_settles) {
    build("%glr-parser",
          "s : e { printf(\"%d\\n\", $1); } | 'p' p { printf(\"%d\\n\", $2); } ;\n"
          "e : e '-' e | '1' { $$ = 1; } ;\n"
          "p : a %dprec 1 | b %dprec 2 ; a : 'x' { $$ = 5; } ; b : 'x' { $$ = 6; } ;");
    expect_output("./g 1-1 px 1-1-1",
                  "1\n=0\n6\n=0\nthis e is ambiguous: it reads as [e: [e: e '-' e] '-' e] and as "
                  "[e: e '-' [e: e '-' e]]; no %dprec chooses, and no %merge joins them\n=1\n");
}

Test(glryacc, merges_take_cubic_time) {
    build("%glr-parser\n%code { static int sum(int a, int b) { return (a + b) % 1009; } }",
          "s : e { printf(\"%d\\n\", $1); } ;\n"
          "e : e '+' e { $$ = $1 * $3 % 1009; } %merge <sum> | '1' { $$ = 1; } ;");
    /* Catalan's number for 30 is 3814986502092304. */
    expect_output(formatted("./g 1%s", repeated("+1", 30)),
                  formatted("%d\n=0\n", (int)(3814986502092304 % 1009)));
}

Test(glryacc, predicates_end_their_stack_at_once) {
    static const char rules[] = "s : k %?{ $1 == 'a' } 'x' 'y' { puts(\"first\"); }\n"
                                "  | k %?{ $1 != 'a' } 'x' 'y' { puts(\"second\"); }\n"
                                "  | 'c' 'd' %?{ $2 == 'e' } | 'c' 'd' 'x' ;\nk : 'a' | 'b' ;";
    build("%glr-parser", rules);
    expect_output("./g axy bxy cd", "first\n=0\nsecond\n=0\n=1\n");
    build("", rules);
    expect_output("./g axy bxy", "first\n=0\n=1\n");
}

Test(glryacc, a_deferred_action_sees_its_own_lookahead) {
    build("%glr-parser", "s : a 'y' 'z' | b 'y' 'y' ;\na : 'x' { printf(\"%c%c\\n\", yychar, "
                         "yylval); } ; b : 'x' ;");
    expect_output("./g xyz", "yy\n=0\n");
}

Test(glryacc, a_split_destroys_each_value_that_no_action_gets) {
    build("%glr-parser\n%destructor { printf(\"drop %c\\n\", $$); } 'x' 'y' 'z' a b",
          "s : a 'y' 'y' | b 'y' 'z' | a 'y' '!' 'y' | error 'e' { puts(\"resumed\"); } ;\n"
          "a : 'x' { $$ = 'A'; } ; b : 'x' { YYERROR; } ;");
    expect_output("./g xyze | sort", "=0\ndrop y\ndrop z\nresumed\n");
}

Test(glryacc, two_parsers_link_as_c_and_as_cplusplus) {
    program_or_skip("g++");
    scratch_file(
        "g.y",
        "%{\n#define YYSTYPE const char *\n#define count 1\n#undef yynerrs\n#define yynerrs "
        "faults\ntypedef int Node, Cell;\n%}\n"
        "%locations\n%define api.pure full\n%param {const char **text}\n%code {\n"
        "static int yylex(YYSTYPE *v, YYLTYPE *l, const char **t) { *v = 0; (void)l; return "
        "*(*t)++; }\n"
        "static void yyerror(YYLTYPE *l, const char **t, const char *m) { (void)l; *t = m; } }\n"
        "%%\ns : 'a' s | 'b' ;\n");
    scratch_file("main.cc", "extern \"C\" int oneparse(const char **);\nint twoparse(const char "
                            "**);\n#include <stdio.h>\n"
                            "int main() { const char *a = \"aab\", *b = \"ac\"; int r = "
                            "oneparse(&a); r += 2 * twoparse(&b);\n"
                            "printf(\"%d %s\", r, b); }\n");
    expect_output("glryacc -t -p one -o one.c g.y && glryacc -t -p two -S glr.c "
                  "-Dparse.error=detailed -o two.cc g.y && " STRICT_CC
                  " -std=c99 -c one.c && g++ -std=c++20 -Wall -Wextra -Wpedantic -Werror main.cc "
                  "two.cc one.o && ./a.out",
                  "2 syntax error, unexpected invalid token, expecting 'a' or 'b'");
}

Test(glryacc, says_what_it_cannot_do_and_writes_nothing) {
    static const char *const faults[][2] = {
        {"%language \"c++\"", "1:1: error: glryacc writes only parsers in C"},
        {"%skeleton \"lalr1.java\"", "no skeleton lalr1.java"},
        {"%require \"3.9\"", "needs Bison 3.9"},
        {"%define api.pur", "did you mean api.pure?"},
        {"%define parse.error loud", "simple|verbose|detailed|custom"},
        {"%expect 0", "shift/reduce conflicts: 1 found, 0 expected"},
        {"%token A 300 B 300", "B has the number 300, as A has"},
        {"%token A /a/", "use glrgen -o FILE.c --standalone"},
        {"%glr-parser\n%define api.push-pull both", "cannot be a push parser"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        scratch_file("g.y", formatted("%s\n%%%%\ns : s s | 'a' ;", faults[i][0]));
        expect_message("glryacc -d g.y", 2, faults[i][1]);
    }
    expect_output("ls g.*", "g.y\n");
}

Test(glryacc, warnings_can_be_silenced_or_made_errors) {
    scratch_file("g.y", "%%\ns : s s | 'a' ;");
    expect_message("glryacc -Werror=conflicts-sr g.y", 2, "1 shift/reduce conflict;");
    expect_output("ls g.*", "g.y\n");
    expect_output("glryacc -Werror -Wno-conflicts-sr g.y 2>&1 && glryacc -Wnone --html g.y 2>&1",
                  "");
    expect_message("glryacc --xml g.y", 0, "warning: --xml");
    expect_message("glryacc -o g.y g.y", 2, "g.y");
}
