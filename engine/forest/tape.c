#include "engine/forest/tape.h"

/* The stack graph needs the references above the draft's for the nodes that it is building. */
#define MOST_FINAL_WORDS (UINT64_C(1) << 31)
#define MOST_DRAFT_WORDS (UINT64_C(1) << 30)

SymbolId node_symbol(const glr_tables *tables, Node *node) {
    if (node_shape(node) != SHAPE_BRANCH && node_shape(node) != SHAPE_TAIL) {
        return node_payload(node);
    }
    ReductionId reduction = node_reduction(node, 0);
    SymbolId left = tables_rule_of(tables, reduction)->left;
    return left == ACCEPT_SYMBOL && tables_is_variant(tables, reduction) ? tables->start : left;
}

glr_span node_span(const Node *node) {
    return (glr_span){node->start < node_end(node) ? node->start : node_end(node), node_end(node)};
}

void tape_reserve(Tape *tape, uint64_t words) {
    uint64_t most = tape->origin ? MOST_DRAFT_WORDS : MOST_FINAL_WORDS;
    if (tape->words.count + words > most) {
        tape->is_full = true;
        heap_fail(tape->heap, GLR_LIMIT);
    }
    array_reserve(tape->heap, &tape->words, (size_t)(tape->words.count + words));
    /* So that filling the capacity never passes the limit. */
    tape->words.capacity = tape->words.capacity < most ? tape->words.capacity : (uint32_t)most;
}
