#include "disambig/signature/phrases.h"

#include <string.h>

TermId phrase_pack(Phrases *phrases, TypedPhrase phrase) {
    Terms *terms = phrases->terms;
    TermId judgement = judgement_make(terms, phrase.type, phrase.assumptions);
    PhraseNote none = phrase_of_type(NO_TERM).note;
    if (memcmp(&phrase.note, &none, sizeof none) == 0) {
        return judgement;
    }
    TermId note = terms_number(
        terms, intern(terms->heap, &phrases->notes, &phrase.note, sizeof phrase.note, NULL));
    return terms_apply(terms, PHRASE_CONSTRUCTOR, (TermId[]){judgement, note}, 2);
}

TypedPhrase phrase_unpack(const Phrases *phrases, TermId term) {
    const Terms *terms = phrases->terms;
    TypedPhrase phrase = phrase_of_type(NO_TERM);
    if (terms_get(terms, term).constructor == PHRASE_CONSTRUCTOR) {
        phrase.note = *(const PhraseNote *)interner_key(
            &phrases->notes, terms_number_value(terms, terms_argument(terms, term, 1)));
        term = terms_argument(terms, term, 0);
    }
    phrase.type = judgement_type(terms, term);
    phrase.assumptions = judgement_assumptions(terms, term);
    return phrase;
}
