#include "engine/forest/forest.h"

#include "engine/base/assertion.h"
#include "engine/tables/chains.h"

glr_forest *forest_adopt(const Tapes *tapes, const glr_source *source, NodeRef root) {
    Heap *heap = tapes->final.heap;
    glr_forest *forest = NEW(heap, glr_forest);
    *forest = (glr_forest){heap, *tapes, *source, node_id(root, ACCEPT_SYMBOL)};
    forest->tapes.draft = (Tape){0};
    if (glr_node_alternative_count(forest, forest->root) == 1) {
        NodeList children = {0};
        NodeList pending = {0};
        forest_add_children(heap, forest, forest->root, 0, &children, &pending);
        ASSERT(children.count == 1);
        forest->root = children.items[0];
    }
    heap_detach(heap);
    return forest;
}

void glr_forest_free(glr_forest *forest) {
    if (forest) {
        heap_free(forest->heap);
    }
}

const glr_tables *glr_forest_tables(const glr_forest *forest) {
    return forest->tapes.tables;
}

const glr_source *glr_forest_source(const glr_forest *forest) {
    return &forest->source;
}

glr_node glr_forest_root(const glr_forest *forest) {
    return forest->root;
}

const char *glr_forest_counter(const glr_forest *forest, size_t index, uint64_t *value) {
    const Tapes *tapes = &forest->tapes;
    const struct {
        const char *name;
        uint64_t value;
    } counters[] = {
        {"stored nodes", tapes->final.node_count},
        {"ambiguous nodes", tapes->ambiguous_nodes},
        {"alternatives", tapes->packed_alternatives},
        {"ambiguities left", tapes->innermost_ambiguities},
        {"forest bytes", (uint64_t)tapes->final.words.count * sizeof(uint32_t)},
    };
    if (index >= COUNT_OF(counters)) {
        return NULL;
    }
    *value = counters[index].value;
    return counters[index].name;
}

const glr_repair *glr_forest_repair(const glr_forest *forest, size_t index) {
    return index < forest->tapes.repairs.count ? &forest->tapes.repairs.items[index] : NULL;
}

/* ---- Nodes: skipped chains are restored here, and parts with one alternative spliced ---- */

static bool is_skipped(const glr_forest *forest, glr_node node) {
    return node != forest_node_at(forest, node_id_ref(node));
}

/* Only a filter can meet these. */
static bool is_value(const glr_forest *forest, glr_node node) {
    return node_shape(forest_stored(forest, node)) == SHAPE_VALUE && !is_skipped(forest, node);
}

glr_node_kind glr_node_kind_of(const glr_forest *forest, glr_node node) {
    const glr_tables *tables = forest->tapes.tables;
    SymbolId symbol = node_id_symbol(node);
    if (tables_symbol_is(tables, symbol, SYMBOL_TOKEN) || is_value(forest, node)) {
        return GLR_NODE_TOKEN;
    }
    bool is_part = symbol == ACCEPT_SYMBOL || tables_symbol_is(tables, symbol, SYMBOL_HELPER) ||
                   node_shape(forest_stored(forest, node)) == SHAPE_TAIL;
    return is_part ? GLR_NODE_PART : GLR_NODE_SYMBOL;
}

ReductionId forest_reduction(const glr_forest *forest, glr_node node, uint32_t alternative) {
    SymbolId stored = node_symbol(forest->tapes.tables, forest_stored(forest, node));
    return node_id_symbol(node) == stored
               ? node_reduction(forest_stored(forest, node), alternative)
               : chains_first_rule(forest->tapes.tables, node_id_symbol(node), stored);
}

glr_symbol glr_node_symbol(const glr_forest *forest, glr_node node) {
    const glr_tables *tables = forest->tapes.tables;
    SymbolId symbol = node_id_symbol(node);
    if (tables_symbol_is(tables, symbol, SYMBOL_STAND_IN)) {
        return tables->symbols.items[symbol].partner;
    }
    if (tables_symbol_is(tables, symbol, SYMBOL_HELPER) && !is_value(forest, node)) {
        RuleId host = tables_rule_of(tables, forest_reduction(forest, node, 0))->host;
        return tables->rules.items[host].left;
    }
    return symbol == ACCEPT_SYMBOL ? tables->start : symbol;
}

glr_span glr_node_span(const glr_forest *forest, glr_node node) {
    return node_span(forest_stored(forest, node));
}

glr_result glr_node_result(const glr_forest *forest, glr_node node) {
    bool is_part = glr_node_kind_of(forest, node) == GLR_NODE_PART;
    return is_part ? (glr_result){0} : tapes_result(&forest->tapes, node_id_ref(node));
}

glr_type glr_node_type(const glr_forest *forest, glr_node node) {
    return glr_node_result(forest, node).type;
}

bool glr_node_is_inserted(const glr_forest *forest, glr_node node) {
    const RepairList *repairs = &forest->tapes.repairs;
    glr_span span = glr_node_span(forest, node);
    if (span.start < span.end || glr_node_kind_of(forest, node) != GLR_NODE_TOKEN) {
        return false;
    }
    if (node_id_symbol(node) == forest->tapes.tables->error_token) {
        return node_id_symbol(node) != END_SYMBOL;
    }
    uint32_t low = 0;
    for (uint32_t high = repairs->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (repairs->items[middle].span.start < span.start) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    /* Only a token that the layout or a scanner can make is ever empty without a repair. */
    bool is_in_doubt =
        tables_symbol_is(forest->tapes.tables, node_id_symbol(node), SYMBOL_SUPPLIED);
    for (; low < repairs->count && repairs->items[low].span.start == span.start; low++) {
        if (!is_in_doubt || repairs->items[low].symbol == node_id_symbol(node)) {
            return node_id_symbol(node) != END_SYMBOL;
        }
    }
    return false;
}

bool glr_node_has_ambiguity(const glr_forest *forest, glr_node node) {
    return (forest_stored(forest, node)->header & NODE_AMBIGUOUS) != 0;
}

size_t glr_node_alternative_count(const glr_forest *forest, glr_node node) {
    return is_skipped(forest, node) ? 1 : node_alternative_count(forest_stored(forest, node));
}

static bool is_stand_in_rule(const glr_tables *tables, const RuleEntry *rule) {
    return rule->right.count == 1 &&
           tables_symbol_is(tables, tables->right_sides.items[rule->right.first], SYMBOL_STAND_IN);
}

glr_rule glr_node_rule(const glr_forest *forest, glr_node node, size_t alternative) {
    if (alternative >= glr_node_alternative_count(forest, node)) {
        return GLR_NO_RULE;
    }
    const glr_tables *tables = forest->tapes.tables;
    const RuleEntry *rule =
        tables_rule_of(tables, forest_reduction(forest, node, (uint32_t)alternative));
    return rule->left == ACCEPT_SYMBOL || is_stand_in_rule(tables, rule) ? GLR_NO_RULE : rule->host;
}

static glr_node child_at(const glr_forest *forest, ReductionId reduction, uint32_t position,
                         NodeRef child) {
    const glr_tables *tables = forest->tapes.tables;
    if (tables_is_variant(tables, reduction) ||
        node_shape(tapes_node(&forest->tapes, child)) == SHAPE_TAIL) {
        return forest_node_at(forest, child);
    }
    uint32_t first = tables->rules.items[reduction].right.first;
    return node_id(child, tables->right_sides.items[first + position]);
}

glr_cursor glr_node_cursor(const glr_forest *forest, glr_node node, size_t alternative) {
    bool exists = alternative < glr_node_alternative_count(forest, node);
    return (glr_cursor){exists ? forest : NULL, node, (uint32_t)alternative, 0};
}

bool glr_cursor_next(glr_cursor *cursor, glr_node *child) {
    const glr_forest *forest = cursor->forest;
    if (!forest) {
        return false;
    }
    NodeRef own = node_id_ref(cursor->node);
    Node *stored = forest_stored(forest, cursor->node);
    uint32_t count = 1;
    const NodeRef *slots =
        is_skipped(forest, cursor->node)
            ? &own
            : node_slots(forest->tapes.tables, stored, cursor->alternative, &count);
    if (cursor->next == count || slots[cursor->next] == NO_NODE) {
        return false;
    }
    uint32_t position =
        cursor->next + (node_shape(stored) == SHAPE_TAIL ? node_payload(stored) : 0);
    *child = child_at(forest, forest_reduction(forest, cursor->node, cursor->alternative), position,
                      slots[cursor->next++]);
    return true;
}

void forest_add_raw_children(Heap *heap, const glr_forest *forest, glr_node node,
                             uint32_t alternative, NodeList *children) {
    ReductionId reduction = forest_reduction(forest, node, alternative);
    if (is_skipped(forest, node)) {
        array_push(heap, children, child_at(forest, reduction, 0, node_id_ref(node)));
        return;
    }
    Node *stored = forest_stored(forest, node);
    uint32_t position = node_shape(stored) == SHAPE_TAIL ? node_payload(stored) : 0;
    uint32_t count;
    const NodeRef *slots = node_slots(forest->tapes.tables, stored, alternative, &count);
    for (uint32_t i = 0; i < count && slots[i] != NO_NODE; i++) {
        array_push(heap, children, child_at(forest, reduction, position + i, slots[i]));
    }
}

/* A nonterminal that stands in the input is shown as a token, not as a node above one. */
bool forest_is_spliced(const glr_forest *forest, glr_node node) {
    const glr_tables *tables = forest->tapes.tables;
    glr_node_kind kind = glr_node_kind_of(forest, node);
    bool may_stand_in = tables->symbols.items[node_id_symbol(node)].partner != GLR_NO_SYMBOL;
    if (kind == GLR_NODE_TOKEN || (kind == GLR_NODE_SYMBOL && !may_stand_in) ||
        glr_node_alternative_count(forest, node) > 1) {
        return false;
    }
    return kind == GLR_NODE_PART ||
           is_stand_in_rule(tables, tables_rule_of(tables, forest_reduction(forest, node, 0)));
}

void forest_push_children(Heap *heap, const glr_forest *forest, glr_node node, uint32_t alternative,
                          NodeList *stack) {
    uint32_t low = stack->count;
    forest_add_raw_children(heap, forest, node, alternative, stack);
    for (uint32_t high = stack->count; low + 1 < high; low++) {
        glr_node swapped = stack->items[--high];
        stack->items[high] = stack->items[low];
        stack->items[low] = swapped;
    }
}

void forest_add_children(Heap *heap, const glr_forest *forest, glr_node node, uint32_t alternative,
                         NodeList *children, NodeList *pending) {
    pending->count = 0;
    forest_push_children(heap, forest, node, alternative, pending);
    while (pending->count > 0) {
        glr_node next = array_pop(pending);
        if (forest_is_spliced(forest, next)) {
            forest_push_children(heap, forest, next, 0, pending);
        } else {
            array_push(heap, children, next);
        }
    }
}

void nodes_append(Heap *heap, glr_nodes *result, const NodeList *nodes) {
    if (nodes->count > result->capacity - result->count) {
        const glr_allocator *allocator = heap_allocator(heap);
        size_t capacity = 2 * (result->count + nodes->count);
        glr_node *items = (glr_node *)allocator->resize(allocator->context, result->items,
                                                        result->capacity * sizeof *items,
                                                        capacity * sizeof *items);
        if (!items) {
            heap_fail(heap, GLR_NO_MEMORY);
        }
        *result = (glr_nodes){items, result->count, capacity};
    }
    for (uint32_t i = 0; i < nodes->count; i++) {
        result->items[result->count++] = nodes->items[i];
    }
}

typedef struct ChildrenCall {
    const glr_forest *forest;
    glr_node node;
    uint32_t alternative;
    glr_nodes *result;
} ChildrenCall;

static void list_children(Heap *scratch, void *context) {
    const ChildrenCall *call = (const ChildrenCall *)context;
    NodeList children = {0};
    NodeList pending = {0};
    forest_add_children(scratch, call->forest, call->node, call->alternative, &children, &pending);
    nodes_append(scratch, call->result, &children);
}

glr_status glr_node_children(const glr_forest *forest, glr_node node, size_t alternative,
                             glr_nodes *children) {
    if (alternative >= glr_node_alternative_count(forest, node)) {
        return GLR_BAD_ARGUMENT;
    }
    ChildrenCall call = {forest, node, (uint32_t)alternative, children};
    return heap_run_scratch(heap_allocator(forest->heap), list_children, &call);
}

void glr_nodes_free(const glr_forest *forest, glr_nodes *nodes) {
    if (nodes && nodes->items) {
        const glr_allocator *allocator = heap_allocator(forest->heap);
        allocator->resize(allocator->context, nodes->items, nodes->capacity * sizeof(glr_node), 0);
        *nodes = (glr_nodes){0};
    }
}
