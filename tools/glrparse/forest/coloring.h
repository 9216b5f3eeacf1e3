/* Telling readings apart in a picture. Each alternative of an ambiguous vertex has a colour, and
 * passes it down to every vertex that no other colour reaches. */
#ifndef GLR_GLRPARSE_COLORING_H
#define GLR_GLRPARSE_COLORING_H

#include "tools/glrparse/forest/graph.h"

/* SHARED, or from 1 to READING_COLORS. */
typedef uint8_t ColorId;

enum {
    SHARED = 0,
    READING_COLORS = 6
};

typedef struct Coloring {
    const Graph *graph;
    List(ColorId) vertex_colors;
    List(ColorId) first_colors; /* of each ambiguous vertex's alternatives */
    List(VertexId) pending;
} Coloring;

/* Call coloring_release whatever the status. */
glr_status coloring_make(Coloring *coloring, const Graph *graph);
void coloring_release(Coloring *coloring);

ColorId branch_color(const Coloring *coloring, VertexId id, uint32_t index);

#endif
