/* The resolver: a parser with the caller's typing, and the diagnosis of what it rejects.
 *
 * A parse that succeeds records nothing. One that fails is run again to collect the evidence:
 * which spans got a type, and what was tried on those that got none. Only a text that shows no
 * clash is repaired, or the repair would take a clash for a syntax error. */
#ifndef GLR_RESOLVER_RESOLVER_H
#define GLR_RESOLVER_RESOLVER_H

#include "engine/base/interner.h"
#include "engine/text/diagnostics.h"

#include <glr/disambig.h>

/* A symbol over a span, whatever its type. */
typedef struct Constituent {
    glr_symbol symbol;
    uint32_t start;
    uint32_t end;
} Constituent;

/* A constituent of the evidence, or NOT_INTERNED and a token's type. */
typedef struct Operand {
    InternId constituent;
    glr_type token_type;
} Operand;

typedef struct OperandType {
    InternId operand;
    glr_type type;
    uint32_t cost;
} OperandType;

typedef struct Evidence {
    Heap *heap; /* NULL while there is none */
    Interner phrases;
    Array(bool) is_typed; /* by phrase */
    Interner failures;    /* a phrase, a rule, and its operands' types */
    Interner refused_types;
    Array(uint32_t) last_failure; /* in the form of those keys */
    /* With `step`, a failure has operands in place of their types; see steps.c. */
    bool is_stepwise;
    Array(uint32_t) fitted; /* by failure: how many of its operands did fit */
    uint32_t last_fitted;
    Interner operands;
    Interner operand_lists;
    Interner partials;
    Interner typings; /* OperandType keys */
    Array(glr_result) results;
} Evidence;

typedef struct TypedConstituent {
    Constituent phrase;
    glr_type type;
} TypedConstituent;

/* Counts the types of the phrases that end at the parser's position. They merely wait in a list
 * until all together have more types than one may. */
typedef struct TypeCount {
    uint32_t end;
    Interner types;
    Array(TypedConstituent) waiting;
    Interner counted; /* TypedConstituent keys */
    Interner phrases;
    Array(uint32_t) counts; /* by phrase */
} TypeCount;

struct glr_resolver {
    Heap *heap; /* owns this struct and its evidence */
    const glr_tables *tables;
    glr_resolver_options options;
    glr_typing typing; /* the caller's */
    glr_parser *parser;
    glr_parser *diagnosis_parser;      /* for diagnosis, which is neither traced nor counted */
    glr_parser *repair_parser;         /* only with GLR_RECOVER; it takes what has bad syntax */
    glr_diagnostics *part_diagnostics; /* about the part being parsed, at their places within it */
    TypeCount type_count;
    glr_span over_limit; /* the phrase that has too many, or NO_SPAN */
    Evidence evidence;
    bool is_collecting;
    bool is_repairing;

    bool has_clash;
    glr_clash clash;
};

void evidence_add(Evidence *evidence, Constituent phrase, const glr_application *application,
                  bool is_typed);

/* Fills `clash` from the evidence about a text of `length` bytes that starts at `offset`. Returns
 * false if it shows no clash. With `must_be_last`, only one that stopped the parser will do. */
bool clash_find(Evidence *evidence, size_t offset, size_t length, bool must_be_last,
                glr_clash *clash);
void clash_report(const glr_resolver *resolver, Reporter *reporter);

/* A typing that collects the evidence while it asks the caller's `step` and `finish`. */
glr_typing collecting_steps(glr_resolver *resolver);
void evidence_note_refusal(glr_resolver *resolver, glr_type type);

/* What is to be resolved: a text, a part of one, or tokens that lie in one. */
typedef struct Subject {
    const glr_source *source; /* may be NULL with tokens */
    const glr_span *part;
    const glr_token *tokens;
    size_t token_count;
    bool has_tokens;
} Subject;

/* The two halves of glr_resolve. The first only parses; the second explains or repairs a failure.
 */
glr_status resolver_try(glr_resolver *resolver, const Subject *subject, glr_forest **forest);
glr_status resolver_conclude(glr_resolver *resolver, const Subject *subject, glr_status status,
                             glr_diagnostics *diagnostics, glr_forest **forest);

static inline bool part_is_valid(const glr_source *source, const glr_span *part) {
    return source && (!part || (part->start <= part->end && part->end <= source->length));
}

#endif
