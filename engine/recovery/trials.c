#include "engine/recovery/trials.h"

#include <stdlib.h>

enum {
    EDGES_PER_FUEL = 8,
    FUEL_FOR_A_QUESTION = 10000,
    MOST_LOOKAHEADS_KEPT = 1 << 14
};

/* Stands for the vertex of some state that an edge in a cycle leads back to. */
#define CYCLE_BIT UINT32_C(0x80000000)

static ShapeId shape_of(const Trials *trials, VertexId id) {
    uint32_t real = trials->real.vertices.count;
    return id < real ? id : trials->shapes.items[id - real];
}

static int compare_parts(const void *left, const void *right) {
    uint64_t first = *(const uint64_t *)left;
    uint64_t second = *(const uint64_t *)right;
    return (first > second) - (first < second);
}

/* The shape of the parts in `key`, in any order, under `head`. */
static ShapeId take_shape(Trials *trials, StateId head) {
    if (trials->key.count > 1) {
        qsort(trials->key.items, trials->key.count, sizeof(uint64_t), compare_parts);
    }
    array_push(trials->heap, &trials->key, head);
    size_t size = trials->key.count * sizeof(uint64_t);
    trials->key.count = 0;
    return trials->real.vertices.count +
           intern(trials->heap, &trials->known_shapes, trials->key.items, size, NULL);
}

static ShapeId shape_of_new_tops(Trials *trials) {
    const Stack *stack = &trials->parser->stack;
    const Vertex *vertices = stack->vertices.items;
    for (VertexId id = trials->real.vertices.count + trials->shapes.count;
         id < stack->vertices.count; id++) {
        Edge room[2];
        for (const Edge *edge = stack_edges(stack, id, room); edge->below != NO_VERTEX; edge++) {
            uint64_t below = edge->below < id ? shape_of(trials, edge->below)
                                              : CYCLE_BIT | vertices[edge->below].state;
            array_push(trials->heap, &trials->key, below << 32 | edge->tag);
        }
        ShapeId shape = take_shape(trials, vertices[id].state);
        array_push(trials->heap, &trials->shapes, shape);
    }
    for (VertexId id = stack_first_top(stack); id < stack->vertices.count; id++) {
        array_push(trials->heap, &trials->key, shape_of(trials, id));
    }
    return take_shape(trials, NO_STATE);
}

Trial trials_begin(Trials *trials, Heap *heap, glr_parser *parser, Fuel fuel) {
    const Stack *stack = &parser->stack;
    *trials = (Trials){.heap = heap,
                       .parser = parser,
                       .fuel = fuel,
                       .edges_paid_for = parser->frontier.edges_crossed,
                       .real = *stack,
                       .real_run = array_last(&stack->runs)};
    return (Trial){.tops = {stack_first_top(stack), stack->top_count}, .at = parser->tokens.at};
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
        ShapeId shape = shape_of(trials, id);
        array_push(trials->heap, &trials->shapes, shape);
    }
}

static void burn_fuel(void *context, const Frontier *frontier, VertexId top, SymbolId reading,
                      Choices choices) {
    (void)top;
    (void)reading;
    (void)choices;
    Trials *trials = (Trials *)context;
    uint64_t for_edges = (frontier->edges_crossed - trials->edges_paid_for) / EDGES_PER_FUEL;
    trials->edges_paid_for += for_edges * EDGES_PER_FUEL;
    trials->fuel -= 1 + (Fuel)for_edges;
    if (trials->fuel < trials->floor) {
        heap_fail(frontier->heap, GLR_LIMIT);
    }
}

static Verdict try_reductions(Trials *trials, Token token, Offset gap_start) {
    glr_parser *parser = trials->parser;
    Frontier *frontier = &parser->frontier;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, &token, &count);
    frontier->gap = (glr_span){gap_start < token.start ? gap_start : token.start, token.start};
    glr_status status =
        frontier_rehearse(frontier, token.start, readings, count, burn_fuel, trials);
    if (trials->fuel < trials->floor) {
        return VERDICT_REFUSED;
    }
    heap_check(parser->heap, status);
    if (is_end_of_text(token) && frontier->root != NO_NODE && !trials->must_shift) {
        return VERDICT_ACCEPTED;
    }
    return frontier->shifts.count > 0 ? VERDICT_SHIFTED : VERDICT_REFUSED;
}

static Verdict try_token(Trials *trials, Trial *trial, Token token) {
    glr_parser *parser = trials->parser;
    StackMark mark = trials_mark(trials);
    raise_tops(trials, trial->tops);
    Verdict verdict = try_reductions(trials, token, trial->at.position);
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

typedef struct Question {
    Trials *trials;
    Range tops;
} Question;

static bool trial_can_take(void *context, SymbolId symbol, glr_span gap) {
    const Question *question = (const Question *)context;
    Trials *trials = question->trials;
    StackMark mark = trials_mark(trials);
    trials->floor = trials->fuel - FUEL_FOR_A_QUESTION;
    raise_tops(trials, question->tops);
    Verdict verdict = try_reductions(
        trials, token_of_kind(symbol, (Offset)gap.end, (Offset)gap.end), (Offset)gap.start);
    trials_rewind(trials, mark);
    return verdict != VERDICT_REFUSED;
}

/* A token that depends on the stacks is read anew for each trial. */
Lookahead trials_read(Trials *trials, Trial trial) {
    TokenSource *source = &trials->parser->tokens;
    InternId id = interner_find(&trials->checkpoints, &trial.at, sizeof trial.at);
    if (id != NOT_INTERNED) {
        return trials->lookaheads.items[id];
    }
    if (trials->lookaheads.count == MOST_LOOKAHEADS_KEPT) {
        interner_clear(&trials->checkpoints);
        trials->lookaheads.count = 0;
    }
    Lookahead next =
        source_read(source, trial.at,
                    TEMPORARY(Expecting, trial_can_take, TEMPORARY(Question, trials, trial.tops)));
    if (!source->has_asked) {
        intern(trials->heap, &trials->checkpoints, &trial.at, sizeof trial.at, NULL);
        array_push(trials->heap, &trials->lookaheads, next);
    }
    return next;
}

/* Rules may name the end of input, which then comes as often as they ask. */
Verdict trials_feed(Trials *trials, Trial *trial, Lookahead next) {
    trials->floor = trials->fuel > 0 ? trials->fuel / 2 : 0;
    Verdict verdict = try_token(trials, trial, next.token);
    while (verdict == VERDICT_SHIFTED && is_end_of_text(next.token)) {
        verdict = try_token(trials, trial, next.token);
    }
    trial->at = verdict == VERDICT_SHIFTED ? next.after : trial->at;
    return verdict;
}

Verdict trials_insert(Trials *trials, Trial *trial, SymbolId symbol) {
    Offset at = trial->at.position;
    return trials_feed(
        trials, trial,
        (Lookahead){token_of_kind(symbol, at, at),
                    source_after_insertion(&trials->parser->tokens, trial->at, symbol)});
}

bool trials_shift_end(Trials *trials, Trial *trial, Token end) {
    trials->must_shift = true;
    Verdict verdict = try_token(trials, trial, end);
    trials->must_shift = false;
    return verdict == VERDICT_SHIFTED;
}
