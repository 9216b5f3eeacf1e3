/* Explanations in the terms of a grammar file. */
#include "disambig/explain/dialect.h"
#include "disambig/fixes/losses.h"
#include "disambig/fixes/sentences.h"
#include "engine/base/options.h"
#include "engine/parser/owned.h"
#include "generator/grammar/grammar.h"

#include <string.h>

typedef struct GrammarDialect {
    const glr_grammar *grammar;
    const glr_forest *forest;
    glr_explain_options options;
    glr_parser_options parser;
} GrammarDialect;

static const glr_grammar *grammar_of(const void *context) {
    return ((const GrammarDialect *)context)->grammar;
}

static void name_rule(void *context, RuleId rule, Text *text) {
    grammar_name_rule(grammar_of(context), rule, text);
}

static const glr_source *describe_rule(void *context, RuleId rule, Text *text, size_t *offset) {
    const glr_grammar *grammar = grammar_of(context);
    grammar_describe_rule(grammar, rule, text);
    *offset = grammar->rules.items[rule].span.start;
    if (*offset == NO_SPAN.start) {
        return NULL;
    }
    const SourceFile *file = sources_file_at(&grammar->sources, *offset);
    *offset -= file->start;
    return &file->source;
}

/* A token's precedence can be declared only once. */
static bool spell_precedence(const glr_grammar *grammar, Remedy remedy, Text *text) {
    const Symbol *symbols = grammar->symbols.items;
    const char *token = symbols[remedy.rule].name;
    const char *other = symbols[remedy.other].name;
    if (symbols[remedy.rule].precedence != NO_PRECEDENCE ||
        symbols[remedy.other].precedence != NO_PRECEDENCE) {
        return false;
    }
    if (remedy.kind == REMEDY_TOKEN_ABOVE) {
        text_format(text, "%%precedence %s %%precedence %s", other, token);
    } else {
        text_format(text, "%%%s %s", remedy.kind == REMEDY_TOKEN_LEFT ? "left" : "right", token);
    }
    return true;
}

static void spell_priority(const glr_grammar *grammar, Remedy remedy, Text *text) {
    bool is_group = remedy.kind != REMEDY_ABOVE;
    text_add(text, "%priority ");
    text_add(text, !is_group ? "" : remedy.kind == REMEDY_LEFT ? "left(" : "right(");
    grammar_name_rule(grammar, remedy.rule, text);
    if (remedy.other != remedy.rule) {
        text_add(text, is_group ? " " : " > ");
        grammar_name_rule(grammar, remedy.other, text);
    }
    text_add(text, is_group ? ")" : "");
}

static void spell_prohibition(const glr_grammar *grammar, Remedy remedy, Text *text) {
    const SymbolList *right = &grammar->rules.items[remedy.rule].right;
    uint32_t written = 1;
    for (uint32_t i = 0; i < remedy.position; i++) {
        written += !grammar_is_marker(grammar, right->items[i]);
    }
    text_add(text, "%forbid ");
    grammar_name_rule(grammar, remedy.rule, text);
    text_format(text, " %u ", written);
    grammar_name_rule(grammar, remedy.other, text);
}

static bool spell(void *context, const Remedy *remedies, uint32_t count, Text *text) {
    const glr_grammar *grammar = grammar_of(context);
    for (uint32_t i = 0; i < count; i++) {
        Remedy remedy = remedies[i];
        text_add(text, i > 0 ? " " : "");
        switch (remedy.kind) {
        case REMEDY_LEFT:
        case REMEDY_RIGHT:
        case REMEDY_ABOVE:
            spell_priority(grammar, remedy, text);
            break;
        case REMEDY_PREFER:
        case REMEDY_AVOID:
            if (i == 0 || remedies[i - 1].kind != remedy.kind) {
                text_add(text, remedy.kind == REMEDY_PREFER ? "%prefer " : "%avoid ");
            }
            if (grammar->rules.items[remedy.rule].number > 0) {
                grammar_name_rule(grammar, remedy.rule, text);
            } else if (!grammar_name_choice(grammar, remedy.rule, text)) {
                return false;
            }
            break;
        case REMEDY_LONGEST:
            text_add(text, "%longest ");
            if (remedy.rule == remedy.other &&
                grammar->symbols.items[grammar->rules.items[remedy.rule].left].rules.count > 1) {
                grammar_name_rule(grammar, remedy.rule, text);
            } else {
                text_add(text,
                         symbol_node_name(
                             &grammar->symbols.items[grammar->rules.items[remedy.rule].left]));
            }
            break;
        case REMEDY_ORDERED:
            text_add(text, "%ordered");
            break;
        case REMEDY_FORBID:
            spell_prohibition(grammar, remedy, text);
            break;
        default:
            if (!spell_precedence(grammar, remedy, text)) {
                return false;
            }
        }
    }
    return true;
}

static void free_grammar(void *grammar) {
    glr_grammar_free(grammar);
}

#define ARRAYS_ARE_EQUAL(a, b)                                                                     \
    ((a).count == (b).count &&                                                                     \
     ((a).count == 0 || memcmp((a).items, (b).items, (a).count * sizeof *(a).items) == 0))

static bool have_same_actions(const glr_tables *a, const glr_tables *b) {
    return ARRAYS_ARE_EQUAL(a->states, b->states) &&
           ARRAYS_ARE_EQUAL(a->transitions, b->transitions) &&
           ARRAYS_ARE_EQUAL(a->reduce_actions, b->reduce_actions) &&
           ARRAYS_ARE_EQUAL(a->lookahead_words, b->lookahead_words);
}

static glr_tables *build(const GrammarDialect *dialect, Heap *trial, const glr_grammar *grammar) {
    glr_tables *tables = NULL;
    heap_check(trial, glr_tables_build(grammar, dialect->options.tables, NULL, &tables));
    own_tables(trial, tables);
    return tables;
}

/* A fix may be pasted anywhere, so new levels of precedence must act alike above the grammar's own,
 * where they are now, and below them. */
static bool acts_alike_at_any_level(const GrammarDialect *dialect, Heap *trial,
                                    glr_grammar *grammar, const glr_tables *tables) {
    PrecedenceLevel old = dialect->grammar->precedence_count;
    PrecedenceLevel added = grammar->precedence_count - old;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        PrecedenceLevel *level = &grammar->symbols.items[id].precedence;
        if (*level != NO_PRECEDENCE) {
            *level = *level > old ? *level - old : *level + added;
        }
    }
    return old == 0 || added == 0 || have_same_actions(tables, build(dialect, trial, grammar));
}

typedef struct Reparsing {
    const GrammarDialect *dialect;
    Heap *trial;
    glr_source declarations;
    glr_forest *forest;
} Reparsing;

static void parse_amended(void *context) {
    Reparsing *call = context;
    const GrammarDialect *dialect = call->dialect;
    const glr_explain_options *options = &dialect->options;
    Heap *trial = call->trial;
    glr_grammar *grammar = NULL;
    heap_check(trial, glr_grammar_amend(dialect->grammar, &call->declarations, NULL, &grammar));
    heap_defer(trial, free_grammar, grammar);
    const glr_tables *tables = build(dialect, trial, grammar);
    heap_check(trial,
               acts_alike_at_any_level(dialect, trial, grammar, tables) ? GLR_OK : GLR_BAD_GRAMMAR);
    glr_parser *parser = NULL;
    heap_check(trial, glr_parser_new(tables, &dialect->parser, &parser));
    own_parser(trial, parser);
    glr_status status =
        options->parse ? options->parse(options->parse_context, parser, &call->forest)
                       : glr_parse(parser, glr_forest_source(dialect->forest), NULL, &call->forest);
    own_forest(trial, call->forest);
    heap_check(trial, status);
}

static glr_status reparse(void *context, Heap *trial, const char *declarations,
                          const glr_forest **forest) {
    Reparsing call = {context, trial, {"<fix>", declarations, strlen(declarations)}, NULL};
    glr_status status = heap_run(trial, parse_amended, &call);
    *forest = call.forest;
    return status;
}

static void parse_sample(Heap *heap, glr_parser *parser, Sample *sample) {
    glr_status status = glr_parser_start(parser, GLR_GOAL_CHECK, NULL, NULL);
    for (uint32_t i = 0; status == GLR_OK && i < sample->count; i++) {
        status = glr_parser_push(parser, &(glr_token){sample->tokens[i], {i, i + 1}}, NULL);
    }
    sample_conclude(heap, sample,
                    status == GLR_OK ? glr_parser_finish(parser, NULL, NULL) : status);
}

static void parse_samples(void *context, Heap *trial, const char *declarations,
                          const glr_forest *forest, Sample *samples, uint32_t count) {
    (void)context;
    (void)declarations;
    glr_parser_options options = {.size = sizeof options, .allocator = heap_allocator(trial)};
    glr_parser *parser = NULL;
    heap_check(trial, glr_parser_new(glr_forest_tables(forest), &options, &parser));
    own_parser(trial, parser);
    for (uint32_t i = 0; i < count; i++) {
        parse_sample(trial, parser, &samples[i]);
    }
}

static void spell_sample(void *context, const Sample *sample, Text *text) {
    const GrammarDialect *dialect = context;
    sentence_spell(glr_forest_tables(dialect->forest), sample->tokens, sample->count, text);
}

static bool name_choice(void *context, RuleId rule, Text *text) {
    return rule < grammar_of(context)->rules.count &&
           grammar_name_choice(grammar_of(context), rule, text);
}

static bool is_ranked(void *context, RuleId rule, bool with_itself) {
    const glr_grammar *grammar = grammar_of(context);
    for (uint32_t i = 0; i < grammar->priorities.count; i++) {
        const RuleList *rules = &grammar->priorities.items[i].rules;
        for (uint32_t j = 0; j < rules->count; j++) {
            if (rules->items[j] == rule &&
                (!with_itself ||
                 grammar->priorities.items[i].associativity != ASSOCIATIVITY_UNSET)) {
                return true;
            }
        }
    }
    SymbolId token = grammar->rules.items[rule].precedence_token;
    return token != GLR_NO_SYMBOL && grammar->symbols.items[token].precedence != NO_PRECEDENCE &&
           (!with_itself || grammar->symbols.items[token].associativity != ASSOCIATIVITY_UNSET);
}

glr_status glr_explain(const glr_forest *forest, const glr_grammar *grammar,
                       const glr_explain_options *options, glr_explanation **result) {
    GrammarDialect own = {.grammar = grammar, .forest = forest};
    if (!forest || !grammar || !options_read(&own.options, sizeof own.options, options) ||
        !options_read(&own.parser, sizeof own.parser, own.options.parser) ||
        glr_rule_count(glr_forest_tables(forest)) < grammar->rules.count) {
        return GLR_BAD_ARGUMENT;
    }
    own.parser.size = sizeof own.parser;
    own.parser.trace = NULL;
    const Dialect dialect = {.context = &own,
                             .name_rule = name_rule,
                             .describe_rule = describe_rule,
                             .spell = spell,
                             .reparse = reparse,
                             .parse_samples = parse_samples,
                             .spell_sample = spell_sample,
                             .name_choice = name_choice,
                             .is_ranked = is_ranked};
    return explain_in_dialect(forest, &dialect, options, result);
}
