#include "generator/automata/split.h"

#include "generator/automata/annotations.h"
#include "generator/automata/closure.h"
#include "generator/automata/lookaheads.h"

#define NOT_EXPANDED UINT32_MAX

/* A state of the new automaton. */
typedef struct Copy {
    StateId original;
    uint32_t context;          /* in `lookaheads`: the union of those merged into it */
    uint32_t first_transition; /* in `transitions` */
    StateId sibling;           /* the next copy of the same original */
    bool is_queued;
} Copy;

/* One transition of the original automaton, prepared for all the copies that will take it. */
typedef struct Route {
    uint32_t index;   /* among the transitions of its state */
    uint32_t sources; /* in `sources`: for each place in the target's context, a local phrase */
} Route;

typedef struct Splitter {
    Heap *heap;
    Automaton *automaton;
    Contexts contexts;
    Annotations *annotations; /* NULL to merge only equal contexts */
    Route *routes;            /* as the transitions, but in the textbook's order within a state */
    Array(uint32_t) sources;
    Array(Copy) copies;
    StateId *first_copy; /* by original */
    SetList lookaheads;
    Array(Transition) transitions;
    Array(StateId) queue;
    Interner arrivals; /* each an original and a context */
    Array(StateId) arrival_copies;
    SetList arrival;
    SetList follows;
} Splitter;

/* `numbers`, by symbol, is zero before and after. A move whose shift has lost gets no route. */
static void plan_routes(Splitter *splitter, StateId state, Closure *closure, uint32_t *numbers) {
    const Automaton *automaton = splitter->automaton;
    const State *entry = &automaton->states.items[state];
    const Transition *transitions = automaton->transitions.items;
    for (uint32_t i = 0; i < entry->transitions.count; i++) {
        numbers[transitions[entry->transitions.first + i].symbol] = i + 1;
    }
    Kernel kernel = automaton_kernel(automaton, state);
    closure_of(closure, kernel.items, kernel.count);
    closure_find_moves(closure);
    RecentPhrases recent = {0};
    Route *routes = splitter->routes + entry->transitions.first;
    for (uint32_t i = 0; i < closure->moves.count; i++) {
        uint32_t *number = &numbers[closure->moves.items[i].symbol];
        if (*number == 0) {
            continue;
        }
        Route route = *routes++ = (Route){*number - 1, splitter->sources.count};
        *number = 0;
        StateId target = transitions[entry->transitions.first + route.index].target;
        Range after = automaton->states.items[target].kernel_phrases;
        for (PhraseId phrase = after.first; phrase < after.first + after.count; phrase++) {
            array_push(splitter->heap, &splitter->sources,
                       phrase_before(automaton, state, phrase, &recent) - entry->phrases.first);
        }
    }
}

static void prepare(Splitter *splitter) {
    const Automaton *automaton = splitter->automaton;
    Closure closure = {.heap = splitter->heap, .table = automaton->table};
    uint32_t *numbers = NEW_ARRAY(splitter->heap, uint32_t, automaton->grammar->symbols.count);
    splitter->routes = NEW_ARRAY(splitter->heap, Route, automaton->transitions.count);
    splitter->first_copy = NEW_ARRAY(splitter->heap, StateId, automaton->states.count);
    for (StateId state = 0; state < automaton->states.count; state++) {
        splitter->first_copy[state] = NO_STATE;
        plan_routes(splitter, state, &closure, numbers);
    }
}

static uint32_t context_size(const Splitter *splitter, StateId original) {
    return splitter->automaton->states.items[original].kernel_phrases.count;
}

static void enqueue(Splitter *splitter, StateId copy) {
    if (!splitter->copies.items[copy].is_queued) {
        splitter->copies.items[copy].is_queued = true;
        array_push(splitter->heap, &splitter->queue, copy);
    }
}

/* A NULL context is an empty one. `previous` is the last copy so far, if that is known. */
static StateId add_copy(Splitter *splitter, StateId original, const SetId *context,
                        StateId previous) {
    StateId copy = splitter->copies.count;
    state_limit_check(splitter->heap, &splitter->automaton->limit, (size_t)copy + 1);
    array_push(splitter->heap, &splitter->copies,
               (Copy){original, splitter->lookaheads.count, NOT_EXPANDED, NO_STATE, false});
    array_append(splitter->heap, &splitter->lookaheads, context, context_size(splitter, original));
    if (previous == NO_STATE) {
        splitter->first_copy[original] = copy;
    } else {
        splitter->copies.items[previous].sibling = copy;
    }
    enqueue(splitter, copy);
    return copy;
}

/* A copy whose context grows must pass that on, perhaps to other copies than before. */
static void merge(Splitter *splitter, StateId copy, const SetId *context) {
    const Copy *entry = &splitter->copies.items[copy];
    SetId *own = splitter->lookaheads.items + entry->context;
    for (uint32_t place = 0; place < context_size(splitter, entry->original); place++) {
        SetId united = set_union(splitter->automaton->sets, own[place], context[place]);
        if (united != own[place]) {
            own[place] = united;
            enqueue(splitter, copy);
        }
    }
}

static StateId merge_or_add(Splitter *splitter, StateId original, const SetId *context) {
    StateId previous = NO_STATE;
    for (StateId copy = splitter->first_copy[original]; splitter->annotations && copy != NO_STATE;
         copy = splitter->copies.items[copy].sibling) {
        const SetId *own = splitter->lookaheads.items + splitter->copies.items[copy].context;
        if (annotations_allow_merging(splitter->annotations, original, own, context)) {
            merge(splitter, copy, context);
            return copy;
        }
        previous = copy;
    }
    return add_copy(splitter, original, context, previous);
}

/* The copy of `original` that serves the context which `sources` picks from `follows`. Once it
 * serves a context it always will, whatever is merged into it later. */
static StateId arrive(Splitter *splitter, StateId original, const uint32_t *sources) {
    const Automaton *automaton = splitter->automaton;
    Range kernel = automaton->states.items[original].kernel_phrases;
    array_fill_to(splitter->heap, &splitter->arrival, (size_t)kernel.count + 1);
    SetId *context = splitter->arrival.items + 1;
    bool is_empty = true;
    for (uint32_t place = 0; place < kernel.count; place++) {
        context[place] = splitter->follows.items[sources[place]];
        if (splitter->annotations) {
            SetId watched = splitter->annotations->watched[kernel.first + place];
            context[place] = set_intersection(automaton->sets, watched, context[place]);
            is_empty &= watched == EMPTY_SET;
        }
    }
    if (splitter->annotations && is_empty && splitter->first_copy[original] != NO_STATE) {
        return splitter->first_copy[original];
    }
    splitter->arrival.items[0] = original;
    bool added = false;
    InternId id = intern(splitter->heap, &splitter->arrivals, splitter->arrival.items,
                         (kernel.count + 1) * sizeof(SetId), &added);
    if (added) {
        StateId copy = merge_or_add(splitter, original, context);
        array_push(splitter->heap, &splitter->arrival_copies, copy);
    }
    return splitter->arrival_copies.items[id];
}

static void expand(Splitter *splitter, StateId id) {
    const Automaton *automaton = splitter->automaton;
    Copy *copy = &splitter->copies.items[id];
    Range range = automaton->states.items[copy->original].transitions;
    copy->is_queued = false;
    if (range.count == 0) {
        return;
    }
    if (copy->first_transition == NOT_EXPANDED) {
        copy->first_transition = splitter->transitions.count;
        array_append(splitter->heap, &splitter->transitions,
                     automaton->transitions.items + range.first, range.count);
    }
    contexts_apply(&splitter->contexts, copy->original, splitter->lookaheads.items + copy->context,
                   &splitter->follows);
    Transition *transitions = splitter->transitions.items + copy->first_transition;
    for (uint32_t i = 0; i < range.count; i++) {
        Route route = splitter->routes[range.first + i];
        StateId original = automaton->transitions.items[range.first + route.index].target;
        transitions[route.index].target =
            arrive(splitter, original, splitter->sources.items + route.sources);
    }
}

/* Makes the copies the automaton's states. */
static void install_copies(Splitter *splitter) {
    Automaton *automaton = splitter->automaton;
    Heap *heap = automaton->heap;
    const State *originals =
        heap_copy(splitter->heap, automaton->states.items, automaton->states.count, sizeof(State));
    const Reduce *reduces = heap_copy(splitter->heap, automaton->reduces.items,
                                      automaton->reduces.count, sizeof(Reduce));
    automaton->states.count = automaton->reduces.count = automaton->transitions.count = 0;
    array_append(heap, &automaton->transitions, splitter->transitions.items,
                 splitter->transitions.count);
    for (StateId id = 0; id < splitter->copies.count; id++) {
        const Copy *copy = &splitter->copies.items[id];
        State state = originals[copy->original];
        Range own_reduces = {automaton->reduces.count, state.reduces.count};
        array_append(heap, &automaton->reduces, reduces + state.reduces.first, own_reduces.count);
        state.reduces = own_reduces;
        state.transitions.first = state.transitions.count > 0 ? copy->first_transition : 0;
        array_push(heap, &automaton->states, state);
    }
}

static bool gives_up(const Splitter *splitter) {
    return splitter->annotations && annotations_are_too_costly(splitter->annotations);
}

/* Returns false, with the automaton as it was, if the annotations are too costly. */
static bool split(Splitter *splitter) {
    Automaton *automaton = splitter->automaton;
    prepare(splitter);
    add_copy(splitter, START_STATE, NULL, NO_STATE);
    for (uint32_t i = 0; i < splitter->queue.count; i++) {
        if (gives_up(splitter)) {
            return false;
        }
        expand(splitter, splitter->queue.items[i]);
    }
    if (splitter->copies.count > automaton->states.count) {
        install_copies(splitter);
        automaton_drop_unreachable(automaton);
        lookaheads_tighten(automaton);
    }
    return true;
}

void split_fully(Automaton *automaton) {
    Splitter splitter = {.heap = heap_child(automaton->heap), .automaton = automaton};
    splitter.contexts = contexts_new(splitter.heap, automaton);
    split(&splitter);
    heap_free(splitter.heap);
}

static bool try_to_split(Automaton *automaton, const Contexts *contexts, Settling settling,
                         Thoroughness thoroughness) {
    Heap *heap = heap_child(contexts->heap);
    Splitter splitter = {.heap = heap,
                         .automaton = automaton,
                         .contexts = *contexts,
                         .annotations = annotations_new(heap, contexts, settling, thoroughness)};
    splitter.contexts.heap = heap;
    bool is_done = !gives_up(&splitter) &&
                   (interner_count(&splitter.annotations->list) == 0 || split(&splitter));
    heap_free(heap);
    return is_done;
}

void split_where_needed(Automaton *automaton, Settling settling) {
    if (!conflicts_exist(automaton)) {
        return;
    }
    Contexts contexts = contexts_new(heap_child(automaton->heap), automaton);
    contexts_find_certain(&contexts);
    if (!try_to_split(automaton, &contexts, settling, ALL_CONFLICTS) &&
        settling != SETTLE_AS_YACC) {
        try_to_split(automaton, &contexts, settling, SETTLED_CONFLICTS);
    }
    heap_free(contexts.heap);
}

void split_after_precedence(Automaton *automaton) {
    if (conflicts_exist(automaton)) {
        lookaheads_tighten(automaton);
        split_where_needed(automaton, SETTLE_NOTHING);
    }
}
