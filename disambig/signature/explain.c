/* The dialect of signatures: how an explanation names their rules, and spells and tries a fix. */
#include "disambig/explain/dialect.h"
#include "disambig/fixes/losses.h"

#include "disambig/signature/signature.h"
#include "engine/forest/forest.h"
#include "engine/parser/owned.h"

#include <string.h>

enum {
    MOST_NAMES = 16 /* in one fix */
};

typedef struct Explaining {
    glr_signature *signature;
    const glr_forest *forest;
    TermId expected;
    const glr_explain_options *options;
    glr_explanation **result;
    glr_span *spellings; /* by token: a place where the input has it */
} Explaining;

static const Declaration *declaration_of(const void *context, RuleId rule) {
    return &((const Explaining *)context)->signature->declarations.items[rule];
}

static void name_rule(void *context, RuleId rule, Text *text) {
    const Explaining *explaining = context;
    NameId name = declaration_of(context, rule)->name;
    if (name != NO_NAME) {
        signature_add_name_text(explaining->signature, name, text);
    } else {
        text_add(text, rule == GLR_PARENTHESES                                   ? "parentheses"
                       : declaration_of(context, rule)->kind == DECLARES_LITERAL ? "literal"
                                                                                 : "identifier");
    }
}

static const glr_source *describe_rule(void *context, RuleId rule, Text *text, size_t *offset) {
    signature_add_rule_text(((const Explaining *)context)->signature, rule, text);
    *offset = declaration_of(context, rule)->offset;
    return declaration_of(context, rule)->source;
}

static void name_type(void *context, glr_type type, Text *text) {
    signature_add_type_text(((const Explaining *)context)->signature, type, text);
}

static bool spell_ban(void *context, Remedy ban, Text *text) {
    const glr_signature *signature = ((const Explaining *)context)->signature;
    size_t hole = signature_holes_before(signature, ban.rule, ban.position + 1);
    text_add(text, "forbid ");
    name_rule(context, ban.rule, text);
    text_format(text, " %zu ", hole);
    name_rule(context, ban.other, text);
    return true;
}

/* The operators of a fix, in tiers from 0 down. */
typedef struct Tiers {
    uint32_t count;
    RuleId rules[MOST_NAMES];
    uint32_t tier_of[MOST_NAMES];
    RemedyKind grouping[MOST_NAMES]; /* REMEDY_ABOVE if there is none */
} Tiers;

static uint32_t place_in_tiers(void *context, Tiers *tiers, RuleId rule) {
    uint32_t index = 0;
    while (index < tiers->count && declaration_of(context, tiers->rules[index])->name !=
                                       declaration_of(context, rule)->name) {
        index++;
    }
    if (index == tiers->count) {
        tiers->grouping[tiers->count] = REMEDY_ABOVE;
        tiers->rules[tiers->count++] = rule;
    }
    return index;
}

/* Returns whether an operator had to move down. */
static bool satisfy(void *context, Tiers *tiers, Remedy remedy) {
    uint32_t one = place_in_tiers(context, tiers, remedy.rule);
    uint32_t other = place_in_tiers(context, tiers, remedy.other);
    uint32_t *tier_of = tiers->tier_of;
    if (remedy.kind == REMEDY_ABOVE) {
        bool moves = tier_of[other] <= tier_of[one];
        tier_of[other] = moves ? tier_of[one] + 1 : tier_of[other];
        return moves;
    }
    bool moves = tier_of[one] != tier_of[other];
    tier_of[one] = tier_of[other] = tier_of[one] > tier_of[other] ? tier_of[one] : tier_of[other];
    tiers->grouping[one] = tiers->grouping[other] = remedy.kind;
    return moves;
}

/* False if the remedies contradict each other. */
static bool find_tiers(void *context, const Remedy *remedies, uint32_t count, Tiers *tiers) {
    bool has_moved = true;
    for (uint32_t round = 0; has_moved && round <= MOST_NAMES; round++) {
        has_moved = false;
        for (uint32_t i = 0; i < count; i++) {
            has_moved |= satisfy(context, tiers, remedies[i]);
        }
    }
    return !has_moved;
}

typedef struct Tier {
    Text names;
    uint32_t count;
    RemedyKind grouping;
} Tier;

static Tier gather_tier(void *context, const Tiers *tiers, uint32_t number, Heap *heap) {
    Tier tier = {{.heap = heap}, 0, REMEDY_ABOVE};
    for (uint32_t i = 0; i < tiers->count; i++) {
        if (tiers->tier_of[i] == number) {
            text_add(&tier.names, tier.count++ ? " " : "");
            name_rule(context, tiers->rules[i], &tier.names);
            tier.grouping = tiers->grouping[i] == REMEDY_ABOVE ? tier.grouping : tiers->grouping[i];
        }
    }
    return tier;
}

static void spell_tiers(void *context, const Tiers *tiers, Text *text) {
    static const char *const openers[] = {
        [REMEDY_LEFT] = "left(", [REMEDY_RIGHT] = "right(", [REMEDY_ABOVE] = "("};
    const char *separator = "priority ";
    for (uint32_t number = 0, spelled = 0; spelled < tiers->count; number++) {
        Tier tier = gather_tier(context, tiers, number, text->heap);
        bool is_group = tier.count > 1 || tier.grouping != REMEDY_ABOVE;
        if (tier.count == tiers->count) {
            text_format(text, "%s %s", tier.grouping == REMEDY_LEFT ? "infixl" : "infixr",
                        text_string(&tier.names));
        } else if (tier.count > 0) {
            text_format(text, "%s%s%s%s", separator, is_group ? openers[tier.grouping] : "",
                        text_string(&tier.names), is_group ? ")" : "");
            separator = " > ";
        }
        spelled += tier.count;
    }
}

static bool spell(void *context, const Remedy *remedies, uint32_t count, Text *text) {
    bool is_one_ban = true;
    for (uint32_t i = 0; i < count; i++) {
        Remedy remedy = remedies[i];
        if ((remedy.kind > REMEDY_ABOVE && remedy.kind != REMEDY_FORBID) ||
            (remedy.kind == REMEDY_FORBID) != (remedies[0].kind == REMEDY_FORBID) ||
            declaration_of(context, remedy.rule)->name == NO_NAME ||
            declaration_of(context, remedy.other)->name == NO_NAME) {
            return false;
        }
        is_one_ban &= remedy.position == remedies[0].position &&
                      declaration_of(context, remedy.rule)->name ==
                          declaration_of(context, remedies[0].rule)->name &&
                      declaration_of(context, remedy.other)->name ==
                          declaration_of(context, remedies[0].other)->name;
    }
    if (count > 0 && remedies[0].kind == REMEDY_FORBID) {
        return is_one_ban && spell_ban(context, remedies[0], text);
    }
    Tiers tiers = {0};
    if (count == 0 || 2 * count > MOST_NAMES || !find_tiers(context, remedies, count, &tiers)) {
        return false;
    }
    spell_tiers(context, &tiers, text);
    return true;
}

/* A fix adds no rule, so the forest outlasts the scope. */
static glr_status reparse(void *context, Heap *trial, const char *declarations,
                          const glr_forest **result) {
    const Explaining *explaining = context;
    glr_signature *signature = explaining->signature;
    glr_source fix = {NULL, declarations, strlen(declarations)};
    glr_forest *forest = NULL;
    heap_check(trial, glr_signature_open_scope(signature));
    glr_status status = glr_signature_read(signature, &fix, NULL, NULL);
    if (status == GLR_OK) {
        status = glr_signature_parse(signature, glr_forest_source(explaining->forest), NULL,
                                     explaining->expected, NULL, &forest);
    }
    glr_status closing = glr_signature_close_scope(signature);
    own_forest(trial, forest);
    *result = forest;
    return closing == GLR_OK ? status : closing;
}

/* A token with a pattern is spelled as the input spells it. False if the input has none. */
static bool spell_token(const Explaining *explaining, SymbolId token, Text *text) {
    const char *literal = glr_symbol_literal(explaining->signature->growing->tables, token);
    glr_span span = explaining->spellings[token];
    if (literal) {
        text_add(text, literal);
    } else {
        text_format(text, "%.*s", (int)(span.end - span.start),
                    glr_forest_source(explaining->forest)->text + span.start);
    }
    return literal || span.start < span.end;
}

static bool spell_tokens(const Explaining *explaining, const Sample *sample, Text *text) {
    bool is_whole = true;
    for (uint32_t i = 0; is_whole && i < sample->count; i++) {
        text_add(text, i > 0 ? " " : "");
        is_whole = spell_token(explaining, sample->tokens[i], text);
    }
    return is_whole;
}

static void spell_sample(void *context, const Sample *sample, Text *text) {
    spell_tokens(context, sample, text);
}

static void close_scope(void *signature) {
    glr_signature_close_scope(signature);
}

static void parse_samples(void *context, Heap *trial, const char *declarations,
                          const glr_forest *amended, Sample *samples, uint32_t count) {
    (void)amended;
    const Explaining *explaining = context;
    glr_signature *signature = explaining->signature;
    Heap *scope = heap_child(trial);
    heap_check(scope, glr_signature_open_scope(signature));
    heap_defer(scope, close_scope, signature);
    if (declarations) {
        heap_check(scope, glr_signature_read(
                              signature, &(glr_source){NULL, declarations, strlen(declarations)},
                              NULL, NULL));
    }
    Text text = {.heap = scope};
    for (uint32_t i = 0; i < count; i++) {
        glr_status status = GLR_REJECTED;
        text.bytes.count = 0;
        if (spell_tokens(explaining, &samples[i], &text)) {
            const char *term = text_string(&text);
            status = signature_check(signature, &(glr_source){NULL, term, strlen(term)});
        }
        sample_conclude(scope, &samples[i], status);
    }
    heap_free(scope);
}

static glr_status note_spelling(void *context, glr_node token, glr_value *value) {
    (void)value;
    Explaining *explaining = context;
    explaining->spellings[glr_node_symbol(explaining->forest, token)] =
        glr_node_span(explaining->forest, token);
    return GLR_OK;
}

static glr_status pass_over(void *context, const glr_derivation *derivation, glr_value *value) {
    (void)context;
    (void)derivation;
    (void)value;
    return GLR_OK;
}

static void explain(Heap *scratch, void *context) {
    Explaining *explaining = context;
    const glr_forest *forest = explaining->forest;
    explaining->spellings =
        NEW_ARRAY(scratch, glr_span, glr_symbol_count(glr_forest_tables(forest)));
    glr_value unused;
    heap_check(scratch, glr_forest_fold(forest, glr_forest_root(forest),
                                        &(glr_fold){.size = sizeof(glr_fold),
                                                    .context = explaining,
                                                    .leaf = note_spelling,
                                                    .derive = pass_over},
                                        &unused));
    Dialect dialect = {.context = explaining,
                       .phrase = "term",
                       .name_rule = name_rule,
                       .describe_rule = describe_rule,
                       .name_type = name_type,
                       .spell = spell,
                       .reparse = reparse,
                       .parse_samples = parse_samples,
                       .spell_sample = spell_sample};
    heap_check(scratch,
               explain_in_dialect(forest, &dialect, explaining->options, explaining->result));
}

glr_status glr_signature_explain(glr_signature *signature, const glr_forest *forest,
                                 glr_type expected, const glr_explain_options *options,
                                 glr_explanation **result) {
    if (!signature || !forest || glr_forest_tables(forest) != signature->growing->tables) {
        return GLR_BAD_ARGUMENT;
    }
    Explaining explaining = {signature, forest, expected, options, result, NULL};
    return heap_run_scratch(heap_allocator(forest->heap), explain, &explaining);
}
