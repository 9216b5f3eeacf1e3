#include "engine/parser/lr_loop.h"

#include "engine/base/assertion.h"
#include "engine/base/hints.h"
#include "engine/parser/probe.h"

/* The loop is written once, and compiled for each mode that is worth its own copy. */
typedef uint32_t Mode;

enum {
    MODE_BUILDS = 1 << 0,
    MODE_ACTS = 1 << 1,
    MODE_TAGS = 1 << 2
};

enum {
    REDUCTIONS_PER_TOKEN = 2,
    SPARE_REDUCTIONS = 64
};

/* What the loop keeps in registers. Room is reserved beforehand for `budget` reductions and for
 * shifting every token. */
typedef struct Registers {
    glr_parser *parser;
    Token *token;
    Vertex *top;   /* its state is known only once the lookahead has picked a cell of `row` */
    Vertex *floor; /* of the run */
    Row row;
    Level level;
    uint32_t budget;
    Overwritten *log;
    Vertex *shifted_top;
    Row shifted_row; /* NO_ROW before the first shift */
    uint32_t *words; /* of the tape in use */
    NodeRef origin;
    uint32_t used;
    uint32_t short_limit; /* 0 if that tape has no short nodes */
    Offset end;
    Vertex *highest_ambiguous;
} Registers;

ALWAYS_INLINE void check(glr_parser *parser, glr_status status) {
    if (!LIKELY(status == GLR_OK)) {
        heap_fail(parser->heap, status);
    }
}

/* It ends with the last token. */
ALWAYS_INLINE Node *add_node(Registers *r, Mode mode, NodeShape shape, uint32_t payload,
                             Offset start, Tag tag, NodeRef *ref) {
    if ((mode & MODE_TAGS) && tags_are_typed(&r->parser->tagger)) {
        r->words[r->used++] = tags_type(&r->parser->tagger, tag);
    }
    uint32_t length = r->end - start;
    uint32_t header = short_node_header(shape, payload, length);
    if (!LIKELY((payload | length) < r->short_limit)) {
        r->words[r->used++] = r->end;
        header = node_header(shape, payload);
    }
    *ref = r->origin + r->used;
    Node *node = (Node *)(r->words + r->used);
    node->header = header;
    node->start = start;
    r->used += SHORT_NODE_WORDS;
    return node;
}

ALWAYS_INLINE void shift(Registers *r, Mode mode, Row row) {
    glr_parser *parser = r->parser;
    const Token *token = r->token++;
    Vertex *top = ++r->top;
    top->level = ++r->level;
    top->tag = mode & MODE_TAGS ? tags_of_token(&parser->tagger, token->symbol, token_span(*token))
                                : NO_TAG;
    r->end = token->end;
    if (mode & MODE_BUILDS) {
        add_node(r, mode, SHAPE_TOKEN, token->symbol, token->start, top->tag, &top->node);
    }
    if ((mode & MODE_ACTS) && parser->pushed != NO_VALUE) {
        values_push_loose(&parser->values, parser->pushed);
        parser->values.loose.count = 0;
    } else if (mode & MODE_ACTS) {
        check(parser, values_shift(&parser->values, token->symbol, token_span(*token)));
    }
    r->row = r->shifted_row = row;
    r->shifted_top = top;
    r->log = parser->rewind.log.items;
}

ALWAYS_INLINE Offset start_of(const Registers *r, const Vertex *first) {
    return first > r->top ? r->token->start
                          : ((const Node *)(r->words + (first->node - r->origin)))->start;
}

/* Returns false unless the node has exactly one tag. */
ALWAYS_INLINE bool find_tag(Registers *r, Mode mode, ReductionId reduction, const Vertex *first,
                            Tag *tag) {
    glr_parser *parser = r->parser;
    Tagger *tagger = &parser->tagger;
    if (tags_ignore(tagger, reduction)) {
        return true;
    }
    tagger->children.count = 0;
    for (const Vertex *child = first; child <= r->top; child++) {
        array_push(tagger->heap, &tagger->children, child->tag);
    }
    glr_span span = {r->end, r->end};
    if (mode & MODE_BUILDS) {
        span.start = start_of(r, first) < r->end ? start_of(r, first) : r->end;
    } else if (mode & MODE_ACTS) {
        span = values_span(&parser->values, (uint32_t)(r->top + 1 - first), r->end);
    }
    tags_note_check(tagger, reduction);
    tags_reduce(tagger, reduction, span);
    *tag = tagger->results.count == 1 ? tagger->results.items[0] : NO_TAG;
    return tagger->results.count == 1;
}

ALWAYS_INLINE NodeRef add_branch(Registers *r, Mode mode, ReductionId reduction, Vertex *first,
                                 uint32_t length, Tag tag) {
    NodeRef ref;
    Node *node = add_node(r, mode, SHAPE_BRANCH, reduction, start_of(r, first), tag, &ref);
    if (first <= r->highest_ambiguous) {
        node->header |= NODE_AMBIGUOUS;
        r->highest_ambiguous = first;
    }
    /* Copying too many is quicker than guessing how many; there is room past both ends. */
    for (uint32_t i = 0; i < 4; i++) {
        node->body[i] = first[i].node;
    }
    for (uint32_t i = 4; i < length; i++) {
        node->body[i] = first[i].node;
    }
    r->used += length;
    return ref;
}

/* YYERROR: the rule's symbols are gone, and the error rules take over. */
NEVER_INLINE void raise_error(glr_parser *parser, glr_status status) {
    heap_check(parser->heap, status == GLR_REJECTED && parser->has_error_rules ? GLR_OK : status);
    parser->has_raised_error = true;
}

/* Returns false if the reduction is not for this loop, and has then done nothing, or if its action
 * has raised an error. */
ALWAYS_INLINE bool reduce(Registers *r, Mode mode, ReductionId reduction) {
    glr_parser *parser = r->parser;
    ReduceStep step = parser->steps.reduce_steps.items[reduction];
    if (!LIKELY(r->top - r->floor >= (ptrdiff_t)step.length && r->budget > 0)) {
        return false;
    }
    Vertex *first = r->top + 1 - step.length;
    Row row = steps_goto(&parser->steps, first[-1].state, step.left);
    Tag tag = NO_TAG;
    if (!LIKELY(row != NO_ROW) ||
        ((mode & MODE_TAGS) && !find_tag(r, mode, reduction, first, &tag))) {
        return false;
    }
    r->budget--;
    *r->log++ = (Overwritten){(VertexId)(first - parser->stack.vertices.items), *first};
    if (mode & MODE_BUILDS) {
        first->node = add_branch(r, mode, reduction, first, step.length, tag);
    }
    if (mode & MODE_ACTS) {
        glr_status status =
            values_reduce_rule(&parser->values, reduction, step.left, step.length, r->end);
        if (!LIKELY(status == GLR_OK)) {
            raise_error(parser, status);
            r->top = first - 1;
            return false;
        }
    }
    first->level = r->level;
    first->tag = tag;
    r->top = first;
    r->row = row;
    return true;
}

static Tape *tape_in_use(glr_parser *parser) {
    return parser->stack.runs.count == 1 ? &parser->tapes.final : &parser->tapes.draft;
}

ALWAYS_INLINE Registers load(glr_parser *parser, Token *token, uint32_t budget) {
    Vertex *vertices = parser->stack.vertices.items;
    Vertex *top = &array_last(&parser->stack.vertices);
    const Tape *tape = tape_in_use(parser);
    return (Registers){.parser = parser,
                       .token = token,
                       .top = top,
                       .floor = vertices + array_last(&parser->stack.runs).floor,
                       .row = steps_plain_row(&parser->steps, top->state),
                       .level = top->level,
                       .budget = budget,
                       .log = parser->rewind.log.items + parser->rewind.log.count,
                       .shifted_top = top,
                       .words = tape->words.items,
                       .origin = tape->origin,
                       .used = tape->words.count,
                       .short_limit = tape->origin || tape->type_words ? 0 : 1U << SHORT_BITS,
                       .end = parser->end,
                       .highest_ambiguous = vertices + parser->highest_ambiguous};
}

ALWAYS_INLINE void save(const Registers *r, Mode mode, const Token *first_token, uint32_t budget) {
    glr_parser *parser = r->parser;
    const Vertex *vertices = parser->stack.vertices.items;
    uint32_t shifts = (uint32_t)(r->token - first_token);
    parser->stack.vertices.count = (uint32_t)(r->top + 1 - vertices);
    parser->rewind.log.count = (uint32_t)(r->log - parser->rewind.log.items);
    if (r->shifted_row != NO_ROW) {
        parser->rewind.top = (VertexId)(r->shifted_top - vertices);
        parser->rewind.top_state = steps_row_state(&parser->steps, r->shifted_row);
    }
    ASSERT(parser->stack.vertices.count <= parser->stack.vertices.capacity);
    parser->end = r->end;
    parser->counters.tokens += shifts;
    if (mode & MODE_BUILDS) {
        tape_in_use(parser)->words.count = r->used;
        tape_in_use(parser)->node_count += shifts + (budget - r->budget);
        parser->highest_ambiguous = (VertexId)(r->highest_ambiguous - vertices);
    }
}

/* A cell that is not filled yet, or has no single action. Returns the cell to go on with. */
static Cell consider(glr_parser *parser, Row row, Vertex *top, Token *token) {
    Cell cell = steps_cell(&parser->steps, row, token->symbol);

    /* The probe cannot follow priorities in tags that have types too. In a signature it is the
     * types that settle conflicts. */
    if ((cell.move & (MOVE_SHIFT | MOVE_REDUCE)) || parser->tables->growth.priorities ||
        (tags_are_typed(&parser->tagger) &&
         (parser->tagger.priority_filter || parser->tables->growth.find_actions))) {
        return cell;
    }
    return probe_ahead(parser, row, (VertexId)(top - parser->stack.vertices.items), token, cell);
}

static bool allows_shift(const glr_parser *parser, const Vertex *floor, const Vertex *top,
                         SymbolId token) {
    if (!priority_filter_watches(parser->tables, top->state)) {
        return true;
    }
    Tag highest[DEEPEST_SHIFT_CHECK];
    uint32_t count = 0;
    for (; count < DEEPEST_SHIFT_CHECK && top - count > floor; count++) {
        highest[count] = (top - count)->tag;
    }
    return tags_allow_shift(&parser->tagger, top->state, token, highest, count);
}

/* Returns whether it stopped only for want of room. */
ALWAYS_INLINE bool run(glr_parser *parser, Mode mode, Token **token, uint32_t budget) {
    Registers r = load(parser, *token, budget);
    Cell cell;
    for (;;) {
        cell = parser->steps.cells.items[r.row + r.token->symbol];
        if (!LIKELY(cell.move & (MOVE_SHIFT | MOVE_REDUCE))) {
            cell = consider(parser, r.row, r.top, r.token);
        }
        r.top->state = cell.state;
        if ((mode & MODE_TAGS) && cell.state != steps_row_state(&parser->steps, r.row)) {
            r.top->tag = NO_TAG;
        }
        if ((mode & MODE_TAGS) && (cell.move & MOVE_SHIFT) &&
            !allows_shift(parser, r.floor, r.top, r.token->symbol)) {
            break;
        }
        if (cell.move & MOVE_SHIFT) {
            shift(&r, mode, cell.move >> MOVE_KIND_BITS);
        } else if (!(cell.move & MOVE_REDUCE) || !reduce(&r, mode, cell.move >> MOVE_KIND_BITS)) {
            break;
        }
    }
    save(&r, mode, *token, budget);
    *token = r.token;
    return r.budget == 0;
}

/* Once part of a large text has shown how much forest it makes, the rest is reserved at once. */
static void reserve_tape(glr_parser *parser, uint64_t words) {
    enum {
        TELLING_BYTES = 1 << 18
    };
    Tape *tape = tape_in_use(parser);
    if (words <= tape->words.capacity - tape->words.count) {
        return;
    }
    if (tape == &parser->tapes.final && parser->end >= TELLING_BYTES &&
        parser->source.length > parser->end) {
        uint64_t rest =
            tape->words.count * (uint64_t)(parser->source.length - parser->end) / parser->end;
        words += rest + tape->words.count < UINT32_MAX / 4 ? rest + rest / 4 : 0;
    }
    tape_reserve(tape, words);
}

static void reserve(glr_parser *parser, Mode mode, size_t tokens, uint32_t budget) {
    enum {
        OVERRUN = 4
    };
    size_t nodes = tokens + budget;
    size_t height = parser->stack.vertices.count + nodes + OVERRUN;
    array_reserve(parser->heap, &parser->stack.vertices, height);
    array_reserve(parser->heap, &parser->rewind.log, (size_t)parser->rewind.log.count + budget);
    if (mode & MODE_BUILDS) {
        reserve_tape(parser, nodes * (NODE_WORDS + 1) + height);
    }
    if (mode & MODE_ACTS) {
        values_reserve(&parser->values, height);
    }
}

static bool run_in_mode(glr_parser *parser, Mode mode, Token **token, uint32_t budget) {
    if (mode == 0) {
        return run(parser, 0, token, budget);
    }
    if (mode == MODE_BUILDS) {
        return run(parser, MODE_BUILDS, token, budget);
    }
    if (mode == MODE_TAGS) {
        return run(parser, MODE_TAGS, token, budget);
    }
    return mode == MODE_ACTS ? run(parser, MODE_ACTS, token, budget)
                             : run(parser, mode, token, budget);
}

static Mode mode_of(const glr_parser *parser) {
    Mode mode = tags_are_used(&parser->tagger) ? MODE_TAGS : 0;
    if (parser->goal == GLR_GOAL_VALUE && stack_is_single(&parser->stack)) {
        return mode | MODE_ACTS | (parser->values.keeps_nodes ? MODE_BUILDS : 0);
    }
    return parser->builds_nodes ? mode | MODE_BUILDS : mode;
}

/* Precedence can make empty rules pile up for ever. The stack graph sees that they repeat. */
static bool is_running_away(const glr_parser *parser) {
    return parser->stack.vertices.count > (size_t)parser->rewind.top + parser->tables->states.count;
}

Token *lr_loop_run(glr_parser *parser, Token *token, const Token *last) {
    Rewind *rewind = &parser->rewind;
    if (rewind->top == NO_VERTEX) {
        rewind->top = parser->stack.vertices.count - 1;
        rewind->top_state = array_last(&parser->stack.vertices).state;
        rewind->log.count = 0;
    }
    Mode mode = mode_of(parser);
    for (bool again = true; again;) {
        size_t tokens = (size_t)(last - token);
        uint32_t budget = (uint32_t)tokens * REDUCTIONS_PER_TOKEN + SPARE_REDUCTIONS;
        if (steps_plain_row(&parser->steps, array_last(&parser->stack.vertices).state) == NO_ROW) {
            break;
        }
        reserve(parser, mode, tokens, budget);
        again = run_in_mode(parser, mode, &token, budget) && !is_running_away(parser) &&
                !parser->has_raised_error;
    }
    return token;
}

bool lr_loop_reduce(glr_parser *parser, ReductionId reduction, Token lookahead) {
    Mode mode = mode_of(parser);
    if (steps_reduce_move(&parser->steps, reduction) == MOVE_NONE) {
        return false;
    }
    parser->rewind.log.count = 0;
    reserve(parser, mode, 0, 1);
    Registers r = load(parser, &lookahead, 1);
    bool is_done = reduce(&r, mode, reduction);
    if (is_done) {
        r.top->state = steps_row_state(&parser->steps, r.row);
    }
    save(&r, mode, &lookahead, 1);
    parser->rewind.top = NO_VERTEX;
    return is_done;
}

/* Keeps the vertices that rewinding will change. */
static void keep_reduced(glr_parser *parser) {
    Rewind *rewind = &parser->rewind;
    rewind->lowest = rewind->top;
    for (uint32_t i = 0; i < rewind->log.count; i++) {
        VertexId id = rewind->log.items[i].id;
        rewind->lowest = id < rewind->lowest ? id : rewind->lowest;
    }
    array_append(parser->heap, &rewind->reduced, parser->stack.vertices.items + rewind->lowest,
                 parser->stack.vertices.count - rewind->lowest);
}

void lr_loop_rewind(glr_parser *parser) {
    Rewind *rewind = &parser->rewind;
    rewind->reduced.count = 0;
    if (rewind->top == NO_VERTEX) {
        return;
    }
    keep_reduced(parser);
    Vertex *vertices = parser->stack.vertices.items;
    while (rewind->log.count > 0) {
        Overwritten entry = array_pop(&rewind->log);
        vertices[entry.id] = entry.vertex;
    }
    vertices[rewind->top].state = rewind->top_state;
    parser->stack.vertices.count = rewind->top + 1;
    rewind->top = NO_VERTEX;
    if (mode_of(parser) & MODE_BUILDS && stack_is_single(&parser->stack)) {
        parser_find_ambiguous(parser, rewind->lowest > 0 ? rewind->lowest : 1);
    }
}

void lr_loop_catch_up(glr_parser *parser) {
    const Rewind *rewind = &parser->rewind;
    if ((mode_of(parser) & MODE_ACTS) && rewind->reduced.count > 0) {
        parser->stack.vertices.count = rewind->lowest;
        array_append(parser->heap, &parser->stack.vertices, rewind->reduced.items,
                     rewind->reduced.count);
    }
}
