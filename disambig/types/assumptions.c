#include "disambig/types/assumptions.h"

enum {
    TRIE_ARGUMENTS = 3,
    DEEPEST_TRIE = 32
};

TermId judgement_make(Terms *terms, TermId type, TermId assumptions) {
    return assumptions == EMPTY_TERM
               ? type
               : terms_apply(terms, JUDGEMENT_CONSTRUCTOR, (TermId[]){type, assumptions}, 2);
}

TermId judgement_type(const Terms *terms, TermId judgement) {
    bool assumes = terms_get(terms, judgement).constructor == JUDGEMENT_CONSTRUCTOR;
    return assumes ? terms_argument(terms, judgement, 0) : judgement;
}

TermId judgement_assumptions(const Terms *terms, TermId judgement) {
    bool assumes = terms_get(terms, judgement).constructor == JUDGEMENT_CONSTRUCTOR;
    return assumes ? terms_argument(terms, judgement, 1) : EMPTY_TERM;
}

static TermId part_of(const Terms *terms, TermId trie, uint32_t index) {
    return trie == EMPTY_TERM ? EMPTY_TERM : terms_argument(terms, trie, index);
}

/* The argument to follow at that depth: a subtrie, or at the identifier's own node the type. */
static uint32_t turn_at(IdentifierId identifier, uint32_t depth) {
    return identifier >> depth == 1 ? 0 : 1 + ((identifier >> depth) & 1U);
}

TermId assumptions_replace(Terms *terms, TermId assumptions, IdentifierId identifier, TermId type,
                           TermId *old) {
    TermId path[DEEPEST_TRIE];
    uint32_t depth = 0;
    for (*old = assumptions; depth < DEEPEST_TRIE && identifier >> depth; depth++) {
        path[depth] = *old;
        *old = part_of(terms, *old, turn_at(identifier, depth));
    }
    TermId changed = type;
    while (depth-- > 0) {
        TermId parts[TRIE_ARGUMENTS];
        bool is_empty = true;
        for (uint32_t i = 0; i < TRIE_ARGUMENTS; i++) {
            parts[i] = i == turn_at(identifier, depth) ? changed : part_of(terms, path[depth], i);
            is_empty &= parts[i] == EMPTY_TERM;
        }
        changed =
            is_empty ? EMPTY_TERM : terms_apply(terms, TRIE_CONSTRUCTOR, parts, TRIE_ARGUMENTS);
    }
    return changed;
}

void assumptions_list(const Terms *terms, TermId assumptions, AssumptionList *list) {
    /* First the list holds each node, breadth first, in place of its type. */
    list->count = 0;
    array_push(terms->heap, list, (Assumption){1, assumptions});
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        Assumption node = list->items[i];
        IdentifierId top_bit = UINT32_C(0x80000000) >> __builtin_clz(node.identifier);
        for (uint32_t turn = 1; turn < TRIE_ARGUMENTS; turn++) {
            if (part_of(terms, node.type, turn) != EMPTY_TERM) {
                array_push(terms->heap, list,
                           (Assumption){node.identifier + turn * top_bit,
                                        part_of(terms, node.type, turn)});
            }
        }
        list->items[kept] = (Assumption){node.identifier, part_of(terms, node.type, 0)};
        kept += list->items[kept].type != EMPTY_TERM;
    }
    list->count = kept;
}

static void meet(Solver *solver, Meeting meeting, MeetingList *pending) {
    Unifier *unifier = &solver->unifier;
    Instance one = unifier_follow(unifier, meeting.one);
    Instance other = unifier_follow(unifier, meeting.other);
    Term term = instance_term(unifier, one);
    if (other.term == EMPTY_TERM || (one.term == other.term && term.variable_end == 0)) {
        unifier_bind(unifier, meeting.both, one);
    } else if (one.term == EMPTY_TERM) {
        unifier_bind(unifier, meeting.both, other);
    } else if (term.constructor != TRIE_CONSTRUCTOR) {
        solver_require(solver, meeting.both, one);
        solver_require(solver, meeting.both, other);
    } else {
        Instance node = unifier_construct(unifier, TRIE_CONSTRUCTOR, NULL, TRIE_ARGUMENTS);
        unifier_bind(unifier, meeting.both, node);
        for (uint32_t i = 0; i < TRIE_ARGUMENTS; i++) {
            array_push(unifier->terms->heap, pending,
                       (Meeting){instance_argument(unifier, one, i),
                                 instance_argument(unifier, other, i),
                                 instance_argument(unifier, node, i)});
        }
    }
}

Instance assumptions_unite(Solver *solver, Instance one, Instance other, MeetingList *pending) {
    if (one.term == EMPTY_TERM || other.term == EMPTY_TERM) {
        return one.term == EMPTY_TERM ? other : one;
    }
    Instance both = unifier_new_variable(&solver->unifier);
    pending->count = 0;
    meet(solver, (Meeting){one, other, both}, pending);
    while (pending->count) {
        meet(solver, array_pop(pending), pending);
    }
    return both;
}
