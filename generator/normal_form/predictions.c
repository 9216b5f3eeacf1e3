#include "generator/normal_form/predictions.h"

Predictions *predictions_new(Heap *heap, const Automaton *automaton, Settling settling) {
    Predictions *predictions = NEW(heap, Predictions);
    *predictions =
        (Predictions){.heap = heap,
                      .automaton = automaton,
                      .settling = settling,
                      .factoring = factoring_new(heap, automaton->table, sets_new(heap))};
    return predictions;
}

Goal predictions_first_goal(Predictions *predictions) {
    SetPool *sets = predictions->factoring->sets;
    set_draft_add(sets, END_SYMBOL);
    return (Goal){START_AUXILIARY, set_draft_finish(sets)};
}

Goal predictions_goal_before(Predictions *predictions, AuxiliaryId auxiliary, Goal beneath) {
    const Factoring *factoring = predictions->factoring;
    SetId first_set = factoring->auxiliaries.items[beneath.auxiliary].first_set;
    return (Goal){auxiliary, first_set_before(factoring, first_set, beneath.continuation)};
}

static Range productions_of(Predictions *predictions, AuxiliaryId auxiliary) {
    Factoring *factoring = predictions->factoring;
    array_fill_to(predictions->heap, &predictions->expansions, auxiliary + 1);
    if (predictions->expansions.items[auxiliary].count == 0) {
        factoring_expand(factoring, auxiliary, TOKENS_FACTORED);
        predictions->expansions.items[auxiliary] =
            (Range){predictions->productions.count, factoring->productions.count};
        array_append(predictions->heap, &predictions->productions, factoring->productions.items,
                     factoring->productions.count);
    }
    return predictions->expansions.items[auxiliary];
}

static RuleId rule_of(const Predictions *predictions, ItemId item) {
    return predictions->automaton->table->items.items[item].rule;
}

static bool can_act(const Predictions *predictions, Production production, Goal goal,
                    SymbolId token) {
    const Factoring *factoring = predictions->factoring;
    const Automaton *automaton = predictions->automaton;
    SetId first_set = first_set_before(factoring, first_set_of_trailer(factoring, production.rest),
                                       goal.continuation);
    return set_has(factoring->sets, first_set, token) &&
           (!automaton->allowed_lookaheads ||
            set_has(automaton->sets,
                    automaton->allowed_lookaheads[rule_of(predictions, production.action)], token));
}

/* Precedence takes a conflict's reductions by rising rule. */
static void add_rival(Predictions *predictions, ItemId item) {
    ItemList *items = &predictions->conflict.reductions;
    uint32_t at = items->count;
    array_push(predictions->heap, items, item);
    for (; at > 0 && rule_of(predictions, items->items[at - 1]) > rule_of(predictions, item);
         at--) {
        items->items[at] = items->items[at - 1];
    }
    items->items[at] = item;
}

/* Precedence removes productions, or tokens from their continuations (Pepper 9.1.3). */
static Prediction choose(Predictions *predictions, Goal goal, SymbolId token) {
    Range productions = productions_of(predictions, goal.auxiliary);
    Conflict *conflict = &predictions->conflict;
    conflict->token = token;
    conflict->shifts = false;
    conflict->reductions.count = 0;
    FOR_EACH_IN (const Production, production, predictions->productions, productions) {
        conflict->shifts |= production->symbol == token;
        if (production->symbol == GLR_NO_SYMBOL && can_act(predictions, *production, goal, token)) {
            add_rival(predictions, production->action);
        }
    }
    precedence_settle(predictions->automaton->table, predictions->settling, conflict);
    Prediction prediction = {.count = conflict->reductions.count + conflict->shifts};
    FOR_EACH_IN (const Production, production, predictions->productions, productions) {
        if (prediction.count == 1 &&
            (conflict->shifts ? production->symbol == token
                              : production->symbol == GLR_NO_SYMBOL &&
                                    production->action == conflict->reductions.items[0])) {
            prediction.production = *production;
        }
    }
    return prediction;
}

Prediction predict(Predictions *predictions, Goal goal, SymbolId token) {
    uint32_t question[] = {goal.auxiliary, goal.continuation, token};
    bool added = false;
    InternId id =
        intern(predictions->heap, &predictions->questions, question, sizeof question, &added);
    if (added) {
        Prediction answer = choose(predictions, goal, token);
        array_push(predictions->heap, &predictions->answers, answer);
    }
    return predictions->answers.items[id];
}
