#include "disambig/search/ties.h"

#include "engine/base/interner.h"
#include "engine/parser/owned.h"

enum {
    SHARE_OF_TIME = 3
};

typedef struct Spelling {
    Survey *plain;
    glr_grammar *copy;
    SymbolId *words; /* by fuzzy token: the nonterminal that takes its place, or 0 */
    bool *is_tied;   /* by token: it can be read as a fuzzy one */
    Interner ties;
    Survey *result;
} Spelling;

static void add_reading(glr_grammar *copy, SymbolId word, SymbolId token) {
    RuleId id = grammar_add_rule(copy, word, &token, 1, copy->symbols.items[word].span);
    copy->rules.items[id].precedence_token = GLR_NO_SYMBOL;
    copy->rules.items[id].has_fixed_precedence = true;
}

static void add_tie(Spelling *spelling, SymbolId winner, SymbolId fuzzy) {
    glr_grammar *copy = spelling->copy;
    bool is_new = false;
    intern(spelling->plain->heap, &spelling->ties, (SymbolId[]){winner, fuzzy}, 2 * sizeof fuzzy,
           &is_new);
    if (!is_new || winner == fuzzy || winner == GLR_NO_SYMBOL) {
        return;
    }
    if (spelling->words[fuzzy] == 0) {
        Symbol token = copy->symbols.items[fuzzy];
        spelling->words[fuzzy] = grammar_add_symbol(copy, token.name, 0, token.span);
        add_reading(copy, spelling->words[fuzzy], fuzzy);
    }
    add_reading(copy, spelling->words[fuzzy], winner);
    spelling->is_tied[winner] = true;
}

/* The lexer knows which patterns match one text. */
static void find_ties(Spelling *spelling) {
    Heap *heap = spelling->plain->heap;
    glr_tables_options options = {.size = sizeof options,
                                  .allocator = spelling->plain->options.allocator,
                                  .method = GLR_METHOD_LALR};
    glr_tables *tables = NULL;
    heap_check(heap, glr_tables_build(spelling->plain->grammar, &options, NULL, &tables));
    own_tables(heap, tables);
    const LexerTables *lexer = &tables->lexer;
    for (uint32_t state = 0; state < lexer->acceptances.count; state++) {
        Range range = lexer->acceptances.items[state];
        for (uint32_t i = 1; i < range.count; i++) {
            const Lexeme *winner = &lexer->lexemes.items[lexer->accepted.items[range.first]];
            const Lexeme *other = &lexer->lexemes.items[lexer->accepted.items[range.first + i]];
            if (other->is_fuzzy) {
                add_tie(spelling, winner->symbol, other->symbol);
            }
        }
    }
}

static void use_words(const Spelling *spelling) {
    for (RuleId id = 0; id < spelling->plain->grammar->rules.count; id++) {
        Rule *rule = &spelling->copy->rules.items[id];
        for (uint32_t i = 0; i < rule->right.count; i++) {
            SymbolId word = spelling->words[rule->right.items[i]];
            rule->has_fixed_precedence |= word != 0 && rule->precedence_token != GLR_NO_SYMBOL;
            rule->right.items[i] = word ? word : rule->right.items[i];
        }
    }
}

static bool needs_tie(Survey *plain, const char *example) {
    Heap *scratch = heap_child(plain->heap);
    const glr_forest *forest = survey_parse(plain, scratch, example);
    bool is_ambiguous = forest && glr_node_has_ambiguity(forest, glr_forest_root(forest));
    heap_free(scratch);
    return !is_ambiguous;
}

static void survey_copy(void *context) {
    Spelling *spelling = context;
    Survey *plain = spelling->plain;
    find_ties(spelling);
    if (spelling->copy->rules.count == plain->grammar->rules.count) {
        return;
    }
    use_words(spelling);
    Survey *survey = NEW(plain->heap, Survey);
    glr_search_options search = {.size = sizeof search,
                                 .flags = plain->search.flags,
                                 .max_seconds = plain->search.max_seconds / SHARE_OF_TIME,
                                 .max_steps = plain->search.max_steps};
    survey_read_options(survey, spelling->copy, &plain->options, &search);
    survey->heap = plain->heap;
    survey->reporter = grammar_reporter(spelling->copy, plain->heap, NULL);
    survey->most_lookahead = 2;
    survey->is_tied = spelling->is_tied;
    const Analysis *analysis =
        build_analysis(plain->heap, survey->grammar, &survey->options, &survey->reporter);
    survey_run(survey, pipeline_automaton(plain->heap, analysis, survey_recipe(survey)));
    uint32_t kept = 0;
    for (uint32_t i = 0; i < survey->cases.count; i++) {
        Case subject = survey->cases.items[i];
        if (subject.result.verdict == GLR_AMBIGUOUS && needs_tie(plain, subject.result.example)) {
            survey->cases.items[kept++] = subject;
        }
    }
    survey->cases.count = kept;
    spelling->result = survey;
}

Survey *ties_survey(Survey *plain) {
    const glr_grammar *grammar = plain->grammar;
    bool has_fuzzy = false;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        has_fuzzy |= grammar->symbols.items[id].is_fuzzy;
    }
    if (!has_fuzzy) {
        return NULL;
    }
    Spelling spelling = {.plain = plain,
                         .copy = grammar_copy(plain->heap, grammar),
                         .words = NEW_ARRAY(plain->heap, SymbolId, grammar->symbols.count),
                         .is_tied =
                             NEW_ARRAY(plain->heap, bool, 2 * (size_t)grammar->symbols.count)};
    glr_status status = heap_run(plain->heap, survey_copy, &spelling);
    if (status == GLR_LIMIT || status == GLR_BAD_GRAMMAR) {
        report(&plain->reporter, GLR_WARNING, "fuzzy", NO_SPAN,
               "ambiguities that come from %%fuzzy could not be sought");
    } else {
        heap_check(plain->heap, status);
    }
    return spelling.result;
}
