/* Seeded random numbers (SplitMix64), the same on every machine. Start with `{seed}`. */
#ifndef GLR_TESTS_SUPPORT_RANDOM_H
#define GLR_TESTS_SUPPORT_RANDOM_H

#include "engine/base/array.h"

typedef struct Random {
    uint64_t state;
} Random;

/* From 0 to `bound` - 1. */
static inline uint32_t random_below(Random *random, size_t bound) {
    uint64_t bits = random->state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((((bits ^ (bits >> 31)) >> 32) * bound) >> 32);
}

static inline bool random_one_in(Random *random, size_t odds) {
    return random_below(random, odds) == 0;
}

#define RANDOM_ITEM(random, fixed_array)                                                           \
    ((fixed_array)[random_below(random, COUNT_OF(fixed_array))])

#endif
