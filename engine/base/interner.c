#include "engine/base/interner.h"

#include <string.h>

enum {
    FEWEST_SLOTS = 16,
    LONGEST_SHORT_KEY = 32
};

#define WORD sizeof(uint32_t)

/* Most keys are structs of 32-bit fields that were just stored, and a wider load would wait for
 * those stores to finish. */
static uint32_t word_at(const unsigned char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline uint32_t hash_bytes(const void *key, size_t size) {
    const unsigned char *bytes = (const unsigned char *)key;
    uint64_t hash = size;
    for (; size >= 2 * WORD; size -= 2 * WORD, bytes += 2 * WORD) {
        hash = hash_mix(hash + word_at(bytes), (uint64_t)word_at(bytes + WORD) << 32);
    }
    bool has_word = size >= WORD;
    uint64_t rest = has_word ? word_at(bytes) : 0;
    for (size_t i = has_word ? WORD : 0; i < size; i++) {
        rest = rest << 8 | bytes[i];
    }
    return (uint32_t)hash_mix(hash, rest);
}

static bool holds(const Interner *interner, InternId id, const unsigned char *key, size_t size) {
    const uint32_t *words = (const uint32_t *)interner_key(interner, id);
    if (interner_key_size(interner, id) != size) {
        return false;
    }
    if (size > LONGEST_SHORT_KEY || size % WORD != 0) {
        return memcmp(words, key, size) == 0;
    }
    uint32_t difference = 0;
    for (size_t i = 0; i < size / WORD; i++) {
        difference |= words[i] ^ word_at(key + i * WORD);
    }
    return difference == 0;
}

/* The slot that holds the key, or the empty one where it would go. */
static inline InternId *slot_for(const Interner *interner, const void *key, size_t size,
                                 uint32_t hash) {
    uint32_t mask = interner->slot_count - 1;
    for (uint32_t index = hash & mask;; index = (index + 1) & mask) {
        InternId id = interner->slots[index];
        if (id == NOT_INTERNED || (interner->keys.items[id].hash == hash &&
                                   holds(interner, id, (const unsigned char *)key, size))) {
            return &interner->slots[index];
        }
    }
}

/* The first slot from the hash's own that holds `content`. */
static InternId *slot_holding(const Interner *interner, uint32_t hash, InternId content) {
    uint32_t mask = interner->slot_count - 1;
    uint32_t index = hash & mask;
    while (interner->slots[index] != content) {
        index = (index + 1) & mask;
    }
    return &interner->slots[index];
}

static void double_slots(Heap *heap, Interner *interner) {
    if (interner->slot_count > UINT32_MAX / 2) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    uint32_t count = interner->slot_count ? 2 * interner->slot_count : FEWEST_SLOTS;
    InternId *slots = (InternId *)heap_resize(heap, NULL, count, sizeof *slots);
    heap_release(heap, interner->slots);
    interner->slots = (InternId *)memset(slots, 0xFF, count * sizeof *slots);
    interner->slot_count = count;
    for (InternId id = 0; id < interner->keys.count; id++) {
        *slot_holding(interner, interner->keys.items[id].hash, NOT_INTERNED) = id;
    }
}

InternId intern(Heap *heap, Interner *interner, const void *key, size_t size, bool *added) {
    if (interner->keys.count >= interner->slot_count / 2) {
        double_slots(heap, interner);
    }
    uint32_t hash = hash_bytes(key, size);
    InternId *slot = slot_for(interner, key, size, hash);
    if (added) {
        *added = *slot == NOT_INTERNED;
    }
    if (*slot == NOT_INTERNED) {
        uint32_t first = interner->words.count;
        size_t words = size / WORD + 1;
        array_reserve(heap, &interner->words, first + words);
        array_push(heap, &interner->keys, (InternedKey){first, (uint32_t)size, hash});
        interner->words.count += (uint32_t)words;
        array_last(&interner->words) = 0;
        if (size) {
            memcpy(interner->words.items + first, key, size);
        }
        *slot = interner->keys.count - 1;
    }
    return *slot;
}

InternId interner_find(const Interner *interner, const void *key, size_t size) {
    return interner->slots ? *slot_for(interner, key, size, hash_bytes(key, size)) : NOT_INTERNED;
}

void interner_clear(Interner *interner) {
    for (InternId id = 0; id < interner->keys.count; id++) {
        *slot_holding(interner, interner->keys.items[id].hash, id) = NOT_INTERNED;
    }
    interner->keys.count = 0;
    interner->words.count = 0;
}

void interner_release(Heap *heap, Interner *interner) {
    heap_release(heap, interner->keys.items);
    heap_release(heap, interner->words.items);
    heap_release(heap, interner->slots);
    *interner = (Interner){0};
}
