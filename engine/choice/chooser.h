/* %longest and %ordered: both compare two derivations at their leftmost difference.
 *
 * What wins in a node wins in every tree around it, so nodes are settled from the bottom up, as
 * soon as they are complete. That alone leaves
 *
 *     file : batch* ;   batch : stmt+ ;
 *
 * quadratic, as a batch stays open from every statement. But two stacks that spell the same states
 * have the same future, so one that loses in every future is dropped at once. */
#ifndef GLR_CHOICE_CHOOSER_H
#define GLR_CHOICE_CHOOSER_H

#include "engine/graph/pruning.h"

typedef struct Chooser Chooser;

/* Lives as long as `heap`. NULL if the grammar has neither declaration. */
Chooser *chooser_new(Heap *heap, const glr_tables *tables, const Tapes *tapes);
/* Forgets what it knew of the final tape, or of the draft, when that is emptied. */
void chooser_forget(Chooser *chooser, bool is_draft);

/* Drops the losing alternatives of the draft's nodes under `root`, which has had %prefer applied,
 * and returns how many. Alternative 0 still gives a finite tree. */
uint64_t chooser_settle(Chooser *chooser, NodeRef root);
/* Takes a chooser as its context. The paths' nodes must be settled. */
bool chooser_order(void *context, ParallelPaths parallel);

#endif
