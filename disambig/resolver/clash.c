/* Finding the place to blame when no reading has a type.
 *
 * Many phrases fail harmlessly, as `k * k` does in `k * k * v`. So a phrase counts only if nothing
 * around it has a type, and only if it is among the last that failed. Of those the widest
 * is blamed, as the most was typed beneath it. */
#include "disambig/resolver/resolver.h"

#include "engine/base/assertion.h"

enum {
    FIRST_OPERAND = 2,      /* in the key of a failure */
    MOST_COMBINATIONS = 256 /* that are listed for one */
};

static void keep_last_failure(Evidence *evidence) {
    InternId id = intern(evidence->heap, &evidence->failures, evidence->last_failure.items,
                         evidence->last_failure.count * sizeof(uint32_t), NULL);
    array_fill_to(evidence->heap, &evidence->fitted, id + 1);
    uint32_t *fitted = &evidence->fitted.items[id];
    *fitted = evidence->last_fitted > *fitted ? evidence->last_fitted : *fitted;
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

typedef Array(const glr_application *) AttemptList;
typedef Array(OperandType) TypeList;

static void add_attempt(const Evidence *evidence, AttemptList *attempts, glr_application attempt) {
    const glr_application *kept = heap_copy(evidence->heap, &attempt, 1, sizeof attempt);
    array_push(evidence->heap, attempts, kept);
}

/* By operand: its types, the cheapest first. */
static TypeList *types_of_operands(const Evidence *evidence) {
    TypeList *lists = NEW_ARRAY(evidence->heap, TypeList, interner_count(&evidence->operands) + 1);
    for (InternId id = 0; id < interner_count(&evidence->typings); id++) {
        OperandType typing = *(const OperandType *)interner_key(&evidence->typings, id);
        TypeList *list = &lists[typing.operand];
        array_push(evidence->heap, list, typing);
        for (uint32_t at = list->count - 1; at > 0 && list->items[at - 1].cost > typing.cost;
             at--) {
            list->items[at] = list->items[at - 1];
            list->items[at - 1] = typing;
        }
    }
    return lists;
}

/* Every combination of the operands' types, or if they are too many, enough to show each type. */
static void add_combinations(const Evidence *evidence, const TypeList *lists,
                             glr_application failure, AttemptList *attempts) {
    uint64_t all = 1;
    uint64_t longest = 1;
    for (size_t i = 0; i < failure.count; i++) {
        uint32_t count = lists[failure.operands[i]].count;
        all = all <= MOST_COMBINATIONS ? all * count : all;
        longest = count > longest ? count : longest;
    }
    for (uint64_t number = 0;
         number < (all <= MOST_COMBINATIONS ? all : longest) && number < MOST_COMBINATIONS;
         number++) {
        glr_type *types = NEW_ARRAY(evidence->heap, glr_type, failure.count + 1);
        for (uint64_t i = 0, rest = number; i < failure.count; i++) {
            const TypeList *list = &lists[failure.operands[i]];
            types[i] = list->items[rest % list->count].type;
            rest /= all <= MOST_COMBINATIONS ? list->count : 1;
        }
        add_attempt(evidence, attempts,
                    (glr_application){failure.rule, failure.span, failure.count, types});
    }
}

static void list_attempts(const Evidence *evidence, InternId blamed, glr_clash *clash) {
    Array(uint32_t) nearest = {0};
    for (InternId id = 0; id < interner_count(&evidence->failures); id++) {
        if (*(const uint32_t *)interner_key(&evidence->failures, id) != blamed) {
            continue;
        }
        array_push(evidence->heap, &nearest, id);
        for (uint32_t at = nearest.count - 1;
             at > 0 && evidence->fitted.items[nearest.items[at - 1]] < evidence->fitted.items[id];
             at--) {
            nearest.items[at] = nearest.items[at - 1];
            nearest.items[at - 1] = id;
        }
    }
    AttemptList attempts = {0};
    const TypeList *lists = types_of_operands(evidence);
    for (uint32_t i = 0; i < nearest.count; i++) {
        const uint32_t *key = interner_key(&evidence->failures, nearest.items[i]);
        size_t count =
            interner_key_size(&evidence->failures, nearest.items[i]) / sizeof *key - FIRST_OPERAND;
        glr_application failure = {key[1], clash->span, count, key + FIRST_OPERAND};
        if (evidence->is_stepwise) {
            add_combinations(evidence, lists, failure, &attempts);
        } else {
            add_attempt(evidence, &attempts, failure);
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
    InternId blamed = interner_find(&evidence->phrases, &last, sizeof last);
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
