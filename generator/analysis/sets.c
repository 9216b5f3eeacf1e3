#include "generator/analysis/sets.h"

typedef enum Operator {
    UNION,
    INTERSECTION,
    DIFFERENCE
} Operator;

SetPool *sets_new(Heap *heap) {
    SetPool *pool = NEW(heap, SetPool);
    pool->heap = heap;
    set_of_words(pool, NULL, 0);
    return pool;
}

SetId set_of_words(SetPool *pool, const BitWord *words, uint32_t count) {
    while (count > 0 && words[count - 1] == 0) {
        count--;
    }
    return intern(pool->heap, &pool->sets, words, count * sizeof *words, NULL);
}

static SetId take_scratch(SetPool *pool) {
    SetId set = set_of_words(pool, pool->scratch.items, pool->scratch.count);
    pool->scratch.count = 0;
    return set;
}

static void unite_scratch(SetPool *pool, SetId set) {
    array_fill_to(pool->heap, &pool->scratch, set_word_count(pool, set));
    bitset_unite(pool->scratch.items, set_words(pool, set), set_word_count(pool, set));
}

static SetId compute(SetPool *pool, Operator kind, SetId left, SetId right) {
    unite_scratch(pool, left);
    if (kind == UNION) {
        unite_scratch(pool, right);
        return take_scratch(pool);
    }
    const BitWord *words = set_words(pool, right);
    uint32_t count = set_word_count(pool, right);
    for (uint32_t i = 0; i < pool->scratch.count; i++) {
        BitWord word = i < count ? words[i] : 0;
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
        array_fill_to(pool->heap, &pool->scratch, bitset_words(member + 1));
        bitset_add(pool->scratch.items, member);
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
