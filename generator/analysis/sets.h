/* Shared sets of small numbers, most often of tokens by their symbol ids.
 *
 * A pool stores each distinct set once, as a bit set without its leading and trailing zero words,
 * so a set is an id and equal sets have equal ids. Lookaheads repeat so much that this keeps them
 * small. */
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
    Interner sets;       /* each the index of its first word, and then its words */
    Interner operations; /* on two sets, remembered with their `results` */
    Array(SetId) results;
    Array(BitWord) scratch; /* zero but for the words from `scratch_first` up to `scratch_end` */
    uint32_t scratch_first;
    uint32_t scratch_end;
    Array(BitWord) key;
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

/* Copies sets into an array of the table format, each just once. Start one as
 * `{.heap = heap, .pool = pool}`. */
typedef struct SetStore {
    Heap *heap;
    const SetPool *pool;
    Array(BitWord) words;
    Array(Range) ranges; /* by set */
} SetStore;

/* Where the set is in `words`, leading zeros included. */
Range set_store(SetStore *store, SetId id);

/* Words `first` up to `end` of a set. Valid until the pool next grows. */
typedef struct SetWords {
    const BitWord *words;
    uint32_t first;
    uint32_t end;
} SetWords;

static inline SetWords set_words(const SetPool *pool, SetId set) {
    const BitWord *key = interner_key(&pool->sets, set);
    uint32_t count = (uint32_t)(interner_key_size(&pool->sets, set) / sizeof *key) - 1;
    return (SetWords){key + 1, key[0], key[0] + count};
}

static inline BitWord set_word_at(SetWords set, uint32_t index) {
    return index >= set.first && index < set.end ? set.words[index - set.first] : 0;
}

static inline bool set_has(const SetPool *pool, SetId set, uint32_t member) {
    return (set_word_at(set_words(pool, set), member / WORD_BITS) >> (member % WORD_BITS)) & 1U;
}

/* The least member that is at least `from`, or NO_BIT. */
static inline uint32_t set_next(const SetPool *pool, SetId set, uint32_t from) {
    SetWords stored = set_words(pool, set);
    uint32_t skipped = stored.first * WORD_BITS;
    uint32_t bit =
        bitset_next(stored.words, stored.end - stored.first, from > skipped ? from - skipped : 0);
    return bit == NO_BIT ? NO_BIT : skipped + bit;
}

#define FOR_EACH_MEMBER(member, pool, set)                                                         \
    for (uint32_t member = set_next(pool, set, 0); (member) != NO_BIT;                             \
         (member) = set_next(pool, set, (member) + 1))

#endif
