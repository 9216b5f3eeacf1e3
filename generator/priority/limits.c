/* The tokens that may follow a rule's node in a tree that the priorities allow.
 *
 * This is the FOLLOW set of the rule, found by climbing from its node to all possible parents for
 * as long as it ends them. The climb knows how the node is still attached, and so does not enter a
 * parent that would object to it. */
#include "generator/automata/first.h"
#include "generator/priority/priorities.h"

/* How the rule's node lies in the ancestor that the climb has reached. Each implies the next. */
typedef enum Attachment {
    IS_THE_NODE,
    ON_RIGHT_EDGE,
    ON_SPINE,
    DETACHED,
    ATTACHMENT_COUNT
} Attachment;

typedef struct Ancestor {
    SymbolId symbol;
    Attachment attachment;
} Ancestor;

typedef struct Climb {
    Heap *heap;
    Priorities *priorities;
    const ItemTable *table;
    SetPool *sets;
    FirstSets first;
    Digraph uses; /* from each symbol to the items that have it next */
    RuleId rule;
    Array(Ancestor) ancestors;
    RuleId *last_visit;    /* by symbol and attachment */
    Array(SetId) refusals; /* the tokens that follow where a parent objects */
} Climb;

static void reach(Climb *climb, SymbolId symbol, Attachment attachment) {
    RuleId *visit = &climb->last_visit[(size_t)symbol * ATTACHMENT_COUNT + attachment];
    if (*visit != climb->rule) {
        *visit = climb->rule;
        array_push(climb->heap, &climb->ancestors, (Ancestor){symbol, attachment});
    }
}

static bool objects(const Climb *climb, const Item *parent, Attachment attachment) {
    const Priorities *priorities = climb->priorities;
    const PriorityRelation *relation = &priorities->relation;
    const RulePriority *outer = &priorities->tables.rules.items[parent->rule];
    uint32_t position = priorities_position_of(priorities, climb->table, parent);
    if (position == NO_POSITION || attachment == DETACHED) {
        return false;
    }
    if (attachment == IS_THE_NODE &&
        !priorities_allow_child(priorities, parent->rule, position, climb->rule)) {
        return true;
    }
    if (attachment == ON_RIGHT_EDGE && position == 0 && (outer->roles & ROLE_LEFT_OPEN) &&
        parent->next == outer->left &&
        !priority_allows_on_right_edge(relation, parent->rule, climb->rule)) {
        return true;
    }
    return (outer->roles & ROLE_BANS) &&
           relation->bans(relation->context, parent->rule, (Ban){position, climb->rule, BAN_SPINE});
}

static bool predicts_rule(const Climb *climb, const Item *parent) {
    const ItemList *predictions = item_predictions(climb->table, parent);
    if (parent->narrowing <= NARROWED_BY_CONTEXT) {
        return true;
    }
    for (uint32_t i = 0; i < predictions->count; i++) {
        if (climb->table->items.items[predictions->items[i]].rule == climb->rule) {
            return true;
        }
    }
    return false;
}

/* Unless narrowing keeps the node out of this parent, only the lookahead can. */
static void note_refusal(Climb *climb, const Item *parent, Attachment attachment) {
    if (attachment == IS_THE_NODE && !predicts_rule(climb, parent)) {
        return;
    }
    FOR_EACH_IN (const ItemId, successor, climb->table->successors, parent->successors) {
        if (climb->first.is_nullable_item[*successor]) {
            climb->priorities->unenforced[climb->rule] = LIMITED_ROLES | NARROWED_ROLES;
        }
        array_push(climb->heap, &climb->refusals, climb->first.of_item[*successor]);
    }
}

static Attachment attachment_in(const Climb *climb, const Item *parent, const Item *successor,
                                Attachment attachment) {
    const RulePriority *outer = &climb->priorities->tables.rules.items[parent->rule];
    if (!item_is_complete(successor) || attachment == DETACHED) {
        return DETACHED;
    }
    bool is_open = (outer->roles & ROLE_RIGHT_OPEN) && parent->next == outer->left &&
                   priorities_rule_is(climb->priorities, climb->rule, ROLE_RIGHT_OPEN);
    return is_open && attachment <= ON_RIGHT_EDGE ? ON_RIGHT_EDGE : ON_SPINE;
}

static void enter_parent(Climb *climb, ItemId id, Attachment attachment) {
    const Item *parent = &climb->table->items.items[id];
    if (objects(climb, parent, attachment)) {
        note_refusal(climb, parent, attachment);
        return;
    }
    FOR_EACH_IN (const ItemId, successor, climb->table->successors, parent->successors) {
        set_draft_unite(climb->sets, climb->first.of_item[*successor]);
        if (climb->first.is_nullable_item[*successor]) {
            reach(climb, item_left(climb->table, id),
                  attachment_in(climb, parent, &climb->table->items.items[*successor], attachment));
        }
    }
}

static SetId allowed_after(Climb *climb, RuleId rule) {
    climb->rule = rule;
    reach(climb, climb->priorities->tables.rules.items[rule].left, IS_THE_NODE);
    while (climb->ancestors.count > 0) {
        Ancestor ancestor = array_pop(&climb->ancestors);
        if (ancestor.symbol == ACCEPT_SYMBOL) {
            set_draft_add(climb->sets, END_SYMBOL);
        }
        FOR_EACH_TARGET (item, &climb->uses, ancestor.symbol) {
            enter_parent(climb, *item, ancestor.attachment);
        }
    }
    SetId allowed = set_draft_finish(climb->sets);
    while (climb->refusals.count > 0) {
        set_draft_unite(climb->sets, array_pop(&climb->refusals));
    }
    SetId refused = set_draft_finish(climb->sets);
    if (set_intersection(climb->sets, allowed, refused) != EMPTY_SET) {
        climb->priorities->unenforced[rule] |= LIMITED_ROLES;
    }
    return allowed;
}

static Climb start_climbing(Heap *heap, Priorities *priorities, const Automaton *automaton) {
    const ItemTable *table = automaton->table;
    Climb climb = {.heap = heap,
                   .priorities = priorities,
                   .table = table,
                   .sets = automaton->sets,
                   .first = first_sets(heap, table, automaton->sets),
                   .uses = {.heap = heap, .node_count = table->starts.count},
                   .last_visit =
                       NEW_ARRAY(heap, RuleId, (size_t)table->starts.count * ATTACHMENT_COUNT)};
    for (ItemId item = 0; item < table->items.count; item++) {
        if (!item_is_complete(&table->items.items[item])) {
            digraph_add(&climb.uses, table->items.items[item].next, item);
        }
    }
    digraph_index(&climb.uses);
    return climb;
}

static SetId all_symbols(const Automaton *automaton) {
    for (SymbolId symbol = 0; symbol < automaton->grammar->symbols.count; symbol++) {
        set_draft_add(automaton->sets, symbol);
    }
    return set_draft_finish(automaton->sets);
}

void priorities_limit_lookaheads(Priorities *priorities, Automaton *automaton) {
    const uint32_t banned = ROLE_BANNED_AS_CHILD | ROLE_BANNED_ON_SPINE;
    Climb climb = start_climbing(heap_child(priorities->heap), priorities, automaton);
    SetId *allowed = NEW_ARRAY(automaton->heap, SetId, priorities->tables.rules.count);
    SetId anything = all_symbols(automaton);
    for (RuleId rule = 0; rule < priorities->tables.rules.count; rule++) {
        RuleId peer = priorities->tables.rules.items[rule].peer;
        if (!priorities_rule_is(priorities, rule, LIMITED_ROLES)) {
            allowed[rule] = anything;
        } else if (peer < rule && !priorities_rule_is(priorities, rule, banned) &&
                   !priorities_rule_is(priorities, peer, banned)) {
            allowed[rule] = allowed[peer];
            priorities->unenforced[rule] = priorities->unenforced[peer];
        } else {
            allowed[rule] = allowed_after(&climb, rule);
        }
    }
    automaton->allowed_lookaheads = allowed;
    heap_free(climb.heap);
}
