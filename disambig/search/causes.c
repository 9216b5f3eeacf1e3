#include "disambig/search/causes.h"

#include <stdlib.h>

/* The rule that a shift serves: that of the kernel item which is furthest on, of those that can go
 * on with the token. */
static RuleId shifted_rule(const Atlas *atlas, const Conflict *conflict) {
    const Item *items = atlas->table->items.items;
    Kernel kernel = automaton_kernel(atlas->automaton, conflict->state);
    const Item *best = NULL;
    for (uint32_t i = 0; i < kernel.count; i++) {
        const Item *item = &items[kernel.items[i]];
        if (set_has(atlas->sets, atlas->first.of_item[kernel.items[i]], conflict->token) &&
            (!best || item->consumed > best->consumed)) {
            best = item;
        }
    }
    if (best && best->rule != ACCEPT_RULE) {
        return best->rule;
    }
    StateId target = atlas_target(atlas, conflict->state, conflict->token);
    return items[automaton_kernel(atlas->automaton, target).items[0]].rule;
}

static CauseKey key_of(const Survey *survey, const Case *subject) {
    const Atlas *atlas = survey->atlas;
    RuleId rules[2];
    for (size_t i = 0; i < 2; i++) {
        ItemId action = subject->rivals.actions[i];
        RuleId rule = action == SHIFT_ACTION ? shifted_rule(atlas, &subject->conflict)
                                             : atlas->table->items.items[action].rule;
        rules[i] = survey->grammar->rules.items[rule].host;
    }
    size_t lower = rules[1] < rules[0];
    return (CauseKey){subject->result.verdict,
                      (uint32_t)subject->result.lookahead,
                      {rules[lower], rules[1 - lower]}};
}

void causes_file(Causes *causes, Survey *survey, glr_verdict verdict) {
    Heap *heap = survey->heap;
    const Case *cases = survey->cases.items;
    array_fill_to(heap, &causes->is_filed, survey->cases.count);
    for (uint32_t i = 0; i < survey->cases.count; i++) {
        if (causes->is_filed.items[i] || cases[i].result.verdict != verdict) {
            continue;
        }
        causes->is_filed.items[i] = true;
        CauseKey key = key_of(survey, &cases[i]);
        bool added = false;
        InternId id = intern(heap, &causes->keys, &key, sizeof key, &added);
        if (added) {
            array_push(heap, &causes->causes, (Cause){.key = key, .shown = i});
        }
        Cause *cause = &causes->causes.items[id];
        array_push(heap, &cause->cases, i);
        if (!cause->explanation && cases[i].example_length < cases[cause->shown].example_length) {
            cause->shown = i;
        }
    }
}

void causes_explain(Causes *causes, Survey *survey) {
    (void)causes;
    (void)survey;
}

static int compare_numbers(const void *left, const void *right) {
    uint32_t first = *(const uint32_t *)left;
    uint32_t second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

/* What needs attention most comes first. */
static int compare_causes(const void *left, const void *right) {
    static const uint32_t RANKS[] = {[GLR_AMBIGUOUS] = 0, [GLR_UNDECIDED] = 1, [GLR_HARMLESS] = 2};
    const CauseKey *first = &((const Cause *)left)->key;
    const CauseKey *second = &((const Cause *)right)->key;
    int order = compare_numbers(&RANKS[first->verdict], &RANKS[second->verdict]);
    order = order ? order : compare_numbers(&first->rules[0], &second->rules[0]);
    order = order ? order : compare_numbers(&first->rules[1], &second->rules[1]);
    return order ? order : compare_numbers(&first->lookahead, &second->lookahead);
}

void causes_finish(Causes *causes, Survey *survey) {
    if (causes->causes.count > 1) {
        qsort(causes->causes.items, causes->causes.count, sizeof(Cause), compare_causes);
    }
    for (uint32_t i = 0; i < causes->causes.count; i++) {
        Cause *cause = &causes->causes.items[i];
        qsort(cause->cases.items, cause->cases.count, sizeof(uint32_t), compare_numbers);
        for (uint32_t j = 0; j < cause->cases.count; j++) {
            survey->cases.items[cause->cases.items[j]].result.cause = i;
        }
    }
}
