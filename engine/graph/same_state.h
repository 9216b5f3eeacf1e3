/* Twins: vertices of the frontier in one state, for different readings of a fuzzy token.
 *
 * They mostly have the same stacks beneath them, and then later nodes may start from both alike.
 * Precedence and priorities, though, can allow a reduction before one reading only. */
#ifndef GLR_GRAPH_SAME_STATE_H
#define GLR_GRAPH_SAME_STATE_H

#include "engine/graph/frontier.h"

/* Whether some twins among the survivors differ in their edges, or in the nodes on those. */
bool twins_differ(Frontier *frontier);

#endif
