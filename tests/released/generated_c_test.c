/* C that an earlier release wrote must keep compiling and working.
 *
 * released/NAME.c.txt and NAME.h.txt are what `glrgen --main -o NAME.c NAME.glr` wrote in that
 * folder. Once released they never change: a new format gets a new set. */
#include "tests/generator/programs.h"

#include <criterion/criterion.h>

static void expect_old_behaviour(const char *program) {
    expect_output(formatted("for text in '1 = 2*3*-1 = z = ?' 'max 8/4/2;' 'let let' '! a b'"
                            " 'max 7' '--1 = ?'; do echo \"$text\" | %s; echo $?; done",
                            program),
                  "-50 at column 18\n0\n4\n0\nlet\n0\n0\ndrop 7\n1\n1\n");
}

Test(released_c, of_format_1_still_works_and_so_does_its_grammar) {
    expect_output("old=\"$SOURCE_ROOT/tests/released/format1\" &&"
                  "cp \"$old.c.txt\" format1.c && cp \"$old.h.txt\" format1.h &&" STRICT_CC
                  " -o old format1.c" WITH_GLR " &&"
                  "glrgen --main -o format1.c \"$old.glr\" &&" STRICT_CC
                  " -o new format1.c" WITH_GLR,
                  "");
    expect_old_behaviour("./old");
    expect_old_behaviour("./new");
}
