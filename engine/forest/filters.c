#include "engine/forest/filters.h"

#include "engine/base/assertion.h"
#include "engine/forest/walk.h"

bool filters_are_declared(const glr_tables *tables) {
    for (RuleId id = 0; id < tables->rules.count; id++) {
        const RuleEntry *rule = &tables->rules.items[id];
        if (rule_has_preference(rule) || tables_symbol_is(tables, rule->left, SYMBOL_CYCLIC)) {
            return true;
        }
    }
    return false;
}

typedef Array(NodeRef) RefList;

/* One round of choosing. Alternatives are first marked as losers, and then dropped: at once, or
 * in a cycle once it is known which of them lead to a finite tree. */
typedef struct Round {
    Heap *heap;
    Filters *filters;
    const Tapes *tapes;
    uint32_t first;
    Array(BitWord)
        losers;      /* by the node's place in the draft after `first`, plus the alternative */
    RefList waiting; /* nodes that may be in a cycle */
} Round;

static void mark_loser(Round *round, NodeRef ref, uint32_t alternative) {
    uint32_t bit = (ref & ~DRAFT_BIT) - round->first + alternative;
    while (round->losers.count <= bit / WORD_BITS) {
        array_push(round->heap, &round->losers, 0);
    }
    bitset_add(round->losers.items, bit);
}

static bool has_lost(const Round *round, NodeRef ref, uint32_t alternative) {
    uint32_t bit = (ref & ~DRAFT_BIT) - round->first + alternative;
    return bit / WORD_BITS < round->losers.count && bitset_has(round->losers.items, bit);
}

/* A node is marked as visited while it is not yet known to have a finite tree. */
static bool is_known_finite(const Tapes *tapes, NodeRef ref, uint32_t alternative) {
    uint32_t count;
    const NodeRef *slots = node_slots(tapes->tables, tapes_node(tapes, ref), alternative, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (may_share_cycle(tapes, ref, slots[i]) &&
            (tapes_node(tapes, slots[i])->header & NODE_VISITED)) {
            return false;
        }
    }
    return true;
}

/* Keeps alternative `first`, in front, and those that have not lost. */
static void keep(Round *round, NodeRef ref, uint32_t first) {
    Node *node = tapes_node(round->tapes, ref);
    Alternative *alternatives = node_alternatives(node);
    Alternative carried = alternatives[first];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < node->body[0]; i++) {
        if (i != first && !has_lost(round, ref, i)) {
            Alternative next = alternatives[i];
            alternatives[kept++] = carried;
            carried = next;
        }
    }
    alternatives[kept++] = carried;
    round->filters->dropped += node->body[0] - kept;
    node->body[0] = kept;
}

/* Returns false if the node must wait for others in its cycle. */
static bool try_to_filter(Round *round, NodeRef ref, bool is_waiting, bool lenient) {
    Node *node = tapes_node(round->tapes, ref);
    for (uint32_t i = 0; i < node_alternative_count(node); i++) {
        if ((lenient || !has_lost(round, ref, i)) &&
            (!is_waiting || is_known_finite(round->tapes, ref, i))) {
            if (node_is_packed(node)) {
                keep(round, ref, i);
            }
            return true;
        }
    }
    return false;
}

static void filter_or_wait(Round *round, NodeRef ref) {
    Node *node = tapes_node(round->tapes, ref);
    if (node_is_cyclic(round->tapes->tables, node)) {
        array_push(round->heap, &round->waiting, ref);
    } else if (node_alternative_count(node) > 1) {
        try_to_filter(round, ref, false, false);
    }
}

/* Filtering must leave every node a finite tree. With
 *
 *     %prefer loop
 *     s : s -> loop | "x" ;
 *
 * the best alternative of `s` has only `s` itself for a child. So a node in a cycle waits until it
 * has a winner whose children are known to be finite, as in finding productive symbols. When a
 * pass finds none, the next lets one node keep a loser as well, here "x". */
static void finish_round(Round *round) {
    RefList *waiting = &round->waiting;
    for (uint32_t i = 0; i < waiting->count; i++) {
        tapes_node(round->tapes, waiting->items[i])->header |= NODE_VISITED;
    }
    bool lenient = false;
    while (waiting->count > 0) {
        uint32_t still = 0;
        const Node *relieved = NULL; /* only one node to a span may be lenient in a pass */
        for (uint32_t i = 0; i < waiting->count; i++) {
            Node *node = tapes_node(round->tapes, waiting->items[i]);
            bool has_help = relieved && node_end(relieved) == node_end(node);
            if (try_to_filter(round, waiting->items[i], true, lenient && !has_help)) {
                node->header &= ~(uint32_t)NODE_VISITED;
                relieved = node;
            } else {
                waiting->items[still++] = waiting->items[i];
            }
        }
        ASSERT(!lenient || still < waiting->count);
        lenient = still == waiting->count;
        waiting->count = still;
    }
    array_release(round->heap, waiting);
    array_release(round->heap, &round->losers);
}

/* ---- The grammar's declarations ---- */

static int preference_of(const RuleEntry *rule) {
    return ((rule->flags & RULE_PREFERRED) != 0) - ((rule->flags & RULE_AVOIDED) != 0);
}

/* As in Bison, a rule with no %dprec neither beats nor loses to one that has it. */
static void mark_declared_losers(Round *round, NodeRef ref) {
    const glr_tables *tables = round->tapes->tables;
    Node *node = tapes_node(round->tapes, ref);
    int best_preference = -1;
    uint32_t best_dprec = 0;
    for (uint32_t i = 0; i < node_alternative_count(node); i++) {
        const RuleEntry *rule = tables_rule_of(tables, node_reduction(node, i));
        int preference = preference_of(rule);
        if (preference > best_preference ||
            (preference == best_preference && rule->dprec > best_dprec)) {
            best_preference = preference;
            best_dprec = rule->dprec;
        }
    }
    for (uint32_t i = 0; i < node_alternative_count(node); i++) {
        const RuleEntry *rule = tables_rule_of(tables, node_reduction(node, i));
        if (preference_of(rule) != best_preference ||
            (rule->dprec != 0 && rule->dprec != best_dprec)) {
            mark_loser(round, ref, i);
        }
    }
}

static void apply_declared(Round *round, NodeRef ref) {
    if (node_shape(tapes_node(round->tapes, ref)) == SHAPE_PACKED) {
        mark_declared_losers(round, ref);
    }
    filter_or_wait(round, ref);
}

void filters_apply_declared(Filters *filters, Heap *heap, const Tapes *tapes, uint32_t first) {
    Round round = {.heap = heap, .filters = filters, .tapes = tapes, .first = first};
    const Tape *draft = &tapes->draft;
    for (uint32_t at = first + draft->type_words + 1;
         filters->are_declared && at < draft->words.count;) {
        NodeRef ref = DRAFT_BIT | at;
        Node *node = tapes_node(tapes, ref);
        at += draft->type_words + NODE_WORDS + node_body_words(tapes->tables, node);
        apply_declared(&round, ref);
    }
    finish_round(&round);
}

/* ---- Costs ---- */

#define NO_TREE_YET UINT64_MAX

typedef struct Pricing {
    Heap *heap;
    const Tapes *tapes;
    uint64_t
        *least; /* by a node's place in the draft; one more than its cost, or 0 until it is met */
    RefList nodes; /* children first */
} Pricing;

static uint64_t *least_of(const Pricing *pricing, NodeRef ref) {
    return &pricing->least[(ref & ~DRAFT_BIT) / NODE_WORDS];
}

static bool meet(void *context, NodeRef ref) {
    bool is_new = ref_is_draft(ref) && *least_of((Pricing *)context, ref) == 0;
    if (is_new) {
        *least_of((Pricing *)context, ref) = NO_TREE_YET;
    }
    return is_new;
}

static void list(void *context, NodeRef ref) {
    Pricing *pricing = (Pricing *)context;
    array_push(pricing->heap, &pricing->nodes, ref);
}

/* As in `least`. A node of the final tape is in every tree, so what it costs changes nothing. */
static uint64_t price(const Pricing *pricing, NodeRef ref, uint32_t alternative) {
    uint32_t count = 0;
    const NodeRef *slots =
        node_slots(pricing->tapes->tables, tapes_node(pricing->tapes, ref), alternative, &count);
    uint64_t sum = 1 + (uint64_t)tapes_result(pricing->tapes, ref).cost;
    for (uint32_t i = 0; i < count && sum != NO_TREE_YET; i++) {
        uint64_t child = ref_is_draft(slots[i]) ? *least_of(pricing, slots[i]) : 1;
        sum = child == NO_TREE_YET ? child : sum + child - 1;
    }
    return sum;
}

/* One pass is enough, but for cycles. */
static bool lower_prices(const Pricing *pricing) {
    bool has_changed = false;
    for (uint32_t i = 0; i < pricing->nodes.count; i++) {
        NodeRef ref = pricing->nodes.items[i];
        uint32_t count = node_alternative_count(tapes_node(pricing->tapes, ref));
        for (uint32_t j = 0; j < count || j == 0; j++) {
            uint64_t sum = count > 0 ? price(pricing, ref, j) : 1;
            has_changed |= sum < *least_of(pricing, ref);
            *least_of(pricing, ref) = sum < *least_of(pricing, ref) ? sum : *least_of(pricing, ref);
        }
    }
    return has_changed;
}

void filters_apply_costs(Filters *filters, Heap *heap, const Tapes *tapes, const NodeRef *roots,
                         uint32_t count) {
    Round round = {.heap = heap_child(heap), .filters = filters, .tapes = tapes};
    Pricing pricing = {round.heap,
                       tapes,
                       NEW_ARRAY(round.heap, uint64_t, tapes->draft.words.count / NODE_WORDS + 1),
                       {0}};
    WalkPath path = {0};
    for (uint32_t i = 0; i < count; i++) {
        forest_walk(round.heap, tapes, &path, roots[i], meet, list, &pricing);
    }
    while (lower_prices(&pricing)) {
    }
    for (uint32_t i = 0; i < pricing.nodes.count; i++) {
        NodeRef ref = pricing.nodes.items[i];
        for (uint32_t j = 0; j < node_alternative_count(tapes_node(tapes, ref)); j++) {
            if (price(&pricing, ref, j) > *least_of(&pricing, ref)) {
                mark_loser(&round, ref, j);
            }
        }
        filter_or_wait(&round, ref);
    }
    finish_round(&round);
    for (uint32_t i = 0; filters->are_declared && i < pricing.nodes.count; i++) {
        apply_declared(&round, pricing.nodes.items[i]);
    }
    finish_round(&round);
    heap_free(round.heap);
}

/* ---- The caller's filter ---- */

typedef struct Consultation {
    Round *round;
    glr_forest view;
    RefList visited;
    Array(bool) keep;
} Consultation;

static void consult(Consultation *consultation, NodeRef ref) {
    Round *round = consultation->round;
    Node *node = tapes_node(round->tapes, ref);
    uint32_t count = node_alternative_count(node);
    array_fill_to(round->heap, &consultation->keep, count);
    bool *wanted = consultation->keep.items;
    for (uint32_t i = 0; i < count; i++) {
        wanted[i] = true;
    }
    glr_node id = forest_node_at(&consultation->view, ref);
    heap_check(round->heap, round->filters->callback(round->filters->context, &consultation->view,
                                                     id, count, wanted));
    bool wants_any = false;
    for (uint32_t i = 0; i < count; i++) {
        wants_any |= wanted[i];
    }
    for (uint32_t i = 0; wants_any && i < count; i++) {
        if (!wanted[i]) {
            mark_loser(round, ref, i);
        }
    }
}

/* The sweep would work this out, but the filter may ask before then. */
static void flag_ambiguity(const Tapes *tapes, NodeRef ref) {
    Node *node = tapes_node(tapes, ref);
    uint32_t flag = node_alternative_count(node) > 1 ? NODE_AMBIGUOUS : 0;
    SlotCursor cursor = {.node = ref};
    for (NodeRef child = 0; !flag && (child = slot_cursor_next(tapes, &cursor)) != NO_NODE;) {
        flag = tapes_node(tapes, child)->header & NODE_AMBIGUOUS;
    }
    node->header = (node->header & ~(uint32_t)NODE_AMBIGUOUS) | flag;
}

/* A node counts as ambiguous while it is on the path, which is right for all who see it there. */
static bool enter(void *context, NodeRef ref) {
    Consultation *consultation = (Consultation *)context;
    Node *node = tapes_node(consultation->round->tapes, ref);
    if (!ref_is_draft(ref) || (node->header & NODE_VISITED)) {
        return false;
    }
    node->header |= NODE_VISITED | NODE_AMBIGUOUS;
    array_push(consultation->round->heap, &consultation->visited, ref);
    return true;
}

static void leave(void *context, NodeRef ref) {
    Round *round = ((Consultation *)context)->round;
    if (node_alternative_count(tapes_node(round->tapes, ref)) > 1) {
        consult((Consultation *)context, ref);
    }
    filter_or_wait(round, ref);
    flag_ambiguity(round->tapes, ref);
}

void filters_apply_callback(Filters *filters, Heap *heap, const Tapes *tapes,
                            const glr_source *source, const NodeRef *roots, uint32_t count) {
    if (!filters->callback) {
        return;
    }
    Round round = {.heap = heap_child(heap), .filters = filters, .tapes = tapes};
    Consultation consultation = {.round = &round, .view = {round.heap, *tapes, *source, 0}};
    WalkPath path = {0};
    for (uint32_t i = 0; i < count; i++) {
        forest_walk(round.heap, tapes, &path, roots[i], enter, leave, &consultation);
    }
    for (uint32_t i = 0; i < consultation.visited.count; i++) {
        tapes_node(tapes, consultation.visited.items[i])->header &= ~(uint32_t)NODE_VISITED;
    }
    finish_round(&round);
    heap_free(round.heap);
}
