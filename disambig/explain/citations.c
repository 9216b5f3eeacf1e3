/* The rules at odds in a finding. */
#include "disambig/explain/explanation.h"

enum {
    MOST_CITED = 6
};

/* In the order of their mention. */
typedef struct Rules {
    RuleId items[MOST_CITED];
    uint32_t count;
} Rules;

static bool has_rule(const Rules *rules, RuleId rule) {
    for (uint32_t i = 0; i < rules->count; i++) {
        if (rules->items[i] == rule) {
            return true;
        }
    }
    return false;
}

static void mention(Rules *rules, RuleId rule) {
    if (rule != GLR_NO_RULE && rules->count < MOST_CITED && !has_rule(rules, rule)) {
        rules->items[rules->count++] = rule;
    }
}

static const glr_citation *make_citation(Explainer *explainer, RuleId rule) {
    const Dialect *dialect = explainer->dialect;
    glr_citation *citation = NEW(explainer->result->heap, glr_citation);
    Text text = {.heap = explainer->heap};
    citation->rule = rule;
    dialect->name_rule(dialect->context, rule, &text);
    citation->name = explainer_keep(explainer, &text);
    size_t offset = 0;
    const glr_source *source = dialect->describe_rule(dialect->context, rule, &text, &offset);
    citation->text = explainer_keep(explainer, &text);
    if (source) {
        if (source != explainer->cited_source) {
            explainer->cited_source = source;
            explainer->cited_place = (glr_place){0};
        }
        glr_place_move(&explainer->cited_place, source, offset);
        citation->line = explainer->cited_place.line;
        text_add(&text, source->name ? source->name : "grammar");
        citation->file = explainer_keep(explainer, &text);
    }
    return citation;
}

static const glr_citation *const *cite(Explainer *explainer, const Rules *rules, size_t *count) {
    const glr_citation **list =
        NEW_ARRAY(explainer->result->heap, const glr_citation *, rules->count);
    for (uint32_t i = 0; i < rules->count; i++) {
        bool added = false;
        InternId id =
            intern(explainer->heap, &explainer->cited, &rules->items[i], sizeof(RuleId), &added);
        if (added) {
            const glr_citation *citation = make_citation(explainer, rules->items[i]);
            array_push(explainer->heap, &explainer->citations, citation);
        }
        list[i] = explainer->citations.items[id];
    }
    *count = rules->count;
    return list;
}

static Rules rules_at_odds(const Contrast *contrast, const Cause *cause, ReadingId reading) {
    Rules rules = {0};
    if (cause->conflict.kind != CONFLICT_NONE) {
        mention(&rules, cause->conflict.first);
        mention(&rules, cause->conflict.second);
    }
    /* The root's rule is the one that %prefer would name. */
    mention(&rules, contrast_written_rule(contrast, contrast_root(contrast, reading)));
    if (cause->conflict.kind != CONFLICT_NONE) {
        return rules;
    }
    mention(&rules, contrast_written_rule(contrast, contrast_head(contrast, reading)));
    if (cause->pivot != NO_LEAF) {
        const Piece *owner = contrast_owner(contrast, reading, cause->pivot);
        mention(&rules, contrast_written_rule(contrast, owner));
    }
    if (cause->word != NO_LEAF) {
        const Piece *role = contrast_role(contrast, reading, cause->word);
        role = role ? role : contrast_owner(contrast, reading, cause->word);
        mention(&rules, contrast_written_rule(contrast, role));
    } else if (cause->pivot == NO_LEAF || cause->kind == GLR_AMBIGUITY_LIST) {
        FOR_EACH_PIECE (piece, contrast, reading) {
            mention(&rules, piece->is_written ? piece->rule : GLR_NO_RULE);
        }
    }
    return rules;
}

void cite_place(Explainer *explainer, glr_finding *finding, glr_reading *readings) {
    Rules all[MOST_READINGS] = {0};
    for (ReadingId reading = 0; reading < finding->reading_count; reading++) {
        all[reading] = rules_at_odds(&explainer->contrast, &explainer->cause, reading);
    }
    Rules shared = {0};
    for (uint32_t i = 0; i < all[0].count; i++) {
        bool is_shared = true;
        for (ReadingId reading = 1; reading < finding->reading_count; reading++) {
            is_shared &= has_rule(&all[reading], all[0].items[i]);
        }
        mention(&shared, is_shared ? all[0].items[i] : GLR_NO_RULE);
    }
    finding->rules = cite(explainer, &shared, &finding->rule_count);
    for (ReadingId reading = 0; reading < finding->reading_count; reading++) {
        Rules own = {0};
        for (uint32_t i = 0; i < all[reading].count; i++) {
            RuleId rule = all[reading].items[i];
            mention(&own, has_rule(&shared, rule) ? GLR_NO_RULE : rule);
        }
        readings[reading].rules = cite(explainer, &own, &readings[reading].rule_count);
    }
}

void cite_loop(Explainer *explainer, RuleId host, glr_reading *reading) {
    const glr_forest *forest = explainer->forest;
    Rules rules = {0};
    for (uint32_t i = 0; i < explainer->loop.steps.count; i++) {
        LoopStep step = explainer->loop.steps.items[i];
        if (glr_node_kind_of(forest, step.node) == GLR_NODE_SYMBOL) {
            mention(&rules, glr_node_rule(forest, step.node, step.alternative));
        }
    }
    mention(&rules, rules.count == 0 ? host : GLR_NO_RULE);
    reading->rules = cite(explainer, &rules, &reading->rule_count);
}
