#include "engine/parser/decision_tree.h"

enum {
    FEWEST_DECISIONS = 1 << 7,
    MOST_DECISIONS = 1 << 17,
    MOST_IDS = 1 << 30
};

static void make_room(Heap *heap, DecisionTree *tree) {
    uint32_t count = tree->slots.count;
    if (count == 0 || tree->added > MOST_IDS) {
        tree->slots.count = tree->added = 0;
        array_append(heap, &tree->slots, NULL, FEWEST_DECISIONS);
    } else if (tree->added > count / 4 && count < MOST_DECISIONS) {
        /* Doubling sends slot i to 2i or 2i + 1, so from the end nothing is overwritten. */
        array_append(heap, &tree->slots, NULL, count);
        while (count-- > 0) {
            Decision moved = tree->slots.items[count];
            tree->slots.items[count].parent = 0;
            if (moved.parent != 0) {
                *decision_slot(tree, moved.parent, moved.reply) = moved;
            }
        }
    }
}

void decision_add_path(Heap *heap, DecisionTree *tree, DecisionId root, const Exchange *path,
                       uint32_t count, uint32_t choice) {
    make_room(heap, tree);
    DecisionId parent = root;
    for (uint32_t i = 0; i < count; i++) {
        Decision *slot = decision_slot(tree, parent, path[i].reply);
        if (slot->parent != parent || slot->reply != path[i].reply) {
            DecisionId id = FIRST_INNER_NODE + tree->added++;
            *slot = i + 1 < count ? (Decision){parent, path[i].reply, path[i + 1].query, id}
                                  : (Decision){parent, path[i].reply, {QUERY_NONE, 0}, choice};
        }
        parent = slot->value;
    }
}
