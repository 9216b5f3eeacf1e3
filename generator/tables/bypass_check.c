/* What a bypass set may not hold, and what it takes away from other declarations. */
#include "generator/tables/bypass.h"

#include "generator/analysis/digraph.h"
#include "generator/automata/conflicts.h"

enum {
    MOST_RULES_SHOWN = 8
};

bool bypass_is_declared(const glr_grammar *grammar) {
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        if (grammar->rules.items[rule].is_bypassed) {
            return true;
        }
    }
    return false;
}

static const char *description(Heap *heap, const glr_grammar *grammar, RuleId rule) {
    Text text = {.heap = heap};
    grammar_describe_rule(grammar, rule, &text);
    return text_string(&text);
}

/* The cycle runs from a symbol to a rule, to a symbol, and so on. */
static void report_cycle(const glr_grammar *grammar, DigraphPath cycle, Reporter *reporter) {
    const Rule *rules = grammar->rules.items;
    uint32_t shown = cycle.count / 2 > MOST_RULES_SHOWN ? 2 * MOST_RULES_SHOWN : cycle.count;
    Text path = {.heap = reporter->heap};
    for (uint32_t i = 0; i < shown; i += 2) {
        text_format(&path, "%s -> ", grammar->symbols.items[cycle.items[i]].name);
    }
    report(reporter, GLR_ERROR, "bypass-cycle", rules[cycle.items[1] - grammar->symbols.count].span,
           "the bypassed rules can unfold for ever: %s%s%s", text_string(&path),
           shown < cycle.count ? "... -> " : "", grammar->symbols.items[cycle.items[0]].name);
    for (uint32_t i = 1; i < shown; i += 2) {
        RuleId rule = cycle.items[i] - grammar->symbols.count;
        Text name = {.heap = reporter->heap};
        grammar_name_rule(grammar, rule, &name);
        report(reporter, GLR_NOTE, "bypass-cycle", rules[rule].span,
               "leave %s, `%s`, out of %%bypass to break the cycle", text_string(&name),
               description(reporter->heap, grammar, rule));
    }
}

/* In the graph the rules follow the symbols. */
static void refuse_cycles(Heap *heap, const glr_grammar *grammar, Reporter *reporter) {
    Digraph unfolds_to = {.heap = heap,
                          .node_count = grammar->symbols.count + grammar->rules.count};
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        digraph_add(&unfolds_to, rule->left, grammar->symbols.count + id);
        for (uint32_t i = 0; rule->is_bypassed && i < rule->right.count; i++) {
            digraph_add(&unfolds_to, grammar->symbols.count + id, rule->right.items[i]);
        }
    }
    digraph_index(&unfolds_to);
    Components components = digraph_components(&unfolds_to);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (digraph_is_on_cycle(&unfolds_to, &components, symbol)) {
            report_cycle(grammar, digraph_cycle(heap, &unfolds_to, symbol), reporter);
            heap_fail(heap, GLR_BAD_GRAMMAR);
        }
    }
}

static void warn_of_lost_nodes(Heap *heap, const glr_grammar *grammar, Reporter *reporter) {
    const char **needed_by = NEW_ARRAY(heap, const char *, grammar->rules.count);
    for (uint32_t i = 0; i < grammar->priorities.count; i++) {
        const RuleList *rules = &grammar->priorities.items[i].rules;
        for (uint32_t j = 0; j < rules->count; j++) {
            needed_by[rules->items[j]] = "%priority";
        }
    }
    for (uint32_t i = 0; i < grammar->prohibitions.count; i++) {
        needed_by[grammar->prohibitions.items[i].parent] = "%forbid";
        needed_by[grammar->prohibitions.items[i].child] = "%forbid";
    }
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        const char *declaration = (rule->flags & RULE_PREFERRED) ? "%prefer"
                                  : (rule->flags & RULE_AVOIDED) ? "%avoid"
                                  : (rule->flags & RULE_LONGEST) ? "%longest"
                                  : rule->dprec != 0             ? "%dprec"
                                                                 : needed_by[id];
        if (rule->is_bypassed && declaration) {
            report(reporter, GLR_WARNING, "bypass-no-node", rule->span,
                   "%s does nothing for `%s`, as a bypassed rule leaves no node", declaration,
                   description(heap, grammar, id));
        }
    }
}

void bypass_check(Heap *heap, const glr_grammar *grammar, Reporter *reporter) {
    Heap *scratch = heap_child(heap);
    refuse_cycles(scratch, grammar, reporter);
    warn_of_lost_nodes(scratch, grammar, reporter);
    heap_free(scratch);
}

static bool has_precedence(const glr_grammar *grammar, SymbolId token) {
    return token != GLR_NO_SYMBOL && grammar->symbols.items[token].precedence != NO_PRECEDENCE;
}

static bool is_bypassed_with_precedence(const glr_grammar *grammar, RuleId rule) {
    return grammar->rules.items[rule].is_bypassed &&
           has_precedence(grammar, grammar->rules.items[rule].precedence_token);
}

bool bypass_meets_precedence(const glr_grammar *grammar) {
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        if (is_bypassed_with_precedence(grammar, rule)) {
            return true;
        }
    }
    return false;
}

bool *bypass_find_contested(Heap *heap, const Automaton *plain) {
    const glr_grammar *grammar = plain->grammar;
    bool *is_contested = NEW_ARRAY(heap, bool, grammar->rules.count);
    ConflictWalk walk = {.heap = heap, .automaton = plain};
    while (conflicts_next(&walk)) {
        const Conflict *conflict = &walk.conflict;
        if (!conflict->shifts || !has_precedence(grammar, conflict->token)) {
            continue;
        }
        for (uint32_t i = 0; i < conflict->reductions.count; i++) {
            RuleId rule = plain->table->items.items[conflict->reductions.items[i]].rule;
            is_contested[rule] = is_bypassed_with_precedence(grammar, rule);
        }
    }
    return is_contested;
}
