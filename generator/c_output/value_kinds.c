/* The type and the destructor of each symbol's values. */
#include "generator/analysis/digraph.h"
#include "generator/c_output/c_output.h"

#include <string.h>

static bool have_same_text(const COutput *output, glr_span one, glr_span other) {
    const char *text = grammar_text(output->grammar);
    size_t length = one.end - one.start;
    return length == other.end - other.start &&
           (length == 0 || memcmp(text + one.start, text + other.start, length) == 0);
}

/* A symbol's own destructor or printer comes first, then that of its type, then <*> or <>. */
static void find_symbol_code(COutput *output, CodeKind wanted) {
    const glr_grammar *grammar = output->grammar;
    Interner types = {0};
    glr_span *by_type = NEW_ARRAY(output->heap, glr_span, grammar->code.count);
    for (uint32_t i = 0; i < grammar->code.count; i++) {
        const Code *code = &grammar->code.items[i];
        if (code->kind == wanted) {
            const char *type = output_string(output, code->name);
            by_type[intern(output->heap, &types, type, strlen(type), NULL)] = code->text;
        }
    }
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        glr_span *own =
            wanted == CODE_PRINTER ? &output->kinds[id].printer : &output->kinds[id].destructor;
        const char *type = output_string(output, symbol->type);
        InternId found = interner_find(&types, type, strlen(type));
        found = found == NOT_INTERNED && *type ? interner_find(&types, "*", 1) : found;
        bool is_named = id > ACCEPT_SYMBOL ||
                        (id == END_SYMBOL && output->members && is_c_identifier(symbol->name));
        if (span_is_empty(*own) && found != NOT_INTERNED && is_named &&
            (*type || grammar_is_marker(grammar, id) ||
             !(symbol->flags & (SYMBOL_HELPER | SYMBOL_UNLISTED)))) {
            *own = by_type[found];
        }
    }
}

static void find_declared_kinds(COutput *output) {
    for (SymbolId id = 0; id < output->grammar->symbols.count; id++) {
        const Symbol *symbol = &output->grammar->symbols.items[id];
        output->kinds[id] = (ValueKind){.type = symbol->type,
                                        .destructor = symbol->destructor,
                                        .printer = symbol->printer,
                                        .owner = id};
        output->needs_tags |= !span_is_empty(symbol->type);
    }
    find_symbol_code(output, CODE_DESTRUCTOR);
    find_symbol_code(output, CODE_PRINTER);
}

/* A group has the value of its first symbol, if that is of one kind in all its alternatives.
 * With an action at an alternative's end, the value is that action's business. */
static ValueKind kind_of_group(const COutput *output, SymbolId group) {
    const glr_grammar *grammar = output->grammar;
    const RuleList *rules = &grammar->symbols.items[group].rules;
    ValueKind common = {.is_dropped = true};
    bool agree = true;
    for (uint32_t i = 0; i < rules->count; i++) {
        const Rule *rule = &grammar->rules.items[rules->items[i]];
        if (rule->has_action) {
            return (ValueKind){.owner = group};
        }
        if (rule->right.count > 0) {
            ASSERT(rule->right.items[0] <= group ||
                   !grammar_symbol_is(grammar, rule->right.items[0], SYMBOL_HELPER) ||
                   grammar_is_marker(grammar, rule->right.items[0]));
            ValueKind first = output->kinds[rule->right.items[0]];
            common = common.is_dropped ? first : common;
            agree &= rule->right.items[0] != group && !first.is_dropped &&
                     have_same_text(output, common.type, first.type) &&
                     have_same_text(output, common.destructor, first.destructor);
        }
    }
    return agree ? common : (ValueKind){.is_dropped = true};
}

/* A bypassed rule of one symbol keeps the count of values, unless that symbol does not. */
static void find_unfolded(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    Digraph bypasses = {.heap = output->heap, .node_count = grammar->symbols.count};
    SetPool *pool = sets_new(output->heap);
    SetId *reached = NEW_ARRAY(output->heap, SetId, grammar->symbols.count);
    set_draft_add(pool, 0);
    SetId mark = set_draft_finish(pool);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (rule->is_bypassed && rule->right.count == 1) {
            digraph_add(&bypasses, rule->left, rule->right.items[0]);
        } else if (rule->is_bypassed) {
            reached[rule->left] = mark;
        }
    }
    digraph_index(&bypasses);
    digraph_gather(&bypasses, pool, reached);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        output->kinds[symbol].is_unfolded = reached[symbol] != EMPTY_SET;
    }
}

void output_find_value_kinds(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    output->kinds = NEW_ARRAY(output->heap, ValueKind, grammar->symbols.count);
    output->needs_tags = output->style != VALUES_OF_ONE_TYPE;
    find_declared_kinds(output);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) { /* inner groups first */
        if (grammar_symbol_is(grammar, symbol, SYMBOL_HELPER) &&
            !grammar_is_marker(grammar, symbol)) {
            output->kinds[symbol] = kind_of_group(output, symbol);
        }
    }
    find_unfolded(output);
    output->has_pattern = NEW_ARRAY(output->heap, bool, grammar->symbols.count);
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        if (grammar->patterns.items[i].symbol != GLR_NO_SYMBOL) {
            output->has_pattern[grammar->patterns.items[i].symbol] = true;
        }
    }
}
