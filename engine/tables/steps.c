#include "engine/tables/steps.h"

#include "engine/lexer/token.h"

enum {
    MOST_CELLS = 1 << 23, /* 64 MiB */
    DEEPEST_CHAIN = 16
};

/* The head of an entry in `lists`. The reductions follow it, and then the moves. */
typedef struct ChoiceList {
    StateId shift;
    uint32_t reduction_count;
} ChoiceList;

enum {
    LIST_HEAD_WORDS = sizeof(ChoiceList) / sizeof(uint32_t),
    /* For a state that has no row. Its list has one move, which only the stack graph may take. */
    MOVE_UNKNOWN = (1 + LIST_HEAD_WORDS) << MOVE_KIND_BITS
};

static Cell *cell_to_write(Steps *steps, uint32_t index) {
    array_push(steps->heap, &steps->written, index);
    return &steps->cells.items[index];
}

static void add_cells(Steps *steps, uint32_t count) {
    size_t end = (size_t)steps->cells.count + count;
    steps->cells.count = steps->zeroed_count;
    array_fill_to(steps->heap, &steps->cells, end);
    steps->zeroed_count = steps->cells.count;
    steps->cells.count = (uint32_t)end;
}

/* A row ends with the last cell that can be asked for. */
static uint32_t row_width(const Steps *steps, StateId state, bool has_gotos) {
    const glr_tables *tables = steps->tables;
    if (!steps->wants_only_tokens || tables->growth.find_actions) {
        return steps->width;
    }
    Range moves = tables->states.items[state].transitions;
    SymbolId last = has_gotos && moves.count > 0
                        ? tables->transitions.items[moves.first + moves.count - 1].symbol
                        : 0;
    return 1 + (last > steps->last_token ? last : steps->last_token);
}

/* The cell before a row holds its state, and the state beneath or NO_STATE. */
static Row add_row(Steps *steps, StateId state, StateId beneath) {
    if (steps->cells.count > MOST_CELLS) {
        return NO_ROW;
    }
    Row row = steps->cells.count + 1;
    add_cells(steps, 1 + row_width(steps, state, beneath == NO_STATE));
    *cell_to_write(steps, row - 1) = (Cell){state, beneath};
    return row;
}

void steps_reset(Steps *steps) {
    steps->width = steps->tables->symbols.count + 1;
    steps->last_token = steps->tables->symbols.count - 1;
    while (steps->last_token > UNUSUAL_TOKEN &&
           !tables_symbol_is(steps->tables, steps->last_token, SYMBOL_TOKEN)) {
        steps->last_token--;
    }
    steps->cells.count = steps->plain_rows.count = steps->lists.count = 0;
    while (steps->written.count) {
        steps->cells.items[array_pop(&steps->written)] = (Cell){0};
    }
    add_cells(steps, steps->width);
    array_append(steps->heap, &steps->plain_rows, NULL, steps->tables->states.count);
    /* The entries of MOVE_UNFILLED, MOVE_NONE and MOVE_UNKNOWN. */
    const uint32_t fixed[] = {0, NO_STATE, 0, NO_STATE, 1, ACCEPT_RULE, MOVE_NONE};
    array_append(steps->heap, &steps->lists, fixed, COUNT_OF(fixed));
}

/* Asking tables that grow may add states. */
static StateEntry actions_of(Steps *steps, StateId state, SymbolId symbol) {
    StateEntry entry = tables_actions(steps->heap, steps->tables, state, symbol);
    array_fill_to(steps->heap, &steps->plain_rows, steps->tables->states.count);
    return entry;
}

Row steps_plain_row(Steps *steps, StateId state) {
    if (steps->plain_rows.items[state] == NO_ROW) {
        steps->plain_rows.items[state] = add_row(steps, state, NO_STATE);
    }
    return steps->plain_rows.items[state];
}

static bool is_skipped(const Steps *steps, ReductionId reduction) {
    if (steps->plain_reductions && !steps->plain_reductions[reduction]) {
        return false;
    }
    return steps->skips_empty ||
           (steps->skips_chains && !tables_is_variant(steps->tables, reduction) &&
            (steps->tables->rules.items[reduction].flags & RULE_SKIPPABLE) &&
            !(steps->rule_actions && steps->rule_actions[reduction]));
}

/* The row to go on with after a transition. */
static Row landing_row(Steps *steps, StateId beneath, StateId state) {
    const glr_tables *tables = steps->tables;
    bool has_room = steps->cells.count < MOST_CELLS / 2; /* the rest is for plain rows */
    Range actions =
        steps->skips_chains && has_room ? tables->states.items[state].reduce_actions : (Range){0};
    for (uint32_t i = 0; i < actions.count; i++) {
        ReductionId reduction = tables->reduce_actions.items[actions.first + i].reduction;
        if (tables->reductions.items[reduction].length <= 1 && is_skipped(steps, reduction)) {
            return add_row(steps, state, beneath);
        }
    }
    return steps_plain_row(steps, state);
}

/* The end of input is left to the stack graph, which knows when to stop shifting it. */
static Move shift_move(Steps *steps, StateId state, SymbolId token, StateId target) {
    Row row = token == END_SYMBOL ? NO_ROW : landing_row(steps, state, target);
    return row == NO_ROW ? MOVE_NONE : row << MOVE_KIND_BITS | MOVE_SHIFT;
}

/* So are accepting, a condition on line breaks, and a cyclic symbol, whose node may yet gain
 * alternatives. */
Move steps_reduce_move(Steps *steps, ReductionId reduction) {
    const glr_tables *tables = steps->tables;
    SymbolId left = tables_rule_of(tables, reduction)->left;
    if (left == ACCEPT_SYMBOL || tables_symbol_is(tables, left, SYMBOL_CYCLIC) ||
        (tables_rule_of(tables, reduction)->flags & RULE_CONDITION)) {
        return MOVE_NONE;
    }
    array_fill_to(steps->heap, &steps->reduce_steps, (size_t)reduction + 1);
    steps->reduce_steps.items[reduction] =
        (ReduceStep){tables->reductions.items[reduction].length, left};
    return reduction << MOVE_KIND_BITS | MOVE_REDUCE;
}

static Move move_on_any_token(Steps *steps, StateId state) {
    const glr_tables *tables = steps->tables;
    if (tables->growth.find_actions) {
        return MOVE_NONE;
    }
    if (steps->takes_defaults) {
        DefaultReduction entry = tables->defaults.items[state];
        Move move =
            entry.is_immediate ? steps_reduce_move(steps, entry.reduction) : (Move)MOVE_NONE;
        return entry.is_immediate && move == MOVE_NONE ? (Move)MOVE_UNKNOWN : move;
    }
    StateEntry entry = tables->states.items[state];
    if (entry.needs_lookahead || entry.reduce_actions.count != 1) {
        return MOVE_NONE;
    }
    for (uint32_t i = 0; i < entry.transitions.count; i++) {
        SymbolId symbol = tables->transitions.items[entry.transitions.first + i].symbol;
        if (tables_symbol_is(tables, symbol, SYMBOL_TOKEN)) {
            return MOVE_NONE;
        }
    }
    return steps_reduce_move(steps,
                             tables->reduce_actions.items[entry.reduce_actions.first].reduction);
}

static Move move_on_token(Steps *steps, StateId state, SymbolId token) {
    const glr_tables *tables = steps->tables;
    StateEntry entry = actions_of(steps, state, token);
    uint32_t list = steps->lists.count;
    ChoiceList head = {tables_target(tables, entry, token), 0};
    array_append(steps->heap, &steps->lists, &head, LIST_HEAD_WORDS);
    for (uint32_t i = 0; i < entry.reduce_actions.count; i++) {
        ReduceAction action = tables->reduce_actions.items[entry.reduce_actions.first + i];
        if (tables_reduces_on(tables, action, token)) {
            array_push(steps->heap, &steps->lists, action.reduction);
            head.reduction_count++;
        }
    }
    if (steps->takes_defaults && head.shift == NO_STATE && head.reduction_count == 0 &&
        tables_default(tables, state, token) != ACCEPT_RULE) {
        array_push(steps->heap, &steps->lists, tables_default(tables, state, token));
        head.reduction_count++;
    }
    *(ChoiceList *)(steps->lists.items + list) = head;
    for (uint32_t i = 0; i < head.reduction_count; i++) {
        Move move = steps_reduce_move(steps, steps->lists.items[list + LIST_HEAD_WORDS + i]);
        array_push(steps->heap, &steps->lists, move);
    }
    if (head.shift != NO_STATE) {
        Move move = shift_move(steps, state, token, head.shift);
        array_push(steps->heap, &steps->lists, move);
    }
    uint32_t count = head.reduction_count + (head.shift != NO_STATE);
    Move only = count == 1 ? array_last(&steps->lists) : MOVE_NONE;
    if (count > 0 && only == MOVE_NONE) {
        return list << MOVE_KIND_BITS;
    }
    steps->lists.count = list;
    return only;
}

static Move plain_move(Steps *steps, StateId state, SymbolId token) {
    Row row = steps_plain_row(steps, state);
    Move move = row == NO_ROW ? MOVE_UNKNOWN : steps->cells.items[row + token].move;
    if (move == MOVE_UNFILLED) {
        if (token == steps_any_token(steps)) {
            move = move_on_any_token(steps, state);
        } else {
            move = token == ACCEPT_SYMBOL && !steps->takes_defaults
                       ? MOVE_NONE
                       : move_on_token(steps, state, token);
        }
        *cell_to_write(steps, row + token) = (Cell){state, move};
    }
    return move;
}

/* Follows the skipped reductions that stay above `beneath`, to the last that leaves one state. */
static Cell end_of_chain(Steps *steps, StateId beneath, Cell cell, SymbolId token) {
    StateId states[DEEPEST_CHAIN] = {beneath, cell.state};
    uint32_t top = 1;
    for (Move move = cell.move;
         (move & MOVE_REDUCE) && is_skipped(steps, move >> MOVE_KIND_BITS);) {
        ReduceStep step = steps->reduce_steps.items[move >> MOVE_KIND_BITS];
        if (step.length > top || top + 1 - step.length == DEEPEST_CHAIN) {
            break;
        }
        top += 1 - step.length;
        states[top] = steps_target(steps, states[top - 1], step.left);
        move = plain_move(steps, states[top], token);
        cell = top == 1 ? (Cell){states[top], move} : cell;
    }
    return cell;
}

Cell steps_fill_cell(Steps *steps, Row row, SymbolId token) {
    StateId beneath = steps->cells.items[row - 1].move;
    Cell cell = {steps_row_state(steps, row), MOVE_UNFILLED};
    cell.move = plain_move(steps, cell.state, token);
    cell = beneath == NO_STATE ? cell : end_of_chain(steps, beneath, cell, token);
    return *cell_to_write(steps, row + token) = cell;
}

/* No goto leads to the start state, so a zeroed cell is an unfilled one. */
StateId steps_target(Steps *steps, StateId state, SymbolId nonterminal) {
    Row row = steps_plain_row(steps, state);
    StateId target = steps->cells.items[row + nonterminal].state;
    if (target != START_STATE) {
        return target;
    }
    target = tables_target(steps->tables, actions_of(steps, state, nonterminal), nonterminal);
    if (target == NO_STATE) {
        heap_fail(steps->heap, GLR_BAD_GRAMMAR);
    }
    if (row != NO_ROW) {
        cell_to_write(steps, row + nonterminal)->state = target;
    }
    return target;
}

Row steps_fill_goto(Steps *steps, StateId state, SymbolId nonterminal) {
    Row row = steps_plain_row(steps, state);
    if (row == NO_ROW) {
        return NO_ROW;
    }
    Row landing = landing_row(steps, state, steps_target(steps, state, nonterminal));
    return cell_to_write(steps, row + nonterminal)->move = landing;
}

Choices steps_choices(Steps *steps, StateId state, SymbolId token) {
    Move move = plain_move(steps, state, token);
    if (move == MOVE_UNKNOWN) {
        uint32_t kept = steps->lists.count;
        move = move_on_token(steps, state, token);
        steps->lists.count = kept;
    }
    if (move & MOVE_SHIFT) {
        return (Choices){steps_row_state(steps, move >> MOVE_KIND_BITS), 0, NULL};
    }
    if (move & MOVE_REDUCE) {
        steps->only_reduction = move >> MOVE_KIND_BITS;
        return (Choices){NO_STATE, 1, &steps->only_reduction};
    }
    const uint32_t *list = steps->lists.items + (move >> MOVE_KIND_BITS);
    const ChoiceList *head = (const ChoiceList *)list;
    return (Choices){head->shift, head->reduction_count, list + LIST_HEAD_WORDS};
}

const Move *steps_rival_moves(const Steps *steps, Move move, uint32_t *count) {
    const uint32_t *list = steps->lists.items + (move >> MOVE_KIND_BITS);
    const ChoiceList *head = (const ChoiceList *)list;
    *count = head->reduction_count + (head->shift != NO_STATE);
    return list + LIST_HEAD_WORDS + head->reduction_count;
}
