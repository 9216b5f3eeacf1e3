#include "tests/oracles/prefixes.h"

/* Whether each nonterminal derives the text from each place on, followed by anything. At the end of
 * the text, that is whether it derives anything at all. */
typedef struct Overruns {
    Chart chart;
    bool holds[TOY_MOST_NONTERMINALS][TOY_LONGEST_INPUT + 1];
} Overruns;

static bool overruns(const Overruns *known, char symbol, uint32_t from) {
    if (toy_is_nonterminal(symbol)) {
        return known->holds[symbol - 'A'][from];
    }
    return from == known->chart.length;
}

static bool derives(const Chart *chart, char symbol, uint32_t from, uint32_t to) {
    return toy_is_nonterminal(symbol) ? chart->counts[symbol - 'A'][from][to] > 0
                                      : to == from + 1 && chart->input[from] == symbol;
}

/* `places` has a bit for each place that the symbols so far can lead to. */
static bool rule_overruns(const Overruns *known, const char *right, uint32_t start) {
    uint32_t length = known->chart.length;
    uint32_t places = 1U << start;
    for (; *right; right++) {
        uint32_t next = 0;
        for (uint32_t from = start; from <= length; from++) {
            for (uint32_t to = from; to <= length && (places >> from & 1); to++) {
                bool leads = derives(&known->chart, *right, from, to) ||
                             (to == length && overruns(known, *right, from));
                next |= (uint32_t)leads << to;
            }
        }
        places = next;
    }
    return places >> length & 1;
}

bool starts_a_sentence(const ToyGrammar *grammar, const char *text) {
    Overruns known = {0};
    chart_fill(&known.chart, grammar, text);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            bool *holds = known.holds[grammar->rules[i].left - 'A'];
            for (uint32_t from = 0; from <= known.chart.length; from++) {
                if (!holds[from] && rule_overruns(&known, grammar->rules[i].right, from)) {
                    holds[from] = changed = true;
                }
            }
        }
    }
    return known.holds[0][0];
}

bool is_sentence(const ToyGrammar *grammar, const char *text) {
    Chart chart;
    chart_fill(&chart, grammar, text);
    return chart_count(&chart) > 0;
}
