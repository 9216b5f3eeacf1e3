/* Sets of characters as automata over the bytes of their UTF-8 forms.
 *
 * A trie node is a list of byte ranges, each leading to another node or to the character's end.
 * Equal nodes are shared, between sets too, so that a set of letters costs some hundreds. */
#ifndef GLR_LEXER_BYTE_TRIES_H
#define GLR_LEXER_BYTE_TRIES_H

#include "engine/base/interner.h"
#include "engine/text/utf8.h"

enum {
    FIRST_SURROGATE = 0xD800,
    SURROGATES_END = 0xE000,
    LAST_CHARACTER = 0x10FFFF
};

static inline bool is_surrogate(CodePoint character) {
    return character >= FIRST_SURROGATE && character < SURROGATES_END;
}

static inline bool is_ascii_letter(CodePoint character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

typedef struct CharacterRun {
    CodePoint first;
    CodePoint end; /* the first character outside */
} CharacterRun;

/* Rising runs that do not touch. */
typedef Array(CharacterRun) CharacterSet;

typedef InternId TrieId;

#define CHARACTER_END UINT32_MAX

typedef struct TrieEdge {
    uint16_t first_byte;
    uint16_t last_byte;
    TrieId target; /* or CHARACTER_END */
} TrieEdge;

/* A zeroed one is empty. */
typedef struct ByteTries {
    Interner nodes;
} ByteTries;

/* The root for a set of characters. Surrogates are left out. */
TrieId byte_tries_add(Heap *heap, ByteTries *tries, const CharacterRun *runs, uint32_t run_count);

static inline const TrieEdge *byte_tries_edges(const ByteTries *tries, TrieId node, size_t *count) {
    *count = interner_key_size(&tries->nodes, node) / sizeof(TrieEdge);
    return interner_key(&tries->nodes, node);
}

static inline bool byte_tries_has_first(const ByteTries *tries, TrieId node, unsigned char byte) {
    size_t count;
    const TrieEdge *edges = byte_tries_edges(tries, node, &count);
    while (count > 0 && edges[count - 1].first_byte > byte) {
        count--;
    }
    return count > 0 && edges[count - 1].last_byte >= byte;
}

#endif
