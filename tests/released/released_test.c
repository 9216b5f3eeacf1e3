/* The two promises: programs written against a release keep working, and what was stored with it
 * keeps opening.
 *
 * A folder here holds what one release shipped, wrote or printed, and never changes. Its C ends in
 * .txt, so that it is neither built nor reformatted. In 0.1.0/:
 *   format1.[ch].txt  glrgen --main -o format1.c format1.glr
 *   stored.words      glr_tables_store of stored.glr, in hexadecimal
 *   forest.json       glrparse --forest, as in the test below */
#include "tests/generator/programs.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <stdlib.h>

/* -I. comes before the library's own flags, so this compiles against the release's headers. */
#define OLD_CC STRICT_CC " -I."

static void unpack_release(void) {
    expect_output("cp -R \"$SOURCE_ROOT\"/tests/released/0.1.0/* . && chmod -R u+w . &&"
                  "for file in *.[ch].txt */*.[ch].txt; do mv \"$file\" \"${file%.txt}\"; done",
                  "");
}

TestSuite(released, .init = unpack_release);

Test(released, symbols_are_still_exported) {
    expect_output("nm -D --defined-only \"$BUILD_ROOT/lib/libglr.so.0\" | awk '{ print $3 }' |"
                  " LC_ALL=C sort | LC_ALL=C comm -13 - symbols.txt",
                  "");
}

Test(released, functions_constants_and_struct_layouts_are_unchanged) {
    expect_output("awk -f \"$SOURCE_ROOT/tests/released/same_interface.awk\" glr/*.h >same.c &&"
                  "${CC:-cc} -fsyntax-only same.c $(pkg-config --cflags glr) &&"
                  "grep -c ^GLR_API same.c && grep -c ^_Static_assert same.c",
                  "152\n255\n");
}

/* The commands stop at an unknown option, and a known one either takes the first --version as its
 * value or leaves it to be obeyed. */
Test(released, flags_are_still_known) {
    expect_output("knows() { ! $1 $2 --version --version 2>&1 | grep -q 'unknown option'; } &&"
                  "! knows glrgen --frobnicate && while read -r command flag; do"
                  " knows $command $flag || echo $command $flag; done <flags.txt",
                  "");
}

Test(released, grammars_and_signatures_give_the_same_output_and_statuses) {
    expect_output("sh session.sh | diff session.out -", "");
}

/* Members may be added, so today's forest must only hold the old one. */
Test(released, a_json_forest_keeps_every_member) {
    expect_output("glrparse stored.glr --recover -e 'a = b + \"c\" d;' --forest new.json;"
                  "members() { tr -s ',{}[]' '\\n' <$1; } && members forest.json >old &&"
                  "members new.json | diff old - | grep '^<'; grep -c '\"id\"' new.json",
                  "18\n");
}

Test(released, stored_tables_still_parse) {
    Array(uint32_t) words = {0};
    char *end = NULL;
    for (const char *at = file_source("stored.words").text; at[1] != '\0'; at = end) {
        array_push(test_heap(), &words, (uint32_t)strtoul(at, &end, 16));
    }
    glr_tables *tables = NULL;
    cr_assert_eq(glr_tables_load(words.items, words.count, NULL, NULL, &tables), GLR_OK);
    glr_parser *parser = build_parser(tables, 0);
    glr_forest *forest = parse_forest(parser, "if if a = b ^ 'c'; # comment");
    cr_expect_str_eq(sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, 9)),
                     "\"if\" \"if\" 11 \"a\" 11 \"=\" \"b\" 11 \"^\" \"'c'\" 10 7 8 2 3 \";\" 1\n"
                     "\"if\" \"if\" 11 \"a\" 11 \"=\" \"b\" 11 8 \"^\" \"'c'\" 10 7 2 3 \";\" 1");
    cr_expect_not(accepts(parser, "a = b = c;"));
    cr_expect_not(accepts(parser, "'a'();"));
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
}

Test(released, example_programs_run_with_the_old_headers_and_with_the_new) {
    expect_output("for name in mixfix overloads; do for headers in -I. ''; do"
                  " ${CC:-cc} $headers -o program $name/*.c" WITH_GLR " &&"
                  " ./program $name/tour.* | diff $name/expected.txt - || exit; done; done",
                  "");
}

Test(released, the_example_with_actions_still_builds) {
    expect_output("glrgen --main -o typedefs.c typedefs.glr &&" STRICT_CC " typedefs.c" WITH_GLR
                  " && echo 'a * b; typedef int a; a * b;' | ./a.out",
                  "expression a * b\ntype a\nvariable b\n");
}

static void expect_old_behaviour(const char *build) {
    expect_output(formatted("%s -o program format1.c" WITH_GLR " &&"
                            "for text in '1 = 2*3*-1 = z = ?' 'max 8/4/2;' 'let let' '! a b'"
                            " 'max 7' '--1 = ?'; do echo \"$text\" | ./program; echo $?; done",
                            build),
                  "-50 at column 18\n0\n4\n0\nlet\n0\n0\ndrop 7\n1\n1\n");
}

Test(released, generated_c_still_works_and_so_does_its_grammar) {
    expect_old_behaviour(OLD_CC);
    expect_old_behaviour(STRICT_CC);
    expect_old_behaviour("glrgen --main -o format1.c format1.glr &&" STRICT_CC);
}
