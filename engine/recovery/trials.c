#include "engine/recovery/trials.h"

enum {
    EDGES_PER_FUEL = 8
};

static uint64_t shape_of(const Trials *trials, VertexId id) {
    uint32_t real = trials->real.vertices.count;
    return id < real ? hash_mix(1, id) : trials->shapes.items[id - real];
}

/* Sums ignore the order of edges and tops. An edge in a cycle counts as the vertex it leads to. */
static uint64_t shape_of_new_tops(Trials *trials) {
    const Stack *stack = &trials->parser->stack;
    uint64_t tops = 0;
    for (VertexId id = trials->real.vertices.count + trials->shapes.count;
         id < stack->vertices.count; id++) {
        uint64_t edges = 0;
        Edge room[2];
        for (const Edge *edge = stack_edges(stack, id, room); edge->below != NO_VERTEX; edge++) {
            edges +=
                hash_mix(edge->below < id ? shape_of(trials, edge->below) : edge->below, edge->tag);
        }
        uint64_t shape = hash_mix(hash_mix(edges, stack->vertices.items[id].state), 0);
        array_push(trials->heap, &trials->shapes, shape);
        tops += id >= stack_first_top(stack) ? shape : 0;
    }
    return tops;
}

Trial trials_begin(Trials *trials, Heap *heap, glr_parser *parser, Fuel fuel) {
    const Stack *stack = &parser->stack;
    *trials = (Trials){.heap = heap,
                       .parser = parser,
                       .fuel = fuel,
                       .edges_paid_for = parser->frontier.edges_crossed,
                       .real = *stack,
                       .real_run = array_last(&stack->runs)};
    return (Trial){.tops = {stack_first_top(stack), stack->top_count}};
}

void trials_end(Trials *trials) {
    Stack *stack = &trials->parser->stack;
    trials_rewind(trials, (StackMark){trials->real.vertices.count, trials->real.edges.count});
    stack->top_count = trials->real.top_count;
    stack->is_linear = trials->real.is_linear;
    stack->spare_levels.count = trials->real.spare_levels.count;
    array_last(&stack->runs) = trials->real_run;
}

StackMark trials_mark(const Trials *trials) {
    const Stack *stack = &trials->parser->stack;
    return (StackMark){stack->vertices.count, stack->edges.count};
}

void trials_rewind(Trials *trials, StackMark mark) {
    trials->parser->stack.vertices.count = mark.vertices;
    trials->parser->stack.edges.count = mark.edges;
    trials->shapes.count = mark.vertices - trials->real.vertices.count;
}

/* The frontier starts from the last vertices, so tops that are elsewhere get copies there. */
static void raise_tops(Trials *trials, Range tops) {
    Stack *stack = &trials->parser->stack;
    stack->top_count = tops.count;
    if (tops.first + tops.count == stack->vertices.count) {
        return;
    }
    for (VertexId id = tops.first; id < tops.first + tops.count; id++) {
        Vertex copy = stack->vertices.items[id];
        if (copy.tag != FORK_TAG) {
            Edge room[2] = {0};
            stack_edges(stack, id, room);
            copy = (Vertex){copy.state, copy.level, stack->edges.count, FORK_TAG};
            array_append(stack->heap, &stack->edges, room, 2);
        }
        array_push(stack->heap, &stack->vertices, copy);
        uint64_t shape = shape_of(trials, id);
        array_push(trials->heap, &trials->shapes, shape);
    }
}

static void burn_fuel(void *context, const Frontier *frontier, VertexId top, SymbolId reading,
                      Choices choices) {
    (void)top;
    (void)reading;
    (void)choices;
    Trials *trials = context;
    uint64_t for_edges = (frontier->edges_crossed - trials->edges_paid_for) / EDGES_PER_FUEL;
    trials->edges_paid_for += for_edges * EDGES_PER_FUEL;
    trials->fuel -= 1 + (Fuel)for_edges;
    if (trials->fuel < trials->floor) {
        heap_fail(frontier->heap, GLR_LIMIT);
    }
}

static Verdict try_reductions(Trials *trials, Token token) {
    glr_parser *parser = trials->parser;
    Frontier *frontier = &parser->frontier;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->scanner.matcher, &token, &count);
    glr_status status =
        frontier_rehearse(frontier, token.start, readings, count, burn_fuel, trials);
    if (trials->fuel < trials->floor) {
        return VERDICT_REFUSED;
    }
    heap_check(parser->heap, status);
    if (is_end_of_text(token) && frontier->root != NO_NODE) {
        return VERDICT_ACCEPTED;
    }
    return frontier->shifts.count > 0 ? VERDICT_SHIFTED : VERDICT_REFUSED;
}

static Verdict try_token(Trials *trials, Trial *trial, Token token) {
    glr_parser *parser = trials->parser;
    StackMark mark = trials_mark(trials);
    raise_tops(trials, trial->tops);
    Verdict verdict = try_reductions(trials, token);
    if (verdict != VERDICT_SHIFTED) {
        trials_rewind(trials, mark);
        return verdict;
    }
    trial->reductions += parser->frontier.edges.count;
    frontier_shift(&parser->frontier, token, NO_VALUE);
    trial->tops = (Range){stack_first_top(&parser->stack), parser->stack.top_count};
    trial->shape = shape_of_new_tops(trials);
    return verdict;
}

/* Rules may name the end of input, which then comes as often as they ask. */
Verdict trials_feed(Trials *trials, Trial *trial, Token token) {
    trials->floor = trials->fuel > 0 ? trials->fuel / 2 : 0;
    Verdict verdict = try_token(trials, trial, token);
    while (verdict == VERDICT_SHIFTED && is_end_of_text(token)) {
        verdict = try_token(trials, trial, token);
    }
    return verdict;
}
