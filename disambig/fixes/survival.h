/* Whether a fix selected the reading that it was meant to. */
#ifndef GLR_EXPLAIN_SURVIVAL_H
#define GLR_EXPLAIN_SURVIVAL_H

#include "disambig/explain/contrast.h"

typedef struct Survival {
    bool reading; /* all its pieces are in the other forest */
    bool rival;   /* so are those of some other reading */
} Survival;

/* `other` is a forest of the same input, by the same rules. */
Survival survival_in(Heap *heap, const Contrast *contrast, ReadingId reading,
                     const glr_forest *other);

#endif
