/* Generated C: the stored tables, one function for each action, and a few lines that hand them to
 * the engine. docs/library/generated-c.md describes the result.
 *
 * Both files are made in memory, so nothing is written unless all the code is sound. Names that
 * the grammar's code must not meet begin with yy, as in Bison. */
#ifndef GLR_C_OUTPUT_H
#define GLR_C_OUTPUT_H

#include "engine/base/assertion.h"
#include "generator/grammar/grammar.h"

/* One of the two files. */
typedef struct CFile {
    Text text;
    const char *name;
    size_t counted; /* the bytes whose line feeds are in `line` */
    size_t line;
} CFile;

/* A %parse-param. */
typedef struct Parameter {
    const char *declaration;
    const char *name;
    const char *pointee; /* declares what it points to under its name, or is NULL */
    bool is_constant;
} Parameter;

typedef Array(Parameter) ParameterList;

typedef enum ValueStyle {
    VALUES_OF_ONE_TYPE, /* a tag names a member of that type */
    VALUES_IN_UNION,    /* %union */
    VALUES_BY_TYPE      /* api.value.type union: a tag is a C type */
} ValueStyle;

/* What is known of the values of one symbol. */
typedef struct ValueKind {
    glr_span type;
    glr_span destructor;
    glr_span printer;
    bool is_mentioned; /* by the code that has been written so far */
    SymbolId owner;    /* the symbol itself, or one whose values a group passes on */
    bool is_dropped;   /* a list's, or a group's whose alternatives disagree */
    bool is_unfolded;  /* bypassed rules put any number of values in its place */
} ValueKind;

typedef struct COutput {
    Heap *heap;
    const glr_grammar *grammar;
    Reporter reporter;
    const glr_places *places; /* of the grammar */
    const char *prefix;
    const char *capital_prefix;
    ParameterList parameters;
    ParameterList lex_parameters;
    ValueStyle style;
    glr_span value_type;
    const Code *first_union;
    bool needs_tags;  /* every value that is used must have a type */
    ValueKind *kinds; /* by symbol */
    bool *has_pattern;
    glr_span steer;
    glr_span share;
    bool uses_locations;
    bool has_no_lines;
    const char **members;  /* by symbol, under VALUES_BY_TYPE; set only for Yacc's interface */
    struct Joiner *joiner; /* set for a standalone parser */
    CFile *file;           /* the one being written */
} COutput;

COutput output_start(Heap *heap, const glr_grammar *grammar, glr_diagnostics *diagnostics);

/* ---- Writing ---- */

/* As printf, with these too in the format: `$p` and `$P` for the prefix, `$D` for the declarations
 * of the parameters and `$A` for their names, each after a comma. */
void emit(COutput *output, const char *format, ...) PRINTF_LIKE(2, 3);
void emit_span(COutput *output, glr_span span);
void emit_quoted(COutput *output, const char *string);
/* The items of an array, and its end. */
void emit_words(COutput *output, const uint32_t *words, uint32_t count);
/* As the array yywords. */
void emit_stored_tables(COutput *output, const glr_tables *tables);
/* YYMERGE(call, member), where yyresult points to the value. */
void emit_merge_macro(COutput *output, const char *value_type);
/* These go around code of the grammar that starts at `offset`, for the compiler's messages. */
void emit_enter_grammar(COutput *output, size_t offset);
void emit_leave_grammar(COutput *output);
/* All the code of one kind that starts within `within`, with its #line directives. */
void emit_code(COutput *output, CodeKind kind, glr_span within);
const char *output_string(COutput *output, glr_span span);
const char *output_capitals(COutput *output, const char *string);
glr_span output_trimmed(const COutput *output, glr_span span);
bool output_span_is(const COutput *output, glr_span span, const char *text);
bool is_c_identifier(const char *name);

/* ---- The parts ---- */

/* These fill in the COutput, and report what C cannot be made of. */
void output_read_settings(COutput *output, const char *name);
void output_find_value_kinds(COutput *output);

/* What `$` and `@` mean in a piece of code. */
typedef struct Scope {
    SymbolId self;    /* that of $$; GLR_NO_SYMBOL if it has no type */
    const Rule *rule; /* that whose symbols are $1 and so on; NULL if there are none */
    uint32_t count;   /* of those symbols that are in reach */
    bool is_marker;
    SymbolId unfolded; /* one in that rule that spoils the count, or GLR_NO_SYMBOL */
    const char *value; /* under Yacc's interface, the C for $$ and @$; else NULL */
    const char *location;
} Scope;

Scope output_scope_of_rule(const COutput *output, const Rule *rule);
/* Code in braces, with its references turned into C that uses yycall, yyvalues and yyresult. */
void emit_action_code(COutput *output, glr_span code, Scope scope);
/* A value as the type that `type` tags, or whole if that is empty. */
void emit_typed_value(COutput *output, const char *value, SymbolId symbol, glr_span type);
/* The functions that the engine calls, NAME_attach, and yybegin for %initial-action. */
void emit_callbacks(COutput *output);
/* The header's and the source's parts of the engine, for a standalone parser. */
void emit_engine_declarations(COutput *output, bool needs_pcre2);
void emit_engine(COutput *output);
void emit_header(COutput *output, const glr_tables *tables);
void emit_main(COutput *output);
void emit_source(COutput *output, const glr_tables *tables, const char *header_name,
                 bool with_main);

#endif
