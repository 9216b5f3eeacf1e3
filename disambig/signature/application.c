#include "disambig/signature/application.h"

#include "disambig/signature/identifiers.h"

bool application_admits(const glr_signature *signature, RuleId rule, uint32_t hole,
                        TypedPhrase phrase) {
    Hole wanted = signature_hole(signature, rule, hole);
    TermId declared =
        terms_argument(&signature->terms, signature_declaration(signature, rule)->type, hole);
    return phrase.note.level >= wanted.level &&
           (!wanted.binds || phrase.note.identifier != NO_IDENTIFIER) &&
           (phrase.note.precision != FOREIGN ||
            terms_get(&signature->terms, declared).variable_end > 0);
}

/* The declaration with variables of its own, and all that its operands assume. */
typedef struct Application {
    Instance scheme;
    Instance assumptions;
} Application;

/* Takes the bound identifiers out of what the last hole assumes. A later hole hides an earlier one.
 * Until the identifiers are known, any assumption may be about one of them. */
static Instance discharge(glr_signature *signature, RuleId rule, const TermId *operands,
                          Instance scheme, Instance assumptions) {
    Solver *solver = &signature->solver;
    for (uint32_t hole = signature_hole_count(signature, rule); hole-- > 0;) {
        if (!signature_hole(signature, rule, hole).binds) {
            continue;
        }
        if (operands[hole] == NO_TERM) {
            return (Instance){EMPTY_TERM, assumptions.frame};
        }
        IdentifierId identifier =
            phrase_unpack(&signature->phrases, operands[hole]).note.identifier;
        Instance used = assumptions;
        assumptions.term = assumptions_replace(&signature->terms, assumptions.term, identifier,
                                               EMPTY_TERM, &used.term);
        if (used.term != EMPTY_TERM) {
            solver_require(solver, instance_argument(&solver->unifier, scheme, hole), used);
        }
    }
    return assumptions;
}

static Application pose(glr_signature *signature, RuleId rule, const TermId *operands) {
    Solver *solver = &signature->solver;
    Unifier *unifier = &solver->unifier;
    uint32_t holes = signature_hole_count(signature, rule);
    solver_start(solver);
    Instance scheme = unifier_instantiate(unifier, signature_declaration(signature, rule)->type);
    Instance all = {EMPTY_TERM, scheme.frame};
    for (uint32_t hole = 0; hole < holes; hole++) {
        if (operands[hole] == NO_TERM || signature_hole(signature, rule, hole).binds) {
            continue;
        }
        TypedPhrase phrase = phrase_unpack(&signature->phrases, operands[hole]);
        FrameId frame = unifier_instantiate(unifier, operands[hole]).frame;
        Instance assumptions = {phrase.assumptions, frame};
        solver_require(solver, (Instance){phrase.type, frame},
                       instance_argument(unifier, scheme, hole));
        if (hole + 1 == holes && signature_traits(signature, rule)->has_binder) {
            assumptions = discharge(signature, rule, operands, scheme, assumptions);
        }
        all = assumptions_unite(solver, all, assumptions, &signature->inference.meetings);
    }
    return (Application){scheme, all};
}

bool application_is_solvable(glr_signature *signature, RuleId rule, const TermId *operands) {
    pose(signature, rule, operands);
    return solver_has_solution(&signature->solver);
}

void application_solve(glr_signature *signature, RuleId rule, const TermId *operands,
                       TermList *judgements) {
    Unifier *unifier = &signature->solver.unifier;
    Application posed = pose(signature, rule, operands);
    Instance goal = instance_argument(unifier, posed.scheme, signature_hole_count(signature, rule));
    if (posed.assumptions.term != EMPTY_TERM) {
        goal = unifier_construct(unifier, JUDGEMENT_CONSTRUCTOR,
                                 (Instance[]){goal, posed.assumptions}, 2);
    }
    judgements->count = 0;
    solver_solve(&signature->solver, goal, POSITIVE, judgements);
    subtypes_keep_minimal(&signature->subtypes, judgements);
}

/* The other operands settle it, as in `let`; or else it is as general as its uses allow. */
TermId application_bound_type(glr_signature *signature, RuleId rule, const TermId *operands,
                              uint32_t hole) {
    const Terms *terms = &signature->terms;
    TermId declared = signature_declaration(signature, rule)->type;
    Polarity polarity = NEGATIVE;
    for (uint32_t other = 0; other + 1 < signature_hole_count(signature, rule); other++) {
        if (other != hole &&
            terms_get(terms, terms_argument(terms, declared, other)).variable_end > 0 &&
            !signature_hole(signature, rule, other).binds) {
            polarity = POSITIVE;
        }
    }
    TermList *types = &signature->inference.rivals;
    Application posed = pose(signature, rule, operands);
    types->count = 0;
    solver_solve(&signature->solver,
                 instance_argument(&signature->solver.unifier, posed.scheme, hole), polarity,
                 types);
    return types->count > 0 ? types->items[0] : NO_TERM;
}

TermId application_as_root(glr_signature *signature, TypedPhrase phrase, TermId expected) {
    Solver *solver = &signature->solver;
    AssumptionList *assumed = &signature->inference.assumed;
    if (expected == GLR_ANY_TYPE && phrase.assumptions == EMPTY_TERM) {
        return phrase.type;
    }
    solver_start(solver);
    FrameId frame =
        unifier_instantiate(&solver->unifier,
                            judgement_make(&signature->terms, phrase.type, phrase.assumptions))
            .frame;
    assumptions_list(&signature->terms, phrase.assumptions, assumed);
    for (uint32_t i = 0; i < assumed->count; i++) {
        TermId own = identifiers_free_type(signature, assumed->items[i].identifier);
        if (own != NO_TERM) {
            solver_require(solver, unifier_instantiate(&solver->unifier, own),
                           (Instance){assumed->items[i].type, frame});
        } else if (!signature->identifiers.may_stay_unbound) {
            return NO_TERM;
        }
    }
    if (expected != GLR_ANY_TYPE) {
        solver_require(solver, (Instance){phrase.type, frame},
                       unifier_instantiate(&solver->unifier, expected));
    }
    TermList *types = &signature->inference.rivals;
    types->count = 0;
    solver_solve(solver, (Instance){phrase.type, frame}, POSITIVE, types);
    subtypes_keep_minimal(&signature->subtypes, types);
    return types->count > 0 ? types->items[0] : NO_TERM;
}
