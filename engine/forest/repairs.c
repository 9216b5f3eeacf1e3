/* What recovery did to the text of a forest. */
#include "engine/forest/forest.h"

const glr_repair *glr_forest_repair(const glr_forest *forest, size_t index) {
    return index < forest->tapes.repairs.count ? &forest->tapes.repairs.items[index] : NULL;
}

/* The lexer matches no empty text, so in a repaired forest an empty token says it all. */
bool glr_node_is_inserted(const glr_forest *forest, glr_node node) {
    glr_span span = glr_node_span(forest, node);
    return span.start == span.end && forest->tapes.repairs.count > 0 &&
           glr_node_kind_of(forest, node) == GLR_NODE_TOKEN && node_id_symbol(node) != END_SYMBOL;
}
