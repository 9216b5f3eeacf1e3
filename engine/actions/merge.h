/* Runs the actions of an ambiguous node: each reading's, and the merges that join them. */
#ifndef GLR_ACTIONS_MERGE_H
#define GLR_ACTIONS_MERGE_H

#include "engine/actions/values.h"
#include "engine/text/diagnostics.h"

/* Replaces the slots from `first_slot` on, which lie beneath the node, by its value. If some
 * ambiguity has no merge action, it reports that and fails before it runs any action. */
void merge_evaluate(Values *values, const Tapes *tapes, Reporter *reporter, NodeRef root,
                    uint32_t first_slot);

/* Whether the node has several derivations, counting those of its tails and EBNF constructs. */
bool merge_has_ambiguous_part(Heap *heap, const Tapes *tapes, NodeRef ref);

#endif
