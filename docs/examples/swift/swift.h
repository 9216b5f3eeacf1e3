/* swift: gives each `let` of a Swift-like file its type. See hard.swift, and docs/library/types.md.
 *
 * A type is a number with a hexadecimal digit for each part, the outermost last: [Int?] is INT,
 * OPTIONAL, ARRAY. The top digit is no part of it, but what the phrase assumes of `$0`, if
 * anything. */
#ifndef SWIFT_H
#define SWIFT_H

#include <glr/disambig.h>

typedef enum Digit {
    NO_TYPE, /* that of punctuation too */
    INT,
    UINT,
    INT64,
    DOUBLE,
    CGFLOAT,
    FLOAT,
    STRING,
    BOOL, /* the last scalar */
    OPTIONAL,
    ARRAY,
    DICTIONARY, /* after its value and its key, which is a scalar */
    FUNCTION,   /* after its result and its parameter, likewise */
    RADIX = 16
} Digit;

enum {
    ASSUMPTION = 1 << 28,
    MOST_RULES = 64,
    MOST_RESULTS = 64,
    MOST_VARIABLES = 256
};

typedef struct Variable {
    const char *name;
    size_t length;
    glr_type type;
} Variable;

typedef struct Checker {
    int kinds[MOST_RULES]; /* by rule: what its label stands for */
    glr_symbol name_token;
    glr_symbol scalar_token;
    Variable variables[MOST_VARIABLES];
    size_t variable_count;
    glr_result results[MOST_RESULTS];
    size_t result_count;
} Checker;

extern const char swift_grammar[];

/* The variable of that name, or else the first free one. */
Variable *find_variable(Checker *checker, const char *name, size_t length);
glr_typing start_typing(Checker *checker, const glr_tables *tables);
glr_status write_type(void *context, glr_type type, const glr_writer *writer);

#endif
