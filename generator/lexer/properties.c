#include "generator/lexer/properties.h"

#include "engine/text/utf8.h"

size_t character_test(CharacterTest *test, const char *bytes, size_t available) {
    CodePoint character;
    size_t length = utf8_decode(bytes, available, &character);
    if (length == 0) {
        return 0;
    }
    if (!test->match) {
        test->code = compiled_new(test->heap, test->atom, compiled_options(0) | PCRE2_ANCHORED);
        test->match = compiled_match_data(test->heap, test->code);
    }
    int outcome = pcre2_match(test->code, (PCRE2_SPTR)bytes, length, 0, PCRE2_NO_UTF_CHECK,
                              test->match, NULL);
    if (outcome < 0 && outcome != PCRE2_ERROR_NOMATCH) {
        heap_fail(test->heap, GLR_NO_MEMORY);
    }
    return outcome < 0 ? 0 : length;
}
