/* UTF-8, the encoding of all text inside the library. */
#ifndef GLR_TEXT_UTF8_H
#define GLR_TEXT_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t CodePoint;

enum {
    UTF8_LONGEST = 4
};

static inline bool utf8_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

/* C0, DEL and C1. */
static inline bool is_control_character(CodePoint character) {
    return character < ' ' || (character >= 0x7F && character <= 0x9F);
}

/* The length of the character at `bytes`, or 0 if there is no well-formed one. */
size_t utf8_decode(const char *bytes, size_t available, CodePoint *result);
size_t utf8_encode(CodePoint code_point, char bytes[UTF8_LONGEST]);
/* The length of the longest well-formed prefix. */
size_t utf8_valid_length(const char *bytes, size_t length);
/* The length of the byte-order mark that the text starts with, or 0. */
size_t utf8_mark_length(const char *bytes, size_t length);

#endif
