/* The run-time half of libglr: tables, parsers and forests.
 *
 * Conventions of the whole library:
 * - A function that can fail returns a glr_status and sets its results only on GLR_OK, unless it
 *   says otherwise. Nothing prints or exits: messages go to a glr_diagnostics, which may be NULL.
 * - Every X_free accepts NULL.
 * - A struct that begins with `size` may gain fields at its end. Zero it and set `size` to its
 *   sizeof. Zero is each field's default, and NULL options mean all defaults.
 * - Enumerations may gain values.
 * - Threads may share an object through const pointers. */
#ifndef GLR_ENGINE_H
#define GLR_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define GLR_API __attribute__((visibility("default")))
#else
#define GLR_API
#endif

#define GLR_VERSION "0.1.0"

/* The version of the library that is linked, as GLR_VERSION is that of this header. */
GLR_API const char *glr_version(void);

/* ---- Status and memory ---- */

typedef enum glr_status {
    GLR_OK = 0,
    GLR_REJECTED = 1,     /* the input: its syntax, types or encoding, or an unwanted ambiguity */
    GLR_BAD_GRAMMAR = 2,  /* a grammar, a signature or stored tables */
    GLR_BAD_ARGUMENT = 3, /* the call itself */
    GLR_LIMIT = 4,        /* a diagnostic says which */
    GLR_NO_MEMORY = 5,
    GLR_ABORTED = 6, /* for callbacks to return; any status but GLR_OK stops the caller */
    GLR_REPAIRED = 7 /* only with recovery: the input has errors, but the results are set */
} glr_status;

GLR_API const char *glr_status_text(glr_status status);

/* Like realloc, with the old size given; a new size of 0 frees. Wherever an allocator is asked
 * for, NULL means the default one. Objects keep a copy of this struct. */
typedef struct glr_allocator {
    void *(*resize)(void *context, void *block, size_t old_size, size_t new_size);
    void *context;
} glr_allocator;

/* It is malloc, but for blocks of megabytes, which it maps itself. */
GLR_API const glr_allocator *glr_default_allocator(void);

/* Takes the text that the library produces, piece by piece. */
typedef struct glr_writer {
    glr_status (*write)(void *context, const char *bytes, size_t length);
    void *context;
} glr_writer;

/* ---- Source text ---- */

/* UTF-8 text, which need not end in NUL, and the name that messages give it. */
typedef struct glr_source {
    const char *name;
    const char *text;
    size_t length;
} glr_source;

/* Byte offsets into a source; `end` is the first byte outside. */
typedef struct glr_span {
    size_t start;
    size_t end;
} glr_span;

/* A byte offset with its line and column, both from 1. Columns count characters. */
typedef struct glr_place {
    size_t offset;
    size_t line;
    size_t column;
} glr_place;

/* Moves `place`, zeroed or left by an earlier call, to `offset`, at the cost of the distance. */
GLR_API void glr_place_move(glr_place *place, const glr_source *source, size_t offset);

/* An index that finds places in any order, each in constant time. */
typedef struct glr_places glr_places;

/* The source's text must outlive the result. */
GLR_API glr_status glr_places_new(const glr_source *source, const glr_allocator *allocator,
                                  glr_places **result);
GLR_API void glr_places_free(glr_places *places);
GLR_API glr_place glr_places_find(const glr_places *places, size_t offset);

/* ---- Diagnostics ---- */

typedef enum glr_severity {
    GLR_ERROR = 0,
    GLR_WARNING = 1,
    GLR_NOTE = 2 /* belongs to the error or warning before it */
} glr_severity;

/* Owned by its list, and independent of the source. It may gain fields at its end. */
typedef struct glr_diagnostic {
    glr_severity severity;
    const char *code; /* names the kind for programs, such as "syntax"; the message may change */
    const char *message;
    const char *file; /* NULL if no source is at fault */
    size_t line;      /* 0 if no place is */
    size_t column;
    glr_span span;
    const char *excerpt;   /* the line, clipped and safe for a terminal; NULL with no place */
    const char *underline; /* spaces, a caret and tildes, to print beneath the excerpt */
} glr_diagnostic;

typedef struct glr_diagnostics glr_diagnostics;

GLR_API glr_status glr_diagnostics_new(const glr_allocator *allocator, glr_diagnostics **result);
GLR_API void glr_diagnostics_free(glr_diagnostics *diagnostics);
GLR_API void glr_diagnostics_clear(glr_diagnostics *diagnostics);
/* Drops each error or warning that `is_kept` refuses, with its notes. */
GLR_API void glr_diagnostics_keep(glr_diagnostics *diagnostics,
                                  bool (*is_kept)(void *context, const glr_diagnostic *diagnostic),
                                  void *context);
GLR_API size_t glr_diagnostics_count(const glr_diagnostics *diagnostics);
/* NULL past the end. Valid until the list is cleared or freed. */
GLR_API const glr_diagnostic *glr_diagnostics_at(const glr_diagnostics *diagnostics, size_t index);
/* Adds the caller's own message. `source` and `span` may be NULL. */
GLR_API glr_status glr_diagnostics_add(glr_diagnostics *diagnostics, glr_severity severity,
                                       const char *code, const glr_source *source,
                                       const glr_span *span, const char *message);
/* For a source that is a piece of a longer file: messages added later about the source named `file`
 * count its lines from `line`. The name is not copied. NULL ends this; clearing does not. */
GLR_API void glr_diagnostics_set_first_line(glr_diagnostics *diagnostics, const char *file,
                                            size_t line);
/* Writes each as `FILE:LINE:COLUMN: error: MESSAGE`, with its excerpt and underline. */
GLR_API glr_status glr_diagnostics_write(const glr_diagnostics *diagnostics, bool color,
                                         const glr_writer *writer);

/* The one of `names` that `word` is most likely a misspelling of, or NULL if none is close. */
GLR_API const char *glr_nearest_name(const char *word, const char *const *names, size_t count);

/* ---- Encodings ---- */

typedef struct glr_decoded glr_decoded;

typedef enum glr_decode_flag {
    /* The named encoding is used only if the bytes are not UTF-8 text as they stand. */
    GLR_PREFER_UTF8 = 1 << 0
} glr_decode_flag;

typedef struct glr_decode_options {
    size_t size;
    const glr_allocator *allocator;
    uint64_t flags;       /* glr_decode_flag values, or-ed */
    const char *encoding; /* a name that iconv knows; NULL means UTF-8 */
} glr_decode_options;

/* Turns a file's bytes into a source. A byte-order mark is dropped, and outranks the named
 * encoding. UTF-8 is neither copied nor checked, as whatever reads a source does that; so the raw
 * text and its name must outlive the result. */
GLR_API glr_status glr_decode(const glr_source *raw, const glr_decode_options *options,
                              glr_diagnostics *diagnostics, glr_decoded **result);
GLR_API const glr_source *glr_decoded_source(const glr_decoded *decoded);
GLR_API void glr_decoded_free(glr_decoded *decoded);

/* ---- Tables ---- */

/* Symbols and rules have the same ids in a grammar and in all tables made from it. */
typedef uint32_t glr_symbol;
typedef uint32_t glr_rule;
typedef uint32_t glr_state;

#define GLR_END_OF_INPUT UINT32_C(0)
#define GLR_NO_SYMBOL UINT32_MAX
#define GLR_NO_RULE UINT32_MAX

typedef struct glr_tables glr_tables;

GLR_API void glr_tables_free(glr_tables *tables);

/* Writes the tables as 32-bit words, in this machine's byte order. Later releases load them. */
GLR_API glr_status glr_tables_store(const glr_tables *tables, const glr_writer *writer);
/* The words are not copied, so they must outlive the result. Damage is detected, but forgery is
 * not: trust stored tables as far as you would trust code from the same place. */
GLR_API glr_status glr_tables_load(const uint32_t *words, size_t count,
                                   const glr_allocator *allocator, glr_diagnostics *diagnostics,
                                   glr_tables **result);

GLR_API size_t glr_symbol_count(const glr_tables *tables);
/* A name as the grammar spells it; a literal keeps its quotes. The tables own all such strings. */
GLR_API const char *glr_symbol_name(const glr_tables *tables, glr_symbol symbol);
/* The text that a literal token matches, or NULL for any other symbol. */
GLR_API const char *glr_symbol_literal(const glr_tables *tables, glr_symbol symbol);
GLR_API bool glr_symbol_is_token(const glr_tables *tables, glr_symbol symbol);
/* Helpers stand for EBNF and mid-rule actions. Their names spell what they stand for. */
GLR_API bool glr_symbol_is_helper(const glr_tables *tables, glr_symbol symbol);
/* Finds a name, else a literal with or without its quotes. GLR_NO_SYMBOL if there is none. */
GLR_API glr_symbol glr_symbol_find(const glr_tables *tables, const char *name);

GLR_API size_t glr_rule_count(const glr_tables *tables);
/* The rule's number in file order, from 1; 0 for a helper's rule. */
GLR_API size_t glr_rule_number(const glr_tables *tables, glr_rule rule);
/* NULL if it has none. */
GLR_API const char *glr_rule_label(const glr_tables *tables, glr_rule rule);
GLR_API glr_symbol glr_rule_left(const glr_tables *tables, glr_rule rule);
GLR_API size_t glr_rule_length(const glr_tables *tables, glr_rule rule);
/* The right side's symbol at `index`, from 0. */
GLR_API glr_symbol glr_rule_symbol(const glr_tables *tables, glr_rule rule, size_t index);
/* The names in square brackets in the rule's right side, from 0; NULL past the last. `is_list`,
 * which may be NULL, tells whether the name can stand for several children. */
GLR_API const char *glr_rule_field(const glr_tables *tables, glr_rule rule, size_t index,
                                   bool *is_list);
/* Finds a label or `expr#3`, or a nonterminal's only rule. GLR_NO_RULE if there is none. */
GLR_API glr_rule glr_rule_find(const glr_tables *tables, const char *name);

/* ---- Parsers ---- */

typedef struct glr_parser glr_parser;
typedef struct glr_forest glr_forest;

typedef enum glr_parser_flag {
    /* The input is symbol names or literals between white space. Tables built with
     * GLR_SENTENTIAL_FORMS take the names of nonterminals too. */
    GLR_TOKEN_NAMES = 1 << 0,
    /* Performs every one-symbol reduction. Results are the same; this is for measuring. */
    GLR_NO_CHAIN_SKIPPING = 1 << 1,
    /* glr_parse and glr_evaluate report each syntax error, repair it by inserting and deleting
     * tokens, and go on to give GLR_REPAIRED. An inserted token has an empty span. Errors of
     * encoding and of types still give GLR_REJECTED, and so does one that has no repair. */
    GLR_RECOVER = 1 << 2,
    /* They recover as Yacc does, by the rules with the token `error`, and give GLR_REPAIRED. An
     * action that fails with GLR_REJECTED starts that too. GLR_RECOVER includes this, and repairs
     * only where no such rule applies. */
    GLR_ERROR_RULES = 1 << 3,
    /* After an accepted input, glr_parser_counter also counts each kind of slow work, and names the
     * conflicts, rules and patterns that caused most of it. Those names last until the next parse.
     */
    GLR_PROFILE = 1 << 4
} glr_parser_flag;

typedef enum glr_step_kind {
    GLR_STEP_SHIFT = 0,
    GLR_STEP_REDUCE = 1,
    GLR_STEP_ACCEPT = 2,
    GLR_STEP_FAIL = 3 /* this stack has no action; others may go on */
} glr_step_kind;

/* One step of one stack, for tracing. It may gain fields at its end. */
typedef struct glr_step {
    glr_step_kind kind;
    const glr_state *states;   /* `depth` + 1 states, bottom first */
    const glr_symbol *symbols; /* the `depth` symbols between them */
    size_t depth;
    glr_symbol lookahead;
    glr_span lookahead_span;
    glr_state target; /* where a shift or a reduction leads */
    glr_rule rule;    /* of a reduction */
    bool split;       /* other stacks are alive too */
} glr_step;

typedef struct glr_parser_options {
    size_t size;
    const glr_allocator *allocator;
    uint64_t flags; /* glr_parser_flag values, or-ed */
    glr_status (*trace)(void *context, const glr_step *step);
    void *trace_context;
    /* Called every few hundred tokens of a text, and more often where they cost more, with the
     * offset that the parse has reached. For a budget or a deadline, or to cancel. */
    glr_status (*progress)(void *context, size_t offset);
    void *progress_context;
    uint32_t repair_steps; /* about the most that one error gets; 0 means a million */
    /* The steps that PCRE2 may take for one match, past which the status is GLR_LIMIT. It also
     * bounds the text that patterns read ahead and give back. 0 means ten million. */
    uint32_t max_backtracking;
} glr_parser_options;

/* A parser serves one thread, for any number of inputs; it is quicker on the later ones.
 * The tables must outlive it. Its own callbacks cannot use it: they get GLR_BAD_ARGUMENT. */
GLR_API glr_status glr_parser_new(const glr_tables *tables, const glr_parser_options *options,
                                  glr_parser **result);
GLR_API void glr_parser_free(glr_parser *parser);

/* Parses a whole text. With `forest` NULL none is built. The caller frees the forest; the tables
 * and the source's text and name must outlive it. */
GLR_API glr_status glr_parse(glr_parser *parser, const glr_source *source,
                             glr_diagnostics *diagnostics, glr_forest **forest);

/* What the last parse did. Counter `index`, from 0, has a name such as "tokens" or "splits";
 * past the last counter the name is NULL. */
GLR_API const char *glr_parser_counter(const glr_parser *parser, size_t index, uint64_t *value);

/* ---- Actions ---- */

/* How far the rules with `error` have come. An action may change it. */
typedef struct glr_recovery {
    uint32_t quiet_tokens; /* to be shifted before an error is reported again; yyerrok zeroes it */
    bool drops_lookahead;  /* yyclearin: the token in error is to be deleted */
} glr_recovery;

/* What an action works on. It may gain fields at its end. */
typedef struct glr_call {
    void *context;
    const char *text; /* the source's, which spans index; NULL if tokens are pushed without one */
    glr_rule rule;    /* GLR_NO_RULE for a token */
    glr_symbol symbol;
    glr_span span;
    /* The right side's values, which the action now owns even if it fails, and their spans. An
     * action in mid-rule is lent those of the symbols before it. */
    size_t count;
    void *values;
    const glr_span *spans;
    /* Starts as a copy of the first value, or as zero bytes for a token, an empty rule or an
     * action in mid-rule. The parser owns it if the action succeeds. */
    void *result;
    glr_recovery *recovery;
} glr_call;

typedef glr_status (*glr_action)(const glr_call *call);

typedef struct glr_token {
    glr_symbol symbol;
    glr_span span;
} glr_token;

/* Any callback may be NULL. */
typedef struct glr_actions {
    size_t size;
    void *context;
    size_t value_size;
    /* May change the symbol of each token that the lexer finds. Before it sees a token, every
     * action has run that needs no lookahead and is not deferred. */
    glr_status (*steer)(void *context, const char *text, glr_token *token);
    /* Releases a value that no action will get. */
    void (*destroy)(void *context, glr_symbol symbol, void *value);
    /* Turns a byte-for-byte copy of a value into one with an owner of its own, for a second
     * alternative. If NULL, the last alternative to run owns it, and the others only borrow it. */
    glr_status (*share)(void *context, glr_symbol symbol, void *value);
} glr_actions;

/* Prepares a parser for glr_evaluate, and forgets its earlier actions. */
GLR_API glr_status glr_parser_set_actions(glr_parser *parser, const glr_actions *actions);
/* A rule with no action passes its first value on, and destroys the others. */
GLR_API glr_status glr_parser_on_rule(glr_parser *parser, glr_rule rule, glr_action action);
/* Makes the value of a token. With no action that is zero bytes. */
GLR_API glr_status glr_parser_on_token(glr_parser *parser, glr_symbol token, glr_action action);
/* Joins two readings of one node, given as two values, of which the second came by `rule`. An
 * ambiguity is an error unless the rule of each of its readings has such an action. */
GLR_API glr_status glr_parser_on_merge(glr_parser *parser, glr_rule rule, glr_action action);

/* Parses a whole text and runs the actions: each once, in source order, and only for the parse
 * that survives. The start symbol's value is moved to `value`, or destroyed if that is NULL. */
GLR_API glr_status glr_evaluate(glr_parser *parser, const glr_source *source,
                                glr_diagnostics *diagnostics, void *value);

/* ---- Scanning ---- */

/* One match of the lexer. It may gain fields at its end. */
typedef struct glr_scan {
    void *context;
    const char *text;
    size_t length;
    /* A skip has GLR_NO_SYMBOL, and so has text that nothing matches, whose span is empty. The
     * callback may change the symbol, or the end of the span. If it leaves that empty, the lexer
     * matches at the same place again, so it must change the state too. */
    glr_token token;
    void *state; /* zero bytes at the start of a text; it is copied and compared byte for byte */
} glr_scan;

/* For what patterns cannot say, such as here-documents. Recovery scans a text many times and in
 * any order, so the callback must keep all that it learns in `state`. */
typedef struct glr_scanner {
    size_t size;
    void *context;
    size_t state_size;
    glr_status (*scan)(glr_scan *scan);
} glr_scanner;

/* Applies to the texts that follow. NULL turns it off. */
GLR_API glr_status glr_parser_set_scanner(glr_parser *parser, const glr_scanner *scanner);
/* Within the callback: whether the parser could take this token here. */
GLR_API bool glr_scan_can_take(const glr_scan *scan, glr_symbol token);

/* Gives each token of a text to `visit`, and each skip, as GLR_NO_SYMBOL. The text need not parse,
 * but contextual tokens follow the parser for as long as it does. Text that is no token is
 * reported and passed over, and makes the status GLR_REJECTED. */
GLR_API glr_status glr_lex(glr_parser *parser, const glr_source *source,
                           glr_diagnostics *diagnostics,
                           glr_status (*visit)(void *context, const glr_token *token),
                           void *context);

/* ---- Pushing tokens ---- */

typedef enum glr_goal {
    GLR_GOAL_CHECK = 0,
    GLR_GOAL_FOREST = 1,
    GLR_GOAL_VALUE = 2
} glr_goal;

/* Begins a parse of tokens from the caller's own lexer, and abandons any other. `source`, if not
 * NULL, is the text that their spans lie in. It and `diagnostics` are used until the parse ends. */
GLR_API glr_status glr_parser_start(glr_parser *parser, glr_goal goal, const glr_source *source,
                                    glr_diagnostics *diagnostics);
/* After GLR_REJECTED for a token that cannot come next, the parse goes on as if it had not been
 * pushed, and the caller keeps `value`. Otherwise the parser has taken that value, which is NULL
 * to have the token's action make one, and any other failure has ended the parse. */
GLR_API glr_status glr_parser_push(glr_parser *parser, const glr_token *token, const void *value);
/* Pushes the end of input, and gives the forest or the value, whichever was the goal. */
GLR_API glr_status glr_parser_finish(glr_parser *parser, glr_forest **forest, void *value);
/* Whether a parse that was started has not yet ended. */
GLR_API bool glr_parser_is_active(const glr_parser *parser);
/* Exactly the tokens that can come next, or that could have come where the last parse met a syntax
 * error. The list is valid until the parser's next use. */
GLR_API glr_status glr_parser_expected(glr_parser *parser, const glr_symbol **tokens,
                                       size_t *count);

/* ---- Types ---- */

/* A type is a number that only the caller understands. Equal types must be equal numbers. */
typedef uint32_t glr_type;

/* One way to build a node. It may gain fields at its end. */
typedef struct glr_application {
    glr_rule rule;
    glr_span span;
    size_t count;
    const glr_type *operands; /* one for each child, tokens included, with parts spliced in */
} glr_application;

/* What a typing has made of a rule's operands so far. It is 0 before the first, and otherwise a
 * number that only the caller understands. The parser goes on once for each, so equal ones must be
 * equal. */
typedef uint32_t glr_partial;

/* One child of a node that is being typed. It may gain fields at its end. */
typedef struct glr_operand {
    glr_rule rule;
    size_t index; /* among the children, from 0 */
    glr_type type;
    glr_partial partial; /* of the children after it */
} glr_operand;

/* One way to type a node. */
typedef struct glr_result {
    glr_type type;
    uint32_t cost;   /* its own, without that of its children */
    uint32_t choice; /* the caller's, such as a declaration; glr_node_result gives it back */
} glr_result;

/* The parser asks for types as it reduces, and keeps one node for each symbol, span and type, so
 * that an ill-typed node is never built on. It may ask the same question more than once. */
typedef struct glr_typing {
    size_t size;
    void *context;
    /* Gives the types that the node can have, none if it is ill-typed. The parser has copied them
     * by the next call. */
    glr_status (*apply)(void *context, const glr_application *application, const glr_type **types,
                        size_t *count);
    /* If NULL, tokens have type 0. */
    glr_status (*token)(void *context, const char *text, const glr_token *token, glr_type *type);
    /* Whether the whole input may have this type. If NULL, it may have any. */
    bool (*accepts)(void *context, glr_type type);
    /* These two can take the place of `apply`, which is asked about every combination of types.
     * `step` gets the children one at a time, last first, and sets `next` or clears `fits`.
     * `finish` gives the results for all of them. An EBNF construct is typed as a rule of its own,
     * and is one child of its parent. Of the accepted readings, only those with the least sum of
     * costs are kept. */
    glr_status (*step)(void *context, const glr_operand *operand, glr_partial *next, bool *fits);
    glr_status (*finish)(void *context, glr_rule rule, glr_span span, glr_partial partial,
                         const glr_result **results, size_t *count);
    /* May go with `step`, to spare it the types that cannot fit: the only one that can, or 0 if
     * that is not known. The operand's own `type` is 0. It pays where there are dozens of
     * overloads. */
    glr_type (*expect)(void *context, const glr_operand *operand);
    /* May go with `expect`, where several types can fit, as subtypes do. That then names a class,
     * and this gives a type's class, or 0 if it may fit any. */
    glr_type (*classify)(void *context, glr_type type);
} glr_typing;

/* Applies to the parses that follow. NULL turns typing off. */
GLR_API glr_status glr_parser_set_typing(glr_parser *parser, const glr_typing *typing);

/* ---- Forests ---- */

/* A forest holds every tree of an input. A node stands for a symbol over a span, and has one or
 * more alternatives, each a rule with its children. Equal ids mean the same, shared, node. */
typedef uint64_t glr_node;

typedef enum glr_node_kind {
    GLR_NODE_TOKEN = 0,  /* no alternatives; in a sentential form its symbol may be a nonterminal */
    GLR_NODE_SYMBOL = 1, /* a nonterminal */
    /* A run of its parent's children that can be read in several ways: an EBNF construct, or the
     * tail of a long rule. Parts keep the forest cubic in size. A part with one alternative is
     * never seen, as its children take its place. The root is a part if its readings differ in
     * type. */
    GLR_NODE_PART = 2
} glr_node_kind;

GLR_API void glr_forest_free(glr_forest *forest);
GLR_API const glr_tables *glr_forest_tables(const glr_forest *forest);
GLR_API const glr_source *glr_forest_source(const glr_forest *forest);
GLR_API glr_node glr_forest_root(const glr_forest *forest);
/* As glr_parser_counter, about the forest's size: "nodes", "ambiguous nodes" and so on. */
GLR_API const char *glr_forest_counter(const glr_forest *forest, size_t index, uint64_t *value);

GLR_API glr_node_kind glr_node_kind_of(const glr_forest *forest, glr_node node);
/* For a part, the nonterminal in whose rule it stands. Rules that spell the same EBNF construct
 * share its parts, which then name the first of those rules. */
GLR_API glr_symbol glr_node_symbol(const glr_forest *forest, glr_node node);
/* From the first byte of its first token to the end of its last. */
GLR_API glr_span glr_node_span(const glr_forest *forest, glr_node node);
/* 0 for a part, and in a forest made without typing. */
GLR_API glr_type glr_node_type(const glr_forest *forest, glr_node node);
/* What `finish` gave for the node. Results that differ are different nodes. */
GLR_API glr_result glr_node_result(const glr_forest *forest, glr_node node);
/* Whether it has several trees, by its own alternatives or those of a descendant. */
GLR_API bool glr_node_has_ambiguity(const glr_forest *forest, glr_node node);
/* Alternative 0 at every node gives a finite tree, even where the forest has cycles. */
GLR_API size_t glr_node_alternative_count(const glr_forest *forest, glr_node node);
/* For a part, the rule in which it stands. GLR_NO_RULE where no rule of the grammar made the
 * alternative: at a root that is a part, or whose own rule was bypassed. */
GLR_API glr_rule glr_node_rule(const glr_forest *forest, glr_node node, size_t alternative);

typedef enum glr_repair_kind {
    GLR_INSERTED = 0, /* one token, which is a node of the forest */
    GLR_DELETED = 1   /* a run of text, which no token of the forest covers */
} glr_repair_kind;

/* One thing that GLR_RECOVER did. Owned by its forest. It may gain fields at its end. */
typedef struct glr_repair {
    glr_repair_kind kind;
    glr_symbol symbol; /* GLR_NO_SYMBOL for a deletion */
    glr_span span;     /* empty for an insertion */
} glr_repair;

/* Repairs go in source order. NULL past the end. */
GLR_API const glr_repair *glr_forest_repair(const glr_forest *forest, size_t index);
/* Whether the node is a token that a repair supplied. */
GLR_API bool glr_node_is_inserted(const glr_forest *forest, glr_node node);

/* A list of nodes that the library grows. Zero it before its first use, and reuse it at will. */
typedef struct glr_nodes {
    glr_node *items;
    size_t count;
    size_t capacity;
} glr_nodes;

/* Appends the children of one alternative to `children`. */
GLR_API glr_status glr_node_children(const glr_forest *forest, glr_node node, size_t alternative,
                                     glr_nodes *children);
/* Goes through the children of one alternative, and allocates nothing. It shows every part, even
 * with one alternative; open another cursor on it for the children that it stands for. The fields
 * are the library's. */
typedef struct glr_cursor {
    const glr_forest *forest;
    glr_node node;
    uint32_t alternative;
    uint32_t next;
} glr_cursor;

GLR_API glr_cursor glr_node_cursor(const glr_forest *forest, glr_node node, size_t alternative);
/* False, with `child` left alone, after the last. */
GLR_API bool glr_cursor_next(glr_cursor *cursor, glr_node *child);

/* Appends those of the children that the rule names so, as `expr[left]` does. Names within a part
 * are fields of that part. */
GLR_API glr_status glr_node_field(const glr_forest *forest, glr_node node, size_t alternative,
                                  const char *name, glr_nodes *children);
/* Releases a list that was filled from `forest`. */
GLR_API void glr_nodes_free(const glr_forest *forest, glr_nodes *nodes);

/* What a fold computes for a node. */
typedef union glr_value {
    void *pointer;
    uint64_t number;
    double real;
} glr_value;

/* One alternative with its children's values. It may gain fields at its end. */
typedef struct glr_derivation {
    glr_node node;
    size_t alternative;
    glr_rule rule;
    size_t count;
    const glr_node *children;
    const glr_value *values;
} glr_derivation;

typedef enum glr_fold_flag {
    /* Each subtree with no ambiguity is a leaf, so the fold costs only what is ambiguous. */
    GLR_FOLD_COLLAPSED = 1 << 0
} glr_fold_flag;

typedef struct glr_fold {
    size_t size;
    void *context;
    uint64_t flags; /* glr_fold_flag values, or-ed */
    glr_status (*leaf)(void *context, glr_node node, glr_value *value);
    /* Called for each alternative of a node in a row. `value` is zero before the first, and then
     * holds what the call before left in it. */
    glr_status (*derive)(void *context, const glr_derivation *derivation, glr_value *value);
    /* Gives the value of a child that is its own ancestor. If NULL, that value is zero. */
    glr_status (*cycle)(void *context, glr_node node, glr_value *value);
} glr_fold;

/* Computes a value for each node under `root` once, children first and left to right. A shared
 * node's value goes to all its parents, so the caller keeps what values point to until the end. */
GLR_API glr_status glr_forest_fold(const glr_forest *forest, glr_node root, const glr_fold *fold,
                                   glr_value *result);

/* ---- Trees ---- */

/* Steps through the trees of a node, one at a time. Where there are infinitely many, it gives
 * those in which no node is its own ancestor. */
typedef struct glr_trees glr_trees;

/* Starts at the first tree. The forest must outlive the result. */
GLR_API glr_status glr_trees_new(const glr_forest *forest, glr_node root, glr_trees **result);
GLR_API void glr_trees_free(glr_trees *trees);
/* Moves to the next tree. After the last, `found` is false and the first is current again. */
GLR_API glr_status glr_trees_next(glr_trees *trees, bool *found);

/* Any callback may be NULL. Parts are not reported, only their children. */
typedef struct glr_visitor {
    size_t size;
    void *context;
    glr_status (*enter)(void *context, glr_node node, glr_rule rule);
    glr_status (*token)(void *context, glr_node node);
    glr_status (*leave)(void *context, glr_node node, glr_rule rule);
} glr_visitor;

/* Walks the current tree in source order. */
GLR_API glr_status glr_trees_visit(glr_trees *trees, const glr_visitor *visitor);

typedef enum glr_tree_style {
    GLR_TREE_ONE_LINE = 0, /* (expr:add (expr "1") "+" (expr "2")) */
    GLR_TREE_INDENTED = 1,
    GLR_TREE_POSTFIX = 2 /* "1" 2 "+" "2" 2 1 */
} glr_tree_style;

/* Writes the current tree, with no final newline. Repairs show as (<inserted> SYMBOL) and
 * (<deleted> "text"). */
GLR_API glr_status glr_trees_write(glr_trees *trees, glr_tree_style style,
                                   const glr_writer *writer);

#ifdef __cplusplus
}
#endif

#endif
