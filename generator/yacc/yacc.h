/* A parser with Yacc's interface: a header, and a source file that needs only the C library.
 *
 * The source holds the grammar's code, stored tables, as much of the engine as they need, and the
 * files of skeleton/. Yacc knows a symbol by two more numbers than the engine's id: its kind, by
 * which tokens come first, and for a token the code that yylex returns. */
#ifndef GLR_YACC_YACC_H
#define GLR_YACC_YACC_H

#include "generator/c_output/c_output.h"
#include "generator/tables/build.h"

typedef uint32_t KindId;
typedef uint32_t TokenCode;

enum {
    END_KIND,
    ERROR_KIND,
    UNDEFINED_KIND
};

typedef struct Kind {
    SymbolId symbol; /* ACCEPT_SYMBOL for a predefined token that the grammar does not mention */
    TokenCode code;
    const char *identifier; /* NULL if it has no name that C takes */
    const char *spelling;   /* as the grammar has it, alias first */
    const char *shown;      /* in messages */
    bool is_translated;
} Kind;

typedef enum Purity {
    IMPURE,
    PURE,
    FULLY_PURE
} Purity;

typedef enum ErrorStyle {
    ERRORS_SIMPLE,
    ERRORS_VERBOSE,
    ERRORS_DETAILED,
    ERRORS_CUSTOM
} ErrorStyle;

typedef enum Pushing {
    PULLS,
    PUSHES,
    PULLS_AND_PUSHES
} Pushing;

/* NULL for a file that is not wanted. */
typedef struct YaccFiles {
    const char *source;
    const char *header;
    const char *report;
    const char *graph;
} YaccFiles;

typedef struct Yacc {
    COutput c;
    YaccFiles files;
    bool is_glr;
    bool is_posix;
    bool has_locations;
    bool has_traces;
    bool has_lac;
    Purity purity;
    ErrorStyle errors;
    Pushing pushing;
    glr_method method;
    Defaults defaults;
    const char *name_prefix; /* of functions and variables: yy */
    const char *api_prefix;  /* of enumerations: yy */
    const char *type_prefix; /* of types and macros: YY */
    Array(Kind) kinds;
    KindId token_count;
    KindId *kind_of; /* by symbol */
    TokenCode highest_code;
    const glr_tables *tables;
} Yacc;

/* The last value of a %define variable, or of a directive such as "%output". It is "" if that
 * stands alone, and `fallback` if it is absent. */
const char *yacc_setting(Yacc *yacc, const char *name, const char *fallback);
bool yacc_is_on(Yacc *yacc, const char *name);

/* Each of these reports what it cannot take. */
void yacc_read_settings(Yacc *yacc);
void yacc_name_files(Yacc *yacc);
void yacc_number_symbols(Yacc *yacc);

void yacc_emit_header(Yacc *yacc);
void yacc_emit_source(Yacc *yacc);
/* The parts of those. */
void yacc_emit_declarations(Yacc *yacc);
void yacc_emit_kinds(Yacc *yacc);
void yacc_emit_tables(Yacc *yacc);
/* What YY_INSERT_ and the name stand for in the skeleton. */
void yacc_emit_insertion(Yacc *yacc, const char *name);
/* The parameters of yypush_parse after the first, less the grammar's own. */
void yacc_emit_pushed(Yacc *yacc);
/* The declarations of the parameters of yyparse, or void. */
void yacc_emit_own_parameters(Yacc *yacc);

#endif
