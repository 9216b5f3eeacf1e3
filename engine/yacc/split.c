#include "engine/yacc/split.h"

#include "engine/parser/driver.h"

static void add_step(Split *split, const glr_call *call, SplitValueId value) {
    uint32_t slot = (uint32_t)(call->spans - split->parser->values.spans);
    split->lowest = slot < split->lowest ? slot : split->lowest;
    bool is_adrift = call->count == 0 && call->rule != GLR_NO_RULE && call->span.end > 0 &&
                     call->spans[-1].end != call->span.end;
    array_push(
        split->parser->heap, &split->plan,
        (SplitStep){value, slot, is_adrift ? (SplitValueId)call->span.end - 1 : NO_SPLIT_VALUE});
    *(SplitValueId *)call->result = value;
}

/* Each slot and each token has a span of one, which starts at its id. */
static glr_status plan_token(const glr_call *call) {
    add_step((Split *)call->context, call, (SplitValueId)call->span.start);
    return GLR_OK;
}

static glr_status plan_rule(const glr_call *call) {
    Split *split = (Split *)call->context;
    Heap *heap = split->parser->heap;
    SplitValue value = {call->symbol,
                        call->rule,
                        {split->operands.count, (uint32_t)call->count},
                        NO_SPLIT_VALUE,
                        false};
    /* Only the actions before the first token come between tokens. */
    for (size_t id = call->span.end > split->height ? call->span.end : split->height;
         !split->needs_no_lookahead[call->rule] && value.lookahead == NO_SPLIT_VALUE &&
         id < split->height + split->values.count;
         id++) {
        value.lookahead = split_value(split, (SplitValueId)id)->rule == GLR_NO_RULE
                              ? (SplitValueId)id
                              : NO_SPLIT_VALUE;
    }
    array_append(heap, &split->operands, call->values, call->count);
    array_push(heap, &split->values, value);
    add_step(split, call, split->height + split->values.count - 1);
    return GLR_OK;
}

static glr_status plan_merge(const glr_call *call) {
    Split *split = (Split *)call->context;
    const SplitValueId *readings = (const SplitValueId *)call->values;
    uint32_t merger = split->mergers[split_value(split, readings[0])->rule];
    if (merger == 0 || merger != split->mergers[call->rule]) {
        split->ambiguous = call->span;
        split_explain(split, readings[0], readings[1]);
        return GLR_REJECTED;
    }
    plan_rule(call);
    array_last(&split->values).is_merged = true;
    return GLR_OK;
}

/* The value on a vertex's first edge, if it is a token or is older than the split. */
static SplitValueId value_beneath(const Split *split, VertexId *id) {
    const glr_parser *parser = split->parser;
    const Frontier *frontier = &parser->frontier;
    if (*id & OPEN_VERTEX) {
        *id = frontier->edges.items[frontier->vertices.items[*id & ~OPEN_VERTEX].first_edge]
                  .edge.below;
        return NO_SPLIT_VALUE;
    }
    VertexId own = *id;
    Edge room[2];
    Edge edge = *stack_edges(&parser->stack, own, room);
    *id = edge.below;
    if (!stack_is_single(&parser->stack) && own >= parser->values.first_lent) {
        const Node *node = tapes_node(&parser->tapes, edge.node);
        if (node_shape(node) != SHAPE_VALUE) {
            return node_shape(node) == SHAPE_TOKEN ? node->start : NO_SPLIT_VALUE;
        }
        own = node->body[0];
    }
    SplitValueId value = *(const SplitValueId *)values_slot(&parser->values, own);
    return value < split->height ? value : NO_SPLIT_VALUE;
}

/* Without an answer it leaves the question, and says no meanwhile. */
static bool ask(void *context, RuleId rule, VertexId top) {
    Split *split = (Split *)context;
    const RuleEntry *entry = &split->parser->tables->rules.items[rule];
    uint32_t count = entry->flags & RULE_MARKER ? entry->host_position : entry->right.count;
    if (split->question.count > 0) {
        return false;
    }
    array_fill_to(split->parser->heap, &split->question, (size_t)count + 1);
    split->question.items[0] = rule;
    for (uint32_t i = count; i > 0; i--) {
        split->question.items[i] = top == 0 ? NO_SPLIT_VALUE : value_beneath(split, &top);
    }
    InternId id = interner_find(&split->answered, split->question.items,
                                split->question.count * sizeof(SplitValueId));
    split->question.count = id == NOT_INTERNED ? split->question.count : 0;
    return id != NOT_INTERNED && split->answers.items[id];
}

typedef struct Work {
    Split *split;
    glr_parser *parser;
    const StateId *states;
    uint32_t unchanged;
    SymbolId token;
    SplitOutcome outcome;
} Work;

static void create_split(void *context) {
    Work *work = (Work *)context;
    glr_parser *parser = work->parser;
    const glr_tables *tables = parser->tables;
    Values *values = &parser->values;
    Split *split = work->split = NEW(parser->heap, Split);
    split->parser = parser;
    split->explanation.heap = parser->heap;
    values_configure(values, (glr_actions){.size = sizeof(glr_actions),
                                           .context = split,
                                           .value_size = sizeof(SplitValueId)});
    parser_begin(parser, GLR_GOAL_VALUE, NULL, NULL);
    for (RuleId rule = ACCEPT_RULE + 1; rule < tables->rules.count; rule++) {
        values->rule_actions.items[rule] = plan_rule;
        values->merge_actions.items[rule] = plan_merge;
        split->has_predicates |= (tables->rules.items[rule].flags & RULE_CONDITION) != 0;
    }
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        values->token_actions.items[symbol] = plan_token;
    }
    split->needs_no_lookahead = NEW_ARRAY(parser->heap, bool, tables->rules.count);
    for (StateId state = 0; state < tables->states.count; state++) {
        DefaultReduction entry = tables->defaults.items[state];
        split->needs_no_lookahead[entry.reduction] |= entry.is_immediate != 0;
    }
    parser->frontier.predicate = split->has_predicates ? ask : NULL;
    parser->frontier.predicate_context = split;
}

Split *split_new(const glr_tables *tables, const uint32_t *mergers,
                 const char *(*name_of)(SymbolId symbol)) {
    Work work = {0};
    if (glr_parser_new(tables, NULL, &work.parser) != GLR_OK ||
        heap_run(work.parser->heap, create_split, &work) != GLR_OK) {
        glr_parser_free(work.parser);
        return NULL;
    }
    work.split->mergers = mergers;
    work.split->name_of = name_of;
    return work.split;
}

void split_free(Split *split) {
    glr_parser_free(split ? split->parser : NULL);
}

/* A slot's level is its index, as if each were one token of a sentential form. */
static void borrow_stack(void *context) {
    Work *work = (Work *)context;
    Split *split = work->split;
    glr_parser *parser = split->parser;
    Values *values = &parser->values;
    uint32_t kept = work->unchanged < split->lowest ? work->unchanged : split->lowest;
    driver_pop_to(parser, kept > 0 ? kept - 1 : 0);
    values_reserve(values, split->height);
    for (SplitValueId slot = values->count; slot < split->height; slot++) {
        StateId state = work->states[slot];
        array_push(parser->heap, &parser->stack.vertices, (Vertex){state, slot, 0, NO_TAG});
        values_push(values, ACCEPT_SYMBOL, (glr_span){slot, slot + 1}, NULL);
        *(SplitValueId *)values_slot(values, slot) = slot;
    }
    parser->end = split->lowest = split->height;
    parser->failures.count = 0;
    parser->counters.tokens = split->height - 1;
    split->values.count = split->operands.count = split->plan.count = 0;
}

bool split_begin(Split *split, const StateId *states, uint32_t height, uint32_t unchanged) {
    Work work = {.split = split, .states = states, .unchanged = unchanged};
    split->height = height;
    return heap_run(split->parser->heap, borrow_stack, &work) == GLR_OK;
}

static void record_answer(void *context) {
    Split *split = (Split *)context;
    intern(split->parser->heap, &split->answered, split->question.items,
           split->question.count * sizeof(SplitValueId), NULL);
    array_push(split->parser->heap, &split->answers, false);
}

bool split_answer(Split *split, bool holds) {
    if (heap_run(split->parser->heap, record_answer, split) != GLR_OK) {
        return false;
    }
    array_last(&split->answers) = holds;
    split->question.count = 0;
    return true;
}

/* The token is tried first, so that a refusal leaves no half of a plan. */
static void feed_token(void *context) {
    Work *work = (Work *)context;
    Split *split = work->split;
    glr_parser *parser = split->parser;
    bool can_take =
        (split->values.count > 0 && !split->has_predicates) || driver_can_take(parser, work->token);
    if (split->question.count > 0) {
        work->outcome = SPLIT_ASKS;
        return;
    }
    Offset start = split->height + split->values.count;
    array_push(parser->heap, &split->values,
               (SplitValue){work->token, GLR_NO_RULE, {0, 0}, NO_SPLIT_VALUE, false});
    if (can_take && driver_feed_one(parser, token_of_kind(work->token, start,
                                                          start + (work->token != END_SYMBOL)))) {
        work->outcome = stack_is_single(&parser->stack) ? SPLIT_SHIFTED : SPLIT_OPEN;
    } else {
        driver_keep_one_stack(parser);
        work->outcome = SPLIT_REFUSED;
    }
    work->outcome = parser->root != NO_NODE ? SPLIT_ACCEPTED : work->outcome;
    interner_clear(&split->answered);
    split->answers.count = split->question.count = 0;
}

SplitOutcome split_feed(Split *split, SymbolId token) {
    Work work = {.split = split, .token = token};
    glr_status status = heap_run(split->parser->heap, feed_token, &work);
    if (status == GLR_OK) {
        return work.outcome;
    }
    return status == GLR_REJECTED ? SPLIT_AMBIGUOUS : SPLIT_NO_MEMORY;
}
