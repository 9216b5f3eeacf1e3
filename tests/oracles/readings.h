/* The readings of a term by brute force: every bracketing with every choice of declarations, each
 * checked against the definition of priorities and then typed as a whole by Robinson's unification.
 * It shares nothing with the library. */
#ifndef GLR_TESTS_ORACLES_READINGS_H
#define GLR_TESTS_ORACLES_READINGS_H

#include "tests/support/parsing.h"

enum {
    MOST_NAMES = 8,
    MOST_DECLARATIONS = 16,
    MOST_HOLES = 3,
    LONGEST_TOY_TYPE = 8,
    LONGEST_TERM = 11
};

typedef enum Tie {
    TIE_LEFT = 1,
    TIE_RIGHT = 2,
    TIE_NEITHER = TIE_LEFT | TIE_RIGHT
} Tie;

/* Types are in prefix notation: I and B are constants, L is a list, F a function, and a small
 * letter a variable. So "FaLa" is (a -> L[a]). */
typedef struct ToyDeclaration {
    uint32_t name;
    char types[MOST_HOLES + 1][LONGEST_TOY_TYPE]; /* the operands', then the result's */
} ToyDeclaration;

/* Each character of a name is a hole, or a part of its own. Name 0 is "(_)", for parentheses. */
typedef struct ToySignature {
    uint32_t name_count;
    const char *names[MOST_NAMES];
    uint32_t declaration_count;
    ToyDeclaration declarations[MOST_DECLARATIONS];
    bool is_above[MOST_NAMES][MOST_NAMES]; /* closed transitively */
    Tie ties[MOST_NAMES][MOST_NAMES];
    bool forbids[MOST_NAMES][MOST_HOLES][MOST_NAMES];
} ToySignature;

typedef struct Readings {
    bool are_too_many;  /* to look at, so the rest is unknown */
    size_t bracketings; /* that the priorities allow, typed or not */
    StringList typed;   /* as glr_signature_write_tree writes them */
} Readings;

uint32_t toy_hole_count(const char *name);
/* As a signature spells it. */
const char *toy_type_text(Heap *heap, const char *type);
/* Each character of `term` is a token. `expected` is a type, or NULL. */
Readings readings_of(Heap *heap, const ToySignature *signature, const char *term,
                     const char *expected);

#endif
