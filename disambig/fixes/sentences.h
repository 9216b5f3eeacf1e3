/* Sentences on which a declaration is likely to matter, to find one that it loses.
 *
 * Each is grown from the inside out. It starts with one of the rules in question, nests that in one
 * or two more of them, steps into a few random contexts, and takes the shortest way to the start
 * symbol. What stands beside that spine is mostly as short as it can be. The numbers are seeded, so
 * every run makes the same sentences. */
#ifndef GLR_FIXES_SENTENCES_H
#define GLR_FIXES_SENTENCES_H

#include "engine/recovery/yields.h"
#include "engine/text/text.h"

typedef struct Sentences {
    SymbolList tokens;
    Array(Range) all; /* distinct, and the shortest first */
} Sentences;

typedef struct SentenceMaker SentenceMaker;

SentenceMaker *sentence_maker_new(Heap *heap, const glr_tables *tables);
/* `named` are the rules that the declaration is about. `seen` are those of an input, which make
 * likely neighbours and, where there are types, well-typed ones. */
Sentences sentences_around(SentenceMaker *maker, Heap *heap, const RuleList *named,
                           const RuleList *seen);
/* Adds a sentence as GLR_TOKEN_NAMES reads it, with no quotes that it can do without. */
void sentence_spell(const glr_tables *tables, const SymbolId *tokens, uint32_t count, Text *text);

#endif
