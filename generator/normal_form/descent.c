#include "generator/normal_form/descent.h"

#include "engine/forest/forest.h"

#include <string.h>

/* Precedence can settle a conflict in favour of a cycle, or of ever more empty phrases. The token
 * is then never consumed, which makes it a syntax error. */
enum {
    MOST_IDLE_STEPS = 1 << 20
};

typedef struct Descent {
    glr_top_down *parser;
    Heap *heap;
    Reporter *reporter;
    bool builds_nodes;
    Array(Goal) goals;
    Tapes tapes;
    Array(NodeRef) nodes; /* those that have no parent yet */
    Array(EdgeTag) tags;  /* beside them */
    Token token;
    Offset end;            /* of the last token that was consumed */
    uint32_t fewest_nodes; /* since then */
    uint32_t idle_steps;   /* since either changed */
} Descent;

static void read_token(Descent *descent) {
    TokenSource *tokens = &descent->parser->tokens;
    const glr_parser_options *options = &descent->parser->options;
    uint32_t count;
    descent->token = *source_buffered(tokens, &count);
    if (tokens->next == 0 && options->progress) {
        heap_check(descent->heap, options->progress(options->progress_context, descent->end));
    }
    source_pass(tokens, 1);
}

_Noreturn static void refuse(Descent *descent, const char *reason) {
    report(descent->reporter, GLR_ERROR, "top-down", token_span(descent->token),
           "%s, so the input cannot be parsed top-down; the default engine can parse it", reason);
    heap_fail(descent->heap, GLR_BAD_GRAMMAR);
}

/* Replaces the last `length` nodes by one. */
static void add_node(Descent *descent, uint32_t header, uint32_t length, EdgeTag tag) {
    uint32_t first = descent->nodes.count - length;
    NodeRef node = NO_NODE;
    if (descent->builds_nodes) {
        Offset start = length > 0 ? tapes_node(&descent->tapes, descent->nodes.items[first])->start
                                  : descent->token.start;
        node = tape_add(&descent->tapes.final, header, start, descent->end, 0, length);
        for (uint32_t i = 0; i < length; i++) {
            tapes_node(&descent->tapes, node)->body[i] = descent->nodes.items[first + i];
        }
    }
    descent->nodes.count = descent->tags.count = first;
    array_push(descent->heap, &descent->nodes, node);
    array_push(descent->heap, &descent->tags, tag);
}

/* Rules may name the end of input, which then comes as often as they ask. */
static void consume(Descent *descent, SymbolId symbol) {
    descent->end = descent->token.end;
    add_node(descent, node_header(SHAPE_TOKEN, symbol), 0, 0);
    if (!is_end_of_text(descent->token)) {
        descent->fewest_nodes = descent->nodes.count;
        descent->idle_steps = 0;
        read_token(descent);
    }
}

/* False if priorities forbid the node. */
static bool act(Descent *descent, const Item *item) {
    PriorityFilter *filter = descent->parser->priority_filter;
    EdgeTag tag = 0;
    if (filter && item->rule != ACCEPT_RULE &&
        !priority_filter_allows(filter, item->reduction,
                                descent->tags.items + descent->tags.count - item->consumed, &tag)) {
        return false;
    }
    add_node(descent, node_header(SHAPE_BRANCH, item->reduction), item->consumed, tag);
    if (descent->nodes.count < descent->fewest_nodes) {
        descent->fewest_nodes = descent->nodes.count;
        descent->idle_steps = 0;
    }
    return true;
}

/* Where the start symbol's own rule was bypassed, a variant of the accepting rule is its node. */
static void accept(Descent *descent, const Item *item) {
    const glr_tables *tables = descent->parser->tables;
    if (descent->builds_nodes &&
        (item->consumed != 1 ||
         node_symbol(tables, tapes_node(&descent->tapes, array_last(&descent->nodes))) !=
             tables->start)) {
        add_node(descent, node_header(SHAPE_BRANCH, item->reduction), item->consumed, 0);
    }
    if (descent->builds_nodes) {
        add_node(descent, node_header(SHAPE_BRANCH, ACCEPT_RULE), 1, 0);
    }
}

/* Of a token's fuzzy readings, one must be left that the stack can go on with. An action binds the
 * token to the readings that chose it, but those are all that the goals after it can take. */
static Prediction predict_for_readings(Descent *descent, Goal goal) {
    glr_top_down *parser = descent->parser;
    uint32_t count = 0;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, &descent->token, &count);
    Prediction chosen = {0};
    for (uint32_t i = 0; i < count; i++) {
        Prediction prediction = predict(parser->predictions, goal, readings[i]);
        if (prediction.count > 1) {
            refuse(descent, "the grammar has a conflict here");
        }
        if (prediction.count == 1 && chosen.count == 1 &&
            memcmp(&prediction, &chosen, sizeof chosen) != 0) {
            refuse(descent, "this text can be read as several tokens");
        }
        chosen = prediction.count == 1 ? prediction : chosen;
    }
    return chosen;
}

/* Replaces the top goal by a string, whose last member takes over its continuation. */
static void replace_goal(Descent *descent, TrailerId rest) {
    Predictions *predictions = descent->parser->predictions;
    AuxiliaryString string = factoring_string(predictions->factoring, rest);
    Goal goal = array_pop(&descent->goals);
    for (uint32_t i = string.count; i-- > 0;) {
        goal = i + 1 == string.count ? (Goal){string.items[i], goal.continuation}
                                     : predictions_goal_before(predictions, string.items[i], goal);
        array_push(descent->heap, &descent->goals, goal);
    }
}

static bool take_step(Descent *descent) {
    if (++descent->idle_steps > MOST_IDLE_STEPS) {
        return false;
    }
    Prediction prediction = predict_for_readings(descent, array_last(&descent->goals));
    if (prediction.count == 0) {
        return false;
    }
    replace_goal(descent, prediction.production.rest);
    if (prediction.production.symbol != GLR_NO_SYMBOL) {
        consume(descent, prediction.production.symbol);
        return true;
    }
    const Item *item =
        &descent->parser->automaton->table->items.items[prediction.production.action];
    if (item->rule != ACCEPT_RULE) {
        return act(descent, item);
    }
    accept(descent, item);
    return is_end_of_text(descent->token);
}

bool descend(glr_top_down *parser, Reporter *reporter, glr_forest **forest) {
    Heap *heap = reporter->heap;
    Descent descent = {.parser = parser,
                       .heap = heap,
                       .reporter = reporter,
                       .builds_nodes = forest != NULL,
                       .tapes = {.tables = parser->tables, .final = {.heap = heap_child(heap)}}};
    array_reserve(heap, &descent.tags, 1);
    source_start(&parser->tokens, reporter->source->text, (Offset)reporter->source->length);
    read_token(&descent);
    array_push(heap, &descent.goals, predictions_first_goal(parser->predictions));
    while (descent.goals.count > 0) {
        if (!take_step(&descent)) {
            return false;
        }
    }
    if (forest) {
        *forest = forest_adopt(&descent.tapes, reporter->source, descent.nodes.items[0]);
    }
    return true;
}
