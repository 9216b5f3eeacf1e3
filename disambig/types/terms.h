/* Type terms. Each distinct term is stored once, so a term is an id and equal terms have equal ids.
 *
 * A variable is a number. A whole type numbers its variables from 0 in order of appearance, so
 * types that differ only in their variables' names are equal too. */
#ifndef GLR_TYPES_TERMS_H
#define GLR_TYPES_TERMS_H

#include "engine/base/interner.h"
#include "engine/text/text.h"

typedef glr_type TermId;
typedef InternId ConstructorId;
typedef Array(TermId) TermList;

enum {
    NO_TERM = 0,   /* the type of a token */
    EMPTY_TERM = 1 /* the number 0 */
};

/* The constructors that have no name. */
enum {
    VARIABLE_CONSTRUCTOR,
    FUNCTION_CONSTRUCTOR,
    DECLARATION_CONSTRUCTOR, /* an operator's operands, and then its result */
    NUMBER_CONSTRUCTOR,      /* a leaf that holds a number */
    JUDGEMENT_CONSTRUCTOR,   /* these two are explained in assumptions.h */
    TRIE_CONSTRUCTOR,
    PHRASE_CONSTRUCTOR /* all that a signature knows of a phrase, if that is more than a type */
};

#define UNDECLARED UINT32_MAX

typedef struct Term {
    ConstructorId constructor;
    uint32_t argument_count;
    uint32_t variable_end; /* one more than its highest variable; 0 if it has none */
    /* How many variables must have appeared before it for its own to appear in order. */
    uint32_t variables_before;
    uint32_t size; /* its constructors and variables when written out, or UINT32_MAX if more */
    uint32_t
        nesting; /* how often its constructor stands directly within itself, as in Opt[Opt[a]] */
} Term;

typedef struct Terms {
    Heap *heap;
    Interner keys; /* a constructor, then its arguments or a variable's number */
    Array(Term) terms;
    uint32_t deepest_nesting; /* of any type that was read */
    Interner names;           /* of constructors */
    Array(uint32_t) arities;  /* for each constructor; UNDECLARED unless it is in scope */
    TermList key;
} Terms;

void terms_start(Terms *terms, Heap *heap);
/* The constructor with that name, which starts undeclared. */
ConstructorId terms_constructor(Terms *terms, const char *name, size_t length);
/* UNDECLARED if the name is that of no type in scope. */
uint32_t terms_arity(const Terms *terms, const char *name, size_t length);
TermId terms_variable(Terms *terms, uint32_t number);
TermId terms_number(Terms *terms, uint32_t number);
TermId terms_apply(Terms *terms, ConstructorId constructor, const TermId *arguments,
                   uint32_t count);

/* Writes a term as a signature would spell it, and `...` for all past its first `most_parts`. */
void terms_write(const Terms *terms, TermId term, size_t most_parts, Text *text);

static inline Term terms_get(const Terms *terms, TermId term) {
    return terms->terms.items[term];
}

static inline TermId terms_argument(const Terms *terms, TermId term, uint32_t index) {
    return ((const TermId *)interner_key(&terms->keys, term))[1 + index];
}

static inline uint32_t terms_number_value(const Terms *terms, TermId number) {
    return terms_argument(terms, number, 0);
}

/* Whether the term is lower when that argument is higher. */
static inline bool is_contravariant(ConstructorId constructor, uint32_t index) {
    return (constructor == FUNCTION_CONSTRUCTOR && index == 0) ||
           (constructor == JUDGEMENT_CONSTRUCTOR && index == 1);
}

#endif
