/* Sets of small numbers, as runs of words whose length the caller knows. */
#ifndef GLR_BASE_BITSET_H
#define GLR_BASE_BITSET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t BitWord;

enum {
    WORD_BITS = 32
};

#define NO_BIT UINT32_MAX

static inline uint32_t bitset_words(uint32_t bits) {
    return (bits + WORD_BITS - 1) / WORD_BITS;
}

static inline bool bitset_has(const BitWord *set, uint32_t bit) {
    return (set[bit / WORD_BITS] >> (bit % WORD_BITS)) & 1U;
}

static inline void bitset_add(BitWord *set, uint32_t bit) {
    set[bit / WORD_BITS] |= 1U << (bit % WORD_BITS);
}

/* Returns whether `set` grew. */
static inline bool bitset_unite(BitWord *set, const BitWord *other, uint32_t words) {
    BitWord added = 0;
    for (uint32_t i = 0; i < words; i++) {
        added |= other[i] & ~set[i];
        set[i] |= other[i];
    }
    return added != 0;
}

/* The least member that is at least `from`, or NO_BIT. */
static inline uint32_t bitset_next(const BitWord *set, uint32_t words, uint32_t from) {
    BitWord wanted = UINT32_MAX << (from % WORD_BITS);
    for (uint32_t i = from / WORD_BITS; i < words; i++, wanted = UINT32_MAX) {
        if (set[i] & wanted) {
            return i * WORD_BITS + (uint32_t)__builtin_ctz(set[i] & wanted);
        }
    }
    return NO_BIT;
}

#endif
