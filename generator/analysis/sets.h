/* Shared sets of small numbers, most often of tokens by their symbol ids.
 *
 * A pool stores each distinct set once, as a bit set without trailing zero words, so a set is an
 * id and equal sets have equal ids. Lookaheads repeat so much that this keeps them small. */
#ifndef GLR_ANALYSIS_SETS_H
#define GLR_ANALYSIS_SETS_H

#include "engine/base/bitset.h"
#include "engine/base/interner.h"

typedef InternId SetId;

enum {
    EMPTY_SET = 0
};

typedef struct SetPool {
    Heap *heap;
    Interner sets;
    Interner operations; /* on two sets, remembered with their `results` */
    Array(SetId) results;
    Array(BitWord) scratch;
    Array(uint32_t) draft_members;
    Array(SetId) draft_sets;
    Array(bool) is_in_draft; /* by set */
} SetPool;

SetPool *sets_new(Heap *heap);
SetId set_of_words(SetPool *pool, const BitWord *words, uint32_t count);
SetId set_union(SetPool *pool, SetId left, SetId right);
SetId set_intersection(SetPool *pool, SetId left, SetId right);
SetId set_difference(SetPool *pool, SetId left, SetId right);

/* The pool's one draft gathers members and whole sets, until it is finished and empty again. */
void set_draft_add(SetPool *pool, uint32_t member);
void set_draft_unite(SetPool *pool, SetId set);
SetId set_draft_finish(SetPool *pool);

/* Valid until the pool next grows. */
static inline const BitWord *set_words(const SetPool *pool, SetId set) {
    return interner_key(&pool->sets, set);
}

static inline uint32_t set_word_count(const SetPool *pool, SetId set) {
    return (uint32_t)(interner_key_size(&pool->sets, set) / sizeof(BitWord));
}

static inline bool set_has(const SetPool *pool, SetId set, uint32_t member) {
    return member / WORD_BITS < set_word_count(pool, set) &&
           bitset_has(set_words(pool, set), member);
}

/* The least member that is at least `from`, or NO_BIT. */
static inline uint32_t set_next(const SetPool *pool, SetId set, uint32_t from) {
    return bitset_next(set_words(pool, set), set_word_count(pool, set), from);
}

#define FOR_EACH_MEMBER(member, pool, set)                                                         \
    for (uint32_t member = set_next(pool, set, 0); (member) != NO_BIT;                             \
         (member) = set_next(pool, set, (member) + 1))

#endif
