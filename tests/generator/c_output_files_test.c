/* The generated files themselves, and the grammars that cannot become C. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

static const char sound[] =
    "%code requires {\n#include <stdio.h>\n}\n%parse-param {const char *v[]}"
    "{void (*f)(int)} {int *const p}\n%%\ns : 'a' {\n f(@1.first_line);\n} ;\n";

Test(generated_files, are_the_same_on_every_run_and_for_crlf) {
    scratch_file("g.glr", sound);
    expect_output("mkdir a b && glrgen -o a/p.c g.glr && sed -i 's/$/\\r/' g.glr && "
                  "glrgen -o b/p.c g.glr && diff -r a b",
                  "");
}

Test(generated_files, compile_as_cplusplus_and_under_odd_names) {
    program_or_skip("g++");
    scratch_file("é \"?\\.glr", sound);
    expect_output(
        "glrgen -o '2 é.c' é*.glr && glrgen -o glr.cc é*.glr && " STRICT_CC
        " -c 2*.c -I\"$SOURCE_ROOT/engine/include\" && g++ -Wall -Wextra -Werror -c glr.cc "
        "-I\"$SOURCE_ROOT/engine/include\" && grep -c 'parser_glr_parse(' glr.h",
        "1\n");
}

Test(generated_files, send_the_compiler_to_the_grammar_and_back) {
    scratch_file("g.glr", "%%\ns : 'a'\n  | 'b' { $$ = 1;\n          missing = 2; } ;");
    expect_message(
        "glrgen -o g.c g.glr && ${CC:-cc} -fsyntax-only -I\"$SOURCE_ROOT/engine/include\" g.c", 1,
        "g.glr:4:11: error");
    expect_output("awk '/^#line .* \"g.c\"/ { n++; bad += $2 != NR + 1 } END { print n, bad }' g.c",
                  "1 0\n");
}

Test(generated_files, stay_as_they_were_after_a_failure) {
    scratch_file("g.glr", "%%\ns : 'a' { $2; } ;");
    expect_message("mkdir o && echo c >o/g.c && echo h >o/g.h && glrgen -o o/g.c g.glr", 2,
                   "g.glr:2:11:");
    scratch_file("g.glr", sound);
    expect_message("trap '' XFSZ; ulimit -f 6; glrgen -o o/g.c g.glr", 2, "cannot write 'o/g.c'");
    expect_output("cat o/g.c o/g.h && ls -A o", "c\nh\ng.c\ng.h\n");
    expect_message("rm o/g.h && mkdir o/g.h && glrgen -o o/g.c g.glr", 2, "cannot write 'o/g.h'");
    expect_output("cat o/g.c", "c\n");
}

Test(generated_files, need_a_name_that_leaves_room_for_the_header) {
    scratch_file("g.glr", sound);
    expect_message("glrgen -o g.glr g.glr", 2, "such as parser.c");
    expect_message("glrgen --main g.glr", 2, "--main needs -o");
}

Test(generated_files, are_refused_for_faulty_actions) {
    static const char *const faults[][2] = {
        {"%%\ns : 'a' { $2 } 'b' ;", "2:11: error: there is no such symbol: this action has 1"},
        {"%%\ns : item { $itme } ; item : ;", "named itme; did you mean 'item'?"},
        {"%%\ns : s s { $s } | 'a' ;", "several symbols of this rule are named s"},
        {"%%\ns : 'a' { $ } ;", "expected a reference"},
        {"%%\ns : 'a' { $text(1 } ;", "expected a reference"},
        {"%union { int n; }\n%%\ns : 'a' { $$ } ;", "s has no type; declare one with %type"},
        {"%union { int n; }\n%%\ns : { $$ } 'a' ;", "this value has no type"},
        {"%%\ns : 'a'+ { $1 } ;", "'a'+ has no value"},
        {"%%\ns : 'a' ('b' { $0 }) ;", "sees only that group's symbols"},
        {"%bypass t\n%%\ns : t 'c' { $2 } ; t : 'a' 'b' ;", "t has bypassed rules"},
        {"%destructor { $1 } s\n%%\ns : ;", "only $$ and @$"},
        {"%%\ns : %?{ 1 } 'a' ;", "predicates are not supported"},
        {"%define api.value.type variant\n%%\ns : ;", "must be a C type"},
        {"%parse-param {x}\n%%\ns : ;", "needs a type and a name"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        scratch_file("g.glr", faults[i][0]);
        expect_message("glrgen -o g.c g.glr", 2, faults[i][1]);
    }
}

Test(generated_files, warn_of_a_value_that_the_lexer_does_not_give) {
    scratch_file("g.glr", "%token N /1/\n%%\ns : N { $$ = $1; } ;");
    expect_message("glrgen -o g.c g.glr", 0,
                   "3:14: warning: the lexer gives N no value; use $text(1)");
}
