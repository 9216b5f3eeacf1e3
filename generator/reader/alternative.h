/* One alternative of a rule as it is written, before it becomes plain rules.
 *
 * It is a tree kept in two arrays: a sequence is a run of terms, and a term that is a group is a
 * run of sequences. `x*` is a group around x. */
#ifndef GLR_READER_ALTERNATIVE_H
#define GLR_READER_ALTERNATIVE_H

#include "generator/reader/reader.h"

typedef uint32_t TermId;

typedef enum TermKind {
    TERM_SYMBOL,
    TERM_ACTION,
    TERM_GROUP
} TermKind;

typedef struct Term {
    TermKind kind;
    SymbolId symbol; /* an action or a group has one once it is lowered */
    glr_span span;
    glr_span name;
    glr_span type; /* of an action */
    Range sequences;
    bool is_optional;
    bool is_repeated;
    bool is_nullable; /* by its EBNF alone */
    bool starts_like_next;
} Term;

typedef struct Sequence {
    Range terms;
    SymbolId precedence_token; /* by %prec, else GLR_NO_SYMBOL */
    glr_span action;           /* at its end */
    glr_span span;
} Sequence;

typedef Array(Term) TermList;
typedef Array(Sequence) SequenceList;

/* A group whose ')' is still to come, or the alternative itself. */
typedef struct OpenGroup {
    const Word *opener;
    uint32_t first_sequence; /* in `open_sequences` */
    Sequence sequence;       /* the one being read; its terms are in `open_terms` */
    const Word *empty;       /* its %empty */
} OpenGroup;

struct Alternative {
    TermList terms;
    SequenceList sequences;
    /* Stacks, from which a group's parts move to the arrays above when they are complete. */
    Array(OpenGroup) open_groups;
    TermList open_terms;
    SequenceList open_sequences;
    /* The helpers made so far in the whole grammar, by their rules. */
    Interner shapes;
    SymbolList shape_symbols;
};

/* Whether it has neither an action at its end nor %prec. */
bool sequence_is_plain(const Sequence *sequence);
bool sequence_is_nullable(const Alternative *alternative, const Sequence *sequence);

/* Adds the helpers that the sequence needs, and then its own rule, which it returns. */
RuleId lower_alternative(Reader *reader, SymbolId left, glr_span left_name, Sequence sequence);

#endif
