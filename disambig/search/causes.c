#include "disambig/search/causes.h"

#include <stdlib.h>

#include "disambig/explain/dialect.h"

/* The rule that a shift serves: that of the kernel item which is furthest on, of those that can go
 * on with the token; else one that the token begins. */
static RuleId shifted_rule(const AutomatonIndex *index, const Conflict *conflict) {
    const Item *items = index->table->items.items;
    Kernel kernel = automaton_kernel(index->automaton, conflict->state);
    StateId target = index_target(index, conflict->state, conflict->token);
    RuleId rule = items[automaton_kernel(index->automaton, target).items[0]].rule;
    uint32_t furthest = 0;
    for (uint32_t i = 0; i < kernel.count; i++) {
        const Item *item = &items[kernel.items[i]];
        if (item->rule != ACCEPT_RULE && item->consumed > furthest &&
            set_has(index->sets, index->first.of_item[kernel.items[i]], conflict->token)) {
            furthest = item->consumed;
            rule = item->rule;
        }
    }
    return rule;
}

static CauseKey key_of(const Survey *survey, const Case *subject) {
    const AutomatonIndex *index = survey->index;
    RuleId rules[2];
    for (size_t i = 0; i < 2; i++) {
        ItemId action = subject->actions.items[i];
        RuleId rule = action == SHIFT_ACTION ? shifted_rule(index, &subject->conflict)
                                             : index->table->items.items[action].rule;
        rules[i] = survey->grammar->rules.items[rule].host;
    }
    size_t lower = rules[1] < rules[0];
    return (CauseKey){subject->result.verdict,
                      (uint32_t)subject->result.lookahead,
                      {rules[lower], rules[1 - lower]}};
}

static Causes group_cases(const Survey *survey) {
    Heap *heap = survey->heap;
    const Case *cases = survey->cases.items;
    Causes causes = {0};
    Interner keys = {0};
    for (uint32_t i = 0; i < survey->cases.count; i++) {
        CauseKey key = key_of(survey, &cases[i]);
        InternId id = intern(heap, &keys, &key, sizeof key, NULL);
        array_fill_to(heap, &causes, (size_t)id + 1);
        Cause *cause = &causes.items[id];
        cause->key = key;
        array_push(heap, &cause->cases, i);
        if (cause->cases.count == 1 ||
            cases[i].example_length < cases[cause->shown].example_length) {
            cause->shown = i;
        }
    }
    interner_release(heap, &keys);
    return causes;
}

/* What needs attention most comes first. */
static int compare_causes(const void *left, const void *right) {
    static const uint32_t ORDER[] = {
        [GLR_AMBIGUOUS] = 0, [GLR_UNDECIDED] = 1, [GLR_SETTLED] = 2, [GLR_HARMLESS] = 3};
    const CauseKey *first = &((const Cause *)left)->key;
    const CauseKey *second = &((const Cause *)right)->key;
    int order = compare_ids(&ORDER[first->verdict], &ORDER[second->verdict]);
    order = order ? order
                  : compare_ids(&((const Cause *)right)->cases.count,
                                &((const Cause *)left)->cases.count);
    order = order ? order : compare_ids(&first->rules[0], &second->rules[0]);
    order = order ? order : compare_ids(&first->rules[1], &second->rules[1]);
    return order ? order : compare_ids(&first->lookahead, &second->lookahead);
}

Causes causes_find(Survey *survey) {
    Causes causes = group_cases(survey);
    if (causes.count > 1) {
        qsort(causes.items, causes.count, sizeof(Cause), compare_causes);
    }
    for (uint32_t i = 0; i < causes.count; i++) {
        for (uint32_t j = 0; j < causes.items[i].cases.count; j++) {
            survey->cases.items[causes.items[i].cases.items[j]].result.cause = i;
        }
    }
    return causes;
}

static const glr_explanation *explanation_of(Survey *survey, const char *example,
                                             double seconds_for_fixes) {
    Heap *heap = survey->heap;
    glr_explain_options options = {.size = sizeof options,
                                   .flags =
                                       seconds_for_fixes > 0 ? survey->search.flags : GLR_NO_FIXES,
                                   .tables = &survey->example_options,
                                   .parser = &survey->parser_options,
                                   .max_seconds = seconds_for_fixes > 0 ? seconds_for_fixes : 0};
    glr_explanation *explanation = NULL;
    heap_check(heap, glr_explain(survey_parse(survey, heap, example), survey->grammar, &options,
                                 &explanation));
    own_explanation(heap, explanation);
    const glr_finding *finding = NULL;
    for (size_t i = 0; (finding = glr_explanation_finding(explanation, i)); i++) {
        survey->lacked_time |=
            !finding->fixes_were_sought && !(survey->search.flags & GLR_NO_FIXES);
    }
    return explanation;
}

/* Checking a fix builds tables, and readings cost little: the last tenth of the time is theirs. */
void causes_explain(Causes *causes, Survey *survey) {
    for (uint32_t i = 0; i < causes->count && causes->items[i].key.verdict == GLR_AMBIGUOUS; i++) {
        double seconds = deadline_seconds_left(survey->deadline);
        survey->lacked_time |= seconds <= 0;
        if (seconds <= 0) {
            return;
        }
        Cause *cause = &causes->items[i];
        cause->explanation =
            explanation_of(survey, survey->cases.items[cause->shown].result.example,
                           seconds - survey->search.max_seconds / 10);
        survey_show_progress(survey);
    }
}
