/* The textbook's ACTION and GOTO table, for an automaton small enough to be read that way. */
#include "engine/text/utf8.h"
#include "generator/report/view.h"

enum {
    MOST_ROWS = 200,
    MOST_COLUMNS = 40
};

typedef struct Column {
    SymbolId symbol;
    uint32_t width;
} Column;

typedef struct Grid {
    View *view;
    Array(Column) columns; /* the tokens, the end of input, then the nonterminals */
    uint32_t token_count;
    Text cell;
    uint32_t spaces_owed; /* so that no line ends in spaces */
} Grid;

static void add_columns(Grid *grid, const bool *is_used, bool of_tokens) {
    const glr_grammar *grammar = grid->view->automaton->grammar;
    for (SymbolId symbol = END_SYMBOL + 1; symbol < grammar->symbols.count; symbol++) {
        if (is_used[symbol] && symbol_is_token(grammar, symbol) == of_tokens) {
            array_push(grid->view->heap, &grid->columns, (Column){.symbol = symbol});
        }
    }
}

static void choose_columns(Grid *grid) {
    const Automaton *automaton = grid->view->automaton;
    bool *is_used = NEW_ARRAY(grid->view->heap, bool, automaton->grammar->symbols.count);
    for (ItemId item = 0; item < automaton->table->items.count; item++) {
        if (!item_is_complete(&automaton->table->items.items[item])) {
            is_used[automaton->table->items.items[item].next] = true;
        }
    }
    add_columns(grid, is_used, true);
    array_push(grid->view->heap, &grid->columns, (Column){.symbol = END_SYMBOL});
    grid->token_count = grid->columns.count;
    add_columns(grid, is_used, false);
}

static void add_actions(Grid *grid, StateId state, SymbolId symbol) {
    const Automaton *automaton = grid->view->automaton;
    Text *cell = &grid->cell;
    StateId target = automaton_target(automaton, state, symbol);
    if (target != NO_STATE) {
        text_format(cell, "%s%u", symbol_is_token(automaton->grammar, symbol) ? "s" : "", target);
    }
    FOR_EACH_REDUCE (reduce, automaton, state) {
        const Item *item = &automaton->table->items.items[reduce->item];
        if (!set_has(automaton->sets, reduce->lookaheads, symbol)) {
            continue;
        }
        text_add(cell, cell->bytes.count > 0 ? "/" : "");
        if (item->rule == ACCEPT_RULE) {
            text_add(cell, "acc");
        } else if (item->reduction == item->rule) {
            text_format(cell, "r%u", view_rule_number(grid->view, reduce->item));
        } else {
            text_format(cell, "r%u(%u)", view_rule_number(grid->view, reduce->item),
                        item->consumed);
        }
    }
}

/* Fills `cell`, with the heading for NO_STATE, and returns its width in characters. */
static uint32_t fill_cell(Grid *grid, StateId state, SymbolId symbol) {
    grid->cell.bytes.count = 0;
    if (state == NO_STATE) {
        text_add(&grid->cell, view_name(grid->view, symbol));
    } else {
        add_actions(grid, state, symbol);
    }
    uint32_t width = 0;
    for (uint32_t i = 0; i < grid->cell.bytes.count; i++) {
        width += !utf8_is_continuation(grid->cell.bytes.items[i]);
    }
    return width;
}

static void measure(Grid *grid, Column *column) {
    column->width = fill_cell(grid, NO_STATE, column->symbol);
    for (StateId state = 0; state < grid->view->automaton->states.count; state++) {
        uint32_t width = fill_cell(grid, state, column->symbol);
        column->width = width > column->width ? width : column->width;
    }
}

static void write_padded(Grid *grid, const char *text, uint32_t spaces_after) {
    if (*text) {
        text_format(&grid->view->out, "%*s%s", (int)grid->spaces_owed, "", text);
        grid->spaces_owed = 0;
    }
    grid->spaces_owed += spaces_after;
}

static void write_row(Grid *grid, StateId state) {
    grid->spaces_owed = 2;
    for (uint32_t i = 0; i < grid->columns.count; i++) {
        Column column = grid->columns.items[i];
        if (i == 0 || i == grid->token_count) {
            write_padded(grid, "|", 2);
        }
        uint32_t width = fill_cell(grid, state, column.symbol);
        write_padded(grid, text_string(&grid->cell), column.width - width + 2);
    }
    text_add(&grid->view->out, "\n");
}

void grid_write(View *view) {
    Grid grid = {.view = view, .cell = {.heap = view->heap}};
    choose_columns(&grid);
    if (view->automaton->states.count > MOST_ROWS || grid.columns.count > MOST_COLUMNS) {
        return;
    }
    for (uint32_t i = 0; i < grid.columns.count; i++) {
        measure(&grid, &grid.columns.items[i]);
    }
    text_add(&view->out, "\nActions and gotos\n\n  state");
    write_row(&grid, NO_STATE);
    for (StateId state = 0; state < view->automaton->states.count; state++) {
        text_format(&view->out, "  %5u", state);
        write_row(&grid, state);
    }
}
