/* The automaton as text: the rules, where the conflicts are, and each state. */
#include "generator/automata/lookaheads.h"
#include "generator/report/view.h"

static void write_rules(View *view) {
    const glr_grammar *grammar = view->automaton->grammar;
    RuleId *by_number = NEW_ARRAY(view->heap, RuleId, grammar->rules.count);
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        by_number[view->rule_numbers[rule]] = rule;
    }
    text_add(&view->out, "Rules\n\n");
    for (uint32_t number = 0; number < grammar->rules.count; number++) {
        RuleId id = by_number[number];
        const Rule *rule = &grammar->rules.items[id];
        text_format(&view->out, "%4u  ", number);
        view_rule(view, id, &view->out);
        if (rule->label) {
            text_format(&view->out, " -> %s", rule->label);
        }
        text_add(&view->out, rule->is_bypassed ? "  (bypassed)" : "");
        text_add(&view->out, view->source->analysis->is_useful_rule[id] ? "\n" : "  (useless)\n");
    }
}

static void write_hard_patterns(View *view) {
    const LexerNotes *notes = &view->source->lexer_notes;
    text_add(&view->out, notes->hard.count > 0 ? "\nPatterns that PCRE2 must run\n\n" : "");
    for (uint32_t i = 0; i < notes->hard.count; i++) {
        HardReason hard = notes->hard.items[i];
        SymbolId token = hard.pattern->symbol;
        text_format(&view->out, "  %s /%s/: it has %s; tried %s\n",
                    token == GLR_NO_SYMBOL ? "%skip" : view_name(view, token), hard.pattern->text,
                    hard.reason,
                    hard.is_announced ? "where its regular part matches"
                                      : "wherever its first byte fits");
    }
}

static void write_conflict_summary(View *view) {
    view_first_conflict(view);
    text_add(&view->out, view->has_conflict ? "\nConflicts\n\n" : "");
    while (view->has_conflict) {
        StateId state = view->conflicts.conflict.state;
        ConflictCounts counts = {0};
        for (; view_conflict_in(view, state); view_next_conflict(view)) {
            ConflictCounts weight =
                conflict_weight(view->automaton->table, &view->conflicts.conflict);
            counts.shift_reduce += weight.shift_reduce;
            counts.reduce_reduce += weight.reduce_reduce;
        }
        text_format(&view->out, "  state %u: %zu shift/reduce, %zu reduce/reduce\n", state,
                    counts.shift_reduce, counts.reduce_reduce);
    }
}

static void write_items(View *view, StateId state) {
    uint32_t kernel_count = automaton_kernel(view->automaton, state).count;
    for (uint32_t i = 0; i < view->shown.count; i++) {
        ItemId item = view->shown.items[i];
        text_add(&view->out, i < kernel_count ? "    " : "  + ");
        view_item(view, item, ".", &view->out);
        if (view_shows_lookaheads(view, item)) {
            text_add(&view->out, "  [");
            view_tokens(view, lookaheads_of_item(view->automaton, state, item), UINT32_MAX,
                        &view->out);
            text_add(&view->out, "]");
        }
        text_add(&view->out, "\n");
    }
    if (view->hidden_count > 0) {
        text_format(&view->out, "  + %u more predicted items\n", view->hidden_count);
    }
    text_add(&view->out, "\n");
}

static void write_transitions(View *view, StateId state, bool of_tokens) {
    FOR_EACH_TRANSITION (transition, view->automaton, state) {
        if (symbol_is_token(view->automaton->grammar, transition->symbol) == of_tokens) {
            text_format(&view->out, "    %s %u on %s\n", of_tokens ? "shift" : "goto",
                        transition->target, view_name(view, transition->symbol));
        }
    }
}

static void write_reduction(View *view, ItemId item) {
    const Item *entry = &view->automaton->table->items.items[item];
    if (entry->rule == ACCEPT_RULE) {
        text_add(&view->out, "accept");
        return;
    }
    text_format(&view->out, "reduce %u", view_rule_number(view, item));
    if (entry->reduction != entry->rule) {
        text_format(&view->out, "(%u)", entry->consumed);
    }
}

static void write_reduces(View *view, StateId state) {
    FOR_EACH_REDUCE (reduce, view->automaton, state) {
        if (reduce->lookaheads != EMPTY_SET) {
            text_add(&view->out, "    ");
            write_reduction(view, reduce->item);
            text_add(&view->out, " on ");
            view_tokens(view, reduce->lookaheads, UINT32_MAX, &view->out);
            text_add(&view->out, "\n");
        }
    }
}

/* What the items call for, but precedence, a priority or Yacc's default has taken away. */
static void write_removed(View *view, StateId state) {
    const Automaton *automaton = view->automaton;
    closure_find_moves(&view->closure);
    for (uint32_t i = 0; i < view->closure.moves.count; i++) {
        SymbolId symbol = view->closure.moves.items[i].symbol;
        if (automaton_target(automaton, state, symbol) == NO_STATE) {
            text_format(&view->out, "    ruled out: shift on %s\n", view_name(view, symbol));
        }
    }
    FOR_EACH_REDUCE (reduce, automaton, state) {
        SetId possible = lookaheads_of_item(automaton, state, reduce->item);
        if (possible == reduce->lookaheads) {
            continue;
        }
        text_add(&view->out, "    ruled out: ");
        write_reduction(view, reduce->item);
        text_add(&view->out, " on");
        FOR_EACH_MEMBER (token, automaton->sets, possible) {
            if (!set_has(automaton->sets, reduce->lookaheads, token)) {
                text_format(&view->out, " %s", view_name(view, token));
            }
        }
        text_add(&view->out, "\n");
    }
}

static void write_conflict(View *view, const Conflict *conflict) {
    text_format(&view->out, "    conflict on %s: ", view_name(view, conflict->token));
    if (conflict->shifts) {
        text_format(&view->out, "shift %u",
                    automaton_target(view->automaton, conflict->state, conflict->token));
    }
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        text_add(&view->out, i > 0 || conflict->shifts ? " or " : "");
        write_reduction(view, conflict->reductions.items[i]);
    }
    text_add(&view->out, "\n");
}

void report_write(View *view) {
    write_rules(view);
    write_hard_patterns(view);
    write_conflict_summary(view);
    view_first_conflict(view);
    for (StateId state = 0; state < view->automaton->states.count; state++) {
        text_format(&view->out, "\nState %u\n\n", state);
        view_state(view, state);
        write_items(view, state);
        write_transitions(view, state, true);
        write_reduces(view, state);
        write_transitions(view, state, false);
        write_removed(view, state);
        for (; view_conflict_in(view, state); view_next_conflict(view)) {
            write_conflict(view, &view->conflicts.conflict);
        }
    }
}
