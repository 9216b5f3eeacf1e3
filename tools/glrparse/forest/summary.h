/* Choosing what a picture shows: as much of the forest as can be read and quickly drawn. A small
 * forest is shown whole. Of a large one the ambiguities are kept, with a few levels around them.
 * Where those are too many, the first and outermost are. */
#ifndef GLR_GLRPARSE_SUMMARY_H
#define GLR_GLRPARSE_SUMMARY_H

#include "tools/glrparse/forest/outline.h"

/* Call outline_release whatever the status. */
glr_status summarize(Outline *outline, const glr_forest *forest, bool full);

#endif
