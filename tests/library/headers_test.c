#include "tests/generator/programs.h"

#include <criterion/criterion.h>

Test(public_headers, each_compile_alone_as_c99_and_as_cplusplus) {
    program_or_skip("g++");
    expect_output("export PKG_CONFIG_PATH=\"$BUILD_ROOT/lib\" &&"
                  "for header in \"$SOURCE_ROOT\"/*/include/glr/*.h; do"
                  " for compiler in 'cc -x c -std=c99' 'g++ -x c++ -std=c++11'; do"
                  "  $compiler -Wall -Wextra -Wpedantic -Werror -fsyntax-only"
                  "   $(pkg-config --cflags glr) \"$header\" && echo ok;"
                  " done; "
                  "done | uniq -c | xargs",
                  "6 ok\n");
}

Test(public_headers, declare_exactly_what_the_shared_library_exports_with_c_linkage) {
    program_or_skip("g++");
    expect_output(
        "nm -D --defined-only \"$BUILD_ROOT/lib/libglr.so\" |"
        " awk '$2 == \"T\" && $3 !~ /^_/ { print $3 }' | sort >exported &&"
        "cat \"$SOURCE_ROOT\"/*/include/glr/*.h | tr '\\n' ' ' |"
        " grep -oE 'GLR_API [^(;#]*glr_[a-z0-9_]+\\(' | grep -oE 'glr_[a-z0-9_]+\\($' |"
        " tr -d '(' | sort >declared && diff declared exported &&"
        "{ echo '#include <glr/disambig.h>' && sed 's/.*/auto *use_& = \\&&;/' declared; } >all.cc "
        "&&"
        "g++ -c all.cc $(PKG_CONFIG_PATH=\"$BUILD_ROOT/lib\" pkg-config --cflags-only-I glr) &&"
        "nm -u all.o | awk '{ print $2 }' | sort | diff - declared && grep -cx glr_parse declared",
        "1\n");
}
