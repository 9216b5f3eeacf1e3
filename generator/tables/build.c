#include "generator/tables/build.h"

#include "engine/base/options.h"
#include "engine/lexer/patterns.h"
#include "engine/tables/chains.h"
#include "generator/lexer/lexer.h"
#include "generator/positions/positions.h"
#include "generator/priority/priorities.h"

enum {
    KNOWN_FLAGS = GLR_YACC | GLR_SENTENTIAL_FORMS | GLR_NO_LEXER | GLR_ORDERED
};

bool build_read_options(glr_tables_options *options, const glr_tables_options *given,
                        const glr_grammar *grammar) {
    if (!grammar || grammar->is_spoilt || !options_read(options, sizeof *options, given)) {
        return false;
    }
    options->allocator = options->allocator ? options->allocator : heap_allocator(grammar->heap);
    return (options->flags & ~(uint64_t)KNOWN_FLAGS) == 0 &&
           (uint32_t)options->method <= GLR_METHOD_3NF;
}

static const char *nearest_nonterminal(Heap *heap, const glr_grammar *grammar, const char *word) {
    Array(const char *) names = {0};
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (symbol_is_visible_nonterminal(grammar, symbol)) {
            array_push(heap, &names, grammar->symbols.items[symbol].name);
        }
    }
    return glr_nearest_name(word, names.items, names.count);
}

static SymbolId find_start(Heap *heap, const glr_grammar *grammar, const char *name,
                           Reporter *reporter) {
    if (grammar->start == GLR_NO_SYMBOL) {
        report(reporter, GLR_ERROR, "empty-language", NO_SPAN, "the grammar has no rules");
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
    SymbolId start = name ? grammar_find_symbol(grammar, name) : grammar->start;
    if (!name || (start != GLR_NO_SYMBOL && symbol_is_visible_nonterminal(grammar, start))) {
        return start;
    }
    const char *nearest = nearest_nonterminal(heap, grammar, name);
    report(reporter, GLR_ERROR, "start", NO_SPAN, "cannot start with %s: %s%s%s%s", name,
           start == GLR_NO_SYMBOL ? "there is no such symbol" : "it is not a nonterminal",
           nearest ? "; did you mean " : "", nearest ? nearest : "", nearest ? "?" : "");
    heap_fail(heap, GLR_BAD_ARGUMENT);
}

Analysis *build_analysis(Heap *heap, const glr_grammar *grammar, const glr_tables_options *options,
                         Reporter *reporter) {
    SymbolId start = find_start(heap, grammar, options->start, reporter);
    Analysis *analysis =
        analysis_new(heap, grammar, start, (options->flags & GLR_SENTENTIAL_FORMS) != 0);
    analysis_report(analysis, reporter);
    if (!analysis->is_productive[start]) {
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
    return analysis;
}

Recipe build_recipe(const glr_tables_options *options, Reporter *reporter) {
    return (Recipe){
        .method = options->method,
        .settling = options->flags & GLR_YACC ? SETTLE_AS_YACC : SETTLE_BY_PRECEDENCE,
        .limit = {options->max_states, reporter, options->progress, options->progress_context}};
}

Analysis *build_validate(Heap *heap, const glr_grammar *grammar, const glr_tables_options *options,
                         Reporter *reporter) {
    Analysis *analysis = build_analysis(heap, grammar, options, reporter);
    positions_check_markers(heap, grammar, analysis->grammar.start,
                            build_recipe(options, reporter).limit);
    priorities_check(heap, analysis, reporter);
    return analysis;
}

typedef struct Build {
    const glr_grammar *grammar;
    glr_tables_options options;
    glr_diagnostics *diagnostics;
    const glr_automaton *source;
    glr_automaton *automaton;
    glr_tables *tables;
} Build;

static glr_automaton *make_automaton(Heap *scratch, const Build *build) {
    Heap *heap = heap_child(scratch);
    Reporter reporter = grammar_reporter(build->grammar, scratch, build->diagnostics);
    Recipe recipe = build_recipe(&build->options, &reporter);
    Analysis *analysis = build_validate(heap, build->grammar, &build->options, &reporter);
    Automaton *automaton = pipeline_automaton(heap, analysis, recipe);
    automaton->limit = (StateLimit){0};
    expectations_check(scratch, analysis, recipe, automaton);
    glr_automaton *result = NEW(heap, glr_automaton);
    *result = (glr_automaton){heap, analysis, automaton, .method = recipe.method,
                              .flags = build->options.flags};
    return result;
}

/* The lexer is built only for what it has to tell. */
static void review_lexer(Heap *scratch, const Build *build) {
    glr_automaton *automaton = build->automaton;
    Reporter reporter = grammar_reporter(build->grammar, automaton->heap, build->diagnostics);
    automaton->lexer_notes.reporter = &reporter;
    lexer_build(tables_new(scratch), build->grammar, &automaton->lexer_notes);
    automaton->lexer_notes.reporter = NULL;
}

static void build_automaton(Heap *scratch, void *context) {
    Build *build = context;
    build->automaton = make_automaton(scratch, build);
    build->automaton->conflicts = conflicts_count(build->automaton->automaton);
    if (!(build->options.flags & GLR_NO_LEXER)) {
        review_lexer(scratch, build);
    }
    heap_detach(build->automaton->heap);
}

static void build_tables(Heap *scratch, void *context) {
    Build *build = context;
    const glr_automaton *source = build->source ? build->source : make_automaton(scratch, build);
    build->tables = pipeline_tables(scratch, source->analysis, source->automaton);
    fill_defaults(scratch, build->tables, source->automaton, DEFAULTS_FOR_ERROR_RULES);
    if (!(source->flags & GLR_NO_LEXER)) {
        Reporter reporter =
            grammar_reporter(source->analysis->original, scratch, build->diagnostics);
        lexer_build(build->tables, source->analysis->original,
                    &(LexerNotes){.reporter = &reporter});
        immediates_mark(build->tables, source->analysis->is_nullable);
    }
    if (source->flags & GLR_ORDERED) {
        build->tables->symbols.items[ACCEPT_SYMBOL].flags |= SYMBOL_ORDERED;
    }
    chains_choose(build->tables);
    patterns_compile(build->tables);
    heap_detach(build->tables->heap);
}

glr_status glr_tables_build(const glr_grammar *grammar, const glr_tables_options *options,
                            glr_diagnostics *diagnostics, glr_tables **result) {
    Build build = {.grammar = grammar, .diagnostics = diagnostics};
    if (!result || !build_read_options(&build.options, options, grammar)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(build.options.allocator, build_tables, &build);
    if (status == GLR_OK) {
        *result = build.tables;
    }
    return status;
}

glr_status glr_automaton_build(const glr_grammar *grammar, const glr_tables_options *options,
                               glr_diagnostics *diagnostics, glr_automaton **result) {
    Build build = {.grammar = grammar, .diagnostics = diagnostics};
    if (!result || !build_read_options(&build.options, options, grammar)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(build.options.allocator, build_automaton, &build);
    if (status == GLR_OK) {
        *result = build.automaton;
    }
    return status;
}

void glr_automaton_free(glr_automaton *automaton) {
    if (automaton) {
        heap_free(automaton->heap);
    }
}

glr_status glr_automaton_tables(const glr_automaton *automaton, glr_tables **result) {
    if (!automaton || !result) {
        return GLR_BAD_ARGUMENT;
    }
    Build build = {.source = automaton};
    glr_status status = heap_run_scratch(heap_allocator(automaton->heap), build_tables, &build);
    if (status == GLR_OK) {
        *result = build.tables;
    }
    return status;
}
