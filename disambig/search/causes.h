/* Causes: the conflicts that have one verdict and the same two rules at odds. One declaration
 * settles them all, so they are reported together, with one example. */
#ifndef GLR_SEARCH_CAUSES_H
#define GLR_SEARCH_CAUSES_H

#include "disambig/search/survey.h"

typedef struct CauseKey {
    uint32_t verdict;
    uint32_t lookahead; /* if harmless */
    RuleId rules[2];    /* written ones, the lower first */
} CauseKey;

typedef struct Cause {
    CauseKey key;
    Array(uint32_t) cases;
    uint32_t shown;                     /* the case whose example is shown */
    const glr_explanation *explanation; /* of that example; NULL if there was no time */
} Cause;

typedef Array(Cause) Causes;

/* The causes in the order of the report. Each case gets the number of its own. */
Causes causes_find(Survey *survey);
/* Explains as many examples as there is time for, the last of them without fixes. */
void causes_explain(Causes *causes, Survey *survey);

/* `text` must have a writer. */
void causes_write(const Causes *causes, const Survey *survey, bool is_brief, Text *text);

void survey_write_totals(const Survey *survey, Text *text);

#endif
