/* %longest. Both sides are opened from the left, in step. At each place the widths of the marked
 * nodes that start there are paired off, outermost first, and the first pair that differs decides.
 * A node that both sides share is passed over whole. */
#include "engine/choice/comparison.h"

#include "engine/forest/cycles.h"

/* In tokens. Spans would not do: tokens of layout, inserted ones and pushed ones may be empty. */
typedef uint32_t Width;

#define NO_ITEM UINT32_MAX
/* Of a node that is not built yet, and so reaches at least the end of both sides. */
#define OPEN_WIDTH UINT32_MAX

enum {
    MOST_READINGS = 256 /* of nodes that stayed ambiguous, in one comparison */
};

/* A link in a list of what is left of a side. Lists share their ends. */
typedef struct Item {
    glr_node node; /* for a gap, the index of the node above it */
    uint32_t gap;  /* between two nodes of a stack, PRECEDES_PLAIN or PRECEDES_MARKED or both */
    uint32_t next;
} Item;

typedef struct Side {
    uint32_t item;
    Width place;
    bool has_empty; /* a marked node at this place, which pairs after all others */
} Side;

typedef struct Progress {
    Side sides[2];
    uint32_t leader;
    Range unpaired; /* the leader's widths at this place, which end `widths` */
} Progress;

/* The readings of a side's next item that are left to try. */
typedef struct Fork {
    Progress progress;
    uint32_t side;
    uint32_t reading;
} Fork;

typedef Array(Width) WidthList;

struct Longest {
    Chooser *chooser;
    WidthList known[2]; /* beside the final tape and the draft: a width plus 1, or 0 */
    Array(NodeRef) unmeasured;
    Array(Item) items;
    WidthList widths;
    Array(Fork) forks;
    NodeList children;
    Progress now;
    Width total;
};

Longest *longest_new(Chooser *chooser) {
    Longest *longest = NEW(chooser->heap, Longest);
    longest->chooser = chooser;
    return longest;
}

void longest_forget(Longest *longest, bool is_draft) {
    longest->known[is_draft].count = 0;
}

/* ---- Widths ---- */

static Width *known_width(Longest *longest, NodeRef ref) {
    WidthList *known = &longest->known[ref_is_draft(ref)];
    array_fill_to(longest->chooser->heap, known, node_index(ref) + 1);
    return &known->items[node_index(ref)];
}

/* Returns false if it had to put off some children first. */
static bool measure(Longest *longest, NodeRef ref) {
    const Tapes *tapes = longest->chooser->tapes;
    Node *node = tapes_node(tapes, ref);
    Width sum = node_alternative_count(node) == 0;
    uint32_t count = 0;
    const NodeRef *slots = sum == 0 ? node_slots(tapes->tables, node, 0, &count) : NULL;
    uint32_t height = longest->unmeasured.count;
    for (uint32_t i = 0; i < count && slots[i] != NO_NODE; i++) {
        NodeRef child = node_behind(tapes, slots[i]);
        if (*known_width(longest, child) == 0) {
            array_push(longest->chooser->heap, &longest->unmeasured, child);
        }
        sum += *known_width(longest, child) - 1;
    }
    *known_width(longest, ref) = longest->unmeasured.count == height ? sum + 1 : 0;
    return longest->unmeasured.count == height;
}

static Width width_of(Longest *longest, glr_node node) {
    NodeRef ref = node_id_ref(node);
    if (*known_width(longest, ref) == 0) {
        longest->unmeasured.count = 0;
        array_push(longest->chooser->heap, &longest->unmeasured, ref);
        while (longest->unmeasured.count > 0) {
            bool is_done = measure(longest, array_last(&longest->unmeasured));
            longest->unmeasured.count -= is_done;
        }
    }
    return *known_width(longest, ref) - 1;
}

/* ---- One side. A step gives 0 unless it ends the comparison. ---- */

static const Item *next_item(const Longest *longest, uint32_t side) {
    uint32_t item = longest->now.sides[side].item;
    return item == NO_ITEM ? NULL : &longest->items.items[item];
}

static Width item_width(Longest *longest, const Item *item) {
    return item->gap ? 0 : width_of(longest, item->node);
}

static bool may_hold_marked(const Longest *longest, const Item *item) {
    return item->gap ||
           (longest->chooser->traits[node_id_symbol(item->node)] & TRAIT_MAY_HOLD_LONGEST);
}

static void prepend(Longest *longest, uint32_t side, glr_node node, uint32_t gap) {
    Item item = {node, gap, longest->now.sides[side].item};
    array_push(longest->chooser->heap, &longest->items, item);
    longest->now.sides[side].item = longest->items.count - 1;
}

static void prepend_children(Longest *longest, uint32_t side, Derivation derivation) {
    longest->children.count = 0;
    add_compared_children(longest->chooser, derivation, &longest->children);
    while (longest->children.count > 0) {
        prepend(longest, side, array_pop(&longest->children), 0);
    }
}

static void pass_over(Longest *longest, uint32_t side) {
    Progress *now = &longest->now;
    const Item *item = next_item(longest, side);
    Width width = item_width(longest, item);
    now->sides[side].item = item->next;
    if (width > 0) {
        now->sides[side].place += width;
        now->sides[0].has_empty = now->sides[1].has_empty = false;
        now->unpaired.first = longest->widths.count;
        now->unpaired.count = 0;
    }
}

/* Notes a marked node that starts at the side's place. */
static Outcomes pair_off(Longest *longest, uint32_t side, Width width) {
    Progress *now = &longest->now;
    if (now->sides[0].place != now->sides[1].place) {
        return 0;
    }
    if (width == 0) {
        now->sides[side].has_empty = true;
        return 0;
    }
    if (now->unpaired.count == 0 || now->leader == side) {
        array_push(longest->chooser->heap, &longest->widths, width);
        now->leader = side;
        now->unpaired.count++;
        return 0;
    }
    Width rival = longest->widths.items[now->unpaired.first++];
    now->unpaired.count--;
    Width rest = longest->total - now->sides[side].place;
    if ((width == OPEN_WIDTH || rival == OPEN_WIDTH) && width >= rest && rival >= rest) {
        return ANY_OUTCOME;
    }
    return width == rival ? 0 : win_of(width > rival ? side : now->leader);
}

static bool is_marked(const Chooser *chooser, Derivation derivation) {
    ReductionId id = forest_reduction(&chooser->view, derivation.node, derivation.alternative);
    const RuleEntry *rule = tables_rule_of(chooser->tables, id);
    bool is_tail =
        derivation.node == forest_node_at(&chooser->view, node_id_ref(derivation.node)) &&
        node_shape(forest_stored(&chooser->view, derivation.node)) == SHAPE_TAIL;
    return (rule->flags & RULE_LONGEST) && !is_tail;
}

static Outcomes open_derivation(Longest *longest, uint32_t side, Derivation derivation) {
    prepend_children(longest, side, derivation);
    return is_marked(longest->chooser, derivation)
               ? pair_off(longest, side, width_of(longest, derivation.node))
               : 0;
}

/* Replaces the side's next item by one of its readings, and leaves a fork for those after it. */
static Outcomes open_item(Longest *longest, uint32_t side, uint32_t reading) {
    const Chooser *chooser = longest->chooser;
    Item item = *next_item(longest, side);
    size_t readings = item.gap ? 1U + (item.gap == (PRECEDES_PLAIN | PRECEDES_MARKED))
                               : glr_node_alternative_count(&chooser->view, item.node);
    if (reading + 1 < readings) {
        if (!item.gap &&
            node_is_cyclic(chooser->tables, forest_stored(&chooser->view, item.node))) {
            return ANY_OUTCOME;
        }
        Fork fork = {longest->now, side, reading + 1};
        array_push(chooser->heap, &longest->forks, fork);
    }
    longest->now.sides[side].item = item.next;
    if (item.gap) {
        return reading == 0 && (item.gap & PRECEDES_MARKED) ? pair_off(longest, side, OPEN_WIDTH)
                                                            : 0;
    }
    return open_derivation(longest, side, (Derivation){item.node, reading});
}

/* ---- Both sides ---- */

/* The other side has no marked node before its own place. */
static Outcomes catch_up(Longest *longest, uint32_t side) {
    const Side *sides = longest->now.sides;
    const Item *item = next_item(longest, side);
    if (may_hold_marked(longest, item) &&
        sides[side].place + item_width(longest, item) >= sides[!side].place) {
        return open_item(longest, side, 0);
    }
    pass_over(longest, side);
    return 0;
}

/* Whether the side may still show a marked node at its place. */
static bool has_more_here(Longest *longest, uint32_t side) {
    const Item *item = next_item(longest, side);
    while (item && !may_hold_marked(longest, item) && item_width(longest, item) == 0) {
        pass_over(longest, side);
        item = next_item(longest, side);
    }
    return item && may_hold_marked(longest, item);
}

static Outcomes step_at_one_place(Longest *longest) {
    const Progress *now = &longest->now;
    bool has_more[] = {has_more_here(longest, 0), has_more_here(longest, 1)};
    uint32_t side = !now->leader;
    if (now->unpaired.count == 0 && has_more[0] && has_more[1]) {
        const Item *first = next_item(longest, 0);
        const Item *second = next_item(longest, 1);
        if (first->node == second->node && first->gap == second->gap) {
            pass_over(longest, 0);
            pass_over(longest, 1);
            return 0;
        }
        /* The wider one may have the other in it. */
        side = item_width(longest, second) > item_width(longest, first);
    } else if (now->unpaired.count == 0) {
        side = has_more[0] || !next_item(longest, 0);
    }
    if (has_more[side]) {
        return open_item(longest, side, 0);
    }
    if (now->sides[side].has_empty && now->unpaired.count > 0) {
        return win_of(now->leader);
    }
    if (has_more[!side] && (now->sides[side].has_empty || !next_item(longest, side))) {
        return open_item(longest, !side, 0);
    }
    if (!next_item(longest, side)) {
        return TIE;
    }
    pass_over(longest, side);
    return 0;
}

static Outcomes try_all_readings(Longest *longest, Outcomes outcome) {
    Outcomes all = 0;
    for (uint32_t tried = 1;; tried++) {
        const Side *sides = longest->now.sides;
        while (outcome == 0) {
            outcome = sides[0].place == sides[1].place
                          ? step_at_one_place(longest)
                          : catch_up(longest, sides[1].place < sides[0].place);
        }
        all |= outcome;
        if (longest->forks.count == 0) {
            return all;
        }
        if (all != outcome || outcome == ANY_OUTCOME || tried == MOST_READINGS) {
            return ANY_OUTCOME;
        }
        Fork fork = array_pop(&longest->forks);
        longest->now = fork.progress;
        longest->widths.count = fork.progress.unpaired.first + fork.progress.unpaired.count;
        outcome = open_item(longest, fork.side, fork.reading);
    }
}

static Longest *start(const Chooser *chooser) {
    Longest *longest = chooser->longest;
    Side empty = {NO_ITEM, 0, false};
    longest->items.count = longest->widths.count = longest->forks.count = 0;
    longest->now = (Progress){{empty, empty}, 0, {0, 0}};
    longest->total = 0;
    return longest;
}

Outcomes longest_compare(Chooser *chooser, Derivation first, Derivation second) {
    Longest *longest = start(chooser);
    open_derivation(longest, 0, first);
    return try_all_readings(longest, open_derivation(longest, 1, second));
}

Outcomes longest_compare_stacks(Chooser *chooser, StackPair stacks) {
    Longest *longest = start(chooser);
    for (uint32_t i = stacks.count; i-- > 0;) {
        longest->total += width_of(longest, stacks.nodes[0][i]);
        for (uint32_t side = 0; side < 2; side++) {
            const glr_node *nodes = stacks.nodes[side];
            prepend(longest, side, nodes[i], 0);
            uint32_t gap =
                i > 0 ? corners_of(chooser, node_id_symbol(nodes[i]))[node_id_symbol(nodes[i - 1])]
                      : 0;
            if (gap & PRECEDES_MARKED) {
                prepend(longest, side, i, gap & (PRECEDES_PLAIN | PRECEDES_MARKED));
            }
        }
    }
    return try_all_readings(longest, 0);
}
