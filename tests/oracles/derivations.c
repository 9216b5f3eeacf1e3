#include "tests/oracles/derivations.h"

#include <stdio.h>
#include <string.h>

static uint64_t count_symbol(const Chart *chart, char symbol, uint32_t start, uint32_t end) {
    return toy_is_nonterminal(symbol) ? chart->counts[symbol - 'A'][start][end]
                                      : end == start + 1 && chart->input[start] == symbol;
}

static uint64_t count_string(const Chart *chart, const char *symbols, uint32_t start,
                             uint32_t end) {
    uint64_t ways[TOY_LONGEST_INPUT + 1] = {0};
    ways[start] = 1;
    for (; *symbols; symbols++) {
        for (uint32_t to = end + 1; to-- > start;) {
            uint64_t sum = 0;
            for (uint32_t from = start; from <= to; from++) {
                if (ways[from] != 0) {
                    sum = saturating_sum(
                        sum,
                        saturating_product(ways[from], count_symbol(chart, *symbols, from, to)));
                }
            }
            ways[to] = sum;
        }
    }
    return ways[end];
}

/* Returns whether a count changed. With `for_ever`, such a count becomes COUNTLESS. */
static bool recount_span(Chart *chart, uint32_t start, uint32_t end, bool for_ever) {
    const ToyGrammar *grammar = chart->grammar;
    bool changed = false;
    for (uint32_t left = 0; left < grammar->nonterminal_count; left++) {
        uint64_t sum = end == start + 1 && chart->input[start] == (char)('A' + left);
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            if (grammar->rules[i].left == (char)('A' + left)) {
                sum = saturating_sum(sum, count_string(chart, grammar->rules[i].right, start, end));
            }
        }
        if (sum > chart->counts[left][start][end]) {
            chart->counts[left][start][end] = for_ever ? COUNTLESS : sum;
            changed = true;
        }
    }
    return changed;
}

/* A finite count is reached in as many rounds as there are nonterminals. */
void chart_fill(Chart *chart, const ToyGrammar *grammar, const char *input) {
    *chart = (Chart){grammar, input, (uint32_t)strlen(input), {{{0}}}};
    for (uint32_t width = 0; width <= chart->length; width++) {
        for (uint32_t start = 0; start + width <= chart->length; start++) {
            uint32_t round = 0;
            while (recount_span(chart, start, start + width, round >= grammar->nonterminal_count)) {
                round++;
            }
        }
    }
}

uint64_t chart_count(const Chart *chart) {
    return chart->counts[0][0][chart->length];
}

enum {
    MOST_GOALS = 64,
    LONGEST_TREE = 400,
    MOST_STEPS = 5000
};

/* To derive a span from the rest of a rule's right side, and then to write the rule's number. */
typedef struct Goal {
    uint8_t rule;
    uint8_t position;
    uint8_t node_start;
    uint8_t end;
    uint8_t ancestors; /* the nonterminals above with this node's span, itself included, as bits */
} Goal;

typedef struct Partial {
    uint32_t at; /* in the input */
    uint32_t goal_count;
    Goal goals[MOST_GOALS];
    char text[LONGEST_TREE];
} Partial;

typedef Array(Partial) Partials;

static void expand(const Chart *chart, Partial partial, char symbol, uint32_t end,
                   uint32_t ancestors, Partials *open) {
    uint32_t own = 1U << (symbol - 'A');
    for (uint32_t i = 0; i < chart->grammar->rule_count && !(ancestors & own); i++) {
        const ToyRule *rule = &chart->grammar->rules[i];
        if (rule->left == symbol && count_string(chart, rule->right, partial.at, end) > 0) {
            Partial next = partial;
            next.goals[next.goal_count++] = (Goal){(uint8_t)i, 0, (uint8_t)partial.at, (uint8_t)end,
                                                   (uint8_t)(ancestors | own)};
            array_push(test_heap(), open, next);
        }
    }
}

static void advance(const Chart *chart, Partial partial, Partials *open) {
    Goal *goal = &partial.goals[partial.goal_count - 1];
    const char *rest = chart->grammar->rules[goal->rule].right + goal->position++;
    size_t written = strlen(partial.text);
    if (!toy_is_nonterminal(*rest)) {
        if (*rest) {
            (void)snprintf(partial.text + written, LONGEST_TREE - written, " \"%c\"", *rest);
            partial.at++;
        } else {
            (void)snprintf(partial.text + written, LONGEST_TREE - written, " %d", goal->rule + 1);
            partial.goal_count--;
        }
        array_push(test_heap(), open, partial);
        return;
    }
    for (uint32_t end = partial.at; end <= goal->end; end++) {
        if (count_string(chart, rest + 1, end, goal->end) > 0) {
            bool same_span = partial.at == goal->node_start && end == goal->end;
            expand(chart, partial, *rest, end, same_span ? goal->ancestors : 0, open);
        }
    }
}

bool chart_trees(const Chart *chart, uint32_t most, StringList *trees) {
    Partials open = {0};
    *trees = (StringList){0};
    expand(chart, (Partial){0}, 'A', chart->length, 0, &open);
    bool fits = true;
    for (uint32_t steps = 0; open.count > 0 && fits; steps++) {
        Partial partial = array_pop(&open);
        fits = steps < MOST_STEPS && trees->count < most && partial.goal_count < MOST_GOALS &&
               strlen(partial.text) + 1 < LONGEST_TREE;
        if (partial.goal_count == 0) {
            array_push(test_heap(), trees, formatted("%s", partial.text + 1));
        } else if (fits) {
            advance(chart, partial, &open);
        }
    }
    array_release(test_heap(), &open);
    return fits;
}
