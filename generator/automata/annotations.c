#include "generator/automata/annotations.h"

#define ALWAYS UINT32_MAX /* in place of a set of places: the reduction takes part anyway */

/* The keys of `disputes` and `list`. */
typedef struct Dispute {
    SymbolId token;
    uint32_t shifts;
    uint32_t count;
    ItemId reductions[];
} Dispute;

typedef struct Annotation {
    StateId state;
    InternId dispute;
    SetId places[]; /* by reduction */
} Annotation;

/* A transition, seen from its target. */
typedef struct Entrance {
    StateId before;
    SetId open;
} Entrance;

enum {
    MOST_OPTIONAL_WORK = 5000000,
    WORK_BEFORE_CLASSES = 10000,
    WORK_TO_TRACE = 4,     /* a reduction across a transition, where looking at one is 1 */
    WORK_FOR_A_STATE = 300 /* further work is held to the limit on states */
};

enum {
    ONE,
    OTHER,
    MERGED
};

static const Dispute *dispute_of(const Annotations *annotations, const Annotation *annotation) {
    return interner_key(&annotations->disputes, annotation->dispute);
}

static void settle_outcome(Annotations *annotations, const Dispute *dispute, Outcome *outcome) {
    Conflict *conflict = &annotations->conflict;
    conflict->token = dispute->token;
    conflict->shifts = dispute->shifts;
    conflict->reductions.count = 0;
    for (uint32_t i = 0; i < dispute->count; i++) {
        if (outcome->takes_part.items[i]) {
            array_push(annotations->heap, &conflict->reductions, dispute->reductions[i]);
        }
    }
    precedence_settle(annotations->contexts->automaton->table, annotations->settling, conflict);
    for (uint32_t i = 0, kept = 0; i < dispute->count; i++) {
        outcome->stays.items[i] = kept < conflict->reductions.count &&
                                  conflict->reductions.items[kept] == dispute->reductions[i];
        kept += outcome->stays.items[i];
    }
    outcome->stays.items[dispute->count] = conflict->shifts;
}

/* Compares ONE and OTHER, whose `takes_part` is filled. A reduction that a context does not call
 * for is harmless to it, since that parse soon fails. */
static bool outcomes_agree(Annotations *annotations, const Dispute *dispute) {
    Outcome *outcomes = annotations->outcomes;
    bool differ = false;
    for (uint32_t i = 0; i < dispute->count; i++) {
        bool one = outcomes[ONE].takes_part.items[i];
        bool other = outcomes[OTHER].takes_part.items[i];
        outcomes[MERGED].takes_part.items[i] = one || other;
        differ |= one != other;
    }
    if (!differ) {
        return true;
    }
    settle_outcome(annotations, dispute, &outcomes[MERGED]);
    uint32_t left_count = annotations->conflict.reductions.count + annotations->conflict.shifts;
    bool is_old_conflict = false;
    for (Outcome *alone = &outcomes[ONE]; alone <= &outcomes[OTHER]; alone++) {
        settle_outcome(annotations, dispute, alone);
        bool has_all = true;
        for (uint32_t i = 0; i <= dispute->count; i++) {
            bool same = alone->stays.items[i] == outcomes[MERGED].stays.items[i];
            if (!same && (i == dispute->count || alone->takes_part.items[i])) {
                return false;
            }
            has_all &= same;
        }
        is_old_conflict |= has_all;
    }
    return left_count <= 1 || is_old_conflict;
}

bool annotations_are_too_costly(const Annotations *annotations) {
    const Automaton *automaton = annotations->contexts->automaton;
    if (annotations->work <= MOST_OPTIONAL_WORK) {
        return false;
    }
    /* LALR states are what Yacc itself would make. */
    if (annotations->settling == SETTLE_AS_YACC ||
        (annotations->thoroughness == ALL_CONFLICTS && annotations->has_real_conflict)) {
        return true;
    }
    if ((annotations->work - MOST_OPTIONAL_WORK) / WORK_FOR_A_STATE >
        state_limit_most(&automaton->limit)) {
        if (automaton->limit.reporter) {
            report(
                automaton->limit.reporter, GLR_ERROR, "max-states", NO_SPAN,
                "too many conflicts depend on their context to split the states; the lalr method "
                "does without that");
        }
        heap_fail(annotations->heap, GLR_LIMIT);
    }
    return false;
}

static bool brings_token(const SetPool *sets, SetId places, const SetId *context, SymbolId token) {
    if (places == ALWAYS) {
        return true;
    }
    FOR_EACH_MEMBER (place, sets, places) {
        if (set_has(sets, context[place], token)) {
            return true;
        }
    }
    return false;
}

bool annotations_allow_merging(Annotations *annotations, StateId state, const SetId *context,
                               const SetId *other) {
    const SetPool *sets = annotations->contexts->automaton->sets;
    FOR_EACH_TARGET (id, &annotations->of_state, state) {
        const Annotation *annotation = interner_key(&annotations->list, *id);
        const Dispute *dispute = dispute_of(annotations, annotation);
        annotations->work += dispute->count;
        for (uint32_t i = 0; i < dispute->count; i++) {
            annotations->outcomes[ONE].takes_part.items[i] =
                brings_token(sets, annotation->places[i], context, dispute->token);
            annotations->outcomes[OTHER].takes_part.items[i] =
                brings_token(sets, annotation->places[i], other, dispute->token);
        }
        if (!outcomes_agree(annotations, dispute)) {
            return false;
        }
    }
    return true;
}

/* Adds to the draft the places of `state` that may pass the token on to `phrase`. Returns whether
 * the phrase has it anyway. */
static bool trace_token(const Contexts *contexts, StateId state, PhraseId phrase, SymbolId token) {
    const Automaton *automaton = contexts->automaton;
    if (set_has(automaton->sets, contexts->given[phrase], token)) {
        return true;
    }
    const SetId *possible = automaton->follows.items + automaton->states.items[state].phrases.first;
    FOR_EACH_MEMBER (place, automaton->sets, contexts->inherited[phrase]) {
        if (set_has(automaton->sets, possible[place], token)) {
            set_draft_add(automaton->sets, place);
        }
    }
    return false;
}

static void push_word(Annotations *annotations, uint32_t word) {
    array_push(annotations->heap, &annotations->key, word);
}

static void start_key(Annotations *annotations, uint32_t first, uint32_t second) {
    annotations->key.count = 0;
    push_word(annotations, first);
    push_word(annotations, second);
}

static InternId intern_key(Annotations *annotations, Interner *interner) {
    return intern(annotations->heap, interner, annotations->key.items,
                  annotations->key.count * sizeof(uint32_t), NULL);
}

/* Ends the places of one reduction. Returns whether the context has a say in it. */
static bool push_places(Annotations *annotations, bool is_certain) {
    SetId places = set_draft_finish(annotations->contexts->automaton->sets);
    push_word(annotations, is_certain ? ALWAYS : places);
    return !is_certain && places != EMPTY_SET;
}

static InternId intern_dispute(Annotations *annotations, const Conflict *conflict) {
    uint32_t count = conflict->reductions.count;
    start_key(annotations, conflict->token, conflict->shifts);
    push_word(annotations, count);
    array_append(annotations->heap, &annotations->key, conflict->reductions.items, count);
    for (size_t i = 0; i < COUNT_OF(annotations->outcomes); i++) {
        array_fill_to(annotations->heap, &annotations->outcomes[i].takes_part, count);
        array_fill_to(annotations->heap, &annotations->outcomes[i].stays, (size_t)count + 1);
    }
    return intern_key(annotations, &annotations->disputes);
}

/* Whether a conflict's own annotation has just two cases, and they agree. */
static bool is_harmless(Annotations *annotations, const Annotation *annotation) {
    const Dispute *dispute = dispute_of(annotations, annotation);
    SetId deciding = ALWAYS;
    for (uint32_t i = 0; i < dispute->count; i++) {
        SetId places = annotation->places[i];
        if (places != ALWAYS && deciding != ALWAYS && places != deciding) {
            return false;
        }
        deciding = places == ALWAYS ? deciding : places;
        annotations->outcomes[ONE].takes_part.items[i] = places == ALWAYS;
        annotations->outcomes[OTHER].takes_part.items[i] = true;
    }
    return outcomes_agree(annotations, dispute);
}

static void annotate_conflict(Annotations *annotations, const Conflict *conflict) {
    const Contexts *contexts = annotations->contexts;
    start_key(annotations, conflict->state, intern_dispute(annotations, conflict));
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        PhraseId phrase =
            phrase_of_item(contexts->automaton, conflict->state, conflict->reductions.items[i]);
        push_places(annotations, trace_token(contexts, conflict->state, phrase, conflict->token));
    }
    if (!is_harmless(annotations, (const Annotation *)annotations->key.items)) {
        intern_key(annotations, &annotations->list);
    }
}

static bool is_certain(const Contexts *contexts, const Conflict *conflict, ItemId reduction) {
    PhraseId phrase = phrase_of_item(contexts->automaton, conflict->state, reduction);
    return set_has(contexts->automaton->sets, contexts->given[phrase], conflict->token);
}

/* Hundreds of keywords may stand in all the same lookahead sets. One of them then speaks for all.
 */
static void find_token_classes(Annotations *annotations) {
    const Contexts *contexts = annotations->contexts;
    const Automaton *automaton = contexts->automaton;
    Interner classes = {0};
    bool *is_done = NEW_ARRAY(annotations->heap, bool, interner_count(&automaton->sets->sets));
    uint32_t *of_token = NEW_ARRAY(annotations->heap, uint32_t, automaton->grammar->symbols.count);
    for (uint32_t i = 0; i < 2 * automaton->phrases.count; i++) {
        SetId set = i % 2 ? contexts->given[i / 2] : automaton->follows.items[i / 2];
        uint32_t key[] = {UINT32_MAX, set};
        uint32_t refined = 0;
        for (uint32_t token = is_done[set] ? NO_BIT : set_next(automaton->sets, set, 0);
             token != NO_BIT; token = set_next(automaton->sets, set, token + 1)) {
            if (key[0] != of_token[token]) {
                key[0] = of_token[token];
                refined = 1 + intern(annotations->heap, &classes, key, sizeof key, NULL);
            }
            of_token[token] = refined;
        }
        is_done[set] = true;
    }
    interner_release(annotations->heap, &classes);
    annotations->token_classes = of_token;
}

static bool has_like_conflict(Annotations *annotations, const Conflict *conflict) {
    const Symbol *token =
        &annotations->contexts->automaton->grammar->symbols.items[conflict->token];
    if (annotations->work < WORK_BEFORE_CLASSES) {
        return false;
    }
    if (!annotations->token_classes) {
        find_token_classes(annotations);
    }
    start_key(annotations, conflict->state, annotations->token_classes[conflict->token]);
    push_word(annotations, conflict->shifts);
    push_word(annotations, token->precedence);
    array_append(annotations->heap, &annotations->key, conflict->reductions.items,
                 conflict->reductions.count);
    uint32_t known = interner_count(&annotations->like_conflicts);
    return intern_key(annotations, &annotations->like_conflicts) < known;
}

static void consider_conflict(Annotations *annotations, const Conflict *conflict) {
    uint32_t count = conflict->reductions.count;
    Conflict *settled = &annotations->conflict;
    *settled = (Conflict){conflict->state, conflict->token, conflict->shifts, settled->reductions};
    settled->reductions.count = 0;
    array_append(annotations->heap, &settled->reductions, conflict->reductions.items, count);
    precedence_settle(annotations->contexts->automaton->table, annotations->settling, settled);
    bool is_settled = settled->shifts != conflict->shifts || settled->reductions.count < count;
    if (!is_settled && annotations->thoroughness == SETTLED_CONFLICTS) {
        return;
    }
    uint32_t certain_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        certain_count += is_certain(annotations->contexts, conflict, conflict->reductions.items[i]);
    }
    annotations->has_real_conflict |= !is_settled && (conflict->shifts || certain_count > 1);
    if (certain_count < count && !has_like_conflict(annotations, conflict)) {
        annotations->work += (uint64_t)WORK_TO_TRACE * count;
        annotate_conflict(annotations, conflict);
    }
}

/* Restates an annotation for a state with a transition to its own. */
static void annotate_before(Annotations *annotations, InternId id, StateId before) {
    const Automaton *automaton = annotations->contexts->automaton;
    const Annotation *annotation = interner_key(&annotations->list, id);
    const Dispute *dispute = dispute_of(annotations, annotation);
    PhraseId first = automaton->states.items[annotation->state].phrases.first;
    bool depends = false;
    start_key(annotations, before, annotation->dispute);
    for (uint32_t i = 0; i < dispute->count; i++) {
        bool certain = annotation->places[i] == ALWAYS;
        SetId places = certain ? EMPTY_SET : annotation->places[i];
        FOR_EACH_MEMBER (place, automaton->sets, places) {
            PhraseId phrase = phrase_before(automaton, before, first + place, &annotations->recent);
            certain = certain || trace_token(annotations->contexts, before, phrase, dispute->token);
        }
        depends |= push_places(annotations, certain);
    }
    if (depends) {
        intern_key(annotations, &annotations->list);
    }
}

/* The tokens that the context of `before` may or may not pass on to `state`. */
static SetId open_tokens(const Contexts *contexts, StateId before, StateId state,
                         RecentPhrases *recent) {
    const Automaton *automaton = contexts->automaton;
    Range kernel = automaton->states.items[state].kernel_phrases;
    for (PhraseId phrase = kernel.first; phrase < kernel.first + kernel.count; phrase++) {
        PhraseId source = phrase_before(automaton, before, phrase, recent);
        set_draft_unite(automaton->sets,
                        set_difference(automaton->sets, automaton->follows.items[source],
                                       contexts->given[source]));
    }
    return set_draft_finish(automaton->sets);
}

/* Work is counted as soon as it is foreseen, so that little is done before giving up. */
static void foresee_work(Annotations *annotations, InternId id, const Digraph *entrances,
                         const Entrance *list) {
    const Annotation *annotation = interner_key(&annotations->list, id);
    const Dispute *dispute = dispute_of(annotations, annotation);
    FOR_EACH_TARGET (entrance, entrances, annotation->state) {
        if (set_has(annotations->contexts->automaton->sets, list[*entrance].open, dispute->token)) {
            annotations->work += (uint64_t)WORK_TO_TRACE * dispute->count;
        }
    }
}

static void annotate_backwards(Annotations *annotations) {
    const Automaton *automaton = annotations->contexts->automaton;
    Digraph entrances = {.heap = annotations->heap, .node_count = automaton->states.count};
    Array(Entrance) list = {0};
    for (StateId state = 0; state < automaton->states.count; state++) {
        FOR_EACH_TRANSITION (transition, automaton, state) {
            SetId open =
                open_tokens(annotations->contexts, state, transition->target, &annotations->recent);
            if (open != EMPTY_SET) {
                digraph_add(&entrances, transition->target, list.count);
                array_push(annotations->heap, &list, (Entrance){state, open});
            }
        }
    }
    digraph_index(&entrances);
    for (InternId id = 0, foreseen = 0;
         id < interner_count(&annotations->list) && !annotations_are_too_costly(annotations);
         id++) {
        while (foreseen < interner_count(&annotations->list)) {
            foresee_work(annotations, foreseen++, &entrances, list.items);
        }
        const Annotation *annotation = interner_key(&annotations->list, id);
        StateId state = annotation->state;
        SymbolId token = dispute_of(annotations, annotation)->token;
        digraph_add(&annotations->of_state, state, id);
        state_limit_note_work(automaton->heap, &automaton->limit, (size_t)id + 1,
                              automaton->states.count);
        FOR_EACH_TARGET (entrance, &entrances, state) {
            if (set_has(automaton->sets, list.items[*entrance].open, token)) {
                annotate_before(annotations, id, list.items[*entrance].before);
            }
        }
    }
    digraph_index(&annotations->of_state);
    digraph_release(&entrances);
    array_release(annotations->heap, &list);
}

static void find_watched(Annotations *annotations) {
    const Automaton *automaton = annotations->contexts->automaton;
    Digraph asked = {.heap = annotations->heap, .node_count = automaton->phrases.count};
    for (InternId id = 0; id < interner_count(&annotations->list); id++) {
        const Annotation *annotation = interner_key(&annotations->list, id);
        const Dispute *dispute = dispute_of(annotations, annotation);
        PhraseId first = automaton->states.items[annotation->state].phrases.first;
        for (uint32_t i = 0; i < dispute->count; i++) {
            SetId places = annotation->places[i] == ALWAYS ? EMPTY_SET : annotation->places[i];
            FOR_EACH_MEMBER (place, automaton->sets, places) {
                digraph_add(&asked, first + place, dispute->token);
            }
        }
    }
    digraph_index(&asked);
    annotations->watched = NEW_ARRAY(annotations->heap, SetId, asked.node_count);
    for (PhraseId phrase = 0; phrase < asked.node_count; phrase++) {
        FOR_EACH_TARGET (token, &asked, phrase) {
            set_draft_add(automaton->sets, *token);
        }
        annotations->watched[phrase] = set_draft_finish(automaton->sets);
    }
    digraph_release(&asked);
}

Annotations *annotations_new(Heap *heap, const Contexts *contexts, Settling settling,
                             Thoroughness thoroughness) {
    Annotations *annotations = NEW(heap, Annotations);
    *annotations =
        (Annotations){.heap = heap,
                      .contexts = contexts,
                      .settling = settling,
                      .thoroughness = thoroughness,
                      .of_state = {.heap = heap, .node_count = contexts->automaton->states.count}};
    ConflictWalk walk = {.heap = heap, .automaton = contexts->automaton};
    while (!annotations_are_too_costly(annotations) && conflicts_next(&walk)) {
        consider_conflict(annotations, &walk.conflict);
    }
    if (interner_count(&annotations->list) > 0 && !annotations_are_too_costly(annotations)) {
        annotate_backwards(annotations);
    }
    if (interner_count(&annotations->list) > 0 && !annotations_are_too_costly(annotations)) {
        find_watched(annotations);
    }
    return annotations;
}
