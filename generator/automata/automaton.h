/* An LR automaton: states that are sets of items, with their transitions and reductions.
 *
 * It is made in phases, which pipeline.h lists. Lookaheads belong to phrases rather than items:
 * all the items of a state that have one left side and have consumed equally many symbols were
 * predicted together, so the same tokens can follow them. */
#ifndef GLR_AUTOMATA_AUTOMATON_H
#define GLR_AUTOMATA_AUTOMATON_H

#include "generator/analysis/sets.h"
#include "generator/automata/items.h"

typedef InternId CoreId; /* a kernel without lookaheads */
typedef uint32_t PhraseId;

/* A nonterminal under way. With nothing consumed it is one that the state predicts. */
typedef struct Phrase {
    uint32_t consumed;
    SymbolId left;
    bool can_end; /* in a kernel: what is left of one of its items can be empty */
} Phrase;

typedef struct Reduce {
    ItemId item;
    SetId lookaheads; /* those that priorities and precedence have left it */
} Reduce;

typedef struct State {
    CoreId core;
    Range transitions;    /* by rising symbol; precedence removes some */
    Range reduces;        /* by rising rule */
    Range phrases;        /* by falling `consumed`, then rising symbol */
    Range kernel_phrases; /* the first of those */
    SetId reads; /* if a nonterminal leads here: the tokens that the kernel can go on with */
} State;

/* How large an automaton may grow, and who watches it. */
typedef struct StateLimit {
    size_t max_states;
    Reporter *reporter;
    glr_status (*progress)(void *context, size_t states);
    void *progress_context;
} StateLimit;

/* `max_states`, or the default if that is 0. */
size_t state_limit_most(const StateLimit *limit);
/* Notes that there are now `count` states. Past the limit it reports so and fails the heap. */
void state_limit_check(Heap *heap, const StateLimit *limit, size_t count);
/* To be called at each step of long work: now and then it reports progress, which may stop it. */
void state_limit_note_work(Heap *heap, const StateLimit *limit, size_t steps, size_t state_count);

typedef struct Automaton {
    Heap *heap;
    const glr_grammar *grammar;
    const ItemTable *table;
    SetPool *sets;
    StateLimit limit;
    const bool *is_nullable_item;
    const bool *is_nullable_symbol;
    const SetId *allowed_lookaheads;  /* by rule, as priorities have it; NULL if there are none */
    const PriorityTables *unenforced; /* the priorities, if the states alone do not enforce them */
    bool is_settled;                  /* precedence has removed some action */
    Interner cores;                   /* each a list of rising items */
    Array(State) states;
    Array(Transition) transitions;
    Array(Reduce) reduces;
    Array(Phrase) phrases;
    Array(SetId) follows; /* for each phrase, its lookaheads before any conflict is settled */
} Automaton;

typedef struct Kernel {
    const ItemId *items;
    uint32_t count;
} Kernel;

/* An automaton with no states yet. A `max_states` of 0 means the default. */
Automaton *automaton_new(Heap *heap, const ItemTable *table, SetPool *sets, StateLimit limit);
/* Adds a state with no actions. The first is the start state. */
StateId automaton_add_state(Automaton *automaton, Kernel kernel);
/* Gives a state its transitions, in any order, and a reduction for each complete item among
 * `items`. Any construction may do so, if the kernel of each target holds just the successors of
 * the items that have its symbol next. */
void automaton_set_actions(Automaton *automaton, StateId state, const Transition *transitions,
                           uint32_t transition_count, const ItemList *items);
/* Adds all the states of the LR(0) automaton, numbered as textbooks do. */
void automaton_build_lr0(Automaton *automaton);
/* Drops the states that no transition reaches. The others keep their order. */
void automaton_drop_unreachable(Automaton *automaton);

/* Valid until a state is added. */
Kernel automaton_kernel(const Automaton *automaton, StateId state);
/* NO_STATE if there is no such transition. */
StateId automaton_target(const Automaton *automaton, StateId state, SymbolId symbol);

/* Neither array may grow meanwhile. */
#define FOR_EACH_TRANSITION(transition, automaton, state)                                          \
    FOR_EACH_IN (Transition, transition, (automaton)->transitions,                                 \
                 (automaton)->states.items[state].transitions)
#define FOR_EACH_REDUCE(reduce, automaton, state)                                                  \
    FOR_EACH_IN (Reduce, reduce, (automaton)->reduces, (automaton)->states.items[state].reduces)

#endif
