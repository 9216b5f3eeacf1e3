/* Shared sets and graphs, beside plain bit masks and matrices. */
#include "generator/analysis/digraph.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

enum {
    NODES = 12,
    SPREAD = 7 /* so that the members of a mask fall into several words */
};

static SetId set_of_mask(SetPool *pool, uint32_t mask) {
    for (uint32_t bit = 0; bit < WORD_BITS; bit++) {
        if (mask >> bit & 1) {
            set_draft_add(pool, bit * SPREAD);
        }
    }
    return set_draft_finish(pool);
}

Test(sets, equal_results_have_equal_ids) {
    SetPool *pool = sets_new(test_heap());
    Random random = {1};
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t a = random_below(&random, (size_t)1 << random_below(&random, 20));
        uint32_t b = random_below(&random, (size_t)1 << random_below(&random, 20));
        SetId left = set_of_mask(pool, a);
        SetId right = set_of_mask(pool, b);
        cr_assert(set_union(pool, left, right) == set_of_mask(pool, a | b) &&
                  set_intersection(pool, left, right) == set_of_mask(pool, a & b) &&
                  set_difference(pool, left, right) == set_of_mask(pool, a & ~b));
    }
}

/* Adds random edges, and sets `reached` to the nodes that one or more of them lead to. */
static void add_random_edges(Digraph *graph, Random *random, uint32_t reached[NODES]) {
    for (uint32_t count = random_below(random, (size_t)2 * NODES); count > 0; count--) {
        DigraphNode from = random_below(random, NODES);
        DigraphNode to = random_below(random, NODES);
        digraph_add(graph, from, to);
        reached[from] |= 1U << to;
    }
    for (uint32_t via = 0; via < NODES; via++) {
        for (uint32_t node = 0; node < NODES; node++) {
            reached[node] |= reached[node] >> via & 1 ? reached[via] : 0;
        }
    }
}

Test(digraph, gathers_what_each_node_reaches) {
    SetPool *pool = sets_new(test_heap());
    Random random = {2};
    for (uint32_t round = 0; round < 200; round++) {
        Digraph graph = {.heap = test_heap(), .node_count = NODES};
        uint32_t reached[NODES] = {0};
        SetId sets[NODES];
        add_random_edges(&graph, &random, reached);
        digraph_index(&graph);
        for (DigraphNode node = 0; node < NODES; node++) {
            sets[node] = set_of_mask(pool, 1U << node);
        }
        digraph_gather(&graph, pool, sets);
        Components components = digraph_components(&graph);
        bool agrees = true;
        for (DigraphNode node = 0; node < NODES; node++) {
            agrees &= sets[node] == set_of_mask(pool, reached[node] | 1U << node) &&
                      digraph_is_on_cycle(&graph, &components, node) == (reached[node] >> node & 1);
        }
        cr_assert(agrees, "round %u", round);
    }
}
