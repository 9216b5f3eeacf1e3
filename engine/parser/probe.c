#include "engine/parser/probe.h"

#include <string.h>

enum {
    MOST_TOKENS = 24,
    MOST_TRIALS = 8,
    MOST_OWN_STATES = 11
};

/* One trial stack: the real one up to `base`, then states of its own, then a top with `row`. */
typedef struct Trial {
    Row row;
    VertexId base;
    uint32_t depth;
    uint32_t choice; /* what it took at first: a Move, or a reading */
    SymbolId reading;
    StateId states[MOST_OWN_STATES];
} Trial;

typedef enum Fate {
    FATE_GOES_ON,
    FATE_SHIFTED,
    FATE_DIED,
    FATE_UNKNOWN
} Fate;

typedef struct Probe {
    Steps *steps;
    const Matcher *matcher;
    const Vertex *vertices;
    VertexId floor;
    uint32_t count;
    Trial trials[MOST_TRIALS];
    Cell first_moves[MOST_TRIALS]; /* for a trial that starts at a conflict; else MOVE_UNFILLED */
} Probe;

static inline Fate take(const Probe *probe, Trial *trial, Cell cell) {
    if (trial->depth == MOST_OWN_STATES || cell.move == MOVE_NONE) {
        return FATE_UNKNOWN;
    }
    trial->states[trial->depth++] = cell.state;
    if (cell.move & MOVE_SHIFT) {
        trial->row = cell.move >> MOVE_KIND_BITS;
        return FATE_SHIFTED;
    }
    ReduceStep step = probe->steps->reduce_steps.items[cell.move >> MOVE_KIND_BITS];
    StateId beneath;
    if (step.length < trial->depth) {
        trial->depth -= step.length;
        beneath = trial->states[trial->depth - 1];
    } else {
        if (trial->base < probe->floor + (step.length - trial->depth)) {
            return FATE_UNKNOWN;
        }
        trial->base -= step.length - trial->depth;
        trial->depth = 0;
        beneath = probe->vertices[trial->base].state;
    }
    trial->row = steps_goto(probe->steps, beneath, step.left);
    return trial->row == NO_ROW ? FATE_UNKNOWN : FATE_GOES_ON;
}

static Trial *add_trial(Probe *probe, const Trial *model, Cell first_move) {
    if (probe->count == MOST_TRIALS) {
        return NULL;
    }
    probe->first_moves[probe->count] = first_move;
    probe->trials[probe->count] = *model;
    return &probe->trials[probe->count++];
}

/* Replaces a trial with one for each action of a conflict. */
static Fate branch(Probe *probe, const Trial *trial, Cell cell) {
    uint32_t count;
    const Move *moves = steps_rival_moves(probe->steps, cell.move, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!add_trial(probe, trial, (Cell){cell.state, moves[i]})) {
            return FATE_UNKNOWN;
        }
    }
    return FATE_DIED;
}

static Fate advance(Probe *probe, uint32_t index) {
    Trial *trial = &probe->trials[index];
    Cell cell = probe->first_moves[index];
    Fate fate = cell.move == MOVE_UNFILLED ? FATE_GOES_ON : take(probe, trial, cell);
    while (fate == FATE_GOES_ON) {
        cell = steps_cell(probe->steps, trial->row, trial->reading);
        if (cell.move == MOVE_NONE) {
            return FATE_DIED;
        }
        fate = cell.move & (MOVE_SHIFT | MOVE_REDUCE) ? take(probe, trial, cell)
                                                      : branch(probe, trial, cell);
    }
    return fate;
}

/* Runs every trial until it shifts or dies. Returns false if the fate of one is not known. */
static bool advance_all(Probe *probe) {
    uint32_t alive = 0;
    for (uint32_t i = 0; i < probe->count; i++) {
        Fate fate = advance(probe, i);
        if (fate == FATE_UNKNOWN) {
            return false;
        }
        if (fate == FATE_SHIFTED && alive++ != i) {
            probe->trials[alive - 1] = probe->trials[i];
        }
    }
    probe->count = alive;
    return true;
}

/* Gives each trial each reading of the token. Returns false if there is none, or no room. */
static bool offer(Probe *probe, const Token *token) {
    uint32_t readings = 1;
    const SymbolId *symbols = &token->symbol;
    if (token->symbol == UNUSUAL_TOKEN) {
        symbols = matcher_readings(probe->matcher, token, &readings);
    }
    uint32_t trials = probe->count;
    for (uint32_t i = 0; i < trials && readings > 0; i++) {
        probe->trials[i].reading = symbols[0];
        probe->first_moves[i].move = MOVE_UNFILLED;
        for (uint32_t j = 1; j < readings; j++) {
            Trial *other = add_trial(probe, &probe->trials[i], (Cell){0, MOVE_UNFILLED});
            if (!other) {
                return false;
            }
            other->reading = symbols[j];
        }
    }
    return readings > 0;
}

static bool are_same_stack(const Trial *a, const Trial *b) {
    return a->row == b->row && a->base == b->base && a->depth == b->depth &&
           memcmp(a->states, b->states, a->depth * sizeof *a->states) == 0;
}

/* Runs the trials, which have their first token, until one choice is left. */
static bool find_survivor(Probe *probe, const Token *token) {
    for (uint32_t seen = 1; advance_all(probe) && probe->count > 0; seen++) {
        const Trial *rival = NULL;
        for (uint32_t i = 1; i < probe->count && !rival; i++) {
            rival = probe->trials[i].choice != probe->trials[0].choice ? &probe->trials[i] : NULL;
        }
        if (!rival) {
            return true;
        }
        /* Two that have merged are an ambiguity, and will die together or not at all. */
        if (seen == MOST_TOKENS || are_same_stack(&probe->trials[0], rival) ||
            !offer(probe, token + seen)) {
            break;
        }
    }
    return false;
}

Cell probe_ahead(glr_parser *parser, Row row, VertexId top, Token *token, Cell cell) {
    Probe probe;
    probe.steps = &parser->steps;
    probe.matcher = &parser->scanner.matcher;
    probe.vertices = parser->stack.vertices.items;
    probe.floor = array_last(&parser->stack.runs).floor;
    probe.count = 0;
    if (top == probe.floor) {
        return cell;
    }
    Trial start = {.row = row, .base = top - 1, .reading = token->symbol};
    bool is_fuzzy = token->symbol == UNUSUAL_TOKEN;
    if (is_fuzzy) {
        add_trial(&probe, &start, (Cell){0, MOVE_UNFILLED});
    }
    if (is_fuzzy ? !offer(&probe, token) : branch(&probe, &start, cell) == FATE_UNKNOWN) {
        return cell;
    }
    for (uint32_t i = 0; i < probe.count; i++) {
        probe.trials[i].choice = is_fuzzy ? probe.trials[i].reading : probe.first_moves[i].move;
    }
    if (!find_survivor(&probe, token)) {
        return cell;
    }
    if (is_fuzzy) {
        *token = token_of_kind(probe.trials[0].choice, token->start, token->end);
        return steps_cell(probe.steps, row, token->symbol);
    }
    parser->counters.splits_settled_ahead++;
    return (Cell){cell.state, probe.trials[0].choice};
}
