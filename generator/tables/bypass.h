/* Bypass sets, by Tokuda's Algorithm B.
 *
 * A bypassed rule is never predicted. Where its left side is next in an item, it is unfolded into
 * that item, so that its symbols are popped by the reduction of the rule around it. Items are told
 * apart by rule, count of symbols consumed and symbols left, which is Tokuda's similarity. A
 * nonterminal whose rules are all bypassed is black, and no item has it next. */
#ifndef GLR_BYPASS_BYPASS_H
#define GLR_BYPASS_BYPASS_H

#include "generator/automata/automaton.h"

bool bypass_is_declared(const glr_grammar *grammar);

/* Reports a set that can unfold for ever, and then fails the heap. Warns of declarations that need
 * a node which is gone. */
void bypass_check(Heap *heap, const glr_grammar *grammar, Reporter *reporter);

/* For each rule, whether it is bypassed and precedence settles a conflict on its reduction in
 * `plain`, an automaton in which nothing is bypassed or settled. */
bool *bypass_find_contested(Heap *heap, const Automaton *plain);
/* Whether bypass_find_contested could find any. */
bool bypass_meets_precedence(const glr_grammar *grammar);

/* The items of all useful rules, with the checked bypass set unfolded in them. A variant that ends
 * with a contested rule takes that rule's precedence. `is_contested` may be NULL. */
ItemTable *bypass_unfold(Heap *heap, const Analysis *analysis, const bool *is_contested,
                         StateLimit limit);

#endif
