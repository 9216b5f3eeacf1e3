/* The rules of a growing grammar, left-factored into one trie for each nonterminal.
 *
 * A prefix stands for all items that have the same left side and have consumed the same symbols, so
 * `e : e . OP e` is one prefix however many operators there are. Prefixes are never removed: one
 * that no rule passes through is dormant. Rules come and go last in, first out. */
#ifndef GLR_GROWTH_PREFIXES_H
#define GLR_GROWTH_PREFIXES_H

#include "generator/grammar/grammar.h"

typedef InternId PrefixId;
typedef uint32_t PassageId;
typedef Array(PrefixId) PrefixList;
typedef uint64_t Generation;

#define NO_PREFIX NOT_INTERNED
#define NO_PASSAGE UINT32_MAX

/* A rule at one of its prefixes, in a list of such. */
typedef struct Passage {
    RuleId rule;
    PrefixId prefix;
    PassageId earlier;
} Passage;

typedef struct Prefix {
    SymbolId left;
    SymbolId last; /* GLR_NO_SYMBOL for the empty prefix */
    uint32_t length;
    PassageId continuing;     /* the rules that are longer */
    PassageId complete;       /* the rules that end here */
    PrefixId first_expecting; /* its children by a nonterminal, linked by `next_expecting` */
    PrefixId next_expecting;
    PrefixId next_opening; /* the next of length 1 with the same symbol */
    Generation changed;    /* when one of those children last woke or fell dormant */
} Prefix;

/* Start one as `{.heap = heap, .grammar = grammar}`. */
typedef struct Prefixes {
    Heap *heap;
    const glr_grammar *grammar;
    Interner edges; /* a parent and a symbol; NO_PREFIX and a left side for a root */
    Array(Prefix) all;
    Array(Passage) passages;
    Array(PassageId) first_passages; /* by rule; its others follow */
    PrefixList first_openings;       /* by symbol */
    Generation roots_changed;        /* the latest `changed` of a root */
} Prefixes;

void prefixes_add_rule(Prefixes *prefixes, RuleId rule, Generation now);
void prefixes_drop_last_rule(Prefixes *prefixes, Generation now);

/* NO_PREFIX if no rule has it. */
PrefixId prefixes_child(const Prefixes *prefixes, PrefixId parent, SymbolId symbol);

static inline PrefixId prefixes_root(const Prefixes *prefixes, SymbolId left) {
    return prefixes_child(prefixes, NO_PREFIX, left);
}

static inline PrefixId prefixes_of_rule(const Prefixes *prefixes, RuleId rule, uint32_t length) {
    return prefixes->passages.items[prefixes->first_passages.items[rule] + length].prefix;
}

/* The first of the prefixes that are just `symbol`. Some may be dormant. */
static inline PrefixId prefixes_first_opening(const Prefixes *prefixes, SymbolId symbol) {
    return symbol < prefixes->first_openings.count ? prefixes->first_openings.items[symbol]
                                                   : NO_PREFIX;
}

static inline bool prefix_is_dormant(const Prefix *prefix) {
    return prefix->continuing == NO_PASSAGE && prefix->complete == NO_PASSAGE;
}

#define FOR_EACH_PASSAGE(passage, prefixes, first)                                                 \
    for (PassageId passage = (first); (passage) != NO_PASSAGE;                                     \
         (passage) = (prefixes)->passages.items[passage].earlier)

#endif
