/* The part of a forest that a picture shows, and the ways to make it smaller. A vertex that is not
 * open is drawn as a box with its text. */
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
    List(VertexId) shown;     /* each after one of its parents */
    List(Leaf) leaves;        /* in source order, the longer first; empty ones are left out */
    List(Leaf) ambiguous;     /* those of them that hide an ambiguity */
    bool boxes_shared_leaves; /* also those that several readings point at */
} Outline;

/* Starts as the root alone. Call outline_release whatever the status. */
glr_status outline_start(Outline *outline, const glr_forest *forest);
void outline_release(Outline *outline);
/* Call it after opening or closing vertices. The root counts one parent more. */
glr_status outline_update(Outline *outline);

/* Makes one box of each long run of leaves, and one vertex of the middle of each long descent. */
glr_status outline_shorten(Outline *outline);
/* Folds each only child into its parent. */
glr_status outline_fold_chains(Outline *outline);
/* Whether the vertex is a box with several trees in it. */
bool outline_hides_ambiguity(const Outline *outline, VertexId id);

#endif
