/* Dijkstra's algorithm, down the stack graph. */
#include "engine/recovery/continuation.h"

typedef InternId VisitId;

#define NO_VISIT NOT_INTERNED

/* A reduction to `left` that has come to `vertex`, and has `remaining` edges to go. */
typedef struct Stop {
    VertexId vertex;
    SymbolId left;
    uint32_t remaining;
} Stop;

typedef struct Visit {
    Stop stop;
    Cost cost;
    VisitId before;
    ExitId exit; /* NO_EXIT if it only went down an edge */
} Visit;

typedef struct Descent {
    Heap *heap;
    const glr_tables *tables;
    const Stack *stack;
    const Exits *exits;
    Interner stops;
    Array(Visit) visits;
    Agenda agenda;
} Descent;

static void offer(Descent *descent, Visit visit) {
    if (visit.cost == NO_COST) {
        return;
    }
    bool added;
    VisitId id = intern(descent->heap, &descent->stops, &visit.stop, sizeof visit.stop, &added);
    array_fill_to(descent->heap, &descent->visits, (size_t)id + 1);
    if (added || visit.cost < descent->visits.items[id].cost) {
        descent->visits.items[id] = visit;
        agenda_add(descent->heap, &descent->agenda, visit.cost, id);
    }
}

/* `state` is that of `vertex` itself at first, and later that of a goto from it. */
static void leave_state(Descent *descent, StateId state, VertexId vertex, VisitId before) {
    bool is_top = before == NO_VISIT;
    Cost cost = is_top ? 0 : descent->visits.items[before].cost;
    for (ExitId id = exits_first(descent->exits, state); id != NO_EXIT;) {
        const Exit *exit = &descent->exits->all.items[id];
        Stop stop = {vertex, exit->left, exit->popped - !is_top};
        offer(descent, (Visit){stop, yields_join(cost, exit->cost), before, id});
        id = exit->next_in_state;
    }
}

static void go_on(Descent *descent, VisitId id) {
    Visit visit = descent->visits.items[id];
    Stop stop = visit.stop;
    if (stop.remaining == 0) {
        StateId beneath = descent->stack->vertices.items[stop.vertex].state;
        StateEntry entry = tables_actions(descent->heap, descent->tables, beneath, stop.left);
        leave_state(descent, tables_target(descent->tables, entry, stop.left), stop.vertex, id);
        return;
    }
    Edge room[2];
    for (const Edge *edge = stack_edges(descent->stack, stop.vertex, room);
         edge->below != NO_VERTEX; edge++) {
        Stop lower = {edge->below, stop.left, stop.remaining - 1};
        offer(descent, (Visit){lower, visit.cost, id, NO_EXIT});
    }
}

/* Returns the visit to end with: the one that accepts, or else the cheapest of the lowest. */
static VisitId descend(Descent *descent, uint32_t steps, Continuation *result) {
    VisitId best = NO_VISIT;
    for (; descent->agenda.count > 0 && steps > 0; steps--) {
        AgendaItem next = agenda_take(&descent->agenda);
        Visit visit = descent->visits.items[next.id];
        Level level = descent->stack->vertices.items[visit.stop.vertex].level;
        if (next.cost > visit.cost) {
            continue;
        }
        result->accepts = visit.stop.left == ACCEPT_SYMBOL;
        if (result->accepts || (visit.stop.remaining == 0 && level < result->lowest)) {
            best = next.id;
            result->lowest = level;
        }
        if (result->accepts) {
            break;
        }
        go_on(descent, next.id);
    }
    result->was_cut = steps == 0;
    return best;
}

static void write_down(Heap *heap, const Descent *descent, VisitId last, Continuation *result) {
    Array(VisitId) path = {0};
    for (VisitId id = last; id != NO_VISIT; id = descent->visits.items[id].before) {
        array_push(descent->heap, &path, id);
    }
    SymbolList pending = {0};
    while (path.count > 0) {
        Visit visit = descent->visits.items[array_pop(&path)];
        if (visit.exit != NO_EXIT) {
            array_push(heap, &result->closings, (Closing){visit.exit, {result->popped.count, 0}});
            for (const Exit *exit = &descent->exits->all.items[visit.exit]; exit->rest != NO_EXIT;
                 exit = &descent->exits->all.items[exit->rest]) {
                yields_expand(heap, &descent->exits->yields, exit->symbol, &result->tokens,
                              &pending);
            }
        }
        if (visit.stop.remaining > 0) {
            array_push(heap, &result->popped, visit.stop.vertex);
            array_last(&result->closings).popped.count++;
        }
    }
}

Continuation continuation_find(Heap *heap, glr_parser *parser, uint32_t steps) {
    const Stack *stack = &parser->stack;
    Continuation result = {.exits = exits_of(parser), .lowest = UINT32_MAX};
    Descent descent = {
        .heap = heap_child(heap), .tables = parser->tables, .stack = stack, .exits = result.exits};
    for (VertexId top = stack_first_top(stack); top < stack->vertices.count; top++) {
        leave_state(&descent, stack->vertices.items[top].state, top, NO_VISIT);
    }
    write_down(heap, &descent, descend(&descent, steps, &result), &result);
    heap_free(descent.heap);
    return result;
}
