#include "generator/growth/growing.h"

#include "engine/base/assertion.h"
#include "generator/growth/relation.h"
#include "generator/lexer/lexer.h"
#include "generator/tables/build.h"

#include <string.h>

static Generation next_generation(glr_growing *growing) {
    return ++growing->tables->growth.generation;
}

static void store_new_symbols(glr_growing *growing) {
    glr_tables *tables = growing->tables;
    while (tables->symbols.count < growing->grammar->symbols.count) {
        fill_symbol(tables, &growing->grammar->symbols.items[tables->symbols.count], GLR_NO_SYMBOL);
        array_push(growing->heap, &growing->was_useful, false);
        next_generation(growing);
    }
}

SymbolId growing_literal(glr_growing *growing, const char *text) {
    SymbolId token = grammar_add_literal(growing->grammar, text, NO_SPAN);
    store_new_symbols(growing);
    return token;
}

SymbolId growing_symbol(glr_growing *growing, const char *name, uint32_t flags) {
    SymbolId symbol = grammar_find_symbol(growing->grammar, name);
    if (symbol == GLR_NO_SYMBOL) {
        symbol = grammar_add_symbol(growing->grammar, name, flags, NO_SPAN);
        store_new_symbols(growing);
    }
    return symbol;
}

void growing_add_pattern(glr_growing *growing, SymbolId token, const char *text, uint32_t flags) {
    grammar_add_pattern(growing->grammar, token, text, flags, NO_SPAN);
    growing->needs_lexer = true;
    next_generation(growing);
}

/* Scopes that come and go add each label once. */
static StringId store_label(glr_growing *growing, const char *label) {
    if (!label) {
        return NO_STRING;
    }
    bool is_new;
    InternId id = intern(growing->heap, &growing->labels, label, strlen(label), &is_new);
    if (is_new) {
        StringId string = tables_add_string(growing->tables, label);
        array_push(growing->heap, &growing->label_strings, string);
    }
    return growing->label_strings.items[id];
}

static void make_contextual(glr_growing *growing, SymbolId token) {
    growing->grammar->symbols.items[token].flags |= SYMBOL_CONTEXTUAL;
    growing->tables->symbols.items[token].flags |= SYMBOL_CONTEXTUAL;
}

/* Only a literal that starts with another has anything to give way to, so only it costs a question.
 */
static void note_overlaps(glr_growing *growing, SymbolId token, bool goes_on) {
    const Symbol *symbols = growing->grammar->symbols.items;
    const char *text = symbols[token].literal;
    size_t length = strlen(text);
    if (vocabulary_has_start_of(&growing->vocabulary, text)) {
        make_contextual(growing, token);
    }
    for (SymbolId id = 0; goes_on && id < growing->grammar->symbols.count; id++) {
        const char *other = symbols[id].literal;
        if (other && id != token && strncmp(other, text, length) == 0 &&
            vocabulary_has_start_of(&growing->vocabulary, other)) {
            make_contextual(growing, id);
        }
    }
}

static void count_literals(glr_growing *growing, const Rule *rule, bool is_added) {
    for (uint32_t i = 0; i < rule->right.count; i++) {
        SymbolId token = rule->right.items[i];
        const char *literal = growing->grammar->symbols.items[token].literal;
        if (literal && token >= growing->first_added_symbol) {
            Spelling *spelling = vocabulary_entry(&growing->vocabulary, literal);
            bool is_new = spelling->token != token;
            spelling->token = token;
            spelling->use_count = is_added ? spelling->use_count + 1 : spelling->use_count - 1;
            if (is_new && growing->is_mixfix) {
                note_overlaps(growing, token, spelling->goes_on);
            }
            /* Only the DFA knows about case. */
            growing->needs_lexer |= growing->grammar->is_case_insensitive;
        }
    }
}

/* Whether the rule can change which symbols are nullable or cyclic. An operator's cannot. */
static bool affects_analysis(const glr_growing *growing, const Rule *rule) {
    uint32_t solid_count = 0;
    bool has_token = false;
    bool is_all_useful = growing->was_useful.items[rule->left];
    for (uint32_t i = 0; i < rule->right.count; i++) {
        SymbolId symbol = rule->right.items[i];
        bool is_token = symbol_is_token(growing->grammar, symbol);
        solid_count += !follow_is_nullable(&growing->follow, symbol);
        has_token |= is_token;
        is_all_useful &= is_token || growing->was_useful.items[symbol];
    }
    return !is_all_useful || (!has_token && solid_count <= 1);
}

static void take_in_rule(glr_growing *growing, RuleId id, const char *label, LevelId level) {
    const Rule *rule = &growing->grammar->rules.items[id];
    fill_rule(growing->tables, rule, store_label(growing, label));
    array_push(growing->heap, &growing->rules, (GrownRule){.level = level, .peer = id});
    prefixes_add_rule(&growing->prefixes, id, next_generation(growing));
    count_literals(growing, rule, true);
    growing->needs_analysis |= affects_analysis(growing, rule);
    if (!growing->needs_analysis) {
        follow_add_rule(&growing->follow, id);
    }
}

RuleId growing_add_rule(glr_growing *growing, SymbolId left, const SymbolList *right,
                        const char *label, LevelId level) {
    RuleId id = grammar_add_rule(growing->grammar, left, right->items, right->count, NO_SPAN);
    take_in_rule(growing, id, label, level);
    return id;
}

static void drop_last_rule(glr_growing *growing) {
    glr_grammar *grammar = growing->grammar;
    Rule *rule = &array_pop(&grammar->rules);
    growing->needs_analysis |= affects_analysis(growing, rule);
    follow_drop_rule(&growing->follow, grammar->rules.count);
    prefixes_drop_last_rule(&growing->prefixes, next_generation(growing));
    count_literals(growing, rule, false);
    ASSERT(array_last(&grammar->symbols.items[rule->left].rules) == grammar->rules.count);
    growing->rules.count--;
    growing->tables->reductions.count--;
    growing->tables->right_sides.count = array_pop(&growing->tables->rules).right.first;
    grammar->written_rule_count -= rule->number != 0;
    grammar->symbols.items[rule->left].rules.count--;
    array_release(grammar->heap, &rule->right);
}

void growing_hide_rule(glr_growing *growing, RuleId rule) {
    if (!growing->rules.items[rule].is_hidden) {
        array_push(growing->heap, &growing->hidden_rules, rule);
        growing->rules.items[rule].is_hidden = true;
        next_generation(growing);
    }
}

Ordering *growing_change_ordering(glr_growing *growing) {
    next_generation(growing);
    return &growing->ordering;
}

void growing_set_flat(glr_growing *growing, bool is_flat) {
    growing_change_ordering(growing);
    growing->is_flat = is_flat;
}

GrowthMark growing_mark(const glr_growing *growing) {
    return (GrowthMark){growing->rules.count, growing->grammar->patterns.count,
                        growing->hidden_rules.count, growing->ordering.steps.count};
}

void growing_go_back(glr_growing *growing, GrowthMark mark) {
    glr_grammar *grammar = growing->grammar;
    while (growing->hidden_rules.count > mark.hidden_rules) {
        growing->rules.items[array_pop(&growing->hidden_rules)].is_hidden = false;
        next_generation(growing);
    }
    while (growing->rules.count > mark.rules) {
        drop_last_rule(growing);
    }
    while (grammar->patterns.count > mark.patterns) {
        heap_release(grammar->heap, (void *)array_pop(&grammar->patterns).text);
        growing->needs_lexer = true;
        next_generation(growing);
    }
    if (growing->ordering.steps.count > mark.ordering_steps) {
        ordering_undo(growing_change_ordering(growing), mark.ordering_steps);
    }
}

static void analyse(glr_growing *growing) {
    Heap *scratch = heap_child(growing->heap);
    const glr_grammar *grammar = growing->grammar;
    const Analysis *analysis = analysis_new(scratch, grammar, grammar->start, false);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        growing->tables->symbols.items[symbol].flags =
            analysis->grammar.symbols.items[symbol].flags;
        growing->was_useful.items[symbol] = analysis->is_useful_symbol[symbol];
    }
    follow_restart(&growing->follow, analysis->is_nullable);
    heap_free(scratch);
}

static void release_lexer(glr_tables *tables) {
    LexerTables *lexer = &tables->lexer;
    array_release(tables->heap, &lexer->lexemes);
    array_release(tables->heap, &lexer->byte_classes);
    array_release(tables->heap, &lexer->lookahead_classes);
    array_release(tables->heap, &lexer->next);
    array_release(tables->heap, &lexer->acceptances);
    array_release(tables->heap, &lexer->accepted);
    array_release(tables->heap, &lexer->hard_patterns);
    array_release(tables->heap, &lexer->modes);
    array_release(tables->heap, &lexer->commands);
    array_release(tables->heap, &lexer->supplies);
    tables->compiled_patterns = NULL;
}

static Pattern *fuzzy_patterns_first(const glr_growing *growing) {
    const glr_grammar *grammar = growing->grammar;
    Array(Pattern) sorted = {0};
    for (uint32_t i = 0; i < 2 * grammar->patterns.count; i++) {
        Pattern pattern =
            grammar->patterns.items[i < grammar->patterns.count ? i : i - grammar->patterns.count];
        bool is_fuzzy =
            pattern.symbol != GLR_NO_SYMBOL && grammar->symbols.items[pattern.symbol].is_fuzzy;
        if (is_fuzzy == (i < grammar->patterns.count)) {
            array_push(growing->heap, &sorted, pattern);
        }
    }
    return sorted.items;
}

/* Builds the DFA, less the literals that `vocabulary` matches and those no longer in use. */
static void build_lexer(glr_growing *growing) {
    glr_grammar lexical = *growing->grammar;
    lexical.symbols.items =
        heap_copy(growing->heap, lexical.symbols.items, lexical.symbols.count, sizeof(Symbol));
    for (SymbolId id = growing->first_added_symbol; id < lexical.symbols.count; id++) {
        Symbol *symbol = &lexical.symbols.items[id];
        if (symbol->literal &&
            !(lexical.is_case_insensitive &&
              vocabulary_entry(&growing->vocabulary, symbol->literal)->use_count)) {
            symbol->literal = NULL;
        }
    }
    Pattern *sorted = growing->is_mixfix ? fuzzy_patterns_first(growing) : NULL;
    lexical.patterns.items = sorted ? sorted : lexical.patterns.items;
    release_lexer(growing->tables);
    lexer_build(growing->tables, &lexical, NULL);
    patterns_compile(growing->tables);
    heap_release(growing->heap, lexical.symbols.items);
    heap_release(growing->heap, sorted);
}

/* The costly consequences of changes wait for the next parse, so that many cost as much as one. */
static void catch_up(void *context) {
    glr_growing *growing = context;
    if (growing->needs_analysis) {
        analyse(growing);
    }
    if (growing->needs_lexer && !(growing->flags & GLR_NO_LEXER)) {
        build_lexer(growing);
    }
    growing->needs_analysis = growing->needs_lexer = false;
    relation_prepare(growing);
}

static glr_status prepare(void *context) {
    return growing_run(context, catch_up, context);
}

typedef struct WordSearch {
    Vocabulary *vocabulary;
    const char *text;
    size_t length;
    size_t start;
    size_t last_end;
    WordMatch match;
} WordSearch;

static void search_word(void *context) {
    WordSearch *search = context;
    search->match = vocabulary_match(search->vocabulary, search->text, search->length,
                                     search->start, search->last_end);
}

static glr_status match_word(void *context, const char *text, size_t length, size_t start,
                             size_t last_end, size_t *end, SymbolId *token) {
    glr_growing *growing = context;
    WordSearch search = {&growing->vocabulary,  text, length, start, last_end,
                         {start, GLR_NO_SYMBOL}};
    glr_status status = bitset_has(growing->vocabulary.first_bytes, (unsigned char)text[start])
                            ? growing_run(growing, search_word, &search)
                            : GLR_OK;
    *end = search.match.end;
    *token = search.match.token;
    return status;
}

glr_status growing_run(glr_growing *growing, void (*task)(void *context), void *context) {
    glr_status status =
        growing->failure != GLR_OK ? growing->failure : heap_run(growing->heap, task, context);
    if (status == GLR_NO_MEMORY) {
        growing->failure = status;
    }
    return status;
}

/* Rule r of the first grammar has level r. */
static void order_declared(glr_growing *growing) {
    const glr_grammar *grammar = growing->grammar;
    for (uint32_t i = 0; i < grammar->priorities.count; i++) {
        const PriorityGroup *group = &grammar->priorities.items[i];
        LevelList members = {group->rules.items, group->rules.count, 0};
        ordering_add_group(&growing->ordering, &members, group->associativity);
        if (group->is_below_previous) {
            LevelList previous = {group[-1].rules.items, group[-1].rules.count, 0};
            bool is_acyclic = ordering_add_edges(&growing->ordering, &previous, &members);
            ASSERT(is_acyclic);
        }
    }
    for (uint32_t i = 0; i < grammar->prohibitions.count; i++) {
        Prohibition ban = grammar->prohibitions.items[i];
        ordering_add_ban(&growing->ordering, ban.parent, ban.position, ban.child);
    }
}

glr_growing *growing_new(Heap *heap, glr_grammar *grammar, uint64_t flags) {
    glr_growing *growing = NEW(heap, glr_growing);
    *growing = (glr_growing){.heap = heap,
                             .grammar = grammar,
                             .tables = tables_new(heap),
                             .flags = flags,
                             .first_added_symbol = grammar->symbols.count,
                             .needs_analysis = true,
                             .needs_lexer = true,
                             .prefixes = {.heap = heap, .grammar = grammar},
                             .follow = {.heap = heap, .grammar = grammar},
                             .ordering = {.heap = heap}};
    vocabulary_start(&growing->vocabulary, heap);
    growing->tables->start = grammar->start;
    growing->tables->settles_by_state = grammar->precedence_count > 0 || (flags & GLR_YACC);
    bool has_words = !grammar->is_case_insensitive && !(flags & GLR_NO_LEXER);
    growing->tables->growth = (Growth){
        .prepare = prepare, .match_word = has_words ? match_word : NULL, .context = growing};
    grammar->symbols.items[ACCEPT_SYMBOL].flags |= flags & GLR_ORDERED ? SYMBOL_ORDERED : 0;
    store_new_symbols(growing);
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        LevelId level = ordering_add_level(&growing->ordering);
        take_in_rule(growing, rule, grammar->rules.items[rule].label, level);
    }
    fill_fields(growing->tables, grammar);
    order_declared(growing);
    cells_start(growing);
    return growing;
}
