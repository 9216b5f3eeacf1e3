#include "generator/report/view.h"

#include <string.h>

enum {
    MOST_PREDICTED_ITEMS = 24,
    MOST_STATES_IN_DETAIL = 100
};

View *view_new(Heap *heap, const glr_automaton *source, const glr_writer *writer) {
    const Automaton *automaton = source->automaton;
    const glr_grammar *grammar = automaton->grammar;
    View *view = NEW(heap, View);
    *view = (View){.heap = heap,
                   .source = source,
                   .automaton = automaton,
                   .out = {.heap = heap, .writer = writer},
                   .rule_numbers = NEW_ARRAY(heap, uint32_t, grammar->rules.count),
                   .closure = {.heap = heap, .table = automaton->table}};
    uint32_t last = grammar->written_rule_count;
    for (RuleId rule = ACCEPT_RULE + 1; rule < grammar->rules.count; rule++) {
        uint32_t number = grammar->rules.items[rule].number;
        view->rule_numbers[rule] = number > 0 ? number : ++last;
    }
    return view;
}

void view_state(View *view, StateId state) {
    Kernel kernel = automaton_kernel(view->automaton, state);
    const ItemList *items = &view->closure.items;
    closure_of(&view->closure, kernel.items, kernel.count);
    bool shows_all = items->count - kernel.count <= MOST_PREDICTED_ITEMS;
    view->shown.count = 0;
    for (uint32_t i = 0; i < items->count; i++) {
        if (shows_all || i < kernel.count ||
            item_is_complete(&view->automaton->table->items.items[items->items[i]])) {
            array_push(view->heap, &view->shown, items->items[i]);
        }
    }
    view->hidden_count = items->count - view->shown.count;
}

void view_first_conflict(View *view) {
    view->conflicts = (ConflictWalk){.heap = view->heap, .automaton = view->automaton};
    view_next_conflict(view);
}

const Conflict *view_conflict_in(const View *view, StateId state) {
    const Conflict *conflict = &view->conflicts.conflict;
    return view->has_conflict && conflict->state == state ? conflict : NULL;
}

void view_next_conflict(View *view) {
    view->has_conflict = conflicts_next(&view->conflicts);
}

const char *view_name(const View *view, SymbolId symbol) {
    return view->automaton->grammar->symbols.items[symbol].name;
}

uint32_t view_rule_number(const View *view, ItemId item) {
    return view->rule_numbers[view->automaton->table->items.items[item].rule];
}

bool view_shows_lookaheads(const View *view, ItemId item) {
    glr_method method = view->source->method;
    if (item_is_complete(&view->automaton->table->items.items[item])) {
        return method != GLR_METHOD_LR0;
    }
    return method != GLR_METHOD_LR0 && method != GLR_METHOD_SLR &&
           view->automaton->states.count <= MOST_STATES_IN_DETAIL;
}

static void add_symbols(const View *view, const SymbolId *symbols, Range range, Text *text) {
    for (uint32_t i = range.first; i < range.first + range.count; i++) {
        text_add(text, " ");
        text_add(text, view_name(view, symbols[i]));
    }
}

void view_rule(const View *view, RuleId rule, Text *text) {
    const Rule *entry = &view->automaton->grammar->rules.items[rule];
    text_format(text, "%s :%s", view_name(view, entry->left), entry->right.count ? "" : " %empty");
    add_symbols(view, entry->right.items, (Range){0, entry->right.count}, text);
}

/* False for most items of a rule with bypassed rules unfolded in it. */
static bool is_as_written(const ItemTable *table, const Item *item) {
    const SymbolList *right = &table->grammar->rules.items[item->rule].right;
    return item->consumed + item->rest.count == right->count &&
           (item->rest.count == 0 ||
            memcmp(table->symbols.items + item->rest.first, right->items + item->consumed,
                   item->rest.count * sizeof(SymbolId)) == 0);
}

void view_item(const View *view, ItemId item, const char *dot, Text *text) {
    const ItemTable *table = view->automaton->table;
    const Item *entry = &table->items.items[item];
    const Rule *rule = &table->grammar->rules.items[entry->rule];
    text_format(text, "%s :", view_name(view, rule->left));
    if (is_as_written(table, entry)) {
        add_symbols(view, rule->right.items, (Range){0, entry->consumed}, text);
    } else {
        for (uint32_t i = 0; i < entry->consumed; i++) {
            text_add(text, " _");
        }
    }
    text_format(text, " %s", dot);
    add_symbols(view, table->symbols.items, entry->rest, text);
}

void view_tokens(const View *view, SetId tokens, uint32_t most, Text *text) {
    uint32_t count = 0;
    FOR_EACH_MEMBER (token, view->automaton->sets, tokens) {
        if (count++ < most) {
            text_add(text, count > 1 ? " " : "");
            text_add(text, view_name(view, token));
        }
    }
    if (count > most) {
        text_format(text, " and %u more", count - most);
    }
}

typedef struct Writing {
    const glr_automaton *automaton;
    glr_automaton_style style;
    const glr_writer *writer;
} Writing;

static void write_automaton(Heap *scratch, void *context) {
    const Writing *writing = context;
    View *view = view_new(scratch, writing->automaton, writing->writer);
    if (writing->style == GLR_AUTOMATON_DOT) {
        picture_write(view);
    } else {
        report_write(view);
        grid_write(view);
    }
    text_flush(&view->out);
}

glr_status glr_automaton_write(const glr_automaton *automaton, glr_automaton_style style,
                               const glr_writer *writer) {
    if (!automaton || !writer || (uint32_t)style > GLR_AUTOMATON_DOT) {
        return GLR_BAD_ARGUMENT;
    }
    Writing writing = {automaton, style, writer};
    return heap_run_scratch(heap_allocator(automaton->heap), write_automaton, &writing);
}
