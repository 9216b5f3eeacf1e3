/* What the parts of the chooser share. */
#ifndef GLR_CHOICE_COMPARISON_H
#define GLR_CHOICE_COMPARISON_H

#include "engine/choice/chooser.h"
#include "engine/forest/forest.h"
#include "engine/forest/walk.h"

/* Nodes that are still ambiguous stand for several trees, and stacks for a tree in each future, so
 * a comparison gives the set of its possible outcomes. Only a sure one drops anything. */
typedef uint32_t Outcomes;

enum {
    FIRST_WINS = 1 << 0,
    SECOND_WINS = 1 << 1,
    TIE = 1 << 2,
    ANY_OUTCOME = FIRST_WINS | SECOND_WINS | TIE
};

static inline Outcomes win_of(uint32_t side) {
    return side == 0 ? FIRST_WINS : SECOND_WINS;
}

typedef struct Derivation {
    glr_node node;
    uint32_t alternative;
} Derivation;

/* Where two stacks differ: the same symbols over the same text, cut in other places. */
typedef struct StackPair {
    const glr_node *nodes[2]; /* bottom first */
    uint32_t count;
} StackPair;

typedef enum SymbolTrait {
    TRAIT_MAY_HOLD_LONGEST = 1 << 0,
    TRAIT_ITERATES = 1 << 1,
    /* Its rules alone do not tell what a node of it will be: for a cycle, %prefer or %bypass. */
    TRAIT_UNFORESEEABLE = 1 << 2
} SymbolTrait;

/* How a symbol stands to the one of a node on the stack. Nodes that are yet to be built may start
 * where that node does: "marked" if one of them is named in %longest, and "plain" if none is. */
typedef enum CornerFlag {
    STARTS_PLAIN = 1 << 0, /* it is that symbol, or has it as a left corner */
    STARTS_MARKED = 1 << 1,
    STARTS = STARTS_PLAIN | STARTS_MARKED,
    PRECEDES_PLAIN = 1 << 2, /* it can be just beneath that symbol on the stack */
    PRECEDES_MARKED = 1 << 3,
    PRECEDES_WHEN_DONE = 1 << 4 /* and not as the earlier rounds of its own loop */
} CornerFlag;

typedef struct Longest Longest;
typedef struct Ordered Ordered;

struct Chooser {
    Heap *heap;
    const glr_tables *tables;
    const Tapes *tapes;
    glr_forest view;  /* of `tapes`, as they were at the last call */
    Longest *longest; /* NULL if not declared, as is the next */
    Ordered *ordered;
    uint64_t work;

    uint8_t *traits;    /* by symbol */
    RuleId *first_rule; /* by symbol; GLR_NO_RULE ends a list */
    RuleId *next_rule;
    uint8_t **corners; /* by symbol, once asked for */

    Array(uint8_t) marks; /* by a node's place in the draft */
    WalkPath path;
    Array(NodeRef) waiting;
    Array(uint32_t) candidates;
    Array(Alternative) kept;
    uint64_t dropped;
};

/* For tables beside a tape. No two nodes have the same. */
static inline uint32_t node_index(NodeRef ref) {
    return (ref & ~DRAFT_BIT) / SHORT_NODE_WORDS;
}

/* As forest_add_raw_children, with node_behind each. */
static inline void add_compared_children(Chooser *chooser, Derivation derivation, NodeList *list) {
    uint32_t first = list->count;
    forest_add_raw_children(chooser->heap, &chooser->view, derivation.node, derivation.alternative,
                            list);
    for (glr_node *child = list->items + first; first < list->count; first++, child++) {
        *child = node_id(node_behind(chooser->tapes, node_id_ref(*child)), node_id_symbol(*child));
    }
    chooser->work++;
}

/* ---- corners.c ---- */

/* Sets the chooser's traits and lists of rules. */
void corners_prepare(Chooser *chooser);
/* The CornerFlag values of every symbol towards this one. There may be more than can happen. */
const uint8_t *corners_of(Chooser *chooser, SymbolId symbol);
/* Whether the rule adds a round to a loop, whose earlier rounds are its first symbol. */
bool rule_iterates(const glr_tables *tables, RuleId rule);

/* ---- longest.c and ordered.c. Two derivations must be of one node. ---- */

Longest *longest_new(Chooser *chooser);
void longest_forget(Longest *longest, bool is_draft);
Outcomes longest_compare(Chooser *chooser, Derivation first, Derivation second);
Outcomes longest_compare_stacks(Chooser *chooser, StackPair stacks);

Ordered *ordered_new(Chooser *chooser);
void ordered_forget(Ordered *ordered, bool is_draft);
Outcomes ordered_compare(Chooser *chooser, Derivation first, Derivation second);
Outcomes ordered_compare_stacks(Chooser *chooser, StackPair stacks);

#endif
