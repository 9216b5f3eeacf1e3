/* glrgen -o --standalone. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

static const char user[] =
    "#include \"plain.h\"\n#include \"hard.h\"\n#include <stdio.h>\n"
    "int main(void) {\n"
    "    glr_diagnostics *messages = NULL;\n"
    "    glr_source words = {\"w\", \"a b\", 3}, twins = {\"t\", \"xx yz\", 5};\n"
    "    int count = 0;\n"
    "    if (glr_diagnostics_new(NULL, &messages) || plain_parse(&words, messages, &count)) return "
    "1;\n"
    "    printf(\"%d %d\", count, (int)hard_parse(&twins, messages, NULL));\n"
    "    printf(\" %zu\", glr_diagnostics_at(messages, 0)->column);\n"
    "    glr_diagnostics_free(messages);\n"
    "    return 0;\n}\n";

Test(standalone, two_parsers_link_and_only_a_hard_pattern_needs_pcre2) {
    scratch_file("plain.glr",
                 "%token W /\\w+/\n%%\ns : %empty { $$ = 0; } | s W { $$ = $1 + 1; } ;");
    scratch_file("hard.glr", "%token T /(\\w)\\1/\n%%\ns : T+ ;");
    scratch_file("user.c", user);
    expect_output(
        "glrgen --standalone -o plain.c plain.glr && glrgen --standalone -o hard.c hard.glr "
        "&& " STRICT_CC " -std=c99 -c plain.c hard.c user.c && "
        "${CC:-cc} plain.o hard.o user.o $(pkg-config --libs libpcre2-8) && ./a.out && "
        "! nm plain.o | grep -i pcre2_ && ! nm -g --defined-only plain.o | grep -v ' plain_'",
        "2 1 4");
}

Test(standalone, compiles_as_cplusplus_with_every_part_of_the_engine) {
    program_or_skip("g++");
    expect_output(
        "glrgen --standalone --main -o lua.cc $EXAMPLES/lua.glr && "
        "g++ -std=c++20 -Wall -Wextra -Wpedantic -Werror -o lua lua.cc $(pkg-config --libs "
        "libpcre2-8) && "
        "echo 'x = [==[a]==] .. 1' | ./lua && { echo 'x =' | ./lua 2>/dev/null; echo $?; }",
        "1\n");
    expect_message("glrgen --standalone $EXAMPLES/lua.glr", 2, "--standalone needs -o");
}
