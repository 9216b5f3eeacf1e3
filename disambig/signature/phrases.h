/* All that typing knows of a phrase, as one term. Mostly that is just its type. If it has free
 * identifiers it is a judgement (assumptions.h), and anything more goes in a note beside that. */
#ifndef GLR_SIGNATURE_PHRASES_H
#define GLR_SIGNATURE_PHRASES_H

#include "disambig/types/assumptions.h"
#include "disambig/types/solver.h"

typedef int32_t PhraseLevel;

#define FITS_ANY_HOLE INT32_MAX
#define TAKES_ANY_PHRASE INT32_MIN

typedef enum Precision {
    EXACT,
    BLURRED, /* some type within it was forgotten; see blurring.h */
    FOREIGN  /* and it is known to fit no type that the signature spells in full */
} Precision;

typedef struct PhraseNote {
    PhraseLevel level;
    IdentifierId identifier; /* if the phrase is just that */
    /* A list of assumptions under which a lesser overload applies within it, so that it is no
     * reading; or NO_TERM. With `_+_` on Nat and on Int, `x + 1` is an Int unless x is a Nat. */
    TermId unless;
    uint32_t conversions; /* at its top: 1 for any, and 1 more for each that made the type larger */
    Precision precision;
} PhraseNote;

typedef struct TypedPhrase {
    TermId type;
    TermId assumptions;
    PhraseNote note;
} TypedPhrase;

typedef struct Phrases {
    Terms *terms;
    Interner notes;
} Phrases;

static inline TypedPhrase phrase_of_type(TermId type) {
    return (TypedPhrase){type, EMPTY_TERM, {.level = FITS_ANY_HOLE}};
}

TermId phrase_pack(Phrases *phrases, TypedPhrase phrase);
TypedPhrase phrase_unpack(const Phrases *phrases, TermId term);

#endif
