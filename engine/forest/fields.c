/* Finding a node's children by the names that its rule gives them. */
#include "engine/forest/forest.h"

#include <string.h>

typedef struct Pending {
    glr_node node;
    bool is_named; /* itself, or by a group around it */
} Pending;

typedef struct FieldCall {
    const glr_forest *forest;
    glr_node node;
    uint32_t alternative;
    const char *name;
    glr_nodes *result;
    NodeList children;
    Array(Pending) pending;
} FieldCall;

/* Positions mean nothing in a variant, unless bypassing has left its length as it was. */
static bool has_name(const FieldCall *call, ReductionId reduction, uint32_t position) {
    const glr_tables *tables = call->forest->tapes.tables;
    const RuleEntry *rule = tables_rule_of(tables, reduction);
    for (uint32_t i = 0; i < rule->positions.count &&
                         tables->reductions.items[reduction].length == rule->right.count;
         i++) {
        Field field = tables->fields.items[rule->positions.first + i];
        if (field.position == position) {
            return strcmp(tables_string(tables, field.name), call->name) == 0;
        }
    }
    return false;
}

static bool is_tail(const glr_forest *forest, glr_node node) {
    return node_shape(forest_stored(forest, node)) == SHAPE_TAIL;
}

static void push_children(Heap *heap, FieldCall *call, Pending parent, uint32_t alternative) {
    const glr_forest *forest = call->forest;
    ReductionId reduction = forest_reduction(forest, parent.node, alternative);
    uint32_t first =
        is_tail(forest, parent.node) ? node_payload(forest_stored(forest, parent.node)) : 0;
    call->children.count = 0;
    forest_add_raw_children(heap, forest, parent.node, alternative, &call->children);
    for (uint32_t i = call->children.count; i-- > 0;) {
        glr_node child = call->children.items[i];
        bool is_named =
            parent.is_named || (!is_tail(forest, child) && has_name(call, reduction, first + i));
        array_push(heap, &call->pending, (Pending){child, is_named});
    }
}

static void list_field(Heap *scratch, void *context) {
    FieldCall *call = (FieldCall *)context;
    NodeList found = {0};
    push_children(scratch, call, (Pending){call->node, false}, call->alternative);
    while (call->pending.count > 0) {
        Pending next = array_pop(&call->pending);
        if (forest_is_spliced(call->forest, next.node)) {
            push_children(scratch, call, next, 0);
        } else if (next.is_named) {
            array_push(scratch, &found, next.node);
        }
    }
    nodes_append(scratch, call->result, &found);
}

glr_status glr_node_field(const glr_forest *forest, glr_node node, size_t alternative,
                          const char *name, glr_nodes *children) {
    if (!name || alternative >= glr_node_alternative_count(forest, node)) {
        return GLR_BAD_ARGUMENT;
    }
    FieldCall call = {.forest = forest,
                      .node = node,
                      .alternative = (uint32_t)alternative,
                      .name = name,
                      .result = children};
    return heap_run_scratch(heap_allocator(forest->heap), list_field, &call);
}
