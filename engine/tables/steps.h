/* A parser's dense view of the tables, filled in cell by cell as the input needs it.
 *
 * A row has a cell for each symbol. Every state has a plain row: its actions by token, and its
 * gotos by nonterminal. Chain skipping adds a row for each transition into a state that may reduce
 * by a skippable rule. Such a row knows the state beneath, so its cell for a lookahead holds the
 * state after the whole chain of those reductions, together with the action there.
 *
 * Filling on demand keeps the stored tables small and quick to build, puts the cells that an input
 * uses close together, and serves tables that grow in the same way. Past a bound no more
 * rows are made; the LR loop then leaves the other states to the stack graph, which needs none. */
#ifndef GLR_TABLES_STEPS_H
#define GLR_TABLES_STEPS_H

#include "engine/tables/tables.h"

/* The index of a row's first cell. */
typedef uint32_t Row;

enum {
    NO_ROW = 0 /* its cells are never filled */
};

/* A kind in the low bits, and above them a Row, a ReductionId or a place in `lists`. */
typedef uint32_t Move;

enum {
    MOVE_UNFILLED = 0,
    MOVE_SHIFT = 1,
    MOVE_REDUCE = 2, /* with neither bit: no action, several, or one that needs the stack graph */
    MOVE_KIND_BITS = 2,
    MOVE_NONE = 1 << MOVE_KIND_BITS
};

/* For a goto, `move` is just the Row that it leads to. */
typedef struct Cell {
    StateId state;
    Move move;
} Cell;

/* What the LR loop needs of a reduction, in one place. */
typedef struct ReduceStep {
    uint32_t length;
    SymbolId left;
} ReduceStep;

/* All the actions of a state on one token. */
typedef struct Choices {
    StateId shift; /* or NO_STATE */
    uint32_t count;
    const ReductionId *reductions; /* valid until the next use of the steps */
} Choices;

typedef struct Steps {
    Heap *heap;
    const glr_tables *tables;
    bool skips_chains;
    bool skips_empty; /* and all else that leaves one state above the same one; no node is wanted */
    const bool *plain_reductions;   /* if not NULL, no others are skipped */
    bool takes_defaults;            /* the tables' default reductions count as actions */
    const glr_action *rule_actions; /* if not NULL, a rule that has one is never skipped */
    bool wants_only_tokens;         /* so steps_any_token is never asked */
    uint32_t width;
    SymbolId last_token;
    Array(Cell) cells;
    /* Memory is zeroed once, and then only where it was written, so that forgetting costs by the
     * cells used and not by the symbols. */
    Array(uint32_t) written;
    uint32_t zeroed_count;
    Array(Row) plain_rows;
    Array(ReduceStep) reduce_steps;
    Array(uint32_t) lists; /* of choices: a shift, the reductions, and a move for each */
    ReductionId only_reduction;
} Steps;

/* Forgets every cell. Needed first, and whenever the tables or the fields above `width` change. */
void steps_reset(Steps *steps);

/* A lookahead that stands for any token: a state acts on it if its only action is one reduction. */
static inline SymbolId steps_any_token(const Steps *steps) {
    return steps->width - 1;
}

/* The state of a row, before any chain. */
static inline StateId steps_row_state(const Steps *steps, Row row) {
    return steps->cells.items[row - 1].state;
}

/* Any of these may move `cells`, `plain_rows` and `reduce_steps`, and a Row may be NO_ROW. */
Row steps_plain_row(Steps *steps, StateId state);
Cell steps_fill_cell(Steps *steps, Row row, SymbolId token);
Row steps_fill_goto(Steps *steps, StateId state, SymbolId nonterminal);
StateId steps_target(Steps *steps, StateId state, SymbolId nonterminal);
/* MOVE_NONE if only the stack graph may perform it. */
Move steps_reduce_move(Steps *steps, ReductionId reduction);
Choices steps_choices(Steps *steps, StateId state, SymbolId token);
/* The moves that take each of a cell's several actions alone, with MOVE_NONE for any that only the
 * stack graph may take. They are valid until the next use of the steps. */
const Move *steps_rival_moves(const Steps *steps, Move move, uint32_t *count);

static inline Cell steps_cell(Steps *steps, Row row, SymbolId token) {
    Cell cell = steps->cells.items[row + token];
    return cell.move != MOVE_UNFILLED ? cell : steps_fill_cell(steps, row, token);
}

/* NO_ROW if the cell is not filled yet. */
static inline Row steps_known_goto(const Steps *steps, StateId state, SymbolId nonterminal) {
    return steps->cells.items[steps->plain_rows.items[state] + nonterminal].move;
}

static inline Row steps_goto(Steps *steps, StateId state, SymbolId nonterminal) {
    Row row = steps_known_goto(steps, state, nonterminal);
    return row != NO_ROW ? row : steps_fill_goto(steps, state, nonterminal);
}

#endif
