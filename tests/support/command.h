/* Running the built commands as a user would.
 *
 * A command is a line for sh. It runs in the test's scratch folder with nothing on standard input,
 * the built commands first on PATH, and $SOURCE_ROOT, $BUILD_ROOT and $EXAMPLES set. */
#ifndef GLR_TESTS_SUPPORT_COMMAND_H
#define GLR_TESTS_SUPPORT_COMMAND_H

#include "tests/support/files.h"

typedef struct Outcome {
    int status; /* as the shell gives it: 128 and more for a signal */
    const char *out;
    const char *err;
} Outcome;

/* Fails the test if the command hangs or a sanitizer reports on it. */
Outcome run_command(const char *command);

/* Expects status 0 and exactly `wanted` on standard output. */
Outcome expect_output(const char *command, const char *wanted);
/* Expects `status`, and `part` somewhere on standard error. */
Outcome expect_message(const char *command, int status, const char *part);
void expect_contains(const char *text, const char *part);
void expect_lacks(const char *text, const char *part);

/* Skips the test unless `program` is on PATH. */
void program_or_skip(const char *program);

#endif
