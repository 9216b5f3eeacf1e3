/* A forecast of how Graphviz will lay out an outline: the row of each vertex, and the work. */
#ifndef GLR_GLRPARSE_LAYOUT_H
#define GLR_GLRPARSE_LAYOUT_H

#include "tools/glrparse/forest/outline.h"

typedef struct Layout {
    List(uint32_t) rows; /* for each vertex, the longest path to it; the root's is 0 */
    uint32_t last_row;
    /* dot cuts an edge at each row that it crosses, and its time grows with the pieces. */
    size_t segments;
} Layout;

/* `layout` is zeroed or was used before. Release its `rows` whatever the status. */
glr_status layout_forecast(Layout *layout, const Outline *outline);

#endif
