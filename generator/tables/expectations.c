/* %expect and %expect-rr, for a whole grammar and for single rules, counted as Bison does. */
#include "generator/tables/build.h"

static bool expects_anything(const glr_grammar *grammar) {
    bool expects =
        grammar->expected_shift_reduce.is_given || grammar->expected_reduce_reduce.is_given;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        expects |= rule->expected_shift_reduce.is_given || rule->expected_reduce_reduce.is_given;
    }
    return expects;
}

/* By rule, the conflicts that it is reduced in. Those of the whole grammar stand for rule 0. */
static ConflictCounts *count_by_rule(Heap *heap, const Automaton *automaton) {
    ConflictCounts *counts = NEW_ARRAY(heap, ConflictCounts, automaton->grammar->rules.count);
    ConflictWalk walk = {.heap = heap, .automaton = automaton};
    while (conflicts_next(&walk)) {
        ConflictCounts weight = conflict_weight(automaton->table, &walk.conflict);
        for (uint32_t i = 0; i < walk.conflict.reductions.count; i++) {
            RuleId rule = automaton->table->items.items[walk.conflict.reductions.items[i]].rule;
            counts[rule].shift_reduce += weight.shift_reduce;
            counts[rule].reduce_reduce += weight.reduce_reduce;
        }
    }
    counts[ACCEPT_RULE] = conflicts_count(automaton);
    return counts;
}

/* Expecting one kind of conflict is expecting none of the other, unless that is given too. */
static bool compare(Reporter *reporter, glr_severity severity, const char *kind, Expectation own,
                    Expectation other, size_t found) {
    if ((!own.is_given && !other.is_given) || found == own.count) {
        return true;
    }
    if (reporter) {
        report(reporter, severity, "expect", own.is_given ? own.span : other.span,
               "%s conflicts: %zu found, %u expected", kind, found, own.count);
    }
    return false;
}

bool expectations_are_met(Heap *heap, const Automaton *automaton, Reporter *reporter,
                          glr_severity severity) {
    const glr_grammar *grammar = automaton->grammar;
    const ConflictCounts *counts = count_by_rule(heap, automaton);
    bool met = true;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        Expectation shifts =
            id == ACCEPT_RULE ? grammar->expected_shift_reduce : rule->expected_shift_reduce;
        Expectation reduces =
            id == ACCEPT_RULE ? grammar->expected_reduce_reduce : rule->expected_reduce_reduce;
        met &=
            compare(reporter, severity, "shift/reduce", shifts, reduces, counts[id].shift_reduce);
        met &=
            compare(reporter, severity, "reduce/reduce", reduces, shifts, counts[id].reduce_reduce);
    }
    return met;
}

void expectations_check(Heap *heap, const Analysis *analysis, Recipe recipe,
                        const Automaton *automaton) {
    const glr_grammar *grammar = &analysis->grammar;
    bool is_as_written = grammar->start == analysis->original->start &&
                         grammar->rules.count == analysis->own_rule_count;
    if (!is_as_written || !expects_anything(grammar)) {
        return;
    }
    if (recipe.settling == SETTLE_AS_YACC) {
        recipe.settling = SETTLE_BY_PRECEDENCE;
        automaton = pipeline_automaton(heap, analysis, recipe);
    }
    if (expectations_are_met(heap, automaton, NULL, GLR_WARNING)) {
        return;
    }
    /* A Bison file counts the conflicts of LALR tables, which splitting may duplicate or cure. */
    if (grammar->is_bison_file && recipe.method == GLR_METHOD_LR1) {
        recipe.method = GLR_METHOD_LALR;
        if (expectations_are_met(heap, pipeline_automaton(heap, analysis, recipe), NULL,
                                 GLR_WARNING)) {
            return;
        }
    }
    expectations_are_met(heap, automaton, recipe.limit.reporter, GLR_WARNING);
}
