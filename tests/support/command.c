#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STATUS_TIMED_OUT = 124,
    STATUS_OF_SIGNALS = 128
};

/* Takes the scratch folder, the source root, the build root and the command. */
static char wrapper[] = "cd \"$1\" && export SOURCE_ROOT=\"$2\" BUILD_ROOT=\"$3\" &&"
                        "export EXAMPLES=\"$2/docs/examples\" PATH=\"$3/bin:$PATH\" &&"
                        "unset BXFI_MAP NO_COLOR MAKEFLAGS MAKELEVEL &&"
                        "exec timeout 120 sh -c \"$4\" </dev/null >.stdout 2>.stderr";

static int run_wrapped(const char *command) {
    char *arguments[] = {"sh",        "-c",       wrapper,         "sh", (char *)scratch_folder(),
                         SOURCE_ROOT, BUILD_ROOT, (char *)command, NULL};
    pid_t child = 0;
    int status = 0;
    cr_assert_eq(posix_spawnp(&child, "sh", NULL, NULL, arguments, environ), 0);
    cr_assert_eq(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_OF_SIGNALS + WTERMSIG(status);
}

Outcome run_command(const char *command) {
    Outcome outcome = {.status = run_wrapped(command)};
    outcome.out = file_source(".stdout").text;
    outcome.err = file_source(".stderr").text;
    cr_assert_neq(outcome.status, STATUS_TIMED_OUT, "%s: did not end", command);
    /* A sanitizer exits with 1, which a test could take for a rejected input. */
    cr_assert(!strstr(outcome.err, "Sanitizer") && !strstr(outcome.err, "runtime error:"),
              "%s:\n%.4000s", command, outcome.err);
    return outcome;
}

static Outcome expect_status(const char *command, int status) {
    Outcome outcome = run_command(command);
    cr_expect_eq(outcome.status, status, "%s: status %d, wanted %d\n%.2000s", command,
                 outcome.status, status, outcome.err);
    return outcome;
}

Outcome expect_output(const char *command, const char *wanted) {
    Outcome outcome = expect_status(command, 0);
    cr_expect(strcmp(outcome.out, wanted) == 0, "%s: printed\n%.2000s\nwanted\n%.2000s", command,
              outcome.out, wanted);
    return outcome;
}

Outcome expect_message(const char *command, int status, const char *part) {
    Outcome outcome = expect_status(command, status);
    cr_expect(strstr(outcome.err, part), "%s: no '%s' in\n%.2000s", command, part, outcome.err);
    return outcome;
}

void expect_contains(const char *text, const char *part) {
    cr_expect(strstr(text, part), "no '%s' in\n%.2000s", part, text);
}

void expect_lacks(const char *text, const char *part) {
    cr_expect(!strstr(text, part), "unwanted '%s' in\n%.2000s", part, text);
}

void program_or_skip(const char *program) {
    if (run_command(formatted("command -v %s", program)).status != 0) {
        cr_skip_test("%s is not installed", program);
    }
}
