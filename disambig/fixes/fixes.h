/* Tries remedies by parsing again with them, and keeps those that do what they should. */
#ifndef GLR_EXPLAIN_FIXES_H
#define GLR_EXPLAIN_FIXES_H

#include "disambig/clock.h"
#include "disambig/explain/explanation.h"
#include "disambig/fixes/sentences.h"

/* Start one as `{.explainer = explainer, .deadline = deadline}`. */
typedef struct Fixer {
    Explainer *explainer;
    Deadline deadline;
    SentenceMaker *maker; /* made at its first use */
    /* One fix serves all cycles, as with any left there would be no fewer trees. */
    bool has_tried_cycles;
    const char *cycle_fix;
    const char *cycle_fix_loses; /* if so, it is only a narrowing */
    uint32_t *cycle_fix_effects;
} Fixer;

/* Gives fixes to the readings of one finding, whose first place is the one in hand. */
void fixes_find(Fixer *fixer, uint32_t id);

#endif
