/* Same-state vertices: those of the frontier in one state, for two readings of a fuzzy token.
 *
 * They mostly have the same stacks beneath them, and then later nodes may start from both alike.
 * But let `-` be read as LOOSE or as TIGHT in
 *
 *     %left LOOSE   %left "+"   %left TIGHT
 *     e : e "+" e | e LOOSE e | e TIGHT e | "x" ;
 *
 * In `x + x - x` the sum is reduced before LOOSE only, so what lies beneath a vertex depends on its
 * reading. Vertices of one level and state share the nodes that start from them, which would mix
 * the two. So where such vertices differ, shift.c gives each reading a level of its own. */
#ifndef GLR_GRAPH_SAME_STATE_H
#define GLR_GRAPH_SAME_STATE_H

#include "engine/graph/frontier.h"

/* Whether two survivors in one state differ in their edges, or in the nodes on those. */
bool same_state_vertices_differ(Frontier *frontier);

#endif
