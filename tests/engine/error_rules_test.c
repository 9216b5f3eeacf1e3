/* Rules with `error`, under --recover and in generated C. tests/yacc compares the latter with
 * Bison. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

static void expect_tree(const char *text, size_t messages, const char *tree) {
    Outcome outcome = run_command(formatted("glrparse --recover g.glr -e '%s'", text));
    cr_expect_eq(outcome.status, 1);
    cr_expect_eq(occurrences(outcome.err, "error: "), messages, "%s", outcome.err);
    cr_expect_str_eq(outcome.out, tree);
}

Test(error_rules, take_the_place_of_a_repair_where_they_apply) {
    scratch_file("g.glr", "%%\ns : 'go' '{' t* '}' ;\nt : 'a' 'b' ';' | error ';' ;");
    expect_tree("go { a a b ; a b ; }", 1,
                "(s \"go\" \"{\" (<deleted> \"a a b\") (t (<inserted> error) \";\") (t \"a\" \"b\" "
                "\";\") \"}\")\n");
    expect_tree("go { b ; b ; }", 1,
                "(s \"go\" \"{\" (<deleted> \"b\") (t (<inserted> error) \";\") (<deleted> \"b\") "
                "(t (<inserted> error) \";\") \"}\")\n");
    expect_tree("go }", 1, "(s \"go\" (<inserted> '{') \"}\")\n");
    expect_message("glrparse g.glr -e 'go { b ; }'", 1, "unexpected 'b'");
}

Test(error_rules, go_on_from_one_of_several_stacks) {
    scratch_file("g.glr", "%%\ns : t* ;\nt : e ';' | error ';' ;\ne : e '+' e | 'n' ;");
    Outcome outcome = run_command("glrparse --recover --count g.glr -e 'n+n+n; n+n+n+ +; n+n+n;'");
    cr_expect_str_eq(outcome.out, "4\n");
    cr_expect_eq(occurrences(outcome.err, "error: "), 1);
}

Test(error_rules, let_actions_clear_the_token_and_never_stay_at_one) {
    build_program("--main",
                  "%code top {\n#include <stdio.h>\n}\n%destructor { puts(\"drop\"); } w\n%%\n"
                  "s : %empty | s w '.' { puts(\"w\"); } | s '(' error { yyerrok; } ')' \n"
                  "  | s error { printf(\"%d\\n\", YYRECOVERING()); yyclearin; yyerrok; } ;\n"
                  "w : 'w' { $$ = 1; } ;");
    Outcome outcome = run_command("echo 'w w w . ( w ) w .' | ./g");
    cr_expect_eq(outcome.status, 1);
    cr_expect_str_eq(outcome.out, "drop\n1\nw\nw\n");
}
