/* The part of libglr that finds, explains and removes ambiguities.
 * The conventions are those of <glr/engine.h>. */
#ifndef GLR_DISAMBIG_H
#define GLR_DISAMBIG_H

#include <glr/generator.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Searching a grammar for ambiguities ---- */

/* Whether a grammar is ambiguous cannot be decided in general, so the search has bounds. With
 * neither given it still ends, as it spends only so much on each conflict. */
typedef struct glr_search_options {
    size_t size;
    double max_seconds; /* for the whole call; 0 means no limit */
    uint64_t max_steps; /* likewise. Unlike time, steps give the same results on every run. */
    /* Called now and then with the conflicts that have a verdict, and how many there are. */
    glr_status (*progress)(void *context, size_t decided, size_t conflicts);
    void *progress_context;
} glr_search_options;

typedef enum glr_verdict {
    GLR_UNDECIDED = 0,
    GLR_AMBIGUOUS = 1,
    GLR_HARMLESS = 2 /* at most one of its actions leads on, whatever the input */
} glr_verdict;

/* A state and a token with several actions. Owned by its survey. It may gain fields at its end. */
typedef struct glr_conflict {
    glr_state state; /* as in glr_automaton_write, with the same options */
    glr_symbol token;
    glr_verdict verdict;
    size_t cause; /* from 0; conflicts with one verdict and the same rules at odds share it */
    /* If harmless, the tokens of lookahead that settle it. 1 means that GLR_METHOD_LR1 does. */
    size_t lookahead;
    /* If ambiguous, a sentential form as GLR_TOKEN_NAMES reads it, which a parser has been seen to
     * give several trees. Else NULL. */
    const char *example;
} glr_conflict;

/* A verdict for each conflict that is left in a grammar's tables. */
typedef struct glr_survey glr_survey;

/* The grammar must outlive the result, unchanged. If time runs out before the conflicts are even
 * known, the status is GLR_LIMIT. */
GLR_API glr_status glr_survey_new(const glr_grammar *grammar, const glr_tables_options *tables,
                                  const glr_search_options *search, glr_diagnostics *diagnostics,
                                  glr_survey **result);
GLR_API void glr_survey_free(glr_survey *survey);
/* Conflicts go by state and then by token. NULL past the end. */
GLR_API const glr_conflict *glr_survey_conflict(const glr_survey *survey, size_t index);
/* Writes each cause with its conflicts, its example, readings and fixes, and then the totals. */
GLR_API glr_status glr_survey_write(const glr_survey *survey, const glr_writer *writer);

typedef enum glr_grammar_class {
    GLR_CLASS_UNKNOWN = 0, /* shown neither to be in one of the classes nor to be ambiguous */
    GLR_CLASS_LR0 = 1,
    GLR_CLASS_SLR1 = 2,
    GLR_CLASS_LALR1 = 3,
    GLR_CLASS_LR1 = 4,
    GLR_CLASS_LR2 = 5,
    GLR_CLASS_LR3 = 6,
    GLR_CLASS_AMBIGUOUS = 7
} glr_grammar_class;

/* "LALR(1)", "ambiguous" and so on. */
GLR_API const char *glr_grammar_class_name(glr_grammar_class grammar_class);

/* Finds the smallest class of the rules as written: what settles conflicts is ignored, and so are
 * %bypass and the options' method and flags. An EBNF repetition counts as a loop for `is_ll1`, not
 * as left recursion. */
GLR_API glr_status glr_grammar_classify(const glr_grammar *grammar,
                                        const glr_tables_options *tables,
                                        const glr_search_options *search,
                                        glr_diagnostics *diagnostics, glr_grammar_class *result,
                                        bool *is_ll1);

#ifdef __cplusplus
}
#endif

#endif
