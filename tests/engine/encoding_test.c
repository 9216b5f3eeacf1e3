#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <string.h>

#define BYTES(literal) ((glr_source){"file", literal, sizeof(literal) - 1})

static void expect_decoded(glr_source raw, const char *encoding, uint64_t flags,
                           const char *wanted) {
    glr_decode_options options = {.size = sizeof options, .flags = flags, .encoding = encoding};
    glr_decoded *decoded = NULL;
    cr_assert_eq(glr_decode(&raw, &options, NULL, &decoded), GLR_OK);
    const glr_source *source = glr_decoded_source(decoded);
    cr_expect_str_eq(heap_string(test_heap(), source->text, source->length), wanted);
    glr_decoded_free(decoded);
}

static void expect_fault(glr_source raw, const char *encoding, size_t line, size_t column) {
    glr_decode_options options = {.size = sizeof options, .encoding = encoding};
    glr_diagnostics *diagnostics = NULL;
    glr_decoded *decoded = NULL;
    cr_assert_eq(glr_diagnostics_new(NULL, &diagnostics), GLR_OK);
    cr_assert_eq(glr_decode(&raw, &options, diagnostics, &decoded), GLR_REJECTED);
    const glr_diagnostic *fault = glr_diagnostics_at(diagnostics, 0);
    cr_expect_str_eq(fault->code, "encoding");
    cr_expect(fault->line == line && fault->column == column, "%zu:%zu", fault->line,
              fault->column);
    glr_diagnostics_free(diagnostics);
}

Test(encoding, a_mark_outranks_the_named_encoding) {
    expect_decoded(BYTES("\xEF\xBB\xBFé"), "latin1", 0, "é");
    expect_decoded(BYTES("\xFF\xFE\xE9\0\x3D\xD8\0\xDE"), "latin1", 0, "é😀");
    expect_decoded(BYTES("\xFF\xFE\0\0\xE9\0\0\0"), NULL, 0, "é");
}

Test(encoding, utf8_is_preferred_only_on_request) {
    expect_decoded(BYTES("é"), "latin1", 0, "Ã©");
    expect_decoded(BYTES("é"), "latin1", GLR_PREFER_UTF8, "é");
    expect_decoded(BYTES("\xE9"), "latin1", GLR_PREFER_UTF8, "é");
    expect_decoded(BYTES("a\0b\0"), "UTF-16LE", GLR_PREFER_UTF8, "ab");
}

Test(encoding, text_may_grow_threefold_and_keeps_its_last_character) {
    expect_decoded((glr_source){"file", repeated("\x80", 5000), 5000}, "CP1252", 0,
                   repeated("€", 5000));
    expect_decoded(BYTES("xa"), "CP1258", 0, "xa");
}

/* Each count puts the end of some buffer at another place. */
Test(encoding, one_character_may_be_several_code_points) {
    static const char *const cases[][3] = {{"EUC-JISX0213", "\xA4\xF7", "か゚"},
                                           {"SHIFT_JISX0213", "\x82\xF5", "か゚"},
                                           {"BIG5-HKSCS", "\x88\x62", "Ê̄"},
                                           {"TSCII", "\x82", "ஸ்ரீ"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t count = 1; count < 30000; count += 1 + count / 8) {
            const char *raw = formatted("x%s", repeated(cases[i][1], count));
            expect_decoded((glr_source){"file", raw, strlen(raw)}, cases[i][0], 0,
                           formatted("x%s", repeated(cases[i][2], count)));
        }
    }
}

Test(encoding, a_fault_has_its_place) {
    expect_fault(BYTES("\xFF\xFEx\0\n\0y\0\0\xDCz\0"), NULL, 2, 2);
    expect_fault(BYTES("\xFF\xFEx\0y"), NULL, 1, 2);
    expect_fault(BYTES("\xE9\x81"), "CP1252", 1, 2);
}

Test(encoding, an_unknown_name_is_the_callers_fault) {
    glr_decode_options options = {.size = sizeof options, .encoding = "klingon"};
    glr_decoded *decoded = NULL;
    cr_expect_eq(glr_decode(&BYTES("x"), &options, NULL, &decoded), GLR_BAD_ARGUMENT);
}
