/* Just enough of C's lexical rules to find braces and `$` in embedded code. */
#ifndef GLR_READER_C_TEXT_H
#define GLR_READER_C_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* Steps over the comment, string, character constant, word or number at `at`, else over one byte.
 * A quote that its line does not close is one byte. The result is at most `end`. */
size_t c_text_step(const char *text, size_t at, size_t end);

static inline bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool is_c_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

static inline bool is_c_word_byte(char byte) {
    return is_c_letter(byte) || is_digit(byte);
}

#endif
