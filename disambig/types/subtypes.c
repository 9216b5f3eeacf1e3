#include "disambig/types/subtypes.h"

#include "engine/base/assertion.h"

#include <string.h>

static void forget_derived(Subtypes *subtypes) {
    for (uint32_t i = 0; subtypes->derived && i < subtypes->relatives.count; i++) {
        memset((void *)subtypes->relatives.items[i].reached, 0,
               sizeof subtypes->relatives.items[i].reached);
    }
    heap_free(subtypes->derived);
    subtypes->derived = NULL;
    subtypes->erased = (TermList){0};
}

static Heap *derived_heap(Subtypes *subtypes) {
    if (!subtypes->derived) {
        subtypes->derived = heap_child(subtypes->terms->heap);
    }
    return subtypes->derived;
}

bool subtypes_has_relatives(const Subtypes *subtypes, ConstructorId constructor) {
    return constructor < subtypes->relatives.count &&
           (subtypes->relatives.items[constructor].declared[UPWARD].count ||
            subtypes->relatives.items[constructor].declared[DOWNWARD].count);
}

static void visit(Subtypes *subtypes, BitWord *reached, ConstructorId constructor) {
    if (!bitset_has(reached, constructor)) {
        bitset_add(reached, constructor);
        array_push(subtypes->terms->heap, &subtypes->pending, constructor);
    }
}

const BitWord *subtypes_reach(Subtypes *subtypes, ConstructorId constructor, Direction direction) {
    ASSERT(subtypes_has_relatives(subtypes, constructor));
    Relatives *all = subtypes->relatives.items;
    if (all[constructor].reached[direction]) {
        return all[constructor].reached[direction];
    }
    BitWord *reached = NEW_ARRAY(derived_heap(subtypes), BitWord, subtypes_set_words(subtypes));
    subtypes->pending.count = 0;
    visit(subtypes, reached, constructor);
    while (subtypes->pending.count) {
        Relatives *next = &all[array_pop(&subtypes->pending)];
        if (direction == EITHER_WAY) {
            next->reached[EITHER_WAY] = reached;
            next->kind = constructor;
        }
        for (Direction way = UPWARD; way < EITHER_WAY; way++) {
            bool is_wanted = direction == way || direction == EITHER_WAY;
            for (uint32_t i = 0; is_wanted && i < next->declared[way].count; i++) {
                visit(subtypes, reached, next->declared[way].items[i]);
            }
        }
    }
    return all[constructor].reached[direction] = reached;
}

bool subtypes_constructor_is_below(Subtypes *subtypes, ConstructorId lower, ConstructorId upper) {
    if (lower == upper || lower >= subtypes->relatives.count ||
        upper >= subtypes->relatives.count) {
        return lower == upper;
    }
    return subtypes->relatives.items[lower].declared[UPWARD].count &&
           subtypes->relatives.items[upper].declared[DOWNWARD].count &&
           bitset_has(subtypes_reach(subtypes, lower, UPWARD), upper);
}

bool subtypes_add(Subtypes *subtypes, ConstructorId lower, ConstructorId upper) {
    Heap *heap = subtypes->terms->heap;
    if (subtypes_constructor_is_below(subtypes, /*lower=*/upper, /*upper=*/lower)) {
        return false;
    }
    forget_derived(subtypes);
    array_fill_to(heap, &subtypes->relatives, (lower > upper ? lower : upper) + 1);
    array_push(heap, &subtypes->relatives.items[lower].declared[UPWARD], upper);
    array_push(heap, &subtypes->relatives.items[upper].declared[DOWNWARD], lower);
    array_push(heap, &subtypes->lowers, lower);
    return true;
}

void subtypes_drop_last(Subtypes *subtypes) {
    Relatives *lower = &subtypes->relatives.items[array_pop(&subtypes->lowers)];
    subtypes->relatives.items[array_pop(&lower->declared[UPWARD])].declared[DOWNWARD].count--;
    forget_derived(subtypes);
}

ConstructorId subtypes_kind(Subtypes *subtypes, ConstructorId constructor) {
    if (!subtypes_has_relatives(subtypes, constructor)) {
        return constructor;
    }
    subtypes_reach(subtypes, constructor, EITHER_WAY);
    return subtypes->relatives.items[constructor].kind;
}

/* Pushes the pairs of arguments, unless the constructors already say no. */
static bool compare_tops(Subtypes *subtypes, TermPair pair) {
    Terms *terms = subtypes->terms;
    Term lower = terms_get(terms, pair.lower);
    Term upper = terms_get(terms, pair.upper);
    if (!subtypes_constructor_is_below(subtypes, lower.constructor, upper.constructor) ||
        lower.argument_count != upper.argument_count) {
        return false;
    }
    if (lower.argument_count == 0) {
        return lower.constructor != upper.constructor; /* else two variables or numbers */
    }
    bool is_new;
    intern(terms->heap, &subtypes->seen_pairs, &pair, sizeof pair, &is_new);
    for (uint32_t i = 0; is_new && i < lower.argument_count; i++) {
        TermId one = terms_argument(terms, pair.lower, i);
        TermId other = terms_argument(terms, pair.upper, i);
        array_push(terms->heap, &subtypes->pairs,
                   is_contravariant(lower.constructor, i) ? (TermPair){other, one}
                                                          : (TermPair){one, other});
    }
    return true;
}

bool subtypes_is_below(Subtypes *subtypes, TermId lower, TermId upper) {
    if (lower == upper || !subtypes_are_used(subtypes)) {
        return lower == upper;
    }
    interner_clear(&subtypes->seen_pairs);
    subtypes->pairs.count = 0;
    bool holds = compare_tops(subtypes, (TermPair){lower, upper});
    while (holds && subtypes->pairs.count) {
        TermPair pair = array_pop(&subtypes->pairs);
        holds = pair.lower == pair.upper || compare_tops(subtypes, pair);
    }
    return holds;
}

/* A term's arguments are older than it is, so one pass in order of age erases all. */
TermId subtypes_erase(Subtypes *subtypes, TermId term) {
    Terms *terms = subtypes->terms;
    if (!subtypes_are_used(subtypes)) {
        return term;
    }
    for (TermId id = subtypes->erased.count; id <= term; id++) {
        Term facts = terms_get(terms, id);
        ConstructorId kind = subtypes_kind(subtypes, facts.constructor);
        subtypes->arguments.count = 0;
        for (uint32_t i = 0; i < facts.argument_count; i++) {
            array_push(terms->heap, &subtypes->arguments,
                       subtypes->erased.items[terms_argument(terms, id, i)]);
        }
        TermId erased =
            facts.argument_count == 0 && kind == facts.constructor
                ? id
                : terms_apply(terms, kind, subtypes->arguments.items, facts.argument_count);
        array_push(derived_heap(subtypes), &subtypes->erased, erased);
    }
    return subtypes->erased.items[term];
}

void subtypes_keep_minimal(Subtypes *subtypes, TermList *terms) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < terms->count; i++) {
        TermId next = terms->items[i];
        bool is_minimal = true;
        for (uint32_t j = 0; is_minimal && j < kept; j++) {
            is_minimal = !subtypes_is_below(subtypes, terms->items[j], next);
        }
        if (is_minimal) {
            uint32_t count = kept;
            kept = 0;
            for (uint32_t j = 0; j < count; j++) {
                terms->items[kept] = terms->items[j];
                kept += !subtypes_is_below(subtypes, next, terms->items[j]);
            }
            terms->items[kept++] = next;
        }
    }
    terms->count = kept;
}
