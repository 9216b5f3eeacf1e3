#include "engine/parser/probe.h"

#include <string.h>

enum {
    MOST_TOKENS = 24,
    MOST_STACKS = 8,
    MOST_OWN_STATES = 11
};

/* One stack that is tried: the real one up to `base`, then states of its own, then a top with
 * `row`. */
typedef struct ProbeStack {
    Row row;
    VertexId base;
    uint32_t depth;
    uint32_t choice; /* what it took at first: a Move, or a reading */
    SymbolId reading;
    StateId states[MOST_OWN_STATES];
} ProbeStack;

typedef enum Outcome {
    OUTCOME_GOES_ON,
    OUTCOME_SHIFTED,
    OUTCOME_DIED,
    OUTCOME_UNKNOWN
} Outcome;

typedef struct Probe {
    Steps *steps;
    const Matcher *matcher;
    const Vertex *vertices;
    VertexId floor;
    uint32_t count;
    ProbeStack stacks[MOST_STACKS];
    Cell first_moves[MOST_STACKS]; /* for a stack that starts at a conflict; else MOVE_UNFILLED */
} Probe;

static inline Outcome take(const Probe *probe, ProbeStack *stack, Cell cell) {
    if (stack->depth == MOST_OWN_STATES || cell.move == MOVE_NONE) {
        return OUTCOME_UNKNOWN;
    }
    stack->states[stack->depth++] = cell.state;
    if (cell.move & MOVE_SHIFT) {
        stack->row = cell.move >> MOVE_KIND_BITS;
        return OUTCOME_SHIFTED;
    }
    ReduceStep step = probe->steps->reduce_steps.items[cell.move >> MOVE_KIND_BITS];
    StateId beneath;
    if (step.length < stack->depth) {
        stack->depth -= step.length;
        beneath = stack->states[stack->depth - 1];
    } else {
        if (stack->base < probe->floor + (step.length - stack->depth)) {
            return OUTCOME_UNKNOWN;
        }
        stack->base -= step.length - stack->depth;
        stack->depth = 0;
        beneath = probe->vertices[stack->base].state;
    }
    stack->row = steps_goto(probe->steps, beneath, step.left);
    return stack->row == NO_ROW ? OUTCOME_UNKNOWN : OUTCOME_GOES_ON;
}

static ProbeStack *add_stack(Probe *probe, const ProbeStack *model, Cell first_move) {
    if (probe->count == MOST_STACKS) {
        return NULL;
    }
    probe->first_moves[probe->count] = first_move;
    probe->stacks[probe->count] = *model;
    return &probe->stacks[probe->count++];
}

/* Replaces a stack with one for each action of a conflict. */
static Outcome branch(Probe *probe, const ProbeStack *stack, Cell cell) {
    uint32_t count;
    const Move *moves = steps_rival_moves(probe->steps, cell.move, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!add_stack(probe, stack, (Cell){cell.state, moves[i]})) {
            return OUTCOME_UNKNOWN;
        }
    }
    return OUTCOME_DIED;
}

static Outcome advance(Probe *probe, uint32_t index) {
    ProbeStack *stack = &probe->stacks[index];
    Cell cell = probe->first_moves[index];
    Outcome outcome = cell.move == MOVE_UNFILLED ? OUTCOME_GOES_ON : take(probe, stack, cell);
    while (outcome == OUTCOME_GOES_ON) {
        cell = steps_cell(probe->steps, stack->row, stack->reading);
        if (cell.move == MOVE_NONE) {
            return OUTCOME_DIED;
        }
        outcome = cell.move & (MOVE_SHIFT | MOVE_REDUCE) ? take(probe, stack, cell)
                                                         : branch(probe, stack, cell);
    }
    return outcome;
}

/* Runs every stack until it shifts or dies. Returns false if the outcome of one is not known. */
static bool advance_all(Probe *probe) {
    uint32_t alive = 0;
    for (uint32_t i = 0; i < probe->count; i++) {
        Outcome outcome = advance(probe, i);
        if (outcome == OUTCOME_UNKNOWN) {
            return false;
        }
        if (outcome == OUTCOME_SHIFTED && alive++ != i) {
            probe->stacks[alive - 1] = probe->stacks[i];
        }
    }
    probe->count = alive;
    return true;
}

/* Gives each stack each reading of the token. Returns false if there is none, or no room. */
static bool offer(Probe *probe, const Token *token) {
    uint32_t readings = 1;
    const SymbolId *symbols = &token->symbol;
    if (token->symbol == UNUSUAL_TOKEN) {
        symbols = matcher_readings(probe->matcher, token, &readings);
    }
    uint32_t stacks = probe->count;
    for (uint32_t i = 0; i < stacks && readings > 0; i++) {
        probe->stacks[i].reading = symbols[0];
        probe->first_moves[i].move = MOVE_UNFILLED;
        for (uint32_t j = 1; j < readings; j++) {
            ProbeStack *other = add_stack(probe, &probe->stacks[i], (Cell){0, MOVE_UNFILLED});
            if (!other) {
                return false;
            }
            other->reading = symbols[j];
        }
    }
    return readings > 0;
}

static bool are_same_stack(const ProbeStack *a, const ProbeStack *b) {
    return a->row == b->row && a->base == b->base && a->depth == b->depth &&
           memcmp(a->states, b->states, a->depth * sizeof *a->states) == 0;
}

/* Runs the stacks, which have their first token, until one choice is left. */
static bool find_survivor(Probe *probe, const Token *token) {
    for (uint32_t seen = 1; advance_all(probe) && probe->count > 0; seen++) {
        const ProbeStack *rival = NULL;
        for (uint32_t i = 1; i < probe->count && !rival; i++) {
            rival = probe->stacks[i].choice != probe->stacks[0].choice ? &probe->stacks[i] : NULL;
        }
        if (!rival) {
            return true;
        }
        /* Two that have merged are an ambiguity, and will die together or not at all. */
        if (seen == MOST_TOKENS || are_same_stack(&probe->stacks[0], rival) ||
            !offer(probe, token + seen)) {
            break;
        }
    }
    return false;
}

static inline void start_probe(Probe *probe, glr_parser *parser) {
    probe->steps = &parser->steps;
    probe->matcher = &parser->tokens.matcher;
    probe->vertices = parser->stack.vertices.items;
    probe->floor = array_last(&parser->stack.runs).floor;
    probe->count = 0;
}

Answer probe_can_take(glr_parser *parser, SymbolId token) {
    Probe probe;
    start_probe(&probe, parser);
    VertexId top = parser->stack.vertices.count - 1;
    if (!parser->stack.is_linear || top == probe.floor || parser->tagger.priority_filter) {
        return ANSWER_UNKNOWN;
    }
    ProbeStack start = {.row = steps_plain_row(probe.steps, probe.vertices[top].state),
                        .base = top - 1,
                        .reading = token};
    add_stack(&probe, &start, (Cell){0, MOVE_UNFILLED});
    if (start.row == NO_ROW || !advance_all(&probe)) {
        return ANSWER_UNKNOWN;
    }
    return probe.count > 0 ? ANSWER_YES : ANSWER_NO;
}

Cell probe_ahead(glr_parser *parser, Row row, VertexId top, Token *token, Cell cell) {
    Probe probe;
    start_probe(&probe, parser);
    if (top == probe.floor) {
        return cell;
    }
    ProbeStack start = {.row = row, .base = top - 1, .reading = token->symbol};
    bool is_fuzzy = token->symbol == UNUSUAL_TOKEN;
    if (is_fuzzy) {
        add_stack(&probe, &start, (Cell){0, MOVE_UNFILLED});
    }
    if (is_fuzzy ? !offer(&probe, token) : branch(&probe, &start, cell) == OUTCOME_UNKNOWN) {
        return cell;
    }
    for (uint32_t i = 0; i < probe.count; i++) {
        probe.stacks[i].choice = is_fuzzy ? probe.stacks[i].reading : probe.first_moves[i].move;
    }
    if (!find_survivor(&probe, token)) {
        return cell;
    }
    if (is_fuzzy) {
        *token = token_of_kind(probe.stacks[0].choice, token->start, token->end);
        return steps_cell(probe.steps, row, token->symbol);
    }
    parser->counters.splits_settled_ahead++;
    return (Cell){cell.state, probe.stacks[0].choice};
}
