/* Explanations in the terms of a grammar file. */
#include "disambig/explain/dialect.h"
#include "engine/base/options.h"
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
    return *offset == NO_SPAN.start || !grammar->source.text ? NULL : &grammar->source;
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
            grammar_name_rule(grammar, remedy.rule, text);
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

/* What one trial makes. */
typedef struct Products {
    glr_grammar *grammar;
    glr_tables *tables;
    glr_tables *reordered; /* with the new levels of precedence lowest */
    glr_parser *parser;
    glr_forest *forest;
} Products;

static void release_products(void *resource) {
    Products *products = resource;
    glr_forest_free(products->forest);
    glr_parser_free(products->parser);
    glr_tables_free(products->reordered);
    glr_tables_free(products->tables);
    glr_grammar_free(products->grammar);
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

/* A fix may be pasted anywhere, so new levels of precedence must act alike above the grammar's own,
 * where they are now, and below them. GLR_BAD_GRAMMAR if they do not. */
static glr_status check_any_level(const GrammarDialect *dialect, Products *made) {
    PrecedenceLevel old = dialect->grammar->precedence_count;
    PrecedenceLevel added = made->grammar->precedence_count - old;
    if (old == 0 || added == 0) {
        return GLR_OK;
    }
    for (SymbolId id = 0; id < made->grammar->symbols.count; id++) {
        PrecedenceLevel *level = &made->grammar->symbols.items[id].precedence;
        if (*level != NO_PRECEDENCE) {
            *level = *level > old ? *level - old : *level + added;
        }
    }
    glr_status status =
        glr_tables_build(made->grammar, dialect->options.tables, NULL, &made->reordered);
    return status == GLR_OK && !have_same_actions(made->tables, made->reordered) ? GLR_BAD_GRAMMAR
                                                                                 : status;
}

static glr_status reparse(void *context, Heap *trial, const char *declarations,
                          const glr_forest **forest) {
    const GrammarDialect *dialect = context;
    const glr_explain_options *options = &dialect->options;
    Products *made = NEW(trial, Products);
    heap_defer(trial, release_products, made);
    glr_source source = {"<fix>", declarations, strlen(declarations)};
    glr_status status = glr_grammar_amend(dialect->grammar, &source, NULL, &made->grammar);
    if (status == GLR_OK) {
        status = glr_tables_build(made->grammar, options->tables, NULL, &made->tables);
    }
    if (status == GLR_OK) {
        status = check_any_level(dialect, made);
    }
    if (status == GLR_OK) {
        status = glr_parser_new(made->tables, &dialect->parser, &made->parser);
    }
    if (status == GLR_OK) {
        status =
            options->parse
                ? options->parse(options->parse_context, made->parser, &made->forest)
                : glr_parse(made->parser, glr_forest_source(dialect->forest), NULL, &made->forest);
    }
    *forest = made->forest;
    return status;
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
                             .reparse = reparse};
    return explain_in_dialect(forest, &dialect, options, result);
}
