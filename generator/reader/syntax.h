/* The syntax tree of rules, in which nothing has been looked up yet.
 *
 * An alternative is a tree kept in two arrays: a sequence is a run of terms, and a term that is a
 * group is a run of sequences. `x*` is a group around x. Lowering works on a copy, which gets the
 * symbols, so that one alternative can be lowered several times. */
#ifndef GLR_READER_SYNTAX_H
#define GLR_READER_SYNTAX_H

#include "generator/reader/reader.h"

typedef uint32_t TermId;
typedef uint32_t MentionId; /* from 1; 0 for none */

/* A name or a literal. They are looked up in the order of the text, which numbers the symbols. */
typedef struct Mention {
    const Word *word;
    bool is_after_prec;
} Mention;

typedef enum TermKind {
    TERM_SYMBOL,
    TERM_ACTION,
    TERM_GROUP
} TermKind;

typedef struct Term {
    TermKind kind;
    MentionId mention;
    glr_span span;
    glr_span name;
    glr_span type; /* of an action */
    Range sequences;
    bool is_optional;
    bool is_repeated;
    bool is_nullable; /* by its EBNF alone */
    /* Set by lowering. */
    bool starts_like_next;
    SymbolId symbol;
} Term;

typedef struct Sequence {
    Range terms;
    MentionId prec;
    glr_span action; /* at its end */
    glr_span span;
    SymbolId precedence_token; /* set by lowering: that of `prec`, else GLR_NO_SYMBOL */
} Sequence;

typedef Array(Term) TermList;
typedef Array(Sequence) SequenceList;

struct Alternative {
    Array(Mention) mentions;
    TermList terms; /* those of `top` are the last */
    SequenceList sequences;
    Sequence top;
    const Word *label;
    uint32_t dprec;
    glr_span merge;
    Expectation expected_shift_reduce;
    Expectation expected_reduce_reduce;
};

/* The rules under one left side. */
struct Definition {
    SymbolId left;      /* once it is declared; GLR_NO_SYMBOL after an error */
    glr_span left_name; /* in square brackets */
    Array(Alternative) alternatives;
};

/* Whether it has neither an action at its end nor %prec. */
bool sequence_is_plain(const Sequence *sequence);
bool sequence_is_nullable(const Alternative *alternative, const Sequence *sequence);

StatementReader parse_definition, declare_left_side, lower_definition;

/* Adds the helpers that an alternative needs, and then its own rule, which it returns. Its
 * mentions must have their symbols. It is spoilt afterwards. */
RuleId lower_alternative(Reader *reader, Alternative *alternative, SymbolId left,
                         glr_span left_name);

#endif
