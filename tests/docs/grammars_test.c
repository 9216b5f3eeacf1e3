/* The example grammars, on real text. */
#include "tests/support/command.h"

#include <criterion/criterion.h>

static void expect_trees(const char *grammar, const char *text, const char *count) {
    expect_output(formatted("glrparse --count \"$EXAMPLES/%s.glr\" -e '%s'", grammar, text),
                  formatted("%s\n", count));
}

Test(examples, c_parses_the_stb_libraries) {
    file_or_skip("/usr/include/stb/stb_image.h");
    expect_output("for name in image truetype vorbis; do"
                  "  ${CC:-cc} -E -P -DSTB_IMAGE_IMPLEMENTATION -DSTB_TRUETYPE_IMPLEMENTATION"
                  "    /usr/include/stb/stb_$name.h >$name.i || exit; done;"
                  "glrparse --stats \"$EXAMPLES/c.glr\" *.i | grep -cE '^tokens: [0-9]{5}'",
                  "3\n");
}

Test(examples, c_parses_this_project) {
    expect_output(
        "ln -s \"$SOURCE_ROOT\" src && find src/engine src/generator src/disambig src/tools"
        "  -name '*.c' | xargs ${CC:-cc} -E -P -std=c11 -D_GNU_SOURCE"
        "  -DPCRE2_CODE_UNIT_WIDTH=8 -Isrc -Isrc/engine/include -Isrc/generator/include"
        "  -Isrc/disambig/include -I\"$BUILD_ROOT/generated\" >all.i &&"
        "glrparse --check \"$EXAMPLES/c.glr\" all.i && grep -c '^int main(' all.i",
        "3\n");
}

Test(examples, c_is_ambiguous_only_for_want_of_a_typedef_table) {
    static const char *const cases[][2] = {
        {"T * x;", "2"},      {"f(x);", "2"},           {"y = (T) - 1;", "2"},
        {"y = (T)(x);", "2"}, {"y = sizeof (T);", "2"}, {"x;", "1"},
        {"T x;", "1"},        {"unsigned x;", "1"},     {"const T x, *y;", "1"},
        {"f(x, y);", "1"},    {"y = (a) && b;", "1"},   {"y = (T *) x;", "1"},
        {"struct s x;", "1"}, {"_Atomic (T) x;", "1"},  {"if (a) if (b) c; else d;", "1"}};
    Text files = {.heap = test_heap()};
    Text counts = {.heap = test_heap()};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        text_format(&files, " %zu", i);
        text_format(&counts, "%s\n", cases[i][1]);
        scratch_file(formatted("%zu", i), formatted("void g(void) { %s }", cases[i][0]));
    }
    expect_output(formatted("glrparse --count \"$EXAMPLES/c.glr\"%s", text_string(&files)),
                  text_string(&counts));
    expect_message("glrparse \"$EXAMPLES/c.glr\" -e 'int x y;'", 1, ":1:7: error:");
}

Test(examples, c_takes_old_style_definitions) {
    expect_trees("c", "char *f(a, b, c) register unsigned long a; T const *b, c[]; { }", "1");
    expect_message("glrparse \"$EXAMPLES/c.glr\" -e 'int x int a; { }'", 1, ":1:7: error:");
}

Test(examples, json_parses_the_iso_codes) {
    file_or_skip("/usr/share/iso-codes/json");
    expect_output(
        "glrparse --count \"$EXAMPLES/json.glr\" /usr/share/iso-codes/json/*.json >counts &&"
        "uniq counts",
        "1\n");
}

Test(examples, json_is_strict) {
    static const char *const wrong[] = {"[1,]", "01", "\"\\x\"", "\"\t\"", "{1:2}", "1 2", ""};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        expect_message(formatted("glrparse \"$EXAMPLES/json.glr\" -e '%s'", wrong[i]), 1, "error:");
    }
}

Test(examples, english_and_arithmetic_have_their_readings) {
    expect_trees("english", "I saw the man with the telescope", "2");
    expect_trees("english", "I saw the man on the hill with the telescope.", "5");
    expect_trees("arithmetic", "1 + 2 * x", "2");
    expect_trees("arithmetic", "(1 + 2) * x", "1");
}
