/* Settling nodes, from the bottom up. */
#include "engine/choice/comparison.h"

#include "engine/base/assertion.h"

#include <string.h>

typedef enum Mark {
    MARK_MET = 1 << 0,
    MARK_SETTLED = 1 << 1,
    /* It holds a node named in %longest that not every stack built. Without one, there is a tie. */
    MARK_DISPUTED = 1 << 2
} Mark;

enum {
    /* Each alternative meets so many of those that tie, which keeps the work linear in them. */
    MOST_RIVALS = 8
};

Chooser *chooser_new(Heap *heap, const glr_tables *tables, const Tapes *tapes) {
    bool has_longest = false;
    for (RuleId rule = 0; rule < tables->rules.count; rule++) {
        has_longest |= (tables->rules.items[rule].flags & RULE_LONGEST) != 0;
    }
    bool is_ordered = tables_symbol_is(tables, ACCEPT_SYMBOL, SYMBOL_ORDERED);
    if (!has_longest && !is_ordered) {
        return NULL;
    }
    Chooser *chooser = NEW(heap, Chooser);
    chooser->heap = heap;
    chooser->tables = tables;
    chooser->tapes = tapes;
    chooser->longest = has_longest ? longest_new(chooser) : NULL;
    chooser->ordered = is_ordered ? ordered_new(chooser) : NULL;
    corners_prepare(chooser);
    return chooser;
}

void chooser_forget(Chooser *chooser, bool is_draft) {
    chooser->marks.count = 0;
    if (chooser->longest) {
        longest_forget(chooser->longest, is_draft);
    }
    if (chooser->ordered) {
        ordered_forget(chooser->ordered, is_draft);
    }
}

/* The marks that all of an alternative's children have, and those that any has. */
static uint32_t marks_of_alternative(const Chooser *chooser, NodeRef ref, uint32_t alternative) {
    Node *node = tapes_node(chooser->tapes, ref);
    uint32_t count;
    const NodeRef *slots = node_slots(chooser->tables, node, alternative, &count);
    uint32_t all = MARK_SETTLED;
    uint32_t any = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (ref_is_draft(slots[i])) {
            all &= chooser->marks.items[node_index(slots[i])];
            any |= chooser->marks.items[node_index(slots[i])];
        }
    }
    const RuleEntry *rule = tables_rule_of(chooser->tables, node_reduction(node, alternative));
    bool is_disputed = (node->header & NODE_CONTESTED) && (rule->flags & RULE_LONGEST);
    return all | (is_disputed ? (uint32_t)MARK_DISPUTED : any & MARK_DISPUTED);
}

typedef Outcomes Comparison(Chooser *chooser, Derivation first, Derivation second);

/* Compares a candidate with the first `*kept`, and removes those that it beats. Returns whether it
 * is unbeaten. */
static bool meets_rivals(Chooser *chooser, Comparison *compare, Derivation candidate,
                         uint32_t *kept) {
    uint32_t *rivals = chooser->candidates.items;
    for (uint32_t i = 0; i < *kept && i < MOST_RIVALS;) {
        Outcomes outcome = compare(chooser, (Derivation){candidate.node, rivals[i]}, candidate);
        if (outcome == FIRST_WINS) {
            return false;
        }
        if (outcome == SECOND_WINS) {
            memmove(rivals + i, rivals + i + 1, (--*kept - i) * sizeof *rivals);
        } else {
            i++;
        }
    }
    return true;
}

static void keep_unbeaten(Chooser *chooser, Comparison *compare, glr_node node) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < chooser->candidates.count; i++) {
        uint32_t candidate = chooser->candidates.items[i];
        if (meets_rivals(chooser, compare, (Derivation){node, candidate}, &kept)) {
            chooser->candidates.items[kept++] = candidate;
        }
    }
    chooser->candidates.count = kept;
}

/* Keeps the best of the candidates. An alternative that leads back into a cycle is none of them:
 * %longest leaves it, after the others, and %ordered drops it. */
static void choose(Chooser *chooser, NodeRef ref, bool is_disputed) {
    Node *node = tapes_node(chooser->tapes, ref);
    Alternative *alternatives = node_alternatives(node);
    if (is_disputed) {
        keep_unbeaten(chooser, longest_compare, forest_node_at(&chooser->view, ref));
    }
    if (chooser->ordered) {
        keep_unbeaten(chooser, ordered_compare, forest_node_at(&chooser->view, ref));
    }
    chooser->kept.count = 0;
    for (uint32_t i = 0; i < chooser->candidates.count; i++) {
        array_push(chooser->heap, &chooser->kept, alternatives[chooser->candidates.items[i]]);
    }
    for (uint32_t i = 0; !chooser->ordered && i < node->body[0]; i++) {
        if (!(marks_of_alternative(chooser, ref, i) & MARK_SETTLED)) {
            array_push(chooser->heap, &chooser->kept, alternatives[i]);
        }
    }
    memcpy(alternatives, chooser->kept.items, chooser->kept.count * sizeof *alternatives);
    chooser->dropped += node->body[0] - chooser->kept.count;
    node->body[0] = chooser->kept.count;
}

/* Returns false if every alternative has to wait for a node in a cycle. */
static bool try_to_settle(Chooser *chooser, NodeRef ref) {
    uint32_t count = node_alternative_count(tapes_node(chooser->tapes, ref));
    uint32_t marks = count == 0 ? MARK_SETTLED : 0;
    chooser->candidates.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t own = marks_of_alternative(chooser, ref, i);
        if (own & MARK_SETTLED) {
            array_push(chooser->heap, &chooser->candidates, i);
            marks |= own;
        }
    }
    if (marks != 0 && count > 1) {
        choose(chooser, ref, (marks & MARK_DISPUTED) != 0);
    }
    chooser->marks.items[node_index(ref)] |= (uint8_t)marks;
    return marks != 0;
}

static bool enter(void *context, NodeRef ref) {
    Chooser *chooser = (Chooser *)context;
    if (!ref_is_draft(ref) || chooser->marks.items[node_index(ref)] != 0) {
        return false;
    }
    chooser->marks.items[node_index(ref)] = MARK_MET;
    return true;
}

static void leave(void *context, NodeRef ref) {
    Chooser *chooser = (Chooser *)context;
    if (!try_to_settle(chooser, ref)) {
        array_push(chooser->heap, &chooser->waiting, ref);
        return;
    }
    for (uint32_t before = 0; chooser->waiting.count != before;) {
        before = chooser->waiting.count;
        chooser->waiting.count = 0;
        for (uint32_t i = 0; i < before; i++) {
            if (!try_to_settle(chooser, chooser->waiting.items[i])) {
                chooser->waiting.items[chooser->waiting.count++] = chooser->waiting.items[i];
            }
        }
    }
}

uint64_t chooser_settle(Chooser *chooser, NodeRef root) {
    chooser->view.tapes = *chooser->tapes;
    chooser->dropped = chooser->waiting.count = 0;
    array_fill_to(chooser->heap, &chooser->marks,
                  node_index(chooser->tapes->draft.words.count) + 1);
    forest_walk(chooser->heap, chooser->tapes, &chooser->path, root, enter, leave, chooser);
    ASSERT(chooser->waiting.count == 0);
    return chooser->dropped;
}

/* The LR loop may have skipped a chain above the stored node. */
static glr_node node_between(const Chooser *chooser, StateId below, StateId above, NodeRef ref) {
    const glr_tables *tables = chooser->tables;
    glr_node node = forest_node_at(&chooser->view, node_behind(chooser->tapes, ref));
    if (tables->chain_links.count == 0 ||
        tables_target(tables, tables->states.items[below], node_id_symbol(node)) == above) {
        return node;
    }
    return node_id(node_id_ref(node), tables_symbol_between(chooser->heap, tables, below, above));
}

bool chooser_order(void *context, ParallelPaths parallel) {
    Chooser *chooser = (Chooser *)context;
    chooser->view.tapes = *chooser->tapes;
    glr_node nodes[2][DEEPEST_PATH];
    for (uint32_t i = 0; i < parallel.count; i++) {
        for (uint32_t side = 0; side < 2; side++) {
            nodes[side][i] = node_between(chooser, parallel.states[i], parallel.states[i + 1],
                                          parallel.nodes[side][i]);
        }
        if (node_id_symbol(nodes[0][i]) != node_id_symbol(nodes[1][i])) {
            return false;
        }
    }
    StackPair stacks = {{nodes[0], nodes[1]}, parallel.count};
    Outcomes outcome = chooser->longest ? longest_compare_stacks(chooser, stacks) : (Outcomes)TIE;
    if (outcome == TIE && chooser->ordered) {
        outcome = ordered_compare_stacks(chooser, stacks);
    }
    return outcome == SECOND_WINS;
}
