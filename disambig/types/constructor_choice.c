#include "disambig/types/constructor_choice.h"

#include <string.h>

#define NO_UNKNOWN UINT32_MAX

static uint32_t width(const ConstructorChoice *choice) {
    return subtypes_set_words(choice->subtypes);
}

static Heap *heap_of(const ConstructorChoice *choice) {
    return choice->subtypes->terms->heap;
}

static BitWord *domain_of(const ConstructorChoice *choice, UnknownId unknown) {
    return choice->domains.items + (size_t)unknown * width(choice);
}

#define FOR_EACH_VALUE(value, choice, unknown)                                                     \
    for (ConstructorId value = choice_value(choice, unknown); (value) != NO_BIT;                   \
         (value) = bitset_next(domain_of(choice, unknown), width(choice), (value) + 1))

ConstructorId choice_value(const ConstructorChoice *choice, UnknownId unknown) {
    return bitset_next(domain_of(choice, unknown), width(choice), 0);
}

static bool is_decided(const ConstructorChoice *choice, UnknownId unknown) {
    return bitset_next(domain_of(choice, unknown), width(choice),
                       choice_value(choice, unknown) + 1) == NO_BIT;
}

void choice_start(ConstructorChoice *choice) {
    choice->unknowns.count = choice->arcs.count = 0;
    choice->domains.count = choice->waiting.count = 0;
    choice->has_begun = false;
}

UnknownId choice_add_unknown(ConstructorChoice *choice, ConstructorId relative) {
    const BitWord *kind = subtypes_reach(choice->subtypes, relative, EITHER_WAY);
    array_append(heap_of(choice), &choice->domains, kind, width(choice));
    array_push(heap_of(choice), &choice->unknowns, (Unknown){0});
    return choice->unknowns.count - 1;
}

/* Returns whether the domain shrank. */
static bool keep_only(ConstructorChoice *choice, UnknownId unknown, const BitWord *allowed) {
    BitWord *domain = domain_of(choice, unknown);
    BitWord lost = 0;
    for (uint32_t i = 0; i < width(choice); i++) {
        lost |= domain[i] & ~allowed[i];
        domain[i] &= allowed[i];
    }
    return lost != 0;
}

void choice_bound(ConstructorChoice *choice, UnknownId unknown, ConstructorId constructor,
                  Direction direction) {
    keep_only(choice, unknown, subtypes_reach(choice->subtypes, constructor, direction));
}

/* Keeps the values of `target` that lie that way from some value of `source`. */
static bool revise(ConstructorChoice *choice, UnknownId source, UnknownId target,
                   Direction direction) {
    choice->scratch.count = 0;
    array_fill_to(heap_of(choice), &choice->scratch, width(choice));
    FOR_EACH_VALUE(value, choice, source) {
        bitset_unite(choice->scratch.items, subtypes_reach(choice->subtypes, value, direction),
                     width(choice));
    }
    return keep_only(choice, target, choice->scratch.items);
}

/* False if some unknown has no value left. */
static bool propagate(ConstructorChoice *choice) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t i = 0; i < choice->arcs.count; i++) {
            Arc arc = choice->arcs.items[i];
            has_changed |= revise(choice, arc.lower, arc.upper, UPWARD);
            has_changed |= revise(choice, arc.upper, arc.lower, DOWNWARD);
        }
    }
    for (UnknownId unknown = 0; unknown < choice->unknowns.count; unknown++) {
        if (choice_value(choice, unknown) == NO_BIT) {
            return false;
        }
    }
    return true;
}

/* An undecided unknown, if possible one that is pulled only one way. */
static UnknownId pick(ConstructorChoice *choice) {
    Unknown *unknowns = choice->unknowns.items;
    for (UnknownId id = 0; id < choice->unknowns.count; id++) {
        unknowns[id].pulls = unknowns[id].polarities;
    }
    for (uint32_t i = 0; i < choice->arcs.count; i++) {
        Arc arc = choice->arcs.items[i];
        if (!is_decided(choice, arc.lower) && !is_decided(choice, arc.upper)) {
            unknowns[arc.lower].pulls |= POSITIVE;
            unknowns[arc.upper].pulls |= NEGATIVE;
        }
    }
    UnknownId picked = NO_UNKNOWN;
    for (UnknownId id = 0; id < choice->unknowns.count; id++) {
        if (!is_decided(choice, id)) {
            picked = id;
            if (unknowns[id].pulls != (POSITIVE | NEGATIVE)) {
                break;
            }
        }
    }
    return picked;
}

/* Whether another value of the unknown serves every purpose at least as well. */
static bool is_dominated(ConstructorChoice *choice, UnknownId unknown, ConstructorId value) {
    uint32_t pulls = choice->unknowns.items[unknown].pulls;
    if (pulls == 0 || pulls == (POSITIVE | NEGATIVE)) {
        return pulls == 0 && value != choice_value(choice, unknown);
    }
    const BitWord *better =
        subtypes_reach(choice->subtypes, value, pulls == POSITIVE ? DOWNWARD : UPWARD);
    FOR_EACH_VALUE(other, choice, unknown) {
        if (other != value && bitset_has(better, other)) {
            return true;
        }
    }
    return false;
}

static void branch(ConstructorChoice *choice, UnknownId unknown) {
    FOR_EACH_VALUE(value, choice, unknown) {
        if (!is_dominated(choice, unknown, value)) {
            size_t at = choice->waiting.count + (size_t)unknown * width(choice);
            array_append(heap_of(choice), &choice->waiting, choice->domains.items,
                         choice->domains.count);
            memset(choice->waiting.items + at, 0, width(choice) * sizeof(BitWord));
            bitset_add(choice->waiting.items + at, value);
        }
    }
}

bool choice_next(ConstructorChoice *choice) {
    while (!choice->has_begun || choice->waiting.count) {
        if (choice->has_begun) {
            choice->waiting.count -= choice->domains.count;
            memcpy(choice->domains.items, choice->waiting.items + choice->waiting.count,
                   choice->domains.count * sizeof(BitWord));
        }
        choice->has_begun = true;
        if (propagate(choice)) {
            UnknownId unknown = pick(choice);
            if (unknown == NO_UNKNOWN) {
                return true;
            }
            branch(choice, unknown);
        }
    }
    return false;
}
