/* The public calls on a growing grammar: each checks its arguments and runs one change. */
#include "generator/growth/growing.h"

#include "engine/text/utf8.h"
#include "generator/lexer/lexer.h"
#include "generator/priority/priorities.h"
#include "generator/tables/build.h"

#include <string.h>

typedef struct Creation {
    const glr_grammar *grammar;
    glr_tables_options options;
    glr_diagnostics *diagnostics;
    glr_growing *growing;
} Creation;

static void refuse_bypass(Reporter *reporter, const glr_grammar *grammar) {
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        if (grammar->rules.items[rule].is_bypassed) {
            report(reporter, GLR_ERROR, "bypass", grammar->rules.items[rule].span,
                   "a grammar that grows cannot bypass rules");
            heap_fail(reporter->heap, GLR_BAD_GRAMMAR);
        }
    }
}

static void create(Heap *scratch, void *context) {
    Creation *call = context;
    Reporter reporter = grammar_reporter(call->grammar, scratch, call->diagnostics);
    refuse_bypass(&reporter, call->grammar);
    const Analysis *analysis = build_validate(scratch, call->grammar, &call->options, &reporter);
    const Priorities *priorities = priorities_new(scratch, analysis, NULL);
    if (priorities && priorities->tables.operands.count > 0) {
        report(&reporter, GLR_WARNING, "idle-declaration", NO_SPAN,
               "in a grammar that grows, %%priority sees only the operands that stand at the very "
               "ends of a rule");
    }
    Heap *heap = heap_child(scratch);
    glr_grammar *copy = grammar_copy(heap, call->grammar);
    grammar_set_start(copy, analysis->grammar.start);
    call->growing = growing_new(heap, copy, call->options.flags);
    heap_detach(heap);
}

glr_status glr_growing_new(const glr_grammar *grammar, const glr_tables_options *options,
                           glr_diagnostics *diagnostics, glr_growing **result) {
    Creation call = {.grammar = grammar, .diagnostics = diagnostics};
    if (!result || !build_read_options(&call.options, options, grammar) ||
        (call.options.flags & GLR_SENTENTIAL_FORMS)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(call.options.allocator, create, &call);
    if (status == GLR_OK) {
        *result = call.growing;
    }
    return status;
}

void glr_growing_free(glr_growing *growing) {
    if (growing) {
        heap_free(growing->heap);
    }
}

const glr_tables *glr_growing_tables(const glr_growing *growing) {
    return growing->tables;
}

/* The arguments of any one change, and its result. */
typedef struct Change {
    glr_growing *growing;
    const char *text;
    uint32_t flags;
    SymbolId symbol;
    SymbolList right;
    RuleId rule;
    RuleId other_rule;
    uint32_t position;
    Associativity associativity;
    BindingPower power;
    glr_diagnostics *diagnostics;
} Change;

static bool is_token(const glr_growing *growing, SymbolId symbol) {
    return glr_symbol_is_token(growing->tables, symbol);
}

static bool is_own_symbol(const glr_growing *growing, SymbolId symbol) {
    return symbol != ACCEPT_SYMBOL && symbol < growing->grammar->symbols.count;
}

static bool is_own_rule(const glr_growing *growing, RuleId rule) {
    return growing && rule != ACCEPT_RULE && rule < growing->rules.count;
}

static bool is_text(const char *text) {
    return text && *text && utf8_valid_length(text, strlen(text)) == strlen(text);
}

static LevelId level_of(const Change *change, RuleId rule) {
    return change->growing->rules.items[rule].level;
}

static void require(const Change *change, bool holds, glr_status otherwise) {
    if (!holds) {
        heap_fail(change->growing->heap, otherwise);
    }
}

static void find_literal(void *context) {
    Change *change = context;
    change->symbol = growing_literal(change->growing, change->text);
}

static void find_named_symbol(void *context) {
    Change *change = context;
    Meaning meaning = grammar_look_up(change->growing->grammar, change->text, strlen(change->text));
    require(change, meaning.rule == GLR_NO_RULE && !strchr("\"'$", *change->text),
            GLR_BAD_ARGUMENT);
    change->symbol = growing_symbol(change->growing, change->text, change->flags);
    require(change, is_token(change->growing, change->symbol) == (change->flags == SYMBOL_TOKEN),
            GLR_BAD_ARGUMENT);
}

static glr_status find_symbol(Change change, void (*find)(void *context), glr_symbol *symbol) {
    if (!change.growing || !is_text(change.text) || !symbol) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = growing_run(change.growing, find, &change);
    if (status == GLR_OK) {
        *symbol = change.symbol;
    }
    return status;
}

glr_status glr_growing_add_literal(glr_growing *growing, const char *text, glr_symbol *token) {
    return find_symbol((Change){.growing = growing, .text = text}, find_literal, token);
}

glr_status glr_growing_add_token(glr_growing *growing, const char *name, glr_symbol *token) {
    return find_symbol((Change){.growing = growing, .text = name, .flags = SYMBOL_TOKEN},
                       find_named_symbol, token);
}

glr_status glr_growing_add_nonterminal(glr_growing *growing, const char *name,
                                       glr_symbol *nonterminal) {
    return find_symbol((Change){.growing = growing, .text = name}, find_named_symbol, nonterminal);
}

static void add_pattern(void *context) {
    const Change *change = context;
    Reporter reporter = {.heap = change->growing->heap, .list = change->diagnostics};
    Pattern pattern = {change->symbol, change->text, change->flags, .span = NO_SPAN};
    require(change, pattern_validate(&reporter, change->growing->grammar, &pattern),
            GLR_BAD_GRAMMAR);
    growing_add_pattern(change->growing, change->symbol, change->text, change->flags);
}

glr_status glr_growing_add_pattern(glr_growing *growing, glr_symbol token, const char *pattern,
                                   const char *flags, glr_diagnostics *diagnostics) {
    uint32_t bits = 0;
    if (!growing || !pattern || !pattern_read_flags(flags, &bits) || token == END_SYMBOL ||
        (token != GLR_NO_SYMBOL && !is_token(growing, token))) {
        return GLR_BAD_ARGUMENT;
    }
    Change change = {.growing = growing,
                     .text = pattern,
                     .flags = bits,
                     .symbol = token,
                     .diagnostics = diagnostics};
    return growing_run(growing, add_pattern, &change);
}

static void add_rule(void *context) {
    Change *change = context;
    for (uint32_t i = 0; i < change->right.count; i++) {
        require(change, is_own_symbol(change->growing, change->right.items[i]), GLR_BAD_ARGUMENT);
    }
    LevelId level = ordering_add_level(&change->growing->ordering);
    change->rule =
        growing_add_rule(change->growing, change->symbol, &change->right, change->text, level);
}

glr_status glr_growing_add_rule(glr_growing *growing, glr_symbol left, const glr_symbol *right,
                                size_t length, const char *label, glr_rule *rule) {
    if (!growing || !is_own_symbol(growing, left) ||
        !symbol_is_visible_nonterminal(growing->grammar, left) || (length && !right) ||
        length >= UINT32_MAX) {
        return GLR_BAD_ARGUMENT;
    }
    Change change = {.growing = growing,
                     .text = label,
                     .symbol = left,
                     .right = {(SymbolId *)right, (uint32_t)length, 0}};
    glr_status status = growing_run(growing, add_rule, &change);
    if (status == GLR_OK && rule) {
        *rule = change.rule;
    }
    return status;
}

static void add_priority(void *context) {
    const Change *change = context;
    require(change,
            ordering_add_edge(growing_change_ordering(change->growing),
                              level_of(change, change->rule), level_of(change, change->other_rule)),
            GLR_BAD_GRAMMAR);
}

glr_status glr_growing_add_priority(glr_growing *growing, glr_rule higher, glr_rule lower) {
    if (!is_own_rule(growing, higher) || !is_own_rule(growing, lower)) {
        return GLR_BAD_ARGUMENT;
    }
    return growing_run(growing, add_priority,
                       &(Change){.growing = growing, .rule = higher, .other_rule = lower});
}

static void set_fixity(void *context) {
    const Change *change = context;
    const Rule *rule = &change->growing->grammar->rules.items[change->rule];
    LevelId level = level_of(change, change->rule);
    Standing own = ordering_compare(&change->growing->ordering, level, level);
    /* As `%priority left(a)` beside `%priority right(a)`. */
    bool contradicts =
        (own == STANDS_IN_LEFT_GROUP && change->associativity == ASSOCIATIVITY_RIGHT) ||
        (own == STANDS_IN_RIGHT_GROUP && change->associativity == ASSOCIATIVITY_LEFT);
    uint32_t ends = rule_open_ends(rule->left, rule->right.items, rule->right.count);
    require(change,
            !(contradicts && ends == (ROLE_LEFT_OPEN | ROLE_RIGHT_OPEN)) &&
                ordering_set_fixity(growing_change_ordering(change->growing), level,
                                    change->associativity, change->power),
            GLR_BAD_GRAMMAR);
}

glr_status glr_growing_set_fixity(glr_growing *growing, glr_rule rule,
                                  glr_associativity associativity, int32_t level) {
    if (!is_own_rule(growing, rule) || (uint32_t)associativity > ASSOCIATIVITY_NONE) {
        return GLR_BAD_ARGUMENT;
    }
    Change change = {.growing = growing,
                     .rule = rule,
                     .associativity = (Associativity)associativity,
                     .power = level};
    return growing_run(growing, set_fixity, &change);
}

static void forbid(void *context) {
    const Change *change = context;
    ordering_add_ban(growing_change_ordering(change->growing), level_of(change, change->rule),
                     change->position, level_of(change, change->other_rule));
}

glr_status glr_growing_forbid(glr_growing *growing, glr_rule parent, size_t position,
                              glr_rule child) {
    if (!is_own_rule(growing, parent) || !is_own_rule(growing, child) ||
        glr_rule_symbol(growing->tables, parent, position - 1) !=
            glr_rule_left(growing->tables, child)) {
        return GLR_BAD_ARGUMENT;
    }
    Change change = {.growing = growing,
                     .rule = parent,
                     .other_rule = child,
                     .position = (uint32_t)position - 1};
    return growing_run(growing, forbid, &change);
}

static void open_scope(void *context) {
    glr_growing *growing = context;
    array_push(growing->heap, &growing->scopes, growing_mark(growing));
}

glr_status glr_growing_open_scope(glr_growing *growing) {
    return growing ? growing_run(growing, open_scope, growing) : GLR_BAD_ARGUMENT;
}

static void close_scope(void *context) {
    glr_growing *growing = context;
    growing_go_back(growing, array_pop(&growing->scopes));
}

glr_status glr_growing_close_scope(glr_growing *growing) {
    return growing && growing->scopes.count ? growing_run(growing, close_scope, growing)
                                            : GLR_BAD_ARGUMENT;
}
