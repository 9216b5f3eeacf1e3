/* A rule without %prec has the precedence of its last token. An EBNF construct that cannot be left
 * out counts as a token if its alternatives agree, so that `e ("+" | "-") e` is like `e "+" e`. */
#include "generator/grammar/grammar.h"

/* What a symbol brings to the rules that it stands in. */
typedef struct Contribution {
    SymbolId token; /* GLR_NO_SYMBOL if its tokens disagree */
    bool has_token;
    bool is_known;
} Contribution;

static Contribution last_contribution(const Rule *rule, const Contribution *contributions) {
    for (uint32_t i = rule->right.count; i-- > 0;) {
        if (rule->right.items[i] != rule->left && contributions[rule->right.items[i]].has_token) {
            return contributions[rule->right.items[i]];
        }
    }
    return (Contribution){.token = GLR_NO_SYMBOL, .is_known = true};
}

static PrecedenceLevel level_of(const glr_grammar *grammar, SymbolId token) {
    return token == GLR_NO_SYMBOL ? NO_PRECEDENCE : grammar->symbols.items[token].precedence;
}

static void add_alternative(const glr_grammar *grammar, Contribution *all, Contribution one) {
    if (!all->is_known || !one.has_token) {
        *all = one;
    } else if (level_of(grammar, all->token) != level_of(grammar, one.token)) {
        all->token = GLR_NO_SYMBOL;
    }
}

/* Actions count on a group being one symbol, so with those it must stay one. */
static bool can_be_written_out(const glr_grammar *grammar, SymbolId helper, bool has_actions) {
    const RuleList *rules = &grammar->symbols.items[helper].rules;
    bool has_precedence = false;
    for (uint32_t i = 0; i < rules->count; i++) {
        const Rule *rule = &grammar->rules.items[rules->items[i]];
        bool repeats = rule->right.count > 0 && rule->right.items[0] == helper;
        if (repeats || rule->flags || rule->label ||
            grammar_has_any_action(grammar, rules->items[i]) ||
            (has_actions && rule->right.count != 1)) {
            return false;
        }
        has_precedence |= level_of(grammar, rule->precedence_token) != NO_PRECEDENCE;
    }
    return has_precedence;
}

/* In `e ("+" | "*") e` no one precedence will do, so each alternative needs a rule of its own. */
static void write_out_groups(glr_grammar *grammar, const Contribution *contributions) {
    bool has_actions = false;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        has_actions |= grammar->rules.items[id].has_action;
        grammar->rules.items[id].is_written_out = false;
    }
    for (RuleId id = grammar->rules.count; id-- > 0 && !grammar->has_no_default_precedence;) {
        const Rule *rule = &grammar->rules.items[id];
        uint32_t end = rule->has_fixed_precedence ? 0 : rule->right.count;
        while (end > 0 && (rule->right.items[end - 1] == rule->left ||
                           !contributions[rule->right.items[end - 1]].has_token)) {
            end--;
        }
        SymbolId group = end > 0 ? rule->right.items[end - 1] : END_SYMBOL;
        if (contributions[group].token == GLR_NO_SYMBOL &&
            can_be_written_out(grammar, group, has_actions)) {
            const RuleList *rules = &grammar->symbols.items[group].rules;
            for (uint32_t i = 0; i < rules->count; i++) {
                grammar->rules.items[rules->items[i]].is_written_out = true;
            }
        }
    }
}

void grammar_settle_precedence(glr_grammar *grammar) {
    Contribution *contributions = NEW_ARRAY(grammar->heap, Contribution, grammar->symbols.count);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (grammar_symbol_is(grammar, symbol, SYMBOL_TOKEN)) {
            contributions[symbol] = (Contribution){symbol, true, true};
        }
    }
    /* A helper's rules come before those that use it. */
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        Rule *rule = &grammar->rules.items[id];
        Contribution last = last_contribution(rule, contributions);
        if (!rule->has_fixed_precedence) {
            rule->precedence_token =
                grammar->has_no_default_precedence ? GLR_NO_SYMBOL : last.token;
        }
        if (grammar_symbol_is(grammar, rule->left, SYMBOL_HELPER)) {
            add_alternative(grammar, &contributions[rule->left], last);
        }
    }
    write_out_groups(grammar, contributions);
    heap_release(grammar->heap, contributions);
}
