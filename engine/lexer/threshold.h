/* Compares 64 numbers with a threshold at once. All are positive as 32-bit signed numbers. */
#ifndef GLR_LEXER_THRESHOLD_H
#define GLR_LEXER_THRESHOLD_H

#include <stddef.h>
#include <stdint.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    THRESHOLD_WIDTH = 64
};

static inline uint64_t bits_at_least_portably(const uint32_t *numbers, uint32_t threshold) {
    uint64_t bits = 0;
    for (size_t i = 0; i < THRESHOLD_WIDTH; i++) {
        bits |= (uint64_t)(numbers[i] >= threshold) << i;
    }
    return bits;
}

/* Bit i is set if `numbers[i]` is at least `threshold`. */
static inline uint64_t bits_at_least(const uint32_t *numbers, uint32_t threshold) {
#ifdef __SSE2__
    __m128i below = _mm_set1_epi32((int)threshold - 1);
    uint64_t bits = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < THRESHOLD_WIDTH; i += 16) {
        __m128i quads[4];
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++) {
            quads[j] = _mm_cmpgt_epi32(_mm_loadu_si128((const __m128i *)(numbers + i) + j), below);
        }
        __m128i bytes = _mm_packs_epi16(_mm_packs_epi32(quads[0], quads[1]),
                                        _mm_packs_epi32(quads[2], quads[3]));
        bits |= (uint64_t)(unsigned)_mm_movemask_epi8(bytes) << i;
    }
    return bits;
#else
    return bits_at_least_portably(numbers, threshold);
#endif
}

#endif
