/* Small grammars that several of glrparse's tests use. */
#ifndef GLR_TESTS_GLRPARSE_GRAMMARS_H
#define GLR_TESTS_GLRPARSE_GRAMMARS_H

#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <string.h>

/* A suite's set-up: writes the grammars in the scratch folder. */
static inline void write_grammars(void) {
    scratch_file("sum.glr", "%%\ne : e \"+\" e -> add | \"(\" e \")\" | \"n\" ;\n");
    scratch_file("sums.glr", "%%\nlist : list e \";\" | %empty ;\ne : e \"+\" e | \"n\" ;\n");
    scratch_file("words.glr", "%token WORD /\\p{L}+/\n%%\ntext : WORD* \"§\"? ;\n");
    scratch_file("any.glr", "%token ANY /[^ ]+/\n%skip / /\n%%\ns : s s | ANY ;\n");
    scratch_file("cycle.glr", "%%\ns : s | \"a\" ;\n");
}

#endif
