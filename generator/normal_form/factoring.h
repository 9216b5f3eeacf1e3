/* Pepper's transformations, applied to one auxiliary nonterminal at a time.
 *
 * An auxiliary, his Z, is a set of alternatives. Each is an item, which stands for the rest of its
 * rule and then the rule's action, followed by a trailer: a string of auxiliaries. An auxiliary of
 * one complete item and no trailer is an action symbol.
 *
 * To expand an auxiliary is to unfold its leading nonterminals until every production begins with
 * a token or an action. What may follow each unfolded nonterminal is factored into a new
 * auxiliary, and a left-recursive nonterminal makes one that ends in itself:
 *
 *     Z -> A w    A -> A u | v        becomes        Z -> v Y    Y -> w | u Y
 *
 * The end that all trailers share stays outside the new auxiliary, and equal auxiliaries are one.
 * Even so there can be infinitely many, so it is for the caller to say which get expanded. */
#ifndef GLR_NORMAL_FORM_FACTORING_H
#define GLR_NORMAL_FORM_FACTORING_H

#include "generator/automata/closure.h"
#include "generator/automata/first.h"

typedef uint32_t AuxiliaryId;
typedef InternId TrailerId;

enum {
    START_AUXILIARY = 0,
    NO_TRAILER = 0,
    /* In a FIRST set, the continuation: whatever follows may come first. No token has this id. */
    CONTINUATION = ACCEPT_SYMBOL
};

typedef struct TrailedItem {
    ItemId item;
    TrailerId trailer;
} TrailedItem;

typedef struct Auxiliary {
    Range alternatives; /* by rising item */
    SetId first_set;    /* the tokens that it can begin with */
} Auxiliary;

/* `symbol rest`, or with no symbol, the action of a complete item and then `rest`. */
typedef struct Production {
    SymbolId symbol;
    ItemId action;
    TrailerId rest;
} Production;

typedef Array(Production) ProductionList;
typedef Array(TrailedItem) TrailedItemList;

typedef enum TokenFactoring {
    TOKENS_APART,   /* the second normal form */
    TOKENS_FACTORED /* the third */
} TokenFactoring;

typedef struct Factoring {
    Heap *heap;
    const ItemTable *table;
    SetPool *sets;
    FirstSets first;
    Array(Auxiliary) auxiliaries;
    TrailedItemList alternatives;
    Interner trailers;
    Interner families;            /* of auxiliaries that were made together */
    Array(AuxiliaryId) firstborn; /* by family */
    ProductionList productions;   /* of the last expansion */
    Closure closure;              /* likewise */
    /* Room for one expansion. */
    Interner phrases;
    Array(TrailerId) phrase_trailers;
    Array(uint32_t) move_of_symbol;
    Array(TrailerId) rests; /* by move */
    Array(uint32_t) family;
    Array(uint32_t) place_in_family; /* by move, from 1; 0 outside the family being made */
    Array(AuxiliaryId) string;
} Factoring;

typedef struct AuxiliaryString {
    const AuxiliaryId *items;
    uint32_t count;
} AuxiliaryString;

/* A factoring that has only START_AUXILIARY. */
Factoring *factoring_new(Heap *heap, const ItemTable *table, SetPool *sets);

/* Fills `productions`: one for each nonterminal unfolded on the way, as sentential forms need,
 * those that begin with tokens, and then those that begin with actions. */
void factoring_expand(Factoring *factoring, AuxiliaryId auxiliary, TokenFactoring tokens);
/* The auxiliary that the first normal form has for an item. */
AuxiliaryId factoring_of_item(Factoring *factoring, ItemId item);

/* The FIRST set of one thing followed by another. */
SetId first_set_before(const Factoring *factoring, SetId first, SetId second);
SetId first_set_of_trailer(const Factoring *factoring, TrailerId trailer);
SetId first_set_of_alternative(const Factoring *factoring, TrailedItem alternative);

/* Valid until the next expansion. */
static inline AuxiliaryString factoring_string(const Factoring *factoring, TrailerId trailer) {
    return (AuxiliaryString){
        interner_key(&factoring->trailers, trailer),
        (uint32_t)(interner_key_size(&factoring->trailers, trailer) / sizeof(AuxiliaryId))};
}

static inline uint32_t factoring_alternative_count(const Factoring *factoring,
                                                   AuxiliaryId auxiliary) {
    return factoring->auxiliaries.items[auxiliary].alternatives.count;
}

static inline TrailedItem factoring_alternative(const Factoring *factoring, AuxiliaryId auxiliary,
                                                uint32_t index) {
    return factoring->alternatives
        .items[factoring->auxiliaries.items[auxiliary].alternatives.first + index];
}

/* Replaces `core` by the auxiliary's items, without their trailers. */
void factoring_core(const Factoring *factoring, AuxiliaryId auxiliary, ItemList *core);

#endif
