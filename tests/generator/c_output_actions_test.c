/* The features of actions, in programs that are generated, compiled and run. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

Test(generated_actions, have_typed_named_and_mid_rule_values_and_locations) {
    build_program(
        "--main",
        "%code top { #include <stdio.h> }\n"
        "%{ #include <stdlib.h> %}\n"
        "%union { long n; const char *s; }\n"
        "%{ static YYSTYPE seen; static int line(const YYLTYPE *at) { return at->last_line; } %}\n"
        "%parse-param {int *sum} {int calls /* so far */}\n"
        "%initial-action { *sum = 100; }\n"
        "%token N /\\d+/ W /\\p{L}+/\n"
        "%type <n> num pair a.b\n"
        "%%\n"
        "s : pair+ { printf(\"%d %d [%.*s] %ld\\n\", *sum, calls, (int)$length($), $text(1), "
        "seen.n); }\n"
        "pair[p] : W <s>{ $$ = \"$1 @1\"; /* $9 */ }[mid] num[x] ('-' { $<n>$ = -1; } | '+' { "
        "$<n>$ = 1; }) a.b? ';'\n"
        "  { $p = $x * $<n>4 + $5; *sum += (int)$$; calls++; seen.n = $p;\n"
        "    printf(\"%.*s %s %ld %d:%d-%d:%d\\n\", (int)$length(W), $text( 1 ), $mid, $p,\n"
        "           @x.first_line, @3.first_column, line(&@$), @$.last_column); }\n"
        "a.b : '.' num { $[a.b] = $num + $<n>0; }\n"
        "num : N { $$ = strtol($text(1), NULL, 10); }\n");
    expect_output("printf 'é 4 - ;\\nb 2 +\\n.10;' >in && ./g in",
                  "é $1 @1 -4 1:3-1:8\nb $1 @1 13 2:3-3:5\n109 2 [é 4 - ;\nb 2 +\n.10;] 13\n");
    expect_message("printf 'a 1 +\\n+' >in && ./g in", 1, "in:2:1: error:");
    expect_message("./g missing", 2, "missing: error:");
    expect_message("./g .", 2, "directory");
    expect_message("./g a b", 2, "usage");
    expect_message("echo 'a 1 +;' | ./g >/dev/full", 2, "cannot write");
    expect_contains(run_command("printf '\\377\\376a\\0 \\0007\\0+\\0;\\0' | ./g").out, "107 1");
}

Test(generated_actions, find_a_nul_after_a_large_input_however_it_is_read) {
    build_program("--main", "%code {\n#include <stdio.h>\n}\n%token W /y+/\n%%\n"
                            "s : W { printf(\"%zu\\n\", strlen($text(1))); } ;");
    expect_output("for size in 2097151 2097152; do head -c $size /dev/zero | tr '\\0' y >in;"
                  " ./g in; done; cat in | ./g /dev/stdin",
                  "2097151\n2097152\n2097152\n");
}

Test(generated_actions, release_every_value_however_the_parse_ends) {
    build_program(
        "", "%code {\n#include <stdio.h>\n#include <stdlib.h>\nstatic int live;\n"
            "static int *make(void) { live++; return calloc(1, sizeof(int)); }\n"
            "static void drop(int *p) { live -= 1 + *p; free(p); } }\n"
            "%define api.value.type union\n"
            "%type <int *> s item other '!'\n"
            "%destructor { drop($$); } <*>\n"
            "%destructor { puts(\"other\"); drop($$); } other\n"
            "%%\n"
            "s : item* '(' item? (other | '=') '!' end ')' { if ($3) drop($3); $$ = make(); }\n"
            "end : %empty | 'a' { YYABORT; } | 'y' { YYACCEPT; } | 'e' { YYERROR; }\n"
            "item : 'i' { $$ = make(); }\n"
            "other : 'o' { $$ = make(); }\n"
            "%%\n"
            "int main(int argc, char **argv) {\n"
            "    for (int i = 1; i < argc; i++) {\n"
            "        glr_source source = {\"in\", argv[i], strlen(argv[i])};\n"
            "        g_value value;\n"
            "        glr_status status = g_parse(&source, NULL, &value);\n"
            "        if (status == GLR_OK && value.as_s) drop(value.as_s);\n"
            "        printf(\"%d:%d \", (int)status, live);\n"
            "    }\n"
            "}\n");
    expect_output("./g 'iii(io!)' '(=!)' 'ii(i=!!' 'i(=!a)' 'i(i=!y)' '(i=!e)' 'ii'",
                  "other\n0:0 0:0 1:0 6:0 0:0 1:0 1:0 ");
}

Test(generated_actions, destroy_the_value_of_an_untyped_mid_rule_action_if_it_set_one) {
    build_program("--main", "%code {\n#include <stdio.h>\n}\n"
                            "%destructor { printf(\"%d\\n\", $$); } <>\n%%\n"
                            "s : 'a' { $$ = 5; } 'b' { puts(\"b\"); } 'c' 'd' ;\n");
    expect_output("echo abc | ./g; echo $?", "b\n5\n1\n");
}

Test(generated_actions, run_only_for_the_survivor_and_merge_what_is_left) {
    build_program(
        "--main",
        "%code {\n#include <stdio.h>\n"
        "static YYSTYPE most(YYSTYPE a, YYSTYPE b) { return a.n > b.n ? a : b; }\n"
        "static int least(YYSTYPE a, YYSTYPE b) { return a.n < b.n ? a.n : b.n; }\n"
        "static glr_status share(glr_symbol s, YYSTYPE *v) { (void)s; (void)v; return GLR_OK; } }\n"
        "%union { int n; }\n%define api.share {share}\n%token D /\\d/\n%type <n> hi lo d\n%%\n"
        "s : 'h' hi { printf(\"%d\\n\", $2); } | 'l' lo { printf(\"%d\\n\", $2); } | 'u' u\n"
        "  | a 'x' 'p' | b 'x' 'q' ;\n"
        "hi : hi '-' hi %merge <most> { $$ = $1 - $3; } | d ;\n"
        "lo : lo '-' lo { $$ = $1 - $3; } %merge <least> | d ;\n"
        "u : u '-' u | d { } ;\n"
        "d : D { $$ = *$text(1) - '0'; } ;\n"
        "a : 'k' { puts(\"a\"); } ; b : 'k' { puts(\"b\"); } ;\n");
    expect_output("echo h 9-3-2 | ./g && echo l 9-3-2 | ./g && echo kxq | ./g", "8\n4\nb\n");
    expect_message("echo u 9-3-2 | ./g", 1, "<stdin>:1:3: error:");
}

Test(generated_actions, merge_the_readings_that_lie_within_ebnf) {
    build_program(
        "--main",
        "%code {\n#include <stdio.h>\nstatic int sum(int a, int b) { return a + b; } }\n%%\n"
        "top : (s { printf(\"%d\\n\", $1); } ';')+ ;\n"
        "s : w+ { $$ = 1; } %merge <sum> | '<' w* ('|' w*)? '>' '>' { $$ = 1; } %merge <sum> | '!' "
        "w+ ;\n"
        "w : 'x' | 'x' 'x' ;\n");
    expect_output("echo 'xxx; x; <xxxx>>; <xx|xxx>>;' | ./g", "3\n1\n5\n6\n");
    expect_message("echo '!xx;' | ./g", 1, "no merge action joins its readings");
}

Test(generated_actions, share_only_real_values_and_under_their_own_symbols) {
    build_program(
        "--main",
        "%code {\n#include <stdio.h>\nstatic int owners;\n"
        "static int first(int a, int b) { (void)b; return a; }\n"
        "static glr_status share(glr_symbol s, YYSTYPE *v) {\n"
        "    puts(s == G_item && *v == 7 ? \"item\" : \"other\"); owners++; return GLR_OK; } }\n"
        "%define api.share {share}\n%destructor { owners--; } item\n%%\n"
        "top : s { printf(\"%d\\n\", owners); } ;\n"
        "s : item+ ',' item? ';' a %merge <first> { owners -= $3 != 0; }\n"
        "  | item+ ',' item? ';' b %merge <first> { owners -= $3 != 0; } ;\n"
        "item : 'i' { $$ = 7; owners++; } ;\na : 'x' ;\nb : 'x' ;\n");
    expect_output("echo 'i,i;x' | ./g && echo 'ii,;x' | ./g", "item\n0\n0\n");
}

Test(generated_actions, take_tokens_and_values_from_another_lexer) {
    scratch_file("sum.y",
                 "%{\n#define YYSTYPE double\n%}\n%token N\n%parse-param {double *out}\n%%\n"
                 "s : e { *out = $1; }\ne : N | e '+' N { $$ = $1 + $3; }\n");
    scratch_file(
        "main.c",
        "#define YYSTYPE double\n#include \"sum.h\"\n#include <stdio.h>\n"
        "int main(void) {\n"
        "    double total = 0, one = 1.5, two = 2;\n"
        "    sum_context context = {.out = &total};\n"
        "    glr_tables *tables; glr_parser *parser;\n"
        "    glr_token n = {SUM_N, {0, 0}}, plus = n;\n"
        "    if (sum_tables(NULL, NULL, &tables) || glr_parser_new(tables, NULL, &parser))\n"
        "        return 1;\n"
        "    plus.symbol = glr_symbol_find(tables, \"+\");\n"
        "    if (sum_attach(parser, &context) ||\n"
        "        glr_parser_start(parser, GLR_GOAL_VALUE, NULL, NULL) ||\n"
        "        glr_parser_push(parser, &n, &one) || glr_parser_push(parser, &plus, NULL) ||\n"
        "        glr_parser_push(parser, &n, &two) || glr_parser_finish(parser, NULL, NULL))\n"
        "        return 1;\n"
        "    printf(\"%g\", total);\n"
        "    glr_parser_free(parser); glr_tables_free(tables);\n"
        "}\n");
    expect_output("glrgen -o sum.c sum.y && " STRICT_CC " -std=c99 -o sum sum.c main.c" WITH_GLR
                  " && ./sum && nm sum >names",
                  "3.5");
    expect_lacks(file_source("names").text, "glr_grammar");
    expect_lacks(file_source("names").text, "glr_tables_build");
}
