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

/* Reads a grammar file's text. Its name gives its format, and the folder of its imports. The
 * grammar keeps its own copy of the source. */
GLR_API glr_status glr_grammar_read(const glr_source *source, const glr_allocator *allocator,
                                    glr_diagnostics *diagnostics, glr_grammar **result);
typedef enum glr_format {
    GLR_FORMAT_BY_NAME = 0, /* .y and .yy are Bison's, .g4 is ANTLR's, and all else is ours */
    GLR_FORMAT_GLR = 1,
    GLR_FORMAT_BISON = 2,
    GLR_FORMAT_ANTLR = 3
} glr_format;

/* A file that a grammar imports. It may gain fields at its end. */
typedef struct glr_import {
    const char *path; /* joined to the folder of the file that names it */
    /* The callback sets the UTF-8 text, or else says why there is none. Either need last only
     * until the next call, or the end of the reading. */
    const char *text;
    size_t length;
    const char *refusal;
} glr_import;

typedef struct glr_read_options {
    size_t size;
    const glr_allocator *allocator;
    glr_format format;
    /* If NULL, imports are read from the file system. For a grammar from a stranger, give one
     * that refuses what it must not read. */
    glr_status (*import)(void *context, glr_import *request);
    void *import_context;
} glr_read_options;

GLR_API glr_status glr_grammar_read_with(const glr_source *source, const glr_read_options *options,
                                         glr_diagnostics *diagnostics, glr_grammar **result);

/* Makes a copy with more declarations, given as a grammar file would give them before its `%%`:
 * any but those about C code and its types. Empty text gives a plain copy. */
GLR_API glr_status glr_grammar_amend(const glr_grammar *grammar, const glr_source *declarations,
                                     glr_diagnostics *diagnostics, glr_grammar **result);
GLR_API void glr_grammar_free(glr_grammar *grammar);

/* A token or nonterminal by its name. GLR_NO_SYMBOL if there is none. */
GLR_API glr_symbol glr_grammar_find_symbol(const glr_grammar *grammar, const char *name);
/* As glr_rule_find. */
GLR_API glr_rule glr_grammar_find_rule(const glr_grammar *grammar, const char *name);

/* ---- Building a grammar by calls ---- */

/* These add to any grammar, and copy what they are given. The `result` of one may be NULL. After
 * GLR_NO_MEMORY the grammar can only be freed; any other failure leaves it as it was. The rarer
 * declarations, such as %fuzzy and %forbid, are added with glr_grammar_amend. */

/* An empty grammar. The left side of its first rule will be its start symbol. */
GLR_API glr_status glr_grammar_new(const glr_allocator *allocator, glr_grammar **result);

/* Each gives the symbol that exists already, if there is one. A name has no white space and no #,
 * and does not start with a quote or $. */
GLR_API glr_status glr_grammar_add_token(glr_grammar *grammar, const char *name,
                                         glr_symbol *result);
GLR_API glr_status glr_grammar_add_literal(glr_grammar *grammar, const char *text,
                                           glr_symbol *result);
GLR_API glr_status glr_grammar_add_nonterminal(glr_grammar *grammar, const char *name,
                                               glr_symbol *result);
/* Gives a token one more pattern, or adds a skip if `token` is GLR_NO_SYMBOL. `flags` is NULL or
 * has letters of "isxul". */
GLR_API glr_status glr_grammar_add_pattern(glr_grammar *grammar, glr_symbol token,
                                           const char *pattern, const char *flags,
                                           glr_diagnostics *diagnostics);
/* `label` may be NULL. */
GLR_API glr_status glr_grammar_add_rule(glr_grammar *grammar, glr_symbol left,
                                        const glr_symbol *right, size_t length, const char *label,
                                        glr_rule *result);
/* Makes a place for an action after `position` symbols of a rule, and gives the rule to pass to
 * glr_parser_on_rule for it; at the end that is `rule` itself. The marker has a value, as an action
 * in mid-rule has. Building tables fails with GLR_BAD_GRAMMAR unless the position is free. */
GLR_API glr_status glr_grammar_add_marker(glr_grammar *grammar, glr_rule rule, size_t position,
                                          glr_rule *result);

typedef enum glr_associativity {
    GLR_UNRELATED = 0, /* %precedence, or a plain group of %priority */
    GLR_LEFT = 1,
    GLR_RIGHT = 2,
    GLR_NONASSOC = 3
} glr_associativity;

/* One line of %left or its like, which binds tighter than those before. */
GLR_API glr_status glr_grammar_add_precedence(glr_grammar *grammar, glr_associativity associativity,
                                              const glr_symbol *tokens, size_t count);
/* %prec. */
GLR_API glr_status glr_grammar_set_rule_precedence(glr_grammar *grammar, glr_rule rule,
                                                   glr_symbol token);
/* One group of a %priority line: the first, or one that follows the last group and a `>`. */
GLR_API glr_status glr_grammar_add_priority(glr_grammar *grammar, glr_associativity associativity,
                                            const glr_rule *rules, size_t count,
                                            bool below_previous);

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
    GLR_NO_LEXER = 1 << 2,
    /* As if the grammar said %ordered. */
    GLR_ORDERED = 1 << 3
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

/* ---- Free positions ---- */

/* Where actions may stand. A position is free if an empty marker there would take part in no
 * conflict of the LR(1) automaton, precedence ignored. */
typedef struct glr_positions glr_positions;

/* The result does not refer to the grammar. */
GLR_API glr_status glr_positions_find(const glr_grammar *grammar, const glr_tables_options *options,
                                      glr_diagnostics *diagnostics, glr_positions **result);
GLR_API void glr_positions_free(glr_positions *positions);
/* `position` counts the symbols before it, but not actions or markers. False if there is none. */
GLR_API bool glr_position_is_free(const glr_positions *positions, glr_rule rule, size_t position);
/* Writes each rule on a line, with [.] at its free positions and [x] at the others. */
GLR_API glr_status glr_positions_write(const glr_positions *positions, const glr_writer *writer);

/* ---- Generated C ---- */

typedef enum glr_c_flag {
    /* Adds a `main` that parses the file named by its argument. */
    GLR_C_MAIN = 1 << 0,
    /* Puts the engine in the two files, so that they need no libglr. */
    GLR_C_STANDALONE = 1 << 1
} glr_c_flag;

typedef struct glr_c_options {
    size_t size;
    uint64_t flags; /* glr_c_flag values, or-ed */
    /* With no folder. "calc.c" includes "calc.h" and defines calc_parse. NULL means "parser.c". */
    const char *file_name;
} glr_c_options;

/* Writes a parser that needs only the engine: the grammar's actions, and tables that were built
 * from it. Nothing is written if an action is faulty. */
GLR_API glr_status glr_c_write(const glr_grammar *grammar, const glr_tables *tables,
                               const glr_c_options *options, glr_diagnostics *diagnostics,
                               const glr_writer *source, const glr_writer *header);

/* ---- Yacc's interface ---- */

/* As if the grammar ended with `%define NAME VALUE`, or with a directive such as `%header "VALUE"`.
 * "%verbose" and "%graph" take the names of their files too. */
typedef struct glr_yacc_setting {
    const char *name;
    const char *value; /* may be NULL */
} glr_yacc_setting;

typedef struct glr_yacc_options {
    size_t size;
    const glr_yacc_setting *settings;
    size_t setting_count;
    /* Gets each file whole, under the name that Bison would give it. */
    glr_status (*write)(void *context, const char *path, const char *bytes, size_t length);
    void *write_context;
    size_t max_states; /* as for tables */
} glr_yacc_options;

/* Writes what glryacc does: a parser with yyparse, that needs only the C library. If %expect is not
 * met, it writes only the reports. */
GLR_API glr_status glr_yacc_write(const glr_grammar *grammar, const glr_yacc_options *options,
                                  glr_diagnostics *diagnostics);

/* ---- Growing grammars ---- */

/* A grammar that gains and loses rules between parses. Its tables are built as the parser needs
 * them, with SLR lookaheads, so a change costs little however large the grammar is. It serves one
 * thread. A call that fails changes nothing, except that after GLR_NO_MEMORY all calls fail. */
typedef struct glr_growing glr_growing;

#define GLR_NO_LEVEL INT32_MIN

/* Starts from a copy of `grammar`, which may have no %bypass. Of the options, the allocator, the
 * start symbol, GLR_YACC, GLR_ORDERED and GLR_NO_LEXER apply. */
GLR_API glr_status glr_growing_new(const glr_grammar *grammar, const glr_tables_options *options,
                                   glr_diagnostics *diagnostics, glr_growing **result);
GLR_API void glr_growing_free(glr_growing *growing);
/* Always the same tables, whose parsers follow each change. A change moves their strings. */
GLR_API const glr_tables *glr_growing_tables(const glr_growing *growing);

/* These find a symbol, or add it. A new literal is matched for as long as some rule uses it. */
GLR_API glr_status glr_growing_add_literal(glr_growing *growing, const char *text,
                                           glr_symbol *token);
GLR_API glr_status glr_growing_add_token(glr_growing *growing, const char *name, glr_symbol *token);
GLR_API glr_status glr_growing_add_nonterminal(glr_growing *growing, const char *name,
                                               glr_symbol *nonterminal);

/* As glr_grammar_add_pattern. */
GLR_API glr_status glr_growing_add_pattern(glr_growing *growing, glr_symbol token,
                                           const char *pattern, const char *flags,
                                           glr_diagnostics *diagnostics);
/* `label` and `rule` may be NULL. */
GLR_API glr_status glr_growing_add_rule(glr_growing *growing, glr_symbol left,
                                        const glr_symbol *right, size_t length, const char *label,
                                        glr_rule *rule);
/* As `%priority higher > lower`. A cycle is GLR_BAD_GRAMMAR. */
GLR_API glr_status glr_growing_add_priority(glr_growing *growing, glr_rule higher, glr_rule lower);
/* Puts a rule above all those of lower levels, and in one group with those of its own, where mixed
 * associativities do not combine. With GLR_NO_LEVEL it is related only to itself. A cycle, or a
 * second level for one rule, is GLR_BAD_GRAMMAR. */
GLR_API glr_status glr_growing_set_fixity(glr_growing *growing, glr_rule rule,
                                          glr_associativity associativity, int32_t level);
/* As `%forbid parent position child`; positions count from 1. */
GLR_API glr_status glr_growing_forbid(glr_growing *growing, glr_rule parent, size_t position,
                                      glr_rule child);

GLR_API glr_status glr_growing_open_scope(glr_growing *growing);
/* Drops the rules, patterns and priorities added since the scope was opened. Those rules' ids are
 * then used again, so a forest made within it may only be freed. */
GLR_API glr_status glr_growing_close_scope(glr_growing *growing);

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

/* A parser that runs the third normal form as an LL(1) grammar, building it as far as its inputs
 * need. It gives the forests of a glr_parser, for grammars with no conflicts. It serves one thread.
 */
typedef struct glr_top_down glr_top_down;

/* The automaton gives the grammar and its options, and must outlive the result. If it has conflicts
 * the status is GLR_BAD_GRAMMAR. It neither traces nor recovers. */
GLR_API glr_status glr_top_down_new(const glr_automaton *automaton,
                                    const glr_parser_options *options, glr_diagnostics *diagnostics,
                                    glr_top_down **result);
GLR_API void glr_top_down_free(glr_top_down *parser);
/* As glr_parse, but the parser must outlive the forest. A conflict that only this input brings out,
 * such as one between fuzzy tokens, is GLR_BAD_GRAMMAR. */
GLR_API glr_status glr_top_down_parse(glr_top_down *parser, const glr_source *source,
                                      glr_diagnostics *diagnostics, glr_forest **forest);

#ifdef __cplusplus
}
#endif

#endif
