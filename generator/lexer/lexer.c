#include "generator/lexer/lexer.h"

#include "generator/lexer/compiled.h"
#include "generator/lexer/dfa.h"

#include <stdlib.h>

/* A DFA may have this many states, and a few more for each instruction of its programs. */
enum {
    SPARE_STATES = 10000,
    STATES_PER_INSTRUCTION = UTF8_LONGEST
};

/* How a lexeme is matched. One with no program is a hard pattern. */
typedef struct Plan {
    const Pattern *pattern; /* NULL for a literal */
    Range program;
} Plan;

typedef struct LexerBuilder {
    Heap *heap;
    glr_tables *tables;
    Nfa nfa;
    Array(Plan) plans; /* for each lexeme */
} LexerBuilder;

/* The size of a pattern's DFA when it is alone. */
typedef struct Cost {
    uint32_t states;
    LexemeId lexeme;
} Cost;

static void add_lexeme(LexerBuilder *builder, Lexeme lexeme, const Pattern *pattern,
                       InstructionId start) {
    array_push(builder->tables->heap, &builder->tables->lexer.lexemes, lexeme);
    array_push(builder->heap, &builder->plans,
               (Plan){pattern, {start, builder->nfa.code.count - start}});
}

static void add_literals(LexerBuilder *builder, const glr_grammar *grammar) {
    uint32_t options = compiled_options(grammar->is_case_insensitive ? PATTERN_CASELESS : 0);
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        InstructionId start = builder->nfa.code.count;
        if (symbol->literal &&
            nfa_add_literal(&builder->nfa, builder->plans.count, symbol->literal, options)) {
            add_lexeme(builder, (Lexeme){id, symbol->is_fuzzy}, NULL, start);
        }
    }
}

static void add_pattern(LexerBuilder *builder, const Pattern *pattern, bool is_fuzzy) {
    InstructionId start = builder->nfa.code.count;
    nfa_add_pattern(&builder->nfa, builder->plans.count, pattern->text,
                    compiled_options(pattern->flags));
    add_lexeme(builder, (Lexeme){pattern->symbol, is_fuzzy}, pattern, start);
}

static void add_patterns(LexerBuilder *builder, const glr_grammar *grammar) {
    static const Pattern white_space = {GLR_NO_SYMBOL, "\\s", 0, {0, 0}};
    const Pattern *patterns = grammar->patterns.items;
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        if (patterns[i].symbol != GLR_NO_SYMBOL) {
            add_pattern(builder, &patterns[i], grammar->symbols.items[patterns[i].symbol].is_fuzzy);
        }
    }
    LexemeId first_skip = builder->plans.count;
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        if (patterns[i].symbol == GLR_NO_SYMBOL) {
            add_pattern(builder, &patterns[i], false);
        }
    }
    if (builder->plans.count == first_skip && !grammar->skips_nothing) {
        add_pattern(builder, &white_space, false);
    }
}

/* The DFA of the `lexemes` that have programs, or NULL if their patterns make it too large. */
static Dfa *try_dfa(LexerBuilder *builder, Range lexemes) {
    Array(Range) programs = {0};
    size_t instructions = 0;
    bool has_pattern = false;
    for (LexemeId lexeme = lexemes.first; lexeme < lexemes.first + lexemes.count; lexeme++) {
        Plan plan = builder->plans.items[lexeme];
        if (plan.program.count) {
            array_push(builder->heap, &programs, plan.program);
            instructions += plan.program.count;
            has_pattern |= plan.pattern != NULL;
        }
    }
    DfaRequest request = {
        &builder->nfa, builder->tables->lexer.lexemes.items, programs.items, programs.count,
        has_pattern ? SPARE_STATES + STATES_PER_INSTRUCTION * instructions : SIZE_MAX};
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

/* Leaves to PCRE2 each pattern that is too large alone, and then ever more of the largest others,
 * until the rest fit together. */
static Dfa *dfa_without_largest(LexerBuilder *builder) {
    Plan *plans = builder->plans.items;
    Array(Cost) costs = {0};
    uint32_t batch = 1;
    for (LexemeId lexeme = 0; lexeme < builder->plans.count; lexeme++) {
        if (!plans[lexeme].pattern || !plans[lexeme].program.count) {
            continue;
        }
        Dfa *alone = try_dfa(builder, (Range){lexeme, 1});
        if (alone) {
            array_push(builder->heap, &costs, (Cost){alone->acceptances.count, lexeme});
            heap_free(alone->heap);
        } else {
            plans[lexeme].program.count = batch = 0;
        }
    }
    if (costs.count) {
        qsort(costs.items, costs.count, sizeof(Cost), compare_costs);
    }
    Dfa *dfa = NULL;
    for (; !dfa; batch = batch ? 2 * batch : 1) {
        for (uint32_t i = 0; i < batch && costs.count; i++) {
            plans[array_pop(&costs).lexeme].program.count = 0;
        }
        dfa = try_dfa(builder, (Range){0, builder->plans.count});
    }
    return dfa;
}

static void store_dfa(glr_tables *tables, const Dfa *dfa) {
    LexerTables *lexer = &tables->lexer;
    lexer->class_count = dfa->class_count;
    array_append(tables->heap, &lexer->byte_classes, dfa->byte_classes, BYTE_COUNT);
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
    const Pattern *pattern = builder->plans.items[lexeme].pattern;
    uint32_t options = compiled_options(pattern->flags);
    HardPattern hard = {
        lexeme, tables_add_string(tables, pattern->text), options | PCRE2_ANCHORED, {0}};
    compiled_first_bytes(compiled_new(builder->heap, pattern->text, options), hard.first_bytes);
    array_push(tables->heap, &tables->lexer.hard_patterns, hard);
}

void lexer_build(glr_tables *tables, const glr_grammar *grammar) {
    Heap *heap = heap_child(tables->heap);
    LexerBuilder builder = {
        .heap = heap, .tables = tables, .nfa = {.heap = heap, .atoms.heap = heap}};
    add_literals(&builder, grammar);
    add_patterns(&builder, grammar);
    Dfa *dfa = try_dfa(&builder, (Range){0, builder.plans.count});
    if (!dfa) {
        dfa = dfa_without_largest(&builder);
    }
    dfa_minimize(dfa);
    store_dfa(tables, dfa);
    for (LexemeId lexeme = 0; lexeme < builder.plans.count; lexeme++) {
        if (builder.plans.items[lexeme].program.count == 0) {
            store_hard_pattern(&builder, lexeme);
        }
    }
    heap_free(heap);
}
