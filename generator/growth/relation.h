/* The priorities of a growing grammar, as the priority filter and the cells ask about them. */
#ifndef GLR_GROWTH_RELATION_H
#define GLR_GROWTH_RELATION_H

#include "generator/growth/growing.h"

/* Before each parse: gives the tables a PriorityRelation, unless there is nothing to filter. */
void relation_prepare(glr_growing *growing);

/* Whether a node of `inner` may be, or lie on the right edge of, a child of `parent`. */
bool relation_may_end(const glr_growing *growing, RuleId inner, RuleId parent, uint32_t position);
/* Whether a left-open node may lie on the left edge of the last child of a right-open one. */
bool relation_may_start_last(const glr_growing *growing, RuleId left_open, RuleId right_open);

#endif
