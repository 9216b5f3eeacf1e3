#include "generator/lexer/lexer.h"

#include "generator/lexer/compiled.h"
#include "generator/lexer/dfa.h"
#include "generator/lexer/pieces.h"

#include <stdlib.h>
#include <string.h>

/* A DFA may have this many states, and a few more for each instruction of its programs. */
enum {
    SPARE_STATES = 10000,
    STATES_PER_INSTRUCTION = UTF8_LONGEST
};

/* How a lexeme is matched. */
typedef struct Plan {
    const Pattern *pattern;   /* NULL for a literal */
    Program program;          /* with no code if the DFA knows nothing of it */
    const char *irregularity; /* NULL unless it is a hard pattern */
    glr_span span;
} Plan;

typedef struct LexerBuilder {
    Heap *heap;
    glr_tables *tables;
    const glr_grammar *grammar;
    uint32_t mode_count;
    uint32_t starts_per_mode; /* 2 if some token is immediate */
    Nfa nfa;
    Array(Plan) plans; /* for each lexeme */
} LexerBuilder;

/* The size of a pattern's DFA when it is alone. */
typedef struct Cost {
    uint32_t states;
    LexemeId lexeme;
} Cost;

/* The grammar must own `pattern` unless it is a literal. */
static void add_lexeme(LexerBuilder *builder, const Pattern *pattern) {
    const glr_grammar *grammar = builder->grammar;
    LexemeId id = builder->plans.count;
    bool is_token = pattern->symbol != GLR_NO_SYMBOL;
    uint32_t flags = is_token ? grammar->symbols.items[pattern->symbol].flags : 0;
    Lexeme lexeme = {pattern->symbol,
                     is_token && grammar->symbols.items[pattern->symbol].is_fuzzy,
                     pattern->mode,
                     pattern->commands,
                     0,
                     0};
    Plan plan = {
        .span = pattern->span,
        .program = {{builder->nfa.code.count, 0},
                    id,
                    pattern->mode * builder->starts_per_mode + !!(flags & SYMBOL_IMMEDIATE),
                    (flags & SYMBOL_CONTEXTUAL) != 0}};
    if (!(pattern->flags & PATTERN_LITERAL)) {
        plan.pattern = pattern;
        plan.irregularity = nfa_add_pattern(&builder->nfa, id, pattern);
        lexeme.announces = plan.irregularity != NULL; /* its number comes later */
        lexeme.stops_before_crlf =
            is_token && pattern_ignores_returns(builder->heap, grammar, pattern);
    } else if (!nfa_add_literal(&builder->nfa, id, pattern->text,
                                (grammar->is_case_insensitive ? PATTERN_CASELESS : 0) |
                                    (grammar->is_in_token_order ? PATTERN_LONGEST : 0))) {
        return;
    }
    plan.program.code.count = builder->nfa.code.count - plan.program.code.first;
    array_push(builder->tables->heap, &builder->tables->lexer.lexemes, lexeme);
    array_push(builder->heap, &builder->plans, plan);
}

/* Those that are not among the patterns. */
static void add_plain_literals(LexerBuilder *builder) {
    const glr_grammar *grammar = builder->grammar;
    bool *is_placed = NEW_ARRAY(builder->heap, bool, grammar->symbols.count);
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if ((pattern->flags & PATTERN_LITERAL) ||
            (grammar->is_in_token_order && pattern->symbol != GLR_NO_SYMBOL)) {
            is_placed[pattern->symbol] = true;
        }
    }
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        bool is_declared = grammar->is_in_token_order && !strchr("\"'", symbol->name[0]);
        if (symbol->literal && !is_placed[id] && !is_declared) {
            add_lexeme(builder,
                       &(Pattern){id, symbol->literal, PATTERN_LITERAL, .span = symbol->span});
        }
    }
}

typedef enum TieOrder {
    FIRST_LITERALS,
    THEN_TOKENS,
    THEN_SKIPS,
    TIE_ORDER_COUNT
} TieOrder;

static TieOrder tie_order(const glr_grammar *grammar, const Pattern *pattern) {
    if (grammar->is_in_token_order || (pattern->flags & PATTERN_LITERAL)) {
        return FIRST_LITERALS;
    }
    return pattern->symbol == GLR_NO_SYMBOL ? THEN_SKIPS : THEN_TOKENS;
}

/* A line break is the last lexeme of each mode, so that it counts only where nothing matches it. */
static void add_implied(LexerBuilder *builder, bool has_skip) {
    const glr_grammar *grammar = builder->grammar;
    SymbolId newline = grammar_symbol_with(grammar, SYMBOL_NEWLINE);
    Pattern *implied = NEW_ARRAY(builder->heap, Pattern, 1 + builder->mode_count);
    if (!has_skip && !grammar->skips_nothing && !grammar->has_antlr_file) {
        *implied = (Pattern){GLR_NO_SYMBOL, newline == GLR_NO_SYMBOL ? "\\s" : "[^\\S\\r\\n]",
                             .span = NO_SPAN};
        add_lexeme(builder, implied);
    }
    for (ModeId mode = 0; mode < builder->mode_count && newline != GLR_NO_SYMBOL; mode++) {
        implied[1 + mode] = (Pattern){newline, "\\r\\n?|\\n",
                                      .span = grammar->symbols.items[newline].span, .mode = mode};
        add_lexeme(builder, &implied[1 + mode]);
    }
}

static void add_lexemes(LexerBuilder *builder) {
    const glr_grammar *grammar = builder->grammar;
    bool has_skip = false;
    add_plain_literals(builder);
    for (TieOrder order = 0; order < TIE_ORDER_COUNT; order++) {
        for (uint32_t i = 0; i < grammar->patterns.count; i++) {
            const Pattern *pattern = &grammar->patterns.items[i];
            has_skip |= pattern->symbol == GLR_NO_SYMBOL && pattern->mode == MAIN_MODE;
            if (tie_order(grammar, pattern) == order) {
                add_lexeme(builder, pattern);
            }
        }
    }
    add_implied(builder, has_skip);
}

/* The DFA of the `lexemes` that have programs, or NULL if their patterns make it too large. */
static Dfa *try_dfa(LexerBuilder *builder, Range lexemes) {
    Array(Program) programs = {0};
    size_t instructions = 0;
    bool has_pattern = false;
    for (LexemeId lexeme = lexemes.first; lexeme < lexemes.first + lexemes.count; lexeme++) {
        Plan plan = builder->plans.items[lexeme];
        if (plan.program.code.count) {
            array_push(builder->heap, &programs, plan.program);
            instructions += plan.program.code.count;
            has_pattern |= plan.pattern != NULL;
        }
    }
    DfaRequest request = {&builder->nfa,
                          builder->tables->lexer.lexemes.items,
                          programs.items,
                          programs.count,
                          builder->mode_count * builder->starts_per_mode,
                          has_pattern ? SPARE_STATES + STATES_PER_INSTRUCTION * instructions
                                      : SIZE_MAX};
    Dfa *dfa = dfa_build(builder->heap, &request);
    array_release(builder->heap, &programs);
    return dfa;
}

static int compare_costs(const void *left, const void *right) {
    const Cost *first = left;
    const Cost *second = right;
    if (first->states != second->states) {
        return first->states < second->states ? -1 : 1;
    }
    return first->lexeme < second->lexeme ? -1 : 1;
}

static void leave_to_pcre2(Plan *plan) {
    plan->program.code.count = 0;
    plan->irregularity = plan->irregularity ? plan->irregularity : TOO_LARGE_FOR_DFA;
}

/* Leaves to PCRE2 each pattern that is too large alone, and then ever more of the largest others,
 * until the rest fit together. */
static Dfa *dfa_without_largest(LexerBuilder *builder) {
    Plan *plans = builder->plans.items;
    Array(Cost) costs = {0};
    uint32_t batch = 1;
    for (LexemeId lexeme = 0; lexeme < builder->plans.count; lexeme++) {
        if (!plans[lexeme].pattern || !plans[lexeme].program.code.count) {
            continue;
        }
        Dfa *alone = try_dfa(builder, (Range){lexeme, 1});
        if (alone) {
            array_push(builder->heap, &costs, (Cost){alone->acceptances.count, lexeme});
            heap_free(alone->heap);
        } else {
            leave_to_pcre2(&plans[lexeme]);
            batch = 0;
        }
    }
    if (costs.count) {
        qsort(costs.items, costs.count, sizeof(Cost), compare_costs);
    }
    Dfa *dfa = NULL;
    for (; !dfa; batch = batch ? 2 * batch : 1) {
        for (uint32_t i = 0; i < batch && costs.count; i++) {
            leave_to_pcre2(&plans[array_pop(&costs).lexeme]);
        }
        dfa = try_dfa(builder, (Range){0, builder->plans.count});
    }
    return dfa;
}

static void store_dfa(glr_tables *tables, const Dfa *dfa) {
    LexerTables *lexer = &tables->lexer;
    lexer->class_count = dfa->class_count;
    array_append(tables->heap, &lexer->byte_classes, dfa->byte_classes, BYTE_COUNT);
    array_append(tables->heap, &lexer->lookahead_classes, dfa->lookahead_classes.items,
                 dfa->lookahead_classes.count);
    array_append(tables->heap, &lexer->next, dfa->next.items, dfa->next.count);
    Range *lists = NEW_ARRAY(dfa->heap, Range, interner_count(&dfa->accepted));
    for (InternId list = 0; list < interner_count(&dfa->accepted); list++) {
        size_t count = interner_key_size(&dfa->accepted, list) / sizeof(LexemeId);
        lists[list] = (Range){lexer->accepted.count, (uint32_t)count};
        array_append(tables->heap, &lexer->accepted, interner_key(&dfa->accepted, list), count);
    }
    for (DfaStateId state = 0; state < dfa->acceptances.count; state++) {
        array_push(tables->heap, &lexer->acceptances, lists[dfa->acceptances.items[state]]);
    }
}

static void store_hard_pattern(LexerBuilder *builder, LexemeId lexeme) {
    glr_tables *tables = builder->tables;
    const Plan *plan = &builder->plans.items[lexeme];
    WholePattern whole = pieces_join(builder->heap, builder->grammar, plan->pattern);
    HardPattern hard = {
        lexeme, tables_add_string(tables, whole.text), whole.options | PCRE2_ANCHORED, {0}};
    if (plan->program.code.count > 0) {
        tables->lexer.lexemes.items[lexeme].announces = tables->lexer.hard_patterns.count + 1;
    } else {
        tables->lexer.lexemes.items[lexeme].announces = 0;
        compiled_first_bytes(compiled_new(builder->heap, whole.text, whole.options),
                             hard.first_bytes);
    }
    array_push(tables->heap, &tables->lexer.hard_patterns, hard);
}

static void store_modes(const LexerBuilder *builder) {
    const glr_grammar *grammar = builder->grammar;
    Heap *heap = builder->tables->heap;
    LexerTables *lexer = &builder->tables->lexer;
    for (ModeId mode = 0;
         mode < builder->mode_count && builder->mode_count * builder->starts_per_mode > 1; mode++) {
        DfaStateId start = DFA_START + mode * builder->starts_per_mode;
        array_push(heap, &lexer->modes,
                   (ModeEntry){start, builder->starts_per_mode > 1 ? start + 1 : DFA_DEAD});
    }
    array_append(heap, &lexer->commands, grammar->commands.items, grammar->commands.count);
    array_append(heap, &lexer->supplies, grammar->supplies.items, grammar->supplies.count);
    lexer->end_class = builder->nfa.matches_end ? lexer->byte_classes.items[END_BYTE] + 1 : 0;
    lexer->byte_classes.items[END_BYTE] = lexer->byte_classes.items[END_BYTE - 1];
}

/* ---- Warnings ---- */

static const char *lexeme_name(const LexerBuilder *builder, LexemeId lexeme) {
    SymbolId symbol = builder->tables->lexer.lexemes.items[lexeme].symbol;
    return symbol == GLR_NO_SYMBOL ? "a skip" : builder->grammar->symbols.items[symbol].name;
}

static void warn_of_loser(const LexerBuilder *builder, const Dfa *dfa, LexemeId lexeme,
                          Reporter *reporter) {
    glr_span span = builder->plans.items[lexeme].span;
    if (lexeme < dfa->beaten_by.count && dfa->beaten_by.items[lexeme]) {
        report(reporter, GLR_WARNING, "dead-token", span,
               "%s can never win: all its texts go to what comes before it in a tie, such as %s",
               lexeme_name(builder, lexeme),
               lexeme_name(builder, dfa->beaten_by.items[lexeme] - 1));
    } else {
        report(reporter, GLR_WARNING, "dead-token", span,
               "%s can never win: it matches only empty text, if any",
               lexeme_name(builder, lexeme));
    }
}

/* A token is dead if all its lexemes are. Skips are harmless. */
static void warn_of_dead_tokens(const LexerBuilder *builder, const Dfa *dfa, Reporter *reporter) {
    const LexerTables *lexer = &builder->tables->lexer;
    bool *is_excused = NEW_ARRAY(builder->heap, bool, builder->grammar->symbols.count);
    bool *can_win = NEW_ARRAY(builder->heap, bool, lexer->lexemes.count);
    for (uint32_t i = 0; i < lexer->accepted.count; i++) {
        can_win[lexer->accepted.items[i]] = true;
    }
    for (uint32_t round = 0; round < 2; round++) {
        for (LexemeId id = 0; id < lexer->lexemes.count; id++) {
            SymbolId symbol = lexer->lexemes.items[id].symbol;
            if (symbol == GLR_NO_SYMBOL || is_excused[symbol]) {
                continue;
            }
            if (round == 1) {
                warn_of_loser(builder, dfa, id, reporter);
            }
            is_excused[symbol] =
                round == 1 || can_win[id] || builder->plans.items[id].program.code.count == 0;
        }
    }
}

void lexer_build(glr_tables *tables, const glr_grammar *grammar, LexerNotes *notes) {
    Heap *heap = heap_child(tables->heap);
    LexerBuilder builder = {
        .heap = heap,
        .tables = tables,
        .grammar = grammar,
        .mode_count = grammar->modes.count ? grammar->modes.count : 1,
        .starts_per_mode = grammar_symbol_with(grammar, SYMBOL_IMMEDIATE) == GLR_NO_SYMBOL ? 1 : 2,
        .nfa = {.heap = heap, .atoms.heap = heap, .grammar = grammar}};
    add_lexemes(&builder);
    Dfa *dfa = try_dfa(&builder, (Range){0, builder.plans.count});
    if (!dfa) {
        dfa = dfa_without_largest(&builder);
    }
    dfa_minimize(dfa);
    store_dfa(tables, dfa);
    store_modes(&builder);
    for (LexemeId lexeme = 0; lexeme < builder.plans.count; lexeme++) {
        const Plan *plan = &builder.plans.items[lexeme];
        if (plan->irregularity) {
            store_hard_pattern(&builder, lexeme);
        }
        if (plan->irregularity && notes) {
            array_push(
                notes->reporter->heap, &notes->hard,
                (HardReason){plan->pattern, plan->irregularity, plan->program.code.count > 0});
        }
    }
    if (notes) {
        warn_of_dead_tokens(&builder, dfa, notes->reporter);
    }
    heap_free(heap);
}
