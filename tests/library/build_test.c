/* configure, and the libraries that make builds. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

Test(build, configure_names_the_package_of_each_missing_dependency) {
    expect_message("PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR=none \"$SOURCE_ROOT/configure\"", 1,
                   "apt-get install libpcre2-dev libgmp-dev libjemalloc-dev");
    expect_message("\"$SOURCE_ROOT/configure\" CC=no-such-compiler", 1, "Debian package gcc");
    expect_message("\"$SOURCE_ROOT/configure\" --frobnicate", 1, "unknown option");
}

Test(build, a_source_folder_with_spaces_builds_in_and_out_of_tree) {
    expect_output(
        "mkdir 'my source' 'my build' && cd \"$SOURCE_ROOT\" &&"
        "cp -R configure Makefile.in engine \"$OLDPWD/my source\" && cd \"$OLDPWD\" &&"
        "(cd 'my build' && '../my source/configure' --without-jemalloc CFLAGS=-O0 &&"
        " make obj/engine/base/heap.o) >log &&"
        "(cd 'my source' && ./configure --without-jemalloc && make obj/engine/base/heap.o) >log &&"
        "find . -name '*.o' | sort",
        "./my build/obj/engine/base/heap.o\n./my source/build/obj/engine/base/heap.o\n");
}

Test(build, the_libraries_define_only_names_of_their_own) {
    expect_output("nm -D --defined-only \"$BUILD_ROOT/lib/libglr.so\" >names &&"
                  "grep -q ' glr_parse$' names && awk '$3 !~ /^(glr_[a-z]|_)/' names",
                  "");
    expect_output("nm -g --defined-only \"$BUILD_ROOT/lib/libglr.a\" >names &&"
                  "grep -q ' glr_parse$' names && awk 'NF == 3 && $3 !~ /^(glr_|_)/' names",
                  "");
}

Test(build, a_program_that_uses_only_the_engine_carries_no_generator) {
    scratch_file("main.c", "#include <glr/engine.h>\n"
                           "int main(void) { return (int)glr_parse(NULL, NULL, NULL, NULL); }\n");
    expect_output("${CC:-cc} $SANITIZE -I\"$SOURCE_ROOT/engine/include\" main.c"
                  "  \"$BUILD_ROOT/lib/libglr.a\" $(pkg-config --libs libpcre2-8) &&"
                  "nm a.out | grep -oE 'glr_(parse|grammar_read|tables_build)$'",
                  "glr_parse\n");
}
