#include "generator/grammar/grammar.h"

#include <string.h>

static glr_grammar *allocate_grammar(Heap *parent) {
    Heap *heap = heap_child(parent);
    glr_grammar *grammar = NEW(heap, glr_grammar);
    grammar->heap = heap;
    return grammar;
}

glr_grammar *grammar_new(Heap *parent) {
    glr_grammar *grammar = allocate_grammar(parent);
    grammar_add_symbol(grammar, "$end", SYMBOL_TOKEN, NO_SPAN);
    grammar_add_symbol(grammar, "$accept", 0, NO_SPAN);
    grammar_add_rule(grammar, ACCEPT_SYMBOL, NULL, 0, NO_SPAN);
    grammar->start = GLR_NO_SYMBOL;
    return grammar;
}

void glr_grammar_free(glr_grammar *grammar) {
    if (grammar) {
        heap_free(grammar->heap);
    }
}

/* Gives an array that was copied by assignment items of its own. */
#define unshare(heap, array)                                                                       \
    ((array)->items =                                                                              \
         (array)->count ? heap_copy(heap, (array)->items, (array)->count, sizeof *(array)->items)  \
                        : NULL,                                                                    \
     (array)->capacity = (array)->count)

static void unshare_symbols(glr_grammar *copy) {
    unshare(copy->heap, &copy->symbols);
    for (SymbolId id = 0; id < copy->symbols.count; id++) {
        Symbol *symbol = &copy->symbols.items[id];
        symbol->name = heap_copy_string(copy->heap, symbol->name);
        symbol->literal = heap_copy_string(copy->heap, symbol->literal);
        symbol->node_name = heap_copy_string(copy->heap, symbol->node_name);
        unshare(copy->heap, &symbol->rules);
    }
}

static void unshare_rules(glr_grammar *copy) {
    unshare(copy->heap, &copy->rules);
    for (RuleId id = 0; id < copy->rules.count; id++) {
        Rule *rule = &copy->rules.items[id];
        rule->label = heap_copy_string(copy->heap, rule->label);
        unshare(copy->heap, &rule->right);
        unshare(copy->heap, &rule->names);
    }
}

static void unshare_declarations(glr_grammar *copy) {
    unshare(copy->heap, &copy->patterns);
    for (uint32_t i = 0; i < copy->patterns.count; i++) {
        copy->patterns.items[i].text = heap_copy_string(copy->heap, copy->patterns.items[i].text);
    }
    unshare(copy->heap, &copy->pieces);
    for (uint32_t i = 0; i < copy->pieces.count; i++) {
        Pattern *piece = &copy->pieces.items[i];
        piece->text = heap_copy_string(copy->heap, piece->text);
        piece->name = heap_copy_string(copy->heap, piece->name);
    }
    unshare(copy->heap, &copy->modes);
    for (uint32_t i = 0; i < copy->modes.count; i++) {
        copy->modes.items[i] = heap_copy_string(copy->heap, copy->modes.items[i]);
    }
    unshare(copy->heap, &copy->commands);
    unshare(copy->heap, &copy->supplies);
    unshare(copy->heap, &copy->priorities);
    for (uint32_t i = 0; i < copy->priorities.count; i++) {
        unshare(copy->heap, &copy->priorities.items[i].rules);
    }
    unshare(copy->heap, &copy->prohibitions);
    unshare(copy->heap, &copy->code);
}

glr_grammar *grammar_copy(Heap *parent, const glr_grammar *grammar) {
    glr_grammar *copy = allocate_grammar(parent);
    Heap *heap = copy->heap;
    *copy = *grammar;
    copy->heap = heap;
    copy->sources = (Sources){0};
    for (uint32_t i = 0; i < grammar->sources.files.count; i++) {
        grammar_add_source(copy, &grammar->sources.files.items[i].source);
    }
    unshare_symbols(copy);
    unshare_rules(copy);
    unshare_declarations(copy);
    unshare(heap, &copy->meanings);
    copy->names = (Interner){0};
    for (InternId id = 0; id < interner_count(&grammar->names); id++) {
        intern(heap, &copy->names, interner_key(&grammar->names, id),
               interner_key_size(&grammar->names, id), NULL);
    }
    return copy;
}

glr_span grammar_add_source(glr_grammar *grammar, const glr_source *source) {
    glr_span whole = sources_add(grammar->heap, &grammar->sources, source);
    grammar->source = grammar->sources.files.items[0].source;
    return whole;
}

void grammar_set_start(glr_grammar *grammar, SymbolId start) {
    SymbolList *right = &grammar->rules.items[ACCEPT_RULE].right;
    right->count = 0;
    array_push(grammar->heap, right, start);
    grammar->start = start;
}

Meaning grammar_look_up(const glr_grammar *grammar, const char *key, size_t length) {
    InternId id = interner_find(&grammar->names, key, length);
    return id == NOT_INTERNED ? (Meaning){GLR_NO_SYMBOL, GLR_NO_RULE} : grammar->meanings.items[id];
}

SymbolId grammar_find_symbol(const glr_grammar *grammar, const char *name) {
    return grammar_look_up(grammar, name, strlen(name)).symbol;
}

char *grammar_literal_key(const glr_grammar *grammar, Heap *heap, char quote, const char *text) {
    size_t length = strlen(text);
    char *key = NEW_ARRAY(heap, char, length + 2);
    key[0] = (char)(grammar->is_bison_file ? quote : '"');
    for (size_t i = 0; i < length; i++) {
        bool folds = grammar->is_case_insensitive && text[i] >= 'A' && text[i] <= 'Z';
        key[i + 1] = (char)(folds ? text[i] - 'A' + 'a' : text[i]);
    }
    return key;
}

uint32_t grammar_pattern_flag(char letter) {
    static const char letters[] = "isxul"; /* in the order of their bits */
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? 1U << (found - letters) : 0;
}

static bool add_meaning(glr_grammar *grammar, const char *key, Meaning meaning) {
    bool added = false;
    array_reserve(grammar->heap, &grammar->meanings, (size_t)grammar->meanings.count + 1);
    intern(grammar->heap, &grammar->names, key, strlen(key), &added);
    if (added) {
        array_push(grammar->heap, &grammar->meanings, meaning);
    }
    return added;
}

void grammar_add_key(glr_grammar *grammar, const char *key, SymbolId symbol) {
    add_meaning(grammar, key, (Meaning){symbol, GLR_NO_RULE});
}

bool grammar_add_label(glr_grammar *grammar, RuleId rule, const char *label) {
    const char *copy = heap_copy_string(grammar->heap, label);
    if (!add_meaning(grammar, label, (Meaning){GLR_NO_SYMBOL, rule})) {
        return false;
    }
    grammar->rules.items[rule].label = copy;
    return true;
}

SymbolId grammar_add_symbol(glr_grammar *grammar, const char *name, uint32_t flags, glr_span span) {
    SymbolId id = grammar->symbols.count;
    Symbol symbol = {.name = heap_copy_string(grammar->heap, name), .flags = flags, .span = span};
    array_push(grammar->heap, &grammar->symbols, symbol);
    if (!(flags & SYMBOL_HELPER) && name[0] != '"' && name[0] != '\'') {
        grammar_add_key(grammar, name, id);
    }
    return id;
}

SymbolId grammar_add_literal(glr_grammar *grammar, const char *text, glr_span span) {
    char *key = grammar_literal_key(grammar, grammar->heap, '"', text);
    SymbolId symbol = grammar_find_symbol(grammar, key);
    if (symbol == GLR_NO_SYMBOL) {
        Text name = {.heap = grammar->heap};
        text_add_quoted(&name, text, strlen(text));
        symbol = grammar_add_symbol(grammar, text_string(&name), SYMBOL_TOKEN, span);
        grammar->symbols.items[symbol].literal = heap_copy_string(grammar->heap, text);
        grammar_add_key(grammar, key, symbol);
        array_release(grammar->heap, &name.bytes);
    }
    heap_release(grammar->heap, key);
    return symbol;
}

void grammar_add_pattern(glr_grammar *grammar, SymbolId symbol, const char *text, uint32_t flags,
                         glr_span span) {
    Pattern pattern = {symbol, heap_copy_string(grammar->heap, text), flags, .span = span};
    array_push(grammar->heap, &grammar->patterns, pattern);
}

static SymbolId last_token(const glr_grammar *grammar, const SymbolId *right, size_t length) {
    while (length-- > 0) {
        if (grammar_symbol_is(grammar, right[length], SYMBOL_TOKEN)) {
            return right[length];
        }
    }
    return GLR_NO_SYMBOL;
}

RuleId grammar_add_rule(glr_grammar *grammar, SymbolId left, const SymbolId *right, size_t length,
                        glr_span span) {
    RuleId id = grammar->rules.count;
    Rule rule = {.left = left, .host = id, .user = GLR_NO_RULE, .span = span};
    rule.precedence_token =
        grammar->has_no_default_precedence ? GLR_NO_SYMBOL : last_token(grammar, right, length);
    if (length > 0) {
        array_append(grammar->heap, &rule.right, right, length);
    }
    if (left != ACCEPT_SYMBOL && !grammar_symbol_is(grammar, left, SYMBOL_HELPER)) {
        rule.number = ++grammar->written_rule_count;
        if (grammar->start == GLR_NO_SYMBOL) {
            grammar_set_start(grammar, left);
        }
    }
    array_push(grammar->heap, &grammar->rules, rule);
    array_push(grammar->heap, &grammar->symbols.items[left].rules, id);
    return id;
}

RuleId grammar_add_marker(glr_grammar *grammar, glr_span span) {
    SymbolId symbol = grammar_add_symbol(grammar, "{...}", SYMBOL_HELPER, span);
    RuleId rule = grammar_add_rule(grammar, symbol, NULL, 0, span);
    grammar->rules.items[rule].flags = RULE_MARKER;
    grammar->rules.items[rule].has_action = true;
    return rule;
}

uint32_t grammar_position_of(const glr_grammar *grammar, RuleId rule, uint32_t written) {
    const SymbolList *right = &grammar->rules.items[rule].right;
    uint32_t position = 0;
    while (position < right->count &&
           (grammar_is_marker(grammar, right->items[position]) || written-- > 0)) {
        position++;
    }
    return position;
}

bool grammar_has_any_action(const glr_grammar *grammar, RuleId rule) {
    const SymbolList *right = &grammar->rules.items[rule].right;
    for (uint32_t i = 0; i < right->count; i++) {
        if (grammar_is_marker(grammar, right->items[i])) {
            return true;
        }
    }
    return grammar->rules.items[rule].has_action;
}

const Pattern *grammar_find_piece(const glr_grammar *grammar, const char *name, size_t length) {
    for (uint32_t i = 0; i < grammar->pieces.count; i++) {
        const char *own = grammar->pieces.items[i].name;
        if (strncmp(own, name, length) == 0 && own[length] == '\0') {
            return &grammar->pieces.items[i];
        }
    }
    return NULL;
}

SymbolId grammar_symbol_with(const glr_grammar *grammar, uint32_t flags) {
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        if (grammar->symbols.items[id].flags & flags) {
            return id;
        }
    }
    return GLR_NO_SYMBOL;
}

bool grammar_has_conditions(const glr_grammar *grammar) {
    bool found = false;
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        found |= (grammar->rules.items[rule].flags & RULE_CONDITION) != 0;
    }
    return found;
}
