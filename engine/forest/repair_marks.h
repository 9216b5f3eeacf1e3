/* How the text of a tree shows what recovery did: (<inserted> SYMBOL) and (<deleted> "text"). */
#ifndef GLR_FOREST_REPAIR_MARKS_H
#define GLR_FOREST_REPAIR_MARKS_H

#include "engine/text/text.h"

/* Goes through the text that was deleted within `span`. That has no node, so a printer asks for
 * what lies before each node that it comes to. */
typedef struct Deletions {
    const glr_forest *forest;
    glr_span span;
    uint32_t next_repair;
} Deletions;

/* Those in the text that a tree of `root` stands for. */
Deletions deletions_under(const glr_forest *forest, glr_node root);
/* Takes the next one if it ends by `offset`, and else gives NULL. */
const glr_repair *deletions_take_before(Deletions *deletions, size_t offset);

void mark_deleted(Text *text, const glr_forest *forest, const glr_repair *deletion);
void mark_inserted(Text *text, const glr_forest *forest, glr_node token);

#endif
