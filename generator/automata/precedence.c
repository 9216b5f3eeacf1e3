#include "generator/automata/precedence.h"

typedef enum Winner {
    BOTH_STAY,
    SHIFT_WINS,
    REDUCE_WINS,
    NEITHER_STAYS
} Winner;

static Winner winner_of(const ItemTable *table, ItemId reduction, SymbolId token) {
    const glr_grammar *grammar = table->grammar;
    SymbolId rule_token = item_precedence_token(table, reduction);
    const Symbol *shifted = &grammar->symbols.items[token];
    PrecedenceLevel level =
        rule_token == GLR_NO_SYMBOL ? NO_PRECEDENCE : grammar->symbols.items[rule_token].precedence;
    if (level == NO_PRECEDENCE || shifted->precedence == NO_PRECEDENCE) {
        return BOTH_STAY;
    }
    if (level != shifted->precedence) {
        return level > shifted->precedence ? REDUCE_WINS : SHIFT_WINS;
    }
    static const Winner ON_A_TIE[] = {[ASSOCIATIVITY_UNSET] = BOTH_STAY,
                                      [ASSOCIATIVITY_LEFT] = REDUCE_WINS,
                                      [ASSOCIATIVITY_RIGHT] = SHIFT_WINS,
                                      [ASSOCIATIVITY_NONE] = NEITHER_STAYS};
    return ON_A_TIE[shifted->associativity];
}

/* As in Bison, the reductions meet the shift in turn, so those after the one that beats it meet
 * nothing. Returns whether %nonassoc has made the token an error. */
static bool settle_by_precedence(const ItemTable *table, Conflict *conflict) {
    ItemList *reductions = &conflict->reductions;
    uint32_t kept = 0;
    bool is_error = false;
    for (uint32_t i = 0; i < reductions->count; i++) {
        Winner winner =
            conflict->shifts ? winner_of(table, reductions->items[i], conflict->token) : BOTH_STAY;
        is_error |= winner == NEITHER_STAYS;
        if (winner == REDUCE_WINS || winner == NEITHER_STAYS) {
            conflict->shifts = false;
        }
        if (winner == REDUCE_WINS || winner == BOTH_STAY) {
            reductions->items[kept++] = reductions->items[i];
        }
    }
    reductions->count = kept;
    return is_error;
}

static void settle_as_yacc(const ItemTable *table, Conflict *conflict) {
    ItemList *reductions = &conflict->reductions;
    if (reductions->count > 0) {
        /* To Yacc, accepting is part of shifting the end of input. */
        bool accepts = table->items.items[reductions->items[0]].rule == ACCEPT_RULE;
        conflict->shifts = conflict->shifts && !accepts;
        reductions->count = conflict->shifts ? 0 : 1;
    }
}

void precedence_settle(const ItemTable *table, Settling settling, Conflict *conflict) {
    bool is_error = settling != SETTLE_NOTHING && settle_by_precedence(table, conflict);
    if (settling == SETTLE_AS_YACC) {
        settle_as_yacc(table, conflict);
    }
    /* In Bison the error overrides another reduction, but several still count as a conflict. */
    if (is_error && conflict->reductions.count == 1) {
        conflict->reductions.count = 0;
    }
}

/* The actions that have lost in one state. Actions are numbered as its reductions are, and then
 * comes the shift. */
typedef struct Losses {
    Heap *heap;
    StateId state;
    Array(SymbolList) tokens; /* by action, rising */
} Losses;

static void note_losers(const Automaton *automaton, Losses *losses, const Conflict *settled,
                        bool shifted) {
    uint32_t action = 0;
    uint32_t kept = 0;
    array_fill_to(losses->heap, &losses->tokens,
                  (size_t)automaton->states.items[settled->state].reduces.count + 1);
    FOR_EACH_REDUCE (reduce, automaton, settled->state) {
        SymbolList *lost = &losses->tokens.items[action++];
        if (kept < settled->reductions.count && settled->reductions.items[kept] == reduce->item) {
            kept++;
        } else if (set_has(automaton->sets, reduce->lookaheads, settled->token)) {
            array_push(losses->heap, lost, settled->token);
        }
    }
    if (shifted && !settled->shifts) {
        array_push(losses->heap, &losses->tokens.items[action], settled->token);
    }
}

static SetId take_tokens(SetPool *sets, SymbolList *tokens) {
    while (tokens->count > 0) {
        set_draft_add(sets, array_pop(tokens));
    }
    return set_draft_finish(sets);
}

static void remove_losers(Automaton *automaton, Losses *losses) {
    if (losses->state == NO_STATE) {
        return;
    }
    SymbolList *lost = losses->tokens.items;
    FOR_EACH_REDUCE (reduce, automaton, losses->state) {
        SetId tokens = take_tokens(automaton->sets, lost++);
        reduce->lookaheads = set_difference(automaton->sets, reduce->lookaheads, tokens);
    }
    SetId unshifted = take_tokens(automaton->sets, lost);
    Range kept = {automaton->states.items[losses->state].transitions.first, 0};
    FOR_EACH_TRANSITION (transition, automaton, losses->state) {
        if (!set_has(automaton->sets, unshifted, transition->symbol)) {
            automaton->transitions.items[kept.first + kept.count++] = *transition;
        }
    }
    automaton->states.items[losses->state].transitions = kept;
}

bool precedence_apply(Automaton *automaton, Settling settling) {
    Heap *scratch = heap_child(automaton->heap);
    ConflictWalk walk = {.heap = scratch, .automaton = automaton};
    Losses losses = {.heap = scratch, .state = NO_STATE};
    bool shift_has_lost = false;
    while (settling != SETTLE_NOTHING && conflicts_next(&walk)) {
        if (walk.conflict.state != losses.state) {
            remove_losers(automaton, &losses);
            losses.state = walk.conflict.state;
        }
        bool shifted = walk.conflict.shifts;
        uint32_t reduction_count = walk.conflict.reductions.count;
        precedence_settle(automaton->table, settling, &walk.conflict);
        note_losers(automaton, &losses, &walk.conflict, shifted);
        shift_has_lost |= shifted && !walk.conflict.shifts;
        automaton->is_settled |= shift_has_lost || walk.conflict.reductions.count < reduction_count;
    }
    remove_losers(automaton, &losses);
    automaton_drop_unreachable(automaton);
    heap_free(scratch);
    return shift_has_lost;
}
