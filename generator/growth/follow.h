/* SLR lookaheads for a growing grammar, found backwards from one token at a time.
 *
 * Three relations between symbols are kept up to date as rules come and go. Each pair is stored
 * once, with a list of the rules that witness it, so a search costs by the nonterminals that it
 * meets and not by their rules. */
#ifndef GLR_GROWTH_FOLLOW_H
#define GLR_GROWTH_FOLLOW_H

#include "generator/grammar/grammar.h"

typedef InternId LinkId;
typedef uint32_t WitnessId;

#define NO_LINK NOT_INTERNED
#define NO_WITNESS UINT32_MAX

/* Symbols that can be empty are looked through. */
typedef enum Relation {
    BEGINS,      /* from a rule's first symbol to its left side */
    COMES_AFTER, /* from a symbol to the nonterminal before it in a rule */
    ENDS_WITH,   /* from a left side to its rule's last nonterminal, unless it is right-open */
    RELATION_COUNT
} Relation;

typedef struct Witness {
    RuleId rule;
    uint32_t position; /* for COMES_AFTER, of the nonterminal */
    LinkId link;
    WitnessId earlier;
} Witness;

typedef struct Link {
    SymbolId target;
    LinkId next; /* from the same symbol in the same relation */
    WitnessId last_witness;
} Link;

typedef struct SymbolLinks {
    LinkId first[RELATION_COUNT];
    uint64_t begun_in;    /* the last search that found that its token begins this symbol */
    uint64_t searched_in; /* for a token, the last round in which it was searched from */
    bool is_nullable;
} SymbolLinks;

/* Why a token may follow a nonterminal. */
typedef struct Reasons {
    bool ends_another; /* the nonterminal ends one that the token may follow */
    uint32_t last_use; /* in `uses`, from 1 */
} Reasons;

typedef struct Use {
    LinkId link; /* of COMES_AFTER */
    uint32_t earlier;
} Use;

/* Start one as `{.heap = heap, .grammar = grammar}`, and restart it. */
typedef struct Follow {
    Heap *heap;
    const glr_grammar *grammar;
    Interner pairs; /* a relation and two symbols */
    Array(Link) links;
    Array(Witness) witnesses;
    Array(SymbolLinks) symbols;
    Interner found; /* a token and a nonterminal, in this round */
    Array(Reasons) reasons;
    Array(Use) uses;
    SymbolList pending;
    uint64_t round;
    uint64_t search;
} Follow;

/* Takes in all the grammar's rules anew, given which symbols can be empty. */
void follow_restart(Follow *follow, const bool *is_nullable);
/* Neither may change which symbols can be empty. */
void follow_add_rule(Follow *follow, RuleId rule);
void follow_drop_rule(Follow *follow, RuleId last_rule);

static inline bool follow_is_nullable(const Follow *follow, SymbolId symbol) {
    return symbol < follow->symbols.count && follow->symbols.items[symbol].is_nullable;
}

/* Whether a node that is being reduced may end the symbol at `position` of `parent`. */
typedef bool PlaceFilter(void *context, RuleId parent, uint32_t position);

/* Whether `token` may follow `nonterminal`, in some place that the filter lets through. */
bool follow_allows(Follow *follow, SymbolId nonterminal, SymbolId token, PlaceFilter *filter,
                   void *context);

#endif
