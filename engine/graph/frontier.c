#include "engine/graph/frontier.h"

#include "engine/base/assertion.h"

enum {
    MANY_WALKS = 24,         /* at one token; fewer do not repay an index or a second lookup */
    BEFORE_CHAIN = INT32_MAX /* in a node's key, a position that no tail has */
};

void frontier_start(Frontier *frontier, Offset end, Offset start) {
    frontier->level = array_last(&frontier->stack->vertices).level;
    frontier->vertices.count = frontier->edges.count = frontier->passed.count = 0;
    frontier->near_tasks.count = frontier->far_tasks.count = frontier->shifts.count = 0;
    frontier->agenda.count = 0;
    edge_index_clear(&frontier->by_type);
    frontier->root = NO_NODE;
    open_nodes_start(&frontier->open, end, start);
    tags_start_level(frontier->tagger);
}

static uint32_t vertex_for(Frontier *frontier, StateId state, SymbolId reading) {
    array_fill_to(frontier->heap, &frontier->vertex_in_state, (size_t)state + 1);
    uint32_t *first = &frontier->vertex_in_state.items[state];
    if (*first >= frontier->vertices.count || frontier->vertices.items[*first].state != state) {
        *first = END_OF_LIST;
    }
    for (uint32_t id = *first; id != END_OF_LIST; id = frontier->vertices.items[id].next_in_state) {
        if (frontier->vertices.items[id].reading == reading) {
            return id;
        }
    }
    OpenVertex vertex = {state, reading, *first, END_OF_LIST, END_OF_LIST, NO_VERTEX};
    array_push(frontier->heap, &frontier->vertices, vertex);
    return *first = frontier->vertices.count - 1;
}

uint32_t frontier_add_edge(Frontier *frontier, StateId state, SymbolId reading, Edge edge) {
    uint32_t id = vertex_for(frontier, state, reading);
    OpenVertex *vertex = &frontier->vertices.items[id];
    array_push(frontier->heap, &frontier->edges, (OpenEdge){edge, vertex->first_edge});
    vertex->first_edge = frontier->edges.count - 1;
    return id;
}

static inline Level level_of(const Frontier *frontier, VertexId id) {
    return id & OPEN_VERTEX ? frontier->level : frontier->stack->vertices.items[id].level;
}

ALWAYS_INLINE NodeKey key_from(const Frontier *frontier, VertexId below, SymbolId reading,
                               uint32_t owner, uint32_t position, uint32_t tag) {
    uint64_t context = frontier->tables->settles_by_state
                           ? (uint64_t)reading << 32 | frontier_state(frontier, below)
                           : 0;
    return (NodeKey){level_of(frontier, below), owner, position, tag, context};
}

static inline glr_type expected_by(const Frontier *frontier, Walk walk) {
    return frontier->tagger->typing.expect &&
                   frontier->passed.count + frontier->far_tasks.count >= MANY_WALKS
               ? tags_expected(frontier->tagger, walk.reduction, walk.remaining - 1, walk.suffix)
               : 0;
}

static void send_down_edge(Frontier *frontier, Walk walk, VertexId id, uint32_t edge) {
    array_push(frontier->heap, &frontier->near_tasks,
               (Task){walk, id, edge, frontier->edges.items[edge].next});
}

static glr_type index_open_edge(Frontier *frontier, VertexId id, uint32_t edge) {
    glr_type type = tags_class(frontier->tagger, frontier->edges.items[edge].edge.tag);
    edge_index_add(&frontier->by_type, INDEXED_EDGES, id, type, edge);
    return type;
}

/* At an open vertex. False if the walk may take several types. */
NEVER_INLINE bool schedule_by_type(Frontier *frontier, VertexId id, Walk walk) {
    EdgeIndex *index = &frontier->by_type;
    glr_type type = expected_by(frontier, walk);
    if (type == 0) {
        return false;
    }
    if (!edge_index_has(index, id)) {
        edge_index_add(index, INDEXED_VERTEX, id, 0, 0);
        for (uint32_t at = frontier->vertices.items[id & ~OPEN_VERTEX].first_edge;
             at != END_OF_LIST; at = frontier->edges.items[at].next) {
            index_open_edge(frontier, id, at);
        }
    }
    edge_index_add(index, WAITING_WALKS, id, type, frontier->passed.count);
    edge_index_add(index, WAITING_WALKS, id, ANY_CLASS, frontier->passed.count);
    array_push(frontier->heap, &frontier->passed, (PassedWalk){walk, END_OF_LIST});
    FOR_EACH_FITTING_EDGE(at, index, id, type) {
        send_down_edge(frontier, walk, id, index->entries.items[at].item);
    }
    return true;
}

/* Walks are taken from the top down, so that a node's alternatives come in order. */
static void schedule(Frontier *frontier, VertexId id, Walk walk) {
    if (walk.remaining == 0) {
        array_push(frontier->heap, &frontier->near_tasks, (Task){walk, id, 0, 0});
    } else if (id & OPEN_VERTEX) {
        if (frontier->tagger->typing.expect && schedule_by_type(frontier, id, walk)) {
            return;
        }
        OpenVertex *vertex = &frontier->vertices.items[id & ~OPEN_VERTEX];
        array_push(frontier->heap, &frontier->passed, (PassedWalk){walk, vertex->first_passed});
        vertex->first_passed = frontier->passed.count - 1;
        array_push(frontier->heap, &frontier->near_tasks,
                   (Task){walk, id, vertex->first_edge, END_OF_LIST});
    } else {
        agenda_add(frontier->heap, &frontier->agenda, frontier->level - level_of(frontier, id),
                   frontier->far_tasks.count);
        array_push(frontier->heap, &frontier->far_tasks, (Task){walk, id, 0, 0});
    }
}

static void observe(Frontier *frontier, VertexId top, SymbolId reading) {
    if (frontier->observer) {
        frontier->observer(frontier->observer_context, frontier, top, reading,
                           steps_choices(frontier->steps, frontier_state(frontier, top), reading));
    }
}

static bool holds(const Frontier *frontier, ReductionId reduction, VertexId top) {
    const RuleEntry *rule = tables_rule_of(frontier->tables, reduction);
    if (frontier->predicate && (rule->flags & RULE_CONDITION)) {
        return frontier->predicate(frontier->predicate_context, reduction, top);
    }
    return !(rule->flags & RULE_CONDITION) ||
           gap_has_line_break(frontier->source->text, frontier->source->length, frontier->gap) ==
               tables_symbol_is(frontier->tables, rule->left, SYMBOL_AT_LINE_BREAK);
}

/* Queues all that a new top does on its reading of the lookahead. */
static void activate(Frontier *frontier, VertexId top, SymbolId reading) {
    Choices choices = steps_choices(frontier->steps, frontier_state(frontier, top), reading);
    if (choices.shift != NO_STATE) {
        array_push(frontier->heap, &frontier->shifts, (Shift){top, choices.shift, reading});
    }
    for (uint32_t i = 0; i < choices.count; i++) {
        ReductionId reduction = choices.reductions[i];
        uint32_t length = frontier->tables->reductions.items[reduction].length;
        if ((length > 0 && !frontier->predicate) || holds(frontier, reduction, top)) {
            schedule(frontier, top, (Walk){reduction, length, NO_NODE, EMPTY_SUFFIX, reading});
        }
    }
    frontier->splits += choices.count + (choices.shift != NO_STATE) > 1;
}

/* The goto of a reduction. */
NEVER_INLINE void link(Frontier *frontier, StateId state, SymbolId reading, Edge edge) {
    ASSERT(state != NO_STATE);
    uint32_t id = frontier_add_edge(frontier, state, reading, edge);
    const OpenVertex *vertex = &frontier->vertices.items[id];
    uint32_t older_edge = frontier->edges.items[vertex->first_edge].next;
    observe(frontier, OPEN_VERTEX | id, reading);
    if (older_edge == END_OF_LIST) {
        activate(frontier, OPEN_VERTEX | id, reading);
        return;
    }
    for (uint32_t at = vertex->first_passed; at != END_OF_LIST;
         at = frontier->passed.items[at].next) {
        send_down_edge(frontier, frontier->passed.items[at].walk, OPEN_VERTEX | id,
                       vertex->first_edge);
    }
    if (edge_index_has(&frontier->by_type, OPEN_VERTEX | id)) {
        glr_type type = index_open_edge(frontier, OPEN_VERTEX | id, vertex->first_edge);
        FOR_EACH_INDEXED(at, &frontier->by_type, WAITING_WALKS, OPEN_VERTEX | id, type) {
            send_down_edge(frontier,
                           frontier->passed.items[frontier->by_type.entries.items[at].item].walk,
                           OPEN_VERTEX | id, vertex->first_edge);
        }
    }
}

/* Where the start symbol's own rule was bypassed, the root is still a node of that symbol. */
NEVER_INLINE void accept(Frontier *frontier, OpenAlternative alternative) {
    OpenNodes *open = &frontier->open;
    SymbolId start = frontier->tables->start;
    frontier->root = open_nodes_get(open, (NodeKey){.owner = ACCEPT_SYMBOL});
    if (!frontier->builds_nodes) {
        return;
    }
    Alternative cut = alternative.cut;
    if (tables_is_variant(frontier->tables, cut.reduction) &&
        (cut.left == NO_NODE || cut.right != NO_NODE ||
         open_nodes_symbol(open, cut.left) != start)) {
        NodeRef node = open_nodes_get(open, (NodeKey){.start = UINT32_MAX, .owner = start});
        open_nodes_add(open, node, alternative);
        alternative = (OpenAlternative){.cut = {.left = node}, .suffix = UINT32_MAX};
    }
    alternative.cut = (Alternative){ACCEPT_RULE, alternative.cut.left, NO_NODE};
    open_nodes_add(open, frontier->root, alternative);
}

/* With no nodes to build, a goto leads to the end of its chain, as in the LR loop. */
static void link_past_chain(Frontier *frontier, SymbolId left, SymbolId reading, Edge edge) {
    Steps *steps = frontier->steps;
    StateId beneath = frontier_state(frontier, edge.below);
    Row row = steps_goto(steps, beneath, left);
    Cell cell = row == NO_ROW ? (Cell){steps_target(steps, beneath, left), MOVE_UNFILLED}
                              : steps_cell(steps, row, reading);
    if (cell.move == MOVE_NONE) {
        return;
    }
    edge.tag = row == NO_ROW || cell.state == steps_row_state(steps, row) ? edge.tag : NO_TAG;
    edge.node = open_nodes_get(&frontier->open,
                               key_from(frontier, edge.below, reading, cell.state, 0, edge.tag));
    if (open_nodes_arrive(&frontier->open, edge.node, edge.below, reading)) {
        link(frontier, cell.state, reading, edge);
    }
}

ALWAYS_INLINE void build(Frontier *frontier, SymbolId left, SymbolId reading, VertexId below,
                         Tag tag, OpenAlternative alternative) {
    if (left == ACCEPT_SYMBOL) {
        accept(frontier, alternative);
        return;
    }
    OpenNodes *open = &frontier->open;
    if (frontier->skips_chains) {
        /* In the cubic case most reductions come again, and are best dropped before their chain. */
        NodeKey key = key_from(frontier, below, reading, left, BEFORE_CHAIN, tag);
        if (open->nodes.count < MANY_WALKS ||
            open_nodes_arrive(open, open_nodes_get(open, key), below, reading)) {
            link_past_chain(frontier, left, reading, (Edge){below, NO_NODE, tag});
        }
        return;
    }
    NodeRef node = open_nodes_get(open, key_from(frontier, below, reading, left, 0, tag));
    if (frontier->builds_nodes) {
        open_nodes_add(open, node, alternative);
    }
    if (open_nodes_arrive(open, node, below, reading)) {
        link(frontier, steps_target(frontier->steps, frontier_state(frontier, below), left),
             reading, (Edge){below, node, tag});
    }
}

static void build_for_each_tag(Frontier *frontier, SymbolId reading, VertexId below,
                               OpenAlternative alternative) {
    Tagger *tagger = frontier->tagger;
    glr_span span = {frontier->open.end, frontier->open.end};
    if (frontier->builds_nodes) {
        Offset start = open_nodes_start_of(&frontier->open, alternative.cut.left);
        span.start = start < span.end ? start : span.end;
    }
    tags_note_check(tagger, alternative.cut.reduction);
    Range tags = tags_reduce_suffix(tagger, alternative.cut.reduction, alternative.suffix, span);
    SymbolId left = tables_rule_of(frontier->tables, alternative.cut.reduction)->left;
    for (uint32_t i = 0; i < tags.count; i++) {
        build(frontier, left, reading, below, tagger->answered.items[tags.first + i], alternative);
    }
}

typedef enum SuffixPart {
    SUFFIX_TAGS = 1 << 0,
    SUFFIX_SYMBOLS = 1 << 1
} SuffixPart;

/* What is the same for every edge that a walk leaves one vertex by. */
typedef struct Stride {
    Walk walk;
    Level pivot;
    SymbolId left;
    uint32_t suffix_holds; /* SuffixPart values; two bools here stall the inner loop */
} Stride;

ALWAYS_INLINE Stride stride_of(const Frontier *frontier, Walk walk, Level pivot) {
    bool is_variant = tables_is_variant(frontier->tables, walk.reduction);
    bool has_tags = tags_are_used(frontier->tagger) &&
                    (frontier->builds_nodes || !tags_ignore(frontier->tagger, walk.reduction));
    uint32_t holds =
        (has_tags ? SUFFIX_TAGS : 0) | (frontier->builds_nodes && is_variant ? SUFFIX_SYMBOLS : 0);
    return (Stride){walk, pivot, tables_rule_of(frontier->tables, walk.reduction)->left, holds};
}

ALWAYS_INLINE void complete(Frontier *frontier, const Stride *stride, VertexId below,
                            OpenAlternative alternative) {
    if ((stride->suffix_holds & SUFFIX_TAGS) &&
        !tags_ignore(frontier->tagger, stride->walk.reduction)) {
        build_for_each_tag(frontier, stride->walk.reading, below, alternative);
    } else {
        build(frontier, stride->left, stride->walk.reading, below, NO_TAG, alternative);
    }
}

ALWAYS_INLINE void cross(Frontier *frontier, const Stride *stride, Edge edge) {
    OpenNodes *open = &frontier->open;
    const Walk *last = &stride->walk;
    Suffix suffix = last->suffix;
    if (stride->suffix_holds != 0) {
        SymbolId symbol =
            stride->suffix_holds & SUFFIX_SYMBOLS ? open_nodes_symbol(open, edge.node) : 0;
        suffix = tags_prepend(frontier->tagger, last->reduction, last->remaining - 1, edge.tag,
                              symbol, suffix);
        if (suffix == ILL_TYPED_SUFFIX) {
            return;
        }
    }
    OpenAlternative alternative = {
        {last->reduction, edge.node, last->rest}, stride->pivot, suffix, END_OF_LIST};
    if (last->remaining == 1) {
        complete(frontier, stride, edge.below, alternative);
        return;
    }
    Walk walk = {last->reduction, last->remaining - 1, NO_NODE, suffix, last->reading};
    if (walk.remaining + 1 == frontier->tables->reductions.items[walk.reduction].length) {
        walk.rest = edge.node;
        schedule(frontier, edge.below, walk);
        return;
    }
    if (stride->suffix_holds != 0) {
        walk.suffix = tags_summarize(frontier->tagger, suffix);
    }
    walk.rest = open_nodes_get(open, key_from(frontier, edge.below, walk.reading, walk.reduction,
                                              walk.remaining, walk.suffix));
    if (frontier->builds_nodes) {
        open_nodes_add(open, walk.rest, alternative);
    }
    if (open_nodes_arrive(open, walk.rest, edge.below, walk.reading)) {
        schedule(frontier, edge.below, walk);
    }
}

static void run_near_task(Frontier *frontier, Task task) {
    Stride stride = stride_of(frontier, task.walk, frontier->level);
    if (task.walk.remaining == 0) {
        OpenAlternative empty = {
            {task.walk.reduction, NO_NODE, NO_NODE}, frontier->level, EMPTY_SUFFIX, END_OF_LIST};
        complete(frontier, &stride, task.vertex, empty);
    }
    for (uint32_t at = task.first; at != task.stop; at = frontier->edges.items[at].next) {
        cross(frontier, &stride, frontier->edges.items[at].edge);
    }
}

NEVER_INLINE void cross_by_type(Frontier *frontier, const Stride *stride, VertexId id,
                                const Edge *edges, glr_type type) {
    EdgeIndex *index = &frontier->by_type;
    if (!edge_index_has(index, id)) {
        edge_index_add(index, INDEXED_VERTEX, id, 0, 0);
        for (uint32_t i = 0; edges[i].below != NO_VERTEX; i++) {
            edge_index_add(index, INDEXED_EDGES, id, tags_class(frontier->tagger, edges[i].tag), i);
        }
    }
    FOR_EACH_FITTING_EDGE(at, index, id, type) {
        cross(frontier, stride, edges[index->entries.items[at].item]);
        frontier->edges_crossed++;
    }
}

static void run_far_task(Frontier *frontier, Task task) {
    ASSERT(task.vertex != 0); /* the state spells the rule, so the stack has room for it */
    Stride stride = stride_of(frontier, task.walk, level_of(frontier, task.vertex));
    if (task.vertex < frontier->values->first_lent && frontier->builds_nodes) {
        values_lend(frontier->values, frontier->stack, frontier->open.tapes, task.vertex);
    }
    Edge room[2];
    const Edge *first = stack_edges(frontier->stack, task.vertex, room);
    glr_type expected = expected_by(frontier, task.walk);
    if (expected != 0) {
        cross_by_type(frontier, &stride, task.vertex, first, expected);
        return;
    }
    const Edge *edge = first;
    if (stride.walk.remaining == 1 && stride.suffix_holds == 0) {
        /* The inner loop of the cubic case, in a copy of its own with these tests decided. */
        for (; edge->below != NO_VERTEX; edge++) {
            cross(frontier, &stride, *edge);
        }
    }
    for (; edge->below != NO_VERTEX; edge++) {
        cross(frontier, &stride, *edge);
    }
    frontier->edges_crossed += (uint64_t)(edge - first);
}

/* False if the vertex has several edges, or none. */
static bool only_edge(const Frontier *frontier, VertexId id, Edge *edge) {
    if (id & OPEN_VERTEX) {
        const OpenEdge *first =
            &frontier->edges.items[frontier->vertices.items[id & ~OPEN_VERTEX].first_edge];
        *edge = first->edge;
        return first->next == END_OF_LIST;
    }
    Edge room[2];
    const Edge *edges = id == 0 ? NULL : stack_edges(frontier->stack, id, room);
    if (!edges || edges[0].below == NO_VERTEX) {
        return false;
    }
    *edge = *edges;
    return edges[1].below == NO_VERTEX;
}

static bool allows_shift_over(const Frontier *frontier, Shift shift, Edge edge) {
    Tag highest[DEEPEST_SHIFT_CHECK] = {edge.tag};
    uint32_t count = 1;
    while (count < DEEPEST_SHIFT_CHECK && only_edge(frontier, edge.below, &edge)) {
        highest[count++] = edge.tag;
    }
    return tags_allow_shift(frontier->tagger, frontier_state(frontier, shift.from), shift.reading,
                            highest, count);
}

static bool allows_shift(const Frontier *frontier, Shift shift) {
    bool is_allowed =
        !priority_filter_watches(frontier->tables, frontier_state(frontier, shift.from));
    if (shift.from & OPEN_VERTEX) {
        for (uint32_t at = frontier->vertices.items[shift.from & ~OPEN_VERTEX].first_edge;
             at != END_OF_LIST && !is_allowed; at = frontier->edges.items[at].next) {
            is_allowed = allows_shift_over(frontier, shift, frontier->edges.items[at].edge);
        }
    } else if (!is_allowed) {
        Edge room[2];
        for (const Edge *edge = stack_edges(frontier->stack, shift.from, room);
             edge->below != NO_VERTEX && !is_allowed; edge++) {
            is_allowed = allows_shift_over(frontier, shift, *edge);
        }
    }
    return is_allowed;
}

static void drop_doomed_shifts(Frontier *frontier) {
    uint32_t count = frontier->shifts.count;
    frontier->shifts.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (allows_shift(frontier, frontier->shifts.items[i])) {
            frontier->shifts.items[frontier->shifts.count++] = frontier->shifts.items[i];
        }
    }
}

void frontier_reduce(Frontier *frontier, const SymbolId *readings, uint32_t count) {
    const Stack *stack = frontier->stack;
    for (VertexId top = stack_first_top(stack); top < stack->vertices.count; top++) {
        for (uint32_t i = 0; i < count; i++) {
            observe(frontier, top, readings[i]);
            activate(frontier, top, readings[i]);
        }
    }
    while (frontier->near_tasks.count > 0 || frontier->agenda.count > 0) {
        if (frontier->near_tasks.count > 0) {
            run_near_task(frontier, array_pop(&frontier->near_tasks));
        } else {
            run_far_task(frontier, frontier->far_tasks.items[agenda_take(&frontier->agenda).id]);
        }
    }
    if (frontier->tables->priorities.kernels.count > 0) {
        drop_doomed_shifts(frontier);
    }
}

typedef struct Rehearsal {
    Frontier *frontier;
    Offset at;
    const SymbolId *readings;
    uint32_t count;
} Rehearsal;

static void rehearse(void *context) {
    const Rehearsal *rehearsal = (const Rehearsal *)context;
    frontier_start(rehearsal->frontier, rehearsal->at, rehearsal->at);
    frontier_reduce(rehearsal->frontier, rehearsal->readings, rehearsal->count);
}

glr_status frontier_rehearse(Frontier *frontier, Offset at, const SymbolId *readings,
                             uint32_t count, FrontierObserver observer, void *context) {
    void *own_context = frontier->observer_context;
    uint64_t splits = frontier->splits;
    uint64_t nodes_made = frontier->open.symbol_nodes_made;
    frontier->builds_nodes = frontier->skips_chains = false;
    frontier->observer = observer;
    frontier->observer_context = context;
    glr_status status =
        heap_run(frontier->heap, rehearse, TEMPORARY(Rehearsal, frontier, at, readings, count));
    frontier->observer = NULL;
    frontier->observer_context = own_context;
    frontier->splits = splits;
    frontier->open.symbol_nodes_made = nodes_made;
    return status;
}
