/* The life of a top-down parser. */
#include "engine/base/options.h"
#include "engine/parser/owned.h"
#include "generator/normal_form/descent.h"
#include "generator/tables/build.h"

typedef struct Creation {
    const glr_automaton *source;
    glr_parser_options options;
    glr_diagnostics *diagnostics;
    glr_top_down **result;
} Creation;

/* A conflict on a stand-in matters only to the sentential forms that meet it. */
static void refuse_conflicts(Heap *heap, const Creation *creation) {
    const Automaton *automaton = creation->source->automaton;
    const glr_grammar *grammar = automaton->grammar;
    ConflictWalk walk = {.heap = heap, .automaton = automaton};
    while (conflicts_next(&walk)) {
        if (grammar_symbol_is(grammar, walk.conflict.token, SYMBOL_STAND_IN)) {
            continue;
        }
        const ItemList *reductions = &walk.conflict.reductions;
        RuleId rule = automaton->table->items.items[array_last(reductions)].rule;
        Text text = {.heap = heap};
        grammar_describe_rule(grammar, rule, &text);
        Reporter reporter = grammar_reporter(grammar, heap, creation->diagnostics);
        report(&reporter, GLR_ERROR, "top-down",
               grammar->rules.items[grammar->rules.items[rule].host].span,
               "the grammar has conflicts, so it cannot be parsed top-down: with %s next, one "
               "token does not tell whether `%s` ends",
               walk.conflict.token == END_SYMBOL ? "the end of input"
                                                 : grammar->symbols.items[walk.conflict.token].name,
               text_string(&text));
        report(&reporter, GLR_NOTE, "top-down", NO_SPAN,
               "the default engine, without --top-down, parses with any grammar");
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
}

static void refuse_context(Heap *heap, const Creation *creation) {
    const glr_grammar *grammar = creation->source->analysis->original;
    bool asks_parser = grammar_symbol_with(grammar, SYMBOL_CONTEXTUAL) != GLR_NO_SYMBOL ||
                       grammar->supplies.count > 0;
    if (grammar_has_conditions(grammar) ||
        (asks_parser && !(creation->source->flags & GLR_NO_LEXER))) {
        Reporter reporter = grammar_reporter(grammar, heap, creation->diagnostics);
        report(&reporter, GLR_ERROR, "top-down", NO_SPAN,
               "contextual tokens, %%supply and conditions on line breaks need the default engine, "
               "without --top-down");
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
}

static void create(Heap *scratch, void *context) {
    const Creation *creation = context;
    refuse_context(scratch, creation);
    refuse_conflicts(scratch, creation);
    Heap *heap = heap_child(scratch);
    glr_top_down *parser = NEW(heap, glr_top_down);
    parser->heap = heap;
    parser->automaton = creation->source->automaton;
    parser->settling = creation->source->flags & GLR_YACC ? SETTLE_AS_YACC : SETTLE_BY_PRECEDENCE;
    parser->options = creation->options;
    heap_check(heap, glr_automaton_tables(creation->source, &parser->tables));
    own_tables(heap, parser->tables);
    heap_check(heap, glr_parser_new(parser->tables, &creation->options, &parser->speaker));
    own_parser(heap, parser->speaker);
    heap_detach(heap);
    *creation->result = parser;
}

glr_status glr_top_down_new(const glr_automaton *automaton, const glr_parser_options *options,
                            glr_diagnostics *diagnostics, glr_top_down **result) {
    Creation creation = {.source = automaton, .diagnostics = diagnostics, .result = result};
    if (!automaton || !result ||
        !options_read(&creation.options, sizeof creation.options, options) ||
        creation.options.trace || (creation.options.flags & GLR_RECOVER)) {
        return GLR_BAD_ARGUMENT;
    }
    creation.options.size = sizeof creation.options;
    const glr_allocator *allocator = creation.options.allocator;
    return heap_run_scratch(allocator ? allocator : heap_allocator(automaton->heap), create,
                            &creation);
}

void glr_top_down_free(glr_top_down *parser) {
    if (parser) {
        heap_free(parser->heap);
    }
}

typedef struct Parse {
    glr_top_down *parser;
    glr_source source;
    glr_diagnostics *diagnostics;
    glr_forest **forest;
    Heap *heap;
    bool is_accepted;
} Parse;

static void run_parse(void *context) {
    Parse *parse = context;
    glr_top_down *parser = parse->parser;
    if (!parser->learnt) {
        parser->learnt = heap_child(parser->heap);
        parser->predictions = predictions_new(parser->learnt, parser->automaton, parser->settling);
        source_init(&parser->tokens, parser->learnt, parser->tables, &parser->options);
        parser->priority_filter = priority_filter_new(parser->learnt, parser->tables);
    }
    parse->heap = heap_child(parser->heap);
    Reporter reporter = {.heap = parse->heap, .list = parse->diagnostics, .source = &parse->source};
    parse->is_accepted =
        parse->source.length <= LONGEST_INPUT && descend(parser, &reporter, parse->forest);
}

/* Both kinds of parser stop at the first token that no sentence can have there, so the LR parser
 * finds the same error. If it finds none, the descent has mistaken a long wait for a loop. */
glr_status glr_top_down_parse(glr_top_down *parser, const glr_source *source,
                              glr_diagnostics *diagnostics, glr_forest **forest) {
    if (!parser || !source || (!source->text && source->length > 0)) {
        return GLR_BAD_ARGUMENT;
    }
    Parse parse = {
        .parser = parser, .source = *source, .diagnostics = diagnostics, .forest = forest};
    parse.source.text = source->text ? source->text : "";
    glr_status status = heap_run(parser->heap, run_parse, &parse);
    heap_free(parse.heap);
    if (status != GLR_OK) {
        heap_free(parser->learnt);
        parser->learnt = NULL;
    }
    if (status != GLR_OK || parse.is_accepted) {
        return status;
    }
    status = glr_parse(parser->speaker, source, diagnostics, NULL);
    if (status == GLR_OK && diagnostics) {
        status = glr_diagnostics_add(diagnostics, GLR_ERROR, "top-down", source, NULL,
                                     "the input has too many empty phrases in a row to be parsed "
                                     "top-down; the default engine can parse it");
    }
    return status == GLR_OK ? GLR_BAD_GRAMMAR : status;
}
