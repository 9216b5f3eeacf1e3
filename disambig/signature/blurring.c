#include "disambig/signature/blurring.h"

#include "engine/forest/forest.h"

void blurring_start(glr_signature *signature, Heap *scratch) {
    const Terms *terms = &signature->terms;
    Interner seen = {0};
    intern(scratch, &seen, &signature->expected, sizeof(TermId), NULL);
    for (RuleId rule = 0; rule < signature->declarations.count; rule++) {
        intern(scratch, &seen, &signature_declaration(signature, rule)->type, sizeof(TermId), NULL);
    }
    for (InternId id = 0; id < interner_count(&seen); id++) {
        TermId term = *(const TermId *)interner_key(&seen, id);
        for (uint32_t i = 0; i < terms_get(terms, term).argument_count; i++) {
            intern(scratch, &seen, &(TermId){terms_argument(terms, term, i)}, sizeof(TermId), NULL);
        }
        if (terms_get(terms, term).variable_end == 0) {
            array_push(signature->heap, &signature->spelled_types, term);
        }
    }
}

static bool fits_spelled_type(glr_signature *signature, TermId type) {
    for (uint32_t i = 0; i < signature->spelled_types.count; i++) {
        if (subtypes_is_below(&signature->subtypes, type, signature->spelled_types.items[i])) {
            return true;
        }
    }
    return false;
}

/* Whether the hole's type is a variable that the result is, or has as a parameter. */
static bool passes_on(const Terms *terms, TermId declared, uint32_t hole) {
    TermId operand = terms_argument(terms, declared, hole);
    TermId result = terms_argument(terms, declared, terms_get(terms, declared).argument_count - 1);
    bool found = operand == result;
    for (uint32_t i = 0; i < terms_get(terms, result).argument_count; i++) {
        found |= terms_argument(terms, result, i) == operand &&
                 !is_contravariant(terms_get(terms, result).constructor, i);
    }
    return found && terms_get(terms, operand).constructor == VARIABLE_CONSTRUCTOR;
}

void blurring_apply(glr_signature *signature, RuleId rule, const TermId *operands,
                    TypedPhrase *result) {
    Terms *terms = &signature->terms;
    Term type = terms_get(terms, result->type);
    Precision precision = type.variable_end == 0 && type.argument_count > 0 &&
                                  !fits_spelled_type(signature, result->type)
                              ? FOREIGN
                              : EXACT;
    for (uint32_t hole = 0; hole < signature_hole_count(signature, rule) && precision != FOREIGN;
         hole++) {
        Precision own = operands[hole] == NO_TERM
                            ? EXACT
                            : phrase_unpack(&signature->phrases, operands[hole]).note.precision;
        bool stays_foreign =
            own == FOREIGN && passes_on(terms, signature_declaration(signature, rule)->type, hole);
        precision = stays_foreign ? FOREIGN : own != EXACT ? BLURRED : precision;
    }
    result->note.precision = precision;
    if (precision == FOREIGN && result->assumptions == EMPTY_TERM && type.argument_count > 0) {
        result->type = unifier_construct(&signature->solver.unifier, type.constructor, NULL,
                                         type.argument_count)
                           .term;
    }
}

bool blurring_left_exact(glr_signature *signature, Heap *scratch, const glr_forest *forest) {
    glr_node root = glr_forest_root(forest);
    NodeList readings = {0};
    array_push(scratch, &readings, root);
    for (uint32_t i = 0; glr_node_kind_of(forest, root) == GLR_NODE_PART &&
                         i < glr_node_alternative_count(forest, root);
         i++) {
        forest_add_raw_children(scratch, forest, root, i, &readings);
    }
    bool is_exact = true;
    for (uint32_t i = 0; i < readings.count; i++) {
        is_exact &= phrase_unpack(&signature->phrases, glr_node_type(forest, readings.items[i]))
                        .note.precision == EXACT;
    }
    return is_exact;
}
