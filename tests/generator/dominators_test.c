#include "generator/positions/dominators.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

/* The nodes that the root reaches without passing `avoided`, as bits. */
static uint32_t reached_without(const Digraph *graph, DigraphNode avoided) {
    uint32_t reached = avoided == 0 ? 0 : 1;
    for (uint32_t before = 0; before != reached;) {
        before = reached;
        for (DigraphNode node = 0; node < graph->node_count; node++) {
            FOR_EACH_TARGET (target, graph, node) {
                reached |= (reached >> node & 1) && *target != avoided ? 1U << *target : 0;
            }
        }
    }
    return reached;
}

static bool dominates(Dominators dominators, DigraphNode above, DigraphNode node) {
    Preorder number = dominators.number_of[node];
    while (number > dominators.number_of[above]) {
        number = dominators.dominator[number];
    }
    return number == dominators.number_of[above];
}

Test(dominators, are_the_nodes_whose_removal_cuts_a_node_off) {
    Random random = {3};
    for (int round = 0; round < 500; round++) {
        Digraph graph = {.heap = test_heap(), .node_count = 2 + random_below(&random, 20)};
        for (uint32_t extra = random_below(&random, graph.node_count); extra > 0; extra--) {
            DigraphNode from = random_below(&random, graph.node_count);
            digraph_add(&graph, from, random_below(&random, graph.node_count));
        }
        for (DigraphNode node = 1; node < graph.node_count; node++) {
            digraph_add(&graph, node - 1 - random_below(&random, node < 3 ? node : 3), node);
        }
        digraph_index(&graph);
        Dominators dominators = dominators_find(&graph);
        for (DigraphNode above = 0; above < graph.node_count; above++) {
            uint32_t reached = reached_without(&graph, above);
            for (DigraphNode node = 0; node < graph.node_count; node++) {
                if (dominates(dominators, above, node) == (reached >> node & 1)) {
                    cr_assert_fail("round %d: %u over %u", round, above, node);
                }
            }
        }
    }
}
