#include "engine/forest/ranks.h"

bool ranks_matter(const glr_tables *tables) {
    for (RuleId id = 0; id < tables->rules.count; id++) {
        const RuleEntry *rule = &tables->rules.items[id];
        if (rule->dprec != 0 || (rule->flags & (RULE_PREFERRED | RULE_AVOIDED)) ||
            tables_symbol_is(tables, rule->left, SYMBOL_CYCLIC)) {
            return true;
        }
    }
    return false;
}

static bool is_cyclic(const glr_tables *tables, Node *node) {
    return node_alternative_count(node) > 0 &&
           tables_symbol_is(tables, node_symbol(tables, node), SYMBOL_CYCLIC);
}

bool may_share_cycle(const Tapes *tapes, NodeRef parent, NodeRef child) {
    if (child == NO_NODE || ((parent ^ child) & DRAFT_BIT)) {
        return false;
    }
    const Node *above = tapes_node(tapes, parent);
    Node *below = tapes_node(tapes, child);
    return above->start == below->start && above->end == below->end &&
           is_cyclic(tapes->tables, below);
}

/* What an alternative must reach to stay. */
typedef struct Bar {
    int preference;
    uint32_t dprec;
} Bar;

static int preference_of(const RuleEntry *rule) {
    return ((rule->flags & RULE_PREFERRED) != 0) - ((rule->flags & RULE_AVOIDED) != 0);
}

static Bar bar_of(const glr_tables *tables, Node *node) {
    Bar bar = {-1, 0};
    for (uint32_t i = 0; i < node_alternative_count(node); i++) {
        const RuleEntry *rule = tables_rule_of(tables, node_reduction(node, i));
        int preference = preference_of(rule);
        if (preference > bar.preference ||
            (preference == bar.preference && rule->dprec > bar.dprec)) {
            bar = (Bar){preference, rule->dprec};
        }
    }
    return bar;
}

/* As in Bison, a rule with no %dprec neither beats nor loses to one that has it. */
static bool clears(const glr_tables *tables, Bar bar, ReductionId reduction) {
    const RuleEntry *rule = tables_rule_of(tables, reduction);
    return preference_of(rule) == bar.preference && (rule->dprec == 0 || rule->dprec == bar.dprec);
}

/* A node is marked as visited while it is not yet known to have a finite tree. */
static bool is_grounded(const Tapes *tapes, NodeRef ref, uint32_t alternative) {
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

/* Keeps alternative `first`, in front, and those that clear the bar. */
static void keep(const glr_tables *tables, Node *node, Bar bar, uint32_t first) {
    Alternative *alternatives = node_alternatives(node);
    Alternative chosen = alternatives[first];
    for (uint32_t i = first; i > 0; i--) {
        alternatives[i] = alternatives[i - 1];
    }
    alternatives[0] = chosen;
    uint32_t kept = 1;
    for (uint32_t i = 1; i < node->body[0]; i++) {
        if (clears(tables, bar, alternatives[i].reduction)) {
            alternatives[kept++] = alternatives[i];
        }
    }
    node->body[0] = kept;
}

/* Returns false if the node must wait for others in its cycle. */
static bool try_to_rank(const Tapes *tapes, NodeRef ref, bool lenient) {
    Node *node = tapes_node(tapes, ref);
    Bar bar = bar_of(tapes->tables, node);
    bool is_waiting = node->header & NODE_VISITED;
    for (uint32_t i = 0; i < node_alternative_count(node); i++) {
        if ((lenient || clears(tapes->tables, bar, node_reduction(node, i))) &&
            (!is_waiting || is_grounded(tapes, ref, i))) {
            if (node_is_packed(node)) {
                keep(tapes->tables, node, bar, i);
            }
            node->header &= ~(uint32_t)NODE_VISITED;
            return true;
        }
    }
    return false;
}

typedef Array(NodeRef) RefList;

/* When no node can be grounded through its best alternatives, one keeps an outranked one too. */
static void rank_cycles(const Tapes *tapes, RefList *waiting) {
    bool lenient = false;
    while (waiting->count > 0) {
        uint32_t still = 0;
        const Node *relieved = NULL; /* only one node to a span may be lenient in a round */
        for (uint32_t i = 0; i < waiting->count; i++) {
            const Node *node = tapes_node(tapes, waiting->items[i]);
            bool has_help = relieved && relieved->end == node->end;
            if (try_to_rank(tapes, waiting->items[i], lenient && !has_help)) {
                relieved = node;
            } else {
                waiting->items[still++] = waiting->items[i];
            }
        }
        lenient = still == waiting->count;
        waiting->count = still;
    }
}

void ranks_apply(Heap *heap, Tapes *tapes) {
    const Tape *draft = &tapes->draft;
    RefList waiting = {0};
    for (uint32_t at = draft->type_words; at < draft->words.count;) {
        NodeRef ref = DRAFT_BIT | at;
        Node *node = tapes_node(tapes, ref);
        at += draft->type_words + NODE_WORDS + node_body_words(tapes->tables, node);
        if (is_cyclic(tapes->tables, node)) {
            node->header |= NODE_VISITED;
            array_push(heap, &waiting, ref);
        } else if (node_shape(node) == SHAPE_PACKED) {
            try_to_rank(tapes, ref, false);
        }
    }
    rank_cycles(tapes, &waiting);
    array_release(heap, &waiting);
}
