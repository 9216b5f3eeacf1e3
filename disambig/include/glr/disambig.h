/* The part of libglr that finds, explains and removes ambiguities.
 * The conventions are those of <glr/engine.h>. */
#ifndef GLR_DISAMBIG_H
#define GLR_DISAMBIG_H

#include <glr/generator.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Filters ---- */

/* Chooses among the `count` alternatives of `node`, by clearing `keep` for those it does not want.
 * `forest` is the parse so far: it has no root, and it and its nodes are valid during the call
 * only. Under glr_evaluate, a node whose action has already run is seen as a token. */
typedef glr_status (*glr_filter)(void *context, const glr_forest *forest, glr_node node,
                                 size_t count, bool *keep);

/* In the parses that follow, `filter` sees each node that is still ambiguous after the grammar's
 * own declarations: once, children first and left to right, and before deferred actions run. A node
 * never loses its last finite tree, so to keep none is to keep all; a filter rejects the input by
 * returning GLR_REJECTED. NULL turns filtering off. */
GLR_API glr_status glr_parser_set_filter(glr_parser *parser, glr_filter filter, void *context);

/* ---- The residue ---- */

/* Appends the largest nodes that are alike in every tree, left to right, with no empty nodes and no
 * parts. For an unambiguous input that is the root. A word that is read as several tokens gives
 * each of them, side by side and with one span. Release the list with glr_nodes_free. */
GLR_API glr_status glr_forest_residue(const glr_forest *forest, glr_nodes *residue);

/* ---- Explaining an ambiguous input ---- */

typedef enum glr_ambiguity_kind {
    GLR_AMBIGUITY_OTHER = 0,
    GLR_AMBIGUITY_ASSOCIATIVITY = 1,
    GLR_AMBIGUITY_PRIORITY = 2,
    GLR_AMBIGUITY_DANGLING = 3, /* as with else: text that can end an inner or an outer rule */
    GLR_AMBIGUITY_LIST = 4,     /* a list that can be cut in several ways */
    GLR_AMBIGUITY_WORD = 5,     /* a word that is read as several tokens */
    GLR_AMBIGUITY_CYCLE = 6,
    GLR_AMBIGUITY_OVERLOAD = 7 /* one bracketing with several typings */
} glr_ambiguity_kind;

/* "associativity", "dangling else" and so on. */
GLR_API const char *glr_ambiguity_kind_name(glr_ambiguity_kind kind);

/* A rule as its author knows it. It may gain fields at its end. */
typedef struct glr_citation {
    glr_rule rule;
    const char *name; /* as a declaration would name it */
    const char *text;
    const char *file; /* NULL, and `line` 0, if it was not read from a file */
    size_t line;
} glr_citation;

/* One way to read the first place of a finding. It may gain fields at its end. */
typedef struct glr_reading {
    size_t alternative; /* of the place's node */
    const char *text;   /* one line, bracketed as far as the readings differ */
    const char *gloss;  /* what brackets cannot show, such as "as cast, with T as type"; or "" */
    size_t rule_count;
    const glr_citation *const *rules; /* those at odds that not every reading uses */
    /* Declarations, on one line, that select this reading; or NULL. The whole input was parsed
     * again with them, and had fewer trees and at least one. A search for a sentence that they make
     * unparseable has found none. */
    const char *fix;
    bool fix_may_reject; /* always false; see `narrowing` */
    size_t places_fixed; /* of this finding, that were no longer ambiguous then */
    size_t others_fixed; /* likewise of the other findings */
    /* Where there is no fix: declarations that select the reading but lose a sentence, and that
     * sentence, as GLR_TOKEN_NAMES or the signature reads it. Or both NULL. */
    const char *narrowing;
    const char *loses;
} glr_reading;

/* The innermost ambiguities that have one cause. It may gain fields at its end. */
typedef struct glr_finding {
    glr_ambiguity_kind kind;
    const char *summary; /* one line, such as "ambiguous expr: associativity of add" */
    const char *advice;  /* one line on what else can be done, or "" */
    size_t place_count;
    /* The node of each place: first the one that the readings show, then the others in source
     * order. The alternatives are its own, or those of a part that ends its rule. In that case it
     * may be a part itself, which no walk from the root meets. */
    const glr_node *nodes;
    const glr_span *spans;
    size_t variant_count;
    const size_t *variants; /* the places at which the cause first shows with other rules */
    size_t rule_count;
    const glr_citation *const *rules; /* those at odds that every reading uses */
    size_t reading_count;             /* at least 2 */
    const glr_reading *const *readings;
    bool has_more_readings; /* than are listed */
    bool fixes_were_sought; /* false with GLR_NO_FIXES, or if time ran out first */
    const char *cause;      /* equal for findings with one cause, in any inputs of one grammar */
} glr_finding;

typedef enum glr_explain_flag {
    GLR_NO_FIXES = 1 << 0 /* so nothing is parsed again */
} glr_explain_flag;

typedef struct glr_explain_options {
    size_t size;
    uint64_t flags; /* glr_explain_flag values, or-ed */
    /* Those that the forest was made with, to parse again with. */
    const glr_tables_options *tables;
    const glr_parser_options *parser;
    /* Parses the input with a new parser. If NULL, glr_parse does, on the forest's source. This is
     * for callers that push tokens, or that set a filter or typing. */
    glr_status (*parse)(void *context, glr_parser *parser, glr_forest **forest);
    void *parse_context;
    size_t max_places;  /* to look at; 0 means all */
    double max_seconds; /* for trying fixes; 0 means no limit */
    size_t first_line;  /* of the forest's source, if it is a piece of a longer file */
    const char *cause;  /* if not NULL, only the finding with this cause is made */
} glr_explain_options;

typedef struct glr_explanation glr_explanation;

/* `grammar` is the one that the forest's tables were built from. The forest must outlive the
 * result, which owns its findings and all that they point to. */
GLR_API glr_status glr_explain(const glr_forest *forest, const glr_grammar *grammar,
                               const glr_explain_options *options, glr_explanation **result);
GLR_API void glr_explanation_free(glr_explanation *explanation);
/* Findings go by where their first place ends. NULL past the end; an unambiguous input has none. */
GLR_API const glr_finding *glr_explanation_finding(const glr_explanation *explanation,
                                                   size_t index);

typedef enum glr_explanation_style {
    GLR_EXPLAIN_COLOR = 1 << 0,
    GLR_EXPLAIN_ALL_PLACES = 1 << 1, /* not only the first few of each finding */
    GLR_EXPLAIN_NO_PLACES = 1 << 2,  /* and no source lines or totals: for a made-up input */
    GLR_EXPLAIN_BRIEF = 1 << 3,      /* after a few screens, the lighter findings get a line each */
    GLR_EXPLAIN_NO_TOTALS = 1 << 4
} glr_explanation_style;

/* Writes each finding with its place, rules, readings and `fix:` lines, and then the totals.
 * Those with the most places come first. `style` is glr_explanation_style values, or-ed. */
GLR_API glr_status glr_explanation_write(const glr_explanation *explanation, uint64_t style,
                                         const glr_writer *writer);
/* The short form: a message for each of the first few findings, with its readings as notes. */
GLR_API glr_status glr_explanation_report(const glr_explanation *explanation, glr_severity severity,
                                          glr_diagnostics *diagnostics);

/* ---- Searching a grammar for ambiguities ---- */

/* Whether a grammar is ambiguous cannot be decided in general, so the search has bounds. With
 * neither given it still ends, as it spends only so much on each conflict. */
typedef struct glr_search_options {
    size_t size;
    uint64_t flags;     /* glr_explain_flag values, or-ed, for the examples */
    double max_seconds; /* for the whole call; 0 means no limit */
    uint64_t max_steps; /* likewise. Unlike time, steps give the same results on every run. */
    /* Called now and then with the conflicts that have a verdict, and how many there are. */
    glr_status (*progress)(void *context, size_t decided, size_t conflicts);
    void *progress_context;
} glr_search_options;

typedef enum glr_verdict {
    GLR_UNDECIDED = 0,
    GLR_AMBIGUOUS = 1,
    GLR_HARMLESS = 2, /* at most one of its actions leads on, whatever the input */
    GLR_SETTLED = 3 /* the rules are ambiguous, but declarations left one tree for every example */
} glr_verdict;

/* A state and a token with several actions. Owned by its survey. It may gain fields at its end. */
typedef struct glr_conflict {
    glr_state state; /* as in glr_automaton_write, with the same options */
    glr_symbol token;
    glr_verdict verdict;
    size_t cause; /* from 0; conflicts with one verdict and the same rules at odds share it */
    /* If harmless, the tokens of lookahead that settle it. 1 is the mark of a weak method, and 0
     * means that no small number does. */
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
/* Conflicts go by state and then by token. After them come the ambiguities that need %fuzzy, whose
 * states are not the automaton's. NULL past the end. */
GLR_API const glr_conflict *glr_survey_conflict(const glr_survey *survey, size_t index);
/* Writes each cause with its conflicts, its example, readings and fixes, and then the totals. */
GLR_API glr_status glr_survey_write(const glr_survey *survey, const glr_writer *writer);
/* The same, but after a few screens the lighter causes get a line each. */
GLR_API glr_status glr_survey_write_brief(const glr_survey *survey, const glr_writer *writer);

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

/* ---- Overload resolution ---- */

/* Parses with the caller's own type system, and says where typing fails. It serves one thread. */
typedef struct glr_resolver glr_resolver;

/* Each callback is given the typing's context, and may be NULL. */
typedef struct glr_resolver_options {
    size_t size;
    const glr_parser_options *parser; /* its allocator is the resolver's too */
    const glr_typing *typing;
    /* The most types that one node may have. Past it the status is GLR_LIMIT. 0 means 1000. */
    size_t max_types;
    /* For messages. A type for which nothing is written, such as that of a keyword, is left out. */
    glr_status (*write_type)(void *context, glr_type type, const glr_writer *writer);
    glr_status (*write_rule)(void *context, glr_rule rule, const glr_writer *writer);
    /* Says whether a rejected text is a sentence at all, and if not, why. The default is to parse
     * it without types, which takes cubic time where only types kept it unambiguous. */
    glr_status (*check_syntax)(void *context, const glr_source *source,
                               glr_diagnostics *diagnostics);
} glr_resolver_options;

/* The tables must outlive the result. */
GLR_API glr_status glr_resolver_new(const glr_tables *tables, const glr_resolver_options *options,
                                    glr_resolver **result);
GLR_API void glr_resolver_free(glr_resolver *resolver);

/* As glr_parse. The forest holds just the well-typed readings, and so one tree unless its root has
 * an ambiguity. If `part` is not NULL, only that is parsed: it is the forest's source, while
 * messages and clashes keep their places in the whole. With GLR_RECOVER, syntax errors get repairs
 * that are well typed, and a clash is still rejected. */
GLR_API glr_status glr_resolve(glr_resolver *resolver, const glr_source *source,
                               const glr_span *part, glr_diagnostics *diagnostics,
                               glr_forest **forest);
/* The same for tokens from the caller's own lexer, as glr_parser_push takes them. They come all at
 * once, as a clash is found by parsing again. Nothing is repaired. `source` may be NULL. */
GLR_API glr_status glr_resolve_tokens(glr_resolver *resolver, const glr_source *source,
                                      const glr_token *tokens, size_t count,
                                      glr_diagnostics *diagnostics, glr_forest **forest);
/* For its counters. */
GLR_API const glr_parser *glr_resolver_parser(const glr_resolver *resolver);

/* Where typing failed. It may gain fields at its end. */
typedef struct glr_clash {
    glr_span span; /* it has no typing, though its operands have */
    size_t attempt_count;
    const glr_application *const *attempts; /* those tried there, the nearest first */
    /* Or else the whole input has these types, and none was accepted. */
    size_t type_count;
    const glr_type *types;
} glr_clash;

/* NULL unless the last input was rejected for its types. Valid until the next. */
GLR_API const glr_clash *glr_resolver_clash(const glr_resolver *resolver);

/* ---- Signatures ---- */

/* Types and mixfix operators, in nested scopes, with a parser for their terms. It serves one
 * thread. A call that fails changes nothing, except that after GLR_NO_MEMORY all calls fail. */
typedef struct glr_signature glr_signature;

/* The rule of `( term )`. Every other rule of a signature's forests is one declaration, or its
 * prefix form, which has the same label and is written as the same declaration. */
#define GLR_PARENTHESES UINT32_C(1)
/* Expects nothing in particular. */
#define GLR_ANY_TYPE UINT32_C(0)

typedef struct glr_signature_options {
    size_t size;
    const glr_parser_options *parser; /* its allocator is the signature's too */
    size_t max_types;                 /* as for a resolver */
    const char *encoding;             /* of imported files that are not UTF-8 */
} glr_signature_options;

GLR_API glr_status glr_signature_new(const glr_signature_options *options, glr_signature **result);
GLR_API void glr_signature_free(glr_signature *signature);
/* Those of its forests, for the names of symbols and rules. */
GLR_API const glr_tables *glr_signature_tables(const glr_signature *signature);

/* Adds the declarations of a signature file's text, or of `part` of a text if that is not NULL.
 * Imports are read from the file system, relative to the source's name. */
GLR_API glr_status glr_signature_read(glr_signature *signature, const glr_source *source,
                                      const glr_span *part, glr_diagnostics *diagnostics);

/* The whole texts that it has read, imports included, from 0; NULL past the last. */
GLR_API const glr_source *glr_signature_source(const glr_signature *signature, size_t index);

/* These add one declaration each. Names need no quotes. Types are spelled as in a file, with any
 * `bind`, levels and cost, and patterns as for
 * glr_grammar_add_pattern. `rule` may be NULL; it gets the rule that stands for the declaration. */

/* A name in lower case is allowed here, and stops being a type variable until the scope ends. */
GLR_API glr_status glr_signature_add_type(glr_signature *signature, const char *name,
                                          size_t parameter_count, glr_diagnostics *diagnostics);
GLR_API glr_status glr_signature_add_operator(glr_signature *signature, const char *name,
                                              const char *type, glr_diagnostics *diagnostics,
                                              glr_rule *rule);
GLR_API glr_status glr_signature_add_literal(glr_signature *signature, const char *pattern,
                                             const char *flags, const char *type,
                                             glr_diagnostics *diagnostics, glr_rule *rule);
/* `type` is that of a free one, or NULL if they must be bound. */
GLR_API glr_status glr_signature_add_identifier(glr_signature *signature, const char *pattern,
                                                const char *flags, const char *type,
                                                glr_diagnostics *diagnostics, glr_rule *rule);
GLR_API glr_status glr_signature_add_subtype(glr_signature *signature, const char *lower,
                                             const char *higher, glr_diagnostics *diagnostics);
/* `level` may be GLR_NO_LEVEL. */
GLR_API glr_status glr_signature_set_fixity(glr_signature *signature, const char *name,
                                            glr_associativity associativity, int32_t level,
                                            glr_diagnostics *diagnostics);
GLR_API glr_status glr_signature_add_priority(glr_signature *signature, const char *higher,
                                              const char *lower, glr_diagnostics *diagnostics);
/* Holes count from 1. */
GLR_API glr_status glr_signature_forbid(glr_signature *signature, const char *parent, size_t hole,
                                        const char *child, glr_diagnostics *diagnostics);
/* Hides any declarations of the name, and its fixity, so that the next shadows them. */
GLR_API glr_status glr_signature_hide(glr_signature *signature, const char *name);

GLR_API glr_status glr_signature_open_scope(glr_signature *signature);
/* Takes back all since the scope was opened. Its rules' ids are then used again, so a forest made
 * within it may only be freed. */
GLR_API glr_status glr_signature_close_scope(glr_signature *signature);

/* Reads a type, such as `List[Int]`. Types stay valid as long as the signature. */
GLR_API glr_status glr_signature_read_type(glr_signature *signature, const glr_source *source,
                                           glr_diagnostics *diagnostics, glr_type *type);
/* As glr_resolve. It keeps the readings whose type unifies with the expected one. Each node has
 * its most general type, and each operator's rule has its name as a label. */
GLR_API glr_status glr_signature_parse(glr_signature *signature, const glr_source *source,
                                       const glr_span *part, glr_type expected,
                                       glr_diagnostics *diagnostics, glr_forest **forest);
/* As glr_explain, with lines of a signature as the fixes. Of the options it reads the flags and
 * the limits. `expected` is the type that the forest was parsed with. */
GLR_API glr_status glr_signature_explain(glr_signature *signature, const glr_forest *forest,
                                         glr_type expected, const glr_explain_options *options,
                                         glr_explanation **result);
/* Tries each declaration alone, and with each other in its holes. For each cause of ambiguity it
 * writes a well-typed term, its readings and fixes; `causes` gets their number. Of the options it
 * reads the flags and the seconds. `style` is 0 or GLR_EXPLAIN_BRIEF. */
GLR_API glr_status glr_signature_search(glr_signature *signature, const glr_search_options *options,
                                        uint64_t style, const glr_writer *writer, size_t *causes);
/* For its clash and its parser. */
GLR_API const glr_resolver *glr_signature_resolver(const glr_signature *signature);

/* A type too long to write, which takes some tens of megabytes, gives GLR_LIMIT. */
GLR_API glr_status glr_signature_write_type(glr_signature *signature, glr_type type,
                                            const glr_writer *writer);
/* Writes the declaration behind a rule, such as `op _+_ : Int, Int -> Int`. */
GLR_API glr_status glr_signature_write_rule(glr_signature *signature, glr_rule rule,
                                            const glr_writer *writer);
/* Writes the forest's current tree as `(_+_ 1 2) : Int`, with its type narrowed to `expected`. */
GLR_API glr_status glr_signature_write_tree(glr_signature *signature, const glr_forest *forest,
                                            glr_trees *trees, glr_type expected,
                                            const glr_writer *writer);
/* The same with each operator after its operands: `1 2 _+_ : Int`. */
GLR_API glr_status glr_signature_write_postfix(glr_signature *signature, const glr_forest *forest,
                                               glr_trees *trees, glr_type expected,
                                               const glr_writer *writer);

#ifdef __cplusplus
}
#endif

#endif
