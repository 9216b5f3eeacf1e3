#include "disambig/fixes/losses.h"

typedef Array(Sample) Samples;

static void add_rules_with(Heap *heap, const glr_tables *tables, SymbolId token, RuleList *rules) {
    for (RuleId rule = ACCEPT_RULE + 1; rule < tables->rules.count; rule++) {
        for (size_t i = 0; i < glr_rule_length(tables, rule); i++) {
            if (glr_rule_symbol(tables, rule, i) == token) {
                array_push(heap, rules, rule);
                break;
            }
        }
    }
}

static RuleList named_rules(Heap *heap, const glr_tables *tables, const Proposal *proposal) {
    RuleList rules = {0};
    for (uint32_t i = 0; i < proposal->remedies.count; i++) {
        Remedy remedy = proposal->remedies.items[i];
        if (remedy_names_tokens(remedy.kind)) {
            add_rules_with(heap, tables, remedy.rule, &rules);
            add_rules_with(heap, tables, remedy.other, &rules);
        } else if (remedy_may_reject(remedy.kind)) {
            array_push(heap, &rules, remedy.rule);
            array_push(heap, &rules, remedy.other);
        }
    }
    return rules;
}

static Samples samples_for(Heap *heap, const Explainer *explainer, SentenceMaker *maker,
                           const Proposal *proposal) {
    const Contrast *contrast = &explainer->contrast;
    RuleList named = named_rules(heap, explainer->forest->tapes.tables, proposal);
    RuleList seen = {0};
    for (PieceId id = 0; id < contrast->pieces.count; id++) {
        RuleId rule = contrast_rule_of(contrast, contrast_piece(contrast, id));
        if (rule != GLR_NO_RULE && rule != ACCEPT_RULE) {
            array_push(heap, &seen, rule);
        }
    }
    Sentences made = sentences_around(maker, heap, &named, &seen);
    Samples samples = {0};
    for (uint32_t i = 0; i < made.all.count; i++) {
        Range range = made.all.items[i];
        array_push(heap, &samples, (Sample){made.tokens.items + range.first, range.count, false});
    }
    return samples;
}

const Sample *loss_find(Heap *heap, const Explainer *explainer, SentenceMaker *maker,
                        const Proposal *proposal, const char *declarations,
                        const glr_forest *forest) {
    const Dialect *dialect = explainer->dialect;
    Samples samples = samples_for(heap, explainer, maker, proposal);
    dialect->parse_samples(dialect->context, heap, declarations, forest, samples.items,
                           samples.count);
    uint32_t refused = 0;
    for (uint32_t i = 0; i < samples.count; i++) {
        if (!samples.items[i].is_sentence) {
            samples.items[refused++] = samples.items[i];
        }
    }
    /* The grammar's own declarations, or types, may refuse them already. */
    if (refused > 0) {
        dialect->parse_samples(dialect->context, heap, NULL, explainer->forest, samples.items,
                               refused);
    }
    for (uint32_t i = 0; i < refused; i++) {
        if (samples.items[i].is_sentence) {
            return &samples.items[i];
        }
    }
    return NULL;
}
