#include "disambig/signature/least.h"

#include "disambig/signature/application.h"
#include "disambig/signature/identifiers.h"

#include <stdlib.h>

static void add_clauses(glr_signature *signature, TermId unless) {
    for (uint32_t i = 0; i < terms_get(&signature->terms, unless).argument_count; i++) {
        array_push(signature->heap, &signature->inference.clauses,
                   terms_argument(&signature->terms, unless, i));
    }
}

/* Drops the clauses from `first` on that an identifier's type refutes, and takes it out of the
 * others. False if that leaves one with nothing, which therefore holds. */
static bool resolve_clauses(glr_signature *signature, uint32_t first, IdentifierId identifier,
                            TermId type) {
    TermList *clauses = &signature->inference.clauses;
    uint32_t kept = first;
    for (uint32_t i = first; i < clauses->count; i++) {
        TermId bound = EMPTY_TERM;
        TermId rest = assumptions_replace(&signature->terms, clauses->items[i], identifier,
                                          EMPTY_TERM, &bound);
        if (bound == EMPTY_TERM || subtypes_is_below(&signature->subtypes, type, bound)) {
            if (rest == EMPTY_TERM) {
                return false;
            }
            clauses->items[kept++] = rest;
        }
    }
    clauses->count = kept;
    return true;
}

static bool inherit_clauses(glr_signature *signature, RuleId rule, const TermId *operands) {
    uint32_t holes = signature_hole_count(signature, rule);
    uint32_t last = 0;
    for (uint32_t hole = 0; hole < holes; hole++) {
        last = signature->inference.clauses.count;
        add_clauses(signature, phrase_unpack(&signature->phrases, operands[hole]).note.unless);
    }
    for (uint32_t hole = holes; hole-- > 0 && last < signature->inference.clauses.count;) {
        if (signature_hole(signature, rule, hole).binds &&
            !resolve_clauses(signature, last,
                             phrase_unpack(&signature->phrases, operands[hole]).note.identifier,
                             application_bound_type(signature, rule, operands, hole))) {
            return false;
        }
    }
    return true;
}

/* What the rival assumes beyond the result. NO_TERM if that cannot be said without variables. */
static TermId further_assumptions(glr_signature *signature, TermId own, TermId rival) {
    Terms *terms = &signature->terms;
    AssumptionList *assumed = &signature->inference.assumed;
    TermId clause = EMPTY_TERM;
    assumptions_list(terms, own == rival ? EMPTY_TERM : rival, assumed);
    for (uint32_t i = 0; i < assumed->count; i++) {
        Assumption wanted = assumed->items[i];
        TermId known = EMPTY_TERM;
        assumptions_replace(terms, own, wanted.identifier, EMPTY_TERM, &known);
        if (subtypes_is_below(&signature->subtypes, known, wanted.type)) {
            continue;
        }
        if (terms_get(terms, wanted.type).variable_end > 0) {
            return NO_TERM;
        }
        clause = assumptions_replace(terms, clause, wanted.identifier, wanted.type, &known);
    }
    return clause;
}

static bool are_one_operator(glr_signature *signature, RuleId rule, RuleId other) {
    TermId erased =
        subtypes_erase(&signature->subtypes, signature_declaration(signature, rule)->type);
    return subtypes_erase(&signature->subtypes, signature_declaration(signature, other)->type) ==
               erased &&
           signature_traits(signature, rule)->has_binder ==
               signature_traits(signature, other)->has_binder;
}

static bool takes(const glr_signature *signature, RuleId rule, const TermId *operands) {
    bool fits = true;
    for (uint32_t hole = 0; fits && hole < signature_hole_count(signature, rule); hole++) {
        fits = application_admits(signature, rule, hole,
                                  phrase_unpack(&signature->phrases, operands[hole]));
    }
    return fits;
}

/* Of equal results the one that fits most holes counts, then the cheapest, then the first. */
static bool wins_tie(const glr_signature *signature, RuleId rival, RuleId rule) {
    const Traits *theirs = signature_traits(signature, rival);
    const Traits *own = signature_traits(signature, rule);
    if (theirs->level != own->level) {
        return theirs->level > own->level;
    }
    return theirs->cost != own->cost ? theirs->cost < own->cost : rival < rule;
}

static bool withstands(glr_signature *signature, RuleId rule, RuleId rival, const TermId *operands,
                       const TypedPhrase *result) {
    TermList *rivals = &signature->inference.rivals;
    application_solve(signature, rival, operands, rivals);
    for (uint32_t i = 0; i < rivals->count; i++) {
        TypedPhrase other = phrase_unpack(&signature->phrases, rivals->items[i]);
        bool is_less = other.type == result->type
                           ? wins_tie(signature, rival, rule)
                           : subtypes_is_below(&signature->subtypes, other.type, result->type);
        TermId clause = is_less
                            ? further_assumptions(signature, result->assumptions, other.assumptions)
                            : NO_TERM;
        if (clause == EMPTY_TERM) {
            return false;
        }
        if (clause != NO_TERM) {
            array_push(signature->heap, &signature->inference.clauses, clause);
        }
    }
    return true;
}

static bool withstands_overloads(glr_signature *signature, RuleId rule, const TermId *operands,
                                 const TypedPhrase *result) {
    const Declaration *own = signature_declaration(signature, rule);
    bool holds = true;
    for (RuleId other = signature->operators.items[own->name].last_overload;
         holds && other != ACCEPT_RULE; other = signature_declaration(signature, other)->earlier) {
        RuleId rival = own->original == ACCEPT_RULE
                           ? other
                           : signature_declaration(signature, other)->prefix_form;
        holds = rival == rule || !are_one_operator(signature, rule, rival) ||
                !takes(signature, rival, operands) ||
                withstands(signature, rule, rival, operands, result);
    }
    return holds;
}

/* The literals of one pattern are overloads too. */
static bool withstands_literals(glr_signature *signature, RuleId rule, const TypedPhrase *result) {
    const glr_tables *tables = signature->growing->tables;
    bool holds = true;
    for (RuleId rival = GLR_PARENTHESES + 1; holds && rival < signature->declarations.count;
         rival++) {
        holds = rival == rule ||
                glr_rule_symbol(tables, rival, 0) != glr_rule_symbol(tables, rule, 0) ||
                !are_one_operator(signature, rule, rival) ||
                withstands(signature, rule, rival, NULL, result);
    }
    return holds;
}

bool least_admits(glr_signature *signature, RuleId rule, const TermId *operands,
                  TypedPhrase *result) {
    TermList *clauses = &signature->inference.clauses;
    clauses->count = 0;
    if (!least_needs_operands(signature)) {
        return true;
    }
    bool is_literal = signature_declaration(signature, rule)->kind == DECLARES_LITERAL;
    if (!inherit_clauses(signature, rule, operands) ||
        !(is_literal ? withstands_literals(signature, rule, result)
                     : withstands_overloads(signature, rule, operands, result))) {
        return false;
    }
    uint32_t kept = clauses->count > 0;
    if (clauses->count > 1) {
        qsort(clauses->items, clauses->count, sizeof(TermId), compare_ids);
    }
    for (uint32_t i = 1; i < clauses->count; i++) {
        clauses->items[kept] = clauses->items[i];
        kept += clauses->items[i] != clauses->items[kept - 1];
    }
    result->note.unless =
        terms_apply(&signature->terms, DECLARATION_CONSTRUCTOR, clauses->items, kept);
    return true;
}

bool least_admits_root(glr_signature *signature, TypedPhrase root) {
    AssumptionList *assumed = &signature->inference.assumed;
    signature->inference.clauses.count = 0;
    add_clauses(signature, root.note.unless);
    assumptions_list(&signature->terms, root.note.unless == NO_TERM ? EMPTY_TERM : root.assumptions,
                     assumed);
    bool holds = true;
    for (uint32_t i = 0; holds && i < assumed->count; i++) {
        holds = resolve_clauses(signature, 0, assumed->items[i].identifier,
                                identifiers_free_type(signature, assumed->items[i].identifier));
    }
    return holds;
}
