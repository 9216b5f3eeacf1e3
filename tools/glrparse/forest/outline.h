/* Choosing what a picture shows. A small forest is shown whole. Of a large one, the outline keeps
 * the ambiguities and a few levels around them, and makes a box of each stretch that has none. */
#ifndef GLR_GLRPARSE_OUTLINE_H
#define GLR_GLRPARSE_OUTLINE_H

#include "tools/glrparse/forest/graph.h"

/* A vertex that is not open: a token or a box. */
typedef struct Leaf {
    glr_span span;
    VertexId id;
} Leaf;

typedef struct Outline {
    Graph graph;
    List(VertexId) shown; /* each after one of its parents */
    List(Leaf) leaves;    /* in source order, the longer first; empty ones are left out */
} Outline;

/* Call outline_release whatever the status. */
glr_status outline_make(Outline *outline, const glr_forest *forest, bool full);
void outline_release(Outline *outline);

#endif
