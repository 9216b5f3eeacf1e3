/* The generator half of libglr: grammars, and the tables made from them.
 * The conventions are those of <glr/engine.h>. */
#ifndef GLR_GENERATOR_H
#define GLR_GENERATOR_H

#include <glr/engine.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Grammars ---- */

typedef struct glr_grammar glr_grammar;

/* Reads a grammar file's text. A name that ends in .y or .yy marks a Bison file. The grammar
 * keeps its own copy of the source. */
GLR_API glr_status glr_grammar_read(const glr_source *source, const glr_allocator *allocator,
                                    glr_diagnostics *diagnostics, glr_grammar **result);
/* Makes a copy with more declarations, given as a grammar file would give them before its `%%`:
 * any but those about C code and its types. Empty text gives a plain copy. */
GLR_API glr_status glr_grammar_amend(const glr_grammar *grammar, const glr_source *declarations,
                                     glr_diagnostics *diagnostics, glr_grammar **result);
GLR_API void glr_grammar_free(glr_grammar *grammar);

/* ---- Tables ---- */

typedef enum glr_method {
    GLR_METHOD_LR1 = 0,
    GLR_METHOD_LR0 = 1,
    GLR_METHOD_SLR = 2,
    GLR_METHOD_LALR = 3,
    GLR_METHOD_CANONICAL = 4,
    GLR_METHOD_3NF = 5
} glr_method;

typedef enum glr_tables_flag {
    /* Settles the conflicts that are left as Yacc does: shift, else the earlier rule. */
    GLR_YACC = 1 << 0,
    /* Nonterminals may stand in the input. */
    GLR_SENTENTIAL_FORMS = 1 << 1,
    /* The caller supplies the tokens, so no lexer is built and no token needs a pattern. */
    GLR_NO_LEXER = 1 << 2
} glr_tables_flag;

typedef struct glr_tables_options {
    size_t size;
    const glr_allocator *allocator; /* NULL means the grammar's */
    uint64_t flags;                 /* glr_tables_flag values, or-ed */
    glr_method method;
    const char *start; /* NULL means the grammar's start symbol */
    size_t max_states; /* past it the status is GLR_LIMIT; 0 means a million */
    /* Called now and then with the states made so far. */
    glr_status (*progress)(void *context, size_t states);
    void *progress_context;
} glr_tables_options;

/* The tables do not refer to the grammar, which may be freed first. */
GLR_API glr_status glr_tables_build(const glr_grammar *grammar, const glr_tables_options *options,
                                    glr_diagnostics *diagnostics, glr_tables **result);

/* ---- Automata ---- */

/* The states behind tables, with their items and lookaheads, for people to look at. */
typedef struct glr_automaton glr_automaton;

/* The first half of glr_tables_build. The grammar must outlive the result, unchanged. */
GLR_API glr_status glr_automaton_build(const glr_grammar *grammar,
                                       const glr_tables_options *options,
                                       glr_diagnostics *diagnostics, glr_automaton **result);
GLR_API void glr_automaton_free(glr_automaton *automaton);
/* The second half. The tables do not refer to the automaton. */
GLR_API glr_status glr_automaton_tables(const glr_automaton *automaton, glr_tables **result);

/* As glr_parser_counter: "rules", "states", "shift/reduce", "reduce/reduce" and so on. */
GLR_API const char *glr_automaton_counter(const glr_automaton *automaton, size_t index,
                                          uint64_t *value);

typedef enum glr_automaton_style {
    GLR_AUTOMATON_REPORT = 0, /* rules, conflicts, and each state's items, lookaheads and actions */
    GLR_AUTOMATON_DOT = 1     /* a picture, for Graphviz */
} glr_automaton_style;

GLR_API glr_status glr_automaton_write(const glr_automaton *automaton, glr_automaton_style style,
                                       const glr_writer *writer);

/* ---- Normal forms ---- */

/* Pepper's forms of a grammar. Each has the same sentences, with as many trees. */
typedef enum glr_normal_form {
    GLR_FIRST_NORMAL_FORM = 1,  /* no production has more than two symbols */
    GLR_SECOND_NORMAL_FORM = 2, /* every production begins with a token or an action */
    GLR_THIRD_NORMAL_FORM = 3   /* and no two of one nonterminal begin alike */
} glr_normal_form;

/* Writes the form as a grammar file, with the same tokens but nothing that settles conflicts.
 * Where the third form is endless, it writes one that is almost in it, with a warning. With
 * GLR_SENTENTIAL_FORMS the second and third keep the grammar's nonterminals, as tokens. */
GLR_API glr_status glr_grammar_write_normal_form(const glr_grammar *grammar, glr_normal_form form,
                                                 const glr_tables_options *options,
                                                 glr_diagnostics *diagnostics,
                                                 const glr_writer *writer);

#ifdef __cplusplus
}
#endif

#endif
