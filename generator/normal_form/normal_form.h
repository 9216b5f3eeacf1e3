/* The second and third normal forms as finite grammars.
 *
 * Where factoring would go on for ever, an auxiliary is left unfactored: it gets the productions
 * of each of its items in turn, as all do in the second form. Those bring in only finitely many
 * new auxiliaries, so the result is a finite grammar that is almost in the third form. */
#ifndef GLR_NORMAL_FORM_NORMAL_FORM_H
#define GLR_NORMAL_FORM_NORMAL_FORM_H

#include "generator/automata/automaton.h"
#include "generator/normal_form/factoring.h"

/* The place of an auxiliary in the finished grammar: 3 for Z3. */
typedef uint32_t Ordinal;

typedef struct Member {
    AuxiliaryId auxiliary;
    Ordinal parent; /* the member that it was factored out of, or itself */
    InternId core;
    bool is_factored;
} Member;

/* A production of an item, and then the trailer that the item has. */
typedef struct TrailedProduction {
    Production production;
    TrailerId trailer;
} TrailedProduction;

typedef struct NormalForm {
    Heap *heap;
    Factoring *factoring;
    TokenFactoring tokens;
    bool keeps_nonterminals;   /* as leading symbols, which gives the sentential forms */
    Array(Member) members;     /* the reachable auxiliaries, other than action symbols */
    Array(Ordinal) ordinals;   /* by auxiliary, counted from 1 */
    uint32_t unfactored_count; /* of members with two productions that begin alike */
    Array(TrailedProduction) productions;
} NormalForm;

/* Finds the members. More than `limit` allows as states is reported, and fails the heap. */
NormalForm *normal_form_new(Heap *heap, const ItemTable *table, TokenFactoring tokens,
                            bool keeps_nonterminals, StateLimit limit);
/* Fills `productions`. */
void normal_form_expand(NormalForm *form, Ordinal member);
/* Whether the auxiliary is an action symbol, and if so its complete item. */
bool normal_form_is_action(const NormalForm *form, AuxiliaryId auxiliary, ItemId *item);

#endif
