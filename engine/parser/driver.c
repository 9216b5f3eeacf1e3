#include "engine/parser/driver.h"

#include "engine/actions/merge.h"
#include "engine/base/assertion.h"
#include "engine/forest/regroup.h"
#include "engine/parser/lr_loop.h"
#include "engine/parser/probe.h"
#include "engine/parser/trace.h"
#include "engine/recovery/trials.h"

static void filter_new_nodes(glr_parser *parser) {
    filters_apply_declared(&parser->filters, parser->reporter.heap, &parser->tapes,
                           parser->filtered_words);
    parser->filtered_words = parser->tapes.draft.words.count;
}

/* Settles the nodes of the vertices from `first` on, and drops the stacks that must lose. */
static void choose_early(glr_parser *parser, VertexId first) {
    Stack *stack = &parser->stack;
    PathOrder *order = parser->goal == GLR_GOAL_CHECK ? NULL : chooser_order;
    if (order && (parser->tagger.has_costs ||
                  (parser->tagger.priority_filter && parser->filters.are_declared))) {
        return; /* costs and %prefer come first, and have to wait for regrouping */
    }
    if (order) {
        filter_new_nodes(parser);
    }
    for (VertexId id = first; order && id < stack->vertices.count; id++) {
        Edge room[2];
        for (const Edge *edge = stack_edges(stack, id, room); edge->below != NO_VERTEX; edge++) {
            parser->filters.dropped += chooser_settle(parser->chooser, edge->node);
        }
    }
    for (VertexId id = first; id < stack->vertices.count; id++) {
        parser->filters.dropped += stack_prune(stack, id, order, parser->chooser);
    }
}

static void forget_draft(glr_parser *parser) {
    tape_clear(&parser->tapes.draft);
    parser->filtered_words = 0;
    if (parser->chooser) {
        chooser_forget(parser->chooser, true);
    }
}

/* The passes after the forward one, over all that was built since the stack split. */
static void settle(glr_parser *parser, VertexId first_slot) {
    Heap *heap = parser->reporter.heap;
    NodeRef *roots = parser->roots.items;
    uint32_t count = parser->roots.count;
    if (parser->tagger.priority_filter) {
        regroup(heap, &parser->tapes, roots, count);
    }
    if (parser->tagger.has_costs) {
        filters_apply_costs(&parser->filters, heap, &parser->tapes, roots, count);
    } else {
        filter_new_nodes(parser);
    }
    for (uint32_t i = 0; parser->chooser && i < count; i++) {
        parser->filters.dropped += chooser_settle(parser->chooser, roots[i]);
    }
    filters_apply_callback(&parser->filters, heap, &parser->tapes, &parser->source, roots, count);
    for (VertexId id = parser->values.first_lent; parser->values.keeps_nodes && id < first_slot;
         id++) {
        Vertex *vertex = &parser->stack.vertices.items[id];
        vertex->node = node_behind(&parser->tapes, vertex->node);
    }
    sweep(&parser->sweeper, &parser->tapes, roots, count);
    forget_draft(parser);
    if (parser->goal == GLR_GOAL_VALUE) {
        deferred_run(&parser->replay, roots, count, first_slot);
        if (!parser->values.keeps_nodes) {
            tape_clear(&parser->tapes.final);
        }
    }
}

/* Those from `first` on have been moved. */
static void forget_vertices(glr_parser *parser, VertexId first) {
    parser->traced_floor = first < parser->traced_floor ? first : parser->traced_floor;
    for (uint32_t i = 0; i < parser->failures.count; i++) {
        Failure *failure = &parser->failures.items[i];
        failure->base = failure->base < first ? failure->base : NO_VERTEX;
    }
}

/* The readings of an EBNF construct are merged as those of its rule, so the actions wait for that.
 */
static bool holds_ambiguous_part(glr_parser *parser) {
    const Stack *stack = &parser->stack;
    bool found = false;
    for (VertexId id = stack->vertices.count - 1;
         !found && id >= parser->values.first_lent && id > 0;) {
        Edge room[2];
        const Edge *edges = stack_edges(stack, id, room);
        if (edges[1].below != NO_VERTEX) {
            return false;
        }
        Node *node = ref_is_draft(edges->node) ? tapes_node(&parser->tapes, edges->node) : NULL;
        found =
            node &&
            tables_symbol_is(parser->tables, node_symbol(parser->tables, node), SYMBOL_HELPER) &&
            merge_has_ambiguous_part(parser->heap, &parser->tapes, edges->node);
        id = edges->below;
    }
    return found;
}

static void return_to_one_top(glr_parser *parser) {
    Stack *stack = &parser->stack;
    VertexId first = stack_straighten(stack);
    forget_vertices(parser, first);
    if (!stack_is_single(stack) || !parser->builds_nodes) {
        return;
    }
    parser->roots.count = 0;
    for (VertexId id = first; id < stack->vertices.count; id++) {
        array_push(parser->heap, &parser->roots, stack->vertices.items[id].node);
    }
    settle(parser, first);
    if (parser->goal != GLR_GOAL_VALUE || parser->values.keeps_nodes) {
        for (VertexId id = first; id < stack->vertices.count; id++) {
            stack->vertices.items[id].node = parser->roots.items[id - first];
        }
        parser_find_ambiguous(parser, first);
    }
}

static void accept(glr_parser *parser) {
    NodeRef root = 0;
    if (parser->builds_nodes) {
        parser->roots.count = 0;
        root = open_nodes_write(&parser->frontier.open, parser->frontier.root);
        array_push(parser->heap, &parser->roots, root);
        settle(parser, 1);
        root = parser->roots.items[0];
    }
    parser->root = root;
}

/* A repair may have deleted text since the last shift. */
glr_span driver_gap_before(const glr_parser *parser, Offset start) {
    Offset end =
        parser->tokens.at.position > parser->end ? parser->tokens.at.position : parser->end;
    return (glr_span){end < start ? end : start, start};
}

static void reduce_in_graph(glr_parser *parser, const Token *token) {
    Frontier *frontier = &parser->frontier;
    if (parser->goal == GLR_GOAL_VALUE && stack_is_single(&parser->stack)) {
        parser->values.first_lent = parser->values.count;
        parser->values.split_start = token->start;
        forget_draft(parser);
    }
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, token, &count);
    frontier->builds_nodes = parser->builds_nodes;
    frontier->skips_chains = parser->steps.skips_empty;
    frontier->observer = parser->options.trace ? trace_top : NULL;
    frontier->gap = driver_gap_before(parser, token->start);
    frontier_start(frontier, parser->end, token->start);
    parser->traced_span = token_span(*token);
    frontier_reduce(frontier, readings, count);
}

/* A stack that has no action on the token after this one is dropped now, if another is sure to
 * take that token. Else, where each token has a conflict, there would never be one stack again. */
static void drop_hopeless_shifts(glr_parser *parser, SymbolId next) {
    Shift *shifts = parser->frontier.shifts.items;
    uint32_t count = parser->frontier.shifts.count;
    bool is_sure = false;
    for (uint32_t i = 0; i < count && !is_sure; i++) {
        is_sure = steps_choices(&parser->steps, shifts[i].target, next).shift != NO_STATE &&
                  !priority_filter_watches(parser->tables, shifts[i].target);
    }
    parser->frontier.shifts.count = is_sure ? 0 : count;
    for (uint32_t i = 0; i < count && is_sure; i++) {
        Choices choices = steps_choices(&parser->steps, shifts[i].target, next);
        if (choices.shift != NO_STATE || choices.count > 0) {
            shifts[parser->frontier.shifts.count++] = shifts[i];
        }
    }
}

static void shift_in_graph(glr_parser *parser, const Token *token) {
    if (parser->frontier.shifts.count > 1 && token[1].symbol != UNUSUAL_TOKEN &&
        !is_end_of_text(*token) && !parser->options.trace) {
        drop_hopeless_shifts(parser, token[1].symbol);
    }
    VertexId first = parser->stack.vertices.count;
    frontier_shift(&parser->frontier, *token, parser->pushed);
    if (parser->chooser) {
        choose_early(parser, first);
    }
    parser->end = token->end;
    parser->rewind.top = NO_VERTEX;
    bool merges = parser->goal == GLR_GOAL_VALUE && parser->values.has_merges;
    if (parser->stack.top_count == 1 && !(merges && holds_ambiguous_part(parser))) {
        return_to_one_top(parser);
    }
}

void driver_keep_one_stack(glr_parser *parser) {
    if (!stack_is_single(&parser->stack)) {
        stack_keep_one(&parser->stack);
        return_to_one_top(parser);
    }
}

void driver_pop_to(glr_parser *parser, VertexId top) {
    Stack *stack = &parser->stack;
    stack->vertices.count = top + 1;
    while (parser->goal == GLR_GOAL_VALUE && parser->values.count > top + 1) {
        values_drop_top(&parser->values);
    }
    if (parser->highest_ambiguous > top) {
        parser->highest_ambiguous = 0;
        parser_find_ambiguous(parser, 1);
    }
    forget_vertices(parser, top);
    parser->rewind.top = NO_VERTEX;
}

/* Only nodes of the draft can stand for a pushed value, and the LR loop makes none. */
static bool can_use_loop(const glr_parser *parser) {
    return parser->stack.is_linear && !parser->options.trace &&
           (parser->pushed == NO_VALUE || stack_is_single(&parser->stack));
}

/* Rules may name the end of input, which then comes as often as they ask. Each time it must close
 * something, so more times than this can only be a loop. */
static bool may_shift_end_again(const glr_parser *parser) {
    uint64_t ends = stack_tokens_before(&parser->stack, array_last(&parser->stack.vertices).level) -
                    parser->counters.tokens;
    return ends < parser->counters.tokens + parser->tables->states.count;
}

/* Under %ordered an option goes on rather than stops, and so does `EOF?`. */
static bool takes_optional_end(glr_parser *parser, Token end) {
    if (!tables_symbol_is(parser->tables, ACCEPT_SYMBOL, SYMBOL_ORDERED) ||
        !may_shift_end_again(parser)) {
        return false;
    }
    parser->frontier.gap = driver_gap_before(parser, end.start);
    if (!driver_can_take(parser, END_SYMBOL) || parser->frontier.root == NO_NODE ||
        parser->frontier.shifts.count == 0) {
        return false;
    }
    Heap *heap = heap_child(parser->reporter.heap);
    Trials trials;
    Trial trial = trials_begin(&trials, heap, parser, INT32_MAX);
    bool goes_on = trials_shift_end(&trials, &trial, end) &&
                   trials_feed(&trials, &trial, (Lookahead){end, trial.at}) == VERDICT_ACCEPTED;
    trials_end(&trials);
    heap_free(heap);
    return goes_on;
}

Token *driver_feed(glr_parser *parser, Token *token, const Token *last) {
    ASSERT(last->symbol == UNUSUAL_TOKEN);
    for (;;) {
        if (can_use_loop(parser) && !parser->has_raised_error) {
            token = lr_loop_run(parser, token, last);
        }
        if (token == last || parser->has_raised_error) {
            return token;
        }
        if (stack_is_single(&parser->stack)) {
            parser->counters.split =
                (Cause){WORK_GRAPH, array_last(&parser->stack.vertices).state, token->kind};
        }
        bool is_end = is_end_of_text(*token);
        bool goes_on = is_end && takes_optional_end(parser, *token);
        reduce_in_graph(parser, token);
        if (is_end && parser->frontier.root != NO_NODE && !goes_on) {
            accept(parser);
            return token;
        }
        if (parser->frontier.shifts.count == 0 || (is_end && !may_shift_end_again(parser))) {
            lr_loop_rewind(parser);
            return token;
        }
        shift_in_graph(parser, token);
        if (!is_end) {
            parser->counters.tokens++;
            parser->counters.tokens_in_graph++;
            profile_add(parser->tagger.profile, parser->counters.split, 1);
            token++;
        }
    }
}

bool driver_feed_one(glr_parser *parser, Token token) {
    Token tokens[] = {token, token_of_kind(KIND_EXHAUSTED, token.end, token.end)};
    return driver_feed(parser, tokens, &tokens[1]) != tokens || parser->root != NO_NODE;
}

void driver_reduce_early(glr_parser *parser) {
    if (stack_is_single(&parser->stack) && !parser->options.trace && !parser->has_raised_error) {
        Token any = {steps_any_token(&parser->steps), KIND_EXHAUSTED, parser->end, parser->end};
        lr_loop_run(parser, &any, &any);
        parser->rewind.top = NO_VERTEX;
    }
}

bool driver_can_take(glr_parser *parser, SymbolId token) {
    Frontier *frontier = &parser->frontier;
    glr_typing typing = parser->tagger.typing;
    parser->tagger.typing = (glr_typing){0};
    glr_status status = frontier_rehearse(frontier, 0, &token, 1, NULL, NULL);
    parser->tagger.typing = typing;
    heap_check(parser->heap, status);
    return frontier->shifts.count > 0 || frontier->root != NO_NODE;
}

static bool can_take_after(void *context, SymbolId token, glr_span gap) {
    glr_parser *parser = (glr_parser *)context;
    Answer answer = probe_can_take(parser, token);
    parser->frontier.gap = gap;
    return answer == ANSWER_UNKNOWN ? driver_can_take(parser, token) : answer == ANSWER_YES;
}

Lookahead driver_peek(glr_parser *parser) {
    return source_peek(&parser->tokens, TEMPORARY(Expecting, can_take_after, parser));
}

void driver_pass(glr_parser *parser, Lookahead next, bool is_shifted, bool is_detour) {
    if (is_detour) {
        array_push(
            parser->heap, &parser->detours,
            (Detour){parser->tokens.at, next.after, next.token.start, next.token.end, is_shifted});
    }
    parser->tokens.at = next.after;
}
