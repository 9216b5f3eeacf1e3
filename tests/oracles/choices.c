#include "tests/oracles/choices.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 400
};

typedef struct ToyNode {
    uint32_t rule;
    uint32_t start;
    uint32_t end;
} ToyNode;

/* Nonterminal nodes, each before its children. */
typedef struct Preorder {
    ToyNode nodes[MOST_NODES];
    uint32_t count;
} Preorder;

static Preorder preorder_of(const ToyGrammar *grammar, const char *postfix) {
    Preorder tree = {.count = 0};
    uint32_t starts[MOST_NODES] = {0};
    uint32_t firsts[MOST_NODES] = {0};
    uint32_t depth = 0;
    uint32_t at = 0;
    for (const char *word = postfix; *word; word += strspn(word, " ")) {
        starts[depth] = at;
        firsts[depth] = tree.count;
        if (*word == '"') {
            at++;
        } else {
            uint32_t rule = (uint32_t)strtoul(word, NULL, 10) - 1;
            depth -= (uint32_t)strlen(grammar->rules[rule].right);
            ToyNode *place = tree.nodes + firsts[depth];
            memmove(place + 1, place, (tree.count++ - firsts[depth]) * sizeof *place);
            *place = (ToyNode){rule, starts[depth], at};
        }
        depth++;
        word += strcspn(word, " ");
    }
    return tree;
}

int order_by_choices(const ToyGrammar *grammar, const char *first, const char *second) {
    Preorder one = preorder_of(grammar, first);
    Preorder other = preorder_of(grammar, second);
    for (uint32_t i = 0; i < one.count && i < other.count; i++) {
        if (one.nodes[i].rule != other.nodes[i].rule) {
            return (int)other.nodes[i].rule - (int)one.nodes[i].rule;
        }
    }
    return 0;
}

/* Lists the ends of the marked nodes that start at a place, the outermost first. Empty ones count
 * as one, after the others. */
static uint32_t ends_at(const Preorder *tree, uint32_t marked, uint32_t place, uint32_t *ends) {
    uint32_t count = 0;
    bool has_empty = false;
    for (const ToyNode *node = tree->nodes; node < tree->nodes + tree->count; node++) {
        if (node->start == place && (marked >> node->rule & 1U)) {
            ends[count] = node->end;
            count += node->end > place;
            has_empty |= node->end == place;
        }
    }
    ends[count] = place;
    return count + has_empty;
}

int order_by_length(const ToyGrammar *grammar, uint32_t marked, const char *first,
                    const char *second) {
    Preorder one = preorder_of(grammar, first);
    Preorder other = preorder_of(grammar, second);
    for (uint32_t place = 0; place <= TOY_LONGEST_INPUT; place++) {
        uint32_t ends[2][MOST_NODES];
        uint32_t counts[] = {ends_at(&one, marked, place, ends[0]),
                             ends_at(&other, marked, place, ends[1])};
        for (uint32_t i = 0; i < counts[0] && i < counts[1]; i++) {
            if (ends[0][i] != ends[1][i]) {
                return (int)ends[0][i] - (int)ends[1][i];
            }
        }
    }
    return 0;
}
