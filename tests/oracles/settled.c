#include "tests/oracles/settled.h"

#include <stdlib.h>
#include <string.h>

#define TOKEN UINT32_MAX

typedef struct Subtree {
    char symbol;
    uint32_t rule; /* from 0, or TOKEN */
    uint32_t start;
    uint32_t end;
    const char *text; /* its run of the tree's text */
    size_t length;
} Subtree;

typedef Array(Subtree) Subtrees;

/* Children come before their parents. */
static Subtrees subtrees_of(Heap *heap, const ToyGrammar *grammar, const char *tree) {
    Subtrees all = {0};
    Subtrees stack = {0};
    uint32_t position = 0;
    for (const char *word = tree; *word; word += strspn(word, " ")) {
        Subtree node = {word[1], TOKEN, position, position + 1, word, 0};
        if (*word != '"') {
            node.rule = (uint32_t)strtoul(word, NULL, 10) - 1;
            node.symbol = grammar->rules[node.rule].left;
            node.end = position;
            for (size_t i = strlen(grammar->rules[node.rule].right); i > 0 && stack.count; i--) {
                Subtree child = array_pop(&stack);
                node.start = child.start;
                node.text = child.text;
            }
        }
        position = node.end;
        word += strcspn(word, " ");
        node.length = (size_t)(word - node.text);
        array_push(heap, &stack, node);
        array_push(heap, &all, node);
    }
    return all;
}

static Subtrees *subtrees_of_each(Heap *heap, const ToyGrammar *grammar, StringList trees) {
    Subtrees *each = NEW_ARRAY(heap, Subtrees, trees.count);
    for (uint32_t i = 0; i < trees.count; i++) {
        each[i] = subtrees_of(heap, grammar, trees.items[i]);
    }
    return each;
}

static bool is_in_all(const Subtrees *each, uint32_t count, Subtree node) {
    for (uint32_t tree = 0; tree < count; tree++) {
        bool found = false;
        for (uint32_t i = 0; !found && i < each[tree].count; i++) {
            Subtree other = each[tree].items[i];
            found = other.start == node.start && other.length == node.length &&
                    memcmp(other.text, node.text, node.length) == 0;
        }
        if (!found) {
            return false;
        }
    }
    return true;
}

const char *residue_of_trees(const ToyGrammar *grammar, StringList trees) {
    Heap *heap = heap_child(test_heap());
    const Subtrees *each = subtrees_of_each(heap, grammar, trees);
    const char *residue = "";
    uint32_t covered_from = UINT32_MAX;
    for (uint32_t i = each[0].count; i > 0; i--) {
        Subtree node = each[0].items[i - 1];
        if (node.start < node.end && node.end <= covered_from &&
            is_in_all(each, trees.count, node)) {
            residue = formatted("%c%u-%u%s%s", node.symbol, node.start, node.end,
                                *residue ? " " : "", residue);
            covered_from = node.start;
        }
    }
    heap_free(heap);
    return residue;
}

static bool outranks(const ToyRanks *ranks, uint32_t rule, uint32_t other) {
    if (ranks->preference[rule] != ranks->preference[other]) {
        return ranks->preference[rule] > ranks->preference[other];
    }
    return ranks->dprec[other] != 0 && ranks->dprec[rule] > ranks->dprec[other];
}

static bool is_outranked(const Subtrees *each, uint32_t count, const ToyRanks *ranks,
                         Subtree node) {
    for (uint32_t tree = 0; node.rule != TOKEN && tree < count; tree++) {
        for (uint32_t i = 0; i < each[tree].count; i++) {
            Subtree other = each[tree].items[i];
            if (other.symbol == node.symbol && other.start == node.start && other.end == node.end &&
                outranks(ranks, other.rule, node.rule)) {
                return true;
            }
        }
    }
    return false;
}

StringList trees_after_ranking(const ToyGrammar *grammar, const ToyRanks *ranks, StringList trees) {
    Heap *heap = heap_child(test_heap());
    const Subtrees *each = subtrees_of_each(heap, grammar, trees);
    StringList kept = {0};
    for (uint32_t tree = 0; tree < trees.count; tree++) {
        bool stays = true;
        for (uint32_t i = 0; stays && i < each[tree].count; i++) {
            stays = !is_outranked(each, trees.count, ranks, each[tree].items[i]);
        }
        if (stays) {
            array_push(test_heap(), &kept, trees.items[tree]);
        }
    }
    heap_free(heap);
    return kept;
}
