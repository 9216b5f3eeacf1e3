#include "tests/oracles/priorities.h"

#include "tests/support/files.h"

#include <stdlib.h>
#include <string.h>

typedef struct RuleSet {
    uint32_t rules[TOY_MOST_RULES];
    uint32_t count;
} RuleSet;

static void write_term(Text *text, const RuleSet *term, char kind, ToyPriorities *priorities) {
    text_add(text, kind == 'l' ? "left(" : kind == 'r' ? "right(" : kind ? "nonassoc(" : "(");
    for (uint32_t i = 0; i < term->count; i++) {
        text_format(text, " r%u", term->rules[i] + 1);
        for (uint32_t j = 0; kind && j < term->count; j++) {
            priorities->group[term->rules[i]][term->rules[j]] = kind;
        }
    }
    text_add(text, ")");
}

/* Takes some rules in their order, so that no two lines disagree. */
static void write_line(Text *text, Random *random, const RuleSet *order, const char *kinds,
                       ToyPriorities *priorities) {
    RuleSet above = {0};
    uint32_t gaps = 2 + random_below(random, 8);
    for (uint32_t next = 0; next < order->count;) {
        RuleSet term = {0};
        char kind = 0;
        for (; next < order->count && (term.count == 0 || random_one_in(random, 3)); next++) {
            if (!random_one_in(random, gaps)) {
                kind = (char)(term.count == 0 || kind == kinds[next] ? kinds[next] : 0);
                term.rules[term.count++] = order->rules[next];
            }
        }
        if (term.count == 0) {
            break;
        }
        text_add(text, above.count == 0 ? "\n%priority " : " > ");
        write_term(text, &term, kind, priorities);
        for (uint32_t i = 0; i < above.count * term.count; i++) {
            priorities->is_above[above.rules[i / term.count]][term.rules[i % term.count]] = true;
        }
        above = term;
    }
}

static void write_prohibition(Text *text, const ToyGrammar *grammar, Random *random,
                              ToyPriorities *priorities) {
    uint32_t parent = random_below(random, grammar->rule_count);
    uint32_t child = random_below(random, grammar->rule_count);
    uint32_t position = random_below(random, strlen(grammar->rules[parent].right));
    if (grammar->rules[parent].right[position] == grammar->rules[child].left) {
        text_format(text, "\n%%forbid r%u %u r%u", parent + 1, position + 1, child + 1);
        priorities->is_forbidden[parent][position][child] = true;
    }
}

const char *toy_priorities(const ToyGrammar *grammar, Random *random, ToyPriorities *priorities) {
    Text text = {.heap = test_heap()};
    RuleSet order = {.count = grammar->rule_count};
    char kinds[TOY_MOST_RULES] = {0};
    *priorities = (ToyPriorities){0};
    for (uint32_t i = 0; i < order.count; i++) {
        uint32_t other = random_below(random, i + 1);
        order.rules[i] = order.rules[other];
        order.rules[other] = i;
        kinds[i] = "llllrrn"[random_below(random, 8)];
    }
    for (uint32_t lines = RANDOM_ITEM(random, ((uint32_t[]){0, 1, 1, 1, 2, 3})); lines > 0;
         lines--) {
        write_line(&text, random, &order, kinds, priorities);
    }
    for (uint32_t tries = random_one_in(random, 2) ? random_below(random, 10) : 0; tries; tries--) {
        write_prohibition(&text, grammar, random, priorities);
    }
    for (uint32_t via = 0; via < order.count; via++) {
        for (uint32_t i = 0; i < order.count; i++) {
            for (uint32_t j = 0; j < order.count; j++) {
                priorities->is_above[i][j] |=
                    priorities->is_above[i][via] && priorities->is_above[via][j];
            }
        }
    }
    return text_string(&text);
}

/* A token is NULL. */
typedef struct TreeNode {
    uint32_t index;
    const ToyRule *rule;
    size_t length;
    const struct TreeNode *children[TOY_LONGEST_RULE];
} TreeNode;

static const TreeNode *last_child(const TreeNode *node) {
    return node->length > 0 ? node->children[node->length - 1] : NULL;
}

static bool is_left_open(const TreeNode *node) {
    return node && node->rule->right[0] == node->rule->left;
}

static bool is_right_open(const TreeNode *node) {
    return node && node->length > 0 && node->rule->right[node->length - 1] == node->rule->left;
}

/* `winning_group` is the kind of group in which the taker wins. */
static bool may_take(const ToyPriorities *priorities, const TreeNode *taker, const TreeNode *rival,
                     char winning_group) {
    char group = priorities->group[taker->index][rival->index];
    return priorities->is_above[taker->index][rival->index] ||
           (!priorities->is_above[rival->index][taker->index] &&
            (!group || group == winning_group));
}

static bool operands_are_fair(const ToyPriorities *priorities, const TreeNode *node) {
    for (const TreeNode *inner = is_left_open(node) ? node->children[0] : NULL;
         is_right_open(inner); inner = last_child(inner)) {
        if (!may_take(priorities, inner, node, 'l')) {
            return false;
        }
    }
    for (const TreeNode *inner = is_right_open(node) ? last_child(node) : NULL; is_left_open(inner);
         inner = inner->children[0]) {
        if (!may_take(priorities, inner, node, 'r')) {
            return false;
        }
    }
    return true;
}

/* Follows a nonterminal up through the alternatives that are its only use. */
static char home_of(const ToyGrammar *grammar, char symbol) {
    size_t use_count = 0;
    for (char owner = symbol; owner && symbol != 'A' && use_count <= 1;) {
        symbol = owner;
        owner = 0;
        use_count = 0;
        for (const ToyRule *rule = grammar->rules; rule < grammar->rules + grammar->rule_count;
             rule++) {
            use_count += occurrences(rule->right, (char[]){symbol, '\0'});
            owner = (char)(rule->right[0] == symbol && !rule->right[1] ? rule->left : owner);
        }
    }
    return symbol;
}

/* Whether a lower rule ends the symbol at which its right side and the node's part ways. */
static bool dangles(const ToyGrammar *grammar, const ToyPriorities *priorities,
                    const TreeNode *node, size_t position) {
    for (const TreeNode *inner = node->children[position]; inner; inner = last_child(inner)) {
        size_t shared = inner->length < node->length ? inner->length : node->length;
        if (priorities->is_above[node->index][inner->index] && inner->length != node->length &&
            shared == position + 1 && memcmp(inner->rule->right, node->rule->right, shared) == 0 &&
            home_of(grammar, inner->rule->left) == home_of(grammar, node->rule->left)) {
            return true;
        }
    }
    return false;
}

static bool node_is_allowed(const ToyGrammar *grammar, const ToyPriorities *priorities,
                            const TreeNode *node) {
    for (size_t i = 0; i < node->length; i++) {
        const TreeNode *child = node->children[i];
        if (child && (priorities->is_forbidden[node->index][i][child->index] ||
                      dangles(grammar, priorities, node, i))) {
            return false;
        }
    }
    return operands_are_fair(priorities, node);
}

bool toy_priorities_keep(const ToyGrammar *grammar, const ToyPriorities *priorities,
                         const char *tree) {
    Heap *heap = heap_child(test_heap());
    const TreeNode **stack = heap_allocate(heap, strlen(tree), sizeof(void *));
    size_t depth = 0;
    bool keeps = true;
    for (; keeps && *tree; tree += strcspn(tree, " "), tree += *tree == ' ') {
        TreeNode *node = NULL;
        if (*tree != '"') {
            node = NEW(heap, TreeNode);
            node->index = (uint32_t)strtoul(tree, NULL, 10) - 1;
            node->rule = &grammar->rules[node->index];
            node->length = strlen(node->rule->right);
            depth -= node->length;
            memcpy(node->children, stack + depth, node->length * sizeof(void *));
            keeps = node_is_allowed(grammar, priorities, node);
        }
        stack[depth++] = node;
    }
    heap_free(heap);
    return keeps;
}
