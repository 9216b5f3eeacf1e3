/* The one hash table. It numbers distinct keys from 0 in order of arrival, so a map is an
 * interner beside an array. A zeroed interner is empty. */
#ifndef GLR_BASE_INTERNER_H
#define GLR_BASE_INTERNER_H

#include "engine/base/array.h"

typedef uint32_t InternId;

#define NOT_INTERNED UINT32_MAX

typedef struct InternedKey {
    uint32_t first_word;
    uint32_t size; /* in bytes */
    uint32_t hash;
} InternedKey;

typedef struct Interner {
    Array(InternedKey) keys;
    Array(uint32_t) words; /* the keys' bytes, each key word-aligned and followed by a NUL */
    InternId *slots;
    uint32_t slot_count;
} Interner;

/* The id of the key, which is copied if it is new. `added` may be NULL. A key has no padding and
 * does not point into the interner. */
InternId intern(Heap *heap, Interner *interner, const void *key, size_t size, bool *added);
InternId interner_find(const Interner *interner, const void *key, size_t size);
/* Forgets all keys, at a cost that follows their number. */
void interner_clear(Interner *interner);
void interner_release(Heap *heap, Interner *interner);

/* One step of the hash, also for callers that fingerprint what is too large to be a key. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t chunk) {
    hash = (hash ^ chunk) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ (hash >> 32);
}

static inline uint32_t interner_count(const Interner *interner) {
    return interner->keys.count;
}

/* Valid until the next key is added. Aligned for 32-bit fields. */
static inline const void *interner_key(const Interner *interner, InternId id) {
    return interner->words.items + interner->keys.items[id].first_word;
}

static inline size_t interner_key_size(const Interner *interner, InternId id) {
    return interner->keys.items[id].size;
}

#endif
