/* Counting trees in 64 bits. It needs no test framework, so the fuzzers use it too. */
#ifndef GLR_TESTS_SUPPORT_COUNTING_H
#define GLR_TESTS_SUPPORT_COUNTING_H

#include <glr/engine.h>

/* The count of a forest with a cycle, or with more trees than fit. */
#define COUNTLESS UINT64_MAX

/* 0 for NULL, and if the fold fails. */
uint64_t count_trees(const glr_forest *forest, uint64_t fold_flags);

static inline uint64_t saturating_sum(uint64_t a, uint64_t b) {
    return a > COUNTLESS - b ? COUNTLESS : a + b;
}

static inline uint64_t saturating_product(uint64_t a, uint64_t b) {
    return b != 0 && a > COUNTLESS / b ? COUNTLESS : a * b;
}

#endif
