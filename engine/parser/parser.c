/* The life of a parser, and of each parse. */
#include "engine/parser/parser.h"

#include "engine/base/options.h"
#include "engine/forest/forest.h"
#include "engine/parser/counters.h"
#include "engine/parser/feed.h"

enum {
    KNOWN_FLAGS =
        GLR_TOKEN_NAMES | GLR_NO_CHAIN_SKIPPING | GLR_RECOVER | GLR_ERROR_RULES | GLR_PROFILE
};

enum {
    MOST_SUFFIXES = 1 << 21, /* at one token */
    MOST_KEPT_SUFFIXES = 1 << 16
};

static void watch_typing(void *context, uint32_t suffixes) {
    glr_parser *parser = (glr_parser *)context;
    feed_report_progress(parser, parser->end);
    if (suffixes > MOST_SUFFIXES && tags_are_typed(&parser->tagger)) {
        report(&parser->reporter, GLR_ERROR, "max-combinations",
               (glr_span){parser->end, parser->end},
               "the operands that end here have more than %d combinations of types", MOST_SUFFIXES);
        heap_fail(parser->heap, GLR_LIMIT);
    }
}

static void connect_parts(glr_parser *parser) {
    Heap *heap = parser->heap;
    const glr_tables *tables = parser->tables;
    parser->steps = (Steps){.heap = heap, .tables = tables};
    parser->steps_are_stale = true;
    parser->stack = (Stack){.heap = heap};
    parser->tagger = (Tagger){.heap = heap,
                              .tables = tables,
                              .tapes = &parser->tapes,
                              .watch = watch_typing,
                              .watch_context = parser};
    parser->tapes = (Tapes){.tables = tables, .draft = {.heap = heap, .origin = DRAFT_BIT}};
    parser->sweeper = (Sweeper){.heap = heap};
    parser->values = (Values){.heap = heap, .tables = tables};
    parser->values.call.recovery = &parser->recovery;
    parser->replay =
        (Replay){.values = &parser->values, .tapes = &parser->tapes, .reporter = &parser->reporter};
    parser->frontier =
        (Frontier){.heap = heap,
                   .tables = tables,
                   .stack = &parser->stack,
                   .steps = &parser->steps,
                   .tagger = &parser->tagger,
                   .values = &parser->values,
                   .observer_context = parser,
                   .open = {.heap = heap, .tapes = &parser->tapes, .tagger = &parser->tagger},
                   .by_type = {.heap = heap}};
}

typedef struct Creation {
    const glr_tables *tables;
    glr_parser_options options;
    glr_parser **result;
} Creation;

static void create_parser(Heap *scratch, void *context) {
    const Creation *creation = (const Creation *)context;
    Heap *heap = heap_child(scratch);
    glr_parser *parser = NEW(heap, glr_parser);
    parser->heap = heap;
    parser->tables = creation->tables;
    parser->options = creation->options;
    connect_parts(parser);
    heap_detach(heap);
    *creation->result = parser;
}

glr_status glr_parser_new(const glr_tables *tables, const glr_parser_options *options,
                          glr_parser **result) {
    Creation creation = {.tables = tables, .result = result};
    if (!tables || !options_read(&creation.options, sizeof creation.options, options) ||
        (creation.options.flags & ~(uint64_t)KNOWN_FLAGS)) {
        return GLR_BAD_ARGUMENT;
    }
    const glr_allocator *allocator = creation.options.allocator;
    return heap_run_scratch(allocator ? allocator : heap_allocator(tables->heap), create_parser,
                            &creation);
}

/* The stack stays, so that the caller can still ask what was expected. */
static void end_parse(glr_parser *parser) {
    values_drop_all(&parser->values);
    heap_free(parser->reporter.heap);
    parser->reporter = (Reporter){0};
    parser->tapes.final = (Tape){0};
    parser->is_active = parser->takes_steps = false;
}

void glr_parser_free(glr_parser *parser) {
    if (parser) {
        end_parse(parser);
        heap_free(parser->heap);
    }
}

static void derive_from_tables(glr_parser *parser) {
    const glr_tables *tables = parser->tables;
    if (tables->growth.prepare) {
        heap_check(parser->heap, tables->growth.prepare(tables->growth.context));
    }
    if (parser->derived && parser->generation == tables->growth.generation) {
        return;
    }
    if (tables->symbols.count >= MOST_PAYLOAD || tables->reductions.count >= MOST_PAYLOAD) {
        heap_fail(parser->heap, GLR_NO_MEMORY);
    }
    heap_free(parser->derived);
    parser->derived = NULL;
    parser->exits = NULL;
    parser->chooser = NULL;
    parser->generation = ~tables->growth.generation;
    parser->derived = heap_child(parser->heap);
    source_init(&parser->tokens, parser->derived, tables, &parser->options);
    parser->tagger.priority_filter = priority_filter_new(parser->derived, tables);
    parser->tagger.plain_reductions = priority_filter_plain_reductions(parser->derived, tables);
    parser->chooser = chooser_new(parser->derived, tables, &parser->tapes);
    parser->filters.are_declared = filters_are_declared(tables);
    parser->steps_are_stale = true;
    parser->generation = tables->growth.generation;
}

/* A skipped reduction has no type and no step in a trace, and its value would keep the wrong symbol
 * for a destructor. */
static void prepare_steps(glr_parser *parser) {
    Steps *steps = &parser->steps;
    const Values *values = &parser->values;
    const Tagger *tagger = &parser->tagger;
    bool evaluates = parser->goal == GLR_GOAL_VALUE;
    const glr_action *rule_actions = evaluates ? values->rule_actions.items : NULL;
    bool skips = !(parser->options.flags & GLR_NO_CHAIN_SKIPPING) && !parser->options.trace &&
                 !tags_are_typed(tagger) &&
                 (!tagger->priority_filter || tagger->plain_reductions) &&
                 !parser->tables->growth.find_actions &&
                 !(evaluates && (values->actions.destroy || values->actions.share));
    bool skips_empty = skips && parser->goal == GLR_GOAL_CHECK;
    if (parser->steps_are_stale || skips != steps->skips_chains ||
        skips_empty != steps->skips_empty || rule_actions != steps->rule_actions ||
        evaluates == steps->wants_only_tokens) {
        parser->steps_are_stale = true;
        steps->skips_chains = skips;
        steps->skips_empty = skips_empty;
        steps->plain_reductions = tagger->plain_reductions;
        steps->rule_actions = rule_actions;
        steps->wants_only_tokens = !evaluates;
        steps_reset(steps);
        decision_forget(&parser->decisions);
        parser->steps_are_stale = false;
    }
}

static void prepare_tapes(glr_parser *parser) {
    Tapes *tapes = &parser->tapes;
    uint32_t type_words = tags_are_typed(&parser->tagger);
    tapes->final = (Tape){.heap = heap_child(parser->reporter.heap), .type_words = type_words};
    tapes->draft.type_words = type_words;
    tapes->ambiguous_nodes = tapes->packed_alternatives = tapes->innermost_ambiguities = 0;
    tapes->repairs = (RepairList){0};
    tapes->results.items = NULL;
    tapes->results.count = tapes->results.capacity = 0;
    tape_clear(&tapes->draft);
    parser->filtered_words = 0;
    parser->values.keeps_nodes = parser->chooser && parser->goal == GLR_GOAL_VALUE;
    if (parser->chooser) {
        chooser_forget(parser->chooser, false);
        chooser_forget(parser->chooser, true);
    }
}

/* What the probe has found depends on the tags, so a parser keeps both for inputs like the last. */
static bool may_keep_tags(const glr_parser *parser, glr_goal goal) {
    return goal == parser->goal && !parser->steps_are_stale &&
           !parser->tables->growth.find_actions && !parser->was_typed &&
           !tags_are_typed(&parser->tagger) &&
           interner_count(&parser->tagger.suffixes) < MOST_KEPT_SUFFIXES;
}

void parser_begin(glr_parser *parser, glr_goal goal, const glr_source *source,
                  glr_diagnostics *diagnostics) {
    end_parse(parser);
    parser->stack.vertices.count = 0;
    bool keeps_tags = may_keep_tags(parser, goal);
    parser->goal = goal;
    parser->source = source ? *source : (glr_source){0};
    parser->reporter = (Reporter){
        .heap = heap_child(parser->heap), .list = diagnostics, .source = &parser->source};
    derive_from_tables(parser);
    if (goal == GLR_GOAL_VALUE) {
        values_start(&parser->values, parser->source.text);
    }
    prepare_steps(parser);
    prepare_tapes(parser);
    if (!keeps_tags) {
        tags_forget(&parser->tagger);
        decision_forget(&parser->decisions);
    }
    parser->was_typed = tags_are_typed(&parser->tagger);
    parser->tagger.text = parser->source.text;
    /* Typing is told each node's span, which only the nodes know. */
    parser->builds_nodes = goal != GLR_GOAL_CHECK || tags_are_typed(&parser->tagger);
    parser->takes_steps = goal != GLR_GOAL_FOREST && !parser->values.keeps_nodes &&
                          !parser->options.trace && !tags_are_used(&parser->tagger);
    parser->has_error_rules = parser->has_raised_error = false;
    parser->recovery = (glr_recovery){0};
    parser->unfinished_row = NO_ROW;
    parser->end = parser->step_height = 0;
    parser->highest_ambiguous = 0;
    parser->pushed = NO_VALUE;
    parser->root = NO_NODE;
    parser->rewind.top = NO_VERTEX;
    counters_start(parser);
    parser->detours.count = parser->failures.count = parser->traced_floor = 0;
    parser->tokens.at = (Checkpoint){0};
    parser->tokens.scanner = parser->scanner;
    parser->frontier.source = &parser->source;
    parser->frontier.gap = (glr_span){0, 0};
    parser->frontier.splits = parser->filters.dropped = 0;
    parser->frontier.open.symbol_nodes_made = parser->sweeper.contested_kept = 0;
    stack_reset(&parser->stack);
    parser->is_active = true;
}

void parser_deliver(glr_parser *parser, glr_forest **forest, void *value) {
    Values *values = &parser->values;
    counters_finish(parser);
    if (parser->goal == GLR_GOAL_FOREST && forest) {
        *forest = forest_adopt(&parser->tapes, &parser->source, parser->root);
    } else if (parser->goal == GLR_GOAL_VALUE && value) {
        copy_value(values->actions.value_size, value, values_slot(values, --values->count));
    } else if (parser->goal == GLR_GOAL_VALUE) {
        values->symbols[values->count - 1] = parser->tables->start;
    }
    end_parse(parser);
}

void parser_find_ambiguous(glr_parser *parser, VertexId first) {
    for (VertexId id = first; id < parser->stack.vertices.count; id++) {
        const Node *node = tapes_node(&parser->tapes, parser->stack.vertices.items[id].node);
        parser->highest_ambiguous = node->header & NODE_AMBIGUOUS ? id : parser->highest_ambiguous;
    }
}

glr_status parser_settle(glr_parser *parser, glr_status status) {
    if (parser->tapes.final.is_full || parser->tapes.draft.is_full) {
        const char *message = parser->tapes.draft.is_full
                                  ? "one ambiguity needs a forest of more than 4 GiB"
                                  : "the forest would be larger than 8 GiB";
        glr_status added = parser->reporter.list
                               ? glr_diagnostics_add(parser->reporter.list, GLR_ERROR,
                                                     "forest-size", &parser->source, NULL, message)
                               : GLR_OK;
        status = added == GLR_OK ? status : added;
        parser->tapes.draft.is_full = false;
    }
    if (status != GLR_OK) {
        end_parse(parser);
    }
    if (status != GLR_OK && status != GLR_REJECTED) {
        /* The work may have stopped anywhere. */
        parser->stack.vertices.count = 0;
        parser->steps_are_stale = true;
        parser->generation = ~parser->tables->growth.generation;
    }
    return status;
}

glr_status parser_run(glr_parser *parser, void (*task)(void *context), void *context) {
    if (parser->is_busy) {
        return GLR_BAD_ARGUMENT;
    }
    parser->is_busy = true;
    glr_status status = heap_run(parser->heap, task, context);
    parser->is_busy = false;
    return parser_settle(parser, status);
}

bool glr_parser_is_active(const glr_parser *parser) {
    return parser->is_active;
}

glr_status glr_parser_set_typing(glr_parser *parser, const glr_typing *typing) {
    glr_typing copy;
    if (parser->is_active || !options_read(&copy, sizeof copy, typing) ||
        (typing && !typing_is_whole(&copy))) {
        return GLR_BAD_ARGUMENT;
    }
    parser->tagger.typing = copy;
    return GLR_OK;
}

glr_status glr_parser_set_scanner(glr_parser *parser, const glr_scanner *scanner) {
    glr_scanner copy;
    if (parser->is_active || !options_read(&copy, sizeof copy, scanner) ||
        (scanner && (!copy.scan || (parser->options.flags & GLR_TOKEN_NAMES)))) {
        return GLR_BAD_ARGUMENT;
    }
    parser->scanner = copy;
    return GLR_OK;
}
