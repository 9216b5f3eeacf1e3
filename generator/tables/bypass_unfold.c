/* Unfolding bypassed rules inside items. */
#include "generator/tables/bypass.h"

/* What is left of a rule is a list of shared cells, so that unfolding its first symbol costs only
 * the symbols put in its place. */
typedef InternId CellId;

/* The last cell of a list has no symbol. Its `link` is the token whose precedence the reduction
 * takes. */
typedef struct Cell {
    SymbolId symbol;
    uint32_t link;
} Cell;

/* An item, or one that is still to be unfolded. */
typedef struct Position {
    RuleId rule;
    uint32_t consumed;
    CellId rest;
} Position;

enum {
    /* So many steps of unfolding count as a state, towards the limit on those. */
    STEPS_FOR_A_STATE = 4
};

typedef struct Unfolder {
    Heap *heap;
    const Analysis *analysis;
    const glr_grammar *grammar;
    const bool *is_contested;
    StateLimit limit;
    size_t steps;
    ItemTable *table;
    bool *has_bypassed_rule; /* by symbol */
    bool *is_black;          /* by symbol */
    bool *was_warned_of;     /* by rule */
    Interner cells;
    Array(Range) spellings; /* by cell: its list in the table's `symbols`, once an item needs it */
    Array(uint32_t) last_visit; /* by cell */
    Interner items;             /* positions, numbered from `first_item` */
    ItemId first_item;
    Interner unfolded; /* positions, with their `unfoldings` */
    Array(Range) unfoldings;
    Array(CellId) pending;
    SymbolList symbols;
} Unfolder;

static void spend(Unfolder *unfolder, RuleId rule, size_t steps) {
    unfolder->steps += steps;
    if (unfolder->steps / STEPS_FOR_A_STATE <= state_limit_most(&unfolder->limit)) {
        return;
    }
    Text text = {.heap = unfolder->heap};
    grammar_describe_rule(unfolder->grammar, rule, &text);
    report(unfolder->limit.reporter, GLR_ERROR, "max-states",
           unfolder->grammar->rules.items[rule].span,
           "the bypassed rules unfold into too many variants, here of `%s`; bypass fewer of them",
           text_string(&text));
    heap_fail(unfolder->heap, GLR_LIMIT);
}

static Cell cell_at(const Unfolder *unfolder, CellId id) {
    return *(const Cell *)interner_key(&unfolder->cells, id);
}

static CellId cell_of(Unfolder *unfolder, SymbolId symbol, uint32_t link) {
    Cell cell = {symbol, link};
    CellId id = intern(unfolder->heap, &unfolder->cells, &cell, sizeof cell, NULL);
    array_fill_to(unfolder->heap, &unfolder->spellings, id + 1);
    array_fill_to(unfolder->heap, &unfolder->last_visit, id + 1);
    return id;
}

static CellId end_of_rule(Unfolder *unfolder, RuleId rule) {
    return cell_of(unfolder, GLR_NO_SYMBOL, unfolder->grammar->rules.items[rule].precedence_token);
}

static CellId right_side_before(Unfolder *unfolder, RuleId rule, CellId rest) {
    const SymbolList *right = &unfolder->grammar->rules.items[rule].right;
    for (uint32_t i = right->count; i-- > 0;) {
        rest = cell_of(unfolder, right->items[i], rest);
    }
    return rest;
}

/* A contested rule hands its precedence to the reduction that comes in place of its own. If more
 * symbols come first, there is no such reduction. */
static CellId rest_after_bypassed(Unfolder *unfolder, RuleId rule, CellId rest) {
    if (!unfolder->is_contested || !unfolder->is_contested[rule]) {
        return rest;
    }
    if (cell_at(unfolder, rest).symbol == GLR_NO_SYMBOL) {
        return end_of_rule(unfolder, rule);
    }
    if (!unfolder->was_warned_of[rule]) {
        unfolder->was_warned_of[rule] = true;
        Text text = {.heap = unfolder->heap};
        grammar_describe_rule(unfolder->grammar, rule, &text);
        report(unfolder->limit.reporter, GLR_WARNING, "bypass-precedence",
               unfolder->grammar->rules.items[rule].span,
               "the precedence of `%s` settles nothing where other symbols follow it, as a "
               "bypassed rule is never reduced",
               text_string(&text));
    }
    return rest;
}

/* Lists the symbols in the table. All the lists that end this one are then there too. */
static Range spell(Unfolder *unfolder, Position position) {
    SymbolList *symbols = &unfolder->table->symbols;
    if (unfolder->spellings.items[position.rest].count == 0) {
        uint32_t first = symbols->count;
        for (Cell cell = cell_at(unfolder, position.rest); cell.symbol != GLR_NO_SYMBOL;
             cell = cell_at(unfolder, cell.link)) {
            array_push(unfolder->table->heap, symbols, cell.symbol);
        }
        spend(unfolder, position.rule, (symbols->count - first) / STEPS_FOR_A_STATE);
        for (CellId id = position.rest; first < symbols->count; id = cell_at(unfolder, id).link) {
            unfolder->spellings.items[id] = (Range){first, symbols->count - first};
            first++;
        }
    }
    return unfolder->spellings.items[position.rest];
}

static ReductionId add_variant(ItemTable *table, Position position, SymbolId precedence_token) {
    array_push(table->heap, &table->variants, (Reduction){position.rule, position.consumed});
    array_push(table->heap, &table->variant_precedence, precedence_token);
    return table->grammar->rules.count + table->variants.count - 1;
}

static ItemId item_of(Unfolder *unfolder, Position position) {
    bool added = false;
    InternId id = intern(unfolder->heap, &unfolder->items, &position, sizeof position, &added);
    if (added) {
        Cell cell = cell_at(unfolder, position.rest);
        Item item = {.rule = position.rule,
                     .consumed = position.consumed,
                     .next = cell.symbol,
                     .rest = spell(unfolder, position)};
        if (item_is_complete(&item)) {
            item.reduction = add_variant(unfolder->table, position, cell.link);
        } else {
            unfolder->table->is_in_variant.items[item.next] = true;
        }
        array_push(unfolder->table->heap, &unfolder->table->items, item);
    }
    return unfolder->first_item + id;
}

static SymbolId token_with_precedence(const Unfolder *unfolder, RuleId rule) {
    const Rule *entry = &unfolder->grammar->rules.items[rule];
    SymbolId token = entry->precedence_token;
    return token != GLR_NO_SYMBOL &&
                   unfolder->grammar->symbols.items[token].precedence != NO_PRECEDENCE
               ? token
               : GLR_NO_SYMBOL;
}

/* A host with no precedence of its own gets that of its last token, as if the rule were written
 * out in it. */
static CellId with_precedence_of(Unfolder *unfolder, RuleId host, RuleId rule, CellId rest) {
    SymbolId token = token_with_precedence(unfolder, rule);
    if (token == GLR_NO_SYMBOL || unfolder->grammar->rules.items[host].has_fixed_precedence ||
        token_with_precedence(unfolder, host) != GLR_NO_SYMBOL) {
        return rest;
    }
    unfolder->symbols.count = 0;
    for (Cell cell = cell_at(unfolder, rest); cell.symbol != GLR_NO_SYMBOL;
         cell = cell_at(unfolder, cell.link)) {
        if (symbol_is_token(unfolder->grammar, cell.symbol)) {
            return rest;
        }
        array_push(unfolder->heap, &unfolder->symbols, cell.symbol);
    }
    spend(unfolder, host, unfolder->symbols.count);
    rest = cell_of(unfolder, GLR_NO_SYMBOL, token);
    while (unfolder->symbols.count > 0) {
        rest = cell_of(unfolder, array_pop(&unfolder->symbols), rest);
    }
    return rest;
}

/* Tokuda's relation ↓(b): puts each bypassed rule of the first symbol in that symbol's place. */
static void unfold_first_symbol(Unfolder *unfolder, RuleId host, Cell cell) {
    const RuleList *rules = &unfolder->grammar->symbols.items[cell.symbol].rules;
    for (uint32_t i = rules->count; i-- > 0;) {
        RuleId id = rules->items[i];
        const Rule *rule = &unfolder->grammar->rules.items[id];
        if (rule->is_bypassed && unfolder->analysis->is_useful_rule[id]) {
            spend(unfolder, host, rule->right.count + 1);
            CellId rest = rest_after_bypassed(unfolder, id,
                                              with_precedence_of(unfolder, host, id, cell.link));
            rest = right_side_before(unfolder, id, rest);
            array_push(unfolder->heap, &unfolder->pending, rest);
        }
    }
}

/* All the items that a position unfolds to, less those with a black symbol next. */
static Range unfold(Unfolder *unfolder, Position position) {
    bool added = false;
    InternId id = intern(unfolder->heap, &unfolder->unfolded, &position, sizeof position, &added);
    if (!added) {
        return unfolder->unfoldings.items[id];
    }
    ItemList *successors = &unfolder->table->successors;
    uint32_t first = successors->count;
    array_push(unfolder->heap, &unfolder->pending, position.rest);
    while (unfolder->pending.count > 0) {
        position.rest = array_pop(&unfolder->pending);
        if (unfolder->last_visit.items[position.rest] == id + 1) {
            continue;
        }
        unfolder->last_visit.items[position.rest] = id + 1;
        spend(unfolder, position.rule, 1);
        Cell cell = cell_at(unfolder, position.rest);
        if (cell.symbol == GLR_NO_SYMBOL || !unfolder->is_black[cell.symbol]) {
            ItemId item = item_of(unfolder, position);
            array_push(unfolder->table->heap, successors, item);
        }
        if (cell.symbol != GLR_NO_SYMBOL && unfolder->has_bypassed_rule[cell.symbol]) {
            unfold_first_symbol(unfolder, position.rule, cell);
        }
    }
    array_push(unfolder->heap, &unfolder->unfoldings, (Range){first, successors->count - first});
    return array_last(&unfolder->unfoldings);
}

/* Items are made by rising `consumed`, so successors have higher ids, as in a plain rule. */
static void add_unfolded_rule(Unfolder *unfolder, RuleId rule) {
    ItemTable *table = unfolder->table;
    interner_clear(&unfolder->items);
    unfolder->first_item = table->items.count;
    CellId whole = right_side_before(unfolder, rule, end_of_rule(unfolder, rule));
    Range starts = unfold(unfolder, (Position){rule, 0, whole});
    array_append(table->heap, &table->starts.items[unfolder->grammar->rules.items[rule].left],
                 table->successors.items + starts.first, starts.count);
    for (InternId id = 0; id < interner_count(&unfolder->items); id++) {
        Position position = *(const Position *)interner_key(&unfolder->items, id);
        Cell cell = cell_at(unfolder, position.rest);
        if (cell.symbol != GLR_NO_SYMBOL) {
            Range successors = unfold(unfolder, (Position){rule, position.consumed + 1, cell.link});
            table->items.items[unfolder->first_item + id].successors = successors;
        }
    }
}

static void color_symbols(Unfolder *unfolder) {
    const glr_grammar *grammar = unfolder->grammar;
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        const RuleList *rules = &grammar->symbols.items[symbol].rules;
        bool has_kept_rule = false;
        for (uint32_t i = 0; i < rules->count; i++) {
            if (unfolder->analysis->is_useful_rule[rules->items[i]]) {
                bool is_bypassed = grammar->rules.items[rules->items[i]].is_bypassed;
                unfolder->has_bypassed_rule[symbol] |= is_bypassed;
                has_kept_rule |= !is_bypassed;
            }
        }
        unfolder->is_black[symbol] = unfolder->has_bypassed_rule[symbol] && !has_kept_rule;
    }
}

static bool has_variants(const Unfolder *unfolder, const Rule *rule) {
    for (uint32_t i = 0; i < rule->right.count; i++) {
        if (unfolder->has_bypassed_rule[rule->right.items[i]]) {
            return true;
        }
    }
    return false;
}

ItemTable *bypass_unfold(Heap *heap, const Analysis *analysis, const bool *is_contested,
                         StateLimit limit) {
    const glr_grammar *grammar = &analysis->grammar;
    Heap *scratch = heap_child(heap);
    Unfolder unfolder = {.heap = scratch,
                         .analysis = analysis,
                         .grammar = grammar,
                         .is_contested = is_contested,
                         .limit = limit,
                         .table = items_new(heap, grammar),
                         .has_bypassed_rule = NEW_ARRAY(scratch, bool, grammar->symbols.count),
                         .is_black = NEW_ARRAY(scratch, bool, grammar->symbols.count),
                         .was_warned_of = NEW_ARRAY(scratch, bool, grammar->rules.count)};
    array_fill_to(heap, &unfolder.table->is_in_variant, grammar->symbols.count);
    color_symbols(&unfolder);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (!analysis->is_useful_rule[id] || rule->is_bypassed) {
            continue;
        }
        if (has_variants(&unfolder, rule)) {
            add_unfolded_rule(&unfolder, id);
        } else {
            items_add_rule(unfolder.table, id);
        }
    }
    heap_free(scratch);
    return unfolder.table;
}
