/* Asks PCRE2 whether single characters have a Unicode property. */
#ifndef GLR_LEXER_PROPERTIES_H
#define GLR_LEXER_PROPERTIES_H

#include "generator/lexer/compiled.h"

/* Start one as `{.heap = heap, .atom = "\\p{Lu}"}`. It is compiled when first used. */
typedef struct CharacterTest {
    Heap *heap;
    const char *atom;
    pcre2_code *code;
    pcre2_match_data *match;
} CharacterTest;

/* The characters that words are made of. */
#define WORD_CHARACTER "[\\p{L}\\p{Nd}\\p{M}_]"

/* The length of the character at `bytes` if the atom matches it, else 0. */
size_t character_test(CharacterTest *test, const char *bytes, size_t available);

#endif
