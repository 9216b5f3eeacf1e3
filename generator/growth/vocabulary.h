/* The part of the lexer that grows: a trie of literals, which the scanner runs beside its DFA.
 * A literal is matched for as long as some rule uses it. */
#ifndef GLR_GROWTH_VOCABULARY_H
#define GLR_GROWTH_VOCABULARY_H

#include "generator/lexer/properties.h"

typedef struct Spelling {
    SymbolId token;
    uint32_t use_count;
    bool goes_on; /* to a longer literal */
} Spelling;

typedef struct Vocabulary {
    Heap *heap;
    /* A literal that ends in a letter or digit then matches only at the end of a word. */
    bool has_whole_words;
    Interner edges;        /* a node and a byte; NOT_INTERNED is the root */
    Array(Spelling) nodes; /* for each edge, where it leads */
    BitWord first_bytes[256 / WORD_BITS];
    CharacterTest word_character;
} Vocabulary;

typedef struct WordMatch {
    size_t end;
    SymbolId token;
} WordMatch;

void vocabulary_start(Vocabulary *vocabulary, Heap *heap);
/* The entry for a text that is not empty, valid until the next call. */
Spelling *vocabulary_entry(Vocabulary *vocabulary, const char *text);
/* The longest literal in use at `start`. If there is none, it ends at `start`. */
WordMatch vocabulary_match(Vocabulary *vocabulary, const char *text, size_t length, size_t start,
                           size_t last_end);
/* Whether a shorter literal, in use or not, could match at the start of this one. */
bool vocabulary_has_start_of(Vocabulary *vocabulary, const char *text);
/* Where the letters and digits from `start` end. */
size_t vocabulary_end_of_word(Vocabulary *vocabulary, const char *text, size_t length,
                              size_t start);

#endif
