/* What a user gets from a release: it installs, and the examples build against it. */
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>

enum {
    STATUS_OUT_OF_TIME = 128 + SIGTERM,
    MOST_TURNS = 6
};

/* Both ways take the last commit. A sanitized run would only do the same again. */
static void repository_or_skip(void) {
    const char *sanitizers = getenv("SANITIZE");
    if (sanitizers && *sanitizers) {
        cr_skip_test("installing does not depend on the sanitizers");
    }
    program_or_skip("git");
    file_or_skip(project_path(".git"));
}

/* On a busy machine a whole build takes longer than one command may, so make gets several turns. */
static void install_from(const char *folder, const char *goal) {
    expect_output(formatted("mkdir objects && cd objects &&"
                            "../%s/configure --prefix=\"$OLDPWD/prefix\" CFLAGS=-O0 >../log",
                            folder),
                  "");
    Outcome outcome = {.status = STATUS_OUT_OF_TIME};
    for (int turn = 0; turn < MOST_TURNS && outcome.status == STATUS_OUT_OF_TIME; turn++) {
        outcome = run_command(
            formatted("umask 077; timeout --preserve-status 100 make -C objects -j2 %s", goal));
    }
    cr_assert_eq(outcome.status, 0, "%.2000s", outcome.err);
    expect_output("find prefix ! -perm -o=r -o -type d ! -perm -o=x", "");
    expect_output(formatted("make -s -C objects distclean && rmdir objects && rm -rf %s", folder),
                  "");
}

static void install_and_build_examples(const char *folder, const char *goal) {
    install_from(folder, goal);
    expect_output(
        "cd prefix && ls bin include/glr share/man/man1 lib/libglr.a lib/libglr.so.0 | xargs",
        "lib/libglr.a lib/libglr.so.0 bin: glrgen glrparse glryacc include/glr: disambig.h "
        "engine.h "
        "generator.h share/man/man1: glrgen.1 glrparse.1 glryacc.1\n");
    expect_output(
        "export PATH=\"$PWD/prefix/bin:$PATH\" PKG_CONFIG_PATH=\"$PWD/prefix/lib/pkgconfig\" &&"
        "cp -R prefix/share/doc/glr/examples . && cd examples &&"
        "make -s -C calculator CFLAGS='-Wall -Wextra -Werror' &&"
        "make -s -C typedefs CFLAGS='-Wall -Wextra -Werror' &&"
        "echo '2 * (3 + 4) - 2 ^ 3' | calculator/calc &&"
        "echo 't * x; typedef int t; t * x;' | typedefs/typedefs &&"
        "ldd calculator/calc | grep -c /prefix/lib/libglr.so.0",
        "6\nexpression t * x\ntype t\nvariable x\n1\n");
}

Test(installing, from_the_tarball) {
    repository_or_skip();
    expect_output("\"$SOURCE_ROOT/configure\" >log && make dist >log && tar xzf glr-*.tar.gz", "");
    install_and_build_examples("glr-" GLR_VERSION, "install");
    expect_output("nm prefix/bin/glrparse | grep -c ' T main'", "1\n");
}

Test(installing, from_a_clone) {
    repository_or_skip();
    expect_output("git clone --quiet --depth 1 \"file://$SOURCE_ROOT\" clone", "");
    install_and_build_examples("clone", "install-strip");
    expect_contains(run_command("nm prefix/bin/glrparse").err, "no symbols");
}
