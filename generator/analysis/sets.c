#include "generator/analysis/sets.h"

#include <string.h>

typedef enum Operator {
    UNION,
    INTERSECTION,
    DIFFERENCE
} Operator;

/* The set in words `first` up to `end` of `words`. */
static SetId intern_words(SetPool *pool, const BitWord *words, uint32_t first, uint32_t end) {
    while (end > first && words[end - 1] == 0) {
        end--;
    }
    while (first < end && words[first] == 0) {
        first++;
    }
    pool->key.count = 0;
    array_push(pool->heap, &pool->key, first < end ? first : 0);
    if (first < end) {
        array_append(pool->heap, &pool->key, words + first, end - first);
    }
    return intern(pool->heap, &pool->sets, pool->key.items, pool->key.count * sizeof *words, NULL);
}

SetPool *sets_new(Heap *heap) {
    SetPool *pool = NEW(heap, SetPool);
    pool->heap = heap;
    intern_words(pool, NULL, 0, 0);
    return pool;
}

SetId set_of_words(SetPool *pool, const BitWord *words, uint32_t count) {
    return intern_words(pool, words, 0, count);
}

/* Makes words `first` up to `end` part of the scratch, and returns the first of them. */
static BitWord *scratch_words(SetPool *pool, uint32_t first, uint32_t end) {
    array_fill_to(pool->heap, &pool->scratch, end);
    if (pool->scratch_end == 0 || first < pool->scratch_first) {
        pool->scratch_first = first;
    }
    pool->scratch_end = end > pool->scratch_end ? end : pool->scratch_end;
    return pool->scratch.items + first;
}

static SetId take_scratch(SetPool *pool) {
    BitWord *words = pool->scratch.items;
    SetId set = intern_words(pool, words, pool->scratch_first, pool->scratch_end);
    memset(words + pool->scratch_first, 0,
           (pool->scratch_end - pool->scratch_first) * sizeof *words);
    pool->scratch_first = pool->scratch_end = 0;
    return set;
}

static void unite_scratch(SetPool *pool, SetId id) {
    SetWords set = set_words(pool, id);
    bitset_unite(scratch_words(pool, set.first, set.end), set.words, set.end - set.first);
}

/* Neither set is empty. */
static SetId compute(SetPool *pool, Operator kind, SetId left, SetId right) {
    unite_scratch(pool, left);
    if (kind == UNION) {
        unite_scratch(pool, right);
        return take_scratch(pool);
    }
    SetWords other = set_words(pool, right);
    for (uint32_t i = pool->scratch_first; i < pool->scratch_end; i++) {
        BitWord word = set_word_at(other, i);
        pool->scratch.items[i] &= kind == INTERSECTION ? word : ~word;
    }
    return take_scratch(pool);
}

static SetId operate(SetPool *pool, Operator kind, SetId left, SetId right) {
    const uint32_t key[] = {kind, left, right};
    bool added = false;
    InternId operation = intern(pool->heap, &pool->operations, key, sizeof key, &added);
    if (added) {
        SetId result = compute(pool, kind, left, right);
        array_push(pool->heap, &pool->results, result);
    }
    return pool->results.items[operation];
}

SetId set_union(SetPool *pool, SetId left, SetId right) {
    if (left == right || right == EMPTY_SET) {
        return left;
    }
    return left == EMPTY_SET ? right : operate(pool, UNION, left, right);
}

SetId set_intersection(SetPool *pool, SetId left, SetId right) {
    if (left == right || left == EMPTY_SET) {
        return left;
    }
    return right == EMPTY_SET ? right : operate(pool, INTERSECTION, left, right);
}

SetId set_difference(SetPool *pool, SetId left, SetId right) {
    if (left == right || left == EMPTY_SET) {
        return EMPTY_SET;
    }
    return right == EMPTY_SET ? left : operate(pool, DIFFERENCE, left, right);
}

void set_draft_add(SetPool *pool, uint32_t member) {
    array_push(pool->heap, &pool->draft_members, member);
}

void set_draft_unite(SetPool *pool, SetId set) {
    array_fill_to(pool->heap, &pool->is_in_draft, (size_t)set + 1);
    if (set != EMPTY_SET && !pool->is_in_draft.items[set]) {
        pool->is_in_draft.items[set] = true;
        array_push(pool->heap, &pool->draft_sets, set);
    }
}

static SetId draft_as_set(SetPool *pool) {
    const SetId *sets = pool->draft_sets.items;
    uint32_t count = pool->draft_sets.count;
    if (pool->draft_members.count == 0 && count <= 2) {
        return count == 0 ? EMPTY_SET : set_union(pool, sets[0], sets[count - 1]);
    }
    for (uint32_t i = 0; i < count; i++) {
        unite_scratch(pool, sets[i]);
    }
    for (uint32_t i = 0; i < pool->draft_members.count; i++) {
        uint32_t member = pool->draft_members.items[i];
        uint32_t word = member / WORD_BITS;
        bitset_add(scratch_words(pool, word, word + 1), member % WORD_BITS);
    }
    return take_scratch(pool);
}

SetId set_draft_finish(SetPool *pool) {
    SetId set = draft_as_set(pool);
    while (pool->draft_sets.count > 0) {
        pool->is_in_draft.items[array_pop(&pool->draft_sets)] = false;
    }
    pool->draft_members.count = 0;
    return set;
}

Range set_store(SetStore *store, SetId id) {
    array_fill_to(store->heap, &store->ranges, (size_t)id + 1);
    Range *range = &store->ranges.items[id];
    if (range->count == 0) {
        SetWords set = set_words(store->pool, id);
        *range = (Range){store->words.count, set.end};
        array_append(store->heap, &store->words, NULL, set.first);
        array_append(store->heap, &store->words, set.words, set.end - set.first);
    }
    return *range;
}
