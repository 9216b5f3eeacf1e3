/* An explanation, and the state that its phases share: finding the innermost ambiguities and
 * grouping them by cause (explain.c), putting each cause into words (describe.c), and trying fixes
 * for its readings (disambig/fixes/). The last two work on a group's first place. */
#ifndef GLR_EXPLAIN_EXPLANATION_H
#define GLR_EXPLAIN_EXPLANATION_H

#include "disambig/explain/cause.h"
#include "disambig/explain/dialect.h"
#include "disambig/explain/loop.h"

struct glr_explanation {
    Heap *heap;
    const glr_forest *forest;
    Array(glr_finding) findings;
    NumberList by_weight; /* the findings, those with the most places first */
    size_t lines_before;  /* the forest's source, in its file */
    const char *trees;    /* how many, in words */
    bool is_cut_short;    /* by `max_places` */
    bool is_out_of_time;
};

typedef struct Place {
    Site site;
    glr_span span;
    uint32_t form; /* equal for places whose readings have the same rules at their roots */
} Place;

/* At some place, the reading on `side` (see cause_side) has `rule` at its root. */
typedef struct RootRule {
    uint32_t side;
    RuleId rule;
} RootRule;

/* The places with one cause. Group i becomes finding i. */
typedef struct Group {
    const char *cause; /* its key, spelled */
    bool is_cycle;
    Array(Place) places;
    Array(RootRule) root_rules;
    glr_reading *readings; /* the finding's */
} Group;

typedef struct Explainer {
    Heap *heap; /* for what the result does not keep */
    const glr_forest *forest;
    const Dialect *dialect;
    glr_explain_options options;
    glr_explanation *result;
    AmbiguitySites sites;
    Array(Group) groups;

    /* The place in hand: `loop` for a cycle, else the other two. */
    Loop loop;
    Contrast contrast;
    Cause cause;

    Interner cited;
    Array(const glr_citation *) citations;
    const glr_source *cited_source;
    glr_place cited_place;
} Explainer;

/* These work on the place in hand, which is the first of the group. */

/* Fills in all of the finding but its places and fixes. */
void describe_place(Explainer *explainer, Group *group, glr_finding *finding);
void describe_cycle(Explainer *explainer, Group *group, glr_finding *finding);
/* Gives the finding the rules that all its readings use, and each reading its others. */
void cite_place(Explainer *explainer, glr_finding *finding, glr_reading *readings);
/* Gives `reading` the rules of the loop in hand. */
void cite_loop(Explainer *explainer, RuleId host, glr_reading *reading);

/* A copy that lasts as long as the result. It empties the text. */
const char *explainer_keep(Explainer *explainer, Text *text);

#endif
