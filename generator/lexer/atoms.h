/* Atoms: the pieces of a pattern that match one character, such as `.`, `\p{L}` or `[^a-z]`.
 *
 * Their characters are found by running PCRE2 over sample characters, so no Unicode table and no
 * rule about case is repeated here. Each sample stands for all characters up to the next one. */
#ifndef GLR_LEXER_ATOMS_H
#define GLR_LEXER_ATOMS_H

#include "engine/text/text.h"
#include "generator/lexer/byte_tries.h"

/* Start one as `{.heap = heap}`. */
typedef struct Atoms {
    Heap *heap;
    Interner known; /* options, then spelling */
    Array(TrieId) known_tries;
    Text first_characters; /* every character from U+0000 on, as far as was needed */
    CodePoint first_count;
    CharacterSet found;
    ByteTries tries;
} Atoms;

/* The trie of a valid atom under PCRE2's `options`. */
TrieId atoms_match(Atoms *atoms, const char *spelling, size_t length, uint32_t options);
/* The trie of a character, with its other cases if `options` are caseless. */
TrieId atoms_character(Atoms *atoms, CodePoint character, uint32_t options);

#endif
