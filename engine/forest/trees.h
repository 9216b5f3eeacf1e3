/* One tree of a forest at a time. A tree is the list of the alternatives that it takes at the
 * ambiguous nodes it meets, in source order; the next tree advances that list like an odometer. */
#ifndef GLR_FOREST_TREES_H
#define GLR_FOREST_TREES_H

#include "engine/forest/cycles.h"

typedef struct TreeChoice {
    uint32_t taken;
    uint32_t next; /* NO_ALTERNATIVE if it is the last */
} TreeChoice;

typedef struct TreeFrame {
    uint32_t pending_below; /* the node is left when `pending` is back to this height */
    RuleId rule;
    bool is_reported;
} TreeFrame;

/* A node with one tree that has been entered, and the children that are still to come. */
typedef struct PlainFrame {
    glr_node node;
    RuleId rule;
    uint32_t is_reported;
    const NodeRef *slot;
    const NodeRef *end;
    const SymbolId *wanted; /* beside `slot`; NULL in a variant */
} PlainFrame;

/* Most nodes of a tree are skipped ones, of a few kinds. */
typedef struct RecentLink {
    SymbolId ancestor; /* END_SYMBOL if there is none */
    SymbolId descendant;
    RuleId host;
    SymbolId child;
} RecentLink;

enum {
    RECENT_LINKS = 1024
};

struct glr_trees {
    Heap *heap;
    const glr_forest *forest;
    glr_node root;
    Array(TreeChoice) choices; /* as far as a walk has worked them out */
    bool has_all_choices;
    NodeList pending; /* the next to meet is last */
    NodeList path;
    Array(TreeFrame) frames; /* beside `path` */
    CycleGuard guard;
    Array(PlainFrame) plain_frames;
    RecentLink links[RECENT_LINKS];
};

#endif
