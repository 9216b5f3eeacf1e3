/* The public calls that build a grammar. Each checks all that it is given before it changes
 * anything, so only a lack of memory can leave a change half made. */
#include "engine/text/utf8.h"
#include "generator/grammar/grammar.h"
#include "generator/lexer/lexer.h"

#include <string.h>

/* The arguments of one call; each call uses some of them. */
typedef struct Edit {
    glr_grammar *grammar;
    const char *text;
    uint32_t subject; /* a symbol or a rule */
    uint32_t detail;  /* flags, an associativity or a position */
    const uint32_t *ids;
    size_t count;
    bool is_below_previous;
    glr_diagnostics *diagnostics;
    uint32_t *result;
} Edit;

static glr_status apply(void (*change)(void *edit), Edit edit) {
    glr_grammar *grammar = edit.grammar;
    if (!grammar || (edit.count > 0 && !edit.ids)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = grammar->is_spoilt ? GLR_NO_MEMORY : heap_run(grammar->heap, change, &edit);
    grammar->is_spoilt = status == GLR_NO_MEMORY;
    return status;
}

static void require(const Edit *edit, bool condition) {
    heap_check(edit->grammar->heap, condition ? GLR_OK : GLR_BAD_ARGUMENT);
}

static void give(const Edit *edit, uint32_t id) {
    if (edit->result) {
        *edit->result = id;
    }
}

static bool is_text(const char *text) {
    return text && *text && utf8_valid_length(text, strlen(text)) == strlen(text);
}

/* Quotes, $ and # would be taken for a literal, a predefined symbol and a rule's number. */
static bool is_name(const char *text) {
    return is_text(text) && !strchr("\"'$", *text) && !strpbrk(text, "# \t\r\n");
}

static bool is_symbol(const glr_grammar *grammar, SymbolId symbol) {
    return symbol < grammar->symbols.count && symbol != ACCEPT_SYMBOL &&
           !grammar_symbol_is(grammar, symbol, SYMBOL_HELPER);
}

static bool is_token(const glr_grammar *grammar, SymbolId symbol) {
    return is_symbol(grammar, symbol) && grammar_symbol_is(grammar, symbol, SYMBOL_TOKEN);
}

static bool is_written_rule(const glr_grammar *grammar, RuleId rule) {
    return rule < grammar->rules.count && grammar->rules.items[rule].number != 0;
}

static void require_each(const Edit *edit, bool (*is_valid)(const glr_grammar *, uint32_t)) {
    for (size_t i = 0; i < edit->count; i++) {
        require(edit, is_valid(edit->grammar, edit->ids[i]));
    }
}

static void make_grammar(Heap *scratch, void *result) {
    glr_grammar *grammar = grammar_new(scratch);
    grammar_add_source(grammar, &(glr_source){0}); /* messages with no place name no file */
    heap_detach(grammar->heap);
    *(glr_grammar **)result = grammar;
}

glr_status glr_grammar_new(const glr_allocator *allocator, glr_grammar **result) {
    return result ? heap_run_scratch(allocator, make_grammar, (void *)result) : GLR_BAD_ARGUMENT;
}

/* ---- Symbols ---- */

static void add_symbol(void *context) {
    const Edit *edit = context;
    require(edit, is_name(edit->text));
    Meaning known = grammar_look_up(edit->grammar, edit->text, strlen(edit->text));
    require(edit, known.rule == GLR_NO_RULE);
    if (known.symbol == GLR_NO_SYMBOL) {
        known.symbol = grammar_add_symbol(edit->grammar, edit->text, edit->detail, NO_SPAN);
    }
    require(edit, is_token(edit->grammar, known.symbol) == (edit->detail == SYMBOL_TOKEN));
    give(edit, known.symbol);
}

glr_status glr_grammar_add_token(glr_grammar *grammar, const char *name, glr_symbol *result) {
    return apply(add_symbol, (Edit){grammar, name, .detail = SYMBOL_TOKEN, .result = result});
}

glr_status glr_grammar_add_nonterminal(glr_grammar *grammar, const char *name, glr_symbol *result) {
    return apply(add_symbol, (Edit){grammar, name, .result = result});
}

static void add_literal(void *context) {
    const Edit *edit = context;
    require(edit, is_text(edit->text));
    give(edit, grammar_add_literal(edit->grammar, edit->text, NO_SPAN));
}

glr_status glr_grammar_add_literal(glr_grammar *grammar, const char *text, glr_symbol *result) {
    return apply(add_literal, (Edit){grammar, text, .result = result});
}

static void add_pattern(void *context) {
    const Edit *edit = context;
    glr_grammar *grammar = edit->grammar;
    SymbolId token = edit->subject;
    require(edit, edit->text && edit->detail < PATTERN_LITERAL);
    require(edit, token == GLR_NO_SYMBOL ? !grammar->skips_nothing
                                         : token != END_SYMBOL && is_token(grammar, token));
    Reporter reporter = {.heap = grammar->heap, .list = edit->diagnostics};
    if (!pattern_validate(&reporter, grammar,
                          &(Pattern){token, edit->text, edit->detail, .span = NO_SPAN})) {
        heap_fail(grammar->heap, GLR_BAD_GRAMMAR);
    }
    grammar_add_pattern(grammar, token, edit->text, edit->detail, NO_SPAN);
}

glr_status glr_grammar_add_pattern(glr_grammar *grammar, glr_symbol token, const char *pattern,
                                   const char *flags, glr_diagnostics *diagnostics) {
    uint32_t bits = 0;
    for (; flags && *flags; flags++) {
        bits |= grammar_pattern_flag(*flags) ? grammar_pattern_flag(*flags) : UINT32_MAX;
    }
    return apply(add_pattern, (Edit){grammar, pattern, token, bits, .diagnostics = diagnostics});
}

/* ---- Rules ---- */

static void add_rule(void *context) {
    const Edit *edit = context;
    glr_grammar *grammar = edit->grammar;
    require(edit, is_symbol(grammar, edit->subject) && !is_token(grammar, edit->subject));
    require_each(edit, is_symbol);
    require(edit, !edit->text ||
                      (is_name(edit->text) && interner_find(&grammar->names, edit->text,
                                                            strlen(edit->text)) == NOT_INTERNED));
    RuleId rule = grammar_add_rule(grammar, edit->subject, edit->ids, edit->count, NO_SPAN);
    if (edit->text) {
        grammar_add_label(grammar, rule, edit->text);
    }
    give(edit, rule);
}

glr_status glr_grammar_add_rule(glr_grammar *grammar, glr_symbol left, const glr_symbol *right,
                                size_t length, const char *label, glr_rule *result) {
    return apply(add_rule, (Edit){grammar, label, left, 0, right, length, .result = result});
}

/* Makes room at `index` in a right side, and renumbers all that counts its symbols. */
static void insert_marker(glr_grammar *grammar, RuleId user, uint32_t index, RuleId marker) {
    Rule *rule = &grammar->rules.items[user];
    array_push(grammar->heap, &rule->right, END_SYMBOL);
    SymbolId *right = rule->right.items;
    memmove(right + index + 1, right + index, (rule->right.count - 1 - index) * sizeof *right);
    right[index] = grammar->rules.items[marker].left;
    for (uint32_t i = index; i < rule->right.count; i++) {
        if (grammar_is_marker(grammar, right[i])) {
            Rule *moved = &grammar->rules.items[grammar->symbols.items[right[i]].rules.items[0]];
            moved->host = moved->user = user;
            moved->host_position = i;
        }
    }
    for (uint32_t i = 0; i < grammar->prohibitions.count; i++) {
        Prohibition *prohibition = &grammar->prohibitions.items[i];
        prohibition->position += prohibition->parent == user && prohibition->position >= index;
    }
}

static void add_marker(void *context) {
    const Edit *edit = context;
    glr_grammar *grammar = edit->grammar;
    RuleId rule = edit->subject;
    require(edit, is_written_rule(grammar, rule) && !grammar->rules.items[rule].is_bypassed);
    uint32_t length = grammar->rules.items[rule].right.count;
    require(edit,
            edit->detail == 0 || grammar_position_of(grammar, rule, edit->detail - 1) < length);
    uint32_t index = grammar_position_of(grammar, rule, edit->detail);
    if (index < length) {
        RuleId marker = grammar_add_marker(grammar, NO_SPAN);
        insert_marker(grammar, rule, index, marker);
        rule = marker;
    }
    give(edit, rule);
}

glr_status glr_grammar_add_marker(glr_grammar *grammar, glr_rule rule, size_t position,
                                  glr_rule *result) {
    uint32_t clipped = position < UINT32_MAX ? (uint32_t)position : UINT32_MAX;
    return apply(add_marker, (Edit){grammar, NULL, rule, clipped, .result = result});
}

glr_symbol glr_grammar_find_symbol(const glr_grammar *grammar, const char *name) {
    return is_name(name) ? grammar_find_symbol(grammar, name) : GLR_NO_SYMBOL;
}

glr_rule glr_grammar_find_rule(const glr_grammar *grammar, const char *name) {
    uint32_t count = 0;
    const RuleId *rules = name ? grammar_named_rules(grammar, name, &count) : NULL;
    return count == 1 ? *rules : GLR_NO_RULE;
}

/* ---- Conflicts ---- */

_Static_assert((int)GLR_UNRELATED == (int)ASSOCIATIVITY_UNSET &&
                   (int)GLR_LEFT == (int)ASSOCIATIVITY_LEFT &&
                   (int)GLR_RIGHT == (int)ASSOCIATIVITY_RIGHT &&
                   (int)GLR_NONASSOC == (int)ASSOCIATIVITY_NONE,
               "an associativity is passed on as it is");

static bool lacks_precedence(const glr_grammar *grammar, SymbolId symbol) {
    return is_token(grammar, symbol) && grammar->symbols.items[symbol].precedence == NO_PRECEDENCE;
}

static void add_precedence(void *context) {
    const Edit *edit = context;
    glr_grammar *grammar = edit->grammar;
    require(edit, edit->detail <= GLR_NONASSOC);
    require_each(edit, lacks_precedence);
    grammar->precedence_count++;
    for (size_t i = 0; i < edit->count; i++) {
        grammar->symbols.items[edit->ids[i]].precedence = grammar->precedence_count;
        grammar->symbols.items[edit->ids[i]].associativity = (Associativity)edit->detail;
    }
    if (grammar->sources.text.count >
        1) { /* only EBNF makes a rule's precedence depend on levels */
        grammar_settle_precedence(grammar);
    }
}

glr_status glr_grammar_add_precedence(glr_grammar *grammar, glr_associativity associativity,
                                      const glr_symbol *tokens, size_t count) {
    return apply(add_precedence,
                 (Edit){grammar, .detail = associativity, .ids = tokens, .count = count});
}

static void set_rule_precedence(void *context) {
    const Edit *edit = context;
    require(edit,
            is_written_rule(edit->grammar, edit->subject) && is_token(edit->grammar, edit->detail));
    edit->grammar->rules.items[edit->subject].precedence_token = edit->detail;
    edit->grammar->rules.items[edit->subject].has_fixed_precedence = true;
}

glr_status glr_grammar_set_rule_precedence(glr_grammar *grammar, glr_rule rule, glr_symbol token) {
    return apply(set_rule_precedence, (Edit){grammar, .subject = rule, .detail = token});
}

static void add_priority(void *context) {
    const Edit *edit = context;
    glr_grammar *grammar = edit->grammar;
    require(edit, edit->detail <= GLR_NONASSOC && edit->count > 0);
    require(edit, !edit->is_below_previous || grammar->priorities.count > 0);
    require_each(edit, is_written_rule);
    PriorityGroup group = {.associativity = (Associativity)edit->detail,
                           .is_below_previous = edit->is_below_previous,
                           .span = NO_SPAN};
    array_append(grammar->heap, &group.rules, edit->ids, edit->count);
    array_push(grammar->heap, &grammar->priorities, group);
}

glr_status glr_grammar_add_priority(glr_grammar *grammar, glr_associativity associativity,
                                    const glr_rule *rules, size_t count, bool below_previous) {
    return apply(add_priority, (Edit){grammar, .detail = associativity, .ids = rules,
                                      .count = count, .is_below_previous = below_previous});
}
