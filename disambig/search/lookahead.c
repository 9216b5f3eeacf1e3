#include "disambig/search/lookahead.h"

typedef struct Runner {
    uint32_t shifted; /* how many of the tokens */
    uint32_t owed;    /* the states that it waits to pop, starting with `floor` */
    SymbolId left;    /* of the reduction that waits */
} Runner;

typedef struct Situation {
    StateId floor; /* the state beneath both stacks */
    Runner twins[2];
    SetId tokens[MOST_LOOKAHEAD]; /* what each can still be */
} Situation;

typedef struct Race {
    Twins twins;
    uint32_t length;
} Race;

/* Those that have shifted most go first, as a conflict that stays is then soon found out. */
static void add_situation(Race *race, const Situation *situation, const StackChange changes[2]) {
    StateList stacks[2];
    InternId id = twins_add(&race->twins, situation, changes, stacks);
    if (id != NOT_INTERNED) {
        uint32_t to_go =
            2 * race->length - situation->twins[0].shifted - situation->twins[1].shifted;
        agenda_add(race->twins.heap, &race->twins.agenda,
                   4 * to_go + stacks[0].count + stacks[1].count, id);
    }
}

static StateId state_beneath(const Race *race, const Situation *situation, size_t twin,
                             uint32_t popped) {
    const StateList *stack = &race->twins.stacks[twin];
    return popped < stack->count ? stack->items[stack->count - 1 - popped] : situation->floor;
}

/* These two update the situation and the change of one stack. False if the twin cannot go on. */

static bool reduce(const Race *race, Situation *situation, size_t twin, ItemId item,
                   StackChange *change) {
    const ItemTable *table = race->twins.atlas->table;
    uint32_t length = table->items.items[item].consumed;
    uint32_t height = race->twins.stacks[twin].count;
    change->popped = length;
    if (length > height) {
        situation->twins[twin].owed = length - height;
        situation->twins[twin].left = item_left(table, item);
        return true;
    }
    change->pushed = atlas_target(race->twins.atlas, state_beneath(race, situation, twin, length),
                                  item_left(table, item));
    return change->pushed != NO_STATE;
}

/* A twin that shifts the last token needs its stack no more, so `token` can be any of a set. */
static bool shift(const Race *race, Situation *situation, size_t twin, SymbolId token,
                  StackChange *change) {
    if (++situation->twins[twin].shifted == race->length) {
        change->popped = race->twins.stacks[twin].count;
        return true;
    }
    change->pushed =
        atlas_target(race->twins.atlas, state_beneath(race, situation, twin, 0), token);
    return change->pushed != NO_STATE;
}

static void try_shift(Race *race, Situation next, size_t twin, SetId tokens, SymbolId token) {
    StackChange changes[2] = {UNCHANGED, UNCHANGED};
    next.tokens[next.twins[twin].shifted] = tokens;
    if (shift(race, &next, twin, token, &changes[twin])) {
        add_situation(race, &next, changes);
    }
}

static void run_twin(Race *race, const Situation *situation, size_t twin) {
    const Atlas *atlas = race->twins.atlas;
    StateId top = state_beneath(race, situation, twin, 0);
    uint32_t index = situation->twins[twin].shifted;
    Range reduces = atlas_reduces(atlas, top);
    FOR_EACH_IN (const Reduce, action, atlas->automaton->reduces, reduces) {
        Situation next = *situation;
        StackChange changes[2] = {UNCHANGED, UNCHANGED};
        next.tokens[index] = set_intersection(atlas->sets, next.tokens[index], action->lookaheads);
        if (next.tokens[index] != EMPTY_SET &&
            reduce(race, &next, twin, action->item, &changes[twin])) {
            add_situation(race, &next, changes);
        }
    }
    SetId tokens =
        set_intersection(atlas->sets, situation->tokens[index], atlas->states[top].shiftable);
    if (index + 1 == race->length && tokens != EMPTY_SET) {
        try_shift(race, *situation, twin, tokens, GLR_NO_SYMBOL);
        return;
    }
    FOR_EACH_MEMBER (token, atlas->sets, tokens) {
        try_shift(race, *situation, twin, atlas_only(atlas, token), token);
    }
}

static void step_back(Race *race, const Situation *situation) {
    const Atlas *atlas = race->twins.atlas;
    FOR_EACH_TARGET (predecessor, &atlas->predecessors, situation->floor) {
        Situation next = *situation;
        StackChange changes[2] = {UNCHANGED, UNCHANGED};
        bool is_possible = true;
        next.floor = *predecessor;
        for (size_t twin = 0; twin < 2; twin++) {
            Runner *runner = &next.twins[twin];
            if (runner->owed > 0 && --runner->owed == 0) {
                changes[twin].pushed = atlas_target(atlas, next.floor, runner->left);
                is_possible &= changes[twin].pushed != NO_STATE;
                runner->left = 0;
            }
        }
        if (is_possible) {
            add_situation(race, &next, changes);
        }
    }
}

/* The twin that is behind runs first, so that it narrows the tokens before the other lists them. */
static void advance(Race *race, const Situation *situation) {
    size_t behind = situation->twins[1].shifted < situation->twins[0].shifted;
    for (size_t i = 0; i < 2; i++) {
        const Runner *runner = &situation->twins[behind ^ i];
        if (runner->owed == 0 && runner->shifted < race->length) {
            run_twin(race, situation, behind ^ i);
            return;
        }
    }
    step_back(race, situation);
}

static void start_rivals(Race *race, const Conflict *conflict, Rivals rivals) {
    const Atlas *atlas = race->twins.atlas;
    Situation situation = {.floor = conflict->state,
                           .tokens = {atlas_only(atlas, conflict->token)}};
    for (uint32_t i = 1; i < race->length; i++) {
        situation.tokens[i] = atlas->all_tokens;
    }
    StackChange changes[2] = {UNCHANGED, UNCHANGED};
    if (reduce(race, &situation, 0, rivals.actions[0], &changes[0]) &&
        (rivals.actions[1] == SHIFT_ACTION
             ? shift(race, &situation, 1, conflict->token, &changes[1])
             : reduce(race, &situation, 1, rivals.actions[1], &changes[1]))) {
        add_situation(race, &situation, changes);
    }
}

static Outlook run_race(Race *race, const Conflict *conflict) {
    for (Rivals rivals; twins_next_rivals(&race->twins, conflict, &rivals);) {
        start_rivals(race, conflict, rivals);
    }
    while (twins_can_go_on(&race->twins)) {
        Situation situation;
        twins_load(&race->twins, agenda_take(&race->twins.agenda).id, &situation);
        if (situation.twins[0].shifted + situation.twins[1].shifted == 2 * race->length) {
            return OUTLOOK_CONFLICT_STAYS;
        }
        advance(race, &situation);
    }
    return race->twins.allowance->steps > 0 ? OUTLOOK_SETTLED : OUTLOOK_UNKNOWN;
}

Outlook lookahead_try(Heap *heap, const Atlas *atlas, const Conflict *conflict, uint32_t tokens,
                      Allowance *allowance) {
    Race race = {.twins = {.heap = heap_child(heap),
                           .atlas = atlas,
                           .allowance = allowance,
                           .header_size = sizeof(Situation)},
                 .length = tokens};
    Outlook outlook = run_race(&race, conflict);
    heap_free(race.twins.heap);
    return outlook;
}
