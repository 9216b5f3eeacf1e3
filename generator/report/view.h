/* What the text and the picture of an automaton have in common: how rules and items are spelled,
 * and which items of a state are shown. */
#ifndef GLR_REPORT_VIEW_H
#define GLR_REPORT_VIEW_H

#include "generator/automata/closure.h"
#include "generator/tables/build.h"

typedef struct View {
    Heap *heap;
    const glr_automaton *source;
    const Automaton *automaton;
    Text out;
    uint32_t *rule_numbers; /* the written ones; the other rules are numbered after those */
    Closure closure;
    ItemList shown;        /* of the current state: its kernel, then what it predicts */
    uint32_t hidden_count; /* predicted items left out, as there are too many to read */
    ConflictWalk conflicts;
    bool has_conflict; /* whether `conflicts` has not run out */
} View;

View *view_new(Heap *heap, const glr_automaton *source, const glr_writer *writer);
/* Fills `shown`. */
void view_state(View *view, StateId state);
/* Starts `conflicts` anew. */
void view_first_conflict(View *view);
/* The current conflict if it is in the state, else NULL. */
const Conflict *view_conflict_in(const View *view, StateId state);
void view_next_conflict(View *view);

const char *view_name(const View *view, SymbolId symbol);
uint32_t view_rule_number(const View *view, ItemId item);
/* Whether the lookaheads of the item tell the reader something. */
bool view_shows_lookaheads(const View *view, ItemId item);

/* These add to `text`. */
void view_rule(const View *view, RuleId rule, Text *text);
void view_item(const View *view, ItemId item, const char *dot, Text *text);
/* The first `most` tokens, with spaces between them. */
void view_tokens(const View *view, SetId tokens, uint32_t most, Text *text);

/* Each writes to `out`. */
void report_write(View *view);
void grid_write(View *view);
void picture_write(View *view);

#endif
