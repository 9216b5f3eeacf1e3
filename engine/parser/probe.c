#include "engine/parser/probe.h"

#include <stddef.h>
#include <string.h>

enum {
    MOST_STACKS = 48,
    MOST_OWN_STATES = 27,
    LONG_DESCENT = 16, /* vertices */
    MOST_EXCHANGES = 64,
    NO_CHOICE = 0,
    MOST_FAILURES = 64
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

/* Beside a stack, under the priority filter: the tags of its own states, and last of its top. */
typedef struct ProbeTags {
    Tag of[MOST_OWN_STATES + 1];
} ProbeTags;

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
    VertexId top;
    uint32_t count;
    ProbeStack stacks[MOST_STACKS];
    Cell first_moves[MOST_STACKS]; /* for a stack that starts at a conflict; else MOVE_UNFILLED */
    glr_parser *parser;
    Tagger *tagger; /* NULL without a priority filter */
    ProbeTags tags[MOST_STACKS];
    /* Of the text, which is read on where the batch ends. */
    const Token *tokens;
    uint32_t batched; /* how many lie in the batch, once that is known */
    uint32_t read;    /* past it */
    Checkpoint beyond;
    Token extra[MOST_PROBED_TOKENS];
    /* Of the one long descent that is looked after. */
    bool has_descent;
    uint32_t descent_choice;
    Failure descent;
    uint32_t failure; /* the one that fits the coming tokens, or the count of them all */
    uint32_t tokens_to_pass;
    bool has_merged;     /* so a choice that is gone may not have failed */
    bool needs_only_one; /* one choice is left, and any of its stacks may show that it goes on */
    /* All that the outcome has depended on, unless there is too much. */
    uint32_t exchange_count;
    Exchange exchanges[MOST_EXCHANGES];
    uint64_t asked[QUERY_TAG + 1]; /* by kind, a bit for each distance */
} Probe;

#define NO_REPLY UINT32_MAX

/* The token so many after the first, if those before it have been asked for. */
static const Token *token_at(Probe *probe, uint32_t index) {
    if (index < probe->batched && probe->tokens[index].kind != KIND_EXHAUSTED) {
        return &probe->tokens[index];
    }
    if (index < probe->batched) {
        probe->batched = index;
        probe->read =
            source_checkpoint_past(&probe->parser->tokens, &probe->tokens[index], &probe->beyond)
                ? 0
                : MOST_PROBED_TOKENS;
    }
    if (probe->read == MOST_PROBED_TOKENS) {
        return &probe->tokens[probe->batched];
    }
    if (index == probe->batched + probe->read) {
        TokenSource *source = &probe->parser->tokens;
        bool is_stuck =
            probe->read > 0 && source_may_precede_immediate(source, probe->extra[probe->read - 1]);
        Lookahead next = is_stuck ? (Lookahead){token_of_kind(KIND_UNDECIDED, 0, 0), probe->beyond}
                                  : source_read_ahead(source, probe->beyond);
        probe->extra[probe->read++] = next.token;
        probe->beyond = next.after;
    }
    return &probe->extra[index - probe->batched];
}

/* NO_REPLY where the stack has forked. */
static inline uint32_t reply_to(Probe *probe, QueryKind kind, uint32_t distance) {
    if (kind == QUERY_TOKEN) {
        return token_at(probe, distance)->kind;
    }
    if (probe->top < probe->floor + distance + (kind == QUERY_TAG)) {
        return NO_REPLY;
    }
    const Vertex *vertex = &probe->vertices[probe->top - distance];
    return kind == QUERY_TAG ? vertex->tag : vertex->state;
}

static inline uint32_t ask(Probe *probe, QueryKind kind, uint32_t distance) {
    uint32_t reply = reply_to(probe, kind, distance);
    if (distance >= MOST_EXCHANGES) {
        probe->exchange_count = MOST_EXCHANGES;
    } else if (!(probe->asked[kind] >> distance & 1) && probe->exchange_count < MOST_EXCHANGES) {
        probe->asked[kind] |= UINT64_C(1) << distance;
        probe->exchanges[probe->exchange_count++] =
            (Exchange){{(uint16_t)kind, (uint16_t)distance}, reply};
    }
    return reply;
}

/* ---- Priorities ---- */

/* A chain that the cell skips ends in a node with no tag. */
static inline void pass_chain(Probe *probe, const ProbeStack *stack, Cell cell) {
    if (probe->tagger && cell.state != steps_row_state(probe->steps, stack->row)) {
        probe->tags[stack - probe->stacks].of[stack->depth] = NO_TAG;
    }
}

/* The tag so many below the top. False where the stack forks. */
static bool find_tag(Probe *probe, const ProbeStack *stack, uint32_t below, Tag *tag) {
    if (below <= stack->depth) {
        *tag = probe->tags[stack - probe->stacks].of[stack->depth - below];
        return true;
    }
    *tag = ask(probe, QUERY_TAG, probe->top - stack->base - 1 + (below - stack->depth));
    return *tag != NO_REPLY;
}

static bool is_doomed(Probe *probe, const ProbeStack *stack, Cell cell) {
    if (!(cell.move & MOVE_SHIFT) || !priority_filter_watches(probe->steps->tables, cell.state)) {
        return false;
    }
    Tag highest[DEEPEST_SHIFT_CHECK];
    uint32_t count = 0;
    while (count < DEEPEST_SHIFT_CHECK && find_tag(probe, stack, count, &highest[count])) {
        count++;
    }
    return !tags_allow_shift(probe->tagger, cell.state, stack->reading, highest, count);
}

/* Gives the tag of the node that the cell's move makes. */
static Outcome tag_move(Probe *probe, const ProbeStack *stack, Cell cell, Tag *tag) {
    Tagger *tagger = probe->tagger;
    if (cell.move & MOVE_SHIFT) {
        return is_doomed(probe, stack, cell) ? OUTCOME_DIED : OUTCOME_GOES_ON;
    }
    if (tags_ignore(tagger, cell.move >> MOVE_KIND_BITS)) {
        return OUTCOME_GOES_ON;
    }
    tagger->children.count = 0;
    for (uint32_t i = probe->steps->reduce_steps.items[cell.move >> MOVE_KIND_BITS].length;
         i-- > 0;) {
        if (!find_tag(probe, stack, i, tag)) {
            return OUTCOME_UNKNOWN;
        }
        array_push(tagger->heap, &tagger->children, *tag);
    }
    tags_reduce(tagger, cell.move >> MOVE_KIND_BITS, (glr_span){0, 0});
    *tag = tagger->results.count > 0 ? tagger->results.items[0] : NO_TAG;
    return tagger->results.count > 0 ? OUTCOME_GOES_ON : OUTCOME_DIED;
}

/* A shift and a reduction are no conflict if the shift is doomed. */
static Cell without_doomed_shift(Probe *probe, const ProbeStack *stack, Cell cell) {
    uint32_t count;
    const Move *moves = steps_rival_moves(probe->steps, cell.move, &count);
    return count == 2 && (moves[0] & MOVE_REDUCE) &&
                   is_doomed(probe, stack, (Cell){cell.state, moves[1]})
               ? (Cell){cell.state, moves[0]}
               : cell;
}

/* ---- Long descents ---- */

static bool fits(Probe *probe, const Failure *failure) {
    uint32_t same = 0;
    while (same < failure->token_count && token_at(probe, same)->kind == failure->tokens[same]) {
        same++;
    }
    return same == failure->token_count;
}

/* Notes the first stack that goes far down, and returns whether it is where one failed before. */
static bool has_failed_before(Probe *probe, const ProbeStack *stack) {
    const FailureList *failures = &probe->parser->failures;
    Failure here = {stack->base, probe->vertices[stack->base].level,
                    stack->row,  probe->tagger ? probe->tags[stack - probe->stacks].of[0] : NO_TAG,
                    0,           {0}};
    if (!probe->has_descent) {
        probe->has_descent = true;
        probe->descent_choice = stack->choice;
        probe->descent = here;
        for (probe->failure = 0;
             probe->failure < failures->count && !fits(probe, &failures->items[probe->failure]);
             probe->failure++) {
        }
    }
    if (probe->failure == failures->count ||
        memcmp(&here, &failures->items[probe->failure], offsetof(Failure, token_count)) != 0) {
        return false;
    }
    probe->tokens_to_pass = failures->items[probe->failure].token_count;
    return true;
}

static void note_failure(Probe *probe, uint32_t token_count) {
    glr_parser *parser = probe->parser;
    probe->descent.token_count = token_count;
    for (uint32_t i = 0; i < token_count; i++) {
        probe->descent.tokens[i] = token_at(probe, i)->kind;
    }
    if (probe->failure == MOST_FAILURES) {
        probe->failure = probe->descent.base % MOST_FAILURES;
    }
    array_fill_to(parser->heap, &parser->failures, (size_t)probe->failure + 1);
    parser->failures.items[probe->failure] = probe->descent;
}

/* ---- Running the stacks ---- */

static inline Outcome move(Probe *probe, ProbeStack *stack, Cell cell) {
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
        beneath = ask(probe, QUERY_STATE, probe->top - stack->base + (step.length - stack->depth));
        if (beneath == NO_REPLY) {
            return OUTCOME_UNKNOWN;
        }
        stack->base -= step.length - stack->depth;
        stack->depth = 0;
    }
    stack->row = steps_goto(probe->steps, beneath, step.left);
    return stack->row == NO_ROW ? OUTCOME_UNKNOWN : OUTCOME_GOES_ON;
}

static inline Outcome take(Probe *probe, ProbeStack *stack, Cell cell) {
    if (!probe->tagger || cell.move == MOVE_NONE) {
        return move(probe, stack, cell);
    }
    Tag tag = NO_TAG;
    Outcome outcome = tag_move(probe, stack, cell, &tag);
    outcome = outcome == OUTCOME_GOES_ON ? move(probe, stack, cell) : outcome;
    probe->tags[stack - probe->stacks].of[stack->depth] = tag;
    return outcome;
}

/* `model` is one of the probe's, or else has only the real top. */
static ProbeStack *add_stack(Probe *probe, const ProbeStack *model, Cell first_move) {
    if (probe->count == MOST_STACKS) {
        return NULL;
    }
    probe->first_moves[probe->count] = first_move;
    probe->stacks[probe->count] = *model;
    if (probe->tagger) {
        bool is_own = model >= probe->stacks && model < probe->stacks + probe->count;
        probe->tags[probe->count] =
            is_own ? probe->tags[model - probe->stacks] : (ProbeTags){{ask(probe, QUERY_TAG, 0)}};
    }
    return &probe->stacks[probe->count++];
}

/* Replaces a stack with one for each action of a conflict. */
static Outcome branch(Probe *probe, const ProbeStack *stack, Cell cell) {
    uint32_t count;
    const Move *moves = steps_rival_moves(probe->steps, cell.move, &count);
    for (uint32_t i = probe->needs_only_one && (moves[count - 1] & MOVE_SHIFT) ? count - 1 : 0;
         i < count; i++) {
        if (!add_stack(probe, stack, (Cell){cell.state, moves[i]})) {
            return OUTCOME_UNKNOWN;
        }
    }
    return OUTCOME_DIED;
}

static Outcome advance(Probe *probe, uint32_t index, bool is_first_token) {
    ProbeStack *stack = &probe->stacks[index];
    Cell cell = probe->first_moves[index];
    Outcome outcome = OUTCOME_GOES_ON;
    if (cell.move != MOVE_UNFILLED) {
        pass_chain(probe, stack, cell);
        outcome = take(probe, stack, cell);
    }
    while (outcome == OUTCOME_GOES_ON) {
        probe->parser->counters.probe_steps++;
        if (probe->top - stack->base > LONG_DESCENT && is_first_token && stack->depth == 0 &&
            has_failed_before(probe, stack)) {
            return OUTCOME_DIED;
        }
        cell = steps_cell(probe->steps, stack->row, stack->reading);
        if (cell.move == MOVE_NONE) {
            return OUTCOME_DIED;
        }
        pass_chain(probe, stack, cell);
        if (probe->tagger && !(cell.move & (MOVE_SHIFT | MOVE_REDUCE))) {
            cell = without_doomed_shift(probe, stack, cell);
        }
        outcome = cell.move & (MOVE_SHIFT | MOVE_REDUCE) ? take(probe, stack, cell)
                                                         : branch(probe, stack, cell);
    }
    return outcome;
}

static inline void move_stack(Probe *probe, uint32_t from, uint32_t to) {
    if (from != to) {
        probe->stacks[to] = probe->stacks[from];
    }
    if (from != to && probe->tagger) {
        probe->tags[to] = probe->tags[from];
    }
}

/* Runs every stack until it shifts or dies. Returns false if the outcome of one is not known. */
static bool advance_all(Probe *probe, bool is_first_token) {
    uint32_t alive = 0;
    for (uint32_t i = 0; i < probe->count; i++) {
        Outcome outcome = advance(probe, i, is_first_token);
        if (outcome == OUTCOME_UNKNOWN) {
            return false;
        }
        if (outcome == OUTCOME_SHIFTED) {
            move_stack(probe, i, alive++);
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

/* Where no tree is wanted, one of two that have merged will do. */
static void drop_merged(Probe *probe) {
    uint32_t kept = 1;
    for (uint32_t i = 1; i < probe->count; i++) {
        const ProbeStack *stack = &probe->stacks[i];
        uint32_t same = 0;
        while (same < kept && !(are_same_stack(&probe->stacks[same], stack) &&
                                (!probe->tagger || memcmp(&probe->tags[same], &probe->tags[i],
                                                          stack->depth * sizeof(Tag)) == 0))) {
            same++;
        }
        if (same == kept) {
            move_stack(probe, i, kept++);
        }
    }
    probe->has_merged |= kept < probe->count;
    probe->count = kept;
}

/* Runs the stacks, which have their first token, until one choice is left. */
static bool find_survivor(Probe *probe, bool is_fuzzy) {
    for (uint32_t seen = 1; advance_all(probe, seen == 1 && !is_fuzzy) && probe->count > 0;
         seen++) {
        if (!probe->parser->builds_nodes) {
            drop_merged(probe);
        }
        const ProbeStack *rival = NULL;
        for (uint32_t i = 1; i < probe->count && !rival; i++) {
            rival = probe->stacks[i].choice != probe->stacks[0].choice ? &probe->stacks[i] : NULL;
        }
        if (!rival && seen >= probe->tokens_to_pass) {
            if (probe->has_descent && !probe->has_merged &&
                probe->descent_choice != probe->stacks[0].choice) {
                note_failure(probe, seen);
            }
            return true;
        }
        probe->needs_only_one = !rival;
        /* Two that have merged are an ambiguity, and will die together or not at all. */
        if (seen == MOST_PROBED_TOKENS || (rival && are_same_stack(&probe->stacks[0], rival)) ||
            ask(probe, QUERY_TOKEN, seen) == KIND_EXHAUSTED ||
            !offer(probe, token_at(probe, seen))) {
            break;
        }
    }
    return false;
}

static inline void start_probe(Probe *probe, glr_parser *parser, VertexId top) {
    probe->top = top;
    probe->steps = &parser->steps;
    probe->matcher = &parser->tokens.matcher;
    probe->vertices = parser->stack.vertices.items;
    probe->floor = array_last(&parser->stack.runs).floor;
    probe->count = probe->tokens_to_pass = probe->exchange_count = 0;
    probe->read = MOST_PROBED_TOKENS;
    memset(probe->asked, 0, sizeof probe->asked);
    probe->parser = parser;
    probe->tagger = parser->tagger.priority_filter ? &parser->tagger : NULL;
    probe->batched = MOST_PROBED_TOKENS;
    probe->has_descent = probe->has_merged = probe->needs_only_one = false;
}

Answer probe_can_take(glr_parser *parser, SymbolId token) {
    Probe probe;
    VertexId top = parser->stack.vertices.count - 1;
    start_probe(&probe, parser, top);
    if (!parser->stack.is_linear || top == probe.floor || parser->tagger.priority_filter) {
        return ANSWER_UNKNOWN;
    }
    ProbeStack start = {.row = steps_plain_row(probe.steps, probe.vertices[top].state),
                        .base = top - 1,
                        .reading = token};
    add_stack(&probe, &start, (Cell){0, MOVE_UNFILLED});
    if (start.row == NO_ROW || !advance_all(&probe, false)) {
        return ANSWER_UNKNOWN;
    }
    return probe.count > 0 ? ANSWER_YES : ANSWER_NO;
}

/* The only move or reading that leads anywhere, or NO_CHOICE. */
static uint32_t find_choice(Probe *probe, Row row, Cell cell) {
    const Token *token = probe->tokens;
    ProbeStack start = {.row = row, .base = probe->top - 1, .reading = token->symbol};
    bool is_fuzzy = token->symbol == UNUSUAL_TOKEN;
    if (probe->tagger && !is_fuzzy) {
        pass_chain(probe, add_stack(probe, &start, cell), cell);
        Cell only = without_doomed_shift(probe, probe->stacks, cell);
        probe->count = 0;
        if (only.move != cell.move) {
            return only.move;
        }
    }
    if (is_fuzzy) {
        add_stack(probe, &start, (Cell){0, MOVE_UNFILLED});
    }
    if (is_fuzzy ? !offer(probe, token) : branch(probe, &start, cell) == OUTCOME_UNKNOWN) {
        return NO_CHOICE;
    }
    for (uint32_t i = 0; i < probe->count; i++) {
        probe->stacks[i].choice = is_fuzzy ? probe->stacks[i].reading : probe->first_moves[i].move;
    }
    return find_survivor(probe, is_fuzzy) ? probe->stacks[0].choice : (uint32_t)NO_CHOICE;
}

NEVER_INLINE uint32_t learn_choice(Probe *probe, Row row, Cell cell) {
    glr_parser *parser = probe->parser;
    ask(probe, QUERY_TOKEN, 0);
    uint32_t choice = find_choice(probe, row, cell);
    if (probe->exchange_count < MOST_EXCHANGES && !probe->has_descent) {
        decision_add_path(parser->heap, &parser->decisions, row, probe->exchanges,
                          probe->exchange_count, choice);
    }
    return choice;
}

Cell probe_ahead(glr_parser *parser, Row row, VertexId top, Token *token, Cell cell) {
    Probe probe;
    start_probe(&probe, parser, top);
    probe.tokens = token;
    if (top == probe.floor || token->kind >= KIND_EXHAUSTED) {
        return cell;
    }
    const Decision *known = decision_find(&parser->decisions, row, token->kind);
    while (known && known->query.kind != QUERY_NONE) {
        known =
            decision_find(&parser->decisions, known->value,
                          reply_to(&probe, (QueryKind)known->query.kind, known->query.distance));
    }
    uint32_t choice = known ? known->value : learn_choice(&probe, row, cell);
    if (choice == NO_CHOICE) {
        return cell;
    }
    profile_add(parser->tagger.profile, (Cause){WORK_PROBE, cell.state, token->kind}, 1);
    if (token->symbol == UNUSUAL_TOKEN) {
        *token = token_of_kind(choice, token->start, token->end);
        return steps_cell(probe.steps, row, token->symbol);
    }
    parser->counters.splits_settled_ahead++;
    return (Cell){cell.state, choice};
}
