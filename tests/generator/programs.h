/* Generating parsers in C, and compiling them as a user would. */
#ifndef GLR_TESTS_C_OUTPUT_PROGRAMS_H
#define GLR_TESTS_C_OUTPUT_PROGRAMS_H

#include "tests/support/command.h"

/* Follows the sources in a command that compiles and links with the library just built. */
#define WITH_GLR " $(PKG_CONFIG_PATH=\"$BUILD_ROOT/lib\" pkg-config --cflags --libs glr)"
#define STRICT_CC "${CC:-cc} -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror"

/* Writes g.glr, and builds the program ./g from it. Any warning fails the test. */
static inline void build_program(const char *glrgen_options, const char *grammar) {
    scratch_file("g.glr", grammar);
    expect_output(
        formatted("glrgen %s -o g.c g.glr 2>&1 && " STRICT_CC " -o g g.c" WITH_GLR, glrgen_options),
        "");
}

#endif
