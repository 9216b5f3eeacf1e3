/* %ordered. A tree is the list of its choices in source order, and the least list wins. A node's
 * own rule comes before its children's. A loop is stored as a left spine, but it chooses from the
 * bottom up: its first round, then each further one, and last to stop. */
#include "engine/choice/comparison.h"

#include "engine/base/interner.h"

/* The place of a choice among its rivals; the lower wins. */
typedef uint64_t Turn;

#define LAST_TURN UINT32_MAX

enum {
    STEPS_WORTH_KEEPING = 16
};

typedef enum TaskKind {
    TASK_COMPARE,
    TASK_COMPARE_ROUNDS, /* less their first children */
    TASK_ENCLOSE,        /* marks that the tasks above it are for this pair */
    TASK_DECIDE          /* all else being equal; for loops, `first` is the round that one lacks */
} TaskKind;

typedef struct Task {
    TaskKind kind;
    Outcomes outcome;
    Derivation first;
    Derivation second;
} Task;

/* Two long lists that share a start would otherwise be walked again for each new item. */
typedef struct Memo {
    Interner pairs;
    Array(Outcomes) outcomes;
} Memo;

typedef Array(Derivation) DerivationList;

struct Ordered {
    Array(Task) tasks;
    NodeList children[2];
    DerivationList rounds[2];
    Memo memos[2];    /* of pairs on the final tape, and of the others */
    NodeList pending; /* of the long side, in comparing stacks */
    /* After a comparison: whether one side is a loop that the other only continues, and how. */
    bool is_prefix;
    Derivation further_round;
};

Ordered *ordered_new(Chooser *chooser) {
    return NEW(chooser->heap, Ordered);
}

void ordered_forget(Ordered *ordered, bool is_draft) {
    interner_clear(&ordered->memos[is_draft].pairs);
    ordered->memos[is_draft].outcomes.count = 0;
}

/* ---- Choices ---- */

static bool is_leaf(const Chooser *chooser, glr_node node) {
    return glr_node_alternative_count(&chooser->view, node) == 0;
}

static ReductionId reduction_of(const Chooser *chooser, Derivation derivation) {
    return forest_reduction(&chooser->view, derivation.node, derivation.alternative);
}

static bool is_tail(const Chooser *chooser, glr_node node) {
    return node_shape(forest_stored(&chooser->view, node)) == SHAPE_TAIL;
}

static bool is_round(const Chooser *chooser, Derivation derivation) {
    if (!(chooser->traits[node_id_symbol(derivation.node)] & TRAIT_ITERATES) ||
        is_leaf(chooser, derivation.node) || is_tail(chooser, derivation.node)) {
        return false;
    }
    ReductionId reduction = reduction_of(chooser, derivation);
    return rule_iterates(chooser->tables, chooser->tables->reductions.items[reduction].rule) &&
           chooser->tables->reductions.items[reduction].length > 0;
}

static Turn turn_to_stop(const glr_tables *tables, SymbolId symbol) {
    return tables_symbol_is(tables, symbol, SYMBOL_LAZY) ? 0 : LAST_TURN;
}

static Turn turn_of_rule(const glr_tables *tables, RuleId id) {
    const RuleEntry *rule = &tables->rules.items[id];
    /* In a left-recursive rule, ANTLR tries all the infix alternatives before the postfix ones. */
    if ((rule->flags & RULE_ITERATES) &&
        tables->right_sides.items[rule->right.first + rule->right.count - 1] != rule->left) {
        return (Turn)tables->rules.count + id + 1;
    }
    return rule->right.count == 0 && tables_symbol_is(tables, rule->left, SYMBOL_HELPER)
               ? turn_to_stop(tables, rule->left)
               : (Turn)id + 1;
}

/* A token meets another symbol only where a rule was bypassed. */
static Turn turn_of(const Chooser *chooser, Derivation derivation) {
    const glr_tables *tables = chooser->tables;
    return is_leaf(chooser, derivation.node)
               ? (Turn)LAST_TURN + 1 + node_id_symbol(derivation.node)
               : turn_of_rule(tables,
                              tables->reductions.items[reduction_of(chooser, derivation)].rule);
}

static Outcomes compare_turns(Turn first, Turn second) {
    return first == second ? (Outcomes)TIE : win_of(second < first);
}

static void list_children(Chooser *chooser, Derivation derivation, NodeList *children) {
    children->count = 0;
    add_compared_children(chooser, derivation, children);
    while (children->count > 0 && is_tail(chooser, array_last(children))) {
        add_compared_children(chooser, (Derivation){array_pop(children), 0}, children);
    }
}

static Derivation earlier_rounds(Chooser *chooser, Derivation round) {
    NodeList *children = &chooser->ordered->children[0];
    children->count = 0;
    add_compared_children(chooser, round, children);
    return (Derivation){children->items[0], 0};
}

/* ---- Two derivations ---- */

static void add_task(Chooser *chooser, TaskKind kind, Outcomes outcome, Derivation first,
                     Derivation second) {
    Task task = {kind, outcome, first, second};
    array_push(chooser->heap, &chooser->ordered->tasks, task);
}

/* NULL for a pair that has alternatives to lose, which would renumber the others. */
static Memo *memo_for(const Chooser *chooser, const glr_node pair[2]) {
    bool is_draft = ref_is_draft(node_id_ref(pair[0])) || ref_is_draft(node_id_ref(pair[1]));
    return glr_node_alternative_count(&chooser->view, pair[0]) == 1 &&
                   glr_node_alternative_count(&chooser->view, pair[1]) == 1
               ? &chooser->ordered->memos[is_draft]
               : NULL;
}

static Outcomes recall(const Chooser *chooser, Derivation first, Derivation second) {
    const glr_node pair[] = {first.node, second.node};
    const Memo *memo = memo_for(chooser, pair);
    InternId id = memo && memo->outcomes.count ? interner_find(&memo->pairs, pair, sizeof pair)
                                               : NOT_INTERNED;
    return id == NOT_INTERNED ? (Outcomes)TIE : memo->outcomes.items[id];
}

static void remember(Chooser *chooser, Outcomes outcome) {
    for (uint32_t i = 0; i < chooser->ordered->tasks.count; i++) {
        const Task *task = &chooser->ordered->tasks.items[i];
        const glr_node pair[] = {task->first.node, task->second.node};
        Memo *memo = task->kind == TASK_ENCLOSE ? memo_for(chooser, pair) : NULL;
        if (memo) {
            InternId id = intern(chooser->heap, &memo->pairs, pair, sizeof pair, NULL);
            array_fill_to(chooser->heap, &memo->outcomes, id + 1);
            memo->outcomes.items[id] = outcome;
        }
    }
}

static bool are_same(Derivation first, Derivation second) {
    return first.node == second.node && first.alternative == second.alternative;
}

/* Compares the rules, and leaves tasks for the children from `skipped` on. */
static Outcomes open_nodes(Chooser *chooser, Derivation first, Derivation second,
                           uint32_t skipped) {
    Outcomes outcome = compare_turns(turn_of(chooser, first), turn_of(chooser, second));
    if (outcome != TIE || is_leaf(chooser, first.node)) {
        return outcome;
    }
    NodeList *children = chooser->ordered->children;
    list_children(chooser, first, &children[0]);
    list_children(chooser, second, &children[1]);
    outcome = compare_turns(reduction_of(chooser, first), reduction_of(chooser, second));
    if (outcome != TIE) {
        add_task(chooser, TASK_DECIDE, outcome, first, second);
    }
    uint32_t count = children[0].count < children[1].count ? children[0].count : children[1].count;
    while (count-- > skipped) {
        add_task(chooser, TASK_COMPARE, 0, (Derivation){children[0].items[count], 0},
                 (Derivation){children[1].items[count], 0});
    }
    return TIE;
}

/* Only a guess at which cannot be a part of the other, so that two spines are seen to meet. */
static bool is_later(const Chooser *chooser, glr_node node, glr_node other) {
    Offset end = node_end(forest_stored(&chooser->view, node));
    Offset other_end = node_end(forest_stored(&chooser->view, other));
    return end != other_end ? end > other_end : node_id_ref(node) >= node_id_ref(other);
}

/* Goes down two spines until they meet or end, and leaves tasks for the rounds above that. */
static Outcomes open_loops(Chooser *chooser, Derivation first, Derivation second) {
    DerivationList *rounds = chooser->ordered->rounds;
    Derivation at[] = {first, second};
    Outcomes known = TIE;
    rounds[0].count = rounds[1].count = 0;
    while (known == TIE && !are_same(at[0], at[1])) {
        bool goes_on[] = {is_round(chooser, at[0]), is_round(chooser, at[1])};
        uint32_t side =
            goes_on[0] && goes_on[1] ? is_later(chooser, at[1].node, at[0].node) : goes_on[1];
        if (!goes_on[side]) {
            break;
        }
        array_push(chooser->heap, &rounds[side], at[side]);
        at[side] = earlier_rounds(chooser, at[side]);
        known = recall(chooser, at[0], at[1]);
    }
    uint32_t longer = rounds[1].count > rounds[0].count;
    uint32_t extra = rounds[longer].count - rounds[!longer].count;
    if (known == TIE && extra > 0) {
        Derivation round = rounds[longer].items[extra - 1];
        bool is_lazy = turn_to_stop(chooser->tables, node_id_symbol(round.node)) == 0;
        add_task(chooser, TASK_DECIDE, win_of(longer != is_lazy), round, round);
    }
    add_task(chooser, TASK_ENCLOSE, 0, first, second);
    for (uint32_t i = rounds[!longer].count; known == TIE && i > 0; i--) {
        add_task(chooser, TASK_COMPARE_ROUNDS, 0, rounds[0].items[rounds[0].count - i],
                 rounds[1].items[rounds[1].count - i]);
    }
    add_task(chooser, TASK_COMPARE, 0, at[0], at[1]);
    return known;
}

static Outcomes perform(Chooser *chooser, Task task) {
    if (task.kind == TASK_DECIDE) {
        chooser->ordered->is_prefix = chooser->ordered->tasks.count == 0;
        chooser->ordered->further_round = task.first;
        return task.outcome;
    }
    if (task.kind == TASK_ENCLOSE || are_same(task.first, task.second)) {
        return TIE;
    }
    if (task.kind == TASK_COMPARE_ROUNDS) {
        return open_nodes(chooser, task.first, task.second, 1);
    }
    Outcomes known = recall(chooser, task.first, task.second);
    if (known != TIE) {
        return known;
    }
    if (is_round(chooser, task.first) || is_round(chooser, task.second)) {
        return open_loops(chooser, task.first, task.second);
    }
    add_task(chooser, TASK_ENCLOSE, 0, task.first, task.second);
    return open_nodes(chooser, task.first, task.second, 0);
}

Outcomes ordered_compare(Chooser *chooser, Derivation first, Derivation second) {
    Ordered *ordered = chooser->ordered;
    uint64_t work = chooser->work;
    Outcomes outcome = TIE;
    ordered->tasks.count = 0;
    ordered->is_prefix = false;
    add_task(chooser, TASK_COMPARE, 0, first, second);
    while (outcome == TIE && ordered->tasks.count > 0) {
        outcome = perform(chooser, array_pop(&ordered->tasks));
    }
    if (chooser->work - work > STEPS_WORTH_KEEPING) {
        remember(chooser, outcome);
    }
    return outcome;
}

/* ---- Two stacks ----
 *
 * They are compared node by node. But where one has a loop that the other only continues,
 *
 *     short:  batch+ [x]      stmt+ [y z]
 *     long:   batch+ [x] [y]  stmt+ [z]
 *
 * the short side's next choices are still to be made: to go on, by which rule of `batch`, and so on
 * down to its next node. So the long side's choices are followed, and at each, every choice is
 * tried that could lead to that node. One of them may be the same, and the others give an outcome.
 */

typedef struct Forecast {
    Chooser *chooser;
    const glr_node *next; /* on the short side, which is the first in `outcomes` */
    const glr_node *end;
    Outcomes outcomes;
    bool has_same; /* among the choices last tried */
} Forecast;

static void try_turn(Forecast *forecast, Turn turn, Turn taken) {
    forecast->has_same |= turn == taken;
    forecast->outcomes |= compare_turns(turn, taken) & ~(Outcomes)TIE;
}

/* Tries the rounds of `symbol`, or its other rules. Returns how many could lead to the next node.
 */
static uint32_t try_rules(Forecast *forecast, SymbolId symbol, bool are_rounds, Turn taken) {
    Chooser *chooser = forecast->chooser;
    const glr_tables *tables = chooser->tables;
    forecast->has_same = false;
    if (forecast->next == forecast->end || (chooser->traits[symbol] & TRAIT_UNFORESEEABLE)) {
        forecast->outcomes = ANY_OUTCOME;
        return 0;
    }
    const uint8_t *corners = corners_of(chooser, node_id_symbol(*forecast->next));
    uint32_t count = 0;
    for (RuleId id = chooser->first_rule[symbol]; id != GLR_NO_RULE; id = chooser->next_rule[id]) {
        Range right = tables->rules.items[id].right;
        if (rule_iterates(tables, id) == are_rounds && right.count > are_rounds &&
            (corners[tables->right_sides.items[right.first + are_rounds]] & STARTS)) {
            try_turn(forecast, turn_of_rule(tables, id), taken);
            count++;
        }
    }
    if (are_rounds && (corners[symbol] & PRECEDES_WHEN_DONE)) {
        try_turn(forecast, turn_to_stop(tables, symbol), taken);
    }
    return count;
}

/* The short side would be in a node like this one, which ends only in the future. */
static void go_into(Forecast *forecast, Derivation derivation, uint32_t skipped) {
    Ordered *ordered = forecast->chooser->ordered;
    list_children(forecast->chooser, derivation, &ordered->children[0]);
    ordered->pending.count = 0;
    while (forecast->has_same && ordered->children[0].count > skipped) {
        array_push(forecast->chooser->heap, &ordered->pending, array_pop(&ordered->children[0]));
    }
}

static void forecast_round(Forecast *forecast, Derivation round) {
    try_rules(forecast, node_id_symbol(round.node), true, turn_of(forecast->chooser, round));
    go_into(forecast, round, 1);
}

static bool is_on_left_spine(Chooser *chooser, glr_node node, glr_node top) {
    while (node != top && node_id_symbol(top) == node_id_symbol(node) &&
           is_later(chooser, top, node)) {
        list_children(chooser, (Derivation){top, 0}, &chooser->ordered->children[0]);
        if (chooser->ordered->children[0].count == 0) {
            return false;
        }
        top = chooser->ordered->children[0].items[0];
    }
    return node == top;
}

/* The short side's next node has the same symbol. Left recursion may yet put nodes above it, but
 * more of the only such rule change nothing if it has more than `node` already. */
static void forecast_like_node(Forecast *forecast, glr_node node) {
    Chooser *chooser = forecast->chooser;
    Ordered *ordered = chooser->ordered;
    SymbolId symbol = node_id_symbol(node);
    glr_node own = *forecast->next;
    Forecast above = *forecast;
    uint32_t recursive = try_rules(&above, symbol, false, 0);
    if (above.outcomes == ANY_OUTCOME || recursive > 1 ||
        (recursive == 1 && (node == own || !is_on_left_spine(chooser, node, own)))) {
        forecast->outcomes = ANY_OUTCOME;
        return;
    }
    forecast->next++;
    Outcomes outcome = ordered_compare(chooser, (Derivation){own, 0}, (Derivation){node, 0});
    bool is_lazy = turn_to_stop(chooser->tables, symbol) == 0;
    if (ordered->is_prefix && outcome == win_of(!is_lazy)) {
        forecast_round(forecast, ordered->further_round);
    } else if (outcome != TIE) {
        forecast->outcomes |= outcome;
        ordered->pending.count = 0;
    } else if (chooser->traits[symbol] & TRAIT_ITERATES) {
        try_rules(forecast, symbol, true, turn_to_stop(chooser->tables, symbol));
        ordered->pending.count = forecast->has_same ? ordered->pending.count : 0;
    }
}

static Outcomes forecast_from(Forecast forecast, Derivation round) {
    Chooser *chooser = forecast.chooser;
    forecast_round(&forecast, round);
    while (chooser->ordered->pending.count > 0 && forecast.outcomes != ANY_OUTCOME) {
        Derivation next = {array_pop(&chooser->ordered->pending), 0};
        if (forecast.next == forecast.end) {
            return ANY_OUTCOME;
        }
        if (node_id_symbol(next.node) == node_id_symbol(*forecast.next)) {
            forecast_like_node(&forecast, next.node);
        } else if (is_leaf(chooser, next.node)) {
            break;
        } else {
            while (is_round(chooser, next)) {
                next = earlier_rounds(chooser, next);
            }
            try_rules(&forecast, node_id_symbol(next.node), false, turn_of(chooser, next));
            go_into(&forecast, next, 0);
        }
    }
    return forecast.outcomes;
}

Outcomes ordered_compare_stacks(Chooser *chooser, StackPair stacks) {
    const Ordered *ordered = chooser->ordered;
    for (uint32_t i = 0; i < stacks.count; i++) {
        Outcomes outcome = ordered_compare(chooser, (Derivation){stacks.nodes[0][i], 0},
                                           (Derivation){stacks.nodes[1][i], 0});
        if (ordered->is_prefix) {
            bool is_lazy = turn_to_stop(chooser->tables, node_id_symbol(stacks.nodes[0][i])) == 0;
            uint32_t shorter = (outcome == FIRST_WINS) != is_lazy;
            const glr_node *nodes = stacks.nodes[shorter];
            outcome =
                forecast_from((Forecast){chooser, nodes + i + 1, nodes + stacks.count, 0, false},
                              ordered->further_round);
            return outcome == FIRST_WINS    ? win_of(shorter)
                   : outcome == SECOND_WINS ? win_of(!shorter)
                                            : (Outcomes)ANY_OUTCOME;
        }
        if (outcome != TIE) {
            return outcome;
        }
    }
    return TIE;
}
