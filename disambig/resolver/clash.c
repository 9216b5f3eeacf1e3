/* Finding the place to blame when no reading has a type.
 *
 * Many phrases fail harmlessly, as `k * k` does in `k * k * v`. So a phrase counts only if nothing
 * around it has a type, and only if it lies within the last phrases that failed. */
#include "disambig/resolver/resolver.h"

#include "engine/base/assertion.h"

enum {
    FIRST_OPERAND = 2 /* in the key of a failure */
};

static void keep_last_failure(Evidence *evidence) {
    intern(evidence->heap, &evidence->failures, evidence->last_failure.items,
           evidence->last_failure.count * sizeof(uint32_t), NULL);
}

void evidence_add(Evidence *evidence, Constituent phrase, const glr_application *application,
                  bool is_typed) {
    Heap *heap = evidence->heap;
    InternId id = intern(heap, &evidence->phrases, &phrase, sizeof phrase, NULL);
    array_fill_to(heap, &evidence->is_typed, id + 1);
    evidence->is_typed.items[id] |= is_typed;
    if (is_typed) {
        return;
    }
    evidence->last_failure.count = 0;
    array_push(heap, &evidence->last_failure, id);
    array_push(heap, &evidence->last_failure, application->rule);
    array_append(heap, &evidence->last_failure, application->operands, application->count);
    if (!evidence->is_typed.items[id]) {
        keep_last_failure(evidence);
    }
}

static Constituent phrase_of(const Evidence *evidence, InternId id) {
    return *(const Constituent *)interner_key(&evidence->phrases, id);
}

/* For each offset, the furthest end of the typed phrases that start there or before. */
static uint32_t *find_reach(const Evidence *evidence, size_t length) {
    uint32_t *reach = NEW_ARRAY(evidence->heap, uint32_t, length + 1);
    for (InternId id = 0; id < evidence->is_typed.count; id++) {
        Constituent phrase = phrase_of(evidence, id);
        ASSERT(phrase.start <= phrase.end && phrase.end <= length);
        if (evidence->is_typed.items[id] && phrase.end > reach[phrase.start]) {
            reach[phrase.start] = phrase.end;
        }
    }
    for (size_t at = 1; at <= length; at++) {
        reach[at] = reach[at] > reach[at - 1] ? reach[at] : reach[at - 1];
    }
    return reach;
}

static bool is_inside_typed(const uint32_t *reach, Constituent phrase) {
    return reach[phrase.start] > phrase.end ||
           (phrase.start > 0 && reach[phrase.start - 1] >= phrase.end);
}

/* The widest of the untyped phrases that end last, among those that `reach`, if given, leaves. */
static Constituent last_untyped(const Evidence *evidence, const uint32_t *reach) {
    Constituent last = {GLR_NO_SYMBOL, UINT32_MAX, 0};
    for (InternId id = 0; id < evidence->is_typed.count; id++) {
        Constituent phrase = phrase_of(evidence, id);
        if (!evidence->is_typed.items[id] && !(reach && is_inside_typed(reach, phrase)) &&
            (phrase.end > last.end || (phrase.end == last.end && phrase.start < last.start))) {
            last = phrase;
        }
    }
    return last;
}

static InternId smallest_untyped(const Evidence *evidence, const uint32_t *reach,
                                 Constituent within) {
    InternId best = NOT_INTERNED;
    uint32_t best_length = UINT32_MAX;
    for (InternId id = 0; id < evidence->is_typed.count; id++) {
        Constituent phrase = phrase_of(evidence, id);
        if (!evidence->is_typed.items[id] && phrase.start >= within.start &&
            phrase.end <= within.end && phrase.end - phrase.start < best_length &&
            !(reach && is_inside_typed(reach, phrase))) {
            best = id;
            best_length = phrase.end - phrase.start;
        }
    }
    return best;
}

static void list_attempts(const Evidence *evidence, InternId blamed, glr_clash *clash) {
    Array(const glr_application *) attempts = {0};
    for (InternId id = 0; id < interner_count(&evidence->failures); id++) {
        const uint32_t *key = interner_key(&evidence->failures, id);
        if (key[0] == blamed) {
            size_t count = interner_key_size(&evidence->failures, id) / sizeof *key - FIRST_OPERAND;
            glr_application *attempt = NEW(evidence->heap, glr_application);
            *attempt = (glr_application){key[1], clash->span, count, key + FIRST_OPERAND};
            array_push(evidence->heap, &attempts, attempt);
        }
    }
    ASSERT(attempts.count > 0); /* a phrase is only known by what was tried on it */
    clash->attempt_count = attempts.count;
    clash->attempts = attempts.items;
}

static void blame_root(const Evidence *evidence, size_t offset, glr_clash *clash) {
    Constituent whole = {GLR_NO_SYMBOL, UINT32_MAX, 0};
    for (InternId id = 0; id < evidence->is_typed.count; id++) {
        Constituent phrase = phrase_of(evidence, id);
        whole.start = phrase.start < whole.start ? phrase.start : whole.start;
        whole.end = phrase.end > whole.end ? phrase.end : whole.end;
    }
    uint32_t count = interner_count(&evidence->refused_types);
    glr_type *types = NEW_ARRAY(evidence->heap, glr_type, count);
    for (InternId id = 0; id < count; id++) {
        types[id] = *(const glr_type *)interner_key(&evidence->refused_types, id);
    }
    *clash = (glr_clash){{offset + whole.start, offset + whole.end}, 0, NULL, count, types};
}

bool clash_find(Evidence *evidence, size_t offset, size_t length, bool must_be_last,
                glr_clash *clash) {
    if (interner_count(&evidence->refused_types) > 0) {
        blame_root(evidence, offset, clash);
        return true;
    }
    const uint32_t *reach = find_reach(evidence, length);
    Constituent last = last_untyped(evidence, reach);
    if (must_be_last && last.end < reach[length]) {
        return false;
    }
    if (!must_be_last && last.symbol == GLR_NO_SYMBOL) {
        reach = NULL;
        last = last_untyped(evidence, NULL);
    }
    InternId blamed = smallest_untyped(evidence, reach, last);
    /* Every phrase may have a type, but only by readings that priorities keep out of the whole. */
    if (blamed == NOT_INTERNED && !must_be_last && evidence->last_failure.count) {
        keep_last_failure(evidence);
        blamed = evidence->last_failure.items[0];
    }
    if (blamed == NOT_INTERNED) {
        return false;
    }
    Constituent phrase = phrase_of(evidence, blamed);
    *clash = (glr_clash){.span = {offset + phrase.start, offset + phrase.end}};
    list_attempts(evidence, blamed, clash);
    return true;
}
