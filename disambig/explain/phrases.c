#include "disambig/explain/phrases.h"

#include "disambig/explain/brackets.h"

enum {
    MOST_NAMED = 4
};

/* A piece from each reading, which are to be told apart by name. */
typedef struct Selection {
    const Piece *pieces[MOST_READINGS];
    uint32_t count;
    bool by_type; /* instead */
} Selection;

typedef const Piece *(*Selector)(const Explainer *explainer, ReadingId reading);

static Selection select_all(const Explainer *explainer, Selector select) {
    Selection selection = {.count = explainer->contrast.readings.count};
    for (ReadingId reading = 0; reading < selection.count; reading++) {
        selection.pieces[reading] = select(explainer, reading);
    }
    return selection;
}

static const Piece *select_head(const Explainer *explainer, ReadingId reading) {
    return contrast_head(&explainer->contrast, reading);
}

static const Piece *select_witness(const Explainer *explainer, ReadingId reading) {
    return cause_witness(&explainer->contrast, &explainer->cause, reading);
}

static const Piece *select_word(const Explainer *explainer, ReadingId reading) {
    const Cause *cause = &explainer->cause;
    return cause->kind == GLR_AMBIGUITY_WORD
               ? contrast_leaf(&explainer->contrast, reading, cause->word)
               : contrast_role(&explainer->contrast, reading, cause->word);
}

static bool are_alike(const Explainer *explainer, const Selection *selection, uint32_t i,
                      uint32_t j) {
    const Piece *a = selection->pieces[i];
    const Piece *b = selection->pieces[j];
    if (selection->by_type) {
        return glr_node_type(explainer->forest, a->node) ==
               glr_node_type(explainer->forest, b->node);
    }
    return a->rule == b->rule && node_id_symbol(a->node) == node_id_symbol(b->node);
}

/* Whether all the pieces have names, and not all the same one. */
static bool tells_apart(const Explainer *explainer, const Selection *selection) {
    bool differ = false;
    for (uint32_t i = 0; i < selection->count; i++) {
        if (!selection->pieces[i]->is_written && selection->pieces[i]->rule != GLR_NO_RULE) {
            return false;
        }
        differ |= !are_alike(explainer, selection, i, 0);
    }
    return differ;
}

static void add_rule_name(const Explainer *explainer, RuleId rule, Text *text) {
    explainer->dialect->name_rule(explainer->dialect->context, rule, text);
}

/* A symbol's name says more than `expr#3`, where it is enough. */
static void add_name(const Explainer *explainer, const Selection *selection, uint32_t index,
                     Text *text) {
    const glr_tables *tables = explainer->forest->tapes.tables;
    const Dialect *dialect = explainer->dialect;
    const Piece *piece = selection->pieces[index];
    if (selection->by_type) {
        dialect->name_type(dialect->context, glr_node_type(explainer->forest, piece->node), text);
        return;
    }
    bool by_rule = piece->is_written && (dialect->phrase || glr_rule_label(tables, piece->rule));
    for (uint32_t i = 0; piece->is_written && i < selection->count; i++) {
        const Piece *other = selection->pieces[i];
        by_rule |= other->rule != piece->rule && !glr_rule_label(tables, other->rule) &&
                   node_id_symbol(other->node) == node_id_symbol(piece->node);
    }
    if (by_rule) {
        add_rule_name(explainer, piece->rule, text);
    } else {
        text_add(text, glr_symbol_name(tables, node_id_symbol(piece->node)));
    }
}

/* "a, b or c", with each name once. */
static void add_names(const Explainer *explainer, const Selection *selection, Text *text) {
    uint32_t distinct[MOST_READINGS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < selection->count; i++) {
        uint32_t same = 0;
        while (!are_alike(explainer, selection, same, i)) {
            same++;
        }
        distinct[count] = i;
        count += same == i;
    }
    for (uint32_t i = 0; i < count && i < MOST_NAMED; i++) {
        text_add(text, i == 0 ? "" : i + 1 == count ? " or " : ", ");
        add_name(explainer, selection, distinct[i], text);
    }
    text_add(text, count > MOST_NAMED ? " and more" : "");
}

static void add_leaf(const Explainer *explainer, uint32_t leaf, Text *text) {
    text_add(text, "'");
    brackets_write_node(explainer->forest, contrast_leaf(&explainer->contrast, 0, leaf)->node,
                        text);
    text_add(text, "'");
}

static bool has_types(const Explainer *explainer) {
    return explainer->dialect->name_type != NULL;
}

/* Where there are types, they say more than names. */
static Selection select_for_gloss(const Explainer *explainer, Selector select) {
    Selection selection = select_all(explainer, select);
    selection.by_type = has_types(explainer);
    for (uint32_t i = 0; i < selection.count; i++) {
        selection.by_type &= selection.pieces[i]->is_written;
    }
    return selection;
}

void phrase_gloss(const Explainer *explainer, ReadingId reading, Text *text) {
    const Cause *cause = &explainer->cause;
    Selection heads = select_for_gloss(explainer, select_head);
    bool needs_names = cause->conflict.kind == CONFLICT_NONE && cause->kind != GLR_AMBIGUITY_LIST;
    bool names_head = heads.by_type || (needs_names && tells_apart(explainer, &heads));
    if (names_head) {
        text_add(text, heads.by_type ? "of type " : "as ");
        add_name(explainer, &heads, reading, text);
    }
    if (cause->word != NO_LEAF && (needs_names || heads.by_type)) {
        Selection words = select_for_gloss(explainer, select_word);
        if (!names_head || words.pieces[reading] != heads.pieces[reading]) {
            text_add(text, names_head ? ", with " : "with ");
            add_leaf(explainer, cause->word, text);
            text_add(text, words.by_type ? " of type " : " as ");
            add_name(explainer, &words, reading, text);
        }
    }
}

static void add_overloading(const Explainer *explainer, Text *text) {
    Selection selection = select_for_gloss(explainer, select_head);
    bool is_about_word = !tells_apart(explainer, &selection) && explainer->cause.word != NO_LEAF;
    if (is_about_word) {
        selection = select_for_gloss(explainer, select_word);
    }
    if (!selection.by_type || !tells_apart(explainer, &selection)) {
        text_add(text, "overloading allows several typings");
        return;
    }
    text_add(text, "overloading lets ");
    if (is_about_word) {
        add_leaf(explainer, explainer->cause.word, text);
    }
    text_add(text, is_about_word ? " have the type " : "it have the type ");
    add_names(explainer, &selection, text);
}

void phrase_diagnosis(const Explainer *explainer, Text *text) {
    const Cause *cause = &explainer->cause;
    Selection witnesses = select_all(explainer, select_witness);
    if (cause->conflict.kind == CONFLICT_OPERAND) {
        bool is_one = cause->kind == GLR_AMBIGUITY_ASSOCIATIVITY;
        const Dialect *dialect = explainer->dialect;
        bool are_ranked = dialect->is_ranked &&
                          dialect->is_ranked(dialect->context, cause->conflict.first, is_one) &&
                          dialect->is_ranked(dialect->context, cause->conflict.second, is_one);
        text_add(text, is_one ? "the associativity of " : "the priority between ");
        add_rule_name(explainer, cause->conflict.first, text);
        if (!is_one) {
            text_add(text, " and ");
            add_rule_name(explainer, cause->conflict.second, text);
        }
        text_add(text, are_ranked ? " is left open by the declarations" : " is not declared");
    } else if (cause->kind == GLR_AMBIGUITY_DANGLING) {
        text_add(text, "dangling else, as '");
        brackets_write_node(explainer->forest, operator_conflict_ending(&explainer->contrast, 0, 1),
                            text);
        text_add(text, "' can continue an inner or an outer rule");
    } else if (cause->kind == GLR_AMBIGUITY_LIST) {
        text_add(text, "a list can be cut in several ways");
    } else if (cause->kind == GLR_AMBIGUITY_WORD) {
        text_add(text, "the word ");
        add_leaf(explainer, cause->word, text);
        text_add(text, " can be the token ");
        add_names(explainer, &witnesses, text);
    } else if (cause->kind == GLR_AMBIGUITY_OVERLOAD) {
        add_overloading(explainer, text);
    } else if (tells_apart(explainer, &witnesses)) {
        text_add(text, "it can be read as ");
        add_names(explainer, &witnesses, text);
    } else {
        text_add(text, "one rule matches it in several ways");
    }
}

void phrase_subject(const Explainer *explainer, Site site, Text *text) {
    const glr_tables *tables = explainer->forest->tapes.tables;
    SymbolId symbol = site.host == GLR_NO_RULE ? glr_node_symbol(explainer->forest, site.node)
                                               : glr_rule_left(tables, site.host);
    const char *phrase = explainer->dialect->phrase;
    text_add(text, phrase ? phrase : glr_symbol_name(tables, symbol));
}

/* As in `e : e operator e`. */
static bool has_variable_operator(const glr_tables *tables, RuleId rule) {
    return glr_rule_length(tables, rule) == 3 &&
           glr_rule_symbol(tables, rule, 2) == glr_rule_left(tables, rule) &&
           glr_rule_symbol(tables, rule, 1) != glr_rule_left(tables, rule) &&
           !glr_symbol_is_token(tables, glr_rule_symbol(tables, rule, 1));
}

const char *phrase_advice(const Explainer *explainer) {
    const Cause *cause = &explainer->cause;
    if (has_types(explainer)) {
        bool types_differ = node_id_symbol(explainer->contrast.site.node) == ACCEPT_SYMBOL;
        return types_differ ? "an expected type (--expect TYPE) chooses among these" : "";
    }
    if (cause->kind == GLR_AMBIGUITY_ASSOCIATIVITY &&
        has_variable_operator(explainer->forest->tapes.tables, cause->conflict.first)) {
        return "operators that share a rule share a priority; to rank them, give each its own rule";
    }
    if (cause->kind == GLR_AMBIGUITY_LIST) {
        return "a separator or a terminator would show where each item ends";
    }

    if (cause->kind == GLR_AMBIGUITY_OTHER && cause->word != NO_LEAF && cause->pivot != NO_LEAF &&
        contrast_root(&explainer->contrast, 0)->leaf_count > 1) {
        return "a fix decides all places alike; to go by what a name means, use a filter or "
               "another token";
    }
    return "";
}
